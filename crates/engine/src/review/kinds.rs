//! What kind of part a symbol is, whether it is fitted, and which way it points.

use super::values;
use crate::catalog::diodes::DiodeKind;
use crate::catalog::marking::items;
use crate::support::text::shortened;
use crate::support::units::{Unit, fold, parse_number};
use boostlight_netlist::{Net, Part};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Resistor,
    Trimmer,
    Capacitor,
    Inductor,
    Diode,
    Zener,
    /// A suppressor, whose voltage is no Zener's.
    Suppressor,
    Led,
    /// As good as a wire here: a fuse, a ferrite, a net tie or no ohms.
    Link,
    Jumper,
    Transistor,
    TestPoint,
    /// A chip, a connector, a panel and the like.
    Other,
    Unknown,
}

/// Kinds by a word within the name of the symbol or of the footprint, without case or separators.
const WORDS: [(Kind, &str); 7] = [
    (Kind::TestPoint, "testpoint 测试点"),
    (Kind::Jumper, "jumper solderbridge"),
    (Kind::Link, "fuse polyswitch ferrite bead nettie 磁珠"),
    (Kind::Trimmer, "potentiometer trimmer trimpot rpot rvariable 电位器"),
    (Kind::Zener, "zener 稳压"),
    (Kind::Suppressor, "tvs varistor"),
    (Kind::Transistor, "mosfet transistor"),
];

/// Kinds by how those names begin.
const BEGINNINGS: [(Kind, &str); 7] = [
    (Kind::Other, "conn pinhd pinheader header"),
    (Kind::Jumper, "sj"),
    (Kind::Led, "led chipled"),
    (Kind::Diode, "diode dschottky schottky 二极管"),
    (Kind::Inductor, "ind coil 电感"),
    (Kind::Capacitor, "cap 电容"),
    (Kind::Resistor, "res 电阻"),
];

/// Kinds by how the part number begins.
const NUMBERS: [(Kind, &str); 3] = [
    (Kind::Link, "blm mmz mpz gz10 gz16 gz20 gz32 pz16 pz20"),
    (Kind::Zener, "bzx bzt bzv bzd mmsz mm3z mm5z mm1z mmbz zmm udz pdz 1n47 1n52 1n53 1sma47 1sma59"),
    (Kind::Suppressor, "smaj smbj smcj smf p4ke p6ke pesd esd"),
];

fn by_letters(letters: &str) -> Option<Kind> {
    Some(match letters.to_ascii_uppercase().as_str() {
        "R" | "RS" => Kind::Resistor,
        "RV" | "VR" => Kind::Trimmer,
        "C" | "CP" => Kind::Capacitor,
        "L" => Kind::Inductor,
        "D" | "VD" => Kind::Diode,
        "DZ" | "ZD" | "Z" => Kind::Zener,
        "LED" => Kind::Led,
        "F" | "FB" => Kind::Link,
        "SJ" => Kind::Jumper,
        "Q" | "T" | "VT" => Kind::Transistor,
        "TP" => Kind::TestPoint,
        "J" | "JP" | "P" | "CN" | "CON" | "U" | "IC" | "SW" => Kind::Other,
        _ => return None,
    })
}

fn look_up(table: &[(Kind, &str)], matches: impl Fn(&str) -> bool) -> Option<Kind> {
    table.iter().find(|(_, words)| words.split(' ').any(&matches)).map(|(kind, _)| *kind)
}

/// Without its library.
pub(super) fn footprint_name(part: &Part) -> &str {
    shortened(part.footprint.rsplit(':').next().unwrap_or_default(), 100)
}

fn names(part: &Part) -> [String; 2] {
    [fold(&part.symbol), fold(footprint_name(part))]
}

fn by_unit(part: &Part) -> Option<Kind> {
    let states =
        |unit: Unit, item: &str| item.ends_with(unit.symbol()) && parse_number(item, unit, 0).is_ok();
    let units = [(Unit::Farad, Kind::Capacitor), (Unit::Henry, Kind::Inductor)];
    items(shortened(&part.value, 200))
        .iter()
        .find_map(|(_, item)| Some(units.iter().find(|(unit, _)| states(*unit, item))?.1))
}

/// What its value, its symbol and its footprint show. A designator may be anything, and is not asked.
pub(super) fn certain(part: &Part) -> Option<Kind> {
    /// No LED or transistor has more.
    const MOST_PINS: usize = 9;
    let (names, number) =
        (names(part), fold(shortened(values::number_field(part).unwrap_or(&part.value), 40)));
    let description = || {
        fold(shortened(part.field("Description").or(part.field("ki_description")).unwrap_or_default(), 200))
    };
    let first_word = |text: &str| by_letters(text.split(['_', '-']).next().unwrap_or_default());
    let is_bead =
        || description().contains("bead") || (part.value.contains('@') && fold(&part.value).contains("mhz"));
    let kind = match part.pins.len() {
        1 => Some(Kind::TestPoint),
        count if count > MOST_PINS => Some(Kind::Other),
        _ => by_unit(part),
    };
    // An inductor may have a ferrite core, and an LED may be diffused.
    let is_false_link = names[0].contains("core") || names.iter().any(|name| name.contains("diffused"));
    let by_word = || {
        look_up(&WORDS, |word| names.iter().any(|name| name.contains(word)))
            .filter(|&kind| kind != Kind::Link || !is_false_link)
    };
    let kind = kind
        .or_else(by_word)
        .or_else(|| look_up(&NUMBERS, |start| number.starts_with(start)))
        .or_else(|| is_bead().then_some(Kind::Link))
        .or_else(|| {
            look_up(&BEGINNINGS, |start| names[0].starts_with(start)).or_else(|| first_word(&part.symbol))
        })
        .or_else(|| look_up(&BEGINNINGS, |start| names[1].starts_with(start)))
        .or_else(|| by_letters(&part.family))
        .or_else(|| first_word(footprint_name(part)))
        .or_else(|| DiodeKind::of_number(&number).map(|_| Kind::Diode))?;
    // A chip may be called LED_DRIVER.
    Some(if part.pins.len() > 4 && kind != Kind::Transistor && !names[1].starts_with("led") {
        Kind::Other
    } else {
        kind
    })
}

pub(super) fn of(part: &Part) -> Kind {
    let letters = part
        .reference
        .trim_matches(|c: char| !c.is_ascii_alphabetic())
        .split(|c: char| !c.is_ascii_alphabetic())
        .next();
    let by_designator =
        letters.and_then(by_letters).filter(|&kind| part.pins.len() <= 4 || kind == Kind::Transistor);
    match (certain(part), by_designator) {
        (Some(Kind::Diode), Some(kind @ (Kind::Zener | Kind::Led))) => kind,
        (Some(Kind::Inductor), Some(Kind::Link)) if by_unit(part).is_none() => Kind::Link,
        (Some(Kind::Resistor), _) | (None, Some(Kind::Resistor))
            if values::stated(part, Kind::Resistor).value == Some(0.0) =>
        {
            Kind::Link
        }
        (Some(kind), _) | (None, Some(kind)) => kind,
        (None, None) if part.pins.len() > 4 => Kind::Other,
        (None, None) => Kind::Unknown,
    }
}

/// The pads that a jumper joins as it is drawn: both of two, or those that its name lists.
pub(super) fn bridged(part: &Part) -> Vec<Net> {
    let [symbol, footprint] = names(part);
    let text = format!("{symbol} {footprint} ").replace(['(', ')'], "");
    let after = ["bridged", "closed", "shorted", "jumpernc"]
        .iter()
        .find_map(|word| text.split_once(word))
        .map(|parts| parts.1);
    let pads: String = after.unwrap_or_default().chars().take_while(char::is_ascii_digit).collect();
    let is_closed = after.is_some() || ["closed", "close", "short"].contains(&fold(&part.value).as_str());
    let is_joined =
        |number: &str| is_closed && (part.pins.len() == 2 || (!number.is_empty() && pads.contains(number)));
    part.pins.iter().filter(|pin| is_joined(&pin.number)).map(|pin| pin.net).collect()
}

fn says_unfitted(text: &str) -> bool {
    const MARKS: [&str; 13] =
        ["DNP", "DNF", "DNI", "DNL", "DNM", "NA", "NC", "NI", "NM", "NP", "NOPOP", "NOSTUFF", "UNPOPULATED"];
    const PHRASES: [&str; 12] = [
        "NOT FIT",
        "NOT MOUNT",
        "NOT POP",
        "NOT PLAC",
        "NOT INST",
        "NOT STUFF",
        "NO POP",
        "NO STUFF",
        "NO FIT",
        "不贴",
        "空贴",
        "不焊",
    ];
    let text = shortened(text, 200)
        .to_ascii_uppercase()
        .replace('.', "")
        .replace("N/A", "NA")
        .replace("N/C", "NC")
        .replace('_', " ");
    // After a number, NF is nanofarads.
    let is_mark =
        |word: &str| MARKS.contains(&word) || (word == "NF" && !text.contains(|c: char| c.is_ascii_digit()));
    text.split(|c: char| !c.is_ascii_alphanumeric()).any(is_mark)
        || PHRASES.iter().any(|phrase| text.contains(phrase))
}

/// Whether the format's own mark, the value or a field says that it is left off the board.
pub(super) fn is_marked_unfitted(part: &Part) -> bool {
    let is_marked = |(name, text): &(String, String)| {
        let (name, word) = (fold(name), fold(shortened(text, 20)));
        let is_no = ["no", "n", "false", "0"].contains(&word.as_str());
        match name.as_str() {
            "dnp" | "dnf" | "dni" | "dnm" | "nopop" | "donotpopulate" | "donotplace" | "donotfit" => !is_no,
            "fit" | "fitted" | "populate" | "populated" | "pop" | "place" | "mount" | "mounted"
            | "install" | "installed" | "assemble" | "assembly" | "stuff" => {
                is_no || (says_unfitted(text) && word != "n/a")
            }
            "config" | "variant" | "status" | "comment" | "note" | "notes" | "bom" => {
                says_unfitted(text) && word != "n/a"
            }
            _ => false,
        }
    };
    part.is_unfitted || says_unfitted(&part.value) || part.fields.iter().any(is_marked)
}

pub(super) fn is_off_bom(part: &Part) -> bool {
    let says = |name: &str, word: &str| part.field(name).is_some_and(|text| text.eq_ignore_ascii_case(word));
    part.is_off_bom || says("BOM", "exclude") || says("AddInBom", "no") || says("Add into BOM", "no")
}

/// By the symbol's names for its pins, or else by its pads.
pub(super) fn anode(part: &Part) -> Option<Net> {
    let called = |words: &[&str]| {
        let is_it = |text: &String| words.iter().any(|word| word.eq_ignore_ascii_case(text));
        part.pins.iter().find(|pin| is_it(&pin.name) || is_it(&pin.number)).map(|pin| pin.net)
    };
    let other_than = |cathode: Net| {
        part.pins.iter().map(|pin| pin.net).find(|&net| net != cathode).filter(|_| part.pins.len() == 2)
    };
    called(&["a", "anode", "+"])
        .or_else(|| other_than(called(&["k", "c", "cathode", "-"])?))
        .or_else(|| anode_pad(part))
}

/// Every two-pad diode and LED of KiCad's own library has its anode on pad 2.
pub(super) fn anode_pad(part: &Part) -> Option<Net> {
    let is_kicads = ["Diode_SMD:", "Diode_THT:", "Diodes_SMD:", "LED_SMD:", "LED_THT:"]
        .iter()
        .any(|library| part.footprint.starts_with(library));
    part.pins.iter().find(|pin| pin.number == "2" && is_kicads && part.pins.len() == 2).map(|pin| pin.net)
}

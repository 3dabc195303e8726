//! What kind of part a symbol is, and what its value and its fields state.

use super::board::Part;
use crate::catalog::ceramics::CASE_NAMES;
use crate::catalog::marking::{Marking, items};
use crate::support::text::shortened;
use crate::support::units::{Unit, fold, parse_number};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Resistor,
    Capacitor,
    Inductor,
    Diode,
    Led,
    /// As good as a wire here: a fuse, a ferrite, a net tie, a closed jumper or no ohms.
    Link,
    /// A clamp, a connector, a transistor and the like.
    Other,
    Unknown,
}

/// Each kind by how a symbol's name or a footprint's begins, without case or separators.
const BEGINNINGS: [(Kind, &[&str]); 7] = [
    (Kind::Link, &["fuse", "polyfuse", "ferrite", "nettie", "solderjumper2bridged", "jumper2bridged"]),
    (
        Kind::Other,
        &["dzener", "dtvs", "zener", "tvs", "conn", "testpoint", "solderjumper", "jumper", "varistor"],
    ),
    (Kind::Led, &["led"]),
    (Kind::Diode, &["diode", "dschottky", "schottky"]),
    (Kind::Inductor, &["inductor", "ind", "coil"]),
    (Kind::Capacitor, &["capacitor", "cap"]),
    (Kind::Resistor, &["resistor", "res"]),
];

fn by_letter(letters: &str) -> Option<Kind> {
    match letters.to_ascii_uppercase().as_str() {
        "R" => Some(Kind::Resistor),
        "C" | "CP" => Some(Kind::Capacitor),
        "L" => Some(Kind::Inductor),
        "D" => Some(Kind::Diode),
        "F" | "FB" => Some(Kind::Link),
        "J" | "P" | "Q" | "U" | "TP" | "SW" => Some(Kind::Other),
        _ => None,
    }
}

fn by_beginning(name: &str) -> Option<Kind> {
    let name = fold(name);
    BEGINNINGS
        .iter()
        .find(|(_, words)| words.iter().any(|word| name.starts_with(word)))
        .map(|(kind, _)| *kind)
}

/// A field whose name says what a bare number in it is.
fn read_field(marking: &mut Marking, name: &str, text: &str, unit: Option<Unit>) {
    let has = |words: &[&str]| words.iter().any(|word| name.contains(word));
    let plain = |unit: Unit| {
        parse_number(text.trim_start_matches('±'), unit, if unit == Unit::Fraction { -2 } else { 0 }).ok()
    };
    match name {
        _ if has(&["vf", "forwardv", "leak", "surge"]) => {}
        _ if has(&["rms", "heating"]) => marking.amps_rms = marking.amps_rms.or(plain(Unit::Amp)),
        _ if has(&["sat"]) => marking.amps = plain(Unit::Amp).or(marking.amps),
        _ if has(&["dcr"]) => marking.ohms = marking.ohms.or(plain(Unit::Ohm)),
        _ if has(&["volt"]) => marking.volts = marking.volts.or(plain(Unit::Volt)),
        _ if has(&["current"]) => marking.amps = marking.amps.or(plain(Unit::Amp)),
        _ if has(&["tol"]) => marking.tolerance = marking.tolerance.or(plain(Unit::Fraction)),
        _ if has(&[
            "rating", "power", "watt", "spec", "dielec", "type", "size", "package", "case", "comment",
            "note", "value",
        ]) =>
        {
            marking.read(text, unit, false)
        }
        _ => {}
    }
}

impl Part {
    /// Not by its designator, which may be anything.
    pub fn kind(&self) -> Kind {
        let in_footprint = self.footprint.rsplit(':').next().unwrap_or_default();
        let first_word = |text: &str| by_letter(text.split('_').next().unwrap_or_default());
        let by_unit = || {
            let states = |unit: Unit| {
                items(shortened(&self.value, 200)).first().is_some_and(|(_, first)| {
                    first.ends_with(unit.symbol()) && parse_number(first, unit, 0).is_ok()
                })
            };
            [(Unit::Farad, Kind::Capacitor), (Unit::Henry, Kind::Inductor)]
                .into_iter()
                .find(|(unit, _)| states(*unit))
                .map(|pair| pair.1)
        };
        let kind = (by_beginning(&self.symbol).or_else(|| first_word(&self.symbol)))
            .or_else(|| by_beginning(&self.footprint))
            .or_else(|| first_word(in_footprint))
            .or_else(by_unit)
            .or_else(|| by_letter(&self.family))
            .unwrap_or(Kind::Unknown);
        if kind == Kind::Resistor && self.stated(kind).value == Some(0.0) { Kind::Link } else { kind }
    }

    /// Whether KiCad's own mark, the value or a field says that it is left off the board.
    pub fn is_fitted(&self) -> bool {
        let says_so = |text: &str| {
            let text = text.to_ascii_uppercase();
            let mut words = text.split(|c: char| !c.is_ascii_alphanumeric());
            words.any(|word| {
                ["DNP", "DNF", "DNI", "NC", "NP", "NF", "NM", "NOPOP"].contains(&word)
                    && !(word == "NF" && text.contains(|c: char| c.is_ascii_digit()))
            }) || ["NOT FITTED", "DO NOT P", "DO NOT F", "NOT MOUNTED"]
                .iter()
                .any(|phrase| text.contains(phrase))
        };
        let is_marked = |(name, text): &(String, String)| match fold(name).as_str() {
            "dnp" | "dnf" => !["no", "0", "false", "n"].contains(&fold(text).as_str()),
            "config" | "fit" | "fitted" | "populate" | "assembly" | "note" | "comment" => {
                says_so(text) || fold(text) == "no"
            }
            _ => false,
        };
        !(self.is_unfitted || says_so(&self.value) || self.fields.iter().any(is_marked))
    }

    /// The maker's part number, where a field holds it.
    pub fn number_field(&self) -> Option<&str> {
        let is_makers = |name: &str| {
            let has = |words: &[&str]| words.iter().any(|word| name.contains(word));
            (has(&["mpn", "partn", "part#", "manf#", "mfrp", "mfgp", "manufacturerp"]) || name == "pn")
                && !has(&["lcsc", "jlc", "digi", "mouser", "farnell", "suppl", "vendor", "distri"])
        };
        self.fields.iter().find(|(name, _)| is_makers(&fold(name))).map(|field| field.1.as_str())
    }

    pub fn stated(&self, kind: Kind) -> Marking {
        let unit = match kind {
            Kind::Resistor => Some(Unit::Ohm),
            Kind::Capacitor => Some(Unit::Farad),
            Kind::Inductor => Some(Unit::Henry),
            _ => None,
        };
        let mut stated = Marking { number: self.number_field().map(String::from), ..Marking::default() };
        stated.read(&self.value, unit, true);
        self.fields.iter().for_each(|(name, text)| read_field(&mut stated, &fold(name), text, unit));
        // A description is the library symbol's, and says nothing of another part that stands in its place.
        let is_own =
            stated.number.as_ref().is_some_and(|number| fold(number).starts_with(&fold(&self.symbol)))
                && self.symbol.len() > 3;
        for name in ["Description", "ki_description"].into_iter().filter(|_| is_own || unit.is_some()) {
            stated.read(self.field(name).unwrap_or_default(), unit, false);
        }
        let in_footprint = CASE_NAMES
            .into_iter()
            .find(|case| self.footprint.split(['_', ':']).any(|word| word.trim_start_matches('C') == *case));
        Marking { case: in_footprint.or(stated.case), ..stated }
    }
}

//! What kind of part a symbol is, and what its value and its fields state.

use super::board::Part;
use crate::catalog::ceramics::{CASE_NAMES, DIELECTRICS};
use crate::support::units::{Unit, fold, normalize, parse_number};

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

/// What the fields state. The first that states a thing counts.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Stated {
    /// In ohms, farads or henries.
    pub value: Option<f64>,
    /// Whether that had no prefix and no unit, and was taken in millionths.
    pub is_bare: bool,
    pub volts: Option<f64>,
    pub amps: Option<f64>,
    pub amps_rms: Option<f64>,
    pub ohms: Option<f64>,
    pub watts: Option<f64>,
    pub tolerance: Option<f64>,
    pub case: Option<&'static str>,
    pub dielectric: Option<&'static str>,
    pub number: Option<String>,
}

/// Words, with each unit joined to its number, a decimal comma made a point, and `1/4W` made `0.25W`.
fn words(text: &str) -> Vec<String> {
    let mut text =
        normalize(&text.chars().take(200).collect::<String>().replace('±', " ").replace("+/-", " "));
    for (parts, watts) in [(20, "0.05"), (16, "0.0625"), (10, "0.1"), (8, "0.125"), (4, "0.25"), (2, "0.5")] {
        text = text.replace(&format!("1/{parts}W"), &format!("{watts}W"));
    }
    let mut words: Vec<String> = Vec::new();
    for word in text.split_whitespace() {
        let is_unit = word.len() <= 4 && word.chars().all(|c| c.is_ascii_alphabetic() || c == '%');
        let word = match word.split_once(',') {
            Some((whole, rest))
                if whole.len() < 3
                    && whole.parse::<u8>().is_ok()
                    && rest.starts_with(|c: char| c.is_ascii_digit()) =>
            {
                format!("{whole}.{rest}")
            }
            _ => word.into(),
        };
        match words
            .last_mut()
            .filter(|last| last.parse::<f64>().is_ok() && !last.starts_with("0") | last.contains('.'))
        {
            Some(last)
                if is_unit
                    || word.starts_with(|c: char| c.is_ascii_alphabetic())
                        && word.find('/').is_some_and(|at| at < 5) =>
            {
                *last += &word
            }
            _ => words.push(word),
        }
    }
    words
}

fn is_part_number(text: &str) -> bool {
    let digits = text.chars().filter(char::is_ascii_digit).count();
    let is_package = ["SOD", "SOT", "DO-", "SMD"].iter().any(|name| text.starts_with(name));
    text.len() >= 4 && digits > 0 && (digits < text.len() || digits >= 8) && !is_package
}

impl Stated {
    /// Returns whether the item is a value or a rating.
    fn take(&mut self, item: &str, unit: Option<Unit>, is_value: bool) -> bool {
        let lower = item.to_ascii_lowercase();
        let ending = |endings: &[&str], unit: Unit| {
            let ending = endings.iter().find(|ending| lower.ends_with(**ending))?;
            parse_number(&format!("{}{}", &item[..item.len() - ending.len()], unit.symbol()), unit, 0).ok()
        };
        let main = unit.filter(|_| item.starts_with(|c: char| c.is_ascii_digit() || c == '.' || c == 'R'));
        let is_digits = item.chars().all(|c| c.is_ascii_digit() || c == '.');
        if let Some(case) = CASE_NAMES.into_iter().find(|case| *case == item) {
            self.case.get_or_insert(case);
        } else if let Some(name) = DIELECTRICS.into_iter().find(|name| name.eq_ignore_ascii_case(item)) {
            self.dielectric.get_or_insert(name);
        } else if let Some(volts) = ending(&["v", "vdc"], Unit::Volt)
            .or_else(|| lower.contains('v').then(|| parse_number(item, Unit::Volt, 0).ok())?)
        {
            self.volts.get_or_insert(volts);
        } else if let Some(amps) = ending(&["a"], Unit::Amp).filter(|&amps| amps < 100.0) {
            self.amps.get_or_insert(amps);
        } else if let Some(watts) = ending(&["w", "wat", "watt"], Unit::Watt) {
            self.watts.get_or_insert(watts);
        } else if let Some(share) = ending(&["%"], Unit::Fraction) {
            self.tolerance.get_or_insert(share);
        } else if let Some(unit) =
            main.filter(|_| self.value.is_none() && (is_value || !is_digits) && item.len() < 12)
        {
            // An inductor's `4R7` is in microhenries.
            let as_decimal = if unit == Unit::Henry { item.replace('R', ".") } else { item.into() };
            let is_bare = unit != Unit::Ohm && as_decimal.parse::<f64>().is_ok();
            let Some(value) = parse_number(&as_decimal, unit, if unit == Unit::Ohm { 0 } else { -6 })
                .ok()
                .filter(|_| !is_digits || item.len() < 8)
            else {
                return false;
            };
            (self.value, self.is_bare) = (Some(value), is_bare);
        } else if let Some(ohms) = ending(&["ohm", "r"], Unit::Ohm) {
            self.ohms.get_or_insert(ohms);
        } else {
            return main.is_some_and(|unit| !is_digits && parse_number(item, unit, 0).is_ok());
        }
        true
    }

    /// `4.7uH-0.9A-NR4018T4R7M`: values and ratings, and from the first thing that is neither, a part number.
    fn read(&mut self, text: &str, unit: Option<Unit>, is_value: bool) {
        const SEPARATORS: [char; 7] = ['/', '-', '_', ',', ';', '(', ')'];
        for word in words(text) {
            let (mut start, mut number): (usize, Option<(usize, usize)>) = (0, None);
            for item in word.split(SEPARATORS) {
                let (from, end) = (start, start + item.len());
                start = end + 1;
                // Within a part number, a dash sets nothing apart.
                let is_within =
                    number.is_some_and(|(_, last)| last + 1 == from) && word[..from].ends_with('-');
                if !item.is_empty() && (is_within || !self.take(item, unit, is_value)) {
                    number = Some(number.map_or((from, end), |(first, last)| {
                        (first, if last + 1 == from { end } else { last })
                    }));
                }
            }
            let number =
                number.map(|(from, end)| &word[from..end]).filter(|text| is_value && is_part_number(text));
            self.number = self.number.take().or(number.map(String::from));
        }
    }

    /// A field whose name says what a bare number in it is.
    fn read_field(&mut self, name: &str, text: &str, unit: Option<Unit>) {
        let has = |words: &[&str]| words.iter().any(|word| name.contains(word));
        let plain = |unit: Unit| {
            parse_number(text.trim_start_matches('±'), unit, if unit == Unit::Fraction { -2 } else { 0 }).ok()
        };
        match name {
            _ if has(&["vf", "forwardv", "leak", "surge"]) => {}
            _ if has(&["rms", "heating"]) => self.amps_rms = self.amps_rms.or(plain(Unit::Amp)),
            _ if has(&["sat"]) => self.amps = plain(Unit::Amp).or(self.amps),
            _ if has(&["dcr"]) => self.ohms = self.ohms.or(plain(Unit::Ohm)),
            _ if has(&["volt"]) => self.volts = self.volts.or(plain(Unit::Volt)),
            _ if has(&["current"]) => self.amps = self.amps.or(plain(Unit::Amp)),
            _ if has(&["tol"]) => self.tolerance = self.tolerance.or(plain(Unit::Fraction)),
            _ if has(&[
                "rating", "power", "watt", "spec", "dielec", "type", "size", "package", "case", "comment",
                "note", "value",
            ]) =>
            {
                self.read(text, unit, false)
            }
            _ => {}
        }
    }
}

impl Part {
    /// Not by its designator, which may be anything.
    pub fn kind(&self) -> Kind {
        let in_footprint = self.footprint.rsplit(':').next().unwrap_or_default();
        let first_word = |text: &str| by_letter(text.split('_').next().unwrap_or_default());
        let by_unit = || {
            let states = |unit: Unit| {
                words(&self.value).first().is_some_and(|word| {
                    let first = word.split(['/', '-', '_']).next().unwrap_or_default();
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

    pub fn stated(&self, kind: Kind) -> Stated {
        let unit = match kind {
            Kind::Resistor => Some(Unit::Ohm),
            Kind::Capacitor => Some(Unit::Farad),
            Kind::Inductor => Some(Unit::Henry),
            _ => None,
        };
        let mut stated = Stated { number: self.number_field().map(String::from), ..Stated::default() };
        stated.read(&self.value, unit, true);
        self.fields.iter().for_each(|(name, text)| stated.read_field(&fold(name), text, unit));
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
        Stated { case: in_footprint.or(stated.case), ..stated }
    }
}

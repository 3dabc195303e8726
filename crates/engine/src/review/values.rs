//! What a part's value, its fields and its part number state.

use super::kinds::Kind;
use crate::catalog::ceramics::CASE_NAMES;
use crate::catalog::codes;
use crate::catalog::diodes::DiodeKind;
use crate::catalog::marking::{Marking, is_part_number};
use crate::catalog::parts::LIBRARY;
use crate::support::text::shortened;
use crate::support::units::{Unit, fold, parse_number};
use boostlight_netlist::Part;

pub(super) fn unit_of(kind: Kind) -> Option<Unit> {
    match kind {
        Kind::Resistor => Some(Unit::Ohm),
        Kind::Capacitor => Some(Unit::Farad),
        Kind::Inductor => Some(Unit::Henry),
        _ => None,
    }
}

/// Whether a text has another value than the part. It is then a library's leftover, and its ratings are another part's.
fn is_of_another(marking: &Marking, text: &str, unit: Option<Unit>) -> bool {
    let mut own = Marking::default();
    own.read(text, unit, false);
    own.value.zip(marking.value).is_some_and(|(a, b)| (a / b - 1.0).abs() > 0.01)
}

/// A field whose name says what a bare number in it is. The name may hold the unit: `DCR (mOhm)`.
fn read_field(marking: &mut Marking, name: &str, text: &str, unit: Option<Unit>) {
    let (folded, text) = (fold(name), shortened(text, 200).trim_start_matches(['±', '<', '≤']));
    let has = |words: &str| words.split(' ').any(|word| folded.contains(word));
    let in_name = name.rsplit_once(['(', '[']).map_or("", |parts| parts.1.trim_end_matches([')', ']']));
    let plain = |unit: Unit| {
        parse_number(&format!("{text}{in_name}"), unit, 0).or_else(|_| parse_number(text, unit, 0)).ok()
    };
    let own_quantity = match unit {
        Some(Unit::Ohm) => "resistance",
        Some(Unit::Farad) => "capacitance",
        Some(Unit::Henry) => "inductance",
        _ => "value",
    };
    match () {
        _ if has("vf forwardv voltageforward leak surge reversecurrent test hidden") => {}
        _ if has("rms heating temperaturerise") => marking.amps_rms = marking.amps_rms.or(plain(Unit::Amp)),
        _ if has("sat") => marking.amps = plain(Unit::Amp).or(marking.amps),
        _ if has("volt") => marking.volts = marking.volts.or(plain(Unit::Volt)),
        _ if has("dcr") => marking.ohms = marking.ohms.or(plain(Unit::Ohm)),
        // An inductor's rated current is the one that heats it.
        _ if has("current") && unit == Some(Unit::Henry) => {
            marking.amps_rms = marking.amps_rms.or(plain(Unit::Amp))
        }
        _ if has("current") => marking.amps = marking.amps.or(plain(Unit::Amp)),
        // A bare 0.1 may be a tenth as well as a tenth of a per cent.
        _ if has("tol") => {
            let share = parse_number(text, Unit::Fraction, -2)
                .ok()
                .filter(|&share| share >= 0.01 || text.contains('%'));
            marking.tolerance = marking.tolerance.or(share)
        }
        _ if folded.starts_with(own_quantity) && text.parse::<f64>().is_ok() && !in_name.is_empty() => {
            marking.value = marking.value.or(unit.and_then(plain))
        }
        _ if is_of_another(marking, text, unit) => {}
        _ if folded == own_quantity || has("value") => {
            marking.read(text, unit, unit == Some(Unit::Ohm) && marking.value.is_none())
        }
        _ if has("rating power watt spec dielec type size package case comment note") => {
            let mut read = marking.clone();
            read.read(text, unit, false);
            // A package's name may look like a value, as R1206 does.
            *marking =
                Marking { value: if has("comment spec") { read.value } else { marking.value }, ..read };
        }
        _ => {}
    }
}

/// The maker's part number, where a field holds it.
pub(super) fn number_field(part: &Part) -> Option<&str> {
    let is_makers = |name: &str| {
        let has = |words: &str| words.split(' ').any(|word| name.contains(word));
        let is_named = has("mpn partn part# manf# mfr# mfg# mfrp mfgp mfr.p manufacturerp manufacturep p/n")
            || ["pn", "part", "model"].contains(&name);
        is_named && !has("lcsc jlc digi mouser farnell suppl vendor distri arrow tme internal")
    };
    // LCSC's own numbers are a C and digits.
    let is_number = |text: &str| {
        is_part_number(text)
            && text.len() <= 40
            && text.strip_prefix('C').is_none_or(|rest| rest.parse::<u64>().is_err())
    };
    part.fields
        .iter()
        .find(|(name, text)| is_makers(&fold(name)) && is_number(text))
        .map(|field| field.1.as_str())
}

/// The value, the voltage and the case that a part number states, by the library or by its maker's code.
pub(super) fn by_number(number: &str, kind: Kind) -> Marking {
    let (ceramic, some) = (codes::ceramic(number), Some(number));
    let (value, volts) = match kind {
        Kind::Capacitor => LIBRARY
            .capacitor(some)
            .map_or((ceramic.c, ceramic.rating), |listed| (Some(listed.c), Some(listed.rating))),
        Kind::Inductor => (LIBRARY.inductor(some).map(|listed| listed.l).or(codes::inductor(number).l), None),
        Kind::Diode => (None, LIBRARY.diode(some).map(|listed| listed.v_r)),
        Kind::Zener => (None, codes::zener(number)),
        _ => (None, None),
    };
    Marking { value, volts, case: ceramic.case, ..Marking::default() }
}

/// A symbol is often borrowed for another part, so its name is the part number only where nothing speaks against it.
fn number_in_symbol(part: &Part, kind: Kind, stated: &Marking) -> Option<String> {
    let coded = by_number(&part.symbol, kind);
    let is_own = match kind {
        Kind::Diode => {
            DiodeKind::of_number(&part.symbol).is_some() && !part.value.contains(|c: char| c.is_ascii_digit())
        }
        _ => {
            coded
                .value
                .is_some_and(|coded| stated.value.is_none_or(|value| (coded / value - 1.0).abs() < 0.01))
                && !part.symbol.contains('_')
        }
    };
    Some(part.symbol.clone())
        .filter(|_| is_own && stated.volts.is_none_or(|volts| coded.volts == Some(volts)))
}

/// What the board says in words. A part number's code is not in it.
pub(super) fn stated(part: &Part, kind: Kind) -> Marking {
    /// A shorter word beside a value is a case or a series, such as CD43.
    const SHORTEST_NUMBER: usize = 7;
    let (unit, mut stated) = (unit_of(kind), Marking::default());
    stated.read(&part.value, unit, true);
    let last_word = |text: String| {
        Some(text.rsplit('(').next()?.trim_start_matches(|c: char| !c.is_ascii_alphanumeric()).to_owned())
    };
    let in_value = stated.number.take().and_then(last_word);
    let in_value = in_value.filter(|text| unit.is_none() || text.len() >= SHORTEST_NUMBER);
    let in_comment = part
        .field("Comment")
        .filter(|text| is_part_number(text) && !text.contains(' ') && text.len() >= SHORTEST_NUMBER);
    part.fields.iter().for_each(|(name, text)| read_field(&mut stated, name, text, unit));
    let number = number_field(part).map(String::from).or(in_value).or(in_comment.map(String::from));
    stated.number = number.or_else(|| number_in_symbol(part, kind, &stated));
    // A description is the library symbol's, and says nothing of another part that stands in its place.
    let is_own = part.symbol.len() > 3
        && [stated.number.as_deref().unwrap_or_default(), &part.value]
            .iter()
            .any(|text| fold(text).starts_with(&fold(&part.symbol)));
    for text in ["Description", "ki_description"].into_iter().filter_map(|name| part.field(name)) {
        let applies = match unit {
            Some(_) => !is_of_another(&stated, text, unit) && !part.value.contains("${"),
            None => is_own,
        };
        if applies {
            stated.read(text, unit, false);
        }
    }
    let words = || part.footprint.split(['_', ':', '-']);
    let in_footprint =
        CASE_NAMES.into_iter().find(|case| words().any(|word| word.trim_start_matches('C') == *case));
    Marking { case: in_footprint.or(stated.case), ..stated }
}

/// What counts of a part, and where its words and its part number disagree, a clause that says how.
/// The lower voltage counts, and of two capacitances the smaller.
pub(super) fn settled(part: &Part, kind: Kind) -> (Marking, Option<String>) {
    let stated = stated(part, kind);
    let (number, unit) = (stated.number.clone().unwrap_or_default(), unit_of(kind).unwrap_or(Unit::Plain));
    let coded = by_number(&number, kind);
    let values = stated
        .value
        .zip(coded.value)
        .filter(|(said, coded)| (said / coded - 1.0).abs() > 0.05)
        .map(|pair| (unit, pair));
    let volts =
        stated.volts.zip(coded.volts).filter(|(said, coded)| said > coded).map(|pair| (Unit::Volt, pair));
    let side = |pick: fn((f64, f64)) -> f64| {
        values
            .into_iter()
            .chain(volts)
            .map(|(unit, pair)| unit.show_short(pick(pair)))
            .collect::<Vec<_>>()
            .join(" and ")
    };
    let rated = coded
        .volts
        .filter(|_| volts.is_none())
        .map_or_else(String::new, |volts| format!(" at {}", Unit::Volt.show_short(volts)));
    let clause = (values.is_some() || volts.is_some()).then(|| {
        format!(
            "says {}, but its part number {} stands for {}{rated}",
            side(|pair| pair.0),
            super::printable(&number),
            side(|pair| pair.1)
        )
    });
    let least = |a: Option<f64>, b: Option<f64>| a.into_iter().chain(b).reduce(f64::min);
    let value = if kind == Kind::Capacitor && values.is_some() {
        least(stated.value, coded.value)
    } else {
        stated.value.or(coded.value)
    };
    let volts =
        if kind == Kind::Diode && stated.volts.is_none() { None } else { least(stated.volts, coded.volts) };
    (Marking { value, volts, case: stated.case.or(coded.case), ..stated }, clause)
}

//! What an assembler needs of each part: a designator of its own, and a footprint.

use super::{BomLine, Need};
use crate::catalog::ceramics::voltage_rating;
use crate::catalog::parts::{LIBRARY, Listing};
use crate::circuit::Circuit;
use crate::design::Key;
use crate::design::board::BoardPart;
use crate::support::units::Unit::{Farad, Ohm, Volt};
use crate::support::units::parse_number;

/// Each case in inches and in millimetres, with the most that is usually had in it, as a resistor in
/// watts and as a capacitor in farads times volts. Assumed.
const CASES: [(&str, &str, f64, f64); 6] = [
    ("0402", "1005", 0.0625, 0.0),
    ("0603", "1608", 0.1, 25e-6),
    ("0805", "2012", 0.125, 110e-6),
    ("1206", "3216", 0.25, 250e-6),
    ("1210", "3225", 0.5, 600e-6),
    ("2512", "6332", 2.0, 0.0),
];

fn footprint(library: &str, case: Option<&(&str, &str, f64, f64)>) -> String {
    case.map_or_else(String::new, |(inches, metric, ..)| {
        format!("{library}_SMD:{}_{inches}_{metric}Metric", &library[..1])
    })
}

/// The smallest case from 0603 up in which such a capacitor is usually had.
pub(super) fn capacitor_case(farads: f64, rating: f64) -> String {
    footprint("Capacitor", CASES[1..].iter().find(|case| farads * rating <= 1.001 * case.3))
}

/// The size in a resistor's or a capacitor's footprint: `0603`. A size in millimetres may follow it there.
pub(super) fn case_of(footprint: &str) -> Option<&'static str> {
    let size = footprint.split(|c: char| !c.is_ascii_digit()).find(|digits| digits.len() == 4)?;
    CASES.iter().map(|case| case.0).find(|&inches| inches == size)
}

/// The most that a resistor in a case takes.
pub(super) fn most_watts(inches: &str) -> f64 {
    CASES.iter().find(|case| case.0 == inches).map_or(0.0, |case| case.2)
}

/// Whether so many farads times volts are more than X7R usually gives in a case. Assumed.
pub(super) fn is_dense(inches: &str, charge: f64) -> bool {
    CASES.iter().any(|case| case.0 == inches && charge > 0.6 * case.3)
}

impl BomLine {
    pub(super) fn capacitor(
        designator: &'static str,
        key: Key,
        description: &'static str,
        farads: f64,
        volts: f64,
    ) -> Self {
        let rated = voltage_rating(volts);
        let rating = format!("≥ {}, X5R or X7R", Volt.show_short(rated));
        BomLine {
            footprint: capacitor_case(farads, rated),
            need: Need::Capacitor { farads, volts: rated },
            ..BomLine::new(designator, key, description, Farad.show_short(farads), rating)
        }
    }

    pub(super) fn resistor(
        designator: &'static str,
        key: Key,
        description: &'static str,
        [ohms, watts, tolerance]: [f64; 3],
        rating: String,
    ) -> Self {
        let case = CASES[1..].iter().find(|case| watts <= case.2);
        BomLine {
            footprint: footprint("Resistor", case),
            need: Need::Resistor { ohms, tolerance, watts },
            ..BomLine::new(designator, key, description, Ohm.show_short(ohms), rating)
        }
    }
}

/// The output capacitor in the case that its part or the design states. A part of unknown size gets none.
pub(super) fn in_its_case(c: &Circuit, line: BomLine) -> BomLine {
    let listed = LIBRARY.capacitor(c.design().part_number(Key::Capacitor)).map(|part| part.style.clone());
    match listed.or_else(|| c.shown(Key::COutSize)) {
        // The assumed loss under DC bias is that of an 0805, which a smaller case would not match.
        None if !c.design().has(Key::Capacitor) => {
            let case = CASES[2..].iter().find(|case| c.c_out * c.c_out_rating <= 1.001 * case.3);
            BomLine { footprint: footprint("Capacitor", case), ..line }
        }
        size => {
            let case = size.and_then(|size| CASES.iter().find(|case| size.starts_with(case.0)));
            BomLine { footprint: footprint("Capacitor", case), ..line }
        }
    }
}

/// Gives each part a designator that no other has. The board's own come first.
pub(super) fn place(c: &Circuit, lines: &mut [BomLine]) {
    let mut taken: Vec<String> = Vec::new();
    for is_renamed in [true, false] {
        for line in
            lines.iter_mut().filter(|line| (c.designator(line.designator) != line.designator) == is_renamed)
        {
            let stem = match line.key {
                Key::PanelV => "J",
                _ => c.designator(line.designator).split('/').next().unwrap_or_default(),
            };
            let is_whole = line.quantity == 1 && stem.ends_with(|c: char| c.is_ascii_digit() || c == '?');
            let names = is_whole
                .then(|| stem.to_owned())
                .into_iter()
                .chain((1..).map(|number| format!("{stem}{number}")));
            line.designators =
                names.filter(|name| !taken.contains(name)).take(line.quantity as usize).collect();
            taken.extend_from_slice(&line.designators);
            if let Some(part) = line.part.as_ref().filter(|part| !part.footprint.is_empty()) {
                line.footprint.clone_from(&part.footprint);
            }
        }
    }
}

/// A line for each of the board's parts, where several of them count as one.
pub(super) fn as_on_the_board(c: &Circuit, line: BomLine) -> Vec<BomLine> {
    let own = |BoardPart { designator, value, number, footprint }: BoardPart| {
        let listing =
            Listing { footprint: footprint.clone(), ..Listing::unlisted(number, "", "as on the board") };
        let part = Some(listing).filter(|listing| !listing.name.is_empty());
        let amount = |unit| parse_number(&value, unit, 0).ok().filter(|&amount| amount > 0.0);
        // Each may have to take what all of them take together.
        let need = match line.need {
            Need::Resistor { tolerance, watts, .. } => {
                amount(Ohm).map(|ohms| Need::Resistor { ohms, tolerance, watts })
            }
            Need::Capacitor { volts, .. } => amount(Farad).map(|farads| Need::Capacitor { farads, volts }),
            _ => None,
        };
        let footprint =
            if footprint.is_empty() && part.is_none() { line.footprint.clone() } else { footprint };
        BomLine {
            need: need.unwrap_or(Need::Other),
            designators: vec![designator],
            value,
            footprint,
            part,
            ..line.clone()
        }
    };
    let parts = c.design().board_parts(line.designator, line.key);
    parts.map_or_else(|| vec![line.clone()], |parts| parts.into_iter().map(own).collect())
}

//! An order code for each part that the design gives only by its value.

use super::BomLine;
use super::placing::{capacitor_case, case_of, is_dense, most_watts};
use super::substitution::{Basket, replacement};
use crate::catalog::diodes::DiodeKind;
use crate::catalog::parts::{Diode, Inductor, LIBRARY, Listing};
use crate::catalog::schemes;
use crate::circuit::{Circuit, shortlist};
use crate::design::Key;
use crate::support::eseries::{self, is_same};
use crate::support::units::Unit::{self, Amp, Farad, Henry, Ohm, Volt};

/// What a line asks for, in numbers.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Need {
    /// A chip, an LED, a connector, a fuse or a switch.
    Other,
    Resistor {
        ohms: f64,
        tolerance: f64,
        watts: f64,
    },
    Capacitor {
        farads: f64,
        volts: f64,
    },
    Inductor {
        henries: f64,
        i_sat: f64,
        i_rms: f64,
        dcr: f64,
    },
    Diode {
        volts: f64,
        mean: f64,
        peak: f64,
    },
    Zener {
        volts: f64,
        watts: f64,
    },
}

fn picked(part: &Listing) -> Listing {
    Listing { source: format!("picked from the library for these ratings; {}", part.source), ..part.clone() }
}

/// The smallest that will do. One that falls short of the design's own DCR or I_SAT comes last. More DCR is taken only
/// for the backlight, where the rules can judge it.
fn inductor(
    c: &Circuit,
    basket: &mut Basket,
    line: &mut BomLine,
    [henries, i_sat, i_rms, dcr]: [f64; 4],
) -> Option<Listing> {
    let is_backlight = line.key == Key::L;
    let own_i_sat = c.number(if is_backlight { Key::ISat } else { Key::AvddISat }).unwrap_or(0.0);
    let is_rated = |part: &&Inductor| {
        is_same(part.l, henries)
            && part.i_sat >= i_sat
            && part.i_rms.is_none_or(|most| most >= i_rms)
            && shortlist::is_low_enough(c, part)
    };
    let falls_short = |part: &Inductor| part.dcr > dcr || part.i_sat < own_i_sat;
    let mut parts: Vec<&'static Inductor> = LIBRARY.inductors.iter().filter(is_rated).collect();
    parts.sort_by(|a, b| falls_short(a).cmp(&falls_short(b)).then(a.footprint().total_cmp(&b.footprint())));
    let part = parts.into_iter().find(|part| match is_backlight {
        true => basket.takes_part(Key::Inductor, &part.listing),
        false => part.dcr <= dcr,
    })?;
    let mut listing = picked(&part.listing);
    if part.dcr > dcr {
        line.rating = line.rating.split(", DCR").next().unwrap_or_default().into();
    }
    if is_backlight && falls_short(part) {
        let (ohms, amps) = (Ohm.show_short(part.dcr), Amp.show_short(part.i_sat));
        listing.source += &format!("; it has {ohms} and {amps}, with which the design gets no new warning");
    }
    Some(listing)
}

/// The Schottky diode with the least to spare, of those that need no hole and have a known footprint if there are any.
fn diode(c: &Circuit, basket: &mut Basket, line: &BomLine, [volts, mean, peak]: [f64; 3]) -> Option<Listing> {
    // A pick cannot stand for a diode that the design names, or for one of another kind.
    let is_settled =
        c.design().has(Key::Diode) || c.diode_kind.is_some_and(|kind| kind != DiodeKind::Schottky);
    if line.key == Key::Diode && is_settled {
        return None;
    }
    let is_rated = |part: &&Diode| {
        part.kind == DiodeKind::Schottky
            && part.v_r >= volts
            && part.i_avg >= mean
            && part.safe_peak() >= peak
    };
    let mut parts: Vec<&'static Diode> = LIBRARY.diodes.iter().filter(is_rated).collect();
    let is_awkward = |part: &Diode| !part.listing.footprint.starts_with("Diode_SMD");
    parts.sort_by(|a, b| {
        is_awkward(a).cmp(&is_awkward(b)).then((a.v_r * a.i_avg).total_cmp(&(b.v_r * b.i_avg)))
    });
    let part = parts
        .into_iter()
        .find(|part| line.key != Key::Diode || basket.takes_part(Key::Diode, &part.listing))?;
    Some(picked(&part.listing))
}

/// Of the design's value or the next larger. More at the output can stall the start-up, and then the next smaller is tried.
fn capacitor(
    c: &Circuit,
    basket: &mut Basket,
    line: &mut BomLine,
    asked: f64,
    volts: f64,
) -> Option<Listing> {
    let above = eseries::e6_from(0.999 * asked).next()?;
    let below = eseries::step(eseries::e6_from, asked, false)
        .filter(|_| line.key == Key::COut && !is_same(above, asked));
    [above].into_iter().chain(below).find_map(|farads| capacitor_of(c, basket, line, [asked, farads, volts]))
}

fn capacitor_of(
    c: &Circuit,
    basket: &mut Basket,
    line: &mut BomLine,
    [asked, farads, volts]: [f64; 3],
) -> Option<Listing> {
    let is_output = line.key == Key::COut;
    let given = |key: Key| c.design().word(key).filter(|_| is_output);
    let rated = match line.key {
        Key::COut => c.c_out_rating,
        Key::CIn => c.design().number(Key::CInV).unwrap_or(0.0),
        _ => 0.0,
    };
    // Small values are hardly stocked with a low rating.
    let usual = match farads {
        _ if is_output => 0.0,
        ..=100e-9 => 50.0,
        ..=1e-6 => 16.0,
        _ => 0.0,
    };
    let rating = schemes::capacitor_rating(volts.max(rated).max(usual))?;
    let is_one_of_several = c.design().board_parts(line.designator, line.key).is_some();
    let mut will_do =
        |part: &Listing| !is_output || is_one_of_several || basket.takes_part(Key::Capacitor, part);
    if !is_output && !is_one_of_several {
        line.footprint = capacitor_case(farads, rating);
    }
    let case = case_of(&line.footprint)?;
    let listed = LIBRARY.capacitors.iter().find(|part| {
        is_same(part.c, farads)
            && part.rating == rating
            && part.style.starts_with(case)
            && given(Key::COutType).is_none_or(|dielectric| part.style.ends_with(dielectric))
            && will_do(&part.listing)
    });
    let dielectric =
        given(Key::COutType).unwrap_or(if is_dense(case, farads * rating) { "X5R" } else { "X7R" });
    let style = listed.map_or_else(|| format!("{case} {dielectric}"), |part| part.style.clone());
    let part = listed
        .map(|part| picked(&part.listing))
        .or_else(|| schemes::capacitor(farads, rating, case, dielectric).filter(will_do))?;
    line.comment = format!("{} {} {style}", terse(Farad, farads), terse(Volt, rating));
    let part = in_place_of(part, Farad, asked, farads);
    Some(match line.key {
        Key::AvddCOut => Listing {
            source: format!("{}; add more beside it unless it keeps {} under bias", part.source, line.value),
            ..part
        },
        _ => part,
    })
}

fn resistor(line: &mut BomLine, [asked, tolerance, watts]: [f64; 3]) -> Option<Listing> {
    let (ohms, case) = (eseries::nearest_resistor(asked), case_of(&line.footprint)?);
    if watts > most_watts(case) {
        return None;
    }
    let part = schemes::resistor(ohms, tolerance, watts, case)?;
    let value = if ohms < 1e3 { format!("{ohms}R") } else { Ohm.spell(ohms) };
    line.comment = format!("{value} {} {case}", terse(Unit::Fraction, tolerance.min(0.01)));
    Some(in_place_of(part, Ohm, asked, ohms))
}

/// Says so where the design's value is not one that is made.
fn in_place_of(part: Listing, unit: Unit, asked: f64, ordered: f64) -> Listing {
    if is_same(asked, ordered) {
        return part;
    }
    let source = replacement(&unit.show_short(ordered), &unit.show_short(asked), &part.source);
    Listing { source, ..part }
}

/// As assemblers' catalogues write it: `4.7uF`.
fn terse(unit: Unit, value: f64) -> String {
    unit.show_short(value).replace(' ', "").replace('µ', "u")
}

pub(super) fn completed(c: &Circuit, basket: &mut Basket, mut line: BomLine) -> BomLine {
    let is_usual_diode = line.key == Key::Diode && !c.design().has(Key::Diode);
    if line.part.take_if(|part| is_usual_diode && !basket.takes_part(Key::Diode, part)).is_some() {
        line.value = "Schottky".into();
    }
    line.comment = match line.need {
        Need::Capacitor { farads, volts } => format!(
            "{} {}",
            terse(Farad, farads),
            terse(Volt, if line.key == Key::COut { c.c_out_rating } else { volts })
        ),
        Need::Inductor { henries, .. } => terse(Henry, henries),
        _ => line.value.clone(),
    };
    if line.part.is_none() {
        line.part = match line.need {
            Need::Other => None,
            Need::Resistor { ohms, tolerance, watts } => resistor(&mut line, [ohms, tolerance, watts]),
            Need::Capacitor { farads, volts } => capacitor(c, basket, &mut line, farads, volts),
            Need::Inductor { henries, i_sat, i_rms, dcr } => {
                inductor(c, basket, &mut line, [henries, i_sat, i_rms, dcr])
            }
            Need::Diode { volts, mean, peak } => diode(c, basket, &line, [volts, mean, peak]),
            Need::Zener { volts, watts } => schemes::zener(volts, watts),
        };
        if let Some(part) = line.part.as_mut().filter(|_| c.design().has(Key::Designators)) {
            part.source += "; check that it fits the board's pads";
        }
    }
    if let Some(part) = &mut line.part {
        if let Some(order) = part.order.take() {
            part.name = order;
            part.source += "; order code completed by the maker's scheme";
        }
        if !part.footprint.is_empty() {
            line.footprint.clone_from(&part.footprint);
        }
        if matches!(line.need, Need::Diode { .. }) {
            line.comment.clone_from(&part.name);
        }
    }
    line
}

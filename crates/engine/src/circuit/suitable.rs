//! The library parts that suit a design, each with its margin, for a list to search in.

use super::Circuit;
use crate::catalog::parts::{LIBRARY, Listing};
use crate::circuit::{point, shortlist};
use crate::design::{Choice, Corner, Key};
use crate::support::units::Unit::*;

pub(crate) fn parts(c: &Circuit, key: Key) -> Vec<Choice> {
    let (open, point) = (c.chip.open_output().high(), point::at(c, Corner::Worst));
    let choice = |listing: &'static Listing, summary: String, usage: f64| {
        let detail = format!("{summary}; {} margin", Fraction.show_digits(1.0 - usage, 2));
        (usage <= 1.0).then_some(Choice { name: &listing.name, detail, family: "" })
    };
    match key {
        Key::Inductor => (LIBRARY.inductors.iter().filter(|part| shortlist::has_room_for(c, part)))
            .filter_map(|part| {
                let (peak, rms) = shortlist::currents_with(c, part.l);
                let height = part.height.map(|height| format!(", {} tall", Metre.show_short(height)));
                let usage = (peak / part.i_sat).max(part.i_rms.map_or(0.0, |most| rms / most));
                choice(&part.listing, part.summary() + &height.unwrap_or_default(), usage)
            })
            .collect(),
        Key::Diode => (LIBRARY.diodes.iter())
            .filter_map(|part| {
                let usage = (open / part.v_r).max(point.boost.i_out / part.i_avg);
                choice(
                    &part.listing,
                    part.summary(),
                    usage.max(part.i_peak.map_or(0.0, |most| point.peak() / most)),
                )
            })
            .collect(),
        Key::Capacitor => (LIBRARY.capacitors.iter())
            .filter(|part| (c.chip.c_out.min..=c.chip.c_out.max).contains(&part.c))
            .filter_map(|part| {
                choice(&part.listing, part.summary(Some(point::output_voltage(c))), open / part.rating)
            })
            .collect(),
        _ => Vec::new(),
    }
}

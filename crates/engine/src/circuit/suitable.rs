//! The library parts that suit a design, each with its margin, for a list to search in.

use super::Circuit;
use crate::catalog::parts::{LIBRARY, Listing};
use crate::design::{Choice, Corner, Key};
use crate::support::units::Unit::*;

impl Circuit {
    /// The inductors, diodes or capacitors that are within the chip's ranges and rated for this design
    /// by the equations at worst case. Empty for another key.
    #[doc(hidden)]
    pub fn suitable_parts(&self, key: Key) -> Vec<Choice> {
        let (open, point) = (self.chip.v_ovp.high(), self.solve(self.board(Corner::Worst)));
        let choice = |listing: &'static Listing, summary: String, usage: f64| {
            let detail = format!("{summary}; {} margin", Fraction.show_digits(1.0 - usage, 2));
            (usage <= 1.0).then_some(Choice { name: &listing.name, detail, family: "" })
        };
        match key {
            Key::Inductor => (LIBRARY.inductors.iter().filter(|part| self.has_room_for(part)))
                .filter_map(|part| {
                    let (peak, rms) = self.currents_with(part.l);
                    let height = part.height.map(|height| format!(", {} tall", Metre.show_short(height)));
                    let usage = (peak / part.i_sat).max(part.i_rms.map_or(0.0, |most| rms / most));
                    choice(&part.listing, part.summary() + &height.unwrap_or_default(), usage)
                })
                .collect(),
            Key::Diode => (LIBRARY.diodes.iter())
                .filter_map(|part| {
                    choice(
                        &part.listing,
                        part.summary(),
                        (open / part.v_r).max(point.boost.i_out / part.i_avg),
                    )
                })
                .collect(),
            Key::Capacitor => (LIBRARY.capacitors.iter())
                .filter(|part| (self.chip.c_out.min..=self.chip.c_out.max).contains(&part.c))
                .filter_map(|part| {
                    choice(&part.listing, part.summary(Some(self.output_voltage())), open / part.rating)
                })
                .collect(),
            _ => Vec::new(),
        }
    }
}

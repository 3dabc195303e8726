//! How far the output overshoots at start-up, for a chip that latches off on one crest of SW.
//! The values are assumed: they bound what the simulator finds with the assumed loop.

use super::Circuit;
use super::point::Point;

/// With PFM, whose comparator stops the pulses, and at any ordinary load.
const LEAST: f64 = 0.2;
/// Without PFM a light load is slow to take up the surplus: the overshoot is this over its current.
const LIGHT_LOAD: f64 = 2.8e-3;
/// At the lightest loads, and where COMP has wound up.
const MOST: f64 = 2.5;

impl Circuit {
    /// Zero on a typical board, since no error may rest on the assumed loop.
    pub(crate) fn start_overshoot(&self, point: &Point) -> f64 {
        let overshoot = if self.chip.sinks().is_some_and(|sinks| sinks.pfm.is_some()) {
            LEAST
        } else if self.winds_up(point) {
            MOST
        } else {
            (LIGHT_LOAD / point.asked.i_out).clamp(LEAST, MOST)
        };
        point.board.loss_grade * overshoot
    }

    /// Whether the lower current limit of start-up holds the output down until COMP has climbed well
    /// past the voltage that the load needs.
    fn winds_up(&self, Point { asked, .. }: &Point) -> bool {
        let (Some(limit), control) = (self.chip.start_limit, &self.chip.control) else { return false };
        let climbed_to = control.gain.typ * control.i_source.typ / self.c_comp * limit.time.typ;
        let needed = asked.i_peak + control.slope.typ * asked.t_on;
        asked.i_peak > 0.98 * limit.current.typ && needed < 0.85 * climbed_to
    }
}

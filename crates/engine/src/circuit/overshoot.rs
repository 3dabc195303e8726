//! What a start-up asks beyond the steady state: how far the output overshoots, and whether it can stick.
//! The values are assumed: they bound what the simulator finds with the assumed loop.

use super::Circuit;
use super::point::Point;

/// With PFM, whose comparator stops the pulses, and at any ordinary load.
const USUAL_OVERSHOOT: f64 = 0.2;
/// Without PFM a light load is slow to take up the surplus: the overshoot is this over its current.
const OVERSHOOT_TIMES_LOAD: f64 = 2.8e-3;
/// At the lightest loads, and where COMP has wound up.
const HIGHEST_OVERSHOOT: f64 = 2.5;
/// No start-up sticks below this duty, or with less than this share of the charge that its lower limit
/// passes. The share is for 1 MHz, and falls with the frequency.
const STICKING_DUTY: f64 = 0.8;
const STICKING_CHARGE: f64 = 0.04;

/// Zero on a typical board, since no error may rest on the assumed loop.
pub(crate) fn at_start(c: &Circuit, point: &Point) -> f64 {
    let overshoot = if c.chip.sinks().is_some_and(|sinks| sinks.pfm.is_some()) {
        USUAL_OVERSHOOT
    } else if winds_up(c, point) {
        HIGHEST_OVERSHOOT
    } else {
        (OVERSHOOT_TIMES_LOAD / point.asked.i_out).clamp(USUAL_OVERSHOOT, HIGHEST_OVERSHOOT)
    };
    point.board.loss_grade * overshoot
}

/// Whether a large capacitor is still charging when soft start ends, so that the converter meets its full
/// current limit at a duty at which it swings there.
pub(crate) fn starts_into_limit(c: &Circuit, Point { asked, stage, .. }: &Point) -> bool {
    let Some(limit) =
        c.chip.start_limit.filter(|_| c.chip.sinks().is_none() && c.chip.fixed_off_time.is_none())
    else {
        return false;
    };
    let charge = 0.5 * stage.c_out * stage.v_out * stage.v_out / stage.v_in;
    asked.duty() > STICKING_DUTY
        && charge > STICKING_CHARGE * (stage.f / 1e6) * limit.current.typ * limit.time.typ
}

/// Whether the lower current limit of start-up holds the output down until COMP has climbed well
/// past the voltage that the load needs.
fn winds_up(c: &Circuit, Point { asked, .. }: &Point) -> bool {
    let (Some(limit), control) = (c.chip.start_limit, &c.chip.control) else { return false };
    let climbed_to = control.gain.typ * control.i_source.typ / c.c_comp * limit.time.typ;
    let needed = asked.i_peak + control.slope.typ * asked.t_on;
    asked.i_peak > 0.98 * limit.current.typ && needed < 0.85 * climbed_to
}

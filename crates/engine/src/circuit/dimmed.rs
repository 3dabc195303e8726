//! A board below full brightness, and the ripple of a converter that no longer pulses in every cycle.

use crate::circuit::board::Board;
use crate::circuit::point::Point;
use crate::circuit::{Circuit, feed_through};

/// While a sense chip skips pulses, its current wanders by about this share. Assumed.
const WANDER: f64 = 0.12;

/// Why the converter swings further than in one steady cycle.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LightLoad {
    /// PFM.
    Bursts,
    SkippedPulses,
    /// The dimming signal switches the load on and off.
    Chopped,
    /// The output is still charging when soft start ends.
    StartUp,
}

/// A board at the design's brightness, while its LEDs are lit.
pub(crate) fn board(c: &Circuit, full: Board) -> Board {
    let (share, v_reg) = (c.lit_share(), c.chip.v_reg);
    if c.brightness_share() == 0.0 {
        // Nothing switches, and the output rests at the input.
        return Board { i_led: 0.0, v_reg: 0.0, vf: full.vin / full.series, loss_grade: 0.0, ..full };
    }
    if share == 1.0 {
        return full;
    }
    let (v_reg, i_led) = match c.chip.reference_error(share) {
        Some(error) => {
            let position = (full.v_reg - v_reg.typ) / (v_reg.max - v_reg.typ);
            let reference = (share * v_reg.typ + position * error).max(0.0);
            (reference, full.i_led * reference / full.v_reg)
        }
        None if c.chip.sinks().is_none() => (full.v_reg * share, full.i_led * share),
        None => (full.v_reg, full.i_led * share),
    };
    Board { i_led, v_reg, vf: feed_through::led_voltage(c, &full, i_led), ..full }
}

/// Whether the dimming signal switches the load on and off.
pub(crate) fn is_chopped(c: &Circuit) -> bool {
    c.lit_share() > c.brightness_share()
}

pub(crate) fn shortest_on_time(c: &Circuit, board: &Board) -> f64 {
    c.chip.dial().map_or(c.chip.t_on_min.typ, |dial| dial.d_min.typ / board.f)
}

/// While the converter rests the LEDs drain the output, ever more slowly. The next pulse overshoots by about as much.
fn chopped_swing(c: &Circuit, Point { board, stage, asked, .. }: &Point) -> f64 {
    let drained = asked.i_out * (1.0 - c.brightness_share()) / (c.pwm_frequency * stage.c_out);
    let bend = board.series * c.led.n_vt;
    let fall = drained.min(asked.i_out / stage.g_load + bend * (drained / bend).ln_1p());
    2.0 * (fall + stage.pulse_ripple(board.i_lim)) + stage.ripple(asked)
}

/// The output's ripple where it is more than one cycle's, and why. It rests on assumed values.
pub(crate) fn light_load_ripple(c: &Circuit, point: &Point) -> Option<(LightLoad, f64)> {
    let Point { board, stage, asked, .. } = point;
    if asked.t_on == 0.0 || point.is_overloaded() {
        return None;
    }
    if c.chip.dimming.chops_converter() && is_chopped(c) {
        return Some((LightLoad::Chopped, chopped_swing(c, point)));
    }
    let shortest = stage.shortest_pulse(shortest_on_time(c, board));
    let droop = asked.i_out * stage.period() / stage.c_out;
    let step = c.chip.dial().map_or(0.0, |dial| dial.v_step.typ);
    if let Some(pfm) = c.chip.sinks().and_then(|sinks| sinks.pfm) {
        let ripple = pfm.v_hysteresis.typ + stage.pulse_ripple(pfm.i_peak.typ.max(shortest)) + droop;
        return (asked.i_peak < pfm.i_peak.typ).then_some((LightLoad::Bursts, ripple));
    }
    let chopped = is_chopped(c);
    if asked.least_duty() * asked.period < shortest_on_time(c, board) {
        let wander = if c.chip.sinks().is_none() { WANDER * board.series * c.led.n_vt } else { 0.0 };
        let ripple = 2.0 * (stage.pulse_ripple(shortest) + droop) + wander + if chopped { step } else { 0.0 };
        return Some((LightLoad::SkippedPulses, ripple.max(stage.ripple(asked))));
    }
    // The load waits for the inductor's current at each rising edge, and the output may take a step.
    let restart = asked.i_out * stage.l * asked.i_valley / (stage.v_in * stage.c_out);
    chopped.then(|| (LightLoad::Chopped, stage.ripple(asked) + 2.0 * (restart + droop) + step))
}

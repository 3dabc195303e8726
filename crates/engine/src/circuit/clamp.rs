//! A Zener diode that limits the output, and what it carries while the LEDs are open.

use super::board::Board;
use super::point::Point;
use super::{Circuit, Resolver, board, point};
use crate::catalog::chips::{Chip, Protection};
use crate::design::{Corner, Key};
use boostlight_kernel::load::Zener;
use boostlight_kernel::power_stage::{Cycle, PowerStage};

/// Assumed: the usual grade.
pub(crate) const TOLERANCE: f64 = 0.05;
/// The current at which its slope would have doubled its voltage. Assumed: that is 10 Ω at 25 V.
const SLOPE_CURRENT: f64 = 2.5;

pub(super) fn resolve(r: &mut Resolver, chip: &Chip) -> Option<Zener> {
    let volts = r.design.number(Key::ClampV)?;
    let is_across_leds = chip.sinks().is_none() && r.word(Key::ClampAcross) == "leds";
    Some(Zener { volts, ohms: volts / SLOPE_CURRENT, is_across_leds })
}

/// The circuit's Zener, as it falls on a board.
pub(crate) fn on(c: &Circuit, board: &Board) -> Option<Zener> {
    c.clamp.map(|zener| Zener { volts: zener.volts * board.clamp_share, ..zener })
}

/// A Zener that conducts for good.
#[derive(Clone, Copy)]
pub(crate) struct Held {
    pub v_out: f64,
    pub power: f64,
    pub currents: Currents,
}

/// What the power stage carries meanwhile.
#[derive(Clone, Copy, Default)]
pub(crate) struct Currents {
    pub inductor_rms: f64,
    pub diode_mean: f64,
    pub peak: f64,
}

fn output_with(c: &Circuit, zener: Zener, current: f64) -> f64 {
    zener.volts + current * (zener.ohms + if zener.is_across_leds { c.r_set } else { 0.0 })
}

/// All that the converter can drive into the Zener.
fn most_current(c: &Circuit, zener: Zener, Point { board, stage, .. }: &Point) -> f64 {
    let most_at = |v_out: f64| PowerStage { v_out, ..*stage }.most(board.i_lim, board.d_max);
    (0..3).fold(0.0, |current, _| most_at(output_with(c, zener, current).max(1.05 * board.vin)))
}

/// More than the output can reach while the loop is wound up.
pub(crate) fn reach(c: &Circuit, point: &Point) -> f64 {
    on(c, &point.board).map_or(f64::INFINITY, |zener| output_with(c, zener, most_current(c, zener, point)))
}

/// With the LEDs open, at the highest input. Across the LEDs the loop holds its set current in the Zener, and across
/// the output it runs at its limit. `None` without a Zener, or where the chip's own protection acts first.
pub(crate) fn when_open(c: &Circuit, corner: Corner) -> Option<Held> {
    held_on(c, Board { vin: c.vin_max, ..board::at(c, corner) })
}

fn held_on(c: &Circuit, board: Board) -> Option<Held> {
    let (zener, point) = (on(c, &board)?, point::solve(c, board));
    let set = if zener.is_across_leds { point.boost.i_out } else { f64::INFINITY };
    let current = most_current(c, zener, &point).min(set);
    let v_out = output_with(c, zener, current);
    let sensed = v_out + point.v_sensed - point.boost.v_out;
    let Cycle { i_peak, i_valley, t_on, t_diode, period, .. } =
        PowerStage { v_out, ..point.stage }.carrying(current);
    // The RMS of a ramp between two currents, over the share of the period that it lasts.
    let i_rms = ((i_peak * i_peak + i_peak * i_valley + i_valley * i_valley) / 3.0 * (t_on + t_diode)
        / period)
        .sqrt();
    let power = current * (zener.volts + current * zener.ohms);
    let currents = Currents { inductor_rms: i_rms, diode_mean: current, peak: i_peak };
    (sensed < board.v_ovp).then_some(Held { v_out, power, currents })
}

const CORNERS: [Corner; 3] = [Corner::Typical, Corner::Worst, Corner::Fault];

/// The most that any board's Zener dissipates for long.
pub(crate) fn highest_power(c: &Circuit) -> f64 {
    CORNERS.into_iter().filter_map(|corner| when_open(c, corner)).fold(0.0, |most, held| held.power.max(most))
}

/// The most that any board's inductor and diode carry for as long as the LEDs are open. Zero where the
/// chip stops, which one with an overcurrent timer always does. At the current limit these are bounds, since the
/// current may swing from cycle to cycle and average less.
pub(crate) fn lasting_currents(c: &Circuit) -> Currents {
    if c.clamp.is_none() || matches!(c.chip.protection, Protection::OutputClamp(_)) {
        return Currents::default();
    }
    let boards = CORNERS
        .into_iter()
        .flat_map(|corner| [c.vin_min, c.vin_max].map(|vin| Board { vin, ..board::at(c, corner) }));
    let held = boards.filter_map(|board| held_on(c, board));
    held.fold(Currents::default(), |most, Held { currents, .. }| Currents {
        inductor_rms: most.inductor_rms.max(currents.inductor_rms),
        diode_mean: most.diode_mean.max(currents.diode_mean),
        peak: most.peak.max(currents.peak),
    })
}

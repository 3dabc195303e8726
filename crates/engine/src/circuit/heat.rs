//! What a circuit loses, and how hot that makes the chip.

use crate::circuit::board::Board;
use crate::circuit::point::Point;
use crate::circuit::{Circuit, bias, point};
use crate::design::Corner;
use crate::physics::losses::Losses;

pub(crate) fn quiescent_current(c: &Circuit, board: &Board) -> f64 {
    let i_q = c.chip.i_q;
    i_q.typ + board.loss_grade * (i_q.high() - i_q.typ)
}

/// The losses of the cycle that the chip runs, which an overload does not push past its limits.
pub(crate) fn losses_at(c: &Circuit, point: &Point) -> Losses {
    let (board, cycle) = (&point.board, point.running);
    let ballast = board.i_led * c.ballast;
    let gate = c.chip.gate_current(board.vin, point.stage.period());
    let regulation = cycle.i_out * (tail_voltage(c, point) + ballast);
    Losses {
        regulation,
        ..Losses::of(&point.stage, &cycle, quiescent_current(c, board) + gate, c.chip.base_share())
    }
}

/// The mean voltage across the sinks or the sense resistor. Sinks take up whatever the output has
/// to spare, and those of the lower strings the difference too.
fn tail_voltage(c: &Circuit, Point { board, boost, stage, .. }: &Point) -> f64 {
    if c.chip.sinks().is_none() {
        return board.v_reg;
    }
    let fed = if board.vin > stage.v_out { board.vin - stage.diode.voltage(boost.i_out) } else { 0.0 };
    let strings = f64::from(c.strings);
    board.v_reg + stage.v_out.max(fed) - boost.v_out + board.mismatch * (strings - 1.0) / strings
}

/// The mean current from the supply, with the real losses.
pub(crate) fn supply_current(c: &Circuit, point: &Point) -> f64 {
    (point.stage.v_out * point.running.i_out + losses_at(c, point).converter()) / point.board.vin
}

/// The same, or the equations' current where that is more.
pub(crate) fn input_current(c: &Circuit, point: &Point) -> f64 {
    supply_current(c, point).max(point.equations.i_dc)
}

/// The power with which the backlight heats the chip.
pub(crate) fn backlight_heat(c: &Circuit, point: &Point) -> f64 {
    if point.board.i_led == 0.0 {
        return 0.0;
    }
    let (losses, tail) = (losses_at(c, point), tail_voltage(c, point));
    let share = if c.chip.sinks().is_some() { tail / (tail + point.board.i_led * c.ballast) } else { 0.0 };
    let diode = if c.chip.diode.is_some() { losses.diode } else { 0.0 };
    // The closed form can be this short of the simulator for a bipolar switch at a high duty.
    let allowance = if c.chip.bipolar.is_some() { 1.05 } else { 1.0 };
    allowance * losses.in_switch() + diode + losses.quiescent + losses.regulation * share
}

/// The power that heats the chip, bias supplies included.
pub(crate) fn chip_power(c: &Circuit, point: &Point) -> f64 {
    backlight_heat(c, point) + bias::heat(c, point.board.loss_grade)
}

/// `T_J = T_A + θ_JA·P`
pub(crate) fn junction_temperature(c: &Circuit, point: &Point) -> f64 {
    point.board.ta + c.package().theta_ja.typ * chip_power(c, point)
}

pub(crate) fn losses(c: &Circuit) -> Losses {
    losses_at(c, &point::at(c, Corner::Typical))
}

/// The share of the input power that reaches the LEDs, on a typical board.
pub(crate) fn led_efficiency(c: &Circuit) -> f64 {
    let (nominal, losses) = (point::at(c, Corner::Typical).boost, losses(c));
    let power = nominal.v_out * nominal.i_out;
    (power - losses.regulation) / (power + losses.converter())
}

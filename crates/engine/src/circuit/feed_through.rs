//! What the input drives through the inductor, the diode and the LEDs while the switch rests. A chip
//! with a sense resistor cannot stop it.

use crate::circuit::Circuit;
use crate::circuit::board::Board;
use boostlight_kernel::devices::bisect;

/// LEDs count as dark below this share of their full-scale current. Assumed: it is about the
/// lowest of 511 EasyScale steps.
const DARK_SHARE: f64 = 2e-3;

/// The most that the input may drive through a string. It must be dark in shutdown, unless a switch sees to that, and
/// a lower dimming setting could not be reached.
pub(crate) fn dark_current(c: &Circuit, board: &Board) -> f64 {
    let setting = Some(c.brightness_share()).filter(|&share| share > 0.0);
    board.i_led * setting.unwrap_or(1.0).min(if c.has_disconnect { 1.0 } else { DARK_SHARE })
}

/// The voltage of one of a board's LEDs at another current than its own.
pub(crate) fn led_voltage(c: &Circuit, board: &Board, current: f64) -> f64 {
    (board.vf + c.led.voltage(current) - c.led.voltage(board.i_led)).max(0.1 * board.vf)
}

/// The input voltage that drives a current through each of some strings.
pub(crate) fn input_that_feeds(c: &Circuit, board: &Board, strings: u32, current: f64) -> f64 {
    let total = current * f64::from(strings);
    board.series * led_voltage(c, board, current)
        + current * c.ballast
        + total * (c.r_set + c.dcr)
        + c.diode.curve.voltage(total)
}

/// The current of each of some strings.
pub(crate) fn current(c: &Circuit, board: &Board, strings: u32) -> f64 {
    bisect(-30.0, 7.0, 24, |ln| input_that_feeds(c, board, strings, ln.exp()) < board.vin).exp()
}

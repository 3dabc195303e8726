//! What LEDs meet when they are joined to an output that an open string has charged.

use super::board::Board;
use super::{Circuit, board, clamp, open_fault, point};
use crate::design::Corner;
use boostlight_kernel::devices::bisect;
use boostlight_kernel::load::WIRING;

/// The first instant, with typical parts.
pub(crate) struct Surge {
    pub v_out: f64,
    /// In each string.
    pub current: f64,
    /// On FB, or on an IFB pin.
    pub v_pin: f64,
}

pub(crate) fn surge(c: &Circuit) -> Surge {
    let board = Board { vin: c.vin_max, ..board::at(c, Corner::Typical) };
    let point = point::solve(c, board);
    let latched = || {
        let charged =
            open_fault::output_reach(c, &point, point.true_peak).max(board.v_ovp.min(point.boost.v_out));
        c.clamp.map_or(charged, |zener| zener.volts.min(charged))
    };
    let v_out = clamp::when_open(c, Corner::Typical).map_or_else(latched, |held| held.v_out);
    let string = |current: f64| board.series * c.led.voltage(current) + current * (c.ballast + WIRING);
    let (current, v_pin) = match c.chip.sinks() {
        None => {
            let on_fb = |current: f64| current * f64::from(c.strings) * c.r_set;
            let current = bisect(-14.0, 7.0, 20, |ln| string(ln.exp()) + on_fb(ln.exp()) < v_out).exp();
            (current, on_fb(current))
        }
        // The sinks of a chip that has latched off conduct only through their pins' clamps.
        Some(sinks) => match sinks.v_clamp.filter(|_| clamp::when_open(c, Corner::Typical).is_none()) {
            Some(pin) => (bisect(-14.0, 7.0, 20, |ln| string(ln.exp()) + pin.typ < v_out).exp(), pin.typ),
            None => (board.i_led, (v_out - string(board.i_led)).max(0.0)),
        },
    };
    Surge { v_out, current, v_pin }
}

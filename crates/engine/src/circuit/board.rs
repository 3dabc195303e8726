//! One built board: a circuit with every toleranced value pinned down.

use crate::circuit::{Circuit, clamp};
use crate::design::Corner;
use boostlight_kernel::devices::bisect;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Board {
    pub vin: f64,
    pub series: f64,
    /// Mean V_F in the highest string.
    pub vf: f64,
    /// How far the lowest string lies below the highest, in volts.
    pub mismatch: f64,
    /// Current of one string.
    pub i_led: f64,
    pub v_reg: f64,
    pub f: f64,
    pub l: f64,
    /// `None` for an inductor that stays linear.
    pub i_sat: Option<f64>,
    /// The output capacitance as a multiple of the nominal one. The datasheet's equations leave it out.
    pub c_share: f64,
    pub eta: f64,
    pub i_lim: f64,
    pub v_ovp: f64,
    /// Where a chip that keeps switching past its threshold holds the output. Else the threshold.
    pub v_open: f64,
    pub v_ovp_ifb: f64,
    /// A Zener clamp's voltage as a multiple of the nominal one.
    pub clamp_share: f64,
    pub d_max: f64,
    /// From 0 for the typical switch, diode and quiescent current to 1 for the worst.
    pub loss_grade: f64,
    pub ta: f64,
}

/// A board at full brightness: at `vin_nom` when typical, at the highest input when light, and
/// else at the lowest.
pub(crate) fn at(c: &Circuit, corner: Corner) -> Board {
    let chip = &c.chip;
    let ifb_ovp = chip.sinks().map(|sinks| sinks.v_ovp);
    let (least_current, most_current) = chip.current_limits();
    let typical = Board {
        vin: c.vin_nom,
        series: c.series.into(),
        vf: c.vf,
        mismatch: 0.0,
        i_led: c.i_full,
        v_reg: chip.v_reg.typ,
        f: chip.f_sw.typ,
        l: c.l * corner.inductance(c.l_tol),
        i_sat: c.i_sat,
        c_share: 1.0,
        eta: c.eta_typ,
        i_lim: chip.i_lim.typ,
        v_ovp: chip.v_ovp.typ,
        v_open: chip.open_output().typ,
        v_ovp_ifb: ifb_ovp.map_or(f64::INFINITY, |spec| spec.typ),
        clamp_share: 1.0,
        d_max: chip.d_max.typ,
        loss_grade: 0.0,
        ta: c.ta,
    };
    let heavy = Board {
        vin: c.vin_min,
        vf: c.vf_highest(),
        mismatch: c.shared_mismatch.unwrap_or_else(|| widest_mismatch(c)),
        i_led: c.i_full * most_current / (1.0 - c.r_tol),
        v_reg: chip.v_reg.high(),
        f: if corner.has_high_f() { chip.f_sw.high() } else { chip.f_sw.low() },
        c_share: 1.0 - c.c_tol,
        eta: c.eta,
        i_lim: chip.i_lim.low(),
        v_ovp: chip.v_ovp.low(),
        v_open: chip.open_output().low(),
        v_ovp_ifb: ifb_ovp.map_or(f64::INFINITY, |spec| spec.low()),
        clamp_share: 1.0 - clamp::TOLERANCE,
        d_max: chip.d_max.low(),
        loss_grade: 1.0,
        ..typical
    };
    match corner {
        Corner::Typical => typical,
        Corner::Worst | Corner::HighF | Corner::HighL | Corner::HighLF => heavy,
        Corner::Mismatch => Board { mismatch: widest_mismatch(c), ..heavy },
        Corner::Light => Board {
            vin: c.vin_max,
            vf: c.vf_lowest(),
            i_led: c.i_full * least_current / (1.0 + c.r_tol),
            v_reg: chip.v_reg.low(),
            f: chip.f_sw.low(),
            ..typical
        },
        Corner::Fault => Board {
            i_lim: chip.i_lim.high(),
            v_ovp: chip.v_ovp.high(),
            v_open: chip.open_output().high(),
            v_ovp_ifb: ifb_ovp.map_or(f64::INFINITY, |spec| spec.high()),
            clamp_share: 1.0 + clamp::TOLERANCE,
            d_max: chip.d_max.high(),
            ..heavy
        },
    }
}

/// Between a string of the highest LEDs and one of the lowest. A panel's maker has matched the strings that share
/// its cathode, and its limits are those from one panel to the next.
pub(crate) fn widest_mismatch(c: &Circuit) -> f64 {
    let is_matched = c.strings == 1 || (c.design().is_panel() && c.chip.sinks().is_none());
    if is_matched { 0.0 } else { f64::from(c.series) * (c.vf_max - c.vf_min) }
}

/// Whether the rules count a mismatch between strings on one resistor.
pub(crate) fn shares_unevenly(c: &Circuit) -> bool {
    c.chip.sinks().is_none() && c.shared_mismatch.unwrap_or_else(|| widest_mismatch(c)) > 0.0
}

/// The current of a board's fullest string. Sinks differ by their matching. On one resistor only the sum is held,
/// and the string with the lowest voltage takes what brings it up to the others'.
pub(crate) fn fullest_string(c: &Circuit, board: &Board) -> f64 {
    if let Some(sinks) = c.chip.sinks().filter(|_| c.strings > 1) {
        return board.i_led
            * (1.0 + if board.loss_grade > 0.5 { sinks.matching.max } else { sinks.matching.typ });
    }
    if board.mismatch == 0.0 || c.strings == 1 {
        return board.i_led;
    }
    let (total, others) = (board.i_led * f64::from(c.strings), f64::from(c.strings - 1));
    let string = |current: f64| board.series * c.led.voltage(current) + current * c.ballast;
    bisect(board.i_led, total, 16, |own| string(own) - board.mismatch < string((total - own) / others))
}

/// Input voltages that cover the range: the worst point is not always at an end.
pub(crate) fn vin_samples(c: &Circuit) -> impl Iterator<Item = f64> + '_ {
    let steps = if c.vin_max > c.vin_min { 8 } else { 0 };
    (0..=steps).map(|step| c.vin_min + (c.vin_max - c.vin_min) * f64::from(step) / 8.0)
}

//! One built board: a circuit with every toleranced value pinned down.

use crate::circuit::Circuit;
use crate::design::Corner;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Board {
    pub vin: f64,
    pub series: f64,
    /// Mean V_F in the highest string.
    pub vf: f64,
    /// How far the other strings lie below the highest, in volts.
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
    pub v_ovp_ifb: f64,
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
        v_ovp_ifb: ifb_ovp.map_or(f64::INFINITY, |spec| spec.typ),
        d_max: chip.d_max.typ,
        loss_grade: 0.0,
        ta: c.ta,
    };
    let heavy = Board {
        vin: c.vin_min,
        vf: c.vf_highest(),
        mismatch: typical.series * (c.vf_max - c.vf_min),
        i_led: c.i_full * most_current / (1.0 - c.r_tol),
        v_reg: chip.v_reg.high(),
        f: if corner.has_high_f() { chip.f_sw.high() } else { chip.f_sw.low() },
        c_share: 1.0 - c.c_tol,
        eta: c.eta,
        i_lim: chip.i_lim.low(),
        v_ovp: chip.v_ovp.low(),
        v_ovp_ifb: ifb_ovp.map_or(f64::INFINITY, |spec| spec.low()),
        d_max: chip.d_max.low(),
        loss_grade: 1.0,
        ..typical
    };
    match corner {
        Corner::Typical => typical,
        Corner::Worst | Corner::HighF | Corner::HighL | Corner::HighLF => heavy,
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
            v_ovp_ifb: ifb_ovp.map_or(f64::INFINITY, |spec| spec.high()),
            d_max: chip.d_max.high(),
            ..heavy
        },
    }
}

/// The current of the highest string on a board, as a multiple of the strings' mean.
pub(crate) fn highest_string_share(c: &Circuit, worst: bool) -> f64 {
    let matching = c.chip.sinks().filter(|_| c.strings > 1).map(|sinks| sinks.matching);
    1.0 + matching.map_or(0.0, |matching| if worst { matching.max } else { matching.typ })
}

/// Input voltages that cover the range: the worst point is not always at an end.
pub(crate) fn vin_samples(c: &Circuit) -> impl Iterator<Item = f64> + '_ {
    let steps = if c.vin_max > c.vin_min { 8 } else { 0 };
    (0..=steps).map(|step| c.vin_min + (c.vin_max - c.vin_min) * f64::from(step) / 8.0)
}

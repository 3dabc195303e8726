//! One built board: a circuit with every toleranced value pinned down.

use crate::circuit::Circuit;

/// One way in which the tolerances can fall. No one corner is the worst for every limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Corner {
    Typical,
    /// The datasheet's corner: most load, least capability, lowest inductance and frequency.
    Worst,
    /// As `Worst` at the highest frequency, where the edges lose most.
    HighF,
    /// As `Worst` with the highest inductance.
    HighL,
    /// As `Worst` with both at their highest, which takes the longest duty.
    HighLF,
    /// The lowest LED voltage and current, for the limits from below.
    Light,
    /// As `Worst` with the highest thresholds, which let a fault go furthest.
    Fault,
}

impl Corner {
    pub const ALL: [Corner; 7] = {
        use Corner::*;
        [Typical, Worst, HighF, HighL, HighLF, Light, Fault]
    };
    /// As the `corner` key spells them, in the order of [`ALL`](Self::ALL).
    pub const NAMES: [&str; 7] = ["typical", "worst", "high-f", "high-l", "high-l-f", "light", "fault"];
    /// The corners with the most load and the least capability.
    pub const HEAVY: [Corner; 4] = [Corner::Worst, Corner::HighF, Corner::HighL, Corner::HighLF];

    pub fn name(self) -> &'static str {
        Corner::NAMES[self as usize]
    }

    /// The corner of the typical or the worst column.
    pub fn of_column(worst: bool) -> Corner {
        if worst { Corner::Worst } else { Corner::Typical }
    }

    pub fn has_high_f(self) -> bool {
        matches!(self, Corner::HighF | Corner::HighLF)
    }

    /// The inductance as a multiple of the nominal one.
    pub fn inductance(self, tolerance: f64) -> f64 {
        match self {
            Corner::Typical => 1.0,
            Corner::HighL | Corner::HighLF => 1.0 + tolerance,
            _ => 1.0 - tolerance,
        }
    }

    /// Whether the switch, the diode and the quiescent current are at their published worst.
    pub fn is_lossy(self) -> bool {
        !matches!(self, Corner::Typical | Corner::Light)
    }
}

/// How far a capacitance may lie from nominal. Assumed, as for the tolerance letter K.
pub(crate) const C_TOLERANCE: f64 = 0.1;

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

impl Circuit {
    /// A board at full brightness: at `vin_nom` when typical, at the highest input when light, and
    /// else at the lowest.
    pub(crate) fn board(&self, corner: Corner) -> Board {
        let chip = self.chip;
        let ifb_ovp = chip.sinks().map(|sinks| sinks.v_ovp);
        let (least_current, most_current) = chip.current_limits();
        let typical = Board {
            vin: self.vin_nom,
            series: self.series.into(),
            vf: self.vf,
            mismatch: 0.0,
            i_led: self.i_full,
            v_reg: chip.v_reg.typ,
            f: chip.f_sw.typ,
            l: self.l * corner.inductance(self.l_tol),
            c_share: 1.0,
            eta: self.eta_typ,
            i_lim: chip.i_lim.typ,
            v_ovp: chip.v_ovp.typ,
            v_ovp_ifb: ifb_ovp.map_or(f64::INFINITY, |spec| spec.typ),
            d_max: chip.d_max.typ,
            loss_grade: 0.0,
            ta: self.ta,
        };
        let heavy = Board {
            vin: self.vin_min,
            vf: self.vf_highest(),
            mismatch: typical.series * (self.vf_max - self.vf_min),
            i_led: self.i_full * most_current / (1.0 - self.r_tol),
            v_reg: chip.v_reg.high(),
            f: if corner.has_high_f() { chip.f_sw.high() } else { chip.f_sw.low() },
            c_share: 1.0 - C_TOLERANCE,
            eta: self.eta,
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
                vin: self.vin_max,
                vf: self.vf_lowest(),
                i_led: self.i_full * least_current / (1.0 + self.r_tol),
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
    pub(crate) fn highest_string_share(&self, worst: bool) -> f64 {
        let matching = self.chip.sinks().filter(|_| self.strings > 1).map(|sinks| sinks.matching);
        1.0 + matching.map_or(0.0, |matching| if worst { matching.max } else { matching.typ })
    }

    /// Input voltages that cover the range: the worst point is not always at an end.
    pub(crate) fn vin_samples(&self) -> impl Iterator<Item = f64> + '_ {
        let steps = if self.vin_max > self.vin_min { 8 } else { 0 };
        (0..=steps).map(|step| self.vin_min + (self.vin_max - self.vin_min) * f64::from(step) / 8.0)
    }
}

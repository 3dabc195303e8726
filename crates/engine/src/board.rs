//! One built board: a circuit with every toleranced value pinned down.

use crate::boost::{Boost, Solution};
use crate::circuit::Circuit;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Corner {
    Typical,
    /// The datasheet's corner: most load, least capability.
    Worst,
    /// The same chip with the lowest LED voltage, for limits from below.
    WorstLow,
}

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
    /// Output capacitance before DC bias.
    pub c_out: f64,
    pub eta: f64,
    pub i_lim: f64,
    pub v_ovp: f64,
    pub v_ovp_ifb: f64,
    pub d_max: f64,
    /// From 0 for the typical switch to 1 for the worst.
    pub r_ds_grade: f64,
    pub worst_diode: bool,
    pub i_q: f64,
    pub ta: f64,
}

/// A board with its equations solved.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Point {
    pub board: Board,
    pub boost: Boost,
    pub is: Solution,
    /// The voltage that the OVP comparator sees.
    pub v_sensed: f64,
}

impl Circuit {
    /// A board at full brightness: at `vin_nom` when typical, else at the lowest input.
    pub(crate) fn board(&self, corner: Corner) -> Board {
        let chip = self.chip;
        let ifb_ovp = chip.sinks().map(|sinks| sinks.v_ovp);
        let typical = Board {
            vin: self.vin_nom,
            series: self.series.into(),
            vf: self.vf,
            mismatch: 0.0,
            i_led: self.i_full,
            v_reg: chip.v_reg.typ,
            f: chip.f_sw.typ,
            l: self.l,
            c_out: self.c_out,
            eta: self.eta_typ,
            i_lim: chip.i_lim.typ,
            v_ovp: chip.v_ovp.typ,
            v_ovp_ifb: ifb_ovp.map_or(f64::INFINITY, |spec| spec.typ),
            d_max: chip.d_max.typ,
            r_ds_grade: 0.0,
            worst_diode: false,
            i_q: chip.i_q.typ,
            ta: self.ta,
        };
        let worst = Board {
            vin: self.vin_min,
            vf: self.vf_highest(),
            mismatch: typical.series * (self.vf_max - self.vf_min),
            i_led: self.i_full * chip.current_limits().1 / (1.0 - self.r_tol),
            v_reg: chip.v_reg.high(),
            f: chip.f_sw.low(),
            l: self.l * (1.0 - self.l_tol),
            eta: self.eta,
            i_lim: chip.i_lim.low(),
            v_ovp: chip.v_ovp.low(),
            v_ovp_ifb: ifb_ovp.map_or(f64::INFINITY, |spec| spec.low()),
            d_max: chip.d_max.low(),
            r_ds_grade: 1.0,
            worst_diode: true,
            i_q: chip.i_q.high(),
            ..typical
        };
        match corner {
            Corner::Typical => typical,
            Corner::Worst => worst,
            Corner::WorstLow => {
                Board { vf: self.vf_lowest(), mismatch: 0.0, i_led: self.i_full, worst_diode: false, ..worst }
            }
        }
    }

    /// The current of the highest string on a board, as a multiple of the strings' mean.
    pub(crate) fn highest_string_share(&self, worst: bool) -> f64 {
        let matching = self.chip.sinks().filter(|_| self.strings > 1).map(|sinks| sinks.matching);
        1.0 + matching.map_or(0.0, |matching| if worst { matching.max } else { matching.typ })
    }

    /// Typical output voltage at full brightness.
    pub fn output_voltage(&self) -> f64 {
        self.v_out(&self.board(Corner::Typical))
    }

    /// `V_OUT = N·V_F + I_LED·R_B + V_REG`
    fn v_out(&self, board: &Board) -> f64 {
        board.series * board.vf + board.i_led * self.ballast + board.v_reg
    }

    pub(crate) fn solve(&self, board: Board) -> Point {
        let v_out = self.v_out(&board);
        let r_ds = self.chip.r_ds_at(board.vin);
        let boost = Boost {
            v_in: board.vin,
            v_out,
            i_out: board.i_led * f64::from(self.strings),
            eta: board.eta,
            f: board.f,
            l: board.l,
            dcr: self.dcr,
            r_ds: r_ds + board.r_ds_grade * (self.chip.r_ds_worst(board.vin) - r_ds),
            i_lim: board.i_lim,
            c_out: board.c_out * self.capacitance_left(v_out),
            esr: self.esr,
            diode: self.diode,
            worst_diode: board.worst_diode,
            ripple_counts_diode: self.chip.sinks().is_none(),
        };
        let is = boost.solve();
        let v_sensed = v_out + if self.chip.senses_switch_node() { is.v_d_peak } else { 0.0 };
        Point { board, boost, is, v_sensed }
    }

    /// Input voltages that cover the range: the worst point is not always at an end.
    pub(crate) fn vin_samples(&self) -> impl Iterator<Item = f64> + '_ {
        let steps = if self.vin_max > self.vin_min { 8 } else { 0 };
        (0..=steps).map(|step| self.vin_min + (self.vin_max - self.vin_min) * f64::from(step) / 8.0)
    }
}

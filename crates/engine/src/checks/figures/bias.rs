//! The figures of the bias supplies.

use super::{Column, Figure};
use crate::catalog::chips::Section;
use crate::circuit::Circuit;
use crate::circuit::bias::BiasCircuit;
use crate::design::Corner;
use crate::support::units::Unit::*;

const BOOST_NAMES: [&str; 9] = [
    "avdd_duty",
    "avdd_i_dc",
    "avdd_i_pp",
    "avdd_i_peak",
    "avdd_i_peak_dcm",
    "avdd_duty_dcm",
    "avdd_i_lim",
    "avdd_i_out_max",
    "avdd_v_ripple",
];

const REAL_NAMES: [&str; 4] =
    ["avdd_i_peak_real", "avdd_duty_real", "avdd_i_out_max_real", "avdd_v_ripple_real"];

pub(crate) fn figures(c: &Circuit) -> Vec<Figure> {
    let column = |bias: &BiasCircuit, worst: bool| {
        let mut column = Column::new(&c.chip);
        bias.add_avdd(&mut column, worst);
        bias.add_pumps(&mut column, worst);
        bias.add_timing(&mut column, worst);
        column
    };
    c.bias.as_ref().map_or_else(Vec::new, |bias| column(bias, false).beside(column(bias, true)))
}

impl BiasCircuit {
    fn add_avdd(&self, column: &mut Column, worst: bool) {
        let (spec, boost) = (self.spec(), self.boost(Corner::of_column(worst)));
        let is = boost.solve();
        let [positive, negative] = self.pumps;
        column.given([
            ("V_FB", Volt, spec.v_fb.typ),
            ("R_2", Ohm, self.avdd.r_high),
            ("R_3", Ohm, self.avdd.r_low),
        ]);
        column.given([
            ("V_AVDD,max", Volt, self.avdd.max),
            ("I_AVDD", Amp, self.avdd_load),
            ("C_OUT", Farad, self.c_out),
        ]);
        column.given([("N_H", Plain, positive.stages.into()), ("I_GH", Amp, positive.load)]);
        column.given([("N_L", Plain, negative.stages.into()), ("I_GL", Amp, negative.load)]);
        column.given([("I_VCOM", Amp, self.vcom_load), ("I_SUP", Amp, spec.i_sup.typ + spec.i_divider.typ)]);
        let output = if worst { "V_OUT = V_AVDD,max" } else { "V_OUT = V_FB * (1 + R_2 / R_3)" };
        column.under(Section::Avdd, "equation inferred").add("avdd", "AVDD", output, Volt, boost.v_out);
        let internal = "I_int = (N_H + 1) * I_GH + N_L * I_GL + I_VCOM + I_SUP";
        column.under(Section::Pumps, "charge balance");
        column.add("avdd_i_internal", "Pumps, VCOM and SUP on AVDD", internal, Amp, self.internal_load());
        column.add("avdd_i_out", "Total AVDD load", "I_OUT = I_AVDD + I_int", Amp, boost.i_out);
        column.add_boost(&boost, &is, BOOST_NAMES, [Section::Avdd; 3]);
        let available = is.i_out_max - self.internal_load();
        column.add(
            "avdd_i_available",
            "Load available to the panel",
            "I_avail = I_OUT,max - I_int",
            Amp,
            available,
        );
        let (stage, cycle) = (self.stage(&boost), self.running(&boost));
        let at_corners = Corner::HEAVY.into_iter().filter(|_| worst).map(|corner| self.boost(corner));
        let true_peak = at_corners.chain([boost]).map(|boost| self.true_peak(&boost)).fold(0.0, f64::max);
        column.add_real(
            REAL_NAMES,
            [true_peak, cycle.duty(), stage.most(boost.i_lim, 1.0), stage.ripple(&cycle)],
        );
        let v_ovp = if worst { spec.v_ovp.min } else { spec.v_ovp.typ };
        column.given([("V_OVP", Volt, v_ovp)]);
        column.under(Section::Electrical, "");
        column.add(
            "avdd_ovp_headroom",
            "AVDD OVP headroom",
            "ΔV_OVP = V_OVP - V_OUT",
            Volt,
            v_ovp - boost.v_out,
        );
        column.add(
            "vcom_max",
            "Highest VCOM (lowest 2 V)",
            "V_COM,max = V_S - V_CM",
            Volt,
            self.lowest_avdd(worst) - spec.vcom_margin.min,
        );
    }

    fn lowest_avdd(&self, worst: bool) -> f64 {
        if worst { self.avdd.min } else { self.avdd.typical }
    }

    fn add_pumps(&self, column: &mut Column, worst: bool) {
        let (spec, (r_drive, f), [positive, negative]) = (self.spec(), self.drive(worst), self.pumps);
        column.given([("V_S", Volt, self.lowest_avdd(worst)), ("V_CM", Volt, spec.vcom_margin.min)]);
        column.given([
            ("V_DP", Volt, spec.v_pump_diode.typ),
            ("R_DRV", Ohm, r_drive),
            ("f_P", Hertz, f),
            ("C_FLY", Farad, self.c_fly),
        ]);
        column.under(Section::Pumps, &self.pump_assumptions());
        let reach = "V_GH,max = (N_H + 1) * V_S - (N_H + N_DRV) * V_DP - I_GH * (2 * N_DRV^2 * R_DRV + N_H / (f_P * C_FLY))";
        column.given([("N_DRV", Plain, positive.driven_stages())]);
        column.add("vgh_stages", "VGH stages", "N_H", Plain, positive.stages.into());
        column.add("vgh_reach", "VGH reachable under load", reach, Volt, self.pump_reach(positive, worst));
        let reach = "V_GL,min = I_GL * (2 * N_L^2 * R_DRV + N_L / (f_P * C_FLY)) - N_L * (V_S - 2 * V_DP)";
        column.add("vgl_stages", "VGL stages", "N_L", Plain, negative.stages.into());
        column.add("vgl_reach", "VGL reachable under load", reach, Volt, -self.pump_reach(negative, worst));
        column.given([("C_RES", Farad, self.c_pump)]);
        let ripple = "ΔV_GH = I_GH / (2 * f_P * C_RES)";
        column.add("vgh_ripple", "VGH ripple", ripple, Volt, self.pump_ripple(positive, worst));
        let ripple = "ΔV_GL = I_GL / (2 * f_P * C_RES)";
        column.add("vgl_ripple", "VGL ripple", ripple, Volt, self.pump_ripple(negative, worst));
    }

    fn add_timing(&self, column: &mut Column, worst: bool) {
        let spec = self.spec();
        let (i_dpm, r_switch) =
            if worst { (spec.i_dpm.max, spec.r_shaping.max) } else { (spec.i_dpm.typ, spec.r_shaping.typ) };
        column.given([("C_DPM", Farad, self.c_dpm), ("V_DPM", Volt, spec.v_dpm.typ), ("I_DPM", Amp, i_dpm)]);
        column.given([
            ("V_GH", Volt, self.vgh.typical),
            ("R_E", Ohm, self.r_re),
            ("R_M2", Ohm, r_switch),
            ("C_GHM", Farad, self.c_vghm),
        ]);
        column.under(Section::GateShaping, "equation inferred");
        column.add(
            "vdpm_delay",
            "Gate-shaping delay",
            "t_DPM = C_DPM * V_DPM / I_DPM",
            Second,
            self.shaping_delay(worst),
        );
        let slope = self.vgh.typical / ((self.r_re + r_switch) * self.c_vghm);
        column.add(
            "shaping_slope",
            "Gate-shaping slope, at first",
            "S_GHM = V_GH / ((R_E + R_M2) * C_GHM)",
            VoltPerSecond,
            slope,
        );

        column.given([("ΔV_GHM", Volt, self.shaping_swing()), ("f_FLK", Hertz, self.f_flk)]);
        column.under(Section::GateShaping, "VFLK assumed high for a tenth of each line");
        let current = "I_GHM = C_GHM * ΔV_GHM * f_FLK";
        column.add("shaping_current", "Gate shaping's load on VGH", current, Amp, self.shaping_current());

        column.given([
            ("V_DET", Volt, spec.v_det.typ),
            ("V_HYS", Volt, spec.v_det_hysteresis.typ),
            ("V_RST,max", Volt, self.reset.max),
        ]);
        column.given([("R_8", Ohm, self.reset.r_high), ("R_9", Ohm, self.reset.r_low)]);
        let (falling, value) = if worst {
            ("V_RST = V_RST,max", self.reset.max)
        } else {
            ("V_RST = V_DET * (1 + R_8 / R_9)", self.reset.typical)
        };
        column.under(Section::Reset, "equation inferred").add(
            "reset_falling",
            "Reset, VIN falling",
            falling,
            Volt,
            value,
        );
        column.add(
            "reset_rising",
            "Reset, VIN rising",
            "V_REL = V_RST + V_HYS * (1 + R_8 / R_9)",
            Volt,
            self.reset_release(worst),
        );

        let (least, most) = self.xao_range();
        column.given([
            ("V_X", Volt, self.v_xao),
            ("I_XAO", Amp, spec.i_xao.min),
            ("I_LKG", Amp, spec.i_xao_leak.max),
        ]);
        column.given([("V_high", Volt, spec.v_xao_high.min)]);
        column.under(Section::Reset, "").add(
            "r_xao_min",
            "Least XAO pull-up",
            "R_XAO,min = V_X / I_XAO",
            Ohm,
            least,
        );
        column.add("r_xao_max", "Greatest XAO pull-up", "R_XAO,max = (V_X - V_high) / I_LKG", Ohm, most);
    }
}

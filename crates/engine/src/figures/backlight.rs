//! The backlight's figures.

use super::{Column, Figure};
use crate::board::{Board, Corner};
use crate::chips::{DimmingKind, Section};
use crate::circuit::{Brightness, Circuit, Derating};
use crate::point::Point;
use crate::units::Unit::*;

const BOOST_NAMES: [&str; 9] =
    ["duty", "i_dc", "i_pp", "i_peak", "i_peak_dcm", "duty_dcm", "i_lim", "i_out_max", "v_ripple"];

impl Circuit {
    /// The backlight's figures at the design's brightness.
    pub fn figures(&self) -> Vec<Figure> {
        self.column(Corner::Typical).beside(self.column(Corner::Worst))
    }

    fn column(&self, corner: Corner) -> Column {
        let full = self.board(corner);
        let point = self.solve(Board { i_led: full.i_led * self.lit_share(), ..full });
        let mut column = Column::new(self.chip);
        self.add_currents(&mut column, &full, corner == Corner::Worst);
        self.add_output(&mut column, &point);
        let sections = [Section::Inductor, Section::MaxCurrent, Section::Capacitor];
        column.add_boost(&point.boost, &point.equations, BOOST_NAMES, sections);
        self.add_stress(&mut column, &point);
        column
    }

    fn add_currents(&self, column: &mut Column, full: &Board, worst: bool) {
        let chip = self.chip;
        let numbered = |text: &'static str| if chip.numbers_equations { text } else { "" };
        column.given([("N_P", Plain, self.strings.into()), ("ε_R", Fraction, self.r_tol)]);
        let full_scale = if let Some(sinks) = chip.sinks() {
            let v_iset = if worst { sinks.v_iset.max } else { sinks.v_iset.typ };
            column.given([("V_ISET", Volt, v_iset), ("K_ISET", Plain, sinks.k_iset.typ)]);
            column.given([("R_ISET", Ohm, self.r_set), ("ε_I", Fraction, sinks.accuracy.max)]);
            ["I_FS = V_ISET * K_ISET / R_ISET", "I_FS = V_ISET * K_ISET * (1 + ε_I) / (R_ISET * (1 - ε_R))"]
        } else {
            column.given([("R_SET", Ohm, self.r_set)]);
            ["I_FS = V_REG / (R_SET * N_P)", "I_FS = V_REG / (R_SET * (1 - ε_R) * N_P)"]
        };
        column.under(Section::Current, numbered("equation 1"));
        column.add("i_led_full", "Full-scale LED current", full_scale[usize::from(worst)], Amp, full.i_led);
        let highest = self.highest_string_share(worst);
        if highest > 1.0 {
            column.under(Section::Electrical, "matching").given([("K_M", Fraction, highest - 1.0)]);
            let (label, equation) = ("Highest string at full scale", "I_FS,max = I_FS * (1 + K_M)");
            column.add("i_led_highest", label, equation, Amp, full.i_led * highest);
        }

        let share = self.brightness_share();
        let dimmed = match self.brightness {
            Brightness::Full => "I_LED = I_FS",
            Brightness::Pwm { .. } => {
                column.under(Section::Pwm, numbered("equation 3")).given([("D_PWM", Fraction, share)]);
                "I_LED = I_FS * D_PWM"
            }
            Brightness::Code(code) => {
                column.under(Section::EasyScale, numbered("equation 2"));
                column.given([
                    ("Code", Plain, code.into()),
                    ("V_code", Volt, share * chip.v_reg.typ),
                    ("V_REF", Volt, chip.v_reg.typ),
                ]);
                if chip.sinks().is_some() {
                    "I_LED = I_FS * (Code / 511)"
                } else {
                    "I_LED = I_FS * (V_code / V_REF)"
                }
            }
        };
        column.add("i_led", "LED current per string", dimmed, Amp, full.i_led * share);
    }

    fn add_output(&self, column: &mut Column, point: &Point) {
        let Point { board, boost, .. } = point;
        let chopped =
            matches!(self.chip.dimming.kind, DimmingKind::Chopped) && self.brightness != Brightness::Full;
        let (label, total) = if chopped {
            ("Output current while lit", "I_OUT = N_P * I_FS")
        } else {
            ("Output current", "I_OUT = N_P * I_LED")
        };
        column.under(Section::Current, "").add("i_out", label, total, Amp, boost.i_out);

        column.given([("N_S", Plain, board.series), ("V_F", Volt, board.vf), ("V_REG", Volt, board.v_reg)]);
        column.given([("R_B", Ohm, self.ballast), ("C_nom", Farad, self.c_out)]);
        let string = if self.ballast > 0.0 {
            "V_OUT = N_S * V_F + R_B * I_OUT / N_P + V_REG"
        } else {
            "V_OUT = N_S * V_F + V_REG"
        };
        column.under(Section::Boost, "").add("v_out", "Output voltage", string, Volt, boost.v_out);

        column.given([("k_bias", Fraction, 1.0 - self.capacitance_left(boost.v_out))]);
        column.source = match self.derating {
            Derating::Fixed(_) => "k_bias as given",
            _ if self.is_assumed(crate::Key::COutDerate) => {
                "k_bias assumed, from Würth's curves for similar X7R parts"
            }
            _ => "k_bias from Würth's DC-bias model of the part",
        }
        .into();
        column.add(
            "c_out_effective",
            "Capacitance under bias",
            "C_OUT = C_nom * (1 - k_bias)",
            Farad,
            boost.c_out,
        );
    }

    fn add_stress(&self, column: &mut Column, point: &Point) {
        let Point { board, boost, equations: is, v_sensed, .. } = point;
        column.given([("V_OVP", Volt, board.v_ovp), ("V_D,pk", Volt, is.v_d_peak)]);
        let headroom = if self.chip.senses_switch_node() {
            "ΔV_OVP = V_OVP - V_OUT - V_D,pk"
        } else {
            "ΔV_OVP = V_OVP - V_OUT"
        };
        column.under(Section::Protection, "").add(
            "ovp_headroom",
            "OVP headroom",
            headroom,
            Volt,
            board.v_ovp - v_sensed,
        );
        if self.chip.sinks().is_none() {
            column.under(Section::Current, "");
            column.add("p_rset", "Power in R_SET", "P_SET = V_REG * I_OUT", Watt, board.v_reg * boost.i_out);
        }
        column.given([("T_A", Celsius, board.ta), ("θ_JA", CelsiusPerWatt, self.package().theta_ja.typ)]);
        column.given([("P_IC", Watt, self.chip_power(point))]);
        let basis = if self.chip.has_bench_data() {
            "P_IC from the fitted loss model"
        } else {
            "P_IC partly assumed"
        };
        column.under(Section::Thermal, basis);
        column.add(
            "t_j",
            "Junction temperature",
            "T_J = T_A + θ_JA * P_IC",
            Celsius,
            self.junction_temperature(point),
        );
    }
}

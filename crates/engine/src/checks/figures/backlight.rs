//! The backlight's figures.

use super::{Column, Figure};
use crate::catalog::chips::Section;
use crate::checks::figures::bias;
use crate::checks::rules::Survey;
use crate::circuit::board::Board;
use crate::circuit::point::Point;
use crate::circuit::{Brightness, Circuit, Derating, board, dimmed, heat, point};
use crate::design::Corner;
use crate::sim::chopped;
use crate::support::units::Unit::*;

const BOOST_NAMES: [&str; 9] =
    ["duty", "i_dc", "i_pp", "i_peak", "i_peak_dcm", "duty_dcm", "i_lim", "i_out_max", "v_ripple"];

const REAL_NAMES: [&str; 4] = ["i_peak_real", "duty_real", "i_out_max_real", "v_ripple_real"];

pub(crate) fn figures(c: &Circuit) -> Vec<Figure> {
    column(c, Corner::Typical).beside(column(c, Corner::Worst))
}

fn column(c: &Circuit, corner: Corner) -> Column {
    let full = board::at(c, corner);
    let point = point::solve(c, dimmed::board(c, full));
    let mut column = Column::new(&c.chip);
    add_currents(c, &mut column, &full, &point.board, corner == Corner::Worst);
    add_output(c, &mut column, &point);
    let sections = [Section::Inductor, Section::MaxCurrent, Section::Capacitor];
    column.add_boost(&point.boost, &point.equations, BOOST_NAMES, sections);
    // The true peak and the junction's heat are the highest of all corners and inputs, which need not be this one's.
    let inputs: Vec<f64> = board::vin_samples(c).chain([c.vin_nom]).collect();
    let all = (corner == Corner::Worst).then(|| Survey::at(c, &inputs, |board| dimmed::board(c, board)));
    let highest =
        |value: &dyn Fn(&Point) -> f64| all.as_ref().map_or(value(&point), |all| all.highest(value));
    add_real(c, &mut column, &point, highest(&|point| point.true_peak));
    column.given([("C_IN", Farad, c.c_in), ("ΔI_L", Amp, point.equations.i_pp.min(point.equations.peak))]);
    column.under(Section::Recommended, "with all of the ripple current in C_IN, at its nominal value");
    column.add(
        "v_in_ripple",
        "Input ripple",
        "ΔV_IN = ΔI_L / (8 * f_S * C_IN)",
        Volt,
        point::input_ripple(c, &point),
    );
    add_headroom(c, &mut column, &point);
    add_junction(c, &mut column, highest(&|point| heat::chip_power(c, point)));
    column
}

fn add_currents(c: &Circuit, column: &mut Column, full: &Board, lit: &Board, worst: bool) {
    let chip = &c.chip;
    let numbered = |text: &'static str| if chip.numbers_equations { text } else { "" };
    column.given([("N_P", Plain, c.strings.into()), ("ε_R", Fraction, c.r_tol)]);
    let full_scale = if let Some(sinks) = chip.sinks() {
        let v_iset = if worst { sinks.v_iset.max } else { sinks.v_iset.typ };
        column.given([("V_ISET", Volt, v_iset), ("K_ISET", Plain, sinks.k_iset.typ)]);
        column.given([("R_ISET", Ohm, c.r_set), ("ε_I", Fraction, sinks.accuracy.max)]);
        ["I_FS = V_ISET * K_ISET / R_ISET", "I_FS = V_ISET * K_ISET * (1 + ε_I) / (R_ISET * (1 - ε_R))"]
    } else {
        column.given([("R_SET", Ohm, c.r_set), ("V_REF", Volt, full.v_reg)]);
        ["I_FS = V_REF / (R_SET * N_P)", "I_FS = V_REF / (R_SET * (1 - ε_R) * N_P)"]
    };
    column.under(Section::Current, numbered("equation 1"));
    column.add("i_led_full", "Full-scale LED current", full_scale[usize::from(worst)], Amp, full.i_led);
    let fullest = board::fullest_string(c, full);
    if c.strings > 1 && fullest > full.i_led {
        let remark = if chip.sinks().is_some() {
            "matching"
        } else {
            "K_M from the LED's curve and the limits of V_F"
        };
        column.under(Section::Electrical, remark).given([("K_M", Fraction, fullest / full.i_led - 1.0)]);
        let (label, equation) = ("Highest string at full scale", "I_FS,max = I_FS * (1 + K_M)");
        column.add("i_led_highest", label, equation, Amp, fullest);
    }

    let share = c.brightness_share();
    let dimmed = match c.brightness {
        Brightness::Full => "I_LED = I_FS",
        _ if chip.reference_error(share).is_some() && worst && share > 0.0 => {
            column.under(Section::Electrical, "the limits of V_REF at lower settings");
            column.given([
                ("V_set", Volt, share * chip.v_reg.typ),
                ("ΔV_set", Volt, lit.v_reg - share * chip.v_reg.typ),
            ]);
            "I_LED = I_FS * ((V_set + ΔV_set) / V_REF)"
        }
        Brightness::Pwm { duty, .. } if duty > 0.0 && chip.dimming_floor() > 0.0 => {
            column.under(Section::Pwm, "with the measured floor K_0, which the printed equation lacks");
            column.given([("D_PWM", Fraction, duty), ("K_0", Fraction, chip.dimming_floor())]);
            "I_LED = I_FS * (D_PWM + K_0 * (1 - D_PWM))"
        }
        Brightness::Pwm { .. } => {
            column.under(Section::Pwm, numbered("equation 3")).given([("D_PWM", Fraction, share)]);
            "I_LED = I_FS * D_PWM"
        }
        Brightness::Code(code) => {
            column.under(Section::EasyScale, numbered("equation 2"));
            column.given([("Code", Plain, code.into()), ("V_code", Volt, share * chip.v_reg.typ)]);
            if chip.sinks().is_some() {
                "I_LED = I_FS * (Code / 511)"
            } else {
                "I_LED = I_FS * (V_code / V_REF)"
            }
        }
    };
    let mean = if share > 0.0 { lit.i_led * share / c.lit_share() } else { 0.0 };
    let simulated = (!worst).then(|| chopped::brightness(c, Corner::Typical)).flatten();
    let label =
        if simulated.is_some() { "LED current per string, by the duty" } else { "LED current per string" };
    column.add("i_led", label, dimmed, Amp, mean);
    if let Some(share) = simulated {
        column.source = "the mean over a period of the dimming signal, simulated with an assumed loop".into();
        column.add("i_led_real", "LED current per string, chopped", "I_LED,real", Amp, share * full.i_led);
    }
}

fn add_output(c: &Circuit, column: &mut Column, point: &Point) {
    let Point { board, boost, .. } = point;
    let chopped = c.chip.dimming.is_chopped() && c.brightness != Brightness::Full && board.i_led > 0.0;
    let (label, total) = if chopped {
        ("Output current while lit", "I_OUT = N_P * I_FS")
    } else {
        ("Output current", "I_OUT = N_P * I_LED")
    };
    column.under(Section::Current, "").add("i_out", label, total, Amp, boost.i_out);

    column.given([("N_S", Plain, board.series), ("V_F", Volt, board.vf), ("V_REG", Volt, board.v_reg)]);
    column.given([("R_B", Ohm, c.ballast), ("C_nom", Farad, c.c_out)]);
    let string = if board.i_led == 0.0 {
        "V_OUT = V_IN"
    } else if c.ballast > 0.0 {
        "V_OUT = N_S * V_F + R_B * I_OUT / N_P + V_REG"
    } else {
        "V_OUT = N_S * V_F + V_REG"
    };
    let remark = if c.lit_share() < 1.0 { "V_F from the LED's curve at this current" } else { "" };
    column.under(Section::Boost, remark).add("v_out", "Output voltage", string, Volt, boost.v_out);

    column.given([("k_bias", Fraction, 1.0 - c.capacitance_left(boost.v_out))]);
    column.source = match c.derating {
        Derating::Fixed(_) => "k_bias as given",
        _ if c.is_assumed(crate::design::Key::COutDerate) => {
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

/// The cycle that the chip really runs. Where it bursts, equation 7 does not hold and gives way.
fn add_real(c: &Circuit, column: &mut Column, point: &Point, true_peak: f64) {
    let (cycle, light) = (point.running, dimmed::light_load_ripple(c, point));
    let pfm = c.chip.sinks().and_then(|sinks| sinks.pfm);
    if let Some((pfm, (_, ripple))) = pfm.zip(light) {
        column
            .given([("V_hys", Volt, pfm.v_hysteresis.typ), ("V_pulse", Volt, ripple - pfm.v_hysteresis.typ)]);
        column.under(Section::Boost, "PFM: its hysteresis and one pulse, both assumed");
        column.replace("v_ripple", "V_ripple = V_hys + V_pulse", ripple);
    }
    let ripple = light.map_or(point.stage.ripple(&cycle), |(_, ripple)| ripple);
    let possible = if point.boost.i_out > 0.0 { point.possible() } else { 0.0 };
    column.add_real(REAL_NAMES, [true_peak, cycle.duty(), possible, ripple]);
}

fn add_headroom(c: &Circuit, column: &mut Column, point: &Point) {
    let Point { board, boost, equations: is, v_sensed, .. } = point;
    column.given([("V_OVP", Volt, board.v_ovp), ("V_D,pk", Volt, is.v_d_peak)]);
    let headroom = if c.chip.senses_switch_node() {
        "ΔV_OVP = V_OVP - V_OUT - V_D,pk"
    } else {
        "ΔV_OVP = V_OVP - V_OUT"
    };
    column
        .under(Section::Protection, if c.chip.v_ovp.is_stated() { "" } else { "with an assumed threshold" })
        .add("ovp_headroom", "OVP headroom", headroom, Volt, board.v_ovp - v_sensed);
    if c.chip.sinks().is_none() {
        column.under(Section::Current, "");
        column.add("p_rset", "Power in R_SET", "P_SET = V_REG * I_OUT", Watt, board.v_reg * boost.i_out);
    }
}

fn add_junction(c: &Circuit, column: &mut Column, power: f64) {
    let (theta, t_shutdown) = (c.package().theta_ja.typ, c.chip.t_shutdown.typ);
    column.given([("T_A", Celsius, c.ta), ("θ_JA", CelsiusPerWatt, theta), ("P_IC", Watt, power)]);
    let (equation, basis) = match c.chip.has_bench_data() {
        _ if c.ta + theta * power > t_shutdown => ("T_J = T_SD", "thermal shutdown holds it there"),
        true => ("T_J = T_A + θ_JA * P_IC", "P_IC from the fitted loss model"),
        false => ("T_J = T_A + θ_JA * P_IC", "P_IC partly assumed"),
    };
    column.under(Section::Thermal, basis).given([("T_SD", Celsius, t_shutdown)]);
    column.add("t_j", "Junction temperature", equation, Celsius, (c.ta + theta * power).min(t_shutdown));
}

pub(crate) fn figure(c: &Circuit, name: &str) -> Option<Figure> {
    let named = |figures: Vec<Figure>| figures.into_iter().find(|figure| figure.name == name);
    named(figures(c)).or_else(|| named(bias::figures(c)))
}

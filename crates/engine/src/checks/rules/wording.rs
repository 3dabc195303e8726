//! Puts a broken limit into words.

use super::{Approach, Finding, Limit, Remedy, Survey, Usage};
use crate::catalog::chips::{Chip, Section};
use crate::circuit::dimmed::LightLoad;
use crate::circuit::point::Point;
use crate::circuit::{Circuit, feed_through, heat, overshoot};
use crate::design::{Corner, Key};
use crate::support::units::Unit::*;

pub(super) fn finding(survey: &Survey, limit: Limit) -> Option<Finding> {
    let (circuit, (severity, Approach { usage, corner, point })) = (survey.circuit, survey.breach(limit)?);
    // Below the input voltage there is no duty to speak of, and that has its own finding.
    if limit == Limit::MinDuty && point.board.vin > point.boost.v_out {
        return None;
    }
    let (key, section, text) = describe(circuit, limit, &usage, point);
    let borrowed = if limit == Limit::Junction && circuit.chip.is_custom() {
        " θ_JA and the losses are assumed."
    } else {
        ""
    };
    let message = format!("{} {text}{}{borrowed}", opening(corner), basis(&circuit.chip, &usage));
    let (source, remedy) = (circuit.chip.cite(section), Remedy::advice(general_advice(limit)));
    Some(Finding::new(limit.rule(), severity, key, message, source, remedy))
}

/// Stands where no value or chip that was tried will do.
fn general_advice(limit: Limit) -> &'static str {
    match limit {
        Limit::InputAboveLeds | Limit::MinDuty | Limit::MinOutput => {
            "Lower the input voltage, or use longer strings."
        }
        Limit::Darkness => "Switch the input off for darkness, or use longer strings.",
        Limit::Ovp => "Use shorter strings, or LEDs with a lower V_F.",
        Limit::PeakCurrent | Limit::MaxDuty => "Raise the input voltage, or lower the load.",
        Limit::Saturation => "Use an inductor with a higher I_SAT.",
        Limit::Subharmonic => "Use a larger inductor, or one further from saturation.",
        Limit::Mismatch => "Use LEDs from one V_F bin.",
        Limit::Ripple => {
            "Use a capacitor with a lower ESR, or one that loses less to DC bias, or allow more ripple."
        }
        Limit::DiodeCurrent => "Use a diode with a higher average rating.",
        Limit::LedCurrent => "Use LEDs with a higher rating.",
        Limit::Heating => "Use an inductor with a higher heating current.",
        Limit::PanelCurrent => "Lower the current.",
        Limit::ResistorPower => "Use a resistor with a higher rating.",
        Limit::Junction => "Lower the load on the chip, or cool it better.",
    }
}

/// The first words of a finding, which say on which boards it holds.
pub(crate) fn opening(corner: Corner) -> &'static str {
    match corner {
        Corner::Typical => "With typical parts",
        Corner::HighF => "At worst case, with the highest frequency,",
        Corner::HighL => "At worst case, with the highest inductance,",
        Corner::HighLF => "At worst case, with the highest inductance and frequency,",
        Corner::Worst | Corner::Light | Corner::Fault => "At worst case",
    }
}

/// Says so where a finding goes beyond the datasheet's equations.
pub(crate) fn basis(chip: &Chip, usage: &Usage) -> &'static str {
    match (usage.rests_on_losses(), chip.has_bench_data()) {
        _ if usage.light_load == Some(LightLoad::Chopped) => {
            " The response to each dimming pulse is assumed."
        }
        _ if usage.light_load == Some(LightLoad::StartUp) => " The response at the limit is assumed.",
        _ if usage.light_load.is_some() => " The behaviour at light load is assumed.",
        (false, _) => "",
        (true, true) => " This counts the real losses.",
        (true, false) => " This counts the real losses, of which the switching losses are assumed.",
    }
}

fn describe(circuit: &Circuit, limit: Limit, usage: &Usage, point: &Point) -> (Key, Section, String) {
    let unit = limit.unit();
    let (value, bound) =
        (unit.show_beside(usage.value, usage.bound), unit.show_beside(usage.bound, usage.value));
    let vin = Volt.show(point.board.vin);
    let (chip, Point { boost, equations, .. }) = (&circuit.chip, point);
    let shortfall =
        |possible: f64| format!("{} asked, {} possible", Amp.show(boost.i_out), Amp.show(possible));
    match limit {
        Limit::InputAboveLeds => (
            Key::Leds,
            if chip.sinks().is_some() { Section::Recommended } else { Section::Shutdown },
            format!(
                "the LEDs need {bound}, less than the {value} input. A boost converter cannot step down, and {}",
                if chip.sinks().is_some() {
                    "the sinks must burn the rest."
                } else {
                    "the LEDs stay lit in shutdown."
                }
            ),
        ),
        Limit::Darkness => (
            Key::Leds,
            Section::Shutdown,
            format!(
                "{vin} drives {} a string through the inductor and diode, in shutdown and at any dimming setting. \
                 The LEDs are dark only below {bound}{}.",
                Amp.show_digits(feed_through::current(circuit, &point.board, circuit.strings), 2),
                if circuit.led_curve_is_known() { "" } else { " (assumed LED curve)" }
            ),
        ),
        Limit::Ovp => {
            let node = if chip.senses_switch_node() { "SW" } else { "the output" };
            let cold = point.board.vf > circuit.vf_max;
            let when = if cold {
                format!(" on a cold start at {}", Celsius.show_short(circuit.ta_min))
            } else {
                String::new()
            };
            let overshoot = if usage.rests_on_losses() && point.board.loss_grade > 0.0 {
                format!(
                    ", with an assumed {} of overshoot at start-up",
                    Volt.show_digits(overshoot::at_start(circuit, point), 2)
                )
            } else {
                String::new()
            };
            let text = format!("{node} reaches {value}{when}{overshoot}, above the {bound} OVP threshold.");
            (Key::Leds, Section::Protection, text)
        }
        Limit::PeakCurrent if usage.light_load.is_some() => (
            Key::L,
            Section::MaxCurrent,
            format!(
                "{} with {vin} in, and needs {value} to get free, above I_LIM = {bound}. The LEDs may stay below \
                 their set current.",
                if usage.light_load == Some(LightLoad::StartUp) {
                    "the start-up into this much capacitance runs into the current limit"
                } else {
                    "each dimming pulse runs into the current limit"
                }
            ),
        ),
        Limit::PeakCurrent => (
            Key::L,
            Section::MaxCurrent,
            format!(
                "the load needs a peak of {value} with {vin} in, above I_LIM = {bound}{}: {}.",
                if boost.i_lim < point.board.i_lim { ", which the junction's heat has lowered" } else { "" },
                shortfall(point.stage.most(boost.i_lim, 1.0).min(equations.i_out_max))
            ),
        ),
        Limit::Saturation => (
            Key::ISat,
            Section::Inductor,
            format!(
                "the load asks the inductor ({}) for a peak of {value} with {vin} in, above I_SAT = {bound}. There it has lost a further \
                 20 % to 35 % of its inductance, which lifts the peak again.",
                Henry.show(boost.l)
            ),
        ),
        Limit::Subharmonic => (
            Key::L,
            Section::Inductor,
            format!(
                "the inductor ({}) needs a slope compensation of {value} with {vin} in, above the assumed {bound}. \
                 The current may then swing from one cycle to the next, with more ripple and a higher peak.",
                Henry.show(boost.l)
            ),
        ),
        Limit::MaxDuty if point.asked.stalled => (
            Key::Vin,
            Section::Electrical,
            format!(
                "no duty up to D_max = {bound} lifts {vin} to {}: {}.",
                Volt.show(boost.v_out),
                shortfall(point.possible())
            ),
        ),
        Limit::MaxDuty => (
            Key::Vin,
            Section::Electrical,
            format!(
                "{} from {vin} takes a duty of {value}, above D_max = {bound}. The LEDs dim.",
                Volt.show(boost.v_out)
            ),
        ),
        Limit::MinDuty => (
            Key::Leds,
            Section::Boost,
            format!(
                "{} from {vin} takes a duty of {value}, below D_min = {bound}. The chip skips pulses, and may not regulate.",
                Volt.show(point.stage.v_out)
            ),
        ),
        Limit::MinOutput => (
            Key::Leds,
            Section::Electrical,
            format!(
                "the LEDs need {value}, but the output cannot be regulated below {bound}. The sinks burn the rest."
            ),
        ),
        Limit::Mismatch => (
            Key::VfMax,
            Section::Protection,
            format!(
                "the strings differ by {}, which puts {value} on an IFB pin, above its {bound} OVP threshold.",
                Volt.show(point.board.mismatch)
            ),
        ),
        Limit::Ripple if usage.light_load.is_some() => {
            let why = match usage.light_load {
                Some(LightLoad::Bursts) => "switches in bursts (PFM)",
                Some(LightLoad::SkippedPulses) => "skips pulses",
                _ => "switches the LEDs on and off",
            };
            let text = format!(
                "the chip {why} at {} a string, and the output ripples by up to {value}, above the {bound} that ripple_max allows.",
                Amp.show(point.board.i_led)
            );
            (Key::RippleMax, Section::Boost, text)
        }
        Limit::Ripple => {
            let own = circuit.ripple_max == Some(usage.bound);
            let reason = if own {
                "that ripple_max allows"
            } else {
                "at which its valleys use up the sinks' headroom"
            };
            let left = Farad.show(point.stage.c_out);
            (
                Key::COut,
                Section::Capacitor,
                format!("the {left} left under bias ripples by {value}, above the {bound} {reason}."),
            )
        }
        Limit::DiodeCurrent => (
            Key::Diode,
            Section::Diode,
            format!(
                "the diode carries {value} on average (peak {}), above its {bound} rating.",
                Amp.show(point.peak())
            ),
        ),
        Limit::LedCurrent => (
            Key::Led,
            Section::Current,
            format!("a string carries {value}, above the {bound} that its LEDs are rated for."),
        ),
        Limit::Heating => (
            Key::IRms,
            Section::Inductor,
            format!("the inductor carries {value} RMS with {vin} in, above its {bound} heating current."),
        ),
        Limit::PanelCurrent => (
            Key::resistor_of(&chip),
            Section::Current,
            format!("the LEDs carry {value}, above the {bound} that they may."),
        ),
        Limit::ResistorPower => (
            Key::RPower,
            Section::Current,
            format!("the resistor dissipates {value}, above its {bound} rating."),
        ),
        Limit::Junction if usage.value >= chip.t_shutdown.typ => (
            Key::Ta,
            Section::Thermal,
            format!(
                "{} in the {} package takes the junction into thermal shutdown, {}, at {} ambient with {vin} in.",
                Watt.show(heat::chip_power(circuit, point)),
                circuit.package().name,
                Celsius.show_short(chip.t_shutdown.typ),
                Celsius.show_short(circuit.ta)
            ),
        ),
        Limit::Junction => (
            Key::Ta,
            Section::Thermal,
            format!(
                "{} in the {} package lifts the junction to {value} at {} ambient with {vin} in, above {bound}.",
                Watt.show(heat::chip_power(circuit, point)),
                circuit.package().name,
                Celsius.show_short(circuit.ta)
            ),
        ),
    }
}

//! Puts a broken limit into words.

use super::{Finding, Limit, Stress, remedies};
use crate::chips::Section;
use crate::circuit::Circuit;
use crate::design::Key;
use crate::point::Point;
use crate::units::Unit::*;

pub(super) fn finding(circuit: &Circuit, limit: Limit) -> Option<Finding> {
    let (severity, stress, point) = limit.breach(circuit)?;
    // Below the input voltage there is no duty to speak of, and that has its own finding.
    if limit == Limit::MinDuty && point.board.vin > point.boost.v_out {
        return None;
    }
    let (key, section, text) = describe(circuit, limit, &stress, &point);
    let corner = if point.board.loss_grade > 0.0 { "At worst case" } else { "With typical parts" };
    let (source, remedy) = (circuit.chip.cite(section), remedies::find(circuit, limit));
    Some(Finding::new(limit.about().0, severity, key, format!("{corner} {text}"), source, remedy))
}

fn describe(circuit: &Circuit, limit: Limit, stress: &Stress, point: &Point) -> (Key, Section, String) {
    let unit = limit.about().2;
    // Three digits would hide a narrow miss.
    let digits = if unit.show(stress.value) == unit.show(stress.bound) { 5 } else { 3 };
    let (value, bound) = (unit.show_digits(stress.value, digits), unit.show_digits(stress.bound, digits));
    let vin = Volt.show(point.board.vin);
    let (chip, Point { boost, equations: is, .. }) = (circuit.chip, point);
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
        Limit::Ovp => {
            let node = if chip.senses_switch_node() { "SW" } else { "the output" };
            let cold = point.board.vf > circuit.vf_max;
            let when = if cold {
                format!(" on a cold start at {}", Celsius.show_short(circuit.ta_min))
            } else {
                String::new()
            };
            let text = format!("{node} reaches {value}{when}, above the {bound} OVP threshold.");
            (Key::Leds, Section::Protection, text)
        }
        Limit::PeakCurrent => (
            Key::L,
            Section::MaxCurrent,
            format!(
                "the inductor peaks at {value} with {vin} in, above I_LIM = {bound}: {} asked, {} possible.",
                Amp.show(boost.i_out),
                Amp.show(is.i_out_max)
            ),
        ),
        Limit::Saturation => (
            Key::ISat,
            Section::Inductor,
            format!(
                "the inductor ({}) peaks at {value} with {vin} in, above I_SAT = {bound}. There it has lost a further \
                 20 % to 35 % of its inductance, which lifts the peak again.",
                Henry.show(boost.l)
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
            format!("{} from {vin} takes a duty of {value}, below D_min = {bound}.", Volt.show(boost.v_out)),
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
        Limit::Ripple => {
            let own = circuit.ripple_max == Some(stress.bound);
            let reason = if own {
                "that ripple_max allows"
            } else {
                "at which its valleys use up the sinks' headroom"
            };
            let left = Farad.show(boost.c_out);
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
                Amp.show(is.true_peak)
            ),
        ),
        Limit::Junction => (
            Key::Ta,
            Section::Thermal,
            format!(
                "{} in the {} package lifts the junction to {value} at {} ambient with {vin} in, above {bound}.",
                Watt.show(circuit.chip_power(point)),
                circuit.package().name,
                Celsius.show_short(circuit.ta)
            ),
        ),
    }
}

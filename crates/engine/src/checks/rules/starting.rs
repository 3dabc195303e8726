//! Rules on a chip that starts into its current limit: at power-up, and with each dimming pulse.

use super::definition::{Concession::*, Definition, PartChange};
use super::dimming::{filter_into_fb, pwm, recommended_from};
use super::wording::{Objection, if_assumed, opening};
use super::{PwmEffect, Remedy, Severity, Survey, pwm_effect};
use crate::catalog::chips::{Column, Section};
use crate::circuit::point::Point;
use crate::circuit::{Brightness, Circuit, script};
use crate::design::{Corner, Key};
use crate::sim::{chopped, record::extremes};
use crate::support::units::{Unit::*, round_up};
use boostlight_kernel::devices::bisect;

pub(super) const START_OVERSHOOT: Definition = Definition {
    name: "start-overshoot",
    title: "Overshoot at start-up",
    explanation: "On a chip that latches at a voltage alone, the overshoot at start-up stays below the OVP threshold.",
    section: Section::Protection,
    check: start_overshoot,
    parts: &[PartChange::Capacitor, PartChange::Inductor, PartChange::Clamp, PartChange::TighterBin],
    may_take_another_chip: true,
    concessions: &[Rewired, FewerLeds],
    ..Definition::USUAL
};

fn start_overshoot(c: &Circuit, survey: &Survey) -> Option<Objection> {
    /// No start-up was seen to overshoot by more than a third.
    const OUT_OF_REACH: f64 = 0.7;
    let threshold =
        Some(c.chip.v_ovp).filter(|threshold| threshold.is_stated() && c.chip.latches_until_power_cycle())?;
    let sensed = survey.highest(|point| point.v_sensed);
    let latches = |vin: &f64| {
        let mut circuit = script::typical_steady(c);
        (circuit.simulation.corner, circuit.simulation.vin) = (Corner::Worst, Some(*vin));
        extremes::latches_at_start(&circuit)
    };
    let is_near = (OUT_OF_REACH * threshold.low()..threshold.low()).contains(&sensed);
    let vin = [c.vin_max, c.vin_min].into_iter().filter(|_| is_near).find(latches)?;
    let message = format!(
        "At worst case {} overshoots from {} to the {}{} OVP threshold at start-up with {} in, and the chip latches off (simulated with an assumed loop).",
        c.chip.sensed_node(),
        Volt.show(sensed),
        Volt.show_short(threshold.low()),
        if_assumed(&threshold, Column::Min),
        Volt.show_short(vin)
    );
    let advice = Remedy::advice("Use shorter strings, or more output capacitance.");
    Some(Objection::new(Severity::Warning, Key::Leds, message, advice))
}

pub(super) const START_STALL: Definition = Definition {
    name: "start-stall",
    title: "Stall at start-up",
    explanation: "A start can take the chip past the duty of greatest power, to its highest duty or its current limit. It must carry the load there too.",
    section: Section::MaxCurrent,
    check: start_stall,
    parts: &[PartChange::Inductor],
    may_take_another_chip: true,
    concessions: &[HigherInput, LessCurrent, Rewired, FewerLeds],
    ..Definition::USUAL
};

/// Past the duty of greatest power, more duty gives less current, and the loop asks for still more.
fn start_stall(c: &Circuit, survey: &Survey) -> Option<Objection> {
    /// The losses that this leaves out take up to a twentieth.
    const CAUTION: f64 = 0.95;
    c.chip.rising_limit()?;
    let lack = |point @ Point { stage, board, asked, .. }: &Point| {
        let v_sw = stage.v_out + point.equations.v_d_peak;
        // The mean current at a duty, and the duty at which that reaches the limit.
        let driven = |on: f64| {
            (stage.v_in - stage.v_edge() - on * stage.v_knee - (1.0 - on) * v_sw)
                / (stage.dcr + on * stage.r_ds)
        };
        let on =
            bisect(0.0, board.d_max, 16, |on| driven(on) < board.i_lim * c.chip.limit_fall().left_at(on));
        // Before the duty of greatest power, `peak-current` and `max-duty` judge.
        let carried = |on: f64| (1.0 - on) * driven(on);
        let is_past_the_top = on > asked.duty() && carried(on) < carried(on - 0.002);
        if is_past_the_top && !point.is_overloaded() {
            1.0 - CAUTION * carried(on) / asked.i_out
        } else {
            0.0
        }
    };
    let lack = Some(survey.highest(lack)).filter(|&lack| lack > 0.0)?;
    let message = format!(
        "At worst case a start from {} can stall at a high duty, where the switch and the winding take most of the power. The LEDs then stay up to {} short of their current (with an assumed loop).",
        Volt.show_short(c.vin_min),
        Fraction.show_digits(lack.max(0.01), 2)
    );
    Some(Objection::new(
        Severity::Warning,
        Key::Vin,
        message,
        Remedy::advice("Raise the input voltage, or lower the load."),
    ))
}

pub(super) const PWM_BRIGHTNESS: Definition = Definition {
    name: "pwm-brightness",
    title: "Brightness under PWM",
    explanation: "Where the signal chops the converter, the LEDs get half of what the duty asks for, and a quarter at worst case. Less than a tenth, from a signal above the chip's range, is an error. A note marks a difference of more than a tenth, or a pulse that ends in soft start.",
    section: Section::Pwm,
    check: |c, _| pwm_brightness(c),
    known_cure: filter_into_fb,
    ..Definition::USUAL
};

/// Whether this rule would warn of a signal.
pub(crate) fn is_too_dim(c: &Circuit, frequency: f64, duty: f64) -> bool {
    let mut dimmed = c.clone();
    dimmed.brightness = Brightness::Pwm { frequency, duty };
    pwm_brightness(&dimmed).is_some_and(|found| found.severity != Severity::Note)
}

fn pwm_brightness(c: &Circuit) -> Option<Objection> {
    let (frequency, given) = pwm(c).filter(|_| c.chip.dimming.chops_converter())?;
    // Full duty stands until one is given, and chops nothing.
    let duty = if given == 1.0 { 0.5 } else { given };
    let mut dimmed = c.clone();
    dimmed.brightness = Brightness::Pwm { frequency, duty };
    let (range, typical) = (c.chip.dimming.frequency, chopped::brightness(&dimmed, Corner::Typical)? / duty);
    let is_certain = given < 1.0 && frequency > range.max && range.is_stated();
    let worst = || {
        chopped::brightness(&dimmed, Corner::Worst).map(|share| share / duty).filter(|&worst| worst < 0.25)
    };
    let is_cut_short = pwm_effect::of(&c.chip, frequency, duty) == Some(PwmEffect::CutShort);
    let (severity, corner, ratio) = match Severity::of(typical < 0.1 && is_certain, typical < 0.5) {
        Some(severity) => (severity, Corner::Typical, typical),
        None => match worst() {
            Some(worst) => (Severity::Warning, Corner::Worst, worst),
            None if given < 1.0 && (is_cut_short || (typical - 1.0).abs() > 0.1) => {
                (Severity::Note, Corner::Typical, typical)
            }
            None => return None,
        },
    };
    let start = c.chip.starting_time();
    let cause = (c.chip.dimming.restarts(frequency, duty) && ratio < 1.0).then(|| {
        let pulse = Second.show(duty / frequency);
        format!(
            " Each pulse of {pulse} starts the chip anew, and its soft start ends after {}.",
            Second.show_short(start)
        )
    });
    let effect = match ratio < 0.02 {
        true => "is too fast to light the LEDs".into(),
        false => format!("gives {} a string", Amp.show(ratio * duty * c.i_full)),
    };
    let message = format!(
        "{} a duty of {} at {} {effect}, where it asks for {} (simulated with an assumed loop).{}",
        opening(corner),
        Fraction.show_short(duty),
        Hertz.show_short(frequency),
        Amp.show(duty * c.i_full),
        cause.unwrap_or_default()
    );
    let remedy = match severity {
        Severity::Note => Remedy::advice("Take the duties from the curve in the Dimming view."),
        _ => longer_pulses(c, frequency, duty),
    };
    Some(Objection::new(severity, Key::PwmFreq, message, remedy))
}

/// The recommended frequency and, where a pulse would not last several starts even there, a higher duty.
fn longer_pulses(c: &Circuit, frequency: f64, duty: f64) -> Remedy {
    const STARTS: f64 = 5.0;
    let recommended = c.chip.dimming.recommended_frequency();
    let needed = STARTS * c.chip.starting_time() * recommended;
    let suffices =
        recommended != frequency && (duty > 0.6 * needed || !c.chip.dimming.restarts(recommended, duty));
    let higher = if c.chip.dimming.restarts(recommended, duty) { round_up(needed, 2) } else { 0.0 };
    recommended_from(c, (!suffices).then(|| higher.clamp((2.0 * duty).min(1.0), 1.0)))
}

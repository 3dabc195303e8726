//! Rules on what happens to a lit panel: it is plugged in again, or one of its LEDs is shorted.

use super::definition::{Definition, PartChange};
use super::wording::Objection;
use super::{Remedy, Severity, Survey};
use crate::catalog::chips::{Protection, Section};
use crate::circuit::{Circuit, point, replug};
use crate::design::Key;
use crate::support::units::Unit::*;

/// For some microseconds LEDs take this many times their working current. Assumed, from the usual pulse rating of
/// 100 mA on a 20 mA LED.
const PULSE_RATIO: f64 = 5.0;
/// What drains an output that has no bleeder. Assumed.
const LEAKAGE: f64 = 1e-6;
const BLEEDER: f64 = 100e3;

pub(super) const HOT_PLUG: Definition = Definition {
    name: "hot-plug",
    title: "Plugging the panel in",
    explanation: "A panel that meets a charged output takes no more than five times its current, and keeps FB or IFB within its rating. A note, unless the panel may be plugged in while the board is on.",
    section: Section::Protection,
    limit_from: Some("An assumed surge limit"),
    check: hot_plug,
    parts: &[PartChange::Clamp],
    ..Definition::USUAL
};

fn hot_plug(c: &Circuit, _: &Survey) -> Option<Objection> {
    let (surge, v_lit) = (replug::surge(c), point::output_voltage(c));
    let pin_rating = c.chip.pin_rating().filter(|&rating| surge.v_pin > rating);
    if surge.current <= PULSE_RATIO * c.i_full && pin_rating.is_none() {
        return None;
    }
    let message = format!(
        "Unplugged, the output charges to about {}. A panel that is plugged in then takes {} a string for some microseconds, and {} sees {}{}.",
        Volt.show_digits(surge.v_out, 2),
        Amp.show_digits(surge.current, 2),
        if c.chip.sinks().is_some() { "IFB" } else { "FB" },
        Volt.show_digits(surge.v_pin, 2),
        pin_rating
            .map_or_else(String::new, |rating| format!(", above its {} rating", Volt.show_short(rating)))
    );
    let is_meant = c.design().word(Key::HotPlug) == Some("on");
    let advice = format!(
        "Switch off and wait {} before plugging in (1 µA of leakage assumed), or {} with 100 kΩ across the output. A Zener just above the LEDs' voltage makes the surge small.",
        Second.show_digits(c.c_out * (surge.v_out - v_lit).max(1.0) / LEAKAGE, 1),
        Second.show_digits(BLEEDER * c.c_out * (surge.v_out / v_lit).ln().max(0.1), 1)
    );
    let severity = if is_meant { Severity::Warning } else { Severity::Note };
    Some(Objection::new(severity, Key::HotPlug, message, Remedy::advice(advice)))
}

pub(super) const SHORTED_LED: Definition = Definition {
    name: "shorted-led",
    title: "One shorted LED",
    explanation: "Note: a single shorted LED lifts an IFB pin to its threshold, and the chip latches off.",
    section: Section::Protection,
    check: shorted_led,
    ..Definition::USUAL
};

fn shorted_led(c: &Circuit, _: &Survey) -> Option<Objection> {
    let can_latch = matches!(c.chip.protection, Protection::SwitchLatch) && c.strings > 1 && c.series > 1;
    let threshold = c.chip.sinks().filter(|_| can_latch)?.v_ovp;
    let v_pin = Some(c.vf + c.chip.v_reg.typ).filter(|&volts| volts >= threshold.low())?;
    let message = format!(
        "One shorted LED puts {} on its IFB pin, whose OVP threshold lies from {} to {}. The chip then latches off, and the other string goes dark too (assumed action).",
        Volt.show(v_pin),
        Volt.show_short(threshold.low()),
        Volt.show_short(threshold.high())
    );
    Some(Objection::new(
        Severity::Note,
        Key::Vf,
        message,
        Remedy::advice("LEDs of one die each keep the panel lit."),
    ))
}

//! Rules on a Zener diode that limits the output.

use super::definition::{Definition, Limit, PartChange};
use super::wording::{Breach, Objection};
use super::{Remedy, Severity, Survey, Usage};
use crate::catalog::chips::{Protection, Section};
use crate::circuit::{Circuit, clamp};
use crate::design::{Corner, Key};
use crate::support::units::{Unit::*, round_up};

pub(super) const CLAMP_VOLTAGE: Definition = Definition {
    name: "clamp-voltage",
    title: "Zener voltage",
    explanation: "A Zener clamp stays off while the LEDs are lit, at the crest of the ripple too.",
    section: Section::Protection,
    limit_from: Some("The Zener's voltage"),
    limit: Some(Limit {
        label: "Zener clamp",
        figures: &["v_out", "v_ripple"],
        unit: Volt,
        is_always_shown: true,
        usage: |c, point| {
            let zener = clamp::on(c, &point.board)?;
            let crest = point.stage.v_out + 0.5 * point.equations.v_ripple;
            Some(Usage::at_most(
                crest - if zener.is_across_leds { point.board.v_reg } else { 0.0 },
                zener.volts,
            ))
        },
        wording: |at @ Breach { value, bound, .. }| {
            let text = format!(
                "the LEDs need {value}, and the Zener conducts from {bound}. It takes their current."
            );
            Some(at.objection(Key::ClampV, text))
        },
        advice: "Use a Zener with a higher voltage.",
        ..Limit::USUAL
    }),
    parts: &[PartChange::Clamp],
    ..Definition::USUAL
};

/// No Zener that fits beside a backlight driver takes more. Assumed.
const MOST_POWER: f64 = 5.0;

pub(super) const CLAMP_POWER: Definition = Definition {
    name: "clamp-power",
    title: "Zener power",
    explanation: "With the panel unplugged a Zener clamp stays within its rated power, or else within 5 W. A note says that it keeps the chip running.",
    section: Section::Protection,
    limit_from: Some("The Zener's rating"),
    check: clamp_power,
    ..Definition::USUAL
};

fn clamp_power(c: &Circuit, _: &Survey) -> Option<Objection> {
    let typical = clamp::when_open(c, Corner::Typical);
    let held = typical.or_else(|| clamp::when_open(c, Corner::Worst))?;
    let rating = c.design().number(Key::ClampPower);
    let is_too_much = held.power > rating.unwrap_or(MOST_POWER);
    let lasting = match c.chip.protection {
        Protection::OutputClamp(_) => "until its overcurrent timer stops it",
        Protection::Overvoltage(_) if !c.chip.latches_until_power_cycle() => "at full power",
        _ => "and never latches off",
    };
    let message = format!(
        "With the panel unplugged {} Zener holds the output at {}, below the OVP threshold, so the chip runs on {lasting}. The Zener dissipates {}{} (assumed slope).",
        if typical.is_some() { "the" } else { "a low" },
        Volt.show(held.v_out),
        Watt.show(held.power),
        rating
            .filter(|_| is_too_much)
            .map_or_else(String::new, |watts| format!(", above its {} rating", Watt.show_short(watts)))
    );
    let watts = round_up(clamp::highest_power(c), 2);
    let remedy = match watts {
        _ if watts > MOST_POWER => {
            Remedy::advice("Leave the Zener out, and rate the parts for the chip's own threshold.")
        }
        _ if is_too_much => Remedy::number(Key::ClampPower, watts, "Use a Zener rated for {} or more."),
        _ => Remedy::advice(format!("A Zener rated for {} lasts through it.", Watt.show_short(watts))),
    };
    let severity = if is_too_much && typical.is_some() { Severity::Warning } else { Severity::Note };
    Some(Objection::new(severity, Key::ClampPower, message, remedy))
}

pub(super) const CLAMP_CURRENT: Definition = Definition {
    name: "clamp-current",
    title: "Currents while the Zener holds",
    explanation: "While a Zener keeps the chip running with the panel unplugged, the inductor and the diode stay within their lasting current ratings.",
    section: Section::Protection,
    limit_from: Some("The part's rating"),
    check: clamp_current,
    ..Definition::USUAL
};

fn clamp_current(c: &Circuit, _: &Survey) -> Option<Objection> {
    let held = clamp::lasting_currents(c);
    // The default diode only stands in for one that is not named.
    let is_named = c.design().has(Key::Diode) || c.design().has(Key::DiodeIf);
    let loads = [
        (Key::IRms, held.inductor_rms, "RMS", c.i_rms),
        (Key::DiodeIf, held.diode_mean, "on average", is_named.then_some(c.diode_if)),
        (Key::DiodeIpk, held.peak, "in each pulse", c.diode_ipk),
    ];
    let (key, current, kind, rating) = (loads.into_iter()).find_map(|(key, current, kind, rating)| {
        Some((key, current, kind, rating.filter(|&rating| current > rating)?))
    })?;
    let message = format!(
        "With the panel unplugged the Zener keeps the chip running, and at worst case {} carries up to {} {kind} for as long as that lasts, above its {} rating.",
        c.designator(key.part()),
        Amp.show_beside(current, rating),
        Amp.show_short(rating)
    );
    let remedy = Remedy::number(key, round_up(current, 2), "Use a part that is rated for {} or more.");
    Some(Objection::new(Severity::Warning, key, message, remedy))
}

pub(super) const OPEN_PROTECTION: Definition = Definition {
    name: "open-protection",
    title: "Protection against open LEDs",
    explanation: "The input lies where the datasheet promises protection against open LEDs, or else a Zener holds the output.",
    section: Section::Protection,
    check: open_protection,
    parts: &[PartChange::Clamp],
    may_take_another_chip: true,
    ..Definition::USUAL
};

fn open_protection(c: &Circuit, _: &Survey) -> Option<Objection> {
    let least = c.chip.overvoltage()?.promised_from?.min;
    let message = format!(
        "The datasheet promises to stop for open LEDs only with {} or more in. With {} nothing is known to keep SW within its rating, although the simulation assumes that it stops.",
        Volt.show_short(least),
        Volt.show_short(c.vin_min)
    );
    let advice = Remedy::advice("Put a Zener across the LEDs, just above their voltage.");
    (c.vin_min < least && clamp::when_open(c, Corner::Fault).is_none())
        .then(|| Objection::new(Severity::Warning, Key::ClampV, message, advice))
}

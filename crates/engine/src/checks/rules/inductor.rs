//! Rules on the inductance, and on the inductor's size.

use super::definition::{Definition, Limit, PartChange};
use super::wording::{Breach, Objection, outside};
use super::{Remedy, Severity, Survey, Usage};
use crate::catalog::chips::Section;
use crate::catalog::parts::LIBRARY;
use crate::circuit::Circuit;
use crate::design::Key;
use crate::support::units::Unit::*;

pub(super) const INDUCTOR_RANGE: Definition = Definition {
    name: "inductor-range",
    title: "Inductance",
    explanation: "The nominal inductance is in the recommended range.",
    check: inductor_range,
    parts: &[PartChange::Inductor],
    ..Definition::USUAL
};

fn inductor_range(c: &Circuit, _: &Survey) -> Option<Objection> {
    let mut finding = outside(c, Key::L, c.l, &c.chip.l)?;
    match c.chip.long_string.filter(|_| c.l > c.chip.l.max) {
        Some(long) if c.series <= long.leds => {
            let (maker, l) = (&c.chip.maker.short, Henry.show_short(long.l));
            finding.message += &format!(" {maker} allows {l} with short strings, if checked on the bench.")
        }
        Some(_) => finding.message += " With strings this long it also risks the loop's stability.",
        None => {}
    }
    Some(finding)
}

pub(super) const INDUCTOR_STABILITY: Definition = Definition {
    name: "inductor-stability",
    title: "Large inductor on a long string",
    explanation: "An inductor above that range is not used with more than eight LEDs in series.",
    section: Section::Inductor,
    check: inductor_stability,
    parts: &[PartChange::Inductor],
    ..Definition::USUAL
};

fn inductor_stability(c: &Circuit, _: &Survey) -> Option<Objection> {
    let long = c.chip.long_string.filter(|long| c.series > long.leds && c.l > c.chip.l.max)?;
    let message = format!(
        "{} with {} LEDs in series may make the loop unstable; {} warns of {} with more than {}.",
        Henry.show_short(c.l),
        c.series,
        c.chip.maker.short,
        Henry.show_short(long.l),
        long.leds
    );
    let remedy = Remedy::number(Key::L, c.chip.l.max, "Use {}.");
    Some(Objection::new(Severity::Warning, Key::L, message, remedy))
}

pub(super) const SUBHARMONIC: Definition = Definition {
    name: "subharmonic",
    title: "Subharmonic oscillation",
    explanation: "In continuous conduction the assumed slope compensation keeps the current from swinging between cycles.",
    section: Section::Inductor,
    limit_from: Some("The assumed slope compensation"),
    limit: Some(Limit {
        label: "Slope needed",
        figures: &["duty"],
        unit: AmpPerSecond,
        usage: |c, point| {
            // The voltage loop brings the oscillation on a little sooner.
            let usage = || {
                Usage::of_both(0.0, 1.02 * point.stage.least_slope(&point.asked), c.chip.control.slope.typ)
            };
            (c.chip.fixed_off_time.is_none() && c.chip.l.is_stated()).then(usage)
        },
        is_mild: |_, _| true,
        wording: |at @ Breach { value, bound, vin, point, .. }| {
            let text = format!(
                "the inductor ({}) needs a slope compensation of {value} with {vin} in, above the assumed {bound}. \
                 The current may then swing from one cycle to the next, with more ripple and a higher peak.",
                Henry.show(point.boost.l)
            );
            Some(at.objection(Key::L, text))
        },
        advice: "Use a larger inductor, or one further from saturation.",
        ..Limit::USUAL
    }),
    parts: &[PartChange::Inductor],
    ..Definition::USUAL
};

pub(super) const INDUCTOR_HEIGHT: Definition = Definition {
    name: "inductor-height",
    title: "Inductor height",
    explanation: "A library inductor is no taller than the height limit.",
    section: Section::Inductor,
    limit_from: Some("Your own limit"),
    check: inductor_height,
    parts: &[PartChange::LowerInductor],
    ..Definition::USUAL
};

fn inductor_height(c: &Circuit, _: &Survey) -> Option<Objection> {
    let most = c.design().number(Key::HeightMax)?;
    let height = LIBRARY
        .inductor(c.design().part_number(Key::Inductor))?
        .height
        .filter(|&height| height > most * (1.0 + 1e-9))?;
    let message = format!(
        "The inductor is {} tall, above the {} that fits.",
        Metre.show_short(height),
        Metre.show_short(most)
    );
    let remedy = Remedy::advice("Use a lower inductor.");
    Some(Objection::new(Severity::Warning, Key::Inductor, message, remedy))
}

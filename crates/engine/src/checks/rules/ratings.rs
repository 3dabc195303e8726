//! Rules on ratings that not every design states.

use super::{Finding, Remedy, Rule, Severity};
use crate::catalog::chips::Section;
use crate::catalog::parts::LIBRARY;
use crate::circuit::{Circuit, parts, point};
use crate::design::{Corner, Key, Value};
use crate::support::eseries::e6_from;
use crate::support::units::Unit::*;

pub(super) const RULES: &[Rule] =
    &[inductor_height, capacitor_dielectric, input_capacitor, unchecked_ratings, unchecked_chip];

/// Every chip's datasheet asks for this much at the input.
const LEAST_C_IN: f64 = 1e-6;
/// An input ripple above this share of the input is worth a note. Assumed: no datasheet gives a figure.
const INPUT_RIPPLE: f64 = 0.02;

fn inductor_height(c: &Circuit) -> Option<Finding> {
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
    Some(Finding::new(
        "inductor-height",
        Severity::Warning,
        Key::Inductor,
        message,
        c.chip.cite(Section::Inductor),
        remedy,
    ))
}

fn capacitor_dielectric(c: &Circuit) -> Option<Finding> {
    let dielectric = c.shown(Key::COutType).filter(|name| name == "Y5V" || name == "Z5U")?;
    let message = format!(
        "A {dielectric} capacitor loses far more to DC bias and temperature than the figures here count."
    );
    let remedy = match c.design().has(Key::Capacitor) {
        true => Remedy::advice("Use an X7R part."),
        false => Remedy::set(Key::COutType, Value::Word("X7R"), "Use an {} part."),
    };
    let source = c.chip.cite(Section::Capacitor);
    Some(Finding::new("capacitor-dielectric", Severity::Warning, Key::COutType, message, source, remedy))
}

fn input_capacitor(c: &Circuit) -> Option<Finding> {
    let found = |severity, key, message, remedy| {
        Some(Finding::new(
            "input-capacitor",
            severity,
            key,
            message,
            c.chip.cite(Section::Recommended),
            remedy,
        ))
    };
    if let Some(rating) = c.design().number(Key::CInV).filter(|&rating| rating < c.vin_max) {
        let message = format!(
            "The input reaches {}, above the input capacitor's {} rating.",
            Volt.show_short(c.vin_max),
            Volt.show_short(rating)
        );
        let remedy = Remedy::number(Key::CInV, super::voltage_rating(1.25 * c.vin_max), "Use one rated {}.");
        return found(Severity::Error, Key::CInV, message, remedy);
    }
    if c.c_in < LEAST_C_IN {
        let message = format!("{} at the input is below the recommended 1 µF.", Farad.show_short(c.c_in));
        return found(Severity::Warning, Key::CIn, message, Remedy::number(Key::CIn, LEAST_C_IN, "Use {}."));
    }
    let most = INPUT_RIPPLE * c.vin_min;
    let ripple =
        Some(point::input_ripple(c, &point::at(c, Corner::Worst))).filter(|&ripple| ripple > most)?;
    let message = format!(
        "At worst case the input ripples by {}, if the supply itself gives none of the ripple current. Ripple on {} can upset the loop.",
        Volt.show(ripple),
        c.chip.pins.supply
    );
    let larger = e6_from(c.c_in * ripple / most).next()?;
    let text = format!("Use {{}} at the input, or feed the {} pin through an RC filter.", c.chip.pins.supply);
    found(Severity::Note, Key::CIn, message, Remedy::number(Key::CIn, larger, &text))
}

fn unchecked_ratings(c: &Circuit) -> Option<Finding> {
    let (mut sentences, mut missing) = (Vec::new(), Vec::new());
    for part in [Key::Diode, Key::Capacitor, Key::Inductor] {
        let keys = parts::unknown_ratings(c, part);
        let names: Vec<String> = keys
            .iter()
            .map(|key| format!("{} ({})", key.input().label().to_ascii_lowercase(), key.name()))
            .collect();
        if let Some(number) = c.design().unlisted(part).filter(|_| !keys.is_empty()) {
            let verb = if keys.len() == 1 { "is" } else { "are" };
            sentences.push(format!(
                "{number} is not in the library, so its {} {verb} not checked.",
                names.join(" and ")
            ));
        }
        missing.extend(keys);
    }
    // A heating current is seldom the limit, so it alone does not spoil the verdict.
    let severity = if missing == [Key::IRms] { Severity::Note } else { Severity::Warning };
    let remedy = Remedy::advice("Enter them from the part's datasheet.");
    Some(Finding::new(
        "unchecked-ratings",
        severity,
        *missing.first()?,
        sentences.join(" "),
        c.chip.cite(Section::Protection),
        remedy,
    ))
}

fn unchecked_chip(c: &Circuit) -> Option<Finding> {
    if !c.chip.is_custom() {
        return None;
    }
    let guarded = [
        (Key::ChipVin, "the input range"),
        (Key::ChipIlim, "the peak current"),
        (Key::ChipOvp, "the voltage on the LEDs, the diode and the capacitor"),
        (Key::ChipDmax, "the duty"),
    ];
    let missing: Vec<&(Key, &str)> = guarded.iter().filter(|(key, _)| !c.design().has(*key)).collect();
    let mut message: String = missing
        .iter()
        .map(|(key, what)| format!("Without {}, nothing checks {what}. ", key.name()))
        .collect();
    message += "On a custom chip, start-up, dimming, the loop and the ranges of inductance, capacitance and ambient are not checked. Its losses and θ_JA are assumed.";
    let (severity, key, advice) = match missing.first() {
        Some((key, _)) => (Severity::Warning, *key, "Enter the missing values from the chip's datasheet."),
        None => (Severity::Note, Key::Chip, "Check those against the chip's datasheet."),
    };
    let source = c.chip.cite(Section::Electrical);
    Some(Finding::new("unchecked-chip", severity, key, message, source, Remedy::advice(advice)))
}

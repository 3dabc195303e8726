//! Rules on the chip's temperature, its life cycle, and what is not known of it.

use super::definition::{Concession::*, Corners, Definition, Limit, PartChange};
use super::wording::{Breach, Objection, if_assumed, range_text};
use super::{Remedy, Severity, Survey, Usage};
use crate::catalog::chips::{Chip, Column, Section, Spec};
use crate::circuit::{Circuit, heat};
use crate::design::{Key, PartlyKnown, Value};
use crate::support::units::Unit::*;

/// The highest junction temperature that any of the datasheets allows.
const ABSOLUTE_MAXIMUM: f64 = 150.0;

pub(super) const JUNCTION_TEMPERATURE: Definition = Definition {
    name: "junction-temperature",
    title: "Junction temperature",
    explanation: "The junction stays below its recommended maximum.",
    section: Section::Thermal,
    limit: Some(Limit {
        label: "Junction",
        figures: &["t_j"],
        unit: Celsius,
        corners: Corners::All,
        is_always_shown: true,
        usage: |c, point| {
            let usage = Usage::at_most(heat::junction_temperature(c, point), c.chip.t_j.max);
            Some(Usage { value: usage.value.min(c.chip.t_shutdown.typ), ..usage })
        },
        is_mild: |c, usage| {
            let is_limit_assumed = c.chip.t_j.assumes(Column::Max) && usage.value < ABSOLUTE_MAXIMUM;
            is_limit_assumed || !c.package().theta_ja.is_stated()
        },
        is_strict: false,
        wording: junction_wording,
        advice: "Lower the load on the chip, or cool it better.",
    }),
    parts: &[PartChange::Package, PartChange::AvddParts, PartChange::Inductor],
    may_take_another_chip: true,
    concessions: &[LessAvddLoad, LessCurrent, LowerAmbient],
    ..Definition::USUAL
};

fn junction_wording(at @ Breach { c, value, bound, vin, usage, point, .. }: &Breach) -> Option<Objection> {
    let (t_shutdown, ambient) = (c.chip.t_shutdown.typ, Celsius.show_short(c.ta));
    let effect = match usage.value >= t_shutdown {
        true => format!(
            "takes the junction into thermal shutdown, {}, at {ambient} ambient with {vin} in",
            Celsius.show_short(t_shutdown)
        ),
        false => format!(
            "lifts the junction to {value} at {ambient} ambient with {vin} in, above {bound}{}",
            if_assumed(&c.chip.t_j, Column::Max)
        ),
    };
    let (watts, package) = (Watt.show(heat::chip_power(c, point)), c.package().name);
    let assumed = if c.package().theta_ja.is_stated() { "" } else { " θ_JA is assumed." };
    Some(at.objection(Key::Ta, format!("{watts} in the {package} package {effect}.{assumed}")))
}

pub(super) const AMBIENT_RANGE: Definition = Definition {
    name: "ambient-range",
    title: "Ambient temperature",
    explanation: "The highest and the lowest ambient temperature lie within the chip's range.",
    check: ambient_range,
    is_about_the_chip: true,
    may_take_another_chip: true,
    ..Definition::USUAL
};

fn ambient_range(c: &Circuit, _: &Survey) -> Option<Objection> {
    let range = Some(c.chip.t_a).filter(Spec::is_stated)?;
    let outside = |(_, celsius): &(Key, f64)| !(range.min..=range.max).contains(celsius);
    let ends: Vec<(Key, f64)> =
        [(Key::Ta, c.ta), (Key::TaMin, c.ta_min)].into_iter().filter(outside).collect();
    let &(key, celsius) = ends.first()?;
    let message = format!(
        "An ambient of {} lies outside the chip's range of {}.",
        Celsius.show_short(celsius),
        range_text(&range, Celsius)
    );
    let changes =
        ends.iter().map(|&(key, celsius)| (key, Value::Number(celsius.clamp(range.min, range.max))));
    let remedy =
        Remedy::setting(changes, format!("Keep the ambient within {}.", range_text(&range, Celsius)));
    Some(Objection::new(Severity::Warning, key, message, remedy).citing(c.chip.source(&range)))
}

pub(super) const LIFECYCLE: Definition = Definition {
    name: "lifecycle",
    title: "Chip's life cycle",
    explanation: "Note: the chip is not recommended for new designs.",
    section: Section::Status,
    check: lifecycle,
    ..Definition::USUAL
};

fn lifecycle(c: &Circuit, _: &Survey) -> Option<Objection> {
    let successor = Chip::all().iter().find(|chip| {
        chip.for_new_designs && chip.maker() == c.chip.maker() && chip.v_ovp.typ == c.chip.v_ovp.typ
    });
    let remedy = Remedy::set(
        Key::Chip,
        Value::Word(successor.filter(|_| !c.chip.for_new_designs)?.name),
        "Use the {}.",
    );
    let message = format!("{} does not recommend the {} for new designs.", c.chip.maker.short, c.chip.name);
    Some(Objection::new(Severity::Note, Key::Chip, message, remedy))
}

pub(super) const UNCHECKED_CHIP: Definition = Definition {
    name: "unchecked-chip",
    title: "Unchecked chip limits",
    explanation: "Note: what no number of a custom chip covers. A limit that is left out becomes a condition.",
    section: Section::Electrical,
    check: unchecked_chip,
    ..Definition::USUAL
};

fn unchecked_chip(c: &Circuit, _: &Survey) -> Option<Objection> {
    let message = "On a custom chip the loop and the ranges of inductance, capacitance and ambient are not checked. Its losses and the course of its start-up are assumed.";
    let known = PartlyKnown::named(c.chip.part_number());
    let source = known.map(|known| format!(" The {} is known here only from {}.", known.name, known.source));
    let message = format!("{message}{}", source.unwrap_or_default());
    let advice = Remedy::advice("Check those against the chip's datasheet.");
    (c.chip.is_custom() && c.chip.original().is_none())
        .then(|| Objection::new(Severity::Note, Key::Chip, message, advice))
}

//! What a rule objects to, and the words that several rules share.

use super::{Approach, Limit, Remedy, Severity, Usage};
use crate::catalog::chips::{Chip, Column, Spec};
use crate::circuit::Circuit;
use crate::circuit::dimmed::LightLoad;
use crate::circuit::point::Point;
use crate::design::{Corner, Key};
use crate::support::units::Unit::{self, Amp, Volt};

/// A finding before it has its rule's name.
pub(crate) struct Objection {
    pub severity: Severity,
    pub key: Key,
    /// An input of the part that it is about.
    pub part: Key,
    pub message: String,
    /// `None` stands for the rule's own section of the datasheet.
    pub source: Option<String>,
    /// A first thought, which nothing has tried.
    pub remedy: Remedy,
    /// Whether a typical board breaks a limit in normal operation.
    pub is_typical: bool,
}

impl Objection {
    pub fn new(severity: Severity, key: Key, message: String, remedy: Remedy) -> Self {
        Objection { severity, key, part: key, message, source: None, remedy, is_typical: false }
    }

    pub fn citing(self, source: String) -> Self {
        Objection { source: Some(source), ..self }
    }
}

/// Where a limit is broken, with the numbers in words.
pub(crate) struct Breach<'a> {
    pub c: &'a Circuit,
    pub point: &'a Point,
    pub usage: Usage,
    pub value: String,
    pub bound: String,
    pub vin: String,
    severity: Severity,
    corner: Corner,
    advice: &'static str,
}

impl<'a> Breach<'a> {
    pub fn new(c: &'a Circuit, limit: &Limit, severity: Severity, at: Approach<'a>) -> Self {
        let Approach { usage, corner, point } = at;
        let value = limit.unit.show_beside(usage.value, usage.bound);
        let bound = limit.unit.show_beside(usage.bound, usage.value);
        let vin = Volt.show(point.board.vin);
        Breach { c, point, usage, value, bound, vin, severity, corner, advice: limit.advice }
    }

    /// Puts a text between the boards on which it holds and what it rests on.
    pub fn objection(&self, key: Key, text: String) -> Objection {
        let message = format!("{} {text}{}", opening(self.corner), basis(&self.c.chip, &self.usage));
        let objection = Objection::new(self.severity, key, message, Remedy::advice(self.advice));
        Objection { is_typical: self.corner == Corner::Typical, ..objection }
    }

    /// The chip's limit that is broken, marked if it is assumed.
    pub fn bound_from(&self, spec: &Spec) -> String {
        let column = if self.corner == Corner::Typical { Column::Typ } else { Column::Min };
        format!("{}{}", self.bound, if_assumed(spec, column))
    }

    pub fn shortfall(&self, possible: f64) -> String {
        format!("{} asked, {} possible", Amp.show(self.point.boost.i_out), Amp.show(possible))
    }
}

/// The first words of a finding, which say on which boards it holds.
pub(crate) fn opening(corner: Corner) -> &'static str {
    match corner {
        Corner::Typical => "With typical parts",
        Corner::HighF => "At worst case, with the highest frequency,",
        Corner::HighL => "At worst case, with the highest inductance,",
        Corner::HighLF => "At worst case, with the highest inductance and frequency,",
        Corner::Worst | Corner::Light | Corner::Fault | Corner::Mismatch => "At worst case",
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

pub(crate) fn range_text(spec: &Spec, unit: Unit) -> String {
    format!("{} to {}", unit.show_short(spec.min), unit.show_short(spec.max))
}

/// Marks a limit that the datasheet leaves out.
pub(crate) fn if_assumed(spec: &Spec, column: Column) -> &'static str {
    if spec.assumes(column) { " (assumed limit)" } else { "" }
}

/// A warning for a nominal value outside its recommended range. Past an assumed end it is a condition instead.
pub(crate) fn outside(c: &Circuit, key: Key, value: f64, range: &Spec) -> Option<Objection> {
    let nearest =
        Some(value.clamp(range.min, range.max)).filter(|&nearest| nearest != value && range.is_stated())?;
    let is_published = !range.assumes(if value < nearest { Column::Min } else { Column::Max });
    let unit = key.input().scale().filter(|_| is_published)?.unit;
    let message =
        format!("{} lies outside the recommended {}.", unit.show_short(value), range_text(range, unit));
    let remedy = Remedy::number(key, nearest, "Use {}.");
    Some(Objection::new(Severity::Warning, key, message, remedy).citing(c.chip.source(range)))
}

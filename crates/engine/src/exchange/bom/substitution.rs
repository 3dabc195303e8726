//! What may be ordered in place of a design's own values.

use super::BomLine;
use crate::catalog::schemes;
use crate::checks::rules::{self, Severity};
use crate::circuit::{Circuit, edit, resolve};
use crate::design::{Key, Value};
use crate::support::eseries;
use std::cell::LazyCell;

pub(super) fn is_same(a: f64, b: f64) -> bool {
    (a / b - 1.0).abs() < 1e-3
}

/// Tells whether a design, with one key changed, gets no new error or warning.
pub(super) fn harm_check(c: &Circuit) -> impl Fn(Key, Value) -> bool {
    let before = LazyCell::new(|| rules::objections(c));
    move |key, value| {
        let is_old = |new: &rules::Finding| before.severity(new.of).is_some_and(|old| old <= new.severity);
        resolve::circuit(&edit::changed(c.design(), key, Some(value))).is_ok_and(|changed| {
            rules::objections(&changed)
                .all()
                .all(|finding| finding.severity == Severity::Note || is_old(finding))
        })
    }
}

/// The design with one value that is not made replaced by a standard one beside it: the nearer, unless that does harm.
/// These values set what other parts must withstand, so the whole BOM is worked out for the standard one.
pub(super) fn with_a_standard_value(c: &Circuit) -> Option<(Key, Circuit)> {
    let does_no_harm = harm_check(c);
    let replaced = |key: Key| {
        let asked = c.design().number(key)?;
        let [below, above] = [false, true].map(|is_up| match key {
            Key::ClampV => eseries::step(eseries::e24_from, asked, is_up),
            _ => eseries::step(eseries::e12_from, asked, is_up),
        });
        let is_kept = match key {
            Key::ClampV => schemes::zener(asked, 0.0).is_some(),
            Key::L if c.design().has(Key::Inductor) || c.design().board_parts("L1", key).is_some() => true,
            _ => is_same(eseries::e12_from(0.999 * asked).next()?, asked),
        };
        let (below, above) = below.zip(above).filter(|_| !is_kept)?;
        let by_nearness = if asked / below < above / asked { [below, above] } else { [above, below] };
        let standard = by_nearness.into_iter().find(|&value| does_no_harm(key, Value::Number(value)))?;
        Some((key, resolve::circuit(&edit::changed(c.design(), key, Some(Value::Number(standard)))).ok()?))
    };
    [Key::L, Key::AvddL, Key::ClampV].into_iter().find_map(replaced)
}

/// Says on a line of that BOM what the design has.
pub(super) fn mark_as_replaced(line: &mut BomLine, asked: String) {
    let ordered = std::mem::replace(&mut line.value, asked);
    if let Some(part) = &mut line.part {
        part.source = replacement(&ordered, &line.value, &part.source);
    }
}

pub(super) fn replacement(ordered: &str, asked: &str, source: &str) -> String {
    format!("{ordered} in place of {asked}, which is no standard value; {source}")
}

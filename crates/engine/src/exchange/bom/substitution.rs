//! What may be ordered in place of a design's own values.

use super::BomLine;
use crate::catalog::parts::Listing;
use crate::catalog::schemes;
use crate::checks::rules::{self, Finding, Objections, Severity};
use crate::circuit::{Circuit, edit, resolve};
use crate::design::{Design, Key, Value};
use crate::support::eseries;
use std::cell::OnceCell;

/// A design with the parts that have been picked for it so far. Two that each do no harm alone can do some together.
pub(super) struct Basket<'a> {
    given: &'a Circuit,
    objections: OnceCell<Objections>,
    design: Design,
}

impl<'a> Basket<'a> {
    pub fn of(given: &'a Circuit) -> Self {
        Basket { given, objections: OnceCell::new(), design: given.design().clone() }
    }

    /// Adds a part or a value, unless the design would get a new error or warning. Returns whether it did.
    pub fn takes(&mut self, key: Key, value: Value) -> bool {
        let before = self.objections.get_or_init(|| rules::objections(self.given));
        let is_harmless = |found: &Finding| {
            found.severity == Severity::Note
                || before.severity(found.of).is_some_and(|old| old <= found.severity)
        };
        let changed = edit::changed(&self.design, key, Some(value));
        let will_do = resolve::circuit(&changed)
            .is_ok_and(|changed| rules::objections(&changed).all().all(is_harmless));
        if will_do {
            self.design = changed;
        }
        will_do
    }

    pub fn takes_part(&mut self, key: Key, part: &Listing) -> bool {
        self.takes(key, Value::Text(part.name.clone()))
    }
}

/// The design with one value that is not made replaced by a standard one beside it: the nearer, unless that does harm.
/// These values set what other parts must withstand, so the whole BOM is worked out for the standard one.
pub(super) fn with_a_standard_value(c: &Circuit) -> Option<(Key, Circuit)> {
    let mut basket = Basket::of(c);
    let replaced = |key: Key| {
        let asked = c.design().number(key)?;
        let [below, above] = [false, true].map(|is_up| match key {
            Key::ClampV => eseries::step(eseries::e24_from, asked, is_up),
            _ => eseries::step(eseries::e12_from, asked, is_up),
        });
        let is_kept = match key {
            Key::ClampV => schemes::zener(asked, 0.0).is_some(),
            Key::L if c.design().has(Key::Inductor) || c.design().board_parts("L1", key).is_some() => true,
            _ => eseries::is_in(eseries::e12_from, asked),
        };
        let (below, above) = below.zip(above).filter(|_| !is_kept)?;
        let by_nearness = if asked / below < above / asked { [below, above] } else { [above, below] };
        by_nearness.into_iter().find(|&value| basket.takes(key, Value::Number(value)))?;
        Some((key, resolve::circuit(&basket.design).ok()?))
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

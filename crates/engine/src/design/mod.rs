//! A design as it is written down: the keys that were given, and nothing derived.

pub(crate) mod board;
mod corner;
mod custom;
mod edit;
mod event_rows;
pub mod events;
mod examples;
mod file;
mod input;
mod keys;
mod link;
mod partly_known;
mod parts;
mod problem;
mod reading;
mod scenario;
mod spelling;
mod value;
mod wording;
mod written;

use crate::catalog::chips::{CUSTOM, Chip};
pub(crate) use crate::support::units::{Notation, Scale, pick};
pub(crate) use corner::Corner;
pub(crate) use custom::{BEHAVIOUR_KEYS, CUSTOM_KEYS};
pub use event_rows::{EventField, EventRow};
pub(crate) use events::{Action, DEFAULT_RAMP, MAX_EVENTS, Timed};
pub use events::{EVENT_KINDS, MAX_STOP};
pub use examples::Example;
pub use input::{Choice, Group, Input};
pub(crate) use input::{Fallback, Kind};
pub use keys::Key;
pub use partly_known::PartlyKnown;
pub use problem::{Cause, Problem, Problems};
pub use reading::Reading;
pub use scenario::Scenario;
use std::collections::BTreeMap;
pub(crate) use value::Value;

pub(crate) const MAX_SERIES: u32 = 40;
pub(crate) const MAX_STRINGS: u32 = 64;
pub(crate) const MAX_POINTS: usize = 12;

/// The format version that links and files are written in.
pub(crate) const VERSION: u64 = 1;

/// The inputs of one backlight. [`Design::circuit`] fills in the defaults and checks that they fit.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Design {
    values: BTreeMap<Key, Value>,
}

impl Design {
    /// The driver, if one is given.
    pub fn driver(&self) -> Option<Chip> {
        match self.word(Key::Chip)? {
            CUSTOM => Some(self.custom_chip()),
            name => Chip::named(name).cloned(),
        }
    }

    /// As [`driver`](Design::driver), at the price that a custom chip is never freed.
    pub fn chip(&self) -> Option<&'static Chip> {
        self.driver().map(|chip| chip.kept_for_good())
    }

    /// Whether the load is a bought panel, whose wiring is fixed.
    pub fn is_panel(&self) -> bool {
        self.has(Key::PanelV)
    }

    /// The keys that are given, in the order of the form.
    pub fn keys(&self) -> impl Iterator<Item = Key> + '_ {
        self.values.keys().copied()
    }

    /// A given value as a form field shows it, in the unit beside the field.
    #[doc(hidden)]
    pub fn form_text(&self, key: Key) -> Option<String> {
        self.get(key).map(|value| key.input().write(value, Notation::Form))
    }

    /// A given value as a file spells it.
    pub fn spelling(&self, key: Key) -> Option<String> {
        self.get(key).map(|value| key.input().write(value, Notation::File))
    }

    /// Sets one key from its spelling in a link or file, and any that the text carries with it, as
    /// `2.2uF 50V` does. An empty text takes away a key that the design's chip does not have.
    pub fn set(&mut self, key: Key, text: &str) -> Result<(), Problem> {
        if text.is_empty() && self.lacks(key) {
            self.remove(key);
            return Ok(());
        }
        self.values.extend(key.read(text, Notation::File).map_err(|error| Problem::of(key, error))?);
        if key == Key::Chip && PartlyKnown::named(text).is_some() {
            self.fill_in_known_figures();
        }
        if let Some((key, value)) = key.implies(text) {
            self.values.entry(key).or_insert(value);
        }
        Ok(())
    }

    /// Takes a key away, so that its default stands.
    pub fn remove(&mut self, key: Key) {
        self.values.remove(&key);
    }

    /// Sets a key to a number in base SI units. A key that takes a range gets it at both ends.
    pub fn set_number(&mut self, key: Key, value: f64) -> Result<(), Problem> {
        self.set(key, &format!("{value:e}"))
    }

    /// Sets a key that takes a range, such as [`Key::Vin`].
    pub fn set_range(&mut self, key: Key, low: f64, high: f64) -> Result<(), Problem> {
        self.set(key, &format!("{low:e}..{high:e}"))
    }

    /// The ends of a given range.
    pub fn range(&self, key: Key) -> Option<(f64, f64)> {
        if let Some(Value::Range(low, high)) = self.get(key) { Some((*low, *high)) } else { None }
    }

    pub(crate) fn get(&self, key: Key) -> Option<&Value> {
        self.values.get(&key)
    }

    /// Whether the design's chip has no such input.
    fn lacks(&self, key: Key) -> bool {
        self.driver().is_some_and(|chip| !key.input().applies_to(&chip))
    }

    pub(crate) fn has(&self, key: Key) -> bool {
        self.values.contains_key(&key)
    }

    /// A given number, in base SI units. `None` if the key is left out, or is not one number.
    pub fn number(&self, key: Key) -> Option<f64> {
        if let Some(Value::Number(number)) = self.get(key) { Some(*number) } else { None }
    }

    pub(crate) fn word(&self, key: Key) -> Option<&'static str> {
        if let Some(Value::Word(word)) = self.get(key) { Some(word) } else { None }
    }

    /// The part number that a key holds, from the library or not.
    pub(crate) fn part_number(&self, key: Key) -> Option<&str> {
        if let Some(Value::Text(text)) = self.get(key) { Some(text) } else { self.word(key) }
    }

    pub(crate) fn with(mut self, key: Key, value: Value) -> Self {
        self.values.insert(key, value);
        self
    }

    pub(crate) fn without(mut self, keys: &[Key]) -> Self {
        self.values.retain(|key, _| !keys.contains(key));
        self
    }
}

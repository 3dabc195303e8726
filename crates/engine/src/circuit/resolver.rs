//! Reads a design's keys one by one, applying defaults and collecting what does not fit.

use crate::design::{Cause, Design, Key, Problem, Value};

pub(crate) struct Resolver<'a> {
    pub design: &'a Design,
    /// The keys that were left out, with the values that stood in.
    pub defaults: Vec<(Key, Value)>,
    pub problems: Vec<Problem>,
}

impl<'a> Resolver<'a> {
    pub fn new(design: &'a Design) -> Self {
        Resolver { design, defaults: Vec::new(), problems: Vec::new() }
    }

    /// A given number, or else `derived`.
    pub fn optional(&mut self, key: Key, derived: Option<f64>) -> Option<f64> {
        self.design
            .number(key)
            .or_else(|| derived.inspect(|&value| self.defaults.push((key, Value::Number(value)))))
    }

    /// A given number, or else `derived`, or else the key's fixed default.
    pub fn number_or(&mut self, key: Key, derived: impl Into<Option<f64>>) -> f64 {
        let fixed = key.input().default_number();
        self.optional(key, derived.into().or(fixed)).unwrap_or_else(|| self.missing(key))
    }

    pub fn number(&mut self, key: Key) -> f64 {
        self.number_or(key, None)
    }

    pub fn range(&mut self, key: Key) -> (f64, f64) {
        if let Some(Value::Range(low, high)) = self.design.get(key) {
            return (*low, *high);
        }
        let value = self.number(key);
        (value, value)
    }

    pub fn word_or(&mut self, key: Key, derived: &'static str) -> &'static str {
        self.design.word(key).unwrap_or_else(|| {
            self.defaults.push((key, Value::Word(derived)));
            derived
        })
    }

    pub fn word(&mut self, key: Key) -> &'static str {
        self.word_or(key, key.input().default_choice().unwrap_or_default())
    }

    /// Notes a missing key. NaN stands in, so that no comparison with it adds a second problem.
    pub fn missing(&mut self, key: Key) -> f64 {
        self.problems.push(Problem::of(key, Cause::Missing));
        f64::NAN
    }

    pub fn conflict(&mut self, key: Key, reason: String) {
        self.problems.push(Problem::of(key, Cause::Conflict(reason)));
    }
}

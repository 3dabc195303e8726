//! Turns pairs of key and text into a design, keeping whatever can be read.

use super::{Cause, Design, Input, Key, Notation, PartlyKnown, Problem, Problems, VERSION, Value};
use crate::catalog::chips::CUSTOM;
use crate::support::units::{ValueError, closest};

/// Links and files are refused above this size.
pub(super) const MAX_KILOBYTES: usize = 64;

/// The names in a link that say what the page shows. They are no part of the design.
const PLACE: [&str; 5] = ["view", "topic", "traces", "zoom", "cursors"];

/// What could be read of a link or file, and what could not.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Reading {
    /// The keys that could be read.
    pub design: Design,
    /// One entry for each that could not.
    pub problems: Vec<Problem>,
    /// What a value says of another key in passing, which counts if that key is not given.
    implied: Option<(Key, Value)>,
    /// Whether `chip` named a part that is known only in part.
    names_partly_known: bool,
}

impl Reading {
    pub(super) fn failed(place: &str, cause: Cause) -> Self {
        Reading { problems: vec![Problem::at(place, cause)], ..Reading::default() }
    }

    pub(super) fn add(&mut self, name: &str, text: &str) {
        if let Err(problem) = self.try_add(name, text) {
            self.problems.push(problem);
        }
    }

    /// A change of chip sets the old chip's own keys to nothing, and those say nothing.
    pub(super) fn finished(mut self) -> Self {
        let is_moot = |problem: &Problem| {
            problem.cause == Cause::Value(ValueError::Empty)
                && problem.key.is_some_and(|key| self.design.lacks(key))
        };
        self.problems.retain(|problem| !is_moot(problem));
        // A custom chip that is complete as it was typed stays so, whatever its name.
        let is_blank = self.design.word(Key::Chip) == Some(CUSTOM)
            && !self.design.has(Key::ChipVfb)
            && !self.design.has(Key::ChipLike);
        if self.names_partly_known || is_blank {
            self.design.fill_in_known_figures();
        }
        if let Some((key, value)) = self.implied.take() {
            self.design.values.entry(key).or_insert(value);
        }
        self
    }

    fn try_add(&mut self, name: &str, text: &str) -> Result<(), Problem> {
        if name.trim().eq_ignore_ascii_case("v") {
            return check_version(text).map_err(|cause| Problem::at("v", cause));
        }
        if PLACE.iter().any(|place| place.eq_ignore_ascii_case(name.trim())) {
            return Ok(());
        }
        let key = Key::named(name).ok_or_else(|| {
            let hint = closest(name, Input::all().iter().map(Input::name));
            Problem::at(name, Cause::UnknownKey(hint.map(String::from)))
        })?;
        self.names_partly_known |= key == Key::Chip && PartlyKnown::named(text).is_some();
        self.implied = key.implies(text).or(self.implied.take());
        for (key, value) in key.read(text, Notation::Link).map_err(|error| Problem::of(key, error))? {
            if *self.design.values.entry(key).or_insert_with(|| value.clone()) != value {
                return Err(Problem::of(key, Cause::Repeated));
            }
        }
        Ok(())
    }

    /// The design, if every key could be read. It may still lack required keys.
    pub fn complete(self) -> Result<Design, Problems> {
        if self.problems.is_empty() { Ok(self.design) } else { Err(Problems(self.problems)) }
    }
}

fn check_version(text: &str) -> Result<(), Cause> {
    match text.trim().trim_end_matches(".0").parse() {
        Ok(VERSION) => Ok(()),
        Ok(version) if version > VERSION => Err(Cause::NewerVersion(version)),
        _ => Err(ValueError::Form {
            text: text.chars().take(40).collect(),
            expected: "the format version is 1",
        }
        .into()),
    }
}

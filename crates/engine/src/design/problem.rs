//! What can be wrong with the text of a design.

use super::Key;
use crate::support::units::{ValueError, did_you_mean};

/// One thing that could not be read or does not fit, with the key it concerns.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{name}: {}", self.explanation())]
#[non_exhaustive]
pub struct Problem {
    /// The key as it was spelled, or the place in a file.
    pub name: Box<str>,
    /// The key, if the name is one.
    pub key: Option<Key>,
    /// What is wrong with it.
    pub cause: Cause,
}

/// What is wrong with a key or a file.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Cause {
    /// The value cannot be read, or is out of range.
    #[error(transparent)]
    Value(#[from] ValueError),
    /// There is no such key. Holds the nearest one.
    #[error("is not a key{}", did_you_mean(.0))]
    UnknownKey(Option<String>),
    /// The key has two values.
    #[error("is given twice, with different values")]
    Repeated,
    /// The key has no value and no default.
    #[error("is required")]
    Missing,
    /// The chip has no such input.
    #[error("does not apply to the {chip}{}", did_you_mean(.hint))]
    NotForChip {
        /// The chip's part number.
        chip: &'static str,
        /// What was probably meant.
        hint: Option<String>,
    },
    /// The design is of a later format, whose number this holds.
    #[error("format version {0} is newer than this release, which reads version {current}", current = super::VERSION)]
    NewerVersion(u64),
    /// The value is fine alone but not beside another key's.
    #[error("{0}")]
    Conflict(String),
    /// The file is not valid TOML.
    #[error("{0}")]
    Syntax(String),
    /// The text is above the limit, which this holds in kB.
    #[error("is larger than the limit of {0} kB")]
    TooLarge(usize),
}

impl Problem {
    /// The cause, with an example of what would be read where the cause has none of its own.
    pub fn explanation(&self) -> String {
        use ValueError::{Empty, NotANumber, NotWhole, UnknownSuffix, WrongUnit};
        let is_unread = matches!(
            self.cause,
            Cause::Value(Empty | NotANumber(_) | NotWhole(_) | UnknownSuffix { .. } | WrongUnit { .. })
        );
        match self.key.and_then(|key| key.input().example()).filter(|_| is_unread) {
            Some(example) => format!("{}; write, for example, {example}", self.cause),
            None => self.cause.to_string(),
        }
    }

    pub(crate) fn of(key: Key, cause: impl Into<Cause>) -> Self {
        Problem { name: key.name().into(), key: Some(key), cause: cause.into() }
    }

    pub(crate) fn at(name: &str, cause: Cause) -> Self {
        Problem { name: name.trim().chars().take(40).collect(), key: None, cause }
    }
}

/// Every problem of a design, one to a line.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{}", .0.iter().map(Problem::to_string).collect::<Vec<_>>().join("\n"))]
pub struct Problems(pub Vec<Problem>);

impl From<Problem> for Problems {
    fn from(problem: Problem) -> Self {
        Problems(vec![problem])
    }
}

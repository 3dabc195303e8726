//! What can be wrong with the text of a design.

use super::Key;
use crate::support::units::{ValueError, did_you_mean};

/// One thing that could not be read or does not fit, with the key it concerns.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{name}: {cause}")]
#[non_exhaustive]
pub struct Problem {
    /// The key as it was spelled, or the place in a file.
    pub name: Box<str>,
    pub key: Option<Key>,
    pub cause: Cause,
}

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Cause {
    #[error(transparent)]
    Value(#[from] ValueError),
    #[error("is not a key{}", did_you_mean(.0))]
    UnknownKey(Option<String>),
    #[error("is given twice, with different values")]
    Repeated,
    #[error("is required")]
    Missing,
    #[error("does not apply to the {chip}{}", did_you_mean(.hint))]
    NotForChip { chip: &'static str, hint: Option<String> },
    #[error("format version {0} is newer than this release, which reads version {current}", current = super::VERSION)]
    NewerVersion(u64),
    /// The value is fine alone but not beside another key's.
    #[error("{0}")]
    Conflict(String),
    #[error("{0}")]
    Syntax(String),
    #[error("is larger than the limit of {0} kB")]
    TooLarge(usize),
}

impl Problem {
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

//! How grave a finding is.

use serde::{Deserialize, Serialize};

/// Ordered from the gravest to the lightest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Severity {
    /// Fails with typical parts somewhere in the input range, or a threshold lies above a voltage rating.
    Error,
    /// Fails only at worst case, leaves the recommended range, or passes a rating in a fault.
    Warning,
    /// Worth knowing.
    Note,
}

impl Severity {
    /// The word for it: `warning`.
    pub fn name(self) -> &'static str {
        match self {
            Severity::Error => "error",
            Severity::Warning => "warning",
            Severity::Note => "note",
        }
    }

    /// An error if the first holds, else a warning if the second does.
    pub(crate) fn of(error: bool, warning: bool) -> Option<Severity> {
        error.then_some(Severity::Error).or(warning.then_some(Severity::Warning))
    }
}

//! What a pass rests on. Each unknown that could change the verdict becomes a condition, with the value that it must have.
//!
//! The conditions hold together: a board that meets all of them to the letter gets no new warning.

mod chip;
mod ratings;
mod stand_ins;
mod trial;

use super::rules::{Finding, Severity, USUAL_RESERVE};
use crate::circuit::Circuit;
use crate::design::Key;
use crate::support::text::one_line;

/// Something that is not known, and what must be true of it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Condition {
    /// The input that settles it.
    pub key: Key,
    /// What must hold, as a clause that can follow "passes if": `C2 is rated for 40 V or more`.
    pub message: String,
}

impl Condition {
    /// The part that it is about: `C2`. [`Circuit::designator`] gives the board's own name for it.
    pub fn part(&self) -> &'static str {
        self.key.part()
    }
}

/// The one word for a design, from the gravest to the best.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Verdict {
    /// It has an error.
    Fails,
    /// It has a warning.
    Warnings,
    /// It passes if its conditions hold.
    Conditional,
    /// It passes, and nothing that is unknown could plausibly change that.
    Passes,
}

impl Verdict {
    /// From a circuit's findings and conditions.
    pub fn of(findings: &[Finding], conditions: &[Condition]) -> Verdict {
        match findings.iter().map(|finding| finding.severity).min() {
            Some(Severity::Error) => Verdict::Fails,
            Some(Severity::Warning) => Verdict::Warnings,
            _ if conditions.is_empty() => Verdict::Passes,
            _ => Verdict::Conditional,
        }
    }

    /// The word for it in JSON: `conditional`.
    pub fn name(self) -> &'static str {
        match self {
            Verdict::Fails => "fails",
            Verdict::Warnings => "warnings",
            Verdict::Conditional => "conditional",
            Verdict::Passes => "passes",
        }
    }
}

/// What a board has beyond the model comes first. The ratings are worked out last: they must cover a board at the other conditions' thresholds.
pub(crate) fn of(c: &Circuit) -> Vec<Condition> {
    let (on_stand_ins, at_thresholds) = stand_ins::conditions(&ratings::with_ample_inductor(c));
    let of_board = c
        .design()
        .items(Key::Unmodelled)
        .map(|clause| Condition { key: Key::Unmodelled, message: one_line(clause) });
    [of_board.collect(), ratings::conditions(c, &at_thresholds), on_stand_ins].concat()
}

/// The inputs of the ratings that are not known and that matter. This is quick.
pub(crate) fn unknown_ratings(c: &Circuit) -> Vec<Key> {
    ratings::unknown(c)
}

/// Whether there are none, which is quicker to tell than what they are.
pub(crate) fn are_none(c: &Circuit) -> bool {
    !c.design().has(Key::Unmodelled) && ratings::unknown(c).is_empty() && stand_ins::are_harmless(c)
}

/// The most that a string may carry: its LEDs' rating, or else what is assumed of it.
pub(crate) fn string_rating(c: &Circuit) -> f64 {
    let of_all = c.design().number(Key::PanelIMax).map(|total| total / f64::from(c.strings));
    c.led_rating.or(of_all).unwrap_or(USUAL_RESERVE * c.i_full)
}

//! The board's own names for the parts, and the form of its faults.

use super::Resolver;
use crate::design::Key;

/// The parts that a board can name, under their usual designators.
pub(crate) const RENAMED: [&str; 8] = ["U1", "L1", "D1", "C1", "C2", "C3", "R1", "DZ1"];

pub(crate) fn is_designator(text: &str) -> bool {
    (1..=12).contains(&text.len()) && text.chars().all(|c| c.is_ascii_alphanumeric() || "_?".contains(c))
}

pub(super) fn check(r: &mut Resolver) {
    if r.design.faults().is_none() {
        r.conflict(
            Key::Wiring,
            "write each as its kind, a key and a sentence, as in reversed diode: D2 is the wrong way round"
                .to_owned(),
        );
    }
    if !r
        .design
        .designators()
        .all(|(usual, own)| RENAMED.contains(&usual) && own.split('/').all(is_designator))
    {
        let reason = format!(
            "write one of {} before each of the board's own, as in L1:L3;C2:C12/C13",
            RENAMED.join(", ")
        );
        r.conflict(Key::Designators, reason);
    }
}

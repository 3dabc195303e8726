//! The board's own names for the parts.

use super::Resolver;
use crate::design::{Design, Key};

/// The parts that a board can name, under their usual designators.
pub(crate) const RENAMED: [&str; 7] = ["U1", "L1", "D1", "C1", "C2", "C3", "R1"];

pub(crate) fn is_designator(text: &str) -> bool {
    (1..=12).contains(&text.len()) && text.chars().all(|c| c.is_ascii_alphanumeric() || "_?".contains(c))
}

/// Each usual designator with the board's, of which parts in parallel have several.
pub(super) fn pairs(design: &Design) -> impl Iterator<Item = (&str, &str)> {
    let items = design
        .part_number(Key::Designators)
        .unwrap_or_default()
        .split(';')
        .filter(|item| !item.trim().is_empty());
    items
        .map(|item| item.split_once(':').unwrap_or((item, "")))
        .map(|(usual, own)| (usual.trim(), own.trim()))
}

pub(super) fn check(r: &mut Resolver) {
    if !pairs(r.design).all(|(usual, own)| RENAMED.contains(&usual) && own.split('/').all(is_designator)) {
        let reason = format!(
            "write one of {} before each of the board's own, as in L1:L3;C2:C12/C13",
            RENAMED.join(", ")
        );
        r.conflict(Key::Designators, reason);
    }
}

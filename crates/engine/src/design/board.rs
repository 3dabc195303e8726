//! What a design carries of the board that it was read from: its faults, its conditions, and its parts one by one.

use super::{Design, Key};
use crate::support::text::{one_line, shortened};
use crate::support::units::{Unit, parse_number};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FaultKind {
    Open,
    Reversed,
    Missing,
    Unreadable,
    Misjoined,
    Package,
    Number,
}

const KINDS: [(FaultKind, &str); 7] = [
    (FaultKind::Open, "open"),
    (FaultKind::Reversed, "reversed"),
    (FaultKind::Missing, "missing"),
    (FaultKind::Unreadable, "unreadable"),
    (FaultKind::Misjoined, "misjoined"),
    (FaultKind::Package, "package"),
    (FaultKind::Number, "number"),
];

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Fault {
    pub kind: FaultKind,
    /// An input of the part that it is about.
    pub key: Key,
    pub message: String,
}

impl Fault {
    fn read(text: &str) -> Option<Fault> {
        let (head, message) = text.split_once(':')?;
        let (kind, key) = head.trim().split_once(' ')?;
        let kind = KINDS.iter().find(|known| known.1 == kind)?.0;
        Some(Fault { kind, key: Key::named(key.trim())?, message: one_line(message.trim()) })
    }

    pub fn written(&self) -> String {
        format!("{} {}: {}", KINDS[self.kind as usize].1, self.key.name(), self.message)
    }
}

/// One of several parts that the design counts as one.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct BoardPart {
    pub designator: String,
    pub value: String,
    pub number: String,
    pub footprint: String,
}

impl BoardPart {
    fn read(text: &str) -> Option<BoardPart> {
        let mut cells = text.split(',').map(|cell| one_line(cell.trim()));
        let mut next = || cells.next();
        Some(BoardPart { designator: next()?, value: next()?, number: next()?, footprint: next()? })
    }

    /// Parts that are usually called `usual`, and whose values come to `total`.
    pub fn written(usual: &str, total: &str, parts: &[BoardPart]) -> String {
        let cells = |part: &BoardPart| {
            [&part.designator, &part.value, &part.number, &part.footprint]
                .map(|cell| shortened(cell, 60).replace([',', '|'], " "))
                .join(",")
        };
        format!("{usual}={total}|{}", parts.iter().map(cells).collect::<Vec<_>>().join("|"))
    }
}

/// One thing that a design carries of its board.
#[derive(Clone, Debug, PartialEq)]
pub struct BoardNote {
    /// It as a sentence.
    pub text: String,
    /// The key's text once it is removed.
    pub without: String,
}

/// An item of one of [`Design::OF_THE_BOARD`] as a sentence.
fn in_words(key: Key, item: &str) -> String {
    let part = |text: &str| BoardPart::read(text).map(|part| format!("{} ({})", part.designator, part.value));
    match key {
        Key::Wiring => Fault::read(item).map_or_else(|| item.into(), |fault| fault.message),
        Key::BoardParts => {
            format!(
                "{} count as one part.",
                item.split('|').skip(1).filter_map(part).collect::<Vec<_>>().join(" and ")
            )
        }
        _ => format!("It passes only if {item}."),
    }
}

/// A list as one key's text. What would be too long for the key is left out.
pub(crate) fn joined(items: impl IntoIterator<Item = String>) -> String {
    const LONGEST: usize = 3000;
    let add = |list: String, item: String| {
        let longer =
            format!("{list}{}{}", if list.is_empty() { "" } else { ";" }, one_line(&item).replace(';', ","));
        if longer.chars().count() <= LONGEST { longer } else { list }
    };
    items.into_iter().fold(String::new(), add)
}

impl Design {
    /// The keys that hold of one board only, and not of another design for its LEDs.
    #[doc(hidden)]
    pub const OF_THE_BOARD: [Key; 3] = [Key::BoardParts, Key::Wiring, Key::Unmodelled];

    pub(crate) fn items(&self, key: Key) -> impl Iterator<Item = &str> {
        self.part_number(key).unwrap_or_default().split(';').map(str::trim).filter(|item| !item.is_empty())
    }

    /// The items of one of those keys.
    #[doc(hidden)]
    pub fn board_notes(&self, key: Key) -> Vec<BoardNote> {
        let note = |(index, item): (usize, &str)| {
            let mut others: Vec<&str> = self.items(key).collect();
            others.remove(index);
            BoardNote { text: in_words(key, item), without: others.join(";") }
        };
        self.items(key).enumerate().map(note).collect()
    }

    /// Each usual designator with the board's, of which parts in parallel have several.
    pub(crate) fn designators(&self) -> impl Iterator<Item = (&str, &str)> {
        let pairs = self.items(Key::Designators).map(|item| item.split_once(':').unwrap_or((item, "")));
        pairs.map(|(usual, own)| (usual.trim(), own.trim()))
    }

    /// What the board calls a part that is usually called `usual`.
    #[doc(hidden)]
    pub fn board_name<'a>(&'a self, usual: &'a str) -> &'a str {
        self.designators().find(|pair| pair.0 == usual).map_or(usual, |pair| pair.1)
    }

    /// `None` if one cannot be read. A value that was unreadable is no fault once the design has it.
    pub(crate) fn faults(&self) -> Option<Vec<Fault>> {
        let mut faults: Vec<Fault> = self.items(Key::Wiring).map(Fault::read).collect::<Option<_>>()?;
        faults.retain(|fault| fault.kind != FaultKind::Unreadable || !self.has(fault.key));
        Some(faults)
    }

    /// The board's parts that stand for a usual one, as long as `key` has the value that they come to.
    pub(crate) fn board_parts(&self, usual: &str, key: Key) -> Option<Vec<BoardPart>> {
        let group =
            self.items(Key::BoardParts).find_map(|item| item.strip_prefix(usual)?.strip_prefix('='))?;
        let (total, parts) = group.split_once('|')?;
        let is_current = (parse_number(total, Unit::Plain, 0).ok()? / self.number(key)? - 1.0).abs() < 1e-5;
        parts.split('|').take(16).map(BoardPart::read).collect::<Option<_>>().filter(|_| is_current)
    }
}

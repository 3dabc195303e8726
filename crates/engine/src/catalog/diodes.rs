//! The kinds of diode, and the families of part numbers that tell them.

use crate::support::units::fold;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum DiodeKind {
    Schottky,
    /// A small silicon diode that recovers in a few nanoseconds.
    Signal,
    /// A silicon power diode. The fastest take tens of nanoseconds to recover, and a mains rectifier microseconds.
    Rectifier,
}

/// The beginnings of part numbers, without dashes. `#` stands for a digit, `@` for a letter and `$` for the end.
const FAMILIES: [(DiodeKind, &str); 3] = [
    (
        DiodeKind::Schottky,
        "mbr ss## sk## sb### sd10# b58## 1n58## b0### b1## b2## b3## pmeg bat## bas40 bas70 rb### nsr mss#p dfls stps \
         zhcs zlls cus## cmdsh cmsh cdb dsk## 10mq 10bq",
    ),
    (
        DiodeKind::Signal,
        "1n4148 1n4448 1n914 ll4148 mmsd4148 mmbd4148 bas16 bas2# bas316 bas516 bav## 1ss355 1ss400",
    ),
    (
        DiodeKind::Rectifier,
        "1n400# 1n539# 1n540# 1n493# sm400# ll400# mra400# uf400# m#$ m#f a7$ s1@ s2@ gs1@ rs1@ us1@ es1@ es2@ rl20# \
         fr10# fr20# her10# mur",
    ),
];

fn begins_with(number: &str, family: &str) -> bool {
    let mut letters = number.chars();
    family.chars().all(|wanted| match (wanted, letters.next()) {
        ('$', letter) => letter.is_none(),
        ('#', Some(letter)) => letter.is_ascii_digit(),
        ('@', Some(letter)) => letter.is_ascii_alphabetic(),
        (wanted, letter) => letter == Some(wanted),
    })
}

impl DiodeKind {
    const ALL: [DiodeKind; 3] = [DiodeKind::Schottky, DiodeKind::Signal, DiodeKind::Rectifier];
    /// As the `diode_kind` key spells them.
    pub const NAMES: [&str; 3] = ["schottky", "signal", "rectifier"];

    pub fn name(self) -> &'static str {
        DiodeKind::NAMES[self as usize]
    }

    pub fn named(name: &str) -> Option<DiodeKind> {
        DiodeKind::ALL.into_iter().find(|kind| kind.name() == name)
    }

    pub fn of_number(number: &str) -> Option<DiodeKind> {
        let number = fold(number);
        let has_it = |families: &str| families.split_whitespace().any(|family| begins_with(&number, family));
        FAMILIES.into_iter().find(|(_, families)| has_it(families)).map(|(kind, _)| kind)
    }

    /// What a BOM calls it.
    pub fn description(self) -> &'static str {
        match self {
            DiodeKind::Schottky => "Schottky diode",
            DiodeKind::Signal => "Small-signal diode",
            DiodeKind::Rectifier => "Rectifier, too slow here",
        }
    }
}

//! Rules on a board's wiring. The reader of its files finds the faults, and the design carries them.

use super::definition::Definition;
use super::wording::Objection;
use super::{Remedy, Severity};
use crate::circuit::Circuit;
use crate::design::board::FaultKind::{self, *};

fn reported(c: &Circuit, kind: FaultKind, severity: Severity, advice: &str) -> Option<Objection> {
    let mut faults = c.design().faults()?;
    faults.retain(|fault| fault.kind == kind);
    let message = faults.iter().map(|fault| fault.message.as_str()).collect::<Vec<_>>().join(" ");
    let against = if c.chip.is_custom() { String::new() } else { format!(", against {}", c.chip.datasheet) };
    let objection = Objection::new(severity, faults.first()?.key, message, Remedy::advice(advice));
    Some(objection.citing(format!("The board's own files{against}")))
}

pub(super) const OPEN_PIN: Definition = Definition {
    name: "wiring-open-pin",
    title: "Open pin",
    explanation: "No pin that the chip needs is left open on the board.",
    check: |c, _| {
        reported(c, Open, Severity::Error, "Join the pin as the datasheet shows, and check the board again.")
    },
    ..Definition::USUAL
};

pub(super) const WRONG_NET: Definition = Definition {
    name: "wiring-wrong-net",
    title: "Wrong connection",
    explanation: "Each pin and part of the board is on the net where the datasheet has it.",
    check: |c, _| {
        reported(c, Misjoined, Severity::Error, "Join it as the datasheet shows, and check the board again.")
    },
    ..Definition::USUAL
};

pub(super) const REVERSED: Definition = Definition {
    name: "wiring-reversed",
    title: "Reversed part",
    explanation: "The board's diode, LEDs and Zener point the right way.",
    check: |c, _| reported(c, Reversed, Severity::Error, "Turn the part round, and check the board again."),
    ..Definition::USUAL
};

pub(super) const MISSING_PART: Definition = Definition {
    name: "wiring-missing-part",
    title: "Missing part",
    explanation: "Each part that the converter needs is on the board, and fitted.",
    check: |c, _| {
        reported(
            c,
            Missing,
            Severity::Error,
            "Fit the part, and check the board again. Until then the figures rest on a stand-in.",
        )
    },
    ..Definition::USUAL
};

pub(super) const UNREADABLE: Definition = Definition {
    name: "wiring-unreadable-value",
    title: "Unreadable value",
    explanation: "Each value that the board leaves unreadable has been given.",
    check: |c, _| {
        reported(
            c,
            Unreadable,
            Severity::Error,
            "Enter the value. Until then the figures rest on a stand-in.",
        )
    },
    ..Definition::USUAL
};

pub(super) const PACKAGE: Definition = Definition {
    name: "wiring-package",
    title: "Pins and footprint",
    explanation: "The symbol's pin numbers and its footprint are those of the chip's package.",
    check: |c, _| {
        reported(
            c,
            Package,
            Severity::Error,
            "Mend the symbol or the footprint, or order the package that fits.",
        )
    },
    ..Definition::USUAL
};

pub(super) const PART_NUMBER: Definition = Definition {
    name: "wiring-part-number",
    title: "Value against part number",
    explanation: "A part's value agrees with what its part number states.",
    check: |c, _| {
        reported(
            c,
            Number,
            Severity::Warning,
            "Correct the one that is wrong. An assembler orders by the part number.",
        )
    },
    ..Definition::USUAL
};

//! What a review of a board gives, or why it gives nothing.

use boostlight_netlist::{Error, MAX_DEPTH};
use serde::{Deserialize, Serialize};

/// [`import`](super::import) refuses a file above this size.
pub const MAX_BYTES: usize = 16_000_000;

/// Why a file gives no design.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, thiserror::Error)]
#[non_exhaustive]
pub enum ImportError {
    /// The file is above [`MAX_BYTES`].
    #[error("the file is larger than the limit of {} MB", MAX_BYTES / 1_000_000)]
    TooLarge,
    /// Its lists or its sheets nest too deeply.
    #[error("its lists or sheets nest deeper than the limit of {MAX_DEPTH}")]
    TooDeep,
    /// It repeats its symbols or its sheets too often.
    #[error("{}", Error::Repetitive)]
    TooManyPins,
    /// A list or a text is not closed.
    #[error("{}", Error::CutShort)]
    CutShort,
    /// It is some other file.
    #[error("{}", Error::Unknown)]
    NotKiCad,
    /// It is a sheet of KiCad 5 or earlier, without its layout.
    #[error("{}", Error::NeedsLayout)]
    OldSheet,
    /// Nothing on it is wired as a backlight's boost converter.
    #[error(
        "no backlight was found on it: no chip has an inductor, a diode and a sense resistor under LEDs. If there is one, name its designator"
    )]
    NoDriver,
    /// The sheet has no driver, but has sheets under it that were not given.
    #[error("this sheet has no driver, and its sub-sheets were not given with it. Give the whole project")]
    OnAnotherSheet,
    /// Holds their designators.
    #[error("it has several drivers: {}. Say which one", .0.join(", "))]
    SeveralDrivers(Vec<String>),
    /// Holds the designator that was asked for.
    #[error("it has no chip called {0}")]
    NoSuchPart(String),
    /// Holds the pin's name.
    #[error("the driver's symbol has no {0} pin")]
    NoPin(String),
    /// The part is some other converter. Holds its designator, and what it is.
    #[error("{0} is no backlight driver here: {1}")]
    NoBacklight(String, String),
    /// Holds the reason, and what to give in its place.
    #[error("{0}")]
    Unreadable(String),
}

/// A part of the board, with what it does there.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Found {
    /// Such as `Output capacitor`.
    pub role: String,
    /// The board's own.
    pub designator: String,
    /// As the board has it.
    pub value: String,
}

/// The design that a board holds.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Imported {
    /// What is known of the design, as the fragment of its link.
    pub link: String,
    /// The parts that it was read from.
    pub found: Vec<Found>,
    /// The names of the keys that must still be given.
    pub missing: Vec<String>,
    /// The names of ratings that the board does not state. They are not checked, or assumed.
    pub unstated: Vec<String>,
    /// Keys that do not fit together.
    pub problems: Vec<String>,
    /// What else the designer should know, one sentence each.
    pub remarks: Vec<String>,
    /// What is wrong with the board's wiring and its parts, one sentence each. The link carries them as findings.
    pub faults: Vec<String>,
    /// What must hold of the things that the model lacks, one clause each. The link carries them as conditions.
    pub conditions: Vec<String>,
    /// The file that the board was read from.
    pub file: String,
}

impl From<Error> for ImportError {
    fn from(error: Error) -> Self {
        match error {
            Error::TooDeep => ImportError::TooDeep,
            Error::Repetitive => ImportError::TooManyPins,
            Error::CutShort => ImportError::CutShort,
            Error::Unknown => ImportError::NotKiCad,
            Error::NeedsLayout => ImportError::OldSheet,
            other => ImportError::Unreadable(crate::support::text::one_line(&other.to_string())),
        }
    }
}

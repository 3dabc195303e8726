//! The electronics of Boostlight: datasheet equations, design rules and a switching simulator for
//! boost LED drivers. All values are in base SI units.
//!
//! ```
//! use boostlight_engine::{Design, Severity};
//!
//! let link = "chip=TPS61163A&vin=3.2..4.2&leds=7s2p&vf=3&riset=63.4k&l=10u";
//! let circuit = Design::from_link(link).circuit()?;
//! assert!(circuit.findings().iter().all(|finding| finding.severity == Severity::Note));
//!
//! let v_out = circuit.simulate().outcome().measurements.v_out;
//! assert!((v_out - 21.09).abs() < 0.05);
//! # Ok::<(), boostlight_engine::Problems>(())
//! ```

#![deny(missing_docs)]

// The fit shares a file with the tests, which know the crate by this name.
#[cfg(test)]
extern crate self as boostlight_engine;

// The layers, from the bottom up. Each uses only those before it, and `tests/layers.rs` keeps it so.
mod support;

mod physics;

mod catalog;

pub mod easyscale;

mod design;

mod circuit;

pub mod sim;

mod checks;

pub mod analysis;

mod exchange;

mod review;

mod api;

pub use analysis::sequence::Sequence;
pub use catalog::chips::{Basis, Chip, Parameter, Pins};
pub use catalog::parts::Listing;
pub use checks::conditions::{Condition, Verdict};
pub use checks::figures::{Figure, Working};
pub use checks::rules::{Finding, Margin, PwmEffect, RULES, Remedy, RemedyKind, rule_title};
pub use checks::stresses::{Peak, Stress, Stressed};
pub use circuit::Circuit;
pub use circuit::bias::Divider;
pub use design::{
    Cause, Choice, Design, Example, Group, Input, Key, PartlyKnown, Problem, Problems, Reading,
};
pub use exchange::bom::BomLine;
pub use exchange::capture;
pub use physics::losses::Losses;
pub use physics::senses::Flicker;
pub use support::severity::Severity;
#[doc(hidden)]
pub use support::text::counted;
pub use support::units::{Unit, ValueError};

/// Checks a real board: reads its files, finds the backlight on it, and gives that as a design with its faults.
pub mod board {
    pub use crate::review::{Found, ImportError, Imported, Project};
    pub use boostlight_netlist::{Files, MAX_FILE_BYTES, MAX_FILES, MAX_TOTAL_BYTES, is_of_interest};
}

/// The design in one file. [`board`] reads whole projects, and [`Circuit::kicad_sheet`] writes a sheet.
pub mod kicad {
    pub use crate::review::{Found, ImportError, Imported, MAX_BYTES, import};
}

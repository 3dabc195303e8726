//! The electronics of Boostlight: datasheet equations, design rules and a switching simulator for
//! TI's boost LED drivers. All values are in base SI units.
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

mod advice;
pub mod analysis;
mod bias;
mod board;
mod bom;
mod boost;
pub mod capture;
mod chips;
mod circuit;
mod design;
mod dimmed;
pub mod easyscale;
mod eseries;
mod feed_through;
mod figures;
mod heat;
mod hot;
mod losses;
mod order;
mod parts;
mod point;
mod rules;
mod severity;
pub mod sim;
mod stresses;
mod text;
mod units;

pub use bias::{Divider, Sequence};
pub use bom::BomLine;
pub use chips::{Basis, Chip, Parameter, Pins};
pub use circuit::Circuit;
pub use design::{Cause, Choice, Design, Example, Group, Input, Key, Problem, Problems, Reading};
pub use figures::{Figure, Working};
pub use losses::Losses;
pub use parts::Listing;
pub use rules::{Finding, Margin, RULES, Remedy, RemedyKind};
pub use severity::Severity;
pub use stresses::{Peak, Stress, Stressed};
pub use units::{Unit, ValueError};

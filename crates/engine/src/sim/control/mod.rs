//! The chip around the converter: its pins, its state machine and its protections.

mod overvoltage;
pub mod pins;
pub mod protection;
pub mod supervisor;

//! Units, text and other small things that know no electronics.

pub mod eseries;
pub mod severity;
pub mod text;
pub mod tiering;
pub mod units;

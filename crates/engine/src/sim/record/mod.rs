//! What is kept of a run: signals, measurements and extremes.

pub mod bins;
pub mod extremes;
pub mod meter;
pub mod overview;
pub mod run;
pub mod signal;
pub(crate) mod trace;

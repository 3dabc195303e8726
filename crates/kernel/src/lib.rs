//! The boost converter as numbers: one switching cycle, integrated and in closed form. It knows no chip
//! and no design.
//!
//! This is a crate of its own so that it can be built for speed, and all else for size. Only
//! `boostlight-engine` uses it, and its items may change in any release.

pub mod converter;
pub mod devices;
pub mod load;
pub mod pacing;
pub mod power_stage;
pub mod stage;
pub mod wave;

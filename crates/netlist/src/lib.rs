//! Turns a board's CAD files into parts, pins and nets. There is one reader for each format, and no electronics.
//!
//! Only `boostlight-engine` uses this crate, and its items may change in any release.

mod altium;
mod archive;
mod board;
mod eagle;
mod error;
mod format;
mod kicad;
mod project;
mod source;
mod wires;

pub use board::{Board, Joins, Net, Part, Pin, Place};
pub use error::{Error, MAX_DEPTH, MAX_FILE_BYTES, MAX_FILES, MAX_TOTAL_BYTES};
pub use format::is_of_interest;
pub use project::{Reading, read};
pub use source::{Decode, Files};

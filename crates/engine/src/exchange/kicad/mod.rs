//! The circuit as a KiCad sheet.

pub(crate) mod export;
mod symbols;

/// The driver's field that holds the design's link.
pub(crate) const LINK_FIELD: &str = "Boostlight";

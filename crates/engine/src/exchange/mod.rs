//! Files that other tools read and write.

pub mod bom;
pub mod capture;
pub mod drawing;
pub mod firmware;
pub mod kicad;
pub mod layout;

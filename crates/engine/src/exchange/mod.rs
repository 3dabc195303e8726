//! Files that other tools read and write.

pub mod bom;
pub mod capture;
mod drawing;
pub mod kicad;
mod layout;

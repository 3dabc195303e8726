//! The converter's equations. The devices and the switching cycle are in `boostlight_kernel`.

pub mod boost;
pub mod losses;
pub mod senses;

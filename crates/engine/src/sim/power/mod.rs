//! The power stage and its load, as the kernel takes them.

pub mod plant;

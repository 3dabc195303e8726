//! What can be bought: chips and parts, with the dimming protocol that the chips speak.

pub mod ceramics;
pub mod chips;
pub mod codes;
pub mod diodes;
pub mod marking;
pub mod parts;
pub mod protocol;
pub mod schemes;
pub mod timing;

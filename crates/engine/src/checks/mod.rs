//! The verdict: figures, rules, stress in faults, and advice.

pub mod advice;
pub mod conditions;
pub mod figures;
pub mod rules;
pub mod stresses;
pub(crate) mod surges;

//! The value of one input.

use super::events::Timed;
use crate::support::units::Spread;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Value {
    Number(f64),
    Range(f64, f64),
    Spread(Spread),
    Leds {
        series: u32,
        strings: u32,
    },
    Word(&'static str),
    /// `(current, voltage)`, rising.
    Points(Vec<(f64, f64)>),
    Events(Vec<Timed>),
    Text(String),
}

//! Looks at a design from further away: other chips, other settings, many boards.

pub(crate) mod bode;
mod candidate;
pub(crate) mod compare;
pub(crate) mod dimming;
pub(crate) mod efficiency;
#[cfg(test)]
mod fit;
pub(crate) mod map;
pub(crate) mod part_trials;
mod pwm_setup;
mod reasons;
pub(crate) mod sequence;
mod specified;
pub(crate) mod suggest;
pub(crate) mod swaps;
pub(crate) mod tolerance;
mod usual_signals;

pub use bode::{Bode, LoopPart, NoBode};
pub use compare::Comparison;
pub use dimming::{DimmingPlan, DimmingStep};
pub use efficiency::EfficiencyCurves;
pub use map::{MapAxis, MapCell, OperatingMap};
#[doc(hidden)]
pub use part_trials::PartTrial;
pub use pwm_setup::{Level, PwmSetup};
use serde::{Deserialize, Serialize};
pub use suggest::{Latitude, Suggestion, Suggestions};
pub use swaps::Swap;
pub use tolerance::{DISTRIBUTIONS, Failure, Spread, Tolerances, distributions};
pub use usual_signals::UsualSignal;

/// A named line of `(x, y)` points.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Curve {
    /// What a legend calls it.
    pub name: String,
    /// In the order of `x`.
    pub points: Vec<(f64, f64)>,
}

impl Curve {
    /// A curve through some points.
    pub fn new(name: impl Into<String>, points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        Curve { name: name.into(), points: points.into_iter().collect() }
    }
}

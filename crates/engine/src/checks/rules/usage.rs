//! How much of a limit a board uses.

use crate::circuit::dimmed::LightLoad;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Usage {
    pub value: f64,
    pub bound: f64,
    /// Reaches one at the bound, whether that lies above or below.
    pub share: f64,
    /// The share by the datasheet's equations alone. It is less where the real losses decide.
    pub share_by_equations: f64,
    /// Set where the value comes from a light or chopped load.
    pub light_load: Option<LightLoad>,
}

impl Usage {
    pub fn at_most(value: f64, bound: f64) -> Self {
        Usage { value, bound, share: value / bound, share_by_equations: value / bound, light_load: None }
    }

    pub fn at_least(value: f64, bound: f64) -> Self {
        let share = bound / value.max(1e-9);
        Usage { value, bound, share, share_by_equations: share, light_load: None }
    }

    /// An upper bound on a value that the equations give, and that the real losses give.
    pub fn of_both(by_equations: f64, with_losses: f64, bound: f64) -> Self {
        Usage::at_most(by_equations, bound).or_with_losses(Usage::at_most(with_losses, bound))
    }

    /// The stricter of this, by the equations, and the same limit with the real losses.
    pub fn or_with_losses(self, real: Usage) -> Self {
        if real.share > self.share { Usage { share_by_equations: self.share, ..real } } else { self }
    }

    pub fn rests_on_losses(&self) -> bool {
        self.share > self.share_by_equations
    }

    pub fn fails(&self) -> bool {
        self.share > 1.0 + 1e-12
    }
}

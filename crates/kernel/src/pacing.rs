//! What ends the off-time.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pacing {
    Clock,
    /// The switch stays open for `V_IN / (V_OUT·f)`, so losses lower the frequency.
    FixedOffTime,
}

/// Makes the switch wait beyond its fixed off-time until a whole period has passed, so that the frequency
/// does not rise in discontinuous conduction. As the reference falls from `v_nominal` to `v_longest`, that
/// period grows geometrically to `t_longest`.
#[derive(Clone, Copy, Debug)]
pub struct Stretch {
    pub v_nominal: f64,
    pub v_longest: f64,
    pub t_longest: f64,
}

impl Stretch {
    /// The shortest period at a reference, where `nominal` is the one at full brightness.
    #[inline]
    pub fn period(&self, reference: f64, nominal: f64) -> f64 {
        let depth = (self.v_nominal - reference) / (self.v_nominal - self.v_longest);
        if depth <= 0.0 { nominal } else { nominal * (self.t_longest / nominal).powf(depth.min(1.0)) }
    }
}

/// What a lossless converter would need at the nominal period.
#[inline]
pub fn fixed_off_time(period: f64, v_in: f64, v_out: f64) -> f64 {
    period * (v_in / v_out).clamp(0.05, 1.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn half_way_down_gives_the_geometric_mean() {
        let stretch = Stretch { v_nominal: 0.07, v_longest: 0.03, t_longest: 4e-6 };
        let periods = [0.2, 0.05, 0.01].map(|reference| stretch.period(reference, 1e-6));
        for (found, expected) in periods.into_iter().zip([1e-6, 2e-6, 4e-6]) {
            assert!((found / expected - 1.0).abs() < 1e-9);
        }
    }
}

//! What ends the off-time.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pacing {
    Clock,
    /// The switch stays open for `V_IN / (V_OUT·f)`, so losses lower the frequency.
    FixedOffTime,
}

/// How a converter with a fixed off-time meets a light load. As the current command falls, the peak
/// follows it down to `i_peak`. It stays there for a further `span`, in which the off-time grows
/// geometrically to `t_longest`. Below that the peak falls again.
#[derive(Clone, Copy, Debug)]
pub struct Stretch {
    pub i_peak: f64,
    pub t_longest: f64,
    pub span: f64,
}

impl Stretch {
    /// The off-time at a current command, where `t_off` is the one at full load.
    #[inline]
    pub fn off_time(&self, command: f64, t_off: f64) -> f64 {
        let depth = (self.i_peak + self.span - command) / self.span;
        if depth <= 0.0 || t_off >= self.t_longest {
            t_off
        } else {
            t_off * (self.t_longest / t_off).powf(depth.min(1.0))
        }
    }

    /// The command that gives a peak and an off-time.
    pub fn command(&self, i_peak: f64, stretched: f64, t_off: f64) -> f64 {
        let depth = (stretched / t_off).ln() / (self.t_longest / t_off).ln().max(1e-9);
        i_peak + self.span * (1.0 - depth.clamp(0.0, 1.0))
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
    fn half_of_the_span_gives_the_geometric_mean_and_the_command_is_found_again() {
        let stretch = Stretch { i_peak: 0.3, t_longest: 4e-6, span: 0.4 };
        let off_times = [0.9, 0.5, 0.1].map(|command| stretch.off_time(command, 1e-8));
        for (found, expected) in off_times.into_iter().zip([1e-8, 2e-7, 4e-6]) {
            assert!((found / expected - 1.0).abs() < 1e-9);
        }
        assert!((stretch.command(0.3, 2e-7, 1e-8) - 0.5).abs() < 1e-9);
    }
}

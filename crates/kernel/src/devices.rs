//! The curves of the diode, the LEDs and the inductor.

/// kT/q at 27 °C, the temperature that SPICE models are given for.
pub const V_THERMAL: f64 = 0.025865;

/// `V = N·V_T·ln(1 + I/I_S) + R_S·I`
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Junction {
    pub i_s: f64,
    pub n_vt: f64,
    pub r_s: f64,
}

impl Junction {
    pub fn voltage(&self, current: f64) -> f64 {
        self.n_vt * (1.0 + current / self.i_s).ln() + self.r_s * current
    }

    /// dV/dI
    pub fn resistance(&self, current: f64) -> f64 {
        self.n_vt / (current + self.i_s) + self.r_s
    }

    /// The same shape, moved to pass through one point.
    pub fn through(self, current: f64, voltage: f64) -> Self {
        // The resistance may take at most half of the voltage, or no junction would be left.
        let r_s = self.r_s.min(0.5 * voltage / current);
        Junction { i_s: current / ((voltage - r_s * current) / self.n_vt).exp_m1(), r_s, ..self }
    }

    /// The same shape with every voltage scaled, so that it passes through one point.
    pub fn scaled_through(self, current: f64, voltage: f64) -> Self {
        let factor = voltage / self.voltage(current);
        Junction { n_vt: factor * self.n_vt, r_s: factor * self.r_s, ..self }
    }

    /// A curve for measured `(current, voltage)` points, which rise in both. One point moves
    /// this shape, two also set its resistance, and more give a least-squares fit.
    pub fn fitted(self, points: &[(f64, f64)]) -> Self {
        let [first, .., last] = points else {
            return points.first().map_or(self, |&(i, v)| self.through(i, v));
        };
        let mean = |f: &dyn Fn(f64, f64) -> f64| {
            points.iter().map(|&(i, v)| f(i, v)).sum::<f64>() / points.len() as f64
        };
        let (ln_mean, i_mean, v_mean) = (mean(&|i, _| i.ln()), mean(&|i, _| i), mean(&|_, v| v));
        let ll = mean(&|i, _| (i.ln() - ln_mean).powi(2));
        let ii = mean(&|i, _| (i - i_mean).powi(2));
        let li = mean(&|i, _| (i.ln() - ln_mean) * (i - i_mean));
        let lv = mean(&|i, v| (i.ln() - ln_mean) * (v - v_mean));
        let iv = mean(&|i, v| (i - i_mean) * (v - v_mean));
        let free = if points.len() > 2 { (lv * ii - iv * li) / (ll * ii - li * li) } else { self.n_vt };
        let n_vt = free.min((last.1 - first.1) / (last.0 / first.0).ln()).clamp(V_THERMAL, 0.5);
        let n_vt = if n_vt.is_finite() { n_vt } else { self.n_vt };
        let r_s = ((iv - n_vt * li) / ii).max(0.0);
        let current = ln_mean.exp();
        Junction { n_vt, r_s, ..self }.through(current, (v_mean + r_s * (current - i_mean)).max(first.1))
    }
}

/// The point between `low` and `high` at which `below` turns false.
pub fn bisect(mut low: f64, mut high: f64, rounds: u32, mut below: impl FnMut(f64) -> bool) -> f64 {
    for _ in 0..rounds {
        let middle = 0.5 * (low + high);
        if below(middle) { low = middle } else { high = middle }
    }
    0.5 * (low + high)
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Schottky {
    pub curve: Junction,
    pub c_j0: f64,
    /// The highest drop at 0.5 A and at 1 A, where published.
    pub v_max: Option<(f64, f64)>,
    /// The curve through those two, or the typical one without them.
    pub worst_curve: Junction,
}

impl Schottky {
    pub fn new(curve: Junction, c_j0: f64, v_max: Option<(f64, f64)>) -> Self {
        let worst_curve = v_max.map_or(curve, |(half, one)| curve.fitted(&[(0.5, half), (1.0, one)]));
        Schottky { curve, c_j0, v_max, worst_curve }
    }

    /// The curve from 0, typical, to 1, the worst.
    pub fn graded(&self, grade: f64) -> Junction {
        let (typical, worst) = (self.curve, self.worst_curve);
        let between = |typical: f64, worst: f64| typical + grade * (worst - typical);
        Junction {
            i_s: between(typical.i_s, worst.i_s),
            n_vt: between(typical.n_vt, worst.n_vt),
            r_s: between(typical.r_s, worst.r_s),
        }
    }

    /// The line through the published maxima, or the typical curve without them.
    pub fn worst_drop(&self, current: f64) -> f64 {
        let line = self.v_max.map_or(0.0, |(half, one)| half + (one - half) * (current - 0.5) / 0.5);
        line.max(self.curve.voltage(current))
    }

    /// The fixed capacitance that holds the junction's charge at a reverse voltage:
    /// `Q = C_j0·V_j/(1 − M)·((1 + V/V_j)^(1 − M) − 1)`, with the MBR0540's V_j and M.
    pub fn capacitance(&self, reverse: f64) -> f64 {
        let (v_j, m, v) = (0.25, 0.4, reverse.max(0.1));
        self.c_j0 * v_j / (1.0 - m) * ((1.0 + v / v_j).powf(1.0 - m) - 1.0) / v
    }
}

/// The switch's body diode: its drop and resistance. Assumed.
pub const BODY_DIODE: (f64, f64) = (0.7, 0.1);

/// Share of the inductance that is left at I_SAT. Assumed; SLVSC26 gives 65 % to 80 %.
pub const LEFT_AT_SATURATION: f64 = 0.7;
/// Share that is left deep in saturation, where the coil is nearly air-cored. Assumed.
pub const LEFT_WHEN_SATURATED: f64 = 0.1;
/// Makes [`inductance_left`] pass through [`LEFT_AT_SATURATION`].
pub const SATURATION_BEND: f64 = (1.0 - LEFT_AT_SATURATION) / (LEFT_AT_SATURATION - LEFT_WHEN_SATURATED);

/// `L(I)/L(0) = 0.1 + 0.9 / (1 + 0.5·(I/I_SAT)⁴)`
pub fn inductance_left(share_of_isat: f64) -> f64 {
    let square = share_of_isat * share_of_isat;
    LEFT_WHEN_SATURATED + (1.0 - LEFT_WHEN_SATURATED) / (1.0 + SATURATION_BEND * square * square)
}

/// Würth's DC-bias model of a ceramic capacitor: `C/C_0 = 0.1 + 0.9 / cosh(V/V_th)`.
pub fn capacitance_left(voltage: f64, v_th: f64) -> f64 {
    0.1 + 0.9 / (voltage / v_th).cosh()
}

#[cfg(test)]
mod tests {
    use super::*;

    const NSSW008: Junction = Junction { i_s: 0.23e-15, n_vt: 3.43 * V_THERMAL, r_s: 17.6 };

    #[test]
    fn the_led_model_gives_its_published_voltage() {
        assert!((NSSW008.voltage(0.02) - 3.20).abs() < 0.005);
    }

    #[test]
    fn a_fit_recovers_the_curve_that_its_points_came_from() {
        let points = [0.001, 0.005, 0.02, 0.03].map(|i| (i, NSSW008.voltage(i)));
        let fit = Junction { i_s: 1e-12, n_vt: 0.05, r_s: 1.0 }.fitted(&points);
        assert!((fit.r_s - 17.6).abs() < 1e-3 && (fit.voltage(0.01) - NSSW008.voltage(0.01)).abs() < 1e-6);
    }

    #[test]
    fn an_inductor_keeps_seventy_per_cent_at_its_saturation_current() {
        assert_eq!(inductance_left(0.0), 1.0);
        assert!((inductance_left(1.0) - 0.7).abs() < 1e-12);
    }
}

//! A quantity over one segment: a Taylor polynomial, plus a damped sinusoid while the node rings.

use num_complex::Complex64;
use std::f64::consts::PI;

/// With steps no longer than the fastest time constant, the first term left out is below 2·10⁻⁴ of
/// the change in the step; at the usual step it is below 10⁻⁶.
const TERMS: usize = 7;
const INVERSE: [f64; TERMS + 1] =
    [0.0, 1.0, 1.0 / 2.0, 1.0 / 3.0, 1.0 / 4.0, 1.0 / 5.0, 1.0 / 6.0, 1.0 / 7.0];

#[derive(Clone, Copy, Debug, Default)]
pub struct Poly(pub [f64; TERMS]);

impl Poly {
    #[inline(always)]
    pub fn constant(value: f64) -> Poly {
        Poly([value, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0])
    }

    /// The solution of `x' = A·x + b`, from `x` and its slope at the start.
    #[inline(always)]
    pub fn solve(a: [[f64; 2]; 2], x: [f64; 2], slope: [f64; 2]) -> (Poly, Poly) {
        let (mut p, mut q) = (Poly::constant(x[0]), Poly::constant(x[1]));
        p.0[1] = slope[0];
        q.0[1] = slope[1];
        let mut derivative =
            [a[0][0] * slope[0] + a[0][1] * slope[1], a[1][0] * slope[0] + a[1][1] * slope[1]];
        let (trace, determinant) = (a[0][0] + a[1][1], a[0][0] * a[1][1] - a[0][1] * a[1][0]);
        let (mut before, mut factorial) = (slope, 1.0);
        for (k, inverse) in INVERSE.iter().enumerate().take(TERMS).skip(2) {
            factorial *= inverse;
            p.0[k] = derivative[0] * factorial;
            q.0[k] = derivative[1] * factorial;
            // Cayley–Hamilton: A² = trace·A − determinant.
            let next = [0, 1].map(|n| trace * derivative[n] - determinant * before[n]);
            before = derivative;
            derivative = next;
        }
        (p, q)
    }

    /// The solution of `x' = a·x + b`.
    #[inline(always)]
    pub fn decay(a: f64, x: f64, slope: f64) -> Poly {
        let (a2, s) = (a * a, slope);
        Poly([
            x,
            s,
            s * a / 2.0,
            s * a2 * (1.0 / 6.0),
            s * a2 * a * (1.0 / 24.0),
            s * a2 * a2 * (1.0 / 120.0),
            s * a2 * a2 * a * (1.0 / 720.0),
        ])
    }

    /// `offset + a·self + b·other`
    #[inline(always)]
    pub fn mix(&self, a: f64, other: &Poly, b: f64, offset: f64) -> Poly {
        let mut sum = Poly(std::array::from_fn(|k| a * self.0[k] + b * other.0[k]));
        sum.0[0] += offset;
        sum
    }

    /// `offset + a·self`
    #[inline(always)]
    pub fn scaled(&self, a: f64, offset: f64) -> Poly {
        let mut sum = Poly(self.0.map(|c| a * c));
        sum.0[0] += offset;
        sum
    }

    #[inline(always)]
    pub fn at(&self, t: f64) -> f64 {
        let (c, t2) = (&self.0, t * t);
        (c[0] + c[1] * t) + t2 * (c[2] + c[3] * t) + t2 * t2 * ((c[4] + c[5] * t) + t2 * c[6])
    }

    #[inline(always)]
    pub fn derivative(&self) -> Poly {
        Poly(std::array::from_fn(|k| self.0.get(k + 1).map_or(0.0, |c| c * (k + 1) as f64)))
    }

    /// The mean from 0 to `t`.
    #[inline(always)]
    pub fn mean(&self, t: f64) -> f64 {
        Poly(std::array::from_fn(|k| self.0[k] * INVERSE[k + 1])).at(t)
    }

    /// The first time up to `end` at which the polynomial has risen to zero.
    #[inline(always)]
    pub fn rises_to_zero(&self, end: f64) -> Option<f64> {
        if self.0[0] >= 0.0 { Some(0.0) } else { (self.at(end) >= 0.0).then(|| self.root(0.0, end)) }
    }

    /// Newton's method inside a bracket with a negative start, falling back on bisection.
    #[inline(always)]
    pub fn root(&self, mut low: f64, mut high: f64) -> f64 {
        let slope = self.derivative();
        let mut t = -self.0[0] / self.0[1];
        for _ in 0..60 {
            if !(t > low && t <= high) {
                t = 0.5 * (low + high);
            }
            let value = self.at(t);
            let step = value / slope.at(t);
            // Convergence is quadratic, so this last step leaves under a millionth of `t`.
            if step.abs() <= 1e-3 * t {
                return (t - step).clamp(low, high);
            }
            if value < 0.0 {
                low = t
            } else {
                high = t
            }
            t -= step;
        }
        high
    }

    /// The time of the turning point between two times, if there is one.
    #[inline(always)]
    pub fn turning_point(&self, from: f64, to: f64) -> Option<f64> {
        let slope = self.derivative();
        let (first, last) = (slope.at(from), slope.at(to));
        (first * last < 0.0).then(|| slope.scaled(-first.signum(), 0.0).root(from, to))
    }
}

/// `poly(t) + Re(ring · e^(pole·t))`
#[derive(Clone, Copy, Debug, Default)]
pub struct Wave {
    pub poly: Poly,
    pub ring: Complex64,
}

/// The least, greatest and mean value over a stretch.
#[derive(Clone, Copy, Debug)]
pub struct Extent {
    pub min: f64,
    pub max: f64,
    pub mean: f64,
}

impl Extent {
    #[inline(always)]
    fn include(&mut self, value: f64) {
        self.min = lesser(self.min, value);
        self.max = greater(self.max, value);
    }
}

// `f64::min` and `max` must handle NaN, which makes them library calls in WebAssembly.
#[inline(always)]
pub fn lesser<T: PartialOrd>(a: T, b: T) -> T {
    if b < a { b } else { a }
}

#[inline(always)]
pub fn greater<T: PartialOrd>(a: T, b: T) -> T {
    if b > a { b } else { a }
}

impl From<Poly> for Wave {
    #[inline(always)]
    fn from(poly: Poly) -> Self {
        Wave { poly, ring: Complex64::ZERO }
    }
}

impl Wave {
    pub fn at(&self, t: f64, pole: Complex64) -> f64 {
        self.poly.at(t) + if self.ring == Complex64::ZERO { 0.0 } else { (self.ring * (pole * t).exp()).re }
    }

    #[inline(always)]
    pub fn extent(&self, from: f64, to: f64, pole: Complex64) -> Extent {
        let poly = &self.poly;
        let (first, last) = (if from == 0.0 { poly.0[0] } else { poly.at(from) }, poly.at(to));
        let mean = match from {
            0.0 => poly.mean(to),
            _ => (first + 4.0 * poly.at(0.5 * (from + to)) + last) / 6.0,
        };
        if self.ring != Complex64::ZERO {
            return self.ringing_extent(from, to, pole, [first, last, mean]);
        }
        let mut extent = Extent { min: lesser(first, last), max: greater(first, last), mean };
        // A wave whose mean slope is near its first cannot have turned round.
        let start_rise = poly.0[1] * to;
        let straight = from == 0.0 && (last - first - start_rise).abs() <= 0.25 * start_rise.abs();
        if !straight && let Some(t) = poly.turning_point(from, to) {
            extent.include(poly.at(t));
        }
        extent
    }

    /// The ringing decays, so its first crest and trough are its largest.
    fn ringing_extent(&self, from: f64, to: f64, pole: Complex64, [first, last, mean]: [f64; 3]) -> Extent {
        let start = if from == 0.0 { self.ring } else { self.ring * (pole * from).exp() };
        let end = start * (pole * (to - from)).exp();
        let ringing_mean = if to > from { ((end - start) / pole).re / (to - from) } else { start.re };
        let mut extent = Extent { min: first + start.re, max: first + start.re, mean: mean + ringing_mean };
        extent.include(last + end.re);
        let half_period = PI / pole.im;
        let turn = (PI / 2.0 - (start * pole).arg()).rem_euclid(PI) / pole.im;
        let mut crest = (start * (pole * turn).exp()).re;
        for t in [from + turn, from + turn + half_period].into_iter().filter(|&t| t < to) {
            extent.include(self.poly.at(t) + crest);
            crest *= -(pole.re * half_period).exp();
        }
        extent
    }
}

/// `∫ Re(z·e^(pole·t))² dt` from 0 to `length`.
pub fn ring_square_integral(z: Complex64, pole: Complex64, length: f64) -> f64 {
    let twice = (2.0 * pole * length).exp();
    let envelope = if pole.re < 0.0 { (2.0 * pole.re * length).exp_m1() / (2.0 * pole.re) } else { length };
    0.5 * (z.norm_sqr() * envelope + (z * z * (twice - 1.0) / (2.0 * pole)).re)
}

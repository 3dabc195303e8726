//! What ends a segment: the comparator, the current limit, or a diode.

use super::End;
use crate::wave::{Poly, greater, lesser};

/// When the switch opens: once `i_L ≥ command + rate·t + per_volt·V_OUT` and `i_L ≥ floor`, or once
/// `i_L ≥ min(limit, late_limit + late_rate·t)`, but not before `blanking`.
#[derive(Clone, Copy, Debug)]
pub struct Gate {
    pub command: f64,
    pub rate: f64,
    pub per_volt: f64,
    pub floor: f64,
    pub limit: f64,
    pub late_limit: f64,
    pub late_rate: f64,
    pub blanking: f64,
}

/// When a diode's current, forward or reverse, comes back to zero.
#[inline]
pub(super) fn current_ends(i_l: &Poly, forward: bool, longest: f64) -> (f64, End) {
    let sign = if forward { -1.0 } else { 1.0 };
    if sign * i_l.at(longest) <= 0.0 {
        return (longest, End::Time);
    }
    let backward = i_l.scaled(sign, 0.0);
    // A current that starts from zero first has to turn round.
    let from = if backward.0[0] < 0.0 { Some(0.0) } else { backward.turning_point(0.0, longest) };
    (from.map_or(0.0, |from| backward.root(from, longest)), End::Commutation)
}

/// When a swing that starts below zero first touches it, even if it turns back within the step.
#[inline]
pub(super) fn first_touch(clamp: &Poly, length: f64) -> Option<f64> {
    if clamp.0[0] >= 0.0 {
        return None;
    }
    clamp.rises_to_zero(length).or_else(|| clamp.rises_to_zero(clamp.turning_point(0.0, length)?))
}

impl Gate {
    #[inline]
    pub(super) fn opens(&self, i_l: &Poly, v_out: &Poly, longest: f64) -> (f64, End) {
        let mut excess = i_l.mix(1.0, v_out, -self.per_volt, -self.command);
        excess.0[1] -= self.rate;
        let reaches =
            |current: f64, end: f64| i_l.scaled(1.0, -current).rises_to_zero(end).unwrap_or(f64::INFINITY);
        let mut opening = (excess.rises_to_zero(longest).unwrap_or(f64::INFINITY), End::Comparator);
        let peak = i_l.at(lesser(opening.0, longest));
        if peak >= self.limit {
            opening = (lesser(opening.0, reaches(self.limit, longest)), End::CurrentLimit);
        } else if peak < self.floor {
            opening.0 = reaches(self.floor, longest);
        }
        if self.late_rate < 0.0 {
            let mut excess = i_l.scaled(1.0, -self.late_limit);
            excess.0[1] -= self.late_rate;
            if let Some(time) = excess.rises_to_zero(lesser(opening.0, longest)) {
                opening = (time, End::CurrentLimit);
            }
        }
        opening.0 = greater(opening.0, self.blanking);
        if opening.0 <= longest { opening } else { (longest, End::Time) }
    }
}

//! What a chip's values mean for its switch: the resistance, the drive and the current limit.

use super::{Chip, LimitByDuty};
use boostlight_kernel::converter::LimitFall;

impl Chip {
    /// What driving the switch takes from the supply, beyond I_Q.
    #[inline]
    pub(crate) fn gate_current(&self, vin: f64, period: f64) -> f64 {
        self.c_gate.map_or(0.0, |c_gate| c_gate.typ * vin / period)
    }

    /// The share of the current limit that is left at a junction temperature, in steps of one degree.
    /// The table holds as long as the curve lies above its minimum. Past its end the curve runs straight on.
    #[inline]
    pub(crate) fn limit_left_at(&self, celsius: f64) -> f64 {
        let (curve, celsius) = (&self.i_lim_when_hot, celsius.ceil().min(self.t_shutdown.typ));
        let piece = curve.windows(2).find(|pair| celsius <= pair[1].0).or(curve.windows(2).last());
        let Some(&[(t0, i0), (t1, i1)]) = piece else { return 1.0 };
        ((i0 + (i1 - i0) * (celsius - t0) / (t1 - t0)) / self.i_lim.low()).min(1.0)
    }

    pub(crate) fn limit_fall(&self) -> LimitFall {
        let fall = |by: LimitByDuty| LimitFall { from: by.from.typ, per_duty: by.per_duty.typ };
        self.i_lim_by_duty.map(fall).unwrap_or_default()
    }

    /// Typical on-resistance: linear between the 3 V and 3.6 V values, level above.
    pub(crate) fn r_ds_at(&self, vin: f64) -> f64 {
        let share = ((3.6 - vin) / 0.6).clamp(0.0, 2.0);
        self.r_ds.typ + self.r_ds_3v.map_or(0.0, |low| (low.typ - self.r_ds.typ) * share)
    }

    /// The highest on-resistance that is published for this input.
    pub(crate) fn r_ds_worst(&self, vin: f64) -> f64 {
        let low_vin = self.r_ds_3v.filter(|_| vin < 3.6).map_or(0.0, |low| low.max);
        self.r_ds_at(vin).max(self.r_ds.high()).max(low_vin)
    }
}

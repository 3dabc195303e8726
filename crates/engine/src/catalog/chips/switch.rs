//! What a chip's values mean for its switch: the resistance, the drive and the current limit.

use super::{ChipData, GateDrive, LimitByDuty, Regulation, SoftStart};
use boostlight_kernel::converter::LimitFall;

impl ChipData {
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

    /// The steps and the length of a soft start that raises the current limit. Such a chip runs into it at each start.
    #[inline]
    pub(crate) fn rising_limit(&self) -> Option<(u32, f64)> {
        if let SoftStart::Limit { count, time } = self.soft_start()? { Some((count, time.typ)) } else { None }
    }

    #[inline]
    pub(super) fn soft_start(&self) -> Option<SoftStart> {
        if let Regulation::Sense { soft_start, .. } = self.regulation { Some(soft_start) } else { None }
    }

    pub(crate) fn limit_fall(&self) -> LimitFall {
        let fall = |by: LimitByDuty| LimitFall { from: by.from.typ, per_duty: by.per_duty.typ };
        self.i_lim_by_duty.map(fall).unwrap_or_default()
    }

    /// The switch's drop at no current.
    pub(crate) fn switch_knee(&self) -> f64 {
        self.bipolar.map_or(0.0, |bipolar| bipolar.v_knee.typ)
    }

    /// What the supply gives to the switch's base, as a share of the switch's current.
    #[inline]
    pub(crate) fn base_share(&self) -> f64 {
        self.bipolar.map_or(0.0, |bipolar| 1.0 / bipolar.beta.typ)
    }

    /// A published resistance as it acts with some input.
    fn driven(&self, r_ds: f64, vin: f64) -> f64 {
        let weakening = self.gate_drive.map_or(1.0, |GateDrive { vin: rated, v_threshold }| {
            (rated.typ - v_threshold.typ) / (vin.max(self.vin.min) - v_threshold.typ)
        });
        r_ds * weakening + self.parasitics.r_extra.map_or(0.0, |extra| extra.typ)
    }

    /// Typical on-resistance. Where one for 3 V is known, it is linear up to 3.6 V and level above.
    pub(crate) fn r_ds_at(&self, vin: f64) -> f64 {
        let share = ((3.6 - vin) / 0.6).clamp(0.0, 2.0);
        self.driven(self.r_ds.typ + self.r_ds_3v.map_or(0.0, |low| (low.typ - self.r_ds.typ) * share), vin)
    }

    /// The highest on-resistance for this input.
    pub(crate) fn r_ds_worst(&self, vin: f64) -> f64 {
        let low_vin = self.r_ds_3v.filter(|_| vin < 3.6).map_or(0.0, |low| low.max);
        self.r_ds_at(vin).max(self.driven(self.r_ds.high().max(low_vin), vin))
    }
}

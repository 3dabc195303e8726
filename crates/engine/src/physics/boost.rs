//! The datasheets' equations for a boost converter, shared by the backlight and AVDD.

use boostlight_kernel::devices::Schottky;

/// One converter at one operating point.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Boost {
    pub v_in: f64,
    pub v_out: f64,
    pub i_out: f64,
    pub eta: f64,
    pub f: f64,
    pub l: f64,
    pub dcr: f64,
    pub r_ds: f64,
    pub i_lim: f64,
    /// What is left under DC bias.
    pub c_out: f64,
    pub esr: f64,
    pub diode: Schottky,
    pub worst_diode: bool,
    /// SLVS790E counts the diode's drop in the ripple current; SLVSC26 does not.
    pub ripple_counts_diode: bool,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Solution {
    /// The diode's drop at the mean inductor current.
    pub v_d: f64,
    /// The diode's drop at the peak current, when SW is highest.
    pub v_d_peak: f64,
    pub duty: f64,
    pub i_dc: f64,
    pub i_pp: f64,
    /// Equation 6 as printed, which holds only in continuous conduction.
    pub i_peak: f64,
    pub i_out_max: f64,
    pub v_ripple: f64,
    pub discontinuous: bool,
    /// The datasheet's peak and duty, from a triangle of current where conduction is discontinuous.
    pub peak: f64,
    pub duty_in_mode: f64,
}

impl Solution {
    /// The inductor's RMS current: of a triangle on a pedestal, or of one that starts from zero.
    pub fn i_rms(&self) -> f64 {
        match self.discontinuous {
            true => (2.0 / 3.0 * self.i_dc * self.peak).sqrt(),
            false => self.i_dc.hypot(self.i_pp / 12f64.sqrt()),
        }
    }
}

impl Boost {
    fn drop_at(&self, current: f64) -> f64 {
        if self.worst_diode { self.diode.worst_drop(current) } else { self.diode.curve.voltage(current) }
    }

    pub fn solve(&self) -> Solution {
        let Boost { v_in, v_out, i_out, eta, f, l, i_lim, .. } = *self;
        // SLVSC26 equation 4.
        let i_dc = v_out * i_out / (v_in * eta);
        let v_d = self.drop_at(i_dc);
        // Equation 5. A converter that cannot step up does not switch.
        let step_up = (v_out - v_in + if self.ripple_counts_diode { v_d } else { 0.0 }).max(0.0);
        let i_pp = 1.0 / (l * (1.0 / step_up + 1.0 / v_in) * f);
        // Equation 6.
        let i_peak = i_dc + i_pp / 2.0;
        // Volt-second balance with the drops in the winding, the switch and the diode.
        let off_voltage = (v_out + v_d - i_dc * self.r_ds).max(f64::MIN_POSITIVE);
        let duty = ((v_out + v_d - v_in + i_dc * self.dcr) / off_voltage).clamp(0.0, 1.0);
        // A triangle that starts from zero has the mean I_P² / (2·I_PP).
        let discontinuous = i_dc < i_pp / 2.0;
        let peak = if discontinuous { (2.0 * i_dc * i_pp).sqrt() } else { i_peak };
        let i_dc_max = if i_pp > i_lim { i_lim * i_lim / (2.0 * i_pp) } else { i_lim - i_pp / 2.0 };
        Solution {
            v_d,
            v_d_peak: self.drop_at(peak),
            duty,
            i_dc,
            i_pp,
            i_peak,
            // Equations 4 and 6 solved for I_OUT, as in SLVS790E §9.1.1.
            i_out_max: v_in * i_dc_max * eta / v_out,
            // Equation 7, with its ESR term.
            v_ripple: (v_out - v_in).max(0.0) * i_out / (v_out * f * self.c_out) + i_out * self.esr,
            discontinuous,
            peak,
            duty_in_mode: if discontinuous { duty * peak / i_pp } else { duty },
        }
    }
}

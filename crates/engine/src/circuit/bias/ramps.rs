//! How the rails rise at power-up, from their cycle averages.

use super::{BiasCircuit, Pump};

/// VIN and VBAT rise in this time. Assumed.
pub const SUPPLY_RISE: f64 = 0.2e-3;
/// A pump counts as ready at this share of its target. Assumed.
const READY: f64 = 0.95;
pub const STEPS: u32 = 600;

impl BiasCircuit {
    pub fn vin_typical(&self) -> f64 {
        0.5 * (self.vin.0 + self.vin.1)
    }

    pub fn enabled_at(&self) -> f64 {
        SUPPLY_RISE * (self.spec().uvlo_rising.typ / self.vin_typical()).min(1.0)
    }

    /// Soft start ramps the reference from zero; until it passes VIN, the diode feeds AVDD.
    pub fn avdd_rising(&self, time: f64) -> f64 {
        let ramp = ((time - self.enabled_at()) / self.spec().t_soft_start.typ).clamp(0.0, 1.0);
        let fed = self.vin_typical() * (time / SUPPLY_RISE).clamp(0.0, 1.0) - self.diode().curve.voltage(0.1);
        (ramp * self.avdd.typical).max(fed).max(0.0)
    }

    pub fn power_good_at(&self) -> f64 {
        self.enabled_at() + self.spec().power_good.typ * self.spec().t_soft_start.typ
    }

    /// `C·dV/dt = (V_open − V)/R − V·I/V_target`, solved exactly over a step, up to the target.
    pub fn pump_step(&self, pump: Pump, voltage: f64, time: f64, step: f64, worst: bool) -> f64 {
        let open = if time < self.enabled_at() {
            0.0
        } else {
            self.pump_open_voltage(pump, self.avdd_rising(time)).max(0.0)
        };
        let (g_pump, g_load) = (1.0 / self.pump_resistance(pump, worst), pump.load / pump.target);
        let end = open * g_pump / (g_pump + g_load);
        (end + (voltage - end) * (-step * (g_pump + g_load) / self.c_pump).exp()).min(pump.target)
    }

    /// When the slower pump is ready; `None` if one never is.
    pub fn pumps_ready_at(&self, worst: bool) -> Option<f64> {
        let ready = |pump: Pump| {
            let step = (2.0 * self.spec().t_soft_start.typ
                + 6.0 * self.pump_resistance(pump, worst) * self.c_pump)
                / f64::from(STEPS);
            let mut voltage = 0.0;
            (1..=STEPS).map(|n| f64::from(n) * step).find(|&time| {
                voltage = self.pump_step(pump, voltage, time, step, worst);
                voltage >= READY * pump.target
            })
        };
        Some(ready(self.pumps[0])?.max(ready(self.pumps[1])?))
    }
}

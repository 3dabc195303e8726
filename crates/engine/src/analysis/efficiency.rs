//! Efficiency against brightness and input voltage. Each point is a steady-state simulation.

use super::Curve;
use crate::circuit::{Brightness, Circuit};
use crate::sim::{Measurements, Steady};
use crate::support::units::Unit;
use serde::{Deserialize, Serialize};

/// Points at which the converter cannot hold its current are left out.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct EfficiencyCurves {
    /// Against the share of full brightness, at the lowest, nominal and highest input.
    pub by_brightness: Vec<Curve>,
    /// Efficiency and LED efficiency against the input voltage, at full brightness.
    pub by_input: Vec<Curve>,
    /// Battery current against the input voltage.
    pub battery_current: Curve,
}

impl Circuit {
    fn measured_at(&self, vin: f64, duty: f64) -> Option<Measurements> {
        let mut circuit = self.typical_steady();
        circuit.simulation.vin = Some(vin);
        circuit.brightness = Brightness::Pwm { frequency: self.chip.dimming.frequency.max.min(40e3), duty };
        let run = circuit.simulate();
        let failed = matches!(
            run.outcome().steady?,
            Steady::Overloaded | Steady::LatchedOff | Steady::Off | Steady::NotSwitching
        );
        (!failed).then_some(run.outcome().measurements)
    }

    /// Simulates the steady state across brightness and input voltage.
    pub fn efficiency_curves(&self) -> EfficiencyCurves {
        let mut inputs = vec![self.vin_min, self.vin_nom, self.vin_max];
        inputs.dedup();
        let dimmed = |&vin: &f64| {
            let duties = [0.05, 0.1, 0.2, 0.3, 0.45, 0.6, 0.8, 1.0];
            let points =
                duties.into_iter().filter_map(|duty| Some((duty, self.measured_at(vin, duty)?.efficiency)));
            Curve::new(format!("{} in", Unit::Volt.show(vin)), points)
        };
        let (low, high) =
            ((0.8 * self.vin_min).max(self.chip.vin.min), (1.25 * self.vin_max).min(self.chip.vin.max));
        let sweep: Vec<(f64, Measurements)> = (0..=16)
            .map(|step| low + (high - low) * f64::from(step) / 16.0)
            .filter_map(|vin| Some((vin, self.measured_at(vin, 1.0)?)))
            .collect();
        let curve = |name: &str, value: fn(&Measurements) -> f64| {
            Curve::new(name, sweep.iter().map(|(vin, m)| (*vin, value(m))))
        };
        EfficiencyCurves {
            by_brightness: inputs.iter().map(dimmed).collect(),
            by_input: vec![
                curve("To the output", |m| m.efficiency),
                curve("To the LEDs", |m| m.led_efficiency),
            ],
            battery_current: curve("Battery current", |m| m.i_in),
        }
    }
}

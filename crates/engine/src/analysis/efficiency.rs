//! Efficiency against brightness and input voltage. Each point is a steady-state simulation.

use super::Curve;
use crate::circuit::{Brightness, Circuit, script};
use crate::sim;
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

fn measured_at(c: &Circuit, vin: f64, duty: f64) -> Option<Measurements> {
    let mut circuit = script::typical_steady(c);
    circuit.simulation.vin = Some(vin);
    let dimming = &c.chip.dimming;
    let frequency = if dimming.chops_converter() { c.pwm_frequency } else { dimming.frequency.max.min(40e3) };
    circuit.brightness = Brightness::Pwm { frequency, duty };
    let run = sim::simulate(&circuit);
    let failed = matches!(
        run.outcome().steady?,
        Steady::Overloaded | Steady::LatchedOff | Steady::Off | Steady::NotSwitching
    );
    (!failed).then_some(run.outcome().measurements)
}

pub(crate) fn curves(c: &Circuit) -> EfficiencyCurves {
    let mut inputs = vec![c.vin_min, c.vin_nom, c.vin_max];
    inputs.dedup();
    let dimmed = |&vin: &f64| {
        let duties = [0.05, 0.1, 0.2, 0.3, 0.45, 0.6, 0.8, 1.0];
        let points =
            duties.into_iter().filter_map(|duty| Some((duty, measured_at(c, vin, duty)?.efficiency)));
        Curve::new(format!("{} in", Unit::Volt.show(vin)), points)
    };
    let (low, high) = ((0.8 * c.vin_min).max(c.chip.vin.min), (1.25 * c.vin_max).min(c.chip.vin.max));
    let sweep: Vec<(f64, Measurements)> = (0..=16)
        .map(|step| low + (high - low) * f64::from(step) / 16.0)
        .filter_map(|vin| Some((vin, measured_at(c, vin, 1.0)?)))
        .collect();
    let curve = |name: &str, value: fn(&Measurements) -> f64| {
        Curve::new(name, sweep.iter().map(|(vin, m)| (*vin, value(m))))
    };
    EfficiencyCurves {
        by_brightness: inputs.iter().map(dimmed).collect(),
        by_input: vec![curve("To the output", |m| m.efficiency), curve("To the LEDs", |m| m.led_efficiency)],
        battery_current: curve("Battery current", |m| m.i_in),
    }
}

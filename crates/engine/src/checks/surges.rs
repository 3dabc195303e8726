//! The current that the supply must give at start-up, at each dimming pulse and with the panel unplugged.
//!
//! The input capacitor bridges a short surge, by as much charge as it gives while it sags. The supply must give the
//! least current with which the capacitor never lacks more than that. That is the surge's mean over the time that
//! is bridged, less the capacitor's share.

use crate::circuit::board::Board;
use crate::circuit::{Brightness, Circuit, Settings, board, heat, point};
use crate::design::{Corner, Key};
use crate::sim::record::extremes::{self, LASTING};
use crate::sim::record::trace::Trace;
use crate::sim::{Scenario, swing};
use boostlight_kernel::devices::bisect;

/// How far the input may sag, as a share of its lowest voltage. Assumed.
pub(crate) const SAG: f64 = 0.05;

/// One run, at the lowest input.
pub(crate) struct Surge {
    /// `Steady` stands for the dimming pulses.
    pub scenario: Scenario,
    pub corner: Corner,
    pub duty: Option<f64>,
    trace: Trace,
    /// The current that goes on, which no capacitor bridges.
    lasting: f64,
}

impl Surge {
    /// What the supply must give.
    pub fn current(&self, c: &Circuit) -> f64 {
        let (highest, bridged) = (self.trace.range(|cycle| cycle.i_in).1, c.c_in * SAG * c.vin_min);
        bisect(self.lasting, highest.max(self.lasting), 16, |supply| self.trace.deficit(supply) > bridged)
    }

    /// The input capacitance with which a supply would do, if any.
    pub fn capacitance_for(&self, c: &Circuit, supply: f64) -> Option<f64> {
        (self.lasting < supply).then(|| self.trace.deficit(supply) / (SAG * c.vin_min))
    }
}

/// The duty at which the pulses are judged, where the signal chops the load.
fn chopping_duty(c: &Circuit) -> Option<(f64, f64)> {
    let Brightness::Pwm { frequency, duty } = c.brightness else { return None };
    let duty = if c.design().has(Key::Duty) && duty > 0.0 && duty < 1.0 { duty } else { 0.5 };
    c.chip.dimming.is_chopped().then_some((frequency, duty))
}

/// With typical parts, or at worst case. A run into the current limit draws most with the highest limit, and any
/// other with the heaviest load.
pub(crate) fn of(c: &Circuit, is_worst: bool) -> Vec<Surge> {
    let corner_of =
        |scenario: Scenario| match scenario == Scenario::OpenAll || c.chip.rising_limit().is_some() {
            _ if !is_worst => Corner::Typical,
            true => Corner::Fault,
            false => Corner::Worst,
        };
    let mut circuit = c.clone();
    let settings = Settings { vin: Some(c.vin_min), full_brightness: true, ..Settings::TYPICAL_STEADY };
    let mut surges = Vec::new();
    for scenario in [Scenario::Startup, Scenario::OpenAll] {
        let corner = corner_of(scenario);
        circuit.simulation = Settings { scenario, corner, ..settings.clone() };
        let trace = extremes::trace(&circuit);
        // The run of a chip that latches ends early.
        let has_ended = trace.cycles.last().is_none_or(|last| last.i_in < 1e-3);
        let lasting = if has_ended { 0.0 } else { trace.mean(|cycle| cycle.i_in, LASTING) };
        surges.push(Surge { scenario, corner, duty: None, trace, lasting });
    }
    if let Some((frequency, duty)) = chopping_duty(c) {
        let corner = corner_of(Scenario::Steady);
        circuit.simulation = Settings { corner, full_brightness: false, ..settings };
        circuit.brightness = Brightness::Pwm { frequency, duty };
        surges.extend(swing::over_the_signal(&circuit).map(|trace| {
            let lasting = trace.mean(|cycle| cycle.i_in, f64::INFINITY);
            Surge { scenario: Scenario::Steady, corner, duty: Some(duty), trace, lasting }
        }));
    }
    surges
}

/// The steady current at full brightness and the lowest input, in closed form.
pub(crate) fn steady(c: &Circuit, corner: Corner) -> f64 {
    heat::supply_current(c, &point::solve(c, Board { vin: c.vin_min, ..board::at(c, corner) }))
}

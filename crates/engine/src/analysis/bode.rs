//! The loop gain, from the simulator's own cycle map about its periodic state.

use super::Curve;
use crate::circuit::{Circuit, script};
use crate::sim::{Linearization, Machine};
use num_complex::Complex64;
use serde::{Deserialize, Serialize};
use std::f64::consts::TAU;

/// A part whose effect on the loop can be shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum LoopPart {
    /// The inductance.
    Inductor,
    /// The output capacitance.
    OutputCapacitor,
    /// C_COMP.
    CompCapacitor,
}

/// Why a design has no Bode plot.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, thiserror::Error)]
#[non_exhaustive]
pub enum NoBode {
    /// The chip regulates in steps.
    #[error(
        "This chip steps its output between two thresholds. That loop is not linear, so it has no Bode plot."
    )]
    NotLinear,
    /// The converter has no regulated cycle that repeats.
    #[error("The converter has no regulated periodic state here, so there is no point to linearise about.")]
    NotPeriodic,
}

/// Loop gain against frequency. It rests on fitted or assumed values, and is no verdict.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Bode {
    /// In dB.
    pub gain: Curve,
    /// In degrees, from −90 at low frequency.
    pub phase: Curve,
    /// The crossover frequency, and the phase margin there.
    pub crossover: Option<(f64, f64)>,
}

/// The stage's two states are in A, and `G = c·(z·I − A)⁻¹·b + d` leads from COMP to the feedback. A
/// resistor in series with C_COMP acts within the cycle, so its path `P = g_m·R` is closed in G already.
///
/// `T(z) = G·(P + g_m·T/(C·(z − 1) + T/R_out)) / (1 − G·P)`
fn loop_gain(machine: &Machine, at: &Linearization, frequency: f64) -> Complex64 {
    let (period, control, j) = (at.period, &machine.plant.modulator.control, &at.jacobian);
    let z = Complex64::cis(TAU * frequency * period);
    let determinant = (z - j[0][0]) * (z - j[1][1]) - j[0][1] * j[1][0];
    let current = ((z - j[1][1]) * j[0][2] + j[0][1] * j[1][2]) / determinant;
    let voltage = ((z - j[0][0]) * j[1][2] + j[1][0] * j[0][2]) / determinant;
    let stage = at.feedback[0] * current + at.feedback[1] * voltage + at.feedback[2];
    let integral = control.gm * period / ((z - 1.0) / control.per_c_comp + period * control.g_out);
    let proportional = control.gm * control.r_comp;
    stage * (proportional + integral) / (1.0 - stage * proportional)
}

pub(crate) fn of(c: &Circuit, scaled: Option<(LoopPart, f64)>) -> Result<Bode, NoBode> {
    if c.chip.dial().is_some() {
        return Err(NoBode::NotLinear);
    }
    let mut circuit = script::typical_steady(c);
    match scaled.map(|(part, factor)| (part, factor.clamp(0.1, 10.0))) {
        Some((LoopPart::Inductor, factor)) => circuit.l *= factor,
        Some((LoopPart::OutputCapacitor, factor)) => circuit.c_out *= factor,
        Some((LoopPart::CompCapacitor, factor)) => circuit.c_comp *= factor,
        None => {}
    }
    let (machine, at) = Machine::periodic(&circuit, Vec::new(), true).ok_or(NoBode::NotPeriodic)?;
    let (mut gain, mut phase, mut last) = (Vec::new(), Vec::new(), -90.0);
    let frequencies = (40..=212).map(|step| 10f64.powf(f64::from(step) / 40.0));
    // The map samples the loop once a cycle.
    for frequency in frequencies.take_while(|frequency| frequency * at.period < 0.4) {
        let response = loop_gain(&machine, &at, frequency);
        last += (response.arg().to_degrees() - last + 180.0).rem_euclid(360.0) - 180.0;
        gain.push((frequency, 20.0 * response.norm().log10()));
        phase.push((frequency, last));
    }
    let crossover = (1..gain.len()).rev().find(|&k| gain[k - 1].1 >= 0.0 && gain[k].1 < 0.0).map(|k| {
        let share = gain[k - 1].1 / (gain[k - 1].1 - gain[k].1);
        (
            gain[k - 1].0 * (gain[k].0 / gain[k - 1].0).powf(share),
            180.0 + phase[k - 1].1 + share * (phase[k].1 - phase[k - 1].1),
        )
    });
    Ok(Bode { gain: Curve::new("Gain", gain), phase: Curve::new("Phase", phase), crossover })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Design;

    #[test]
    fn the_plot_matches_a_small_signal_injected_in_the_transient_simulation() {
        for link in [
            "chip=TPS61163A&vin=3.6&leds=7s2p&vf=3&riset=63.4k&l=10u",
            "chip=TPS61163A&vin=3.6&leds=10s2p&vf=3&riset=63.4k&l=4.7u&cout=2.2u&ccomp=470n",
            "chip=TPS61162D&vin=4.2&leds=5s1p&vf=3&riset=127k&l=4.7u",
            "chip=TPS61165&vin=5&leds=3s1p&vf=3.2&rset=0.57&l=10u",
            "chip=TPS61165&vin=12&leds=8s1p&vf=3.2&rset=10&l=22u&cout=4.7u",
        ] {
            let circuit = Design::from_link(link).circuit().unwrap();
            let crossover = circuit.bode(None).unwrap().crossover.unwrap().0;
            let (machine, at) = Machine::periodic(&circuit, Vec::new(), true).unwrap();
            for frequency in [0.1, 0.3, 0.6, 1.0].map(|share| share * crossover) {
                let closed = machine.clone().response_to_reference(frequency, 2e-3);
                let ratio = closed / (1.0 - closed) / loop_gain(&machine, &at, frequency);
                let (decibels, degrees) = (20.0 * ratio.norm().log10(), ratio.arg().to_degrees());
                println!("{link} at {frequency:.0} Hz: {decibels:.2} dB, {degrees:.2}°");
                assert!(decibels.abs() < 1.0 && degrees.abs() < 5.0);
            }
        }
    }
}

//! How the output and the light swing in a dimmed steady state: with the signal, or in bursts.

use super::chopped;
use super::machine::Machine;
use super::record::trace::Trace;

use crate::circuit::{Brightness, Circuit, script};
use crate::physics::senses::{self, Flicker};
use crate::support::units::Unit::{Fraction, Hertz, Volt};
use serde::{Deserialize, Serialize};

/// A slower signal is simulated at this frequency. All that it sets off is over within such a period.
const SLOWEST: f64 = 20.0;
/// A balanced machine runs this long before it is watched, and is then watched as long again.
const SETTLING: f64 = 2.5e-3;
/// Bursts that are too rare to be counted in that time are watched this long.
const FOR_RARE_BURSTS: f64 = 30e-3;

/// The steady state at one dimming setting with typical parts, without the ripple of the single switching cycle.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Swing {
    /// The mean LED current, as a share of full scale.
    pub share: f64,
    /// Of the dimming signal or of the bursts. `None` where every cycle is alike.
    pub frequency: Option<f64>,
    /// Whether it comes from bursts at a light load, and not from the signal.
    pub is_bursting: bool,
    /// On the output capacitor, peak to peak.
    pub ripple: f64,
    /// The light's `(max − min) / (max + min)`. Light is taken to follow the current.
    pub modulation: f64,
}

impl Swing {
    /// Whether the ripple lies in the range of hearing, and is large enough to be worth a word.
    pub fn is_audible(&self) -> bool {
        self.frequency.is_some_and(|frequency| senses::is_audible(frequency, self.ripple))
    }

    /// Where the light falls against the lines of IEEE 1789.
    pub fn flicker(&self) -> Flicker {
        self.frequency.map_or(Flicker::NoEffect, |frequency| Flicker::of(frequency, self.modulation))
    }

    /// The frequency, the ripple and the modulation, as cells of a table.
    #[doc(hidden)]
    pub fn in_words(&self) -> [String; 3] {
        let Some(frequency) = self.frequency else { return ["none".into(), String::new(), String::new()] };
        [
            Hertz.show(frequency) + if self.is_bursting { ", bursts" } else { "" },
            Volt.show_digits(self.ripple, 2) + if self.is_audible() { ", audible" } else { "" },
            format!(
                "{}, {}",
                Fraction.show_short((1e3 * self.modulation).round() / 1e3),
                self.flicker().label()
            ),
        ]
    }

    fn steady(share: f64) -> Swing {
        Swing { share, frequency: None, is_bursting: false, ripple: 0.0, modulation: 0.0 }
    }

    fn of(trace: &Trace, frequency: f64, is_bursting: bool) -> Swing {
        let ((low, high), (dark, bright)) =
            (trace.range(|cycle| cycle.v_out), trace.range(|cycle| cycle.light));
        let share = trace.mean(|cycle| cycle.light, f64::INFINITY);
        let modulation = senses::modulation(dark, bright);
        Swing { share, frequency: Some(frequency), is_bursting, ripple: high - low, modulation }
    }
}

/// The design's signal, if it has edges that reach the output.
fn signal(c: &Circuit) -> Option<(f64, f64)> {
    let Brightness::Pwm { frequency, duty } = c.brightness else { return None };
    (duty > 0.0 && duty < 1.0 && c.chip.dimming.passes_on(frequency)).then_some((frequency, duty))
}

/// Whole periods of the signal once the state repeats with it, at the circuit's own corner.
pub(crate) fn over_the_signal(c: &Circuit) -> Option<Trace> {
    let ((frequency, duty), mut circuit) = (signal(c)?, c.clone());
    let frequency = frequency.max(SLOWEST);
    circuit.brightness = Brightness::Pwm { frequency, duty };
    let periods = |time: f64| (time * frequency).ceil() / frequency;
    let mut machine = match c.chip.dimming.chops_converter() {
        true => chopped::settled(&circuit, Vec::new()),
        false => {
            let mut machine = Machine::balanced(&circuit, Vec::new(), 0.0, false);
            // The loop of a chip that chops its LEDs settles only while they are lit.
            let lit = if c.chip.dimming.is_chopped() { duty.max(0.2) } else { 0.4 };
            Trace::until(&mut machine, periods(SETTLING / lit));
            machine
        }
    };
    let until = machine.time + periods(0.4 * SETTLING);
    Some(Trace::until(&mut machine, until))
}

pub(crate) fn of(c: &Circuit) -> Swing {
    let circuit = &script::typical_steady(c);
    if let Some((trace, (frequency, _))) = over_the_signal(circuit).zip(signal(circuit)) {
        return Swing::of(&trace, frequency, false);
    }
    if let Some((mut machine, _)) = Machine::periodic(circuit, Vec::new(), true) {
        let until = 8.0 * machine.plant.modulator.longest_cycle();
        return Swing::steady(Trace::until(&mut machine, until).mean(|cycle| cycle.light, until));
    }
    let mut machine = Machine::balanced(circuit, Vec::new(), 0.0, true);
    Trace::until(&mut machine, SETTLING);
    let mut trace = Trace::until(&mut machine, 2.0 * SETTLING);
    let (low, high) = trace.range(|cycle| cycle.v_out);
    if trace.frequency().is_none() && high - low > 0.5 * senses::LEAST_RIPPLE {
        trace = Trace::until(&mut machine, FOR_RARE_BURSTS);
    }
    match trace.frequency() {
        Some(frequency) => Swing::of(&trace, frequency, true),
        None => Swing::steady(trace.mean(|cycle| cycle.light, SETTLING)),
    }
}

//! The state that repeats with the dimming signal, on a chip whose converter that signal chops.

use super::control::supervisor::State;
use super::leap::Leaper;
use super::log::Log;
use super::{Machine, Timed};
use crate::circuit::{Brightness, Circuit, script};

/// A round takes whole periods of the signal, and at least this many cycles, which evens out the clock's phase.
const LEAST_CYCLES: f64 = 400.0;
const MOST_ROUNDS: u32 = 14;
/// It has settled when the current changes by less than this share of itself, or than `DARK` of full scale.
const SETTLED: f64 = 0.005;
const DARK: f64 = 1e-4;

/// Runs until a time, and returns the mean of FB.
fn mean_feedback(machine: &mut Machine, leaper: &mut Leaper, until: f64) -> f64 {
    let (start, mut sum, mut before) = (machine.time, 0.0, 0.0);
    let mut log = Log::default();
    loop {
        let from = machine.time;
        leaper.step(machine, &mut log, until, None);
        let (cycle, leapt) = (&machine.last, machine.time - from - machine.last.length);
        let mean = cycle.feedback / cycle.length;
        sum += cycle.feedback + 0.5 * (before + mean) * leapt;
        before = mean;
        if machine.time >= until - 0.5 * cycle.length {
            return sum / (machine.time - start);
        }
    }
}

/// The machine at a rising edge once it has settled, and the mean current as a share of full scale.
fn settle(c: &Circuit, frequency: f64) -> (Machine, f64) {
    let (mut machine, mut leaper) = (Machine::balanced(c, Vec::new(), 0.0, false), Leaper::default());
    let plant = machine.plant.clone();
    let span = (LEAST_CYCLES * plant.modulator.period * frequency).ceil() / frequency;
    // The voltage by which dim LEDs take e times the current, and the charge of a round at full scale as a voltage.
    let bend = f64::from(plant.series) * c.led.n_vt;
    let full_charge = plant.i_full * f64::from(plant.strings) * span / plant.stage.c_out;
    let mut share = f64::NAN;
    for round in 1..=MOST_ROUNDS {
        let (v_before, share_before) = (machine.converter.stage.v, share);
        share = mean_feedback(&mut machine, &mut leaper, f64::from(round) * span) / plant.v_reg;
        let stored = (machine.converter.stage.v - v_before) / full_charge;
        let tolerance = SETTLED * share + DARK;
        let is_forgotten = round > 1
            && share * full_charge > 10.0 * bend
            && c.chip.dimming.restarts(frequency, c.brightness_share());
        if stored.abs() < tolerance && (is_forgotten || (share - share_before).abs() < tolerance) {
            break;
        }
        // Dim LEDs would take many rounds to drain the output to where they take what the converter gives.
        if share * full_charge < bend && share > 0.0 {
            let stage = &mut machine.converter.stage;
            stage.v =
                (v_before + bend * (1.0 + stored / share).clamp(0.02, 4.0).ln()).max(stage.v.min(stage.vin));
            machine.converter.load.changed();
        }
    }
    (machine, share.max(0.0))
}

fn frequency_of(c: &Circuit) -> Option<f64> {
    let Brightness::Pwm { frequency, duty } = c.brightness else { return None };
    (c.chip.dimming.chops_converter() && duty > 0.0 && duty < 1.0).then_some(frequency)
}

/// The mean LED current of a typical board as a share of full scale. `None` unless its converter is being chopped.
pub(crate) fn brightness(c: &Circuit) -> Option<f64> {
    Some(settle(&script::typical_steady(c), frequency_of(c)?).1)
}

/// A machine that meets a rising edge at time zero, as it has met many before.
pub(super) fn settled(c: &Circuit, script: Vec<Timed>) -> Machine {
    let (found, mut machine) =
        (settle(c, frequency_of(c).unwrap_or(c.pwm_frequency)).0, Machine::balanced(c, script, 0.0, false));
    (machine.converter.stage, machine.converter.comp) = (found.converter.stage, found.converter.comp);
    machine.converter.load.changed();
    if !found.is_running() {
        machine.supervisor.state = State::Off;
    }
    machine
}

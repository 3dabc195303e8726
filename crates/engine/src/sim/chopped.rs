//! The state that repeats with the dimming signal, on a chip whose converter that signal chops.

use super::control::supervisor::State;
use super::leap::Leaper;
use super::log::Log;
use super::{Machine, Timed};
use crate::circuit::{Brightness, Circuit, script};
use crate::design::Corner;
use boostlight_kernel::converter::Converter;

/// A round takes whole periods of the signal, and at least this many cycles, which evens out the clock's phase.
const LEAST_CYCLES: f64 = 400.0;
const MOST_ROUNDS: u32 = 14;
/// After a round of this length, only the output remembers the one before.
const LONG: f64 = 2e-3;
/// A loop that has not come to rest in this many cycles is taken as it is.
const MOST_CYCLES: f64 = 20_000.0;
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

/// Runs a machine in rounds of whole periods.
struct Rounds {
    machine: Machine,
    leaper: Leaper,
    span: f64,
    done: u32,
    /// How far the full-scale current would raise the output in a round.
    full_rise: f64,
}

/// What a round brought, each as a share of the full-scale current.
#[derive(Clone, Copy)]
struct Round {
    /// In the LEDs, and into the output capacitor.
    lit: f64,
    stored: f64,
    /// The lack of current that COMP has integrated.
    lacking: f64,
}

impl Rounds {
    fn new(c: &Circuit, frequency: f64) -> Rounds {
        let (mut machine, mut undimmed) = (Machine::balanced(c, Vec::new(), 0.0, false), c.clone());
        // While the signal is high, the converter gives about the full current.
        undimmed.brightness = Brightness::Full;
        machine.converter.comp = Machine::balanced(&undimmed, Vec::new(), 0.0, false).converter.comp;
        let plant = &machine.plant;
        let span = (LEAST_CYCLES * plant.modulator.period * frequency).ceil() / frequency;
        let full_rise = plant.i_full * f64::from(plant.strings) * span / plant.stage.c_out;
        Rounds { machine, leaper: Leaper::default(), span, done: 0, full_rise }
    }

    fn next(&mut self) -> Round {
        let (v, comp) = (self.machine.converter.stage.v, self.machine.converter.comp);
        self.done += 1;
        let feedback = mean_feedback(&mut self.machine, &mut self.leaper, f64::from(self.done) * self.span);
        let Machine { plant, converter, .. } = &self.machine;
        let control = &plant.modulator.control;
        Round {
            lit: feedback / plant.v_reg,
            stored: (converter.stage.v - v) / self.full_rise,
            lacking: (converter.comp - comp) / (control.gm * plant.v_reg * self.span * control.per_c_comp),
        }
    }

    /// Dim LEDs would take many rounds to bring the output to where they take what the converter gives.
    /// `bend` is the voltage by which they take e times the current.
    fn hasten_output(&mut self, Round { lit, stored, .. }: Round, bend: f64) {
        if lit > 0.0 && lit * self.full_rise < bend {
            let Converter { stage, load, .. } = &mut self.machine.converter;
            let settled =
                stage.v - stored * self.full_rise + bend * (1.0 + stored / lit).clamp(0.02, 4.0).ln();
            stage.v += 0.7 * (settled.max(stage.v.min(stage.vin)) - stage.v);
            load.changed();
        }
    }

    /// Where each pulse starts the chip anew, only the output has to settle.
    fn settle_output(&mut self, bend: f64) -> f64 {
        let mut before = None;
        loop {
            let round = self.next();
            self.hasten_output(round, bend);
            let tolerance = SETTLED * round.lit + DARK;
            let repeats = |lit: f64| self.span > LONG || (round.lit - lit).abs() < tolerance;
            if self.done == MOST_ROUNDS || (round.stored.abs() < tolerance && before.is_some_and(repeats)) {
                return round.lit + 0.5 * round.stored;
            }
            before = Some(round.lit);
        }
    }

    /// Where COMP lasts from pulse to pulse, the loop has to settle. What COMP has integrated the LEDs will get,
    /// so the current is known long before: once two rounds agree on it, each within `unrest` of a balance.
    fn settle_loop(&mut self, unrest: f64) -> f64 {
        let most = (MOST_CYCLES * self.machine.plant.modulator.period / self.span).max(4.0) as usize;
        let mut rounds = vec![self.next()];
        while rounds.len() < most {
            let (before, round) = (rounds[rounds.len() - 1], self.next());
            let [earlier, share] = [before, round].map(|round| round.lit + round.lacking);
            let is_calm = |round: Round| round.lacking.abs().max(round.stored.abs()) < unrest * share + DARK;
            if (share - earlier).abs() < SETTLED * share + DARK && is_calm(round) && is_calm(before) {
                return share;
            }
            rounds.push(round);
        }
        let late = &rounds[most / 2..];
        late.iter().map(|round| round.lit).sum::<f64>() / late.len() as f64
    }
}

/// The machine at a rising edge once it has settled, and the mean current as a share of full scale.
fn settle(c: &Circuit, frequency: f64, unrest: f64) -> (Machine, f64) {
    let mut rounds = Rounds::new(c, frequency);
    let share = match c.chip.dimming.restarts(frequency, c.brightness_share()) {
        true => rounds.settle_output(f64::from(c.series) * c.led.n_vt),
        false => rounds.settle_loop(unrest),
    };
    (rounds.machine, share.max(0.0))
}

fn frequency_of(c: &Circuit) -> Option<f64> {
    let Brightness::Pwm { frequency, duty } = c.brightness else { return None };
    (c.chip.dimming.chops_converter() && duty > 0.0 && duty < 1.0).then_some(frequency)
}

/// The mean LED current as a share of that board's full scale. `None` unless its converter is being chopped.
pub(crate) fn brightness(c: &Circuit, corner: Corner) -> Option<f64> {
    let (frequency, mut circuit) = (frequency_of(c)?, script::typical_steady(c));
    circuit.simulation.corner = corner;
    Some(settle(&circuit, frequency, 0.2).1)
}

/// A machine that meets a rising edge at time zero, as it has met many before.
pub(super) fn settled(c: &Circuit, script: Vec<Timed>) -> Machine {
    let (found, mut machine) = (
        settle(c, frequency_of(c).unwrap_or(c.pwm_frequency), 2.0 * SETTLED).0,
        Machine::balanced(c, script, 0.0, false),
    );
    (machine.converter.stage, machine.converter.comp) = (found.converter.stage, found.converter.comp);
    machine.converter.load.changed();
    if !found.is_running() {
        machine.supervisor.state = State::Off;
    }
    machine
}

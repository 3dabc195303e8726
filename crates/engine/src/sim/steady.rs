//! Finds the periodic state directly, by Newton's method on the map from one clock edge to the next.

use super::control::pins::PinLogic;
use super::control::supervisor::{State, Supervisor};
use super::log::Log;
use super::machine::Machine;
use super::power::plant::{Controller, Plant};

use crate::circuit::board::Board;
use crate::circuit::{Brightness, Circuit, board, dimmed, heat, point};
use boostlight_kernel::converter::{Converter, Cycle, Drive};
use boostlight_kernel::devices::bisect;
use boostlight_kernel::power_stage::PowerStage;
use boostlight_kernel::stage::Phase;
use serde::{Deserialize, Serialize};

/// What a converter settles into.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Steady {
    /// Every cycle is the same.
    Periodic,
    /// At the current limit or D_max, short of the set current.
    Overloaded,
    /// The chip switches in bursts of its least pulse.
    Pfm,
    /// The shortest pulse gives too much, so some are left out.
    PulseSkipping,
    /// Long and short pulses take turns.
    Subharmonic,
    /// The loop has not come to rest by the end of the run.
    Unsettled,
    /// The LED current is chopped by the dimming signal.
    Chopped,
    /// The chip runs, but gives no pulse.
    NotSwitching,
    /// A protection has stopped the chip.
    LatchedOff,
    /// In lockout, shut down, or too hot.
    Off,
    /// In discontinuous conduction, each pulse starts at another phase of the switch node's ringing.
    Ringing,
}

impl Steady {
    /// The word for it in JSON: `pulse-skipping`.
    pub fn name(self) -> &'static str {
        self.words().0
    }

    /// What it means, in one sentence.
    pub fn description(self) -> &'static str {
        self.words().1
    }

    fn words(self) -> (&'static str, &'static str) {
        match self {
            Steady::Periodic => ("periodic", "Periodic steady state."),
            Steady::Overloaded => (
                "overloaded",
                "No regulated periodic state: the current limit or D_max holds the output down.",
            ),
            Steady::Pfm => ("pfm", "No periodic state: the chip switches in bursts (PFM)."),
            Steady::PulseSkipping => ("pulse-skipping", "No periodic state: the chip skips pulses."),
            Steady::Subharmonic => (
                "subharmonic",
                "No periodic state: subharmonic oscillation, with the assumed slope compensation.",
            ),
            Steady::Ringing => (
                "ringing",
                "No periodic state: each pulse starts at another phase of SW's ringing, which does no harm.",
            ),
            Steady::Unsettled => (
                "unsettled",
                "No periodic state: the loop does not come to rest, with the assumed loop values.",
            ),
            Steady::Chopped => {
                ("chopped", "No state that repeats each cycle: dimming chops the LED current.")
            }
            Steady::NotSwitching => ("not-switching", "No periodic state: the chip does not switch."),
            Steady::LatchedOff => ("latched-off", "No periodic state: the chip is latched off."),
            Steady::Off => ("off", "No periodic state: the chip is off."),
        }
    }
}

/// The inductor current, the capacitor's voltage once the switch has dumped the node, and COMP.
pub(super) type Vector = [f64; 3];
pub(super) type Matrix = [[f64; 3]; 3];

/// The cycle map about one state.
pub(crate) struct Linearization {
    /// Each row is one state's dependence on the three.
    pub jacobian: Matrix,
    /// The same for the cycle's mean feedback voltage.
    pub feedback: Vector,
    /// The cycle's length.
    pub period: f64,
}

pub(super) fn vector(converter: &Converter) -> Vector {
    let stage = &converter.stage;
    [stage.i, stage.v - stage.parts.c_j * stage.sw / stage.parts.c, converter.comp]
}

fn place(converter: &mut Converter, x: Vector) {
    let stage = &mut converter.stage;
    stage.i = x[0];
    stage.v = x[1];
    stage.sw = 0.0;
    stage.phase = Phase::Float;
    converter.comp = x[2];
    converter.load.seek(x[1]);
}

fn map(plant: &Plant, converter: &mut Converter, x: Vector) -> (Vector, Cycle) {
    place(converter, x);
    let cycle = converter.cycle(&plant.modulator, None);
    (vector(converter), cycle)
}

fn linearize(plant: &Plant, converter: &mut Converter, x: Vector, period: f64) -> Linearization {
    let nudges = [1e-4, 1e-3, 1e-4 / plant.modulator.control.gain];
    let mut result = Linearization { jacobian: Matrix::default(), feedback: Vector::default(), period };
    for (column, nudge) in nudges.into_iter().enumerate() {
        let [(up, above), (down, below)] = [nudge, -nudge].map(|by| {
            let mut moved = x;
            moved[column] += by;
            map(plant, converter, moved)
        });
        (0..3).for_each(|row| result.jacobian[row][column] = (up[row] - down[row]) / (2.0 * nudge));
        result.feedback[column] =
            (above.feedback / above.length - below.feedback / below.length) / (2.0 * nudge);
    }
    result
}

fn determinant(m: &Matrix) -> f64 {
    (0..3)
        .map(|k| m[0][k] * (m[1][(k + 1) % 3] * m[2][(k + 2) % 3] - m[1][(k + 2) % 3] * m[2][(k + 1) % 3]))
        .sum()
}

/// Cramer's rule.
fn solve(m: &Matrix, b: Vector) -> Vector {
    [0, 1, 2].map(|column| {
        let mut replaced = *m;
        (0..3).for_each(|row| replaced[row][column] = b[row]);
        determinant(&replaced) / determinant(m)
    })
}

/// Whether a disturbance has died away after 2²² cycles.
fn is_stable(jacobian: &Matrix) -> bool {
    let square = |m: Matrix, _| {
        std::array::from_fn(|r| std::array::from_fn(|c| (0..3).map(|k| m[r][k] * m[k][c]).sum()))
    };
    (0..22).fold(*jacobian, square).as_flattened().iter().all(|entry| entry.abs() < 1e-3)
}

/// A stable state that repeats each cycle.
fn newton(plant: &Plant, converter: &mut Converter) -> Option<(Vector, Linearization)> {
    let mut x = vector(converter);
    // The largest steps, and a ten-thousandth of them as the tolerance.
    let largest = [0.5, 0.3, 0.5 / plant.modulator.control.gain];
    for round in 0..25 {
        let (next, cycle) = map(plant, converter, x);
        let at = linearize(plant, converter, x, cycle.length);
        let mut system = at.jacobian;
        (0..3).for_each(|k| system[k][k] -= 1.0);
        let step = solve(&system, [0, 1, 2].map(|k| x[k] - next[k]));
        let size = (0..3).map(|k| (step[k] / largest[k]).abs()).fold(0.0, f64::max);
        if cycle.on_time == 0.0 || !step.iter().all(|entry| entry.is_finite()) {
            return None;
        }
        // Later steps are halved, which ends a hop between two pieces of the load's curve.
        let share = if round < 8 { 1.0 } else { 0.5 } / size.max(1.0);
        x = [0, 1, 2].map(|k| x[k] + share * step[k]);
        if size < if round < 12 { 1e-4 } else { 2e-3 } {
            let regulated = !cycle.limited
                && !cycle.at_longest
                && x[2] > plant.modulator.control.v_low
                && x[2] < plant.modulator.control.v_high;
            return (regulated && is_stable(&at.jacobian)).then_some((x, at));
        }
    }
    None
}

/// The COMP voltage at which the converter gives its load what it takes. Where even the shortest pulse
/// gives more, that is the voltage at which pulses start.
fn balanced_comp(plant: &Plant, converter: &Converter) -> f64 {
    /// Enough for the inductor current to forget where it started.
    const CYCLES: u32 = 12;
    let mut trial = Converter { drive: Drive { pulse: true, ..converter.drive }, ..converter.clone() };
    let start = vector(converter);
    bisect(plant.modulator.control.v_zero, plant.modulator.control.v_high, 18, |comp| {
        let cycle = |x: Vector, _| map(plant, &mut trial, [x[0], start[1], comp]).0;
        (0..CYCLES).fold(start, cycle)[1] < start[1]
    })
}

impl Machine {
    /// As [`estimated`](Self::estimated), with COMP found by trial. A slow loop would take far longer
    /// than a run to make up for a poor first value.
    pub(crate) fn balanced(circuit: &Circuit, script: Vec<super::Timed>, time: f64, smooth: bool) -> Machine {
        let mut machine = Machine::estimated(circuit, script, time, smooth);
        let mut running = Machine::estimated(circuit, Vec::new(), 0.0, true);
        let estimate = running.converter.clone();
        running.step(&mut Log::default(), None);
        if running.converter.drive.amplifier {
            let converter = Converter { drive: running.converter.drive, ..estimate };
            machine.converter.comp = balanced_comp(&running.plant, &converter);
        }
        machine
    }

    /// A chip that has been lit for long, near its steady state by the closed form.
    /// With `smooth`, a reference that PWM chops is replaced by its mean.
    fn estimated(circuit: &Circuit, script: Vec<super::Timed>, time: f64, smooth: bool) -> Machine {
        let mut machine = Machine::off(circuit, script);
        let (plant, converter) = (&*machine.plant, &mut machine.converter);
        let level = circuit.lit_share();
        let pins = PinLogic::lit(&plant.chip, circuit.brightness, time, smooth);
        let mut supervisor = Supervisor::new(plant, pins, State::Running(f64::NEG_INFINITY), level);
        let load = &mut converter.load;
        load.branches.iter_mut().for_each(|branch| branch.dropped = branch.open);
        let pin = match plant.chip.sinks() {
            Some(sinks) => {
                load.set_current(plant.i_full * level);
                plant.v_reg + sinks.dial.map_or(0.0, |dial| 0.5 * dial.v_step.typ)
            }
            // The amplifier's finite gain leaves FB a little low, which shows at the lowest settings.
            None => (plant.v_reg * level
                - plant.modulator.control.v_zero * plant.modulator.control.g_out
                    / plant.modulator.control.gm)
                .max(0.0),
        };
        load.changed();
        let regulated = bisect(0.0, plant.v_ovp + 1.0, 32, |v| {
            load.seek(v);
            load.lowest.at(v) < pin
        });
        let v_out = match (plant.controller, plant.chip.dial()) {
            (Controller::Avdd { .. }, _) => plant.stage.v_out,
            (Controller::Backlight, Some(dial)) => regulated.clamp(dial.v_out_min.typ, plant.v_ovp),
            (Controller::Backlight, None) => regulated,
        };
        supervisor.guards.target = v_out;
        supervisor.guards.next_step = time;
        let v_out = v_out.max(converter.stage.v);
        load.seek(v_out);
        let stage = PowerStage { v_out, reference: plant.v_reg * level, ..plant.stage };
        let asked = stage.carrying(load.total.at(v_out).max(0.0));
        let control = &plant.modulator.control;
        converter.comp = match asked.i_peak {
            peak if peak < 0.9 * plant.modulator.i_floor => control.v_low,
            peak => (control.v_zero + (peak + control.slope * asked.t_on) / control.gain).min(control.v_high),
        };
        converter.stage.i = (asked.i_valley - (asked.i_peak - plant.i_lim).max(0.0)).max(0.0);
        converter.stage.v = v_out;
        if plant.folds_back {
            // The junction would take longer than a run to warm up, and the current limit hangs on it.
            let board = Board { vin: plant.stage.v_in, ..board::at(circuit, circuit.simulation.corner) };
            let settled =
                heat::junction_temperature(circuit, &point::solve(circuit, dimmed::board(circuit, board)));
            supervisor.junction = settled.min(plant.chip.t_j.max).max(plant.ambient);
        }
        machine.supervisor = supervisor;
        machine.time = time;
        machine
    }

    /// The machine in its periodic state at time zero, with the cycle map there.
    pub(crate) fn periodic(
        circuit: &Circuit,
        script: Vec<super::Timed>,
        smooth: bool,
    ) -> Option<(Machine, Linearization)> {
        /// Long enough for each protection that needs no timer to act.
        const TRIAL: u32 = 40;
        let chopped = circuit.chip.dimming.is_chopped() && !circuit.scenario().is_avdd();
        if matches!(circuit.brightness, Brightness::Pwm { duty, .. } if duty == 0.0 || (chopped && duty < 1.0))
        {
            return None;
        }
        let (mut machine, mut log) = (Machine::estimated(circuit, Vec::new(), 0.0, true), Log::default());
        let estimate = machine.converter.clone();
        machine.step(&mut log, None);
        let plant = machine.plant.clone();
        let mut converter = Converter { drive: machine.converter.drive, ..estimate };
        converter.drive.pulse = true;
        let (x, linearization) = newton(&plant, &mut converter)?;
        let cycle = map(&plant, &mut converter, x).1;
        machine.converter = converter;
        machine.supervisor.junction =
            plant.ambient + plant.theta * Supervisor::heat(&plant, &machine.converter, &cycle);
        machine.last = cycle;
        for _ in 0..TRIAL {
            machine.step(&mut log, None);
            if machine.last.on_time == 0.0 || machine.last.limited || !machine.is_running() {
                return None;
            }
        }
        let mut found = Machine::estimated(circuit, script, 0.0, smooth);
        // The scenario may have split the strings into more branches, so only the state carries over.
        found.converter.stage = machine.converter.stage;
        found.converter.comp = machine.converter.comp;
        found.converter.drive = machine.converter.drive;
        found.supervisor.junction = machine.supervisor.junction;
        Some((found, linearization))
    }
}

#[cfg(test)]
impl Machine {
    /// Adds a sine to the reference, and returns the feedback's response over whole periods of it.
    pub(crate) fn response_to_reference(mut self, frequency: f64, amplitude: f64) -> num_complex::Complex64 {
        let (reference, settled) = (self.converter.drive.reference, 10e-3);
        let (mut time, mut sum) = (0.0, num_complex::Complex64::ZERO);
        while time < settled + 2.0 / frequency {
            let angle = std::f64::consts::TAU * frequency * time;
            self.converter.drive.reference = reference + amplitude * angle.cos();
            let cycle = self.converter.cycle(&self.plant.modulator, None);
            let counted = (time + cycle.length).min(settled + 2.0 / frequency) - time.max(settled);
            let error = cycle.feedback / cycle.length - reference;
            sum += error * counted.max(0.0) * num_complex::Complex64::cis(-angle);
            time += cycle.length;
        }
        sum * frequency / amplitude
    }
}

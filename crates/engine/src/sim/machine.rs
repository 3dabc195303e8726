//! The whole simulated board: converter, supervisor, and the scenario acting on them.

use super::control::pins::{PinLogic, SAME_TIME};
use super::control::supervisor::{State, Supervisor};
use super::log::{Log, Logged};
use super::power::plant::{Controller, Plant};
use crate::circuit::{Brightness, Circuit};
use crate::design::Action;
use boostlight_kernel::converter::{Converter, Cycle, Drive};
use boostlight_kernel::load::Branch;
use boostlight_kernel::stage::Segment;
use std::sync::Arc;

/// One segment, with everything needed to read a signal off it.
pub(crate) struct Sample<'a> {
    pub start: f64,
    pub segment: &'a Segment,
    pub converter: &'a Converter,
    pub supervisor: &'a Supervisor,
    pub plant: &'a Plant,
}

pub(crate) type Probe<'a> = dyn FnMut(&Sample) + 'a;

/// The state at a clock edge. A copy continues exactly as the original would.
#[derive(Clone, Debug)]
pub(crate) struct Machine {
    pub plant: Arc<Plant>,
    pub converter: Converter,
    pub(crate) supervisor: Supervisor,
    pub time: f64,
    pub(crate) last: Cycle,
    pub(super) next_event: usize,
    /// The input's goal, and its slope toward it.
    pub(super) ramp: Option<(f64, f64)>,
}

impl Machine {
    /// The supply applied, and the chip not yet enabled.
    pub fn off(circuit: &Circuit, script: Vec<super::Timed>) -> Self {
        let (plant, stage, load) = Plant::new(circuit, script);
        let supervisor =
            Supervisor::new(&plant, PinLogic::off(&plant.chip, circuit.brightness), State::Off, 0.0);
        let converter = Converter { stage, load, comp: 0.0, drive: Drive::default() };
        Machine {
            plant: plant.into(),
            converter,
            supervisor,
            time: 0.0,
            last: Cycle::default(),
            next_event: 0,
            ramp: None,
        }
    }

    pub fn is_running(&self) -> bool {
        matches!(self.supervisor.state, State::Running(_))
    }

    /// Whether the chip runs on with an open string that its protection is bound to find.
    pub fn has_unnoticed_fault(&self) -> bool {
        let mut branches = self.converter.load.branches.iter();
        self.is_running()
            && match self.plant.chip.sinks() {
                Some(_) => branches.any(|branch| branch.open && !branch.dropped),
                None => branches.all(|branch| branch.open) && !self.supervisor.guards.is_clamping(),
            }
    }

    /// Runs one clock cycle.
    pub(crate) fn step(&mut self, log: &mut Log, probe: Option<&mut Probe>) {
        while let Some(event) = self
            .plant
            .script
            .get(self.next_event)
            .copied()
            .filter(|event| event.time <= self.time + SAME_TIME)
        {
            self.next_event += 1;
            self.act(event.action, log);
        }
        self.follow_ramp(if self.last.length > 0.0 { self.last.length } else { self.plant.modulator.period });
        let (plant, start) = (&*self.plant, self.time);
        self.supervisor.tick(plant, start, &self.last, &mut self.converter, log);
        let supervisor = &self.supervisor;
        self.last = match probe {
            Some(probe) => {
                let mut watch = |offset: f64, segment: &Segment, converter: &Converter| {
                    probe(&Sample { start: start + offset, segment, converter, supervisor, plant });
                };
                self.converter.cycle(&plant.modulator, Some(&mut watch))
            }
            None => self.converter.cycle(&plant.modulator, None),
        };
        self.time += self.last.length;
    }

    pub(super) fn follow_ramp(&mut self, elapsed: f64) {
        let Some((goal, slope)) = self.ramp else { return };
        let stage = &mut self.converter.stage;
        stage.vin = goal.clamp(stage.vin - slope * elapsed, stage.vin + slope * elapsed);
        stage.r_ds = self.plant.r_ds(stage.vin);
        self.ramp = self.ramp.filter(|_| stage.vin != goal);
    }

    fn change_strings(&mut self, which: Option<u32>, change: impl Fn(&mut Branch)) {
        let (strings, load) = (self.plant.strings, &mut self.converter.load);
        let chosen =
            |branch: &&mut Branch| which.map_or(branch.number <= strings, |number| branch.number == number);
        load.branches.iter_mut().filter(chosen).for_each(change);
        load.changed();
    }

    fn act(&mut self, action: Action, log: &mut Log) {
        let (now, pins, series) = (self.time, &mut self.supervisor.pins, self.plant.series);
        match action {
            Action::Enable => pins.host_enable(now),
            Action::Disable => pins.host_disable(now),
            Action::Duty(duty) => {
                pins.host_set(now, Brightness::Pwm { frequency: self.plant.pwm_frequency, duty })
            }
            Action::Code(code) => pins.host_set(now, Brightness::Code(code)),
            Action::Vin { volts, ramp } => {
                self.ramp = Some((volts, (volts - self.converter.stage.vin).abs() / ramp.max(1e-9)));
            }
            Action::Open(which) => self.change_strings(which, |branch| branch.open = true),
            Action::Reconnect(which) => self.change_strings(which, |branch| {
                (branch.open, branch.grounded, branch.leds) = (false, false, series)
            }),
            Action::Short { string, leds } => {
                self.change_strings(Some(string), |branch| branch.leds = series - leds)
            }
            Action::Ground(string) => self.change_strings(Some(string), |branch| branch.grounded = true),
            Action::ShortOutput(ohms) => {
                self.converter.load.shunt += 1.0 / ohms;
                self.converter.load.changed();
            }
            Action::Ambient(celsius) => self.supervisor.ambient = celsius,
            Action::OpenFeedback => {
                self.converter.drive.feedback_open = matches!(self.plant.controller, Controller::Avdd { .. });
            }
        }
        log.add(now, Logged::Stimulus, action.in_words(&self.plant.chip) + ".");
    }
}

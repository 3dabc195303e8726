//! A coarse record of a whole run, kept cycle by cycle.

use super::bins::{Bins, Summary};
use super::signal::Signal;
use crate::sim::control::pins::Line;
use crate::sim::machine::Machine;

pub(crate) struct Overview {
    pub bins: Bins,
    /// The cycle in progress, and the one before it.
    pub cycle: Summary,
    previous: Summary,
    /// The end of the one before, and the PWM pin then, if it is recorded.
    recorded_until: f64,
    pwm: Option<Line>,
}

impl Overview {
    pub fn new(signals: Vec<Signal>, stop: f64, count: usize) -> Self {
        let cycle = Summary::new(signals.clone());
        Overview {
            bins: Bins::new(signals, 0.0, stop, count),
            previous: cycle.clone(),
            cycle,
            recorded_until: 0.0,
            pwm: None,
        }
    }

    /// Takes in the cycle that has just ended, and the leap before it.
    pub fn end_cycle(&mut self, machine: &Machine, has_leapt: bool) {
        let mut start = self.recorded_until;
        if has_leapt {
            start = machine.time - machine.last.length;
            self.bins.fill([self.recorded_until, start], [&self.previous, &self.cycle], self.pwm.take());
        }
        self.bins.fill([start, machine.time], [&self.cycle; 2], None);
        std::mem::swap(&mut self.cycle, &mut self.previous);
        self.recorded_until = machine.time;
        if self.bins.signals.contains(&Signal::Pwm) {
            self.pwm = Some(machine.supervisor.pins.pwm.clone());
        }
    }
}

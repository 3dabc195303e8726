//! What the scenario and the chip's pin logic do over time, as piecewise-linear sources.

use crate::sim::control::supervisor::State;
use crate::sim::log::Log;
use crate::sim::machine::Machine;

/// The corners of a piecewise-linear source.
#[derive(Clone, Debug, Default)]
pub(super) struct Track(pub Vec<(f64, f64)>);

impl Track {
    /// Adds a point, in place of the last one if that lies on the way.
    fn add(&mut self, time: f64, value: f64) {
        if let [.., (t0, v0), (t1, v1)] = self.0[..]
            && (v0 + (value - v0) * (t1 - t0) / (time - t0) - v1).abs() < 1e-9
        {
            self.0.pop();
        }
        self.0.push((time, value));
    }

    /// Adds a point that is reached in a jump, and not by a ramp from the last cycle.
    fn jump(&mut self, time: f64, value: f64) {
        if let Some(&(_, before)) = self.0.last().filter(|last| last.1 != value) {
            self.add(time - 2e-9, before);
        }
        self.add(time, value);
    }

    pub fn first(&self) -> f64 {
        self.0.first().map_or(0.0, |point| point.1)
    }

    pub fn is_constant(&self) -> bool {
        self.0.iter().all(|point| point.1 == self.first())
    }

    pub fn map(&self, f: impl Fn(f64) -> f64) -> Track {
        Track(self.0.iter().map(|&(time, value)| (time, f(value))).collect())
    }

    /// The value of a voltage source.
    pub fn source(&self) -> String {
        if self.is_constant() {
            return super::number(self.first());
        }
        let line = |points: &[(f64, f64)]| {
            points
                .iter()
                .map(|(t, v)| format!("{t:.9e} {}", super::number(*v)))
                .collect::<Vec<_>>()
                .join("  ")
        };
        format!("pwl({})", self.0.chunks(4).map(line).collect::<Vec<_>>().join("\n+ "))
    }
}

#[derive(Default)]
pub(super) struct Timeline {
    pub vin: Track,
    /// High from soft start until shutdown, lockout or overheating. The netlist latches by itself.
    pub on: Track,
    /// High once a short circuit is no longer blanked.
    pub settled: Track,
    pub wanted: Track,
    pub limit: Track,
    pub shunt: Track,
    pub feedback_open: Track,
    /// The length of the last cycle.
    pub last_cycle: f64,
    /// For each branch: whether it conducts, and how many LEDs it has.
    pub branches: Vec<(Track, Track)>,
}

impl Timeline {
    /// `None` if it takes more than `most` points.
    pub fn of(mut machine: Machine, stop: f64, blanking: f64, most: usize) -> Option<Timeline> {
        let mut timeline = Timeline {
            branches: vec![Default::default(); machine.converter.load.branches.len()],
            ..Timeline::default()
        };
        let (mut log, mut limit, mut since) = (Log::default(), machine.plant.i_lim, f64::INFINITY);
        let flag = |on: bool| f64::from(u8::from(on));
        while machine.time < stop {
            let time = machine.time;
            machine.step(&mut log, None);
            let (converter, supervisor) = (&machine.converter, &machine.supervisor);
            match supervisor.state {
                State::Running(start) => (limit, since) = (converter.drive.limit, start),
                State::Latched => {}
                _ => since = f64::INFINITY,
            }
            timeline.vin.add(time, converter.stage.vin);
            timeline.on.add(time, flag(since <= time));
            timeline.settled.add(time, flag(time - since > blanking));
            // A ramp would chop half a cycle early. At a start the sinks' level ramps with `on`, since the dial reads both before the edge.
            let dimming = &machine.plant.chip.dimming;
            let add = if dimming.chops_converter() || (dimming.is_chopped() && since < time) {
                Track::jump
            } else {
                Track::add
            };
            add(&mut timeline.wanted, time, supervisor.wanted);
            timeline.limit.add(time, limit);
            timeline.shunt.jump(time, converter.load.shunt);
            timeline.feedback_open.jump(time, flag(converter.drive.feedback_open));
            for ((conducts, leds), branch) in timeline.branches.iter_mut().zip(&converter.load.branches) {
                conducts.jump(time, flag(branch.conducts() && !converter.load.is_cut_off()));
                leds.jump(time, branch.leds.into());
            }
            if timeline.wanted.0.len() + timeline.on.0.len() + timeline.vin.0.len() > most {
                return None;
            }
        }
        Some(Timeline { last_cycle: machine.last.length, ..timeline })
    }
}

//! The switching simulation: a power stage, a load, a controller and a supervisor, driven by a
//! scenario. `docs/model.md` has the equations.

pub(crate) mod chopped;
mod control;
mod leap;
mod log;
mod machine;
mod power;
pub(crate) mod record;
mod repeat;
pub(crate) mod spice;
mod steady;
pub(crate) mod swing;

use crate::catalog::chips::DimmingKind;
use crate::circuit::{Brightness, Circuit, script};
use crate::design::Timed;
pub use crate::design::{EVENT_KINDS, MAX_STOP, Scenario};
#[doc(hidden)]
pub use crate::design::{EventField, EventRow};
use crate::easyscale::{self, Mode, Timing, Waveform};
use crate::support::units::Unit;
use leap::Leaper;
use log::Log;
pub use log::{Event, Logged};
pub(crate) use machine::Machine;
use machine::Sample;
pub use record::bins::{Bin, View};
pub(crate) use record::extremes::{Extremes, Start};
pub use record::meter::Measurements;
use record::meter::Meter;
use record::overview::Overview;
pub use record::run::Run;
pub use record::signal::Signal;
use repeat::{Fold, Watcher};
use serde::{Deserialize, Serialize};
pub use spice::SpiceError;
use std::sync::Arc;
pub(crate) use steady::Linearization;
pub use steady::Steady;
pub use swing::Swing;

const CYCLES_PER_CHECKPOINT: u64 = 256;
/// True cycles before the measured ones, in which the last leap's error dies away.
const LEAD_IN: f64 = 24.0;
/// A steady state that does not repeat each cycle is measured over the last quarter of its run, and at most this long.
const LONGEST_WINDOW: f64 = 25e-3;
/// The overview has at most this many steps of time, and at least four cycles in each.
const MOST_BINS: f64 = 150_000.0;

/// What a run found.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Outcome {
    /// Means and peaks from `measured_from` to the end.
    pub measurements: Measurements,
    /// The time from which the measurements were taken.
    pub measured_from: f64,
    /// The log, in the order of time.
    pub events: Vec<Event>,
    /// Only for a steady-state scenario.
    pub steady: Option<Steady>,
    /// The length of the run.
    pub stop: f64,
    /// The time from which the run is best shown.
    pub focus: f64,
    /// The signals that [`Run::view`] can show.
    pub signals: Vec<Signal>,
    /// The switch's current limit at the simulated corner.
    pub i_lim: f64,
    /// The inductor's saturation current, if it is given.
    pub i_sat: Option<f64>,
    /// How many clock cycles were computed. Those that the run leapt over do not count.
    pub cycles: u64,
    /// How many linear segments they took.
    pub segments: u64,
}

impl Outcome {
    /// The stretch that shows the run best: around a lone event and what it sets off, or else from `focus` to the end.
    #[doc(hidden)]
    pub fn frame(&self) -> (f64, f64) {
        const SHORTEST: f64 = 20e-6;
        let is_stimulus = |event: &&Event| event.logged() == Some(Logged::Stimulus);
        let mut stimuli = self.events.iter().filter(is_stimulus).map(|event| event.time);
        let cause = stimuli.next().filter(|&time| time > 0.0 && stimuli.all(|other| other == time));
        let is_reaction = |event: &&Event| {
            event.logged().is_some_and(|logged| logged.is_trouble() || logged == Logged::Shutdown)
        };
        let last = self.events.iter().rfind(is_reaction).map(|event| event.time);
        match cause.zip(last).filter(|&(cause, last)| cause < last && last < self.stop) {
            Some((cause, last)) => {
                let length = (last - cause).max(SHORTEST);
                ((cause - 0.3 * length).max(0.0), (last + 0.7 * length).min(self.stop))
            }
            None => (self.focus, self.stop),
        }
    }
}

/// A run in progress. It advances in slices, so that a caller can show progress or give it up.
pub struct Simulation {
    machine: Machine,
    log: Log,
    /// The length of the run.
    length: f64,
    stop: f64,
    measure_from: f64,
    meter: Option<Meter>,
    /// Whether the run is to name its steady state, and whether Newton's method has found it.
    seeks_steady: bool,
    periodic: bool,
    checkpoints: Vec<Machine>,
    /// The true cycles since the last checkpoint.
    unsaved: u64,
    overview: Option<Overview>,
    leaper: Leaper,
    may_leap: bool,
    watcher: Option<Watcher>,
    /// `stop` and `measure_from` are on the machine's clock, which each of these leaves behind the run's.
    folds: Vec<Fold>,
}

pub(crate) fn simulate(c: &Circuit) -> Run {
    Simulation::new(c).finish()
}

/// The period of a dimming signal that shows in the LED current.
fn dimming_period(c: &Circuit, smooth: bool) -> Option<f64> {
    let Brightness::Pwm { frequency, duty } = c.brightness else { return None };
    let shows = match c.chip.dimming.kind {
        DimmingKind::Chopped | DimmingKind::ChoppedConverter => true,
        DimmingKind::FilteredReference { .. } => !smooth,
        DimmingKind::DutyDetector { .. } => false,
    };
    (shows && duty > 0.0 && duty < 1.0 && !c.scenario().is_avdd()).then_some(1.0 / frequency)
}

impl Simulation {
    /// Sets the design's scenario up, and finds the state that it starts from.
    pub fn new(circuit: &Circuit) -> Self {
        let circuit = &script::as_simulated(circuit);
        let (script, stop) = script::of(circuit);
        let seeks_steady = script.is_empty() && !circuit.scenario().starts_off();
        // Long enough for COMP to slew, and for the 16 ms overcurrent latch of a chip that has one.
        let settling = if circuit.chip.dial().is_some() { 20e-3 } else { 8e-3 };
        let dimming = dimming_period(circuit, seeks_steady);
        let mut log = Log::default();
        let found = (!circuit.scenario().starts_off())
            .then(|| Machine::periodic(circuit, script.clone(), seeks_steady))
            .flatten();
        let cycle = found.as_ref().map(|(_, at)| at.period);
        let periodic = found.is_some();
        let machine = match found {
            Some((machine, _)) => machine,
            None if circuit.scenario().starts_off() => Machine::off(circuit, script),
            None if circuit.chip.dimming.chops_converter() && dimming.is_some() => {
                chopped::settled(circuit, script)
            }
            None if seeks_steady => Machine::balanced(circuit, script, 0.0, true),
            None => {
                let mut machine = Machine::balanced(circuit, script, -settling, false);
                while machine.time < 0.0 {
                    machine.step(&mut log, None);
                }
                machine.time = 0.0;
                machine
            }
        };
        let period = cycle.unwrap_or(machine.plant.modulator.period);
        let stop = stop.unwrap_or(if periodic {
            5.0 * period
        } else {
            // The loop of a chip that chops its LEDs settles only while they are lit. A chopped converter has settled.
            let until_settled = match circuit.chip.dimming.chops_converter() {
                true => 2e-3,
                false => (2e-3 / circuit.brightness_share()).clamp(8e-3, 0.1),
            };
            dimming.map_or(settling, |t| (t * (until_settled / t).ceil().max(3.0)).min(MAX_STOP))
        });
        let window = match (seeks_steady, periodic) {
            (true, false) => (0.25 * stop).min(LONGEST_WINDOW),
            (true, true) => stop.min(200e-6),
            (false, _) => (0.02 * stop).clamp(period, 100e-6),
        };
        let window = dimming.map_or(window, |t| t * (window / t).ceil());
        Simulation { seeks_steady, periodic, log, ..Simulation::of(machine, stop, window) }
    }

    fn of(machine: Machine, stop: f64, window: f64) -> Self {
        Simulation {
            checkpoints: vec![machine.clone()],
            machine,
            log: Log::default(),
            length: stop,
            stop,
            measure_from: (stop - window).max(0.0),
            meter: None,
            seeks_steady: false,
            periodic: false,
            overview: None,
            unsaved: 0,
            leaper: Leaper::default(),
            may_leap: true,
            watcher: (stop >= repeat::SHORTEST_RUN).then(Watcher::default),
            folds: Vec::new(),
        }
    }

    /// Starts from rest and plays a waveform on the enable pin, for up to [`MAX_STOP`]. A capture that
    /// begins after detection is preceded by a detection sequence and a start-up.
    pub fn driven_by(circuit: &Circuit, waveform: &Waveform) -> Self {
        const SETTLING: f64 = 12e-3;
        let mut waveform = Waveform {
            edges: waveform.edges.iter().copied().take_while(|&t| t < waveform.start + MAX_STOP).collect(),
            ..waveform.clone()
        };
        let decoding = easyscale::decode(&circuit.chip, &waveform);
        if decoding.is_ok_and(|decoding| decoding.modes[0].1 == Mode::EasyScale) {
            waveform.start -= SETTLING;
            let [high, low] = easyscale::detection_levels(&Timing::default());
            waveform.edges.splice(..0, [waveform.start + high, waveform.start + high + low]);
        }
        let mut machine = Machine::off(&script::typical_steady(circuit), Vec::new());
        machine.supervisor.pins.host_play(&waveform);
        Simulation::of(machine, (waveform.end - waveform.start + SETTLING).min(MAX_STOP), 100e-6)
    }

    /// Keeps an overview of some signals as it goes, which makes wide views of them quick.
    pub fn with_overview(mut self, signals: &[Signal]) -> Self {
        let count = (self.stop / (4.0 * self.machine.plant.modulator.period)).min(MOST_BINS) as usize;
        let mut kept = Signal::all_of(&self.machine.plant);
        kept.retain(|signal| signals.contains(signal));
        self.overview = (count > 256).then(|| Overview::new(kept, self.stop, count));
        self
    }

    /// Computes every cycle, where a run would leap over those that change little. It is the slow reference.
    pub fn cycle_by_cycle(self) -> Self {
        Simulation { may_leap: false, watcher: None, ..self }
    }

    /// The share of the run that is done.
    pub fn progress(&self) -> f64 {
        (repeat::unfolded(&self.folds, self.machine.time) / self.length).min(1.0)
    }

    /// Runs up to `cycles` clock cycles, not counting those that it leaps over. Returns whether the run is complete.
    pub fn advance(&mut self, cycles: u64) -> bool {
        let period = self.machine.plant.modulator.period;
        for _ in 0..cycles {
            let Simulation { machine, log, meter, overview, .. } = self;
            let until = if self.may_leap { self.measure_from - LEAD_IN * period } else { 0.0 };
            if machine.time >= self.stop * (1.0 - 1e-9) && meter.is_some() {
                return true;
            }
            if meter.is_none() && machine.time >= self.measure_from - 0.5 * machine.last.length.max(period) {
                *meter = Some(Meter::new(machine));
                self.measure_from = machine.time;
            }
            let mut summary = overview.as_mut().map(|overview| &mut overview.cycle);
            let has_leapt = if let Some(meter) = meter {
                summary.iter_mut().for_each(|summary| summary.clear());
                let mut probe = |sample: &Sample| {
                    meter.segment(sample);
                    summary.iter_mut().for_each(|summary| summary.record(sample));
                };
                machine.step(log, Some(&mut probe));
                meter.cycle(&machine.last);
                self.leaper.count(machine.last.segments);
                false
            } else {
                self.leaper.step(machine, log, until, summary)
            };
            overview.iter_mut().for_each(|overview| overview.end_cycle(machine, has_leapt));
            let fold = self.watcher.as_mut().and_then(|watcher| watcher.observe(machine, log, until));
            if let Some(fold) = fold {
                self.fold(fold);
            }
            self.unsaved += 1;
            if has_leapt || fold.is_some() || self.unsaved == CYCLES_PER_CHECKPOINT {
                self.checkpoints.push(self.machine.clone());
                self.unsaved = 0;
            }
        }
        false
    }

    /// Brings forward all that is still to come.
    fn fold(&mut self, fold: Fold) {
        let to_come = &mut Arc::make_mut(&mut self.machine.plant).script[self.machine.next_event..];
        let times = to_come.iter_mut().map(|event| &mut event.time);
        times.chain([&mut self.stop, &mut self.measure_from]).for_each(|time| *time -= fold.skipped);
        self.overview.iter_mut().for_each(|overview| overview.bins.repeat(fold));
        self.machine.time += fold.lag;
        self.folds.push(fold);
    }

    /// Runs what is left.
    pub fn finish(mut self) -> Run {
        self.advance(u64::MAX);
        let (machine, stop) = (&self.machine, self.length);
        let meter = self.meter.unwrap_or_else(|| Meter::new(machine));
        let found = self.periodic && machine.is_running();
        let steady =
            self.seeks_steady.then(|| if found { Steady::Periodic } else { meter.classify(machine) });
        let shown = match steady {
            Some(Steady::Periodic) => 5.0 * machine.last.length,
            Some(Steady::Subharmonic | Steady::Ringing | Steady::Overloaded) => {
                16.0 * machine.plant.modulator.period
            }
            Some(Steady::Pfm | Steady::PulseSkipping) => 400e-6,
            _ => stop,
        };
        let mut events = self.log.events;
        events.iter_mut().for_each(|event| event.time = repeat::unfolded(&self.folds, event.time));
        events.sort_by(|a, b| a.time.total_cmp(&b.time));
        if let Some(steady) = steady.filter(|&steady| steady != Steady::Periodic) {
            events.push(Event::new(stop, Logged::NoPeriodicState, steady.description()));
        }
        let in_zener = machine.converter.load.zener_power(machine.converter.stage.v);
        if machine.is_running() && in_zener > 0.0 {
            let message = format!(
                "The Zener holds the output and dissipates {}. The chip runs on.",
                Unit::Watt.show(in_zener)
            );
            events.push(Event::new(stop, Logged::ZenerHolds, message));
        } else if machine.has_unnoticed_fault() {
            let message = "The run ends before the chip has found the open string. Make the run longer.";
            events.push(Event::new(stop, Logged::NoReactionYet, message));
        }
        let outcome = Outcome {
            measurements: meter.measurements(machine),
            measured_from: repeat::unfolded(&self.folds, self.measure_from),
            events,
            steady,
            stop,
            focus: (stop - shown).max(0.0),
            signals: Signal::all_of(&machine.plant),
            i_lim: machine.plant.i_lim_at(machine.supervisor.junction),
            i_sat: machine.converter.stage.parts.i_sat,
            cycles: self.leaper.cycles,
            segments: self.leaper.segments,
        };
        let overview = self.overview.map(|overview| overview.bins.unfolded());
        Run { outcome, checkpoints: self.checkpoints, folds: self.folds, overview }
    }
}

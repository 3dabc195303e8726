//! The highest values of a scenario, found without recording its waveforms.

use super::trace::Trace;
use crate::circuit::{Brightness, Circuit, script};
use crate::design::{Action, Timed};
use crate::sim::control::supervisor::State;
use crate::sim::leap::Leaper;
use crate::sim::log::Log;
use crate::sim::machine::Machine;
use boostlight_kernel::wave::greater;

/// A fault has been dealt with when nothing has happened for this long.
const QUIET: f64 = 1.5e-3;
/// The peaks are over well before that.
const PAST_THE_PEAKS: f64 = 0.3e-3;
/// A lasting current is the mean over this stretch at the end.
pub(crate) const LASTING: f64 = 0.25e-3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Start {
    /// As on the scope. A saturated inductor's peak is chaotic, and only the same cycles repeat it.
    AtZero,
    /// For the peaks alone: skips the steady stretch before the first event, and ends soon after the last.
    AtFirstEvent,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Extremes {
    pub i_l: f64,
    pub v_sw: f64,
    pub v_out: f64,
    /// On the highest IFB pin, or on FB.
    pub v_pin: f64,
    /// In the highest string.
    pub i_led: f64,
    pub i_led_lasting: f64,
    pub i_out_lasting: f64,
    pub p_zener_lasting: f64,
}

impl Extremes {
    /// Looks at the cycle that has just ended.
    fn include(&mut self, machine: &Machine) {
        let (converter, cycle) = (&machine.converter, &machine.last);
        let (v_out, load) = (converter.v_out(), &converter.load);
        self.i_l = greater(self.i_l, greater(cycle.i_peak, converter.stage.i));
        self.v_sw = greater(self.v_sw, cycle.sw_peak);
        self.v_out = greater(self.v_out, v_out);
        self.v_pin = greater(self.v_pin, load.lowest.at(v_out));
        for branch in &load.branches {
            self.v_pin = greater(self.v_pin, branch.pin.at(v_out));
            self.i_led = greater(self.i_led, branch.current.at(v_out));
        }
    }

    /// Adds that cycle to the charges from which the lasting means follow.
    fn average(&mut self, machine: &Machine) {
        let (mut load, cycle) = (machine.converter.load.clone(), &machine.last);
        let (v_mean, weight) = (cycle.output / cycle.length, cycle.length);
        load.seek(v_mean);
        self.i_led_lasting +=
            weight * load.branches.iter().map(|branch| branch.current.at(v_mean)).fold(0.0, greater);
        self.p_zener_lasting += weight * load.zener_power(v_mean);
        self.i_out_lasting += weight * load.total.at(v_mean);
    }
}

/// Runs the scenario until the chip has dealt with its events.
pub(crate) fn of(c: &Circuit, start: Start) -> Extremes {
    watched(c, start, &mut |_| {})
}

/// The same run, cycle by cycle.
pub(crate) fn trace(c: &Circuit) -> Trace {
    let mut trace = Trace::default();
    watched(c, Start::AtZero, &mut |machine| trace.record(machine));
    trace
}

fn watched(c: &Circuit, start: Start, watch: &mut dyn FnMut(&Machine)) -> Extremes {
    let circuit = &script::as_simulated(c);
    let (script, stop) = script::of(circuit);
    let (starts_off, first) =
        (circuit.scenario().starts_off(), script.first().map_or(0.0, |event| event.time));
    let mut machine = if starts_off {
        Machine::off(circuit, script)
    } else {
        let periodic = Machine::periodic(circuit, script.clone(), false).map(|(machine, _)| machine);
        periodic.unwrap_or_else(|| Machine::balanced(circuit, script, 0.0, false))
    };
    if start == Start::AtFirstEvent {
        machine.time = first;
    }
    let (stop, mut log, mut extremes) = (stop.unwrap_or(QUIET), Log::default(), Extremes::default());
    let quiet = if start == Start::AtZero { QUIET } else { PAST_THE_PEAKS };
    let mut leaper = Leaper::default();
    while machine.time < stop - LASTING {
        leaper.step(&mut machine, &mut log, stop - LASTING, None);
        extremes.include(&machine);
        watch(&machine);
        if machine.supervisor.state == State::Latched && machine.converter.stage.i < 1e-3 {
            return extremes;
        }
        let is_quiet = machine.time > log.events.last().map_or(first, |event| event.time.max(first)) + quiet;
        let is_shutting_down = machine.is_running() && !machine.supervisor.pins.enable.high;
        let guards = &machine.supervisor.guards;
        let is_creeping = start == Start::AtZero && guards.is_clamping() && !guards.is_held;
        if is_quiet && !is_creeping && !starts_off && !is_shutting_down && !machine.has_unnoticed_fault() {
            break;
        }
    }
    if start == Start::AtFirstEvent {
        return extremes;
    }
    let from = machine.time;
    while machine.time < from + LASTING {
        machine.step(&mut log, None);
        extremes.average(&machine);
        watch(&machine);
    }
    extremes.i_led_lasting /= machine.time - from;
    extremes.p_zener_lasting /= machine.time - from;
    extremes.i_out_lasting /= machine.time - from;
    extremes
}

/// Whether the chip latches off before the first overshoot of its current is over.
pub(crate) fn latches_at_start(c: &Circuit) -> bool {
    /// A start that takes longer has no current to spare for an overshoot.
    const LONGEST: f64 = 20e-3;
    let mut circuit = c.clone();
    circuit.brightness = Brightness::Full;
    let mut machine = Machine::off(&circuit, vec![Timed { time: 0.0, action: Action::Enable }]);
    let (mut leaper, mut log, mut has_overshot) = (Leaper::default(), Log::default(), false);
    while machine.time < LONGEST && machine.supervisor.state != State::Latched {
        leaper.step(&mut machine, &mut log, LONGEST, None);
        let share = machine.last.feedback / (machine.last.length * machine.plant.v_reg);
        if has_overshot && share < 1.0 {
            break;
        }
        has_overshot |= share > 1.01;
    }
    machine.supervisor.state == State::Latched
}

//! The fast path: leaps over cycles that are idle, periodic or slowly changing.
//!
//! Near one cycle, the map from a clock edge to the next is linear. With `δ` the distance from that
//! cycle's start, `f` its drift, and `g` what a moving reference or supply adds in each cycle:
//!
//! ```text
//! δ(n + 1) = J·δ(n) + f + n·g
//! ```
//!
//! Doubling `n` takes a few matrix products. A leap is as long as the path stays straight, so that no
//! peak or threshold can hide in it. A true cycle at its end then checks it. If that cycle drifts otherwise than
//! foretold, or the chip does anything new there, the leap is taken back.

use super::control::supervisor::Regime;
use super::log::Log;
use super::machine::{Machine, Sample};
use super::record::bins::Summary;
use super::steady::{Matrix, Vector, vector};
use boostlight_kernel::converter::Converter;
use boostlight_kernel::stage::Phase;
use boostlight_kernel::wave::{greater, lesser};
use std::array::from_fn;

/// In cycles. A closer view is simulated again from a leap's start, which limits its length.
const SHORTEST: u32 = 8;
const LONGEST: u32 = 2048;
/// After a failure the next try waits, each time twice as long, up to this many cycles.
const LONGEST_REST: u32 = 128;

// As shares of each state's scale: the error of one leap, how far its path may bend, how far it may go,
// and how far the state may move before the map is measured again.
const ERROR: f64 = 6e-5;
const BEND: f64 = 8e-4;
const REACH: f64 = 0.2;
const STALE: f64 = 0.05;
/// Near subharmonic oscillation the next cycle undoes more than this share of a change in the current. A
/// leap's small error would then start the oscillation early, so only a circuit at rest leaps there.
const RINGING: f64 = 0.85;
const AT_REST: f64 = 1e-7;
/// How far the junction's path may bend, in °C.
const JUNCTION_BEND: f64 = 0.025;

fn times(matrix: &Matrix, x: Vector) -> Vector {
    let row = |r: &Vector| r[0] * x[0] + r[1] * x[1] + r[2] * x[2];
    [row(&matrix[0]), row(&matrix[1]), row(&matrix[2])]
}

fn product(a: &Matrix, b: &Matrix) -> Matrix {
    let row = |r: &Vector| plus(plus(plus([0.0; 3], r[0], b[0]), r[1], b[1]), r[2], b[2]);
    [row(&a[0]), row(&a[1]), row(&a[2])]
}

/// `a + factor·b`
fn plus(a: Vector, factor: f64, b: Vector) -> Vector {
    [a[0] + factor * b[0], a[1] + factor * b[1], a[2] + factor * b[2]]
}

/// The largest share of its scale that a state has; infinite if one is not a number.
fn size(x: Vector, scale: Vector) -> f64 {
    let [a, b, c] = [(x[0] / scale[0]).abs(), (x[1] / scale[1]).abs(), (x[2] / scale[2]).abs()];
    if (a + b + c).is_nan() { f64::INFINITY } else { greater(a, greater(b, c)) }
}

fn shift(converter: &mut Converter, by: Vector) {
    converter.stage.i += by[0];
    converter.stage.v += by[1];
    converter.comp += by[2];
    converter.load.seek(converter.stage.v);
}

/// The sizes against which the states' errors are judged. LEDs turn millivolts into much current.
struct Scales {
    error: Vector,
    reach: Vector,
}

impl Scales {
    fn of(machine: &Machine) -> Self {
        /// A sink's pin takes all of the output's change, and matters to this many volts.
        const PIN: f64 = 3.0;
        let (plant, converter) = (&machine.plant, &machine.converter);
        let (v, load) = (greater(converter.stage.v, 1.0), converter.load.total);
        let amps = greater(greater(machine.last.i_peak, converter.stage.i), 0.03 * plant.i_lim);
        // The next pulse of a chopped converter starts from what dark LEDs have left, and magnifies an error in that.
        let dark = if plant.chip.dimming.chops_converter() { 0.0 } else { 0.01 * plant.i_full };
        let volts = lesser(v, greater(load.at(v), dark + 1e-12) / greater(load.slope, 1e-12));
        let comp = amps / plant.modulator.control.gain;
        Scales {
            // The inductor forgets an error within a few cycles.
            error: [2.0 * amps, if converter.drive.amplifier { lesser(volts, PIN) } else { volts }, comp],
            reach: [amps, volts, if machine.last.on_time > 0.0 { comp } else { f64::INFINITY }],
        }
    }
}

/// The linear map over a number of cycles.
#[derive(Clone, Copy)]
struct Path {
    cycles: u32,
    /// `Jⁿ`, and the sum of the lower powers.
    power: Matrix,
    sum: Matrix,
    change: Vector,
}

impl Path {
    fn doubled(&self, forcing: Vector) -> Path {
        let later = plus(self.change, f64::from(self.cycles), times(&self.sum, forcing));
        let added = product(&self.power, &self.sum);
        Path {
            cycles: 2 * self.cycles,
            power: product(&self.power, &self.power),
            sum: from_fn(|row| plus(self.sum[row], 1.0, added[row])),
            change: plus(later, 1.0, times(&self.power, self.change)),
        }
    }
}

enum Failure {
    /// The map is not linear enough, or the path not straight enough.
    Inexact,
    /// The chip does something new before this time.
    NewsBefore(f64),
}

/// Steps a machine, and leaps where it can.
#[derive(Default)]
pub(crate) struct Leaper {
    /// The cycles that were integrated, tries included, and their segments.
    pub cycles: u64,
    pub segments: u64,
    /// `J`, with the state and the regime in which it was measured.
    map: Option<(Matrix, Vector, Regime)>,
    /// What the last cycle changed.
    drift: Vector,
    stride: u32,
    rest: u32,
    next_rest: u32,
    barrier: f64,
}

impl Leaper {
    /// Runs one true cycle, after a leap that ends before `until` if one is possible. `summary` gets
    /// that cycle. Returns whether it leapt.
    pub fn step(
        &mut self,
        machine: &mut Machine,
        log: &mut Log,
        until: f64,
        mut summary: Option<&mut Summary>,
    ) -> bool {
        self.rest = self.rest.saturating_sub(1);
        while self.rest == 0 {
            let most = self.room(machine, until);
            if most < SHORTEST {
                break;
            }
            let was_known = self.map.is_some();
            match self.leap(machine, most, summary.as_deref_mut()) {
                Ok(()) => return true,
                Err(Failure::NewsBefore(time)) => self.barrier = time,
                Err(Failure::Inexact) if was_known && self.stride >= SHORTEST => self.map = None,
                Err(Failure::Inexact) => {
                    self.map = None;
                    self.next_rest = (2 * self.next_rest).clamp(SHORTEST, LONGEST_REST);
                    self.rest = if self.stride >= SHORTEST { 1 } else { self.next_rest };
                }
            }
        }
        self.drift = self.cycle(machine, log, summary);
        false
    }

    /// Returns what the cycle changed.
    fn cycle(&mut self, machine: &mut Machine, log: &mut Log, summary: Option<&mut Summary>) -> Vector {
        let before = vector(&machine.converter);
        match summary {
            Some(summary) => {
                summary.clear();
                machine.step(log, Some(&mut |sample: &Sample| summary.record(sample)));
            }
            None => machine.step(log, None),
        }
        self.count(machine.last.segments);
        plus(vector(&machine.converter), -1.0, before)
    }

    pub fn count(&mut self, segments: u32) {
        self.cycles += 1;
        self.segments += u64::from(segments);
    }

    /// How many cycles fit before anything that is known to come.
    fn room(&self, machine: &Machine, until: f64) -> u32 {
        let (now, length) = (machine.time, machine.last.length);
        let before_news = if self.barrier > now { 0.5 * (now + self.barrier) } else { until };
        let end = lesser(lesser(until, before_news), machine.quiet_until());
        if length > 0.0 && !machine.is_grazing() { ((end - now) / (1.03 * length) - 1.0) as u32 } else { 0 }
    }

    fn jacobian(&mut self, machine: &Machine, regime: Regime, scale: Vector) -> Matrix {
        let here = vector(&machine.converter);
        if let Some((jacobian, at, known)) = self.map
            && known == regime
            && size(plus(here, -1.0, at), scale) < STALE
        {
            return jacobian;
        }
        let mut after = |nudge: Vector| {
            let mut converter = machine.converter.clone();
            shift(&mut converter, nudge);
            self.count(converter.cycle(&machine.plant.modulator, None).segments);
            vector(&converter)
        };
        let (base, mut jacobian) = (after([0.0; 3]), Matrix::default());
        for column in 0..3 {
            let mut nudge = [0.0; 3];
            nudge[column] = 1e-4 * lesser(scale[column], 1.0);
            let moved = after(nudge);
            (0..3).for_each(|row| jacobian[row][column] = (moved[row] - base[row]) / nudge[column]);
        }
        self.map = Some((jacobian, here, regime));
        jacobian
    }

    /// `g`, from the last cycle run again under the reference and supply of some cycles later.
    fn forcing(&mut self, machine: &Machine, cycles: u32) -> Vector {
        if !machine.has_moving_inputs() {
            return [0.0; 3];
        }
        let mut later = machine.clone();
        later.skip(cycles - 1);
        shift(&mut later.converter, plus([0.0; 3], -1.0, self.drift));
        let drift = self.cycle(&mut later, &mut Log::default(), None);
        plus([0.0; 3], 1.0 / f64::from(cycles), plus(drift, -1.0, self.drift))
    }

    fn leap(
        &mut self,
        machine: &mut Machine,
        room: u32,
        summary: Option<&mut Summary>,
    ) -> Result<(), Failure> {
        let (regime, scales) = (machine.regime(), Scales::of(machine));
        let wanted = if self.stride < SHORTEST { 2 * SHORTEST } else { self.stride };
        let most = wanted.min(room).min(machine.straight_cycles(BEND, JUNCTION_BEND)).max(SHORTEST);
        self.stride = 0;
        if size(self.drift, scales.reach) * f64::from(SHORTEST) > REACH {
            return Err(Failure::Inexact);
        }
        let (jacobian, forcing) =
            (self.jacobian(machine, regime, scales.reach), self.forcing(machine, most / 2));
        let is_continuous = machine.converter.stage.phase != Phase::Float;
        if is_continuous && jacobian[0][0] < -RINGING && size(self.drift, scales.reach) > AT_REST {
            return Err(Failure::Inexact);
        }
        let sum = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];
        let mut path = Path { cycles: 1, power: jacobian, sum, change: self.drift };
        while 2 * path.cycles <= most {
            let longer = path.doubled(forcing);
            let bend = plus(path.change, -0.5, longer.change);
            if size(bend, scales.error) > BEND || size(longer.change, scales.reach) > REACH {
                break;
            }
            path = longer;
        }
        if path.cycles < SHORTEST {
            return Err(Failure::Inexact);
        }

        // The path began with the last cycle, which is done already.
        let (mut landed, mut log, cycles) = (machine.clone(), Log::default(), f64::from(path.cycles));
        landed.skip(path.cycles - 1);
        shift(&mut landed.converter, plus(path.change, -1.0, self.drift));
        let drift = self.cycle(&mut landed, &mut log, summary);
        if !log.events.is_empty() || landed.regime() != regime {
            self.stride = wanted;
            return Err(Failure::NewsBefore(landed.time));
        }
        let foretold = plus(times(&path.power, self.drift), 1.0, times(&path.sum, forcing));
        let stretch = (landed.last.length / machine.last.length - 1.0).abs();
        let missed = times(&path.sum, plus(drift, -1.0, foretold));
        let error = 0.5 * size(missed, scales.error) / ERROR;
        if error > 1.0 || stretch > 0.02 {
            self.stride = path.cycles / 2;
            return Err(Failure::Inexact);
        }
        // What the map misses grows with the square of the distance, so its mean is a third of its last value.
        shift(&mut landed.converter, plus([0.0; 3], 1.0 / 3.0, missed));
        landed.amend_skip(machine, cycles - 1.0);
        *machine = landed;
        self.stride = if error < 0.25 {
            (2 * path.cycles).max(wanted.min(4 * path.cycles)).min(LONGEST)
        } else {
            path.cycles
        };
        (self.drift, self.next_rest) = (drift, 0);
        Ok(())
    }
}

impl Machine {
    fn regime(&self) -> Regime {
        self.supervisor.regime(&self.plant, &self.last, &self.converter)
    }

    /// The time of the next event, edge or timer that is known in advance.
    fn quiet_until(&self) -> f64 {
        let event = self.plant.script.get(self.next_event).map_or(f64::INFINITY, |event| event.time);
        let ramp_end = self.ramp.map_or(f64::INFINITY, |(goal, slope)| {
            self.time + (goal - self.converter.stage.vin).abs() / slope
        });
        let last_tick = self.time - self.last.length;
        lesser(lesser(event, ramp_end), self.supervisor.quiet_until(&self.plant, last_tick, &self.converter))
    }

    /// Whether the pulses are so near a limit that a leap's small error could touch it.
    fn is_grazing(&self) -> bool {
        let is_near = |value: f64, limit: f64| value > 0.995 * limit && value > 0.0;
        let modulator = &self.plant.modulator;
        let limit =
            self.converter.drive.limit * modulator.limit_fall.left_at(self.last.on_time / modulator.period);
        (!self.last.at_longest && is_near(self.last.on_time, modulator.t_on_max))
            || (!self.last.limited && is_near(self.last.i_peak, limit))
    }

    fn has_moving_inputs(&self) -> bool {
        self.ramp.is_some() || (self.is_running() && self.supervisor.level != self.supervisor.wanted)
    }

    fn settled_junction(&self) -> f64 {
        self.supervisor.settled_junction(&self.plant, &self.converter, &self.last)
    }

    /// The cycles in which the filtered reference and the junction bend by no more than these.
    fn straight_cycles(&self, level_bend: f64, junction_bend: f64) -> u32 {
        let (chip, supervisor) = (&self.plant.chip, &self.supervisor);
        let straight = |tau: f64, bend: f64, distance: f64| tau * (8.0 * bend / distance.abs()).sqrt();
        let mut time = straight(
            chip.parasitics.tau_thermal.typ,
            junction_bend,
            self.settled_junction() - supervisor.junction,
        );
        if let Some(tau) = chip.dimming.kind.filter().filter(|_| self.is_running()) {
            let bend = level_bend * greater(supervisor.level, 0.01);
            time = lesser(time, straight(tau, bend, supervisor.wanted - supervisor.level));
        }
        (time / self.last.length) as u32
    }

    /// Moves the clock, the supply and the supervisor on, as if every cycle were like the last.
    fn skip(&mut self, cycles: u32) {
        let (span, settled) = (f64::from(cycles) * self.last.length, self.settled_junction());
        let before = self.converter.stage.vin;
        self.follow_ramp(span);
        let stage = &mut self.converter.stage;
        if self.last.on_time == 0.0 && stage.phase == Phase::Float {
            stage.sw += stage.vin - before;
        }
        self.supervisor.skip(&self.plant, self.last.length, cycles, settled);
        self.supervisor.guards.skip(&self.plant, &self.converter, self.time, self.last.length, span);
        self.time += span;
    }

    /// Once the cycle after a skip is known, the skipped ones are taken to lie halfway between.
    fn amend_skip(&mut self, before: &Machine, cycles: f64) {
        let share = cycles * before.last.length / self.plant.chip.parasitics.tau_thermal.typ;
        self.supervisor.junction += 0.5 * share * (self.settled_junction() - before.settled_junction());
        self.time += 0.5 * cycles * (self.last.length - before.last.length);
    }
}

//! The boost converter with its real losses, in closed form. It is the circuit that the simulator
//! integrates, solved for the cycle that repeats.
//!
//! ```text
//! switch on:   L(i)·di/dt = V_IN − V_edge − V_knee − (DCR + R_DS)·i
//! edge:        the inductor swings the node's capacitance from 0 to V_SW
//! diode on:    L(i)·di/dt = V_IN − V_edge − DCR·i − V_OUT − V_D(i) − ESR·(i − I_OUT)
//! idle:        the node rings (discontinuous conduction only)
//! ```
//!
//! The cycle repeats when the phases fill the period, and the diode passes `I_OUT` times the period.

use crate::devices::{BODY_DIODE, Junction, bisect, inductance_left};
use crate::pacing::{Pacing, Stretch, fixed_off_time};

/// One converter's parts, between two voltages.
#[derive(Clone, Copy, Debug)]
pub struct PowerStage {
    pub v_in: f64,
    pub v_out: f64,
    pub f: f64,
    pub pacing: Pacing,
    pub stretch: Option<Stretch>,
    /// The regulation voltage, which a stretch follows.
    pub reference: f64,
    pub l: f64,
    pub i_sat: Option<f64>,
    pub dcr: f64,
    pub r_ds: f64,
    /// The switch's drop at no current.
    pub v_knee: f64,
    pub diode: Junction,
    /// The capacitance of the diode, and of the switch and the board.
    pub c_j: f64,
    pub c_sw: f64,
    pub t_edge: f64,
    pub tau_core: f64,
    /// What is left under DC bias.
    pub c_out: f64,
    pub esr: f64,
    /// The load's dI/dV.
    pub g_load: f64,
}

/// One switching cycle.
#[derive(Clone, Copy, Debug, Default)]
pub struct Cycle {
    pub i_out: f64,
    pub i_peak: f64,
    /// The diode's first and last current.
    pub i_top: f64,
    pub i_valley: f64,
    pub t_on: f64,
    pub t_edge: f64,
    pub t_diode: f64,
    pub period: f64,
    pub discontinuous: bool,
    /// How much of `t_on` hangs on the phase of the ringing at turn-on. `t_on` is the longest.
    pub t_ringing: f64,
    /// The share of the inductance that saturation takes at the peak.
    pub saturated: f64,
    /// The resistances take so much that no duty delivers `i_out`.
    pub stalled: bool,
}

impl Cycle {
    fn stalled(i_out: f64, i_peak: f64, f: f64) -> Cycle {
        Cycle { i_out, i_peak, t_on: 1.0 / f, period: 1.0 / f, stalled: true, ..Cycle::default() }
    }

    pub fn duty(&self) -> f64 {
        self.t_on / self.period
    }

    /// The closed form finds the off-time within 0.15 % of the simulator's, and within 0.35 % where
    /// saturation bends the ramps. A limit needs the safe side of that and no more: at a light load,
    /// 0.3 % of the off-time is worth a tenth of the current.
    pub fn highest_duty(&self) -> f64 {
        let doubt = (0.0017 + 0.02 * self.saturated).min(0.004);
        if self.t_on == 0.0 { 0.0 } else { 1.0 - (1.0 - doubt) * (1.0 - self.duty()) }
    }

    /// How far the duty may lie above [`highest_duty`](Self::highest_duty) where a small inductor rings hard. The
    /// doubt grows with the time that the node is left to ring, and is greater once the ringing's phase is unsure.
    /// Its shares and bounds are fitted to the simulator.
    pub fn ringing_doubt(&self) -> f64 {
        let idle = 1.0 - (self.t_on + self.t_edge + self.t_diode) / self.period;
        let (share, most) = if self.t_ringing > 0.0 { (0.5, 0.03) } else { (0.2, 0.006) };
        if self.discontinuous { (share * idle).clamp(0.0, most) } else { 0.0 }
    }

    pub fn least_duty(&self) -> f64 {
        (self.t_on - self.t_ringing).max(0.0) / self.period
    }

    pub fn within(&self, i_lim: f64, d_max: f64) -> bool {
        !self.stalled && self.i_peak <= i_lim && self.highest_duty() <= d_max
    }
}

/// The voltage that drives a ramp of the inductor current: `volts + ohms·i`.
#[derive(Clone, Copy)]
struct Drive {
    volts: f64,
    ohms: f64,
}

impl Drive {
    fn at(self, current: f64) -> f64 {
        // A ramp that has lost its voltage takes longer than any period.
        let volts = self.volts + self.ohms * current;
        if volts > 1e-3 { volts } else { 1e-3 }
    }
}

/// A stage at one load, with the diode replaced by its tangent.
struct Loaded<'a> {
    stage: &'a PowerStage,
    i_out: f64,
    source: f64,
    on: Drive,
    off: Drive,
    /// The current that the core takes while the diode conducts.
    i_core: f64,
    /// Where the pacing fixes it.
    t_off: f64,
}

/// A solution has converged when its last step is below this share.
const SETTLED: f64 = 2e-3;
const MOST_ROUNDS: u32 = 12;
/// Ripple that takes less than this share of the power is not worth a second solution.
const NEGLIGIBLE_RIPPLE: f64 = 5e-4;

impl PowerStage {
    pub fn v_edge(&self) -> f64 {
        self.t_edge * self.f * self.v_out
    }

    pub fn c_node(&self) -> f64 {
        self.c_j + self.c_sw
    }

    /// The nominal period, stretched where the chip does so.
    pub fn period(&self) -> f64 {
        self.stretch.map_or(1.0 / self.f, |stretch| stretch.period(self.reference, 1.0 / self.f))
    }

    pub fn off_time(&self) -> f64 {
        fixed_off_time(1.0 / self.f, self.v_in, self.v_out)
    }

    /// The share of the ESR's drop that reaches the output; the load shunts the rest.
    fn esr_share(&self) -> f64 {
        1.0 / (1.0 + self.esr * self.g_load)
    }

    fn loaded(&self, i_out: f64, i_diode: f64) -> Loaded<'_> {
        let (source, esr) = (self.v_in - self.v_edge(), self.esr * self.esr_share());
        let r_diode = self.diode.resistance(i_diode);
        let knee = self.diode.voltage(i_diode) - r_diode * i_diode;
        let on = Drive { volts: source - self.v_knee, ohms: -(self.dcr + self.r_ds) };
        let off = Drive { volts: self.v_out + knee - esr * i_out - source, ohms: self.dcr + r_diode + esr };
        let i_core = self.tau_core / self.l * off.at(i_diode);
        Loaded { stage: self, i_out, source, on, off, i_core, t_off: self.off_time() }
    }

    /// The cycle that delivers a load, whatever peak current and duty it takes.
    pub fn carrying(&self, i_out: f64) -> Cycle {
        let cycle = self.at_level_output(i_out);
        let share = self.ripple_power(&cycle) / (self.v_out * i_out);
        if share > NEGLIGIBLE_RIPPLE {
            Cycle { i_out, ..self.at_level_output(i_out * (1.0 + share)) }
        } else {
            cycle
        }
    }

    /// What the load takes beyond its mean voltage times its mean current: `g·ΔV² / 12` for a sawtooth.
    fn ripple_power(&self, cycle: &Cycle) -> f64 {
        if cycle.stalled || self.g_load == 0.0 {
            return 0.0;
        }
        // The valleys go no lower than to where the load stops.
        let swing = cycle.i_out * ((cycle.period - cycle.t_diode) / self.c_out).min(2.0 / self.g_load);
        self.g_load * swing * swing / 12.0
    }

    /// The same, with an output that does not ripple.
    fn at_level_output(&self, i_out: f64) -> Cycle {
        if self.stretch.is_some() {
            // Whichever is later ends the cycle: the period, or the off-time.
            let period = self.period();
            let clocked = PowerStage {
                pacing: Pacing::Clock,
                stretch: None,
                f: 1.0 / period,
                t_edge: self.t_edge * self.f * period,
                ..*self
            };
            let cycle = clocked.at_level_output(i_out);
            let waits = cycle.period - cycle.t_on >= self.off_time();
            return if waits { cycle } else { PowerStage { stretch: None, ..*self }.at_level_output(i_out) };
        }
        let idle = Cycle { i_out, period: 1.0 / self.f, ..Cycle::default() };
        let passes_through =
            self.v_out < self.v_in && self.v_out + self.diode.voltage(i_out) + self.dcr * i_out <= self.v_in;
        if i_out <= 0.0 || passes_through {
            return Cycle { i_peak: i_out, i_top: i_out, i_valley: i_out, t_diode: idle.period, ..idle };
        }
        let i_lossless = i_out * (self.v_out / self.v_in).max(1.0);

        let i_triangle = (2.0 * i_out * (self.v_out - self.v_in).max(0.3) / (self.f * self.l)).sqrt();
        let loaded = self.loaded(i_out, (1.2 * i_lossless).max(i_triangle * 2.0 / 3.0));
        let triangle = (i_lossless < 0.65 * i_triangle).then(|| loaded.discontinuous()).flatten();
        let cycle = triangle.unwrap_or_else(|| loaded.continuous());
        // Parts far from any real ones can leave the iteration without an answer.
        let is_sound = [cycle.i_peak, cycle.t_on, cycle.t_diode].iter().all(|x| (0.0..1e9).contains(x));
        let saturated = 1.0 - loaded.inductance(cycle.i_peak) / self.l;
        if is_sound { Cycle { saturated, ..cycle } } else { Cycle::stalled(i_out, i_lossless, self.f) }
    }

    /// The highest load that is carried within a current limit and a duty limit.
    pub fn most(&self, i_lim: f64, d_max: f64) -> f64 {
        let stall = self.v_in / (self.dcr + self.r_ds);
        let lossless = i_lim.min(stall) * (self.v_in / self.v_out).min(1.0);
        bisect(0.0, lossless, 14, |i_out| self.carrying(i_out).within(i_lim, d_max))
    }

    /// The slope compensation below which a disturbance grows from one cycle to the next: half of what
    /// the current falls faster than it rises, at its peak. A current that has time to ring out needs none,
    /// and neither does a fixed off-time.
    pub fn least_slope(&self, cycle: &Cycle) -> f64 {
        if self.pacing != Pacing::Clock || cycle.t_ringing > 0.0 || cycle.stalled || cycle.t_on == 0.0 {
            return 0.0;
        }
        let loaded = self.loaded(cycle.i_out, cycle.i_peak);
        (0.5 * (loaded.off.at(cycle.i_peak) - loaded.on.at(cycle.i_peak)) / loaded.inductance(cycle.i_peak))
            .max(0.0)
    }

    /// How much further the peak lies above the mean current once the current limit ends the pulses.
    /// The limit has no slope compensation, so above half duty the current swings from cycle to cycle.
    pub fn swing_at_limit(&self, cycle: &Cycle, i_lim: f64, d_max: f64) -> f64 {
        const CYCLES: u32 = 96;
        if cycle.discontinuous || cycle.stalled || cycle.duty() < 0.5 {
            return 0.0;
        }
        let loaded = self.loaded(cycle.i_out, cycle.i_peak);
        let middle = 0.5 * (cycle.i_top + cycle.i_valley);
        let [rise, fall] =
            [loaded.on, loaded.off].map(|drive| drive.at(middle) / (loaded.inductance(middle) * self.f));
        let (mut current, mut delivered) = (0.0, 0.0);
        for _ in 0..CYCLES {
            let duty = ((i_lim - current) / rise).min(d_max);
            let peak = current + rise * duty;
            let falling = (1.0 - duty).min(peak / fall);
            current = peak - fall * falling;
            delivered += 0.5 * (peak + current) * falling / f64::from(CYCLES);
        }
        let off_share = rise / (rise + fall);
        (i_lim - 0.5 * fall * off_share - delivered / off_share).max(0.0)
    }

    /// How far below zero the current swings once the diode has stopped.
    pub fn ringing_current(&self) -> f64 {
        (self.v_out - self.v_in).max(0.0) * (self.c_node() / self.l).sqrt()
    }

    /// The highest peak of a pulse of an on-time, which may start on a crest of the ringing.
    pub fn shortest_pulse(&self, t_on: f64) -> f64 {
        self.v_in * (t_on / self.l + (self.c_node() / self.l).sqrt())
    }

    /// How far one pulse from rest lifts the output.
    pub fn pulse_ripple(&self, i_peak: f64) -> f64 {
        let v_off = (self.v_out - self.v_in).max(0.0) + self.diode.voltage(0.5 * i_peak);
        (0.5 * self.l * i_peak * i_peak / v_off + self.c_j * self.v_out) / self.c_out + self.esr * i_peak
    }

    /// SW's crest. The diode's drop falls as the output rises, so it may lie anywhere in the off-time.
    pub fn highest_switch_voltage(&self, cycle: &Cycle) -> f64 {
        let swing = (cycle.period - cycle.t_diode) * cycle.i_out / self.c_out;
        let at = |share: f64| {
            let i = cycle.i_top + share * (cycle.i_valley - cycle.i_top);
            let charge = (0.5 * (cycle.i_top + i) - cycle.i_out) * share * cycle.t_diode;
            self.diode.voltage(i.max(0.0)) + self.esr * (i - cycle.i_out) + charge / self.c_out
        };
        self.v_out - 0.5 * swing + [0.0, 0.4, 0.8].map(at).into_iter().fold(0.0, f64::max)
    }

    /// The output's swing in a cycle: the capacitor charges while the diode gives more than the
    /// load takes, the ESR steps by the whole diode current, and C_j passes the edge on.
    pub fn ripple(&self, cycle: &Cycle) -> f64 {
        if cycle.t_on == 0.0 || cycle.stalled {
            return 0.0;
        }
        let (share, surplus) = (self.esr_share(), cycle.i_top - cycle.i_out);
        // A straight ramp that carries the same charge stands in for one that saturation bends.
        let t_diode = 2.0 * cycle.i_out * cycle.period / (cycle.i_top + cycle.i_valley).max(1e-12);
        let fall = (cycle.i_top - cycle.i_valley).max(1e-9) / t_diode;
        let crest = (surplus / fall - self.esr * self.c_out / share).min(t_diode).max(0.0);
        let charge = (surplus - 0.5 * fall * crest) * crest * share + self.c_j * self.v_out;
        share * (charge / self.c_out + self.esr * (cycle.i_top - fall * crest))
    }
}

impl Loaded<'_> {
    fn inductance(&self, current: f64) -> f64 {
        self.stage.i_sat.map_or(self.stage.l, |i_sat| self.stage.l * inductance_left(current / i_sat))
    }

    /// The time and the charge of a ramp between two currents, by Simpson's rule on `dt = L·di / V`.
    fn ramp(&self, drive: Drive, low: f64, high: f64) -> (f64, f64) {
        let middle = 0.5 * (low + high);
        let [a, b, c] = [low, middle, high].map(|i| self.inductance(i) / drive.at(i) * (high - low) / 6.0);
        (a + 4.0 * b + c, a * low + 4.0 * b * middle + c * high)
    }

    /// The three phases between two currents. The period is their sum, and `i_out` what they deliver.
    fn trace(&self, i_valley: f64, i_top: f64) -> Cycle {
        let (stage, v_off) = (self.stage, self.off.at(i_top));
        // ½·L·i² + ½·C·(V_SW − V_IN)² is the same before and after the edge.
        let per_impedance_squared = stage.c_node() / self.inductance(i_top);
        let crest_squared = i_top * i_top + per_impedance_squared * v_off * v_off;
        let i_crest = crest_squared.sqrt();
        let i_open = (crest_squared - per_impedance_squared * self.source * self.source)
            .max(i_valley * i_valley)
            .sqrt();
        let t_edge = 3.0 * stage.c_node() * (v_off + self.source) / (2.0 * i_open + i_top);
        let t_on = self.ramp(self.on, i_valley, i_open).0;
        let (t_diode, charge) = self.ramp(self.off, i_valley, i_top);
        let period = t_on + t_edge + t_diode;
        Cycle {
            i_out: (charge - self.i_core * t_diode) / period,
            i_peak: i_crest.max(i_open + stage.tau_core / stage.l * self.on.at(i_open)),
            i_top: i_top - self.i_core,
            i_valley: i_valley - self.i_core,
            t_on,
            t_edge,
            t_diode,
            period,
            ..Cycle::default()
        }
    }

    fn continuous(&self) -> Cycle {
        let (stage, i_out) = (self.stage, self.i_out);
        // Volt-second balance with `I_OUT = (1 − D)·I` is a quadratic in the mean current I.
        let resistance = -self.on.ohms;
        let v_sw = self.off.volts + self.on.volts;
        let v_in = self.on.volts - (self.off.ohms - resistance) * i_out;
        let most = v_in * v_in / (4.0 * resistance * v_sw);
        // Past the most that the resistances let through, the peak goes on rising with the load.
        let stalled = || {
            Cycle::stalled(i_out, 0.5 * v_in.max(0.1) / resistance * (i_out / most).clamp(1.0, 1e3), stage.f)
        };
        if v_in <= 0.0 || i_out >= most {
            return stalled();
        }
        let mut middle = 2.0 * v_sw * i_out / (v_in * (1.0 + (1.0 - i_out / most).sqrt())) + self.i_core;
        let t_diode = match stage.pacing {
            Pacing::Clock => self.on.at(middle) / (self.on.at(middle) + self.off.at(middle)) / stage.f,
            Pacing::FixedOffTime => self.t_off,
        };
        let mut half = 0.5 * self.off.at(middle) * t_diode / self.inductance(middle);
        let mut cycle = Cycle::default();
        for _ in 0..MOST_ROUNDS {
            cycle = self.trace(middle - half, middle + half);
            let stretch = match stage.pacing {
                Pacing::Clock => (1.0 / stage.f - cycle.t_edge) / (cycle.t_on + cycle.t_diode),
                Pacing::FixedOffTime => (self.t_off - cycle.t_edge) / cycle.t_diode,
            };
            let gain = (v_in - 2.0 * resistance * middle) / v_sw;
            if gain <= 0.0 || middle.is_nan() {
                return stalled();
            }
            let step = ((i_out - cycle.i_out) / gain).clamp(-0.5 * middle, 0.5 * middle);
            if step.abs() < SETTLED * middle && (stretch - 1.0).abs() < 5.0 * SETTLED {
                let more_swing = half * (stretch - 1.0);
                cycle.i_peak += step + more_swing;
                break;
            }
            middle += step;
            half *= stretch.clamp(0.5, 2.0);
        }
        Cycle { i_out, ..cycle }
    }

    /// `None` if the current would not reach zero.
    fn discontinuous(&self) -> Option<Cycle> {
        let (stage, i_out) = (self.stage, self.i_out);
        // The time from the diode's end to turn-on on a fixed off-time, or to the period's end on a clock.
        let slack = |cycle: &Cycle| match stage.pacing {
            Pacing::Clock => 1.0 / stage.f - cycle.period,
            Pacing::FixedOffTime => self.t_off - cycle.t_edge - cycle.t_diode,
        };
        let period_of = |cycle: &Cycle| match stage.pacing {
            Pacing::Clock => 1.0 / stage.f,
            Pacing::FixedOffTime => cycle.t_on + self.ringing_for(slack(cycle)).0 + self.t_off,
        };

        let mut height = (2.0 * i_out * self.off.at(0.0) / (stage.f * stage.l)).sqrt();
        let mut cycle = Cycle::default();
        for _ in 0..MOST_ROUNDS {
            cycle = self.trace(self.i_core, self.i_core + height);
            let more = (i_out * period_of(&cycle) / (cycle.i_out * cycle.period)).sqrt().clamp(0.5, 2.0);
            if (more - 1.0).abs() < SETTLED {
                break;
            }
            height *= more;
        }
        let (extra, t_ringing) = match stage.pacing {
            _ if slack(&cycle) < 0.0 => return None,
            Pacing::Clock => self.ringing(slack(&cycle), cycle.i_peak),
            Pacing::FixedOffTime => self.ringing_for(slack(&cycle)),
        };
        let (t_on, period) = (cycle.t_on + extra, period_of(&cycle));
        Some(Cycle { i_out, t_on, period, t_ringing, discontinuous: true, ..cycle })
    }

    /// As [`ringing`](Self::ringing), where the switch closes after the node has rung for `time`.
    fn ringing_for(&self, time: f64) -> (f64, f64) {
        let (v_on, v_off) = (self.on.at(0.0), self.off.at(0.0));
        let radian = (self.stage.l * self.stage.c_node()).sqrt();
        let clamped = (self.source + BODY_DIODE.0).min(v_off);
        // The swing is free until the body diode catches it, and then falls back in a straight line.
        let free = (time / radian).clamp(0.0, (-clamped / v_off).acos());
        let flux = v_off * free.sin() * radian - clamped * (time - free * radian).max(0.0);
        let unsure = clamped / v_on * radian;
        if flux >= 0.0 { (flux / v_on, 0.0) } else { (unsure, 2.0 * unsure) }
    }

    /// Once the diode stops, the node rings and the current swings below zero. The switch must first
    /// win that back. Returns the time that this takes of the `slack`, and how much of it is unsure.
    fn ringing(&self, slack: f64, i_peak: f64) -> (f64, f64) {
        let (v_on, v_off) = (self.on.at(0.0), self.off.at(0.0));
        let radian = (self.stage.l * self.stage.c_node()).sqrt();
        // At an angle θ into the ringing, the way back takes `k·sin θ` radians.
        let k = v_off / v_on;
        let clamped = (self.source + BODY_DIODE.0).min(v_off);
        let first_swing = 0.5 * std::f64::consts::PI + k;
        if slack / radian > first_swing {
            // The body diode has cut the ringing down, and it may be at any phase.
            let late = (clamped / v_on * radian).min(self.stage.l * i_peak / v_on);
            let early = if slack / radian < first_swing + 1.0 { k * radian } else { late };
            return (early, early + late);
        }
        let mut angle = slack / radian / (1.0 + k);
        for _ in 0..3 {
            angle -= (angle + k * angle.sin() - slack / radian) / (1.0 + k * angle.cos());
        }
        (slack - angle * radian, 0.0)
    }
}

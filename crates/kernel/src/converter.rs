//! One switching cycle: the power stage under the error amplifier and the peak-current comparator.

use crate::load::{Affine, Load};
use crate::pacing::{Pacing, Stretch, fixed_off_time};
use crate::stage::{End, Gate, Phase, Segment, Stage};
use crate::wave::{greater, lesser};

/// Past this many segments in one cycle, the node's diodes are ignored until the next, so that no
/// choice of parts can stall a run.
const MOST_SEGMENTS: u32 = 600;

/// The error amplifier and the comparator.
#[derive(Clone, Copy, Debug)]
pub struct Loop {
    pub gm: f64,
    pub g_out: f64,
    pub i_source: f64,
    pub i_sink: f64,
    pub per_c_comp: f64,
    pub r_comp: f64,
    pub gain: f64,
    pub slope: f64,
    pub v_zero: f64,
    pub v_low: f64,
    pub v_high: f64,
}

/// A current limit that loses `per_duty` of its value for each unit of duty past `from`.
#[derive(Clone, Copy, Debug, Default)]
pub struct LimitFall {
    pub from: f64,
    pub per_duty: f64,
}

impl LimitFall {
    /// The share of the limit on the falling line, which lies above one before `from`.
    #[inline]
    fn line(&self, duty: f64) -> f64 {
        1.0 - self.per_duty * (duty - self.from)
    }

    pub fn left_at(&self, duty: f64) -> f64 {
        lesser(self.line(duty), 1.0)
    }
}

/// What closes and opens the switch.
#[derive(Clone, Copy, Debug)]
pub struct Modulator {
    pub pacing: Pacing,
    pub stretch: Option<Stretch>,
    pub period: f64,
    pub t_on_min: f64,
    pub t_on_max: f64,
    /// The least peak current of a pulse.
    pub i_floor: f64,
    pub limit_fall: LimitFall,
    pub control: Loop,
    /// Whether the amplifier regulates V_OUT, and not the lowest pin.
    pub regulates_output: bool,
    /// `V_edge / V_OUT`
    pub edge_share: f64,
}

impl Modulator {
    #[inline]
    pub fn period_at(&self, reference: f64) -> f64 {
        self.stretch.map_or(self.period, |stretch| stretch.period(reference, self.period))
    }

    pub fn longest_cycle(&self) -> f64 {
        self.t_on_max + self.stretch.map_or(self.period, |stretch| greater(stretch.t_longest, self.period))
    }
}

/// What the supervisor allows in the next cycle.
#[derive(Clone, Copy, Debug, Default)]
pub struct Drive {
    pub amplifier: bool,
    pub pulse: bool,
    pub reference: f64,
    pub limit: f64,
    pub feedback_open: bool,
}

/// What happened in a cycle.
#[derive(Clone, Copy, Debug, Default)]
pub struct Cycle {
    pub length: f64,
    pub on_time: f64,
    pub limited: bool,
    pub at_longest: bool,
    /// The current when the switch opened.
    pub i_peak: f64,
    pub sw_peak: f64,
    /// The integrals of the regulated voltage and of V_OUT.
    pub feedback: f64,
    pub output: f64,
    /// The node's energy that the switch burnt, and all the energy that heated the switch.
    pub dumped: f64,
    pub heat: f64,
    /// The energy that heated the diode.
    pub diode_heat: f64,
    /// The charge that went through the switch, and through the inductor.
    pub switched: f64,
    pub drawn: f64,
    pub segments: u32,
}

#[derive(Clone, Debug)]
pub struct Converter {
    pub stage: Stage,
    pub load: Load,
    /// The voltage on the compensation capacitor.
    pub comp: f64,
    pub drive: Drive,
}

/// Sees each segment with its start in the cycle, and the converter just after it.
pub type Watcher<'a> = dyn FnMut(f64, &Segment, &Converter) + 'a;

impl Converter {
    #[inline]
    pub fn v_out(&self) -> f64 {
        self.stage.v_out(&self.load)
    }

    /// The regulated voltage as a function of V_OUT.
    #[inline]
    fn feedback(&self, modulator: &Modulator) -> Affine {
        match (modulator.regulates_output, self.drive.feedback_open) {
            (false, _) => self.load.lowest,
            (true, false) => Affine { offset: 0.0, slope: 1.0 },
            (true, true) => Affine::default(),
        }
    }

    /// The amplifier's current, and whether it is within its limits.
    #[inline]
    fn amplifier(&self, modulator: &Modulator, feedback: f64) -> (f64, bool) {
        let wanted = modulator.control.gm * (self.drive.reference - feedback);
        let current = greater(lesser(wanted, modulator.control.i_source), -modulator.control.i_sink);
        (current, current == wanted)
    }

    /// The COMP node, above the capacitor where there is a series resistor.
    pub fn comp_node(&self, modulator: &Modulator) -> f64 {
        let current = if self.drive.amplifier {
            self.amplifier(modulator, self.feedback(modulator).at(self.stage.v)).0
        } else {
            0.0
        };
        self.comp + modulator.control.r_comp * current
    }

    /// The output voltage at the middle of the on-time, as the load drains it.
    #[inline]
    fn v_mid_pulse(&self, modulator: &Modulator, elapsed: f64) -> f64 {
        let v = self.v_out();
        let t_on = modulator.period * greater(1.0 - self.stage.vin / greater(v, 1e-3), 0.0);
        v - self.load.total.at(v) / self.stage.parts.c * (0.5 * t_on - elapsed)
    }

    #[inline]
    fn gate(&mut self, modulator: &Modulator, elapsed: f64) -> Gate {
        let control = &modulator.control;
        // A pin's voltage bends too much over the ripple for one straight line, so the drop across
        // R_COMP is taken at one point of its curve.
        let is_curved = control.r_comp > 0.0 && !modulator.regulates_output;
        let v = if is_curved { self.v_mid_pulse(modulator, elapsed) } else { self.v_out() };
        if is_curved {
            self.load.seek(v);
        }
        let feedback = self.feedback(modulator);
        let (current, linear) = self.amplifier(modulator, feedback.at(v));
        let per_volt = if linear && !is_curved {
            -control.gain * control.r_comp * control.gm * feedback.slope
        } else {
            0.0
        };
        let command = control.gain * (self.comp + control.r_comp * current - control.v_zero);
        Gate {
            command: command - control.slope * elapsed - per_volt * v,
            rate: -control.slope,
            per_volt,
            floor: modulator.i_floor,
            limit: self.drive.limit,
            late_limit: self.drive.limit * modulator.limit_fall.line(elapsed / modulator.period),
            late_rate: -self.drive.limit * modulator.limit_fall.per_duty / modulator.period,
            blanking: modulator.t_on_min - elapsed,
        }
    }

    #[inline]
    fn integrate(&mut self, modulator: &Modulator, segment: &Segment, cycle: &mut Cycle) {
        let v_out = segment.v_out.poly.mean(segment.length);
        let feedback = self.feedback(modulator).at(v_out);
        cycle.output += v_out * segment.length;
        cycle.drawn += segment.i_l.poly.mean(segment.length) * segment.length;
        cycle.feedback += feedback * segment.length;
        if self.drive.amplifier {
            let control = &modulator.control;
            let charge = (self.amplifier(modulator, feedback).0 - self.comp * control.g_out) * segment.length;
            self.comp =
                greater(lesser(self.comp + charge * control.per_c_comp, control.v_high), control.v_low);
        }
    }

    /// Runs from one clock edge to the next.
    pub fn cycle(&mut self, modulator: &Modulator, mut watcher: Option<&mut Watcher>) -> Cycle {
        if self.load.is_stale() {
            self.load.seek(self.stage.v);
        }
        let (mut cycle, mut segment) = (Cycle::default(), Segment::default());
        let first = self.gate(modulator, 0.0);
        let asked = first.command + first.per_volt * self.stage.v > 0.0 || first.floor > 0.0;
        let mut gate = (self.drive.pulse && asked && self.stage.i < self.drive.limit).then_some(first);
        self.stage.v_edge = if gate.is_some() { modulator.edge_share * self.stage.v } else { 0.0 };
        if gate.is_some() {
            cycle.dumped = self.stage.close_switch();
        }
        let (mut time, mut end) = (0.0, modulator.period_at(self.drive.reference));
        loop {
            let until = if gate.is_some() { modulator.t_on_max } else { end };
            let i_start = self.stage.i;
            self.stage.step(
                &mut self.load,
                gate.as_ref(),
                until - time,
                cycle.segments < MOST_SEGMENTS,
                &mut segment,
            );
            if let Some(watcher) = &mut watcher {
                watcher(time, &segment, self);
            }
            self.integrate(modulator, &segment, &mut cycle);
            time += segment.length;
            cycle.segments += 1;
            let (i_end, reached) = (self.stage.i, time >= until * (1.0 - 1e-12));
            let mean = 0.5 * (i_start + i_end);
            match segment.phase {
                Phase::On => {
                    cycle.switched += mean * segment.length;
                    cycle.heat += (self.stage.r_ds * (mean * mean + (i_end - i_start).powi(2) * (1.0 / 12.0))
                        + (self.stage.v_edge + self.stage.parts.v_knee) * mean)
                        * segment.length
                }
                Phase::Diode => {
                    cycle.heat += self.stage.v_edge * mean * segment.length;
                    // The drop falls with the current, and most of the charge passes early.
                    let early = 0.4 * segment.length;
                    cycle.diode_heat +=
                        (segment.sw.poly.at(early) - segment.v_out.poly.at(early)) * mean * segment.length;
                    cycle.sw_peak = greater(cycle.sw_peak, greater(segment.sw.poly.0[0], self.stage.sw));
                }
                _ => {}
            }
            if gate.is_none() {
                if reached {
                    break;
                }
            } else if segment.end == End::Time && !reached {
                gate = Some(self.gate(modulator, time));
            } else {
                gate = None;
                self.stage.phase = Phase::Float;
                cycle.on_time = time;
                cycle.i_peak = i_end;
                cycle.limited = segment.end == End::CurrentLimit;
                cycle.at_longest = segment.end == End::Time;
                if modulator.pacing == Pacing::FixedOffTime {
                    // The output wins back in the off-time what it has just lost, and its mean counts.
                    let v_mean =
                        self.stage.v + 0.5 * self.load.total.at(self.stage.v) * time / self.stage.parts.c;
                    let off_until = time + fixed_off_time(modulator.period, self.stage.vin, v_mean);
                    end = if modulator.stretch.is_some() { greater(off_until, end) } else { off_until };
                }
            }
        }
        cycle.length = end;
        cycle.heat += cycle.dumped;
        cycle
    }
}

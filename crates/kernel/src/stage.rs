//! The power stage, stepped from one switching event to the next.
//!
//! ```text
//! V_IN ─ V_edge ─ DCR ─ (L ∥ R_core) ─┬─ SW ─ diode ∥ C_j ─┬─ V_OUT ─ load
//!                                switch ∥ C_sw         ESR + C
//! ```
//!
//! Within a segment the circuit is linear: the diode, the load and the inductance are replaced by
//! their straight lines at the segment's middle. An event is a root of the segment's solution.

mod ends;

use crate::devices::{BODY_DIODE, Junction, LEFT_WHEN_SATURATED, SATURATION_BEND, inductance_left};
use crate::load::Load;
use crate::wave::{Extent, Poly, Wave, greater, lesser};
pub use ends::Gate;
use ends::{current_ends, first_touch};
use num_complex::Complex64;

/// The diode is a straight line below this current.
const DIODE_FLOOR: f64 = 10e-3;
/// Time constants below this are slowed to it, which bounds the work for absurd part values.
const FASTEST: f64 = 20e-9;
/// The inductance may change by this share within a segment.
const SATURATION_STEP: f64 = 0.025;
/// Currents below this count as none.
const NO_CURRENT: f64 = 1e-6;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Phase {
    On,
    Diode,
    /// The switch's body diode clamps the ringing.
    Body,
    /// Nothing conducts, and SW swings with the inductor.
    #[default]
    Float,
}

/// Why a segment ended.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum End {
    /// It used the time it was given, or as much as its straight lines hold for.
    #[default]
    Time,
    Comparator,
    CurrentLimit,
    /// A diode began or ceased to conduct.
    Commutation,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Segment {
    pub length: f64,
    pub phase: Phase,
    pub end: End,
    /// The current through the inductor's terminals.
    pub i_l: Wave,
    pub sw: Wave,
    pub v_out: Wave,
    pub pole: Complex64,
}

impl Segment {
    /// Of SW, the inductor current and the output, between two times in the segment.
    pub fn extents(&self, from: f64, to: f64) -> [Extent; 3] {
        [
            self.sw.extent(from, to, self.pole),
            self.i_l.extent(from, to, self.pole),
            self.v_out.extent(from, to, self.pole),
        ]
    }
}

/// The parts of the stage.
#[derive(Clone, Copy, Debug)]
pub struct Parts {
    pub l: f64,
    pub i_sat: Option<f64>,
    pub dcr: f64,
    pub g_core: f64,
    pub c: f64,
    pub esr: f64,
    pub c_j: f64,
    pub c_sw: f64,
    pub diode: Junction,
    /// The switch's drop at no current, which only a bipolar one has.
    pub v_knee: f64,
}

#[derive(Clone, Copy, Debug)]
pub struct Stage {
    pub parts: Parts,
    pub vin: f64,
    /// The switching edges' loss as a mean voltage in series with the inductor.
    pub v_edge: f64,
    pub r_ds: f64,
    /// The magnetising current, the capacitor's voltage and SW.
    pub i: f64,
    pub v: f64,
    pub sw: f64,
    pub phase: Phase,
    /// The diode's drop at no current.
    knee: f64,
    /// 1/L, 1/I_SAT, 1/C and 1/(C_j + C_sw).
    per_l: f64,
    per_i_sat: f64,
    per_c: f64,
    per_c_node: f64,
}

impl Stage {
    /// A stage at rest, its output charged through the diode.
    pub fn new(parts: Parts, vin: f64, r_ds: f64) -> Self {
        let knee = tangent(&parts.diode, DIODE_FLOOR).0;
        Stage {
            parts,
            vin,
            v_edge: 0.0,
            r_ds,
            i: 0.0,
            v: greater(vin - knee, 0.0),
            sw: vin,
            phase: Phase::Float,
            knee,
            per_l: 1.0 / parts.l,
            per_i_sat: parts.i_sat.map_or(0.0, f64::recip),
            per_c: 1.0 / parts.c,
            per_c_node: 1.0 / (parts.c_j + parts.c_sw),
        }
    }

    #[inline]
    pub fn source(&self) -> f64 {
        self.vin - self.v_edge
    }

    /// Closes the switch, and returns the energy of the node that it burns.
    #[inline]
    pub fn close_switch(&mut self) -> f64 {
        let (before, after) = (self.sw, self.parts.v_knee + self.r_ds * self.i);
        self.phase = Phase::On;
        self.move_node(after);
        0.5 * (self.parts.c_j + self.parts.c_sw) * (before * before - after * after)
    }

    /// Moves SW while something holds it, and gives the output the charge that this displaces.
    #[inline]
    fn move_node(&mut self, sw: f64) {
        let coupling = if self.phase == Phase::Diode { -self.parts.c_sw } else { self.parts.c_j };
        self.v += coupling * (sw - self.sw) * self.per_c;
        self.sw = sw;
    }

    /// 1/L for a sweep between two currents, weighted so that it stores the true energy.
    #[inline]
    fn per_inductance(&self, from: f64, to: f64) -> f64 {
        if self.per_i_sat == 0.0 {
            return self.per_l;
        }
        // The mean of (I/I_SAT)⁴ over the sweep, weighted by I.
        let (a, b) = ((from * self.per_i_sat).powi(2), (to * self.per_i_sat).powi(2));
        let bend = SATURATION_BEND / 3.0 * (a * a + a * b + b * b);
        self.per_l * (1.0 + bend) / (1.0 + LEFT_WHEN_SATURATED * bend)
    }

    /// The output voltage, with `fed` flowing into the output.
    #[inline]
    fn output(&self, load: &Load, fed: f64) -> f64 {
        if self.parts.esr == 0.0 {
            self.v
        } else {
            (self.v + self.parts.esr * (fed - load.total.offset)) / (1.0 + self.parts.esr * load.total.slope)
        }
    }

    #[inline]
    pub fn v_out(&self, load: &Load) -> f64 {
        self.output(load, if self.phase == Phase::Diode { self.i } else { 0.0 })
    }

    /// Picks the load's line for the middle of a step of about `expected`, and returns how long it holds.
    #[inline]
    fn aim_load(&self, load: &mut Load, fed: f64, expected: f64) -> f64 {
        let v = self.output(load, fed);
        let slope = (fed - load.total.at(v)) * self.per_c;
        let room = load.room(v, slope > 0.0);
        let longest =
            if slope.abs() * expected > room { greater(room / slope.abs(), FASTEST) } else { f64::INFINITY };
        load.seek(v + (slope * lesser(expected, longest)).clamp(-room, room) * 0.5);
        longest
    }

    /// Takes one step of at most `longest`. With `watch` off, a floating node ignores its diodes.
    #[inline]
    pub fn step(
        &mut self,
        load: &mut Load,
        gate: Option<&Gate>,
        longest: f64,
        watch: bool,
        out: &mut Segment,
    ) {
        if self.phase == Phase::Float && watch {
            let (top, source) = (self.output(load, 0.0) + self.knee, self.source());
            let i_terminal = self.i + self.parts.g_core * (source - self.sw - self.parts.dcr * self.i);
            if self.sw >= top - 1e-9
                && (i_terminal > NO_CURRENT || (source > top && i_terminal > -NO_CURRENT))
            {
                self.phase = Phase::Diode;
            } else if self.sw <= 1e-9 - BODY_DIODE.0 && i_terminal < -NO_CURRENT {
                self.phase = Phase::Body;
            }
        }
        out.phase = self.phase;
        out.end = End::Time;
        if self.phase == Phase::Float {
            self.float(load, longest, watch, out)
        } else {
            self.conduct(load, gate, longest, out)
        }
    }

    /// One segment in which the switch or a diode holds SW. The states are the magnetising current `i`
    /// and the capacitor's voltage `v`. `feeds` is 1 while the diode feeds the output, and else 0.
    ///
    /// ```text
    /// sw          = drop + resistance·i_terminal + feeds·v_out
    /// v_inductor  = source − dcr·i_terminal − sw
    /// i_terminal  = i + g_core·v_inductor
    /// i_capacitor = feeds·i_terminal − (i_load + g_load·v_out)
    /// v_out       = v + esr·i_capacitor
    ///
    /// di/dt = v_inductor·per_l        dv/dt = i_capacitor·per_c
    /// ```
    ///
    /// Solving the first five for the states leaves three factors: `esr_share`, the part of the ESR's
    /// drop that the load does not shunt; `r_loop`, all the resistance in series with the inductor; and
    /// `core_share`, the part of the loop's voltage that the core's own current leaves.
    #[inline]
    fn conduct(&mut self, load: &mut Load, gate: Option<&Gate>, mut longest: f64, out: &mut Segment) {
        let Parts { dcr, g_core, esr, .. } = self.parts;
        let (feeds, source, i) = (if self.phase == Phase::Diode { 1.0 } else { 0.0 }, self.source(), self.i);

        // A first guess at the step, to aim the straight lines at its middle.
        let held = match self.phase {
            Phase::On => self.parts.v_knee + self.r_ds * i,
            Phase::Diode => self.v + 1.5 * self.knee,
            _ => -BODY_DIODE.0,
        };
        let per_l_at_start = self.per_inductance(i, i);
        let slope = (source - dcr * i - held) * per_l_at_start;
        let until_event = match gate {
            Some(gate) => {
                greater((gate.command + gate.per_volt * self.v - i) / (slope - gate.rate), gate.blanking)
            }
            None if slope * i < 0.0 => -i / slope,
            None => longest,
        };
        let mut expected = if until_event >= 0.0 { lesser(until_event, longest) } else { longest };
        if self.per_i_sat > 0.0 {
            // The change of 1/L over the step decides how much of the step is taken.
            let change =
                (self.per_inductance(i + slope * expected, i + slope * expected) - per_l_at_start).abs();
            if change > SATURATION_STEP * per_l_at_start {
                let share = greater(SATURATION_STEP * per_l_at_start / change, 0.1);
                longest = lesser(longest, greater(share * expected, 0.25 * FASTEST));
                expected = lesser(expected, longest);
            }
        }
        let i_end = i + slope * expected;
        longest = lesser(longest, self.aim_load(load, feeds * 0.5 * (i + i_end), expected));
        let (drop, resistance) = match self.phase {
            Phase::On => (self.parts.v_knee, self.r_ds),
            // The tangent at the current that carries the mean charge.
            Phase::Diode if i + i_end > 2.0 * DIODE_FLOOR => {
                tangent(&self.parts.diode, (i * i + i * i_end + i_end * i_end) / (1.5 * (i + i_end)))
            }
            Phase::Diode => (self.knee, self.parts.diode.resistance(DIODE_FLOOR)),
            _ => (-BODY_DIODE.0, BODY_DIODE.1),
        };
        self.move_node(drop + resistance * i + feeds * self.output(load, i));

        // Each of the three arrays is [constant, per ampere of i, per volt of v].
        let (i_load, g_load) = (load.total.offset, load.total.slope);
        let esr_share = if esr == 0.0 { 1.0 } else { 1.0 / (1.0 + esr * g_load) };
        let r_loop = dcr + resistance + feeds * esr_share * esr;
        let core_share = 1.0 / (1.0 + r_loop * g_core);
        let v_inductor = [
            core_share * (source - drop + feeds * esr_share * esr * i_load),
            -core_share * r_loop,
            -core_share * feeds * esr_share,
        ];
        let i_terminal = [g_core * v_inductor[0], 1.0 + g_core * v_inductor[1], g_core * v_inductor[2]];
        let i_capacitor = [
            esr_share * (feeds * i_terminal[0] - i_load),
            esr_share * feeds * i_terminal[1],
            esr_share * (feeds * i_terminal[2] - g_load),
        ];
        let per_c = if g_load * esr_share * self.per_c * FASTEST > 1.0 {
            1.0 / (g_load * esr_share * FASTEST)
        } else {
            self.per_c
        };
        let value = |form: [f64; 3]| form[0] + form[1] * i + form[2] * self.v;

        let mut per_l = self.per_inductance(i, i_end);
        for corrected in [false, true] {
            let per_l_bounded = if r_loop * per_l * FASTEST > 1.0 { 1.0 / (r_loop * FASTEST) } else { per_l };
            let matrix = [
                [v_inductor[1] * per_l_bounded, v_inductor[2] * per_l_bounded],
                [i_capacitor[1] * per_c, i_capacitor[2] * per_c],
            ];
            let limit = limit_step(&matrix, longest);
            let (i_poly, v_poly) = Poly::solve(
                matrix,
                [i, self.v],
                [value(v_inductor) * per_l_bounded, value(i_capacitor) * per_c],
            );
            let i_l = i_poly.mix(i_terminal[1], &v_poly, i_terminal[2], i_terminal[0]);
            let v_out = if esr == 0.0 {
                v_poly
            } else {
                v_poly.mix(esr_share, &i_l, esr_share * esr * feeds, -esr_share * esr * i_load)
            };
            (out.length, out.end) = match gate {
                Some(gate) => gate.opens(&i_l, &v_out, limit),
                None => current_ends(&i_l, self.phase == Phase::Diode, limit),
            };
            let i_end = i_poly.at(out.length);
            let better = self.per_inductance(i, i_end);
            if corrected || (better - per_l).abs() < 3e-4 * per_l {
                out.i_l = i_l.into();
                out.v_out = v_out.into();
                out.sw = i_l.mix(resistance, &v_out, feeds, drop).into();
                self.i = i_end;
                self.v = v_poly.at(out.length);
                break;
            }
            per_l = better;
        }
        let released = out.end == End::Commutation && self.phase == Phase::Diode;
        self.move_node(if released {
            self.output(load, 0.0) + self.knee
        } else {
            out.sw.poly.at(out.length)
        });
        if out.end != End::Time {
            self.phase = Phase::Float;
        }
    }

    /// One segment in which nothing holds SW. The inductor swings the node's capacitance, while the load
    /// drains the output. With the names of [`conduct`](Self::conduct):
    ///
    /// ```text
    /// di/dt  = (source − dcr·i_terminal − sw)·per_l
    /// dsw/dt = i_terminal·per_c_node
    /// dv/dt  = −(i_load + g_load·v_out)·per_c + coupling·dsw/dt
    /// ```
    #[inline]
    fn float(&mut self, load: &mut Load, longest: f64, watch: bool, out: &mut Segment) {
        let Parts { dcr, g_core, esr, c_j, .. } = self.parts;
        let (source, per_l) = (self.source(), self.per_inductance(self.i, self.i));
        let core_share = 1.0 / (1.0 + dcr * g_core);
        let matrix = [
            [-core_share * dcr * per_l, -core_share * per_l],
            [core_share * self.per_c_node, -core_share * g_core * self.per_c_node],
        ];
        let swing = self.sw - source;
        let slope = [0, 1].map(|row| matrix[row][0] * self.i + matrix[row][1] * swing);
        let top = self.output(load, 0.0) + self.knee;

        // Ringing that can reach a diode is followed step by step; any other is solved in one go.
        // A swing that starts at a clamp comes back smaller, hence the 2 %.
        let omega_square = per_l * self.per_c_node;
        let clearance = greater(1.02 * lesser(top - source, source + BODY_DIODE.0) + 1e-3, 0.0);
        let may_clamp =
            watch && (swing * swing - clearance * clearance) * omega_square + slope[1] * slope[1] > 0.0;
        let edge = if slope[1] > 0.0 { 1.5 * (top - self.sw) / slope[1] } else { f64::INFINITY };
        let mut length =
            if may_clamp { limit_step(&matrix, lesser(longest, greater(edge, 1e-10))) } else { longest };
        if length > FASTEST {
            length = lesser(length, self.aim_load(load, 0.0, length));
        }
        let (i_load, g_load) = (load.total.offset, load.total.slope);
        let esr_share = if esr == 0.0 { 1.0 } else { 1.0 / (1.0 + esr * g_load) };
        let per_c = if g_load * esr_share * self.per_c * FASTEST > 1.0 {
            1.0 / (g_load * esr_share * FASTEST)
        } else {
            self.per_c
        };
        if g_load * esr_share * per_c * length > 1.0 {
            length = 1.0 / (g_load * esr_share * per_c);
        }
        let drained =
            Poly::decay(-esr_share * g_load * per_c, self.v, -esr_share * (i_load + g_load * self.v) * per_c);
        let coupling = c_j * self.per_c;
        let start = self.sw;

        if may_clamp {
            let (i_poly, sw) = Poly::solve(matrix, [self.i, start], slope);
            let v_out = drained.mix(
                esr_share,
                &sw,
                esr_share * coupling,
                -esr_share * (esr * i_load + coupling * start),
            );
            let clamp = if slope[1] > 0.0 {
                sw.mix(1.0, &v_out, -1.0, -self.knee)
            } else {
                sw.scaled(-1.0, -BODY_DIODE.0)
            };
            if let Some(hit) = first_touch(&clamp, length) {
                length = hit;
                out.end = End::Commutation;
                self.phase = if slope[1] > 0.0 { Phase::Diode } else { Phase::Body };
            }
            out.i_l = i_poly.mix(core_share, &sw, -core_share * g_core, core_share * g_core * source).into();
            out.sw = sw.into();
            out.v_out = v_out.into();
            self.i = i_poly.at(length);
            self.sw = sw.at(length);
        } else {
            self.ring(&matrix, [swing, slope[1]], length, out);
            out.v_out = Wave {
                poly: drained.scaled(esr_share, -esr_share * (esr * i_load + coupling * swing)),
                ring: out.sw.ring * (esr_share * coupling),
            };
        }
        self.v = drained.at(length) + coupling * (self.sw - start);
        out.length = length;
    }

    /// The damped ringing in closed form, from SW's distance to the source and its slope.
    fn ring(&mut self, matrix: &[[f64; 2]; 2], [swing, slope]: [f64; 2], length: f64, out: &mut Segment) {
        let (source, sigma) = (self.source(), 0.5 * (matrix[0][0] + matrix[1][1]));
        let determinant = matrix[0][0] * matrix[1][1] - matrix[0][1] * matrix[1][0];
        out.sw = Poly::constant(source).into();
        out.i_l = Wave::default();
        self.i = 0.0;
        self.sw = source;
        // Below a microvolt the ringing is over.
        if swing * swing * determinant + slope * slope > 1e-12 * determinant {
            out.pole = Complex64::new(sigma, greater(determinant - sigma * sigma, 1e-4 * determinant).sqrt());
            out.sw.ring = Complex64::new(swing, (sigma * swing - slope) / out.pole.im);
            out.i_l.ring = out.sw.ring * out.pole / self.per_c_node;
            let turn = (out.pole * length).exp();
            let (swing, i_terminal) = ((out.sw.ring * turn).re, (out.i_l.ring * turn).re);
            self.i = i_terminal + self.parts.g_core * (swing + self.parts.dcr * i_terminal);
            self.sw = source + swing;
        }
    }

    /// The energy in the inductor and the capacitors.
    pub fn stored_energy(&self) -> f64 {
        const SLICES: u32 = 64;
        let Parts { l, c, c_j, c_sw, .. } = self.parts;
        let slice = |n: u32| self.i * (f64::from(n) + 0.5) / f64::from(SLICES);
        let magnetic: f64 = (0..SLICES)
            .map(slice)
            .map(|i| l * inductance_left(i * self.per_i_sat) * i * self.i / f64::from(SLICES))
            .sum();
        magnetic + 0.5 * (c * self.v.powi(2) + c_j * (self.v - self.sw).powi(2) + c_sw * self.sw.powi(2))
    }
}

/// A diode's tangent: its drop at no current, and its resistance.
#[inline]
fn tangent(diode: &Junction, current: f64) -> (f64, f64) {
    let resistance = diode.resistance(current);
    (diode.voltage(current) - resistance * current, resistance)
}

/// Shortens a step to the system's fastest time constant.
#[inline]
fn limit_step(matrix: &[[f64; 2]; 2], step: f64) -> f64 {
    let (damping, resonance) = (greater(-matrix[0][0], -matrix[1][1]), -matrix[0][1] * matrix[1][0]);
    let left = 1.0 - damping * step;
    if left > 0.0 && resonance * step * step <= left * left {
        step
    } else {
        1.0 / (damping + resonance.abs().sqrt())
    }
}

#[cfg(test)]
mod tests;

//! Everything about a run that does not change in it: the parts and the chip's values at one corner.

use crate::catalog::chips::{Chip, Control, OvpAction, StartLimit};
use crate::circuit::bias::BiasCircuit;
use crate::circuit::board::Board;
use crate::circuit::{Circuit, bias, board, clamp, dimmed, heat, leds, point, script};
use crate::design::{Corner, Timed};
use crate::physics::boost::Boost;
use boostlight_kernel::converter::{Converter, Loop, Modulator};
use boostlight_kernel::load::{Branch, Load, Tail};
use boostlight_kernel::pacing::Pacing;
use boostlight_kernel::power_stage::PowerStage;
use boostlight_kernel::stage::{Parts, Stage};

/// In periods, with a fixed off-time. None is published; this one only keeps a cycle finite.
const LONGEST_ON_TIME: f64 = 10.0;

/// Which of a chip's converters is simulated, and so what controls it.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Controller {
    /// Follows the control pins, and regulates the LEDs' current.
    Backlight,
    /// Runs whenever it has power, and regulates its output voltage into a resistive load.
    Avdd { t_soft_start: f64 },
}

impl Controller {
    pub fn has_pins(self) -> bool {
        matches!(self, Controller::Backlight)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Plant {
    pub chip: Chip,
    pub controller: Controller,
    corner: Corner,
    /// The converter's parts, at the output voltage of full brightness.
    pub stage: PowerStage,
    pub i_lim: f64,
    /// Whether heat lowers that limit. A fault goes furthest on a cold board.
    pub folds_back: bool,
    pub start_limit: Option<StartLimit>,
    /// From enable until soft start begins.
    pub t_start: f64,
    /// The input below which the converter stops, and the one above which it starts.
    pub uvlo_falling: f64,
    pub uvlo_rising: f64,
    /// Whether the dimming signal switches the load or the converter on and off.
    pub is_chopped: bool,
    pub has_disconnect: bool,
    pub modulator: Modulator,
    pub i_full: f64,
    pub v_reg: f64,
    pub v_ovp: f64,
    pub v_open: f64,
    pub v_ovp_ifb: f64,
    pub i_q: f64,
    pub theta: f64,
    pub ambient: f64,
    /// Heat from the rest of the chip.
    pub other_heat: f64,
    /// The threshold that the bias supplies' input is below, which keeps the backlight off too.
    pub bias_lockout: Option<f64>,
    pub series: u32,
    pub strings: u32,
    /// Sinks without a string whose pins are tied to ground.
    pub grounded_pins: u32,
    pub pwm_frequency: f64,
    pub script: Vec<Timed>,
}

impl Control {
    fn typical(&self, c_comp: f64, slope_share: f64) -> Loop {
        Loop {
            gm: self.gm.typ,
            g_out: 1.0 / self.r_out.typ,
            i_source: self.i_source.typ,
            i_sink: self.i_sink.typ,
            per_c_comp: 1.0 / c_comp,
            r_comp: self.r_comp.map_or(0.0, |r| r.typ),
            gain: self.gain.typ,
            slope: self.slope.typ * slope_share,
            v_zero: self.v_zero.typ,
            v_low: self.v_low.typ,
            v_high: self.v_high.typ,
        }
    }
}

impl Plant {
    /// The plant of a circuit's scenario, with its stage at rest and its load.
    pub fn new(circuit: &Circuit, script: Vec<Timed>) -> (Plant, Stage, Load) {
        let (chip, corner) = (&circuit.chip, circuit.simulation.corner);
        let board = Board { vin: script::simulated_vin(circuit), ..board::at(circuit, corner) };
        let point = point::solve(circuit, board);
        let unused = chip.sink_count().saturating_sub(circuit.strings);
        let bias_lockout = circuit.bias.as_ref().and_then(|bias| {
            Some(bias.spec().uvlo_rising.typ).filter(|&threshold| bias.boost(corner).v_in < threshold)
        });
        let mut plant = Plant {
            chip: chip.clone(),
            controller: Controller::Backlight,
            start_limit: chip.start_limit,
            t_start: chip.t_start.typ,
            uvlo_falling: chip.uvlo.typ,
            uvlo_rising: chip.starting_voltage(),
            is_chopped: chip.dimming.is_chopped(),
            has_disconnect: circuit.has_disconnect,
            corner,
            stage: point.stage,
            i_lim: board.i_lim,
            folds_back: !chip.i_lim_when_hot.is_empty() && corner != Corner::Fault,
            modulator: Modulator {
                pacing: point.stage.pacing,
                stretch: point.stage.stretch,
                period: 1.0 / board.f,
                t_on_min: dimmed::shortest_on_time(circuit, &board),
                t_on_max: if chip.fixed_off_time.is_some() { LONGEST_ON_TIME } else { board.d_max } / board.f,
                i_floor: chip
                    .sinks()
                    .and_then(|sinks| sinks.pfm)
                    .map_or(f64::NEG_INFINITY, |pfm| pfm.i_peak.typ),
                limit_fall: chip.limit_fall(),
                control: chip.control.typical(circuit.c_comp, circuit.simulation.slope),
                regulates_output: chip.dial().is_some(),
                edge_share: chip.parasitics.t_edge.typ * board.f,
            },
            i_full: board.i_led,
            v_reg: board.v_reg,
            v_ovp: board.v_ovp,
            v_open: board.v_open,
            v_ovp_ifb: board.v_ovp_ifb,
            i_q: heat::quiescent_current(circuit, &board),
            theta: circuit.package().theta_ja.typ,
            ambient: circuit.ta,
            other_heat: if bias_lockout.is_some() { 0.0 } else { bias::heat(circuit, board.loss_grade) },
            bias_lockout,
            series: circuit.series,
            strings: circuit.strings,
            grounded_pins: if circuit.unused_open { 0 } else { unused },
            pwm_frequency: circuit.pwm_frequency,
            script,
        };
        let tail = match chip.sinks() {
            Some(sinks) => Tail::Sinks {
                knee: sinks.v_knee.typ,
                v_reg: board.v_reg,
                clamp: sinks.v_clamp.map(|clamp| clamp.typ),
            },
            None => Tail::Resistor(board.v_reg / point.boost.i_out),
        };
        let lower_by = if corner == Corner::Mismatch { board.mismatch / board.series } else { 0.0 };
        let branches = plant.branches(unused - plant.grounded_pins, lower_by);
        let mut load =
            Load::new(leds::curve_on(circuit, &board), circuit.ballast, tail, branches, board.i_led);
        load.zener = clamp::on(circuit, &board);
        if let Some(bias) = circuit.bias.as_ref().filter(|_| circuit.scenario().is_avdd()) {
            let boost = Boost { v_in: board.vin, ..bias.boost(corner) };
            let backlight = point::solve(circuit, dimmed::board(circuit, board::at(circuit, corner)));
            let lit_time = circuit.brightness_share() / circuit.lit_share().max(1e-9);
            let other_heat =
                lit_time * heat::backlight_heat(circuit, &backlight) + bias.heat_beside_avdd(boost.v_out);
            let other_heat = if boost.v_in < bias.spec().uvlo_rising.typ { 0.0 } else { other_heat };
            plant = Plant { other_heat, ..plant.into_avdd(bias, &boost) };
            (load.branches, load.zener) = (Vec::new(), None);
            load.shunt = boost.i_out / boost.v_out;
        }
        let PowerStage { v_in, l, i_sat, dcr, c_out, esr, c_j, c_sw, diode, tau_core, v_knee, .. } =
            plant.stage;
        let parts = Parts { l, i_sat, dcr, g_core: tau_core / l, c: c_out, esr, c_j, c_sw, diode, v_knee };
        let stage = Stage::new(parts, v_in, plant.r_ds(v_in));
        (plant, stage, load)
    }

    fn into_avdd(self, bias: &BiasCircuit, boost: &Boost) -> Plant {
        let spec = bias.spec();
        Plant {
            controller: Controller::Avdd { t_soft_start: spec.t_soft_start.typ },
            start_limit: None,
            t_start: 0.0,
            uvlo_falling: spec.uvlo_falling.typ,
            uvlo_rising: spec.uvlo_rising.typ,
            is_chopped: false,
            stage: bias.stage(boost),
            i_lim: boost.i_lim,
            modulator: Modulator {
                pacing: Pacing::FixedOffTime,
                period: 1.0 / boost.f,
                t_on_max: LONGEST_ON_TIME / boost.f,
                control: spec.control.typical(spec.control.c_comp.typ, 1.0),
                edge_share: self.chip.parasitics.t_edge.typ * boost.f,
                ..self.modulator
            },
            v_ovp: match self.corner {
                Corner::Typical | Corner::Light => spec.v_ovp.typ,
                Corner::Fault => spec.v_ovp.max,
                _ => spec.v_ovp.min,
            },
            i_q: spec.i_q.typ,
            bias_lockout: None,
            strings: 0,
            grounded_pins: 0,
            ..self
        }
    }

    /// A string that an event singles out gets a branch of its own, and so does the first where its LEDs are lower.
    /// The others share one.
    fn branches(&self, open_pins: u32, lower_by: f64) -> Vec<Branch> {
        let single = |number: u32| {
            let mut branch = Branch::new(number, 1, self.series);
            branch.lower_by = if number == 1 { lower_by } else { 0.0 };
            branch
        };
        let singled = |number: &u32| {
            single(*number).lower_by > 0.0 || self.script.iter().any(|event| event.string() == Some(*number))
        };
        let (own, shared): (Vec<u32>, Vec<u32>) = (1..=self.strings).partition(singled);
        let shared = shared.first().map(|&first| Branch::new(first, shared.len() as u32, self.series));
        let open = (open_pins > 0).then(|| {
            let mut pins = Branch::new(self.strings + 1, open_pins, self.series);
            pins.open = true;
            pins
        });
        shared.into_iter().chain(own.into_iter().map(single)).chain(open).collect()
    }

    #[inline]
    pub fn i_lim_at(&self, junction: f64) -> f64 {
        if self.folds_back { self.i_lim * self.chip.limit_left_at(junction) } else { self.i_lim }
    }

    /// Of a chip that clamps: the voltage above which the output leaks, and the conductance.
    #[inline]
    pub fn leak(&self) -> Option<(f64, f64)> {
        let OvpAction::Clamp { leak, .. } = self.chip.overvoltage()?.action else { return None };
        Some((self.v_ovp - if self.chip.senses_switch_node() { 1.0 } else { 0.1 }, leak.typ / self.v_ovp))
    }

    /// How long a chip that creeps leaves the switch open between two pulses, before it waits for a clock edge.
    pub fn creep_gap(&self) -> Option<f64> {
        Some(self.chip.creep()?.interval.typ - 1.5 * self.modulator.period)
    }

    /// What the chip itself draws while it is enabled.
    #[inline]
    pub fn own_current(&self, converter: &Converter) -> f64 {
        if self.chip.c_gate.is_none() || !converter.drive.pulse {
            return self.i_q;
        }
        self.i_q
            + self.chip.gate_current(converter.stage.vin, self.modulator.period_at(converter.drive.reference))
    }

    pub fn r_ds(&self, vin: f64) -> f64 {
        match self.controller {
            Controller::Avdd { .. } => self.stage.r_ds,
            Controller::Backlight if self.corner.is_lossy() => self.chip.r_ds_worst(vin),
            Controller::Backlight => self.chip.r_ds_at(vin),
        }
    }
}

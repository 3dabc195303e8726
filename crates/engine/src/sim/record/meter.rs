//! Measures the end of a run: means, peaks, and where the energy went.

use crate::physics::losses::Losses;
use crate::sim::control::supervisor::State;
use crate::sim::machine::{Machine, Sample};
use crate::sim::steady::Steady;
use crate::support::units::Unit;
use boostlight_kernel::converter::Cycle;
use boostlight_kernel::stage::Phase;
use boostlight_kernel::wave::ring_square_integral;
use num_complex::Complex64;
use serde::{Deserialize, Serialize};

/// Over the last part of a run, in base SI units.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Measurements {
    /// The share of the time in which the switch is closed.
    pub duty: f64,
    /// The mean inductor current.
    pub i_l_mean: f64,
    /// The highest inductor current.
    pub i_l_peak: f64,
    /// The lowest inductor current, which ringing takes below zero.
    pub i_l_min: f64,
    /// The mean current of all strings together.
    pub i_out: f64,
    /// The mean output voltage.
    pub v_out: f64,
    /// The output's swing, peak to peak.
    pub v_out_ripple: f64,
    /// Output power over input power.
    pub efficiency: f64,
    /// LED power over input power.
    pub led_efficiency: f64,
    /// The mean current from the supply.
    pub i_in: f64,
    /// The mean output power.
    pub p_out: f64,
    /// Pulses a second.
    pub frequency: f64,
    /// The mean voltage on COMP.
    pub v_comp: f64,
    /// The junction temperature at the end, in °C.
    pub t_j: f64,
    /// The input energy that the output, the losses and the change in stored energy leave
    /// unexplained, as a share of it.
    pub energy_error: f64,
    /// Where the rest of the input power goes.
    pub losses: Losses,
}

impl Measurements {
    /// Each measurement with its key in JSON, its label and its unit. A later release may add to them.
    pub fn iter(&self) -> impl Iterator<Item = (&'static str, &'static str, Unit, f64)> + use<> {
        self.items().into_iter()
    }

    /// The first fourteen of [`iter`](Self::iter).
    pub fn items(&self) -> [(&'static str, &'static str, Unit, f64); 14] {
        [
            ("duty", "Duty", Unit::Fraction, self.duty),
            ("i_l_mean", "Mean inductor current", Unit::Amp, self.i_l_mean),
            ("i_l_peak", "Peak inductor current", Unit::Amp, self.i_l_peak),
            ("i_l_min", "Lowest inductor current", Unit::Amp, self.i_l_min),
            ("i_out", "Output current", Unit::Amp, self.i_out),
            ("v_out", "Output voltage", Unit::Volt, self.v_out),
            ("v_out_ripple", "Output ripple", Unit::Volt, self.v_out_ripple),
            ("efficiency", "Efficiency", Unit::Fraction, self.efficiency),
            ("led_efficiency", "LED efficiency", Unit::Fraction, self.led_efficiency),
            ("i_in", "Battery current", Unit::Amp, self.i_in),
            ("p_out", "Output power", Unit::Watt, self.p_out),
            ("frequency", "Pulse rate", Unit::Hertz, self.frequency),
            ("v_comp", "COMP", Unit::Volt, self.v_comp),
            ("t_j", "Junction temperature", Unit::Celsius, self.t_j),
        ]
    }

    /// The measurement that stands beside a figure of the equations.
    #[doc(hidden)]
    pub fn beside(&self, figure: &str, strings: u32) -> Option<f64> {
        Some(match figure {
            "i_led" | "i_led_real" => self.i_out / f64::from(strings),
            "i_out" => self.i_out,
            "v_out" => self.v_out,
            "i_dc" => self.i_l_mean,
            "i_pp" => self.i_l_peak - self.i_l_min.max(0.0),
            "i_peak" | "i_peak_dcm" | "i_peak_real" => self.i_l_peak,
            "duty" | "duty_dcm" | "duty_real" => self.duty,
            "v_ripple" | "v_ripple_real" => self.v_out_ripple,
            "t_j" => self.t_j,
            _ => return None,
        })
    }
}

/// Three-point Gauss–Legendre on 0 to 1.
const GAUSS: [(f64, f64); 3] =
    [(0.112_701_665_379_258_3, 5.0 / 18.0), (0.5, 8.0 / 18.0), (0.887_298_334_620_741_7, 5.0 / 18.0)];

/// Integrals since the meter started. `sums` holds energies in `losses` and `p_out`, and charges in
/// the currents.
pub(crate) struct Meter {
    sums: Measurements,
    time: f64,
    energy_in: f64,
    stored_at_start: f64,
    v_out_range: (f64, f64),
    cycles: u32,
    pulses: u32,
    held_down: u32,
    on_time_range: (f64, f64),
    last_on_time: f64,
    /// The sum of the changes in on-time from one pulse to the next.
    jitter: f64,
    last_phase: Phase,
    /// Whether the switch has ever closed on a current that the diode still carried.
    was_continuous: bool,
}

impl Meter {
    pub fn new(machine: &Machine) -> Self {
        let unseen = (f64::INFINITY, f64::NEG_INFINITY);
        Meter {
            sums: Measurements { i_l_min: unseen.0, i_l_peak: unseen.1, ..Measurements::default() },
            time: 0.0,
            energy_in: 0.0,
            stored_at_start: machine.converter.stage.stored_energy(),
            v_out_range: unseen,
            cycles: 0,
            last_phase: Phase::Float,
            was_continuous: false,
            pulses: 0,
            held_down: 0,
            on_time_range: unseen,
            last_on_time: machine.last.on_time,
            jitter: 0.0,
        }
    }

    pub fn segment(&mut self, sample: &Sample) {
        let (segment, stage, load) = (sample.segment, &sample.converter.stage, &sample.converter.load);
        let (length, pole, parts, sums) = (segment.length, segment.pole, &stage.parts, &mut self.sums);
        let (i_l, v_out) = (segment.i_l.extent(0.0, length, pole), segment.v_out.extent(0.0, length, pole));
        let quiescent = sample.quiescent_current();
        let before = std::mem::replace(&mut self.last_phase, segment.phase);
        self.was_continuous |= (before, segment.phase) == (Phase::Diode, Phase::On);
        sums.i_l_min = sums.i_l_min.min(i_l.min);
        sums.i_l_peak = sums.i_l_peak.max(i_l.max);
        self.v_out_range = (self.v_out_range.0.min(v_out.min), self.v_out_range.1.max(v_out.max));
        sums.i_l_mean += i_l.mean * length;
        sums.i_in += (i_l.mean + quiescent) * length;
        sums.v_out += v_out.mean * length;
        sums.i_out += load.total.at(v_out.mean) * length;
        sums.v_comp += sample.converter.comp_node(&sample.plant.modulator) * length;
        self.energy_in += stage.vin * (i_l.mean + quiescent) * length;

        let losses = &mut sums.losses;
        losses.quiescent += stage.vin * quiescent * length;
        losses.switch_edges += stage.v_edge * i_l.mean * length;
        for (t, weight) in GAUSS.map(|(share, weight)| (share * length, weight * length)) {
            let (j, sw, v) = (segment.i_l.poly.at(t), segment.sw.poly.at(t), segment.v_out.poly.at(t));
            let fed = if segment.phase == Phase::Diode { j } else { 0.0 };
            sums.p_out += v * load.total.at(v) * weight;
            losses.regulation += load.regulation_power(v) * weight;
            losses.capacitor_esr += parts.esr * (fed - load.total.at(v)).powi(2) * weight;
            let (copper, core) =
                (parts.dcr * j * j, parts.g_core * (stage.source() - parts.dcr * j - sw).powi(2));
            // While the node swings, whatever damps it spends the node's energy.
            if matches!(segment.phase, Phase::Float | Phase::Body) {
                let body = if segment.phase == Phase::Body { sw * j } else { 0.0 };
                losses.node_capacitance += (copper + core + body) * weight;
                continue;
            }
            losses.inductor_copper += copper * weight;
            losses.inductor_core += core * weight;
            if segment.phase == Phase::On {
                losses.switch_conduction += sw * j * weight
            } else {
                losses.diode += (sw - v) * j * weight
            }
        }
        if segment.sw.ring != Complex64::ZERO {
            let across = segment.sw.ring + segment.i_l.ring * parts.dcr;
            losses.node_capacitance += parts.dcr * ring_square_integral(segment.i_l.ring, pole, length);
            losses.node_capacitance += parts.g_core * ring_square_integral(across, pole, length);
        }
    }

    pub fn cycle(&mut self, cycle: &Cycle) {
        self.time += cycle.length;
        self.cycles += 1;
        self.sums.duty += cycle.on_time;
        self.sums.losses.node_capacitance += cycle.dumped;
        self.pulses += u32::from(cycle.on_time > 0.0);
        self.held_down += u32::from(cycle.limited || cycle.at_longest);
        self.jitter += (cycle.on_time - std::mem::replace(&mut self.last_on_time, cycle.on_time)).abs();
        self.on_time_range =
            (self.on_time_range.0.min(cycle.on_time), self.on_time_range.1.max(cycle.on_time));
    }

    pub fn measurements(&self, machine: &Machine) -> Measurements {
        let (sums, time) = (&self.sums, self.time);
        // Energy that is still in the parts at the end was neither delivered nor lost.
        let used = self.energy_in - (machine.converter.stage.stored_energy() - self.stored_at_start);
        let share = |energy: f64| {
            if self.pulses > 0 || sums.i_l_mean > 1e-6 * time {
                (energy / used.max(1e-30)).clamp(0.0, 1.0)
            } else {
                0.0
            }
        };
        Measurements {
            duty: sums.duty / time,
            i_l_mean: sums.i_l_mean / time,
            i_out: sums.i_out / time,
            v_out: sums.v_out / time,
            v_out_ripple: self.v_out_range.1 - self.v_out_range.0,
            efficiency: share(sums.p_out),
            led_efficiency: share(sums.p_out - sums.losses.regulation),
            i_in: sums.i_in / time,
            p_out: sums.p_out / time,
            frequency: f64::from(self.pulses) / time,
            v_comp: sums.v_comp / time,
            t_j: machine.supervisor.junction,
            energy_error: (used - sums.p_out - sums.losses.converter()) / used.max(self.energy_in).max(1e-15),
            losses: sums.losses.combined(&sums.losses, |energy, _| energy / time),
            ..*sums
        }
    }

    /// Names what the measured stretch shows.
    pub fn classify(&self, machine: &Machine) -> Steady {
        let (plant, mean_on_time) = (&machine.plant, self.sums.duty / f64::from(self.cycles));
        let chopped = plant.is_chopped && machine.supervisor.pins.is_dimmed_by_pwm();
        match machine.supervisor.state {
            State::Latched => Steady::LatchedOff,
            State::Off | State::Hot | State::Starting(_) if !(chopped && machine.supervisor.is_ready()) => {
                Steady::Off
            }
            _ if self.pulses == 0 => Steady::NotSwitching,
            _ if chopped => Steady::Chopped,
            _ if self.held_down > self.cycles / 10
                && (machine.converter.comp > 0.98 * plant.modulator.control.v_high
                    || plant.chip.rising_limit().is_some()) =>
            {
                Steady::Overloaded
            }
            // Pulses far above the least peak, with gaps between them, are a loop that swings.
            _ if self.pulses < self.cycles
                && plant.modulator.i_floor > 0.0
                && self.sums.i_l_peak > 2.0 * plant.modulator.i_floor =>
            {
                Steady::Unsettled
            }
            _ if self.pulses < self.cycles && plant.modulator.i_floor > 0.0 => Steady::Pfm,
            _ if self.pulses < self.cycles => Steady::PulseSkipping,
            _ if self.jitter / f64::from(self.cycles) > 0.02 * mean_on_time => {
                if self.was_continuous {
                    Steady::Subharmonic
                } else {
                    Steady::Ringing
                }
            }
            _ if self.held_down > self.cycles / 10 => Steady::Overloaded,
            _ if self.on_time_range.1 - self.on_time_range.0 > 0.02 * mean_on_time => Steady::Unsettled,
            _ => Steady::Periodic,
        }
    }
}

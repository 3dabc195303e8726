//! The chip's state machine: lockout, enable, soft start, the reference, and temperature.

use super::pins::{PinLogic, SAME_TIME};
use super::protection::{GuardPhase, Guards};
use crate::catalog::chips::{Regulation, SoftStart};
use crate::sim::log::{Log, Logged};
use crate::sim::power::plant::{Controller, Plant};
use crate::support::text::counted;
use crate::support::units::Unit::{Amp, Celsius, Second, Volt};
use boostlight_kernel::converter::{Converter, Cycle, Drive};

/// On a chip that starts into its current limit, each pulse that reaches it takes back this many cycles' rise of COMP.
/// Assumed: without some such clamp COMP would wind up, and every start would end in a flash.
pub(crate) const UNWINDING: f64 = 3.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum State {
    Off,
    /// Enabled, and waiting until this time to start.
    Starting(f64),
    /// Since this time.
    Running(f64),
    /// Off until the supply is removed or, on most chips, the enable pin is toggled.
    Latched,
    Hot,
}

#[derive(Clone, Debug)]
pub(crate) struct Supervisor {
    pub state: State,
    pub pins: PinLogic,
    powered: bool,
    /// Brightness before and after the chip's filter, as a share of full scale.
    pub wanted: f64,
    pub level: f64,
    pub ambient: f64,
    pub junction: f64,
    pub guards: Guards,
    /// Whether the end of the reduced current limit is still to be logged.
    awaits_full_limit: bool,
    /// The same for the end of the reference ramp.
    awaits_ramp_end: bool,
}

impl Supervisor {
    pub fn new(plant: &Plant, pins: PinLogic, state: State, level: f64) -> Self {
        Supervisor {
            state,
            pins,
            powered: true,
            wanted: level,
            level,
            ambient: plant.ambient,
            junction: plant.ambient,
            guards: Guards::default(),
            awaits_full_limit: false,
            awaits_ramp_end: false,
        }
    }

    /// Whether nothing but the dimming signal keeps the chip from running.
    pub fn is_ready(&self) -> bool {
        self.powered && !matches!(self.state, State::Latched | State::Hot)
    }

    /// The mean power that heated the chip in a cycle.
    #[inline]
    pub fn heat(plant: &Plant, converter: &Converter, cycle: &Cycle) -> f64 {
        let quiescent =
            if converter.drive.amplifier { plant.own_current(converter) * converter.stage.vin } else { 0.0 };
        let base = cycle.switched * plant.chip.base_share() * converter.stage.vin;
        let diode = if plant.chip.diode.is_some() { cycle.diode_heat } else { 0.0 };
        (cycle.heat + base + diode) / cycle.length
            + converter.load.sink_power(converter.stage.v)
            + quiescent
            + plant.other_heat
    }

    /// The temperature that cycles like the last would bring in the end.
    #[inline]
    pub fn settled_junction(&self, plant: &Plant, converter: &Converter, last: &Cycle) -> f64 {
        // Thermal shutdown stops every converter on the die.
        let stopped = if self.state == State::Hot { plant.other_heat } else { 0.0 };
        self.ambient + plant.theta * (Self::heat(plant, converter, last) - stopped)
    }

    /// Looks at the cycle that has just ended, and sets the drive for the next.
    #[inline]
    pub fn tick(&mut self, plant: &Plant, now: f64, last: &Cycle, converter: &mut Converter, log: &mut Log) {
        if last.length > 0.0 {
            let settled = self.settled_junction(plant, converter, last);
            self.junction +=
                (settled - self.junction) * (last.length / plant.chip.parasitics.tau_thermal.typ);
        }
        self.watch_supply(plant, now, converter.stage.vin, last.length == 0.0, log);
        if plant.controller.has_pins() {
            self.pins.advance(now, self.powered, log);
        }
        log.skips_repeats = plant.chip.dimming.chops_converter() && self.pins.is_dimmed_by_pwm();
        self.change_state(plant, now, converter, log);
        converter.load.cut_off(plant.has_disconnect && self.state == State::Off);
        if let Some((from, siemens)) = plant.leak() {
            converter.load.set_leak(if converter.stage.v > from { siemens } else { 0.0 });
        }
        let State::Running(since) = self.state else {
            converter.drive = Drive { feedback_open: converter.drive.feedback_open, ..Drive::default() };
            converter.comp = 0.0;
            if plant.chip.sinks().is_some() {
                converter.load.set_current(0.0);
            }
            return;
        };
        if last.limited && plant.chip.rising_limit().is_some() {
            Self::unwind(plant, last, converter);
        }
        self.set_drive(plant, now, now - since, last.length, converter, log);
        if let Some(reason) = self.guards.check(plant, now, now - since, last, converter, log) {
            let until = match plant.chip.latches_until_power_cycle() {
                true => "the supply is removed".into(),
                false => format!("{} is toggled or the supply removed", plant.chip.pins.enable),
            };
            log.add(now, Logged::LatchedOff, format!("{reason} The chip is latched off until {until}."));
            self.state = State::Latched;
            converter.drive.pulse = false;
        }
    }

    #[inline]
    fn watch_supply(&mut self, plant: &Plant, now: f64, vin: f64, is_first: bool, log: &mut Log) {
        let (falling, rising) = (plant.uvlo_falling, plant.uvlo_rising);
        if let Some(threshold) = plant.bias_lockout {
            if std::mem::take(&mut self.powered) {
                log.add(
                    now,
                    Logged::Uvlo,
                    format!(
                        "VIN is below {}: undervoltage lockout stops the whole chip.",
                        Volt.show(threshold)
                    ),
                );
                self.state = State::Off;
            }
            return;
        }
        // A supply that has just been applied must pass the rising threshold.
        let falling = if is_first && self.state == State::Off { rising } else { falling };
        if self.powered && vin < falling {
            log.add(
                now,
                Logged::Uvlo,
                format!("The input is below {}: undervoltage lockout stops the chip.", Volt.show(falling)),
            );
            self.powered = false;
            self.state = State::Off;
        } else if !self.powered && vin > rising {
            log.add(
                now,
                Logged::UvloRelease,
                format!(
                    "The input rose above {}: the lockout ends, with the registers at their defaults.",
                    Volt.show(rising)
                ),
            );
            self.powered = true;
        }
    }

    #[inline]
    fn change_state(&mut self, plant: &Plant, now: f64, converter: &mut Converter, log: &mut Log) {
        let chip = &plant.chip;
        let enabled = if plant.controller.has_pins() { self.pins.enabled() } else { self.powered };
        let cool = chip.t_shutdown.typ - chip.t_hysteresis.typ;
        match self.state {
            State::Off if enabled => {
                log.add(now, Logged::Enable, "The chip is enabled.");
                self.state = State::Starting(now + plant.t_start);
            }
            State::Off => {}
            State::Latched if chip.latches_until_power_cycle() => {}
            _ if !enabled => {
                log.add(now, Logged::Shutdown, format!("{}: the chip shuts down.", self.pins.reason_off()));
                self.state = State::Off;
            }
            State::Starting(_) | State::Running(_) if self.junction >= chip.t_shutdown.typ => {
                log.add(
                    now,
                    Logged::ThermalShutdown,
                    format!("The junction reached {}: switching stops.", Celsius.show(chip.t_shutdown.typ)),
                );
                self.state = State::Hot;
            }
            State::Hot if self.junction <= cool => {
                log.add(
                    now,
                    Logged::ThermalRelease,
                    format!("The junction cooled to {}: the chip restarts.", Celsius.show(cool)),
                );
                self.state = State::Starting(now + plant.t_start);
            }
            State::Starting(until) if now >= until + SAME_TIME => self.start(plant, now, converter, log),
            _ => {}
        }
    }

    fn start(&mut self, plant: &Plant, now: f64, converter: &mut Converter, log: &mut Log) {
        let branches = &mut converter.load.branches;
        branches.iter_mut().for_each(|branch| branch.dropped = branch.grounded);
        let grounded = branches.iter().filter(|branch| branch.grounded).count() as u32 + plant.grounded_pins;
        if !branches.is_empty() && branches.iter().all(|branch| branch.dropped) {
            self.state = State::Latched;
            return log.add(
                now,
                Logged::AllPinsGrounded,
                "Every IFB pin is grounded, so the chip does not start.",
            );
        }
        if grounded > 0 {
            log.add(
                now,
                Logged::PinGrounded,
                format!("{} found grounded, and taken out of regulation.", counted(grounded, "IFB pin")),
            );
        }
        let held = plant.start_limit.map(|l| {
            format!(
                ", with the current limit at {} for {}",
                Amp.show(l.current.typ),
                Second.show_short(l.time.typ)
            )
        });
        log.add(now, Logged::SoftStart, format!("Soft start begins{}.", held.unwrap_or_default()));
        converter.load.changed();
        converter.comp = plant.modulator.control.v_low;
        self.level = if plant.chip.sinks().is_some() { self.pins.asked } else { plant.chip.dimming_floor() };
        self.state = State::Running(now);
        self.awaits_full_limit = true;
        self.awaits_ramp_end = true;
        self.guards = Guards::starting(now, converter.stage.v);
    }

    /// Takes back what COMP gained in a cycle that the limit cut short, and more.
    fn unwind(plant: &Plant, last: &Cycle, converter: &mut Converter) {
        let control = &plant.modulator.control;
        let charge = control.gm * (converter.drive.reference * last.length - last.feedback).max(0.0);
        converter.comp = (converter.comp - UNWINDING * charge * control.per_c_comp).max(control.v_low);
    }

    /// The share of the reference that soft start allows, where it ramps the reference.
    #[inline]
    fn ramp(plant: &Plant, running: f64) -> Option<f64> {
        match (plant.controller, &plant.chip.regulation) {
            (Controller::Avdd { t_soft_start }, _) => Some(running / t_soft_start),
            (Controller::Backlight, Regulation::Sense { soft_start: SoftStart::Limit { .. }, .. }) => None,
            (Controller::Backlight, &Regulation::Sense { soft_start, .. }) => Some(match soft_start {
                SoftStart::Steps { count, t_step } if running < f64::from(count) * t_step.typ => {
                    f64::from((running / t_step.typ) as u32 + 1) / f64::from(count)
                }
                SoftStart::Held(time) if running < time.typ => 0.0,
                _ => f64::INFINITY,
            }),
            (Controller::Backlight, Regulation::Sinks(_)) => None,
        }
    }

    #[inline]
    fn set_drive(
        &mut self,
        plant: &Plant,
        now: f64,
        running: f64,
        elapsed: f64,
        converter: &mut Converter,
        log: &mut Log,
    ) {
        let chip = &plant.chip;
        let mut limit = plant.i_lim_at(self.junction);
        if let Some((count, time)) = chip.rising_limit() {
            // A step that falls on a clock edge must not hang on rounding.
            let running = running + SAME_TIME;
            if running < time {
                limit *= ((running / time * f64::from(count)).floor() + 1.0) / f64::from(count);
            } else if std::mem::take(&mut self.awaits_full_limit) && count > 1 {
                log.add(
                    now,
                    Logged::FullCurrentLimit,
                    format!("Soft start ends, with the current limit at {}.", Amp.show(limit)),
                );
            }
        }
        if let Some(start) = plant.start_limit {
            if running < start.time.typ {
                let overshoot =
                    start.t_delay.map_or(0.0, |delay| delay.typ * converter.stage.vin / plant.stage.l);
                limit = limit.min(start.current.typ + overshoot);
            } else if std::mem::take(&mut self.awaits_full_limit) {
                log.add(
                    now,
                    Logged::FullCurrentLimit,
                    format!("The current limit rises to {}.", Amp.show(limit)),
                );
            }
        }
        let ramp = Self::ramp(plant, running);
        if ramp.is_some_and(|ramp| ramp > 1.0) && std::mem::take(&mut self.awaits_ramp_end) {
            log.add(now, Logged::SoftStartEnd, "Soft start no longer holds the reference down.");
        }
        let allowed = ramp.filter(|&ramp| ramp < 1.0).unwrap_or(1.0);
        let wanted =
            if plant.controller.has_pins() { chip.share_at_duty(self.pins.asked * allowed) } else { allowed };
        self.wanted = wanted;
        self.level = match chip.dimming.kind.filter() {
            // Snapping to the target lets the load keep its pieces.
            Some(tau) if (wanted - self.level).abs() > 1e-7 => {
                self.level + (wanted - self.level) * (elapsed / tau)
            }
            _ => wanted,
        };
        let reference = match (plant.controller, &chip.regulation) {
            (Controller::Avdd { .. }, _) => plant.stage.v_out * allowed,
            (Controller::Backlight, Regulation::Sense { .. }) => plant.v_reg * self.level,
            (Controller::Backlight, Regulation::Sinks(sinks)) => {
                converter.load.set_current(plant.i_full * self.level);
                if sinks.dial.is_some() { self.guards.target } else { plant.v_reg }
            }
        };
        // While chopped LEDs are dark the converter rests. COMP holds its voltage, unless the reference is chopped too.
        let lit = self.level > 0.0 || !plant.is_chopped;
        converter.drive = Drive {
            amplifier: lit || chip.dimming.chops_converter(),
            pulse: lit,
            reference,
            limit,
            ..converter.drive
        };
    }
}

/// All that is not a continuous quantity. Cycles that agree in it follow one smooth map.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Regime {
    state: State,
    /// Rounded, since a duty that is measured anew differs in its last digits.
    wanted: f32,
    /// The current limit, while soft start raises it.
    rising_limit: f64,
    guards: GuardPhase,
    flags: [bool; 11],
}

/// What a leap over cycles needs to know of the chip, and does to it.
impl Supervisor {
    pub fn regime(&self, plant: &Plant, last: &Cycle, converter: &Converter) -> Regime {
        let (control, drive) = (&plant.modulator.control, &converter.drive);
        Regime {
            state: self.state,
            wanted: self.wanted as f32,
            rising_limit: if plant.chip.rising_limit().is_some() { drive.limit } else { 0.0 },
            guards: self.guards.phase(plant, converter),
            flags: [
                self.powered,
                drive.amplifier,
                drive.pulse,
                last.on_time > 0.0,
                last.limited,
                last.at_longest,
                last.sw_peak > plant.v_ovp,
                converter.load.zener_power(converter.stage.v) > 0.0,
                converter.load.is_leaking(),
                converter.comp <= control.v_low,
                converter.comp >= control.v_high,
            ],
        }
    }

    /// The next edge or timer after the last tick. A timer that is not listed only costs a few tries.
    pub fn quiet_until(&self, plant: &Plant, last_tick: f64, converter: &Converter) -> f64 {
        let timer = match (self.state, &plant.chip.regulation) {
            (State::Starting(until), _) => until,
            (
                State::Running(since),
                &Regulation::Sense { soft_start: SoftStart::Steps { count, t_step }, .. },
            ) if last_tick - since < f64::from(count) * t_step.typ => {
                since + (((last_tick - since) / t_step.typ).floor() + 1.0) * t_step.typ
            }
            (State::Running(_), _) => self.guards.quiet_until(plant, converter),
            _ => f64::INFINITY,
        };
        if plant.controller.has_pins() { timer.min(self.pins.quiet_until()) } else { timer }
    }

    /// Whether something is still to come that the past does not show: a recorded edge, or the end of a long soft start.
    pub fn awaits(&self, plant: &Plant, now: f64) -> bool {
        // A start within the last period of the signal comes with every period.
        let is_single = |since: f64| self.pins.signal_period().is_none_or(|period| now - since > period);
        let is_starting = |since: f64| {
            now - since < plant.chip.starting_time()
                || Self::ramp(plant, now - since).is_some_and(|ramp| ramp < 1.0)
        };
        self.pins.is_playing()
            || matches!(self.state, State::Running(since) if is_starting(since) && is_single(since))
    }

    pub fn skip(&mut self, plant: &Plant, length: f64, cycles: u32, settled_junction: f64) {
        let left = |tau: f64| (1.0 - length / tau).powi(cycles as i32);
        self.junction = settled_junction
            + (self.junction - settled_junction) * left(plant.chip.parasitics.tau_thermal.typ);
        if let (State::Running(_), Some(tau)) = (self.state, plant.chip.dimming.kind.filter()) {
            self.level = self.wanted + (self.level - self.wanted) * left(tau);
        }
    }
}

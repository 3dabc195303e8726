//! The signals on the control pins, and what the chip reads from them.

use crate::catalog::chips::{Chip, DimmingKind};
use crate::circuit::Brightness;
use crate::easyscale::{Heard, Mode, Receiver, Timing, Waveform, command_levels, detection_levels};
use crate::sim::log::{Log, Logged};
use crate::support::units::Unit::{Fraction, Second};
use std::sync::Arc;

/// What is due this soon after a clock edge counts as on it, so that rounding does not decide the cycle.
pub(crate) const SAME_TIME: f64 = 1e-10;

#[derive(Clone, Debug)]
enum Source {
    Level,
    Pwm {
        period: f64,
        high: f64,
    },
    /// The edges that are still to come are `offset + times[next..]`.
    Edges {
        times: Arc<[f64]>,
        offset: f64,
        next: usize,
    },
}

/// A logic line whose edges are read off in the order of time.
#[derive(Clone, Debug)]
pub(crate) struct Line {
    pub high: bool,
    coming: (f64, bool),
    source: Source,
}

impl Line {
    fn new(high: bool) -> Self {
        Line { high, coming: (f64::INFINITY, high), source: Source::Level }
    }

    fn set(&mut self, time: f64, high: bool) {
        self.coming = (time, high);
        self.source = Source::Level;
    }

    fn pwm(&mut self, time: f64, frequency: f64, duty: f64) {
        self.set(time, duty > 0.0);
        if duty > 0.0 && duty < 1.0 {
            self.source = Source::Pwm { period: 1.0 / frequency, high: duty / frequency };
        }
    }

    fn play(&mut self, time: f64, waveform: &Waveform) {
        self.coming = (time, waveform.starts_high);
        self.source =
            Source::Edges { times: waveform.edges.as_slice().into(), offset: time - waveform.start, next: 0 };
    }

    /// The time of the next edge. Between those of a quick signal no leap would pay.
    fn quiet_until(&self) -> f64 {
        if matches!(self.source, Source::Pwm { period, .. } if period < 200e-6) { 0.0 } else { self.coming.0 }
    }

    /// Reads the line up to `until`, and returns the share of the time since `from` in which it was high.
    pub fn share_high(&mut self, from: f64, until: f64) -> f64 {
        let (mut high_time, mut last) = (0.0, from);
        while let Some((time, high)) = self.edge_until(until) {
            high_time += if high { 0.0 } else { (time - last).max(0.0) };
            last = time.max(from);
        }
        if last == from {
            f64::from(u8::from(self.high))
        } else {
            ((high_time + if self.high { until - last } else { 0.0 }) / (until - from)).min(1.0)
        }
    }

    /// The next change of level up to a time.
    #[inline]
    fn edge_until(&mut self, until: f64) -> Option<(f64, bool)> {
        while self.coming.0 <= until {
            let (time, high) = self.coming;
            let next = match &mut self.source {
                Source::Level => f64::INFINITY,
                Source::Pwm { period, high: on } => time + if high { *on } else { *period - *on },
                Source::Edges { times, offset, next } => {
                    *next += 1;
                    times.get(*next - 1).map_or(f64::INFINITY, |edge| edge + *offset)
                }
            };
            self.coming = (next, !high);
            if std::mem::replace(&mut self.high, high) != high {
                return Some((time, high));
            }
        }
        None
    }
}

/// The pins, the host that drives them, and the chip's logic behind them.
#[derive(Clone, Debug)]
pub(crate) struct PinLogic {
    chip: Chip,
    pub enable: Line,
    pub pwm: Line,
    /// What the host wants to set.
    setting: Brightness,
    host_enabled: bool,
    receiver: Option<Receiver>,
    /// Whether the logic has power and the PWM pin has not timed out.
    awake: bool,
    time: f64,
    /// Whether the enable pin changed in the last cycle, whether it fell in it, and when it last fell.
    had_edge: bool,
    has_fallen: bool,
    enable_fall: f64,
    /// The last rise and fall of the PWM pin, and the period and duty that they gave.
    pwm_rise: f64,
    pwm_fall: f64,
    measured_period: f64,
    measured_duty: f64,
    /// The duty that a high enable pin stands for: one, unless PWM was replaced by its mean.
    smoothed: f64,
    /// The brightness that the pins ask for, as a share of full scale.
    pub asked: f64,
}

impl PinLogic {
    /// Both pins low, and the logic not yet awake.
    pub fn off(chip: &Chip, setting: Brightness) -> Self {
        PinLogic {
            chip: chip.clone(),
            enable: Line::new(false),
            pwm: Line::new(false),
            setting,
            host_enabled: false,
            receiver: chip.protocol().map(|protocol| Receiver::new(chip, protocol, 0.0)),
            awake: false,
            time: 0.0,
            had_edge: false,
            has_fallen: false,
            enable_fall: f64::NEG_INFINITY,
            pwm_rise: f64::NEG_INFINITY,
            pwm_fall: f64::NEG_INFINITY,
            measured_period: 0.0,
            measured_duty: 1.0,
            smoothed: 1.0,
            asked: 0.0,
        }
    }

    /// A chip that has been lit for long. With `smooth`, a chopped reference is replaced by its mean.
    pub fn lit(chip: &Chip, setting: Brightness, time: f64, smooth: bool) -> Self {
        let mut pins = PinLogic {
            enable: Line::new(true),
            pwm: Line::new(true),
            host_enabled: true,
            awake: true,
            time,
            ..PinLogic::off(chip, setting)
        };
        pins.receiver = pins.receiver.map(|receiver| match (setting, receiver.code) {
            (Brightness::Code(code), _) => receiver.running(Mode::EasyScale, code),
            (_, top) => receiver.running(Mode::Pwm, top),
        });
        if let Brightness::Pwm { frequency, duty } = setting {
            pins.measured_period = 1.0 / frequency;
            pins.measured_duty = duty;
            pins.pwm_rise = time;
            if smooth && duty > 0.0 && matches!(chip.dimming.kind, DimmingKind::FilteredReference { .. }) {
                pins.smoothed = duty;
            } else {
                pins.dimming_line().pwm(time, frequency, duty);
            }
        }
        pins
    }

    fn dimming_line(&mut self) -> &mut Line {
        if self.chip.dimming.kind.is_on_enable_pin() { &mut self.enable } else { &mut self.pwm }
    }

    fn send(&mut self, time: f64, lead_in: &[f64], code: u16) {
        let Some(protocol) = self.chip.protocol() else { return };
        let levels = lead_in.iter().copied().chain(command_levels(protocol, code, false, &Timing::default()));
        self.enable.play(time, &Waveform::from_levels(true, levels.chain([0.0])));
    }

    pub fn host_enable(&mut self, time: f64) {
        self.host_enabled = true;
        self.enable.set(time, true);
        self.pwm.set(time, true);
        match self.setting {
            Brightness::Full => {}
            Brightness::Pwm { frequency, duty } => self.dimming_line().pwm(time, frequency, duty),
            Brightness::Code(code) => self.send(time, &detection_levels(&Timing::default()), code),
        }
    }

    pub fn host_disable(&mut self, time: f64) {
        self.host_enabled = false;
        self.enable.set(time, false);
    }

    pub fn host_set(&mut self, time: f64, setting: Brightness) {
        self.setting = setting;
        match setting {
            _ if !self.host_enabled => {}
            Brightness::Pwm { frequency, duty } => self.dimming_line().pwm(time, frequency, duty),
            Brightness::Code(code) => self.send(time, &[], code),
            Brightness::Full => {}
        }
    }

    /// Plays a waveform on the enable pin, with the PWM pin as captured, or else high.
    pub fn host_play(&mut self, waveform: &Waveform) {
        match waveform.pwm_pin.as_ref().filter(|_| self.chip.pins.pwm.is_some()) {
            Some(pin) => self.pwm.play(0.0, &Waveform { start: waveform.start, ..(**pin).clone() }),
            None => self.pwm.set(0.0, true),
        }
        self.enable.play(0.0, waveform);
        self.receiver =
            self.chip.protocol().map(|protocol| Receiver::new(&self.chip, protocol, waveform.sample_period));
    }

    #[inline]
    pub fn enabled(&self) -> bool {
        self.awake
            && match &self.receiver {
                Some(receiver) => receiver.mode != Mode::Shutdown,
                // A low that is shorter than a cycle stops a chip without standby too.
                None if self.chip.dimming.t_enable_off.min == 0.0 => self.enable.high && !self.has_fallen,
                None => {
                    self.enable.high
                        || self.time + SAME_TIME - self.enable_fall < self.chip.dimming.t_enable_off.min
                }
            }
    }

    /// The period of the dimming signal, while there is one.
    pub fn signal_period(&self) -> Option<f64> {
        [&self.enable, &self.pwm].into_iter().find_map(|line| match line.source {
            Source::Pwm { period, .. } => Some(period),
            _ => None,
        })
    }

    /// Whether a command or a capture still has edges to come.
    pub fn is_playing(&self) -> bool {
        [&self.enable, &self.pwm]
            .into_iter()
            .any(|line| matches!(line.source, Source::Edges { .. }) && line.coming.0.is_finite())
    }

    pub fn is_dimmed_by_pwm(&self) -> bool {
        matches!(self.setting, Brightness::Pwm { duty, .. } if duty < 1.0)
    }

    /// Why the chip is not enabled, for the log.
    pub fn reason_off(&self) -> String {
        let (pins, dimming) = (self.chip.pins, &self.chip.dimming);
        match dimming.kind {
            DimmingKind::DutyDetector { t_pwm_off, .. } if !self.awake => {
                format!("PWM has been low for {}", Second.show_short(t_pwm_off.min))
            }
            DimmingKind::Chopped => format!("{} went low", pins.enable),
            _ if dimming.t_enable_off.min == 0.0 => format!("{} went low", pins.enable),
            _ => format!("{} has been low for {}", pins.enable, Second.show_short(dimming.t_enable_off.min)),
        }
    }

    /// The next edge that the chip acts on. A duty detector that has measured a signal does not act on its edges.
    pub fn quiet_until(&self) -> f64 {
        let is_measured = match (&self.chip.dimming.kind, &self.pwm.source) {
            (DimmingKind::DutyDetector { t_pwm_off, .. }, &Source::Pwm { period, high }) => {
                let error =
                    (self.measured_period / period - 1.0).abs() + (self.measured_duty - high / period).abs();
                period < t_pwm_off.min && error < 1e-6
            }
            _ => false,
        };
        // The cycle with an edge of the enable pin in it is unlike the next.
        let enable = if self.had_edge { self.time } else { self.enable.quiet_until() };
        if is_measured { enable } else { enable.min(self.pwm.quiet_until()) }
    }

    /// Reads the pins up to `now`.
    #[inline]
    pub fn advance(&mut self, now: f64, powered: bool, log: &mut Log) {
        while let Some((time, high)) = self.pwm.edge_until(now + SAME_TIME) {
            if !high {
                self.pwm_fall = time;
                continue;
            }
            if self.pwm_fall > self.pwm_rise && self.pwm_rise.is_finite() {
                self.measured_period = time - self.pwm_rise;
                self.measured_duty = (self.pwm_fall - self.pwm_rise) / self.measured_period;
            }
            self.pwm_rise = time;
        }
        let timed_out = match self.chip.dimming.kind {
            DimmingKind::DutyDetector { t_pwm_off, .. } => {
                !self.pwm.high && now - self.pwm_fall > t_pwm_off.min
            }
            _ => false,
        };
        let (chip, awake, from) = (&self.chip, powered && !timed_out, std::mem::replace(&mut self.time, now));
        let mut hear = |heard: Heard| note(chip, heard, log);
        if let Some(receiver) = self.receiver.as_mut().filter(|_| awake != self.awake) {
            // Losing power clears the register on every chip.
            receiver.reset();
            receiver.edge(from, awake && self.enable.high, &mut hear);
        }
        self.awake = awake;
        let (mut high_time, mut last, fall_before) = (0.0, from, self.enable_fall);
        while let Some((time, high)) = self.enable.edge_until(now + SAME_TIME) {
            // An edge that falls on a clock edge must not leave a sliver of rounding, which would count as a pulse.
            let time = if time > now - SAME_TIME { now } else { time };
            high_time += if high { 0.0 } else { time - last };
            last = time;
            if !high {
                self.enable_fall = time;
            }
            self.receiver
                .iter_mut()
                .filter(|_| awake)
                .for_each(|receiver| receiver.edge(time, high, &mut hear));
        }
        (self.had_edge, self.has_fallen) = (last != from, self.enable_fall != fall_before);
        let steady_for = now - if self.pwm.high { self.pwm_rise } else { self.pwm_fall };
        let pwm_level = f64::from(u8::from(self.pwm.high));
        let duty = match chip.dimming.kind {
            DimmingKind::Chopped => pwm_level,

            DimmingKind::DutyDetector { .. } if steady_for > 2.0 * self.measured_period => pwm_level,
            DimmingKind::DutyDetector { .. } => self.measured_duty,
            DimmingKind::FilteredReference { .. } | DimmingKind::ChoppedConverter => {
                match (last == from, self.enable.high) {
                    (true, true) => self.smoothed,
                    (true, false) => 0.0,
                    (false, true) => (high_time + now - last) / (now - from),
                    (false, false) => high_time / (now - from),
                }
            }
        };
        self.asked = match &mut self.receiver {
            Some(receiver) => {
                receiver.advance(now, &mut hear);
                receiver.share() * if receiver.mode == Mode::EasyScale { 1.0 } else { duty }
            }
            None => duty,
        };
    }
}

fn note(chip: &Chip, heard: Heard, log: &mut Log) {
    let pin = chip.pins.enable;
    match heard {
        Heard::Mode(time, Mode::EasyScale) => log.add(time, Logged::Mode, format!("{pin} was low for 260 µs in the detection window: EasyScale is selected.")),
        Heard::Mode(time, Mode::Pwm) => log.add(time, Logged::Mode, "The detection window ended without a detection pulse: PWM dimming is selected."),
        Heard::Frame(frame) if frame.valid => {
            let share = Fraction.show(chip.protocol().map_or(1.0, |protocol| protocol.share(frame.code)));
            log.add(frame.end, Logged::Code, format!("EasyScale code {} was received: {share} of full scale.", frame.code));
        }
        Heard::Frame(frame) => log.add(frame.end, Logged::FrameIgnored, "An EasyScale frame was ignored: the chip is in PWM mode, or the frame is faulty."),
        Heard::Fault(fault) if fault.is_erratum() => log.add(fault.time, Logged::Erratum, "A step up from below 10 mV on FB can bypass soft start and destroy the chip. The model soft-starts as usual."),
        _ => {}
    }
}

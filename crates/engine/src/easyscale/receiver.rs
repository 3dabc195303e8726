//! A chip's enable pin: shutdown, the detection window, and the code register.

use super::fault::{Fault, FaultKind, Gauge};
use super::framer::{Frame, Framed, Framer, Pulse};
use super::{Protocol, timing};
use crate::catalog::chips::Chip;
use serde::{Deserialize, Serialize};

/// What a chip makes of its enable pin.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Mode {
    /// Off, until the pin goes high.
    Shutdown,
    /// Enabled, with the detection window open.
    Detecting,
    /// Dimmed by PWM, and deaf to commands.
    Pwm,
    /// Listening for commands.
    EasyScale,
    /// Enabled before the capture began, which holds nothing that shows the mode.
    Unknown,
}

impl Mode {
    /// The words for it: `shut down`.
    pub fn name(self) -> &'static str {
        match self {
            Mode::Shutdown => "shut down",
            Mode::Detecting => "detecting",
            Mode::Pwm => "PWM",
            Mode::EasyScale => "EasyScale",
            Mode::Unknown => "unknown",
        }
    }
}

pub(crate) enum Heard {
    Mode(f64, Mode),
    Frame(Frame),
    Fault(Fault),
    /// A command for this chip while it is in PWM mode, with the first low since it was enabled as
    /// its delay and length.
    Ignored {
        time: f64,
        enabled_at: f64,
        attempt: (f64, f64),
    },
}

#[derive(Clone, Debug)]
pub(crate) struct Receiver {
    protocol: &'static Protocol,
    t_off: f64,
    keeps_code: bool,
    lowest_safe_code: u16,
    gauge: Gauge,
    framer: Framer,
    pub mode: Mode,
    pub code: u16,
    high: bool,
    enabled_at: f64,
    fall: f64,
    rise: f64,
    /// Whether the last low was the first half of a pulse, and not detection or an end of stream.
    in_pulse: bool,
    attempt: Option<(f64, f64)>,
}

impl Receiver {
    /// A chip that has just been given power, with its pin low.
    pub fn new(chip: &Chip, protocol: &'static Protocol, sample_period: f64) -> Self {
        let gauge = Gauge { sample_period };
        Receiver {
            protocol,
            t_off: chip.dimming.t_enable_off.min,
            keeps_code: chip.dimming.easyscale.is_some_and(|easyscale| easyscale.keeps_code),
            lowest_safe_code: chip.lowest_safe_code(),
            gauge,
            framer: Framer::new(protocol, gauge),
            mode: Mode::Shutdown,
            code: protocol.top_code(),
            high: false,
            enabled_at: f64::NEG_INFINITY,
            fall: f64::NEG_INFINITY,
            rise: f64::NEG_INFINITY,
            in_pulse: false,
            attempt: None,
        }
    }

    /// A chip that has been in `mode` for long, with its pin high.
    pub fn running(self, mode: Mode, code: u16) -> Self {
        Receiver { mode, code, high: true, ..self }
    }

    /// Back to the state after power-on.
    pub fn reset(&mut self) {
        self.framer.abandon();
        self.mode = Mode::Shutdown;
        self.code = self.protocol.top_code();
        self.high = false;
    }

    /// Whether a dimming signal on the enable pin selects EasyScale.
    pub fn takes_pwm_for_detection(chip: &Chip, frequency: f64, duty: f64) -> bool {
        let Some(protocol) = chip.protocol() else { return false };
        let mut receiver = Receiver::new(chip, protocol, 0.0);
        for start in
            (0..).map(|n| f64::from(n) / frequency).take_while(|&start| start < timing::DETECT_WINDOW)
        {
            receiver.edge(start, true, &mut |_| {});
            receiver.edge((start + duty / frequency).min(timing::DETECT_WINDOW), false, &mut |_| {});
        }
        receiver.advance(timing::DETECT_WINDOW, &mut |_| {});
        receiver.mode == Mode::EasyScale
    }

    #[inline]
    pub fn share(&self) -> f64 {
        self.protocol.share(self.code)
    }

    fn enter(&mut self, time: f64, mode: Mode, out: &mut dyn FnMut(Heard)) {
        self.mode = mode;
        out(Heard::Mode(time, mode));
    }

    /// Lets time pass without an edge.
    #[inline]
    pub fn advance(&mut self, time: f64, out: &mut dyn FnMut(Heard)) {
        if self.mode == Mode::Detecting {
            self.detect(time, out);
        }
        if !self.high && self.mode != Mode::Shutdown && time > self.fall + self.t_off {
            self.shut_down(self.fall + self.t_off, out);
        }
    }

    fn detect(&mut self, time: f64, out: &mut dyn FnMut(Heard)) {
        let (counts_from, window_end) =
            (self.enabled_at + timing::DETECT_DELAY, self.enabled_at + timing::DETECT_WINDOW);
        let done = self.fall.max(counts_from) + timing::DETECT_LOW;
        if !self.high && done - self.gauge.slack(timing::DETECT_LOW, 1.0) <= time.min(window_end) {
            let delay = self.fall - self.enabled_at;
            let early = self.gauge.within(
                self.fall,
                FaultKind::DetectionEarly,
                delay,
                timing::DETECT_DELAY,
                f64::INFINITY,
            );
            early.into_iter().for_each(|fault| out(Heard::Fault(fault)));
            self.framer.abandon();
            self.in_pulse = false;
            self.enter(done.min(time), Mode::EasyScale, out);
        } else if time >= window_end {
            self.enter(window_end, Mode::Pwm, out);
        }
    }

    fn shut_down(&mut self, time: f64, out: &mut dyn FnMut(Heard)) {
        if self.framer.abandon().is_some() && self.mode == Mode::EasyScale {
            out(Heard::Fault(Fault::new(self.fall, FaultKind::LongLow, self.t_off, timing::LONG_MAX)));
        }
        if !self.keeps_code {
            self.code = self.protocol.top_code();
        }
        self.enter(time, Mode::Shutdown, out);
    }

    pub fn edge(&mut self, time: f64, high: bool, out: &mut dyn FnMut(Heard)) {
        self.advance(time, out);
        if high == self.high {
            return;
        }
        self.high = high;
        if !high {
            let framed = match self.in_pulse {
                true => self.framer.push(Pulse { fall: self.fall, rise: self.rise, end: time }),
                false if self.rise == self.enabled_at => None,
                false => {
                    self.framer.idle(time - self.rise);
                    None
                }
            };
            self.fall = time;
            self.in_pulse = true;
            return self.report(framed, out);
        }
        self.rise = time;
        if self.mode == Mode::Shutdown {
            self.enabled_at = time;
            self.in_pulse = false;
            self.attempt = None;
            return self.enter(time, Mode::Detecting, out);
        }
        self.attempt.get_or_insert((self.fall - self.enabled_at, time - self.fall));
        if self.framer.is_complete() {
            self.in_pulse = false;
            let framed = self.framer.close(time);
            self.report(Some(framed), out);
        }
    }

    /// The end of a capture.
    pub fn finish(&mut self, time: f64, out: &mut dyn FnMut(Heard)) {
        self.advance(time, out);
        let framed = match self.framer.is_complete() {
            // The end of stream is cut off, so its length cannot be held against it.
            true => Some(self.framer.close(time.max(self.fall + timing::SHORTEST))),
            false => self.framer.abandon(),
        };
        self.report(framed, out);
    }

    fn report(&mut self, framed: Option<Framed>, out: &mut dyn FnMut(Heard)) {
        let listening = self.mode == Mode::EasyScale;
        match framed {
            Some(Framed::Scrap { first, bits }) if listening && bits > 0 => {
                out(Heard::Fault(Fault::new(
                    first.fall,
                    FaultKind::Incomplete,
                    bits as f64,
                    self.protocol.bit_count() as f64,
                )));
            }
            // Outside EasyScale the pulses may well be PWM, so only a real command is of note.
            Some(Framed::Frame { mut frame, faults, addressed }) if listening || addressed => {
                faults.into_iter().for_each(|fault| out(Heard::Fault(fault)));
                frame.valid &= listening;
                if !listening {
                    out(Heard::Ignored {
                        time: frame.time,
                        enabled_at: self.enabled_at,
                        attempt: self.attempt.unwrap_or_default(),
                    });
                }
                if frame.valid {
                    if self.code < self.lowest_safe_code && frame.code > self.code {
                        out(Heard::Fault(Fault::new(
                            frame.time,
                            FaultKind::StepFromZero,
                            frame.code.into(),
                            self.lowest_safe_code.into(),
                        )));
                    }
                    self.code = frame.code;
                }
                out(Heard::Frame(frame));
            }
            _ => {}
        }
    }
}

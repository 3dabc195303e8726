//! Decodes a whole capture, and names the usual causes of what went wrong in it.

use super::fault::{Fault, FaultKind};
use super::{
    CAPTURE_RULES, EncodeError, Frame, Heard, Mode, Protocol, Receiver, TimeBase, Waveform, evidence,
    likeness, timing,
};
use crate::catalog::chips::{Chip, Section};
use crate::easyscale::encode;
use crate::support::severity::Severity::{self, *};
use crate::support::text::counted;
use crate::support::units::Unit::{Hertz, Second};
use serde::{Deserialize, Serialize};

const MOST_PER_RULE: usize = 50;

/// Something wrong, or worth knowing, at one moment of a capture.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct CaptureFinding {
    /// A stable name from [`CAPTURE_RULES`].
    pub rule: String,
    /// How grave it is.
    pub severity: Severity,
    /// Where in the capture it happens.
    pub time: f64,
    /// What is wrong, with the numbers.
    pub message: String,
    /// The datasheet's section that the rule rests on.
    pub source: String,
    /// What to change in the firmware.
    pub fix: String,
    /// For a timing violation, in seconds.
    pub measured: Option<f64>,
    /// The limit that `measured` misses.
    pub limit: Option<f64>,
}

/// What a chip makes of a waveform on its enable pin.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Decoding {
    /// Every command, taken or not, in the order of time.
    pub frames: Vec<Frame>,
    /// In the order of time.
    pub findings: Vec<CaptureFinding>,
    /// Each change of mode, beginning with the mode at the start.
    pub modes: Vec<(f64, Mode)>,
    /// The code that the chip holds at the end.
    pub code: u16,
    /// Whether the capture shows that code. If not, `code` is only the chip's default.
    #[serde(default)]
    pub is_code_known: bool,
}

struct Listener<'a> {
    chip: &'a Chip,
    protocol: &'static Protocol,
    decoding: Decoding,
    counts: Vec<(&'static str, usize)>,
    uncertain: Option<f64>,
    /// When the chip was enabled before the last command that it ignored.
    missed: Option<f64>,
}

/// Decodes a waveform. One that starts high is read both as a chip long enabled and as one enabled
/// at that moment, and the reading that explains it better stands.
pub fn decode(chip: &Chip, waveform: &Waveform) -> Result<Decoding, EncodeError> {
    let protocol = encode::easyscale(chip)?;
    let detects = |edges: &[f64]| {
        edges[1] - edges[0] > 0.9 * timing::DETECT_LOW && edges[0] - waveform.start < timing::DETECT_WINDOW
    };
    let run = |running: bool| Listener::run(chip, protocol, waveform, running);
    if !waveform.starts_high {
        return Ok(run(false));
    }
    let late = run(true);
    let fresh = waveform.edges.get(..2).is_some_and(detects).then(|| run(false));
    let score = |d: &Decoding| d.frames.iter().filter(|frame| frame.valid).count();
    let selected = |d: &Decoding| d.modes.iter().any(|(_, mode)| *mode == Mode::EasyScale);
    Ok(fresh.filter(|fresh| selected(fresh) && score(fresh) >= score(&late)).unwrap_or(late))
}

impl<'a> Listener<'a> {
    fn run(chip: &'a Chip, protocol: &'static Protocol, waveform: &Waveform, running: bool) -> Decoding {
        let mut receiver = Receiver::new(chip, protocol, waveform.sample_period);
        if running {
            receiver = receiver.running(Mode::EasyScale, protocol.top_code());
        }
        let decoding = Decoding {
            frames: Vec::new(),
            findings: Vec::new(),
            modes: vec![(waveform.start, receiver.mode)],
            code: 0,
            is_code_known: false,
        };
        let mut listener =
            Listener { chip, protocol, decoding, counts: Vec::new(), uncertain: None, missed: None };
        let held_off = evidence::held_off(chip, waveform);
        listener.listen(&mut receiver, waveform, &held_off);
        listener.note_unheard(waveform, &held_off);
        listener.decoding.code = receiver.code;
        listener.review(waveform, running);
        listener.decoding.findings.sort_by(|a, b| a.time.total_cmp(&b.time));
        listener.decoding
    }

    /// Plays the line to the chip, which hears nothing while its PWM pin holds it off.
    fn listen(&mut self, receiver: &mut Receiver, waveform: &Waveform, held_off: &[(f64, f64)]) {
        let mut hear = |heard: Heard| self.hear(heard);
        let (mut count, mut from) = (0, waveform.start);
        for &(off, on) in held_off.iter().chain(&[(f64::INFINITY, f64::INFINITY)]) {
            count += waveform.edges[count..].partition_point(|&time| time < from);
            if from < off {
                receiver.edge(from, waveform.level_after(count), &mut hear);
            }
            while let Some(&time) = waveform.edges.get(count).filter(|&&time| time < off) {
                count += 1;
                receiver.edge(time, waveform.level_after(count), &mut hear);
            }
            if off.is_finite() {
                receiver.advance(off, &mut hear);
                if receiver.mode != Mode::Shutdown {
                    hear(Heard::Mode(off, Mode::Shutdown));
                }
                receiver.reset();
            }
            from = on;
        }
        receiver.finish(waveform.end, &mut hear);
    }

    /// Lists the commands that were sent while the chip was held off.
    fn note_unheard(&mut self, waveform: &Waveform, held_off: &[(f64, f64)]) {
        if held_off.is_empty() {
            return;
        }
        let alone = decode(self.chip, &Waveform { pwm_pin: None, ..waveform.clone() });
        let is_unheard = |frame: &Frame| {
            held_off
                .get(held_off.partition_point(|off| off.1 <= frame.time))
                .is_some_and(|off| off.0 < frame.end)
        };
        for mut frame in alone.into_iter().flat_map(|decoding| decoding.frames).filter(is_unheard) {
            let message =
                format!("Code {} is sent while the PWM pin is low and holds the chip off.", frame.code);
            self.add("pwm-holds-off", Error, frame.time, || {
                (message, "Raise PWM first, and then select EasyScale.")
            });
            frame.valid = false;
            self.decoding.frames.push(frame);
        }
        self.decoding.frames.sort_by(|a, b| a.time.total_cmp(&b.time));
    }

    /// Adds a finding unless its rule has had its share; `text` gives the message and the fix.
    fn add(
        &mut self,
        rule: &'static str,
        severity: Severity,
        time: f64,
        text: impl FnOnce() -> (String, &'static str),
    ) -> Option<&mut CaptureFinding> {
        debug_assert!(CAPTURE_RULES.iter().any(|known| known.0 == rule));
        let at = self.counts.iter().position(|(known, _)| *known == rule).unwrap_or_else(|| {
            self.counts.push((rule, 0));
            self.counts.len() - 1
        });
        self.counts[at].1 += 1;
        if self.counts[at].1 > MOST_PER_RULE {
            return None;
        }
        let source = match rule {
            "easyscale-from-zero" => self.chip.zero_erratum().unwrap_or_default().into(),
            "restart-too-soon" => self.chip.cite(Section::Status),
            "not-easyscale" | "wrong-address" | "bit-order" | "reserved-bits" | "incomplete-frame" => {
                self.chip.cite(Section::EasyScale)
            }
            _ => self.chip.cite(Section::Timing),
        };
        let (message, fix) = text();
        let finding = CaptureFinding {
            rule: rule.into(),
            severity,
            time,
            message,
            source,
            fix: fix.into(),
            measured: None,
            limit: None,
        };
        self.decoding.findings.push(finding);
        self.decoding.findings.last_mut()
    }

    fn hear(&mut self, heard: Heard) {
        match heard {
            Heard::Mode(time, mode) => self.decoding.modes.push((time, mode)),
            Heard::Frame(frame) => self.decoding.frames.push(frame),
            Heard::Fault(fault) => self.fault(fault),
            Heard::Ignored { time, enabled_at, attempt } if self.missed != Some(enabled_at) => {
                self.missed = Some(enabled_at);
                let (cause, measured, limit) = missed_because(attempt);
                let message = format!(
                    "The detection window was missed, so the chip is in PWM mode and ignores commands: {cause}."
                );
                let fix =
                    "After enabling, hold high for 150 µs and then low for 400 µs, with interrupts off.";
                if let Some(finding) =
                    self.add("detection-missed", Error, time.min(enabled_at + attempt.0), || (message, fix))
                {
                    finding.measured = Some(measured);
                    finding.limit = Some(limit);
                }
            }
            Heard::Ignored { .. } => {}
        }
    }

    fn fault(&mut self, fault: Fault) {
        use FaultKind::*;
        let rule = match fault.kind {
            LowTime if fault.measured > timing::LONG_MAX => "long-low",
            LongLow => "long-low",
            LowTime | HighTime => "bit-timing",
            DetectionEarly => "detection-early",
            Ratio => "bit-ratio",
            Start => "start-timing",
            EndOfStream => "end-of-stream",
            Incomplete => "incomplete-frame",
            WrongAddress => "wrong-address",
            BitOrder => "bit-order",
            ReservedBits => "reserved-bits",
            StepFromZero => "easyscale-from-zero",
        };
        if fault.uncertain {
            self.uncertain.get_or_insert(fault.time);
        }
        let severity = if fault.uncertain || fault.kind == DetectionEarly { Warning } else { Error };
        let timed = !matches!(fault.kind, Incomplete | WrongAddress | BitOrder | ReservedBits | StepFromZero);
        let protocol = self.protocol;
        if let Some(finding) =
            self.add(rule, severity, fault.time, || describe(&fault, protocol)).filter(|_| timed)
        {
            finding.measured = Some(fault.measured);
            finding.limit = Some(fault.limit);
        }
    }

    /// The causes that only the capture as a whole shows.
    fn review(&mut self, waveform: &Waveform, running: bool) {
        let is_coarse = evidence::too_coarse_at(waveform, !self.decoding.frames.is_empty()).is_some();
        if !is_coarse && likeness::is_foreign(self.protocol, waveform, &self.decoding.frames) {
            return self.disown(waveform);
        }
        self.review_restarts();
        let first_off = self.decoding.first_off();
        // PWM reads as frames in which every bit is the same.
        let assumed =
            running && self.decoding.frames.iter().any(|frame| frame.time < first_off && !frame.is_uniform());
        if running && !assumed {
            self.decoding.modes[0].1 = Mode::Unknown;
            self.decoding.acquit_before(first_off);
            self.counts
                .retain(|(rule, _)| self.decoding.findings.iter().any(|finding| finding.rule == *rule));
            self.uncertain = self.uncertain.filter(|&time| time >= first_off);
        }
        let coarse = evidence::too_coarse_at(waveform, !self.decoding.frames.is_empty());
        let has_doubts = self.decoding.frames.last().is_none_or(|frame| !frame.valid);
        self.decoding.is_code_known =
            self.decoding.shows_code(self.chip) && !(coarse.is_some() && has_doubts);
        if coarse.is_some() {
            self.decoding.acquit_before(f64::INFINITY);
            self.counts.clear();
        }
        if let Some(time) = self.uncertain.or(coarse) {
            self.add("sample-rate", Warning, time, || evidence::coarseness(waveform));
        } else if waveform.time_base == TimeBase::Counted {
            let (rate, step) =
                (Hertz.show(1.0 / waveform.sample_period), Second.show(waveform.sample_period));
            let message = format!(
                "The file has lost its times. They are counted from its sample rate, {rate}, with a resolution of {step}."
            );
            self.add("sample-rate", Note, waveform.start, || {
                (message, "Check that rate, and that no row was left out.")
            });
        }
        let frames = &self.decoding.frames;
        let pwm = frames
            .first()
            .filter(|_| frames.len() > 1 && frames.iter().all(Frame::is_uniform))
            .map(|frame| frame.time);
        if frames.is_empty() {
            let message = "The capture holds no complete command for this chip.".into();
            self.add("no-frames", Note, waveform.start, || (message, "Check the channel and the chip."));
        }
        if let Some(time) = pwm.filter(|_| !running) {
            let message =
                "Every bit is the same: this looks like PWM whose first low selected EasyScale.".into();
            self.add("pwm-enters-easyscale", Error, time, || {
                (message, "Dim faster, so that no low lasts 160 µs.")
            });
        }
        if assumed {
            let message =
                "The capture starts after detection, with the line high. EasyScale mode is assumed.".into();
            self.add("capture-starts-late", Note, waveform.start, || {
                (message, "Trigger on the first rising edge after a shutdown.")
            });
        }
        for (rule, count) in self.counts.clone().into_iter().filter(|(_, count)| *count > MOST_PER_RULE) {
            let message =
                format!("The list leaves out {} of {rule}.", counted(count - MOST_PER_RULE, "more finding"));
            self.add("more-findings", Note, waveform.end, || {
                (message, "Mend the first ones and capture again.")
            });
        }
    }

    /// Takes back all that was read into a signal of another kind.
    fn disown(&mut self, waveform: &Waveform) {
        let modes = vec![(waveform.start, Mode::Unknown)];
        self.decoding = Decoding {
            frames: Vec::new(),
            findings: Vec::new(),
            modes,
            code: self.protocol.top_code(),
            is_code_known: false,
        };
        let message = format!(
            "This is not EasyScale: the channel's {} form neither its bits nor a dimming signal.",
            counted(waveform.edges.len(), "edge")
        );
        self.add("not-easyscale", Warning, waveform.start, || {
            (message, "Choose the channel that is on the chip's enable pin.")
        });
    }

    fn review_restarts(&mut self) {
        let Decoding { frames, modes, .. } = &self.decoding;
        let t_off = self.chip.dimming.t_enable_off.min;
        let pauses = modes.windows(2).skip(1).filter(|pair| pair[0].1 == Mode::Shutdown);
        let restarts: Vec<(f64, f64)> =
            pauses.map(|pair| (pair[1].0, pair[1].0 - pair[0].0 + t_off)).collect();
        let restart_between = |pair: &[Frame]| {
            let next = restarts.get(restarts.partition_point(|(time, _)| *time < pair[0].end));
            next.filter(|(time, _)| *time < pair[1].time).copied()
        };
        let between: Option<Vec<(f64, f64)>> = frames.windows(2).map(restart_between).collect();
        if let Some(&(time, low)) = between.as_ref().and_then(|all| all.first()).filter(|(_, low)| *low < 0.2)
        {
            let message = format!(
                "The chip is reset by a low of {} before every write, which blinks the panel.",
                Second.show(low)
            );
            self.add("reset-before-write", Warning, time - low, || {
                (message, "Select EasyScale once, then send only commands.")
            });
        }
        let Some(pause) = self.chip.dimming.t_restart else { return };
        if let Some(&(time, low)) = restarts.iter().find(|(_, low)| *low < pause.min) {
            let message = format!(
                "The chip is enabled again after {}; IFBx needs {} to discharge.",
                Second.show(low),
                Second.show_short(pause.min)
            );
            self.add("restart-too-soon", Note, time, || (message, "Keep the pin low for more than 100 ms."));
        }
    }
}

/// From the delay and length of the first low: the cause, the measured time and its limit.
fn missed_because((delay, length): (f64, f64)) -> (String, f64, f64) {
    let (after, lasted) = (Second.show(delay), Second.show(length));
    if length < timing::DETECT_LOW {
        (
            format!("the first low, {after} after enable, lasts {lasted} and not 260 µs"),
            length,
            timing::DETECT_LOW,
        )
    } else if delay < timing::DETECT_DELAY {
        (
            format!("the low begins {after} after enable, and counts only from 100 µs"),
            delay,
            timing::DETECT_DELAY,
        )
    } else {
        let done = delay + timing::DETECT_LOW;
        (
            format!("the low has lasted 260 µs only {} after enable, past 1 ms", Second.show(done)),
            done,
            timing::DETECT_WINDOW,
        )
    }
}

fn describe(fault: &Fault, protocol: &Protocol) -> (String, &'static str) {
    const STEADY: &str =
        "Send the frame with interrupts off, or with levels of 3 µs and 242 µs, which allow for delays.";
    let (measured, limit) = (Second.show(fault.measured), Second.show(fault.limit));
    let bound = format!(
        "{measured}, {} the limit of {limit}",
        if fault.measured < fault.limit { "under" } else { "over" }
    );
    let order = if protocol.lsb_first { "LSB first" } else { "MSB first" };
    match fault.kind {
        FaultKind::DetectionEarly => {
            (format!("The high before the detection pulse lasts {bound}."), "Hold high for 150 µs first.")
        }
        FaultKind::LowTime => (format!("A low in mid-frame lasts {bound}."), STEADY),
        FaultKind::HighTime => (format!("A high in mid-frame lasts {bound}."), STEADY),
        FaultKind::Ratio => (
            format!(
                "A bit's ratio is {:.2}:1, under 2:1: its longer level lasts {bound}.",
                timing::RATIO * fault.measured / fault.limit
            ),
            "Make the longer level three or four times the shorter.",
        ),
        FaultKind::Start => {
            (format!("The start condition lasts {bound}."), "Hold high for 10 µs before each stream.")
        }
        FaultKind::EndOfStream => (
            format!("The end of stream lasts {bound}."),
            "Hold low for 10 µs after each stream, then go high.",
        ),
        FaultKind::LongLow => (
            format!(
                "A long low in mid-frame lasts more than {measured} (limit {limit}): the chip shuts down, and restarts in PWM mode."
            ),
            STEADY,
        ),
        FaultKind::Incomplete => (
            format!("A frame stops after {} of {} bits.", fault.measured, fault.limit),
            if protocol.streams > 1 {
                "Send two bytes, each with its own start and end of stream."
            } else {
                "Send all 24 bits as one stream, then the end of stream."
            },
        ),
        FaultKind::WrongAddress => (
            format!(
                "Wrong address: 0x{:02X}, where the chip answers to 0x{:02X}.",
                fault.measured as u8, protocol.address
            ),
            "Check the address, and that this is the right chip's protocol.",
        ),
        FaultKind::BitOrder => (
            format!("The bit order is reversed: the chip reads {order}."),
            "Send the bits in the other order.",
        ),
        FaultKind::ReservedBits => {
            ("A data bit that must be zero is set.".into(), "Mask the code to its width.")
        }
        FaultKind::StepFromZero => (
            format!(
                "The step up to code {} from below code {} can bypass soft start and destroy the chip (erratum).",
                fault.measured, fault.limit
            ),
            "Send no code that gives less than 10 mV on FB; shut the chip down for darkness.",
        ),
    }
}

//! The bit layer and the frame layer: from pulses to commands.

use super::fault::{Fault, FaultKind, Gauge};
use super::{Protocol, timing};
use serde::{Deserialize, Serialize};

/// A labelled stretch of time.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Span {
    /// When it begins.
    pub start: f64,
    /// When it ends.
    pub end: f64,
    /// What it stands for.
    pub label: String,
}

/// A falling edge, a rising edge and the next falling edge.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Pulse {
    pub fall: f64,
    pub rise: f64,
    pub end: f64,
}

impl Pulse {
    pub fn low(&self) -> f64 {
        self.rise - self.fall
    }

    fn high(&self) -> f64 {
        self.end - self.rise
    }

    fn bit(&self) -> bool {
        self.high() > self.low()
    }

    fn faults(&self, gauge: Gauge) -> impl Iterator<Item = Fault> {
        let (low, high) = (self.low(), self.high());
        let (low_max, high_max) = if self.bit() {
            (timing::SHORT_MAX, timing::LONG_MAX)
        } else {
            (timing::LONG_MAX, timing::SHORT_MAX)
        };
        [
            gauge.within(self.fall, FaultKind::LowTime, low, timing::SHORTEST, low_max),
            gauge.within(self.rise, FaultKind::HighTime, high, timing::SHORTEST, high_max),
            gauge.ratio(self.fall, low.min(high), low.max(high)),
        ]
        .into_iter()
        .flatten()
    }
}

/// One command as it was on the wire.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Frame {
    /// The first falling edge.
    pub time: f64,
    /// The end of the last end of stream.
    pub end: f64,
    /// The device address that was sent.
    pub address: u8,
    /// The brightness code that was sent.
    pub code: u16,
    /// Whether it asks for an acknowledge.
    pub rfa: bool,
    /// Whether the chip takes it: right address, legal timing, and EasyScale selected.
    pub valid: bool,
    lead_in: f64,
    pulses: Vec<Pulse>,
}

impl Frame {
    /// Each bit, labelled with its value.
    pub fn bits(&self) -> impl Iterator<Item = Span> + '_ {
        self.pulses.iter().map(|p| Span { start: p.fall, end: p.end, label: u8::from(p.bit()).to_string() })
    }

    /// The address, code and other fields, and the end of stream.
    pub fn fields(&self, protocol: &Protocol) -> Vec<Span> {
        let command = protocol.command(self.pulses.iter().map(Pulse::bit));
        let span = |start: f64, end: f64, label: &str| Span { start, end, label: label.into() };
        // An idle line is a start condition of any length, so at most a bit's worth is marked.
        let mut fields: Vec<Span> = self
            .pulses
            .iter()
            .take(1)
            .map(|first| span(first.fall - self.lead_in.min(first.end - first.fall), first.fall, "start"))
            .collect();
        for (index, pulse) in self.pulses.iter().enumerate() {
            if index > 0 && index % protocol.stream_bits == 0 {
                fields.push(span(self.pulses[index - 1].end, pulse.fall, "EOS, start"));
            }
            let label = protocol.field(index, &command);
            match fields.last_mut().filter(|last| last.label == label) {
                Some(last) => last.end = pulse.end,
                None => fields.push(Span { start: pulse.fall, end: pulse.end, label }),
            }
        }
        let label = if self.rfa { "acknowledge" } else { "EOS" };
        fields.extend(self.pulses.last().map(|last| span(last.end, self.end, label)));
        fields
    }

    /// Whether every bit is the same, as when PWM is read as a command.
    pub(super) fn is_uniform(&self) -> bool {
        self.pulses.windows(2).all(|pair| pair[0].bit() == pair[1].bit())
    }
}

/// What the framer makes of the line.
pub(super) enum Framed {
    /// `valid` speaks of the frame alone; `addressed` says that it was meant for this chip.
    Frame { frame: Frame, faults: Vec<Fault>, addressed: bool },
    /// Pulses that came to no command.
    Scrap { first: Pulse, bits: usize },
}

#[derive(Clone, Debug)]
pub(super) struct Framer {
    protocol: &'static Protocol,
    gauge: Gauge,
    /// Every pulse since the frame began, the ends of its inner streams included.
    pulses: Vec<Pulse>,
    /// The high time before the first of them.
    lead_in: f64,
    /// Whether the first of them is the first since the chip was enabled.
    fresh: bool,
}

impl Framer {
    pub fn new(protocol: &'static Protocol, gauge: Gauge) -> Self {
        Framer { protocol, gauge, pulses: Vec::new(), lead_in: f64::INFINITY, fresh: true }
    }

    /// The pulses of a whole command; the last end of stream is still to come.
    fn needed(&self) -> usize {
        self.protocol.bit_count() + self.protocol.streams - 1
    }

    pub fn is_complete(&self) -> bool {
        self.pulses.len() == self.needed()
    }

    fn bit_pulses(&self) -> impl Iterator<Item = &Pulse> {
        self.pulses
            .chunks(self.protocol.stream_bits + 1)
            .flat_map(|stream| stream.iter().take(self.protocol.stream_bits))
    }

    /// Notes the high time before the next frame, which is its start condition.
    pub fn idle(&mut self, high: f64) {
        self.lead_in = high;
        self.fresh = false;
    }

    /// Takes a pulse. A full frame that makes no sense loses its pulses up to the first that may
    /// have ended something else, so that decoding falls back into step.
    pub fn push(&mut self, pulse: Pulse) -> Option<Framed> {
        self.pulses.push(pulse);
        let command = self.is_complete().then(|| self.protocol.command(self.bit_pulses().map(Pulse::bit)))?;
        let inner_end = |index: usize| index % (self.protocol.stream_bits + 1) == self.protocol.stream_bits;
        let gap =
            |(index, pulse): &(usize, &Pulse)| !inner_end(*index) && pulse.high() > 1.01 * timing::LONG_MAX;
        let period = |index: usize| self.pulses[index].end - self.pulses[index].fall;
        let mut gaps = self.pulses.iter().enumerate().filter(gap).map(|(index, _)| index);
        // Many long highs are a slow sender's bits, not pauses.
        let paused = gaps
            .next()
            .filter(|&index| (0..self.needed()).filter(|&i| period(i) > 0.5 * period(index)).count() <= 4);
        let detection_like = self.fresh || self.pulses[0].low() > 0.5 * timing::DETECT_LOW;
        let stray = (detection_like && (period(0) / period(1) - 1.0).abs() > 0.5).then_some(0);
        let lone_address = (self.protocol.streams > 1 && command.reserved != 0)
            .then_some(self.protocol.stream_bits)
            .filter(|&at| {
                self.protocol.command(self.pulses[at + 1..].iter().map(Pulse::bit)).address
                    == self.protocol.address
            });
        // With the address in front, only a pause longer than any interrupt shows a frame cut short.
        let abandoned =
            paused.filter(|&index| self.protocol.streams > 1 && self.pulses[index].high() > 2.5e-3);
        let sensible = command.address == self.protocol.address && command.reserved == 0;
        let last = if sensible { abandoned } else { stray.or(paused).or(lone_address) }?;
        let scrap =
            Framed::Scrap { first: self.pulses[0], bits: last - last / (self.protocol.stream_bits + 1) };
        self.idle(self.pulses[last].high());
        self.pulses.drain(..=last);
        Some(scrap)
    }

    /// Ends a complete frame whose end of stream lasted until `time`.
    pub fn close(&mut self, time: f64) -> Framed {
        let (protocol, gauge) = (self.protocol, self.gauge);
        let pulses: Vec<Pulse> = self.bit_pulses().copied().collect();
        let command = protocol.command(pulses.iter().map(Pulse::bit));
        let (start, last) = (self.pulses[0].fall, self.pulses[self.needed() - 1].end);
        let start_fault = |time: f64, high: f64| {
            gauge.within(time, FaultKind::Start, high, timing::SHORTEST, f64::INFINITY)
        };
        let end_fault = |time: f64, low: f64, most: f64| {
            gauge.within(time, FaultKind::EndOfStream, low, timing::SHORTEST, most)
        };
        let mut faults: Vec<Fault> = pulses.iter().flat_map(|pulse| pulse.faults(gauge)).collect();
        faults.extend(start_fault(start - self.lead_in, self.lead_in));
        for inner in self.pulses.iter().skip(protocol.stream_bits).step_by(protocol.stream_bits + 1) {
            faults.extend(end_fault(inner.fall, inner.low(), timing::LONG_MAX));
            faults.extend(start_fault(inner.rise, inner.high()));
        }
        faults.extend(end_fault(
            last,
            time - last,
            if command.rfa { timing::ACKNOWLEDGE_MAX } else { timing::LONG_MAX },
        ));

        let bits: Vec<bool> = pulses.iter().map(Pulse::bit).collect();
        let backward = protocol.command(bits.iter().rev().copied()).address;
        let reversed = backward == protocol.address || command.address.reverse_bits() == protocol.address;
        let content = match (command.address == protocol.address, reversed) {
            (true, _) => (command.reserved != 0).then_some(FaultKind::ReservedBits),
            (false, true) => Some(FaultKind::BitOrder),
            (false, false) => Some(FaultKind::WrongAddress),
        };
        faults.extend(
            content.map(|kind| Fault::new(start, kind, command.address.into(), protocol.address.into())),
        );
        self.pulses.clear();
        let (address, code, rfa) = (command.address, command.code, command.rfa);
        let frame = Frame {
            time: start,
            end: time,
            address,
            code,
            rfa,
            valid: faults.is_empty(),
            lead_in: self.lead_in,
            pulses,
        };
        Framed::Frame { frame, faults, addressed: content != Some(FaultKind::WrongAddress) }
    }

    /// Gives up on the frame in progress.
    pub fn abandon(&mut self) -> Option<Framed> {
        let bits = self.bit_pulses().count();
        let scrap = self.pulses.first().map(|&first| Framed::Scrap { first, bits });
        *self = Framer::new(self.protocol, self.gauge);
        scrap
    }
}

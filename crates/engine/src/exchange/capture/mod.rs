//! Reads logic and oscilloscope captures: VCD, PulseView's sessions, and CSV as analysers and oscilloscopes write it.

mod bus;
mod cells;
mod channel;
mod clock;
mod csv;
mod layout;
mod recording;
mod session;
mod vcd;

use crate::catalog::chips::Chip;
use crate::easyscale::{TimeBase, Waveform};
use crate::support::units::{Notation, Scale, Unit, ValueError};
use channel::{Channel, Channels};
pub use recording::Recording;

/// Larger files are refused.
pub const MAX_BYTES: usize = 100_000_000;
/// Of a CSV file, in cells and in bytes.
const MAX_COLUMNS: usize = 256;
const LONGEST_ROW: usize = 64_000;

/// Why a capture cannot be read.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum CaptureError {
    /// The file is above [`MAX_BYTES`].
    #[error("the file is larger than the limit of {} MB", MAX_BYTES / 1_000_000)]
    TooLarge,
    /// The file holds nothing that looks like samples.
    #[error(
        "the file holds no samples: expected VCD, a .sr file, or CSV with a time column and a column for each channel"
    )]
    NoSamples,
    /// The file has more channels than are read.
    #[error("the file has more than {MAX_COLUMNS} columns")]
    TooManyChannels,
    /// One line cannot be read.
    #[error("line {line}: {reason}")]
    Line {
        /// The line's number, from 1.
        line: usize,
        /// What is wrong with it.
        reason: String,
    },
    /// The channel that was asked for is not in the file.
    #[error("channel: there is no channel “{wanted}”; the file has {known}")]
    NoSuchChannel {
        /// The name that was asked for.
        wanted: String,
        /// The names of the file's channels.
        known: String,
    },
    /// The channel of this name changes too often to be kept.
    #[error("channel {0} has too many edges to keep; the limit is {max}, and less among other busy channels", max = channel::MAX_EDGES)]
    TooManyEdges(String),
    /// An analogue channel never reaches the chip's high level.
    #[error("channel {name} never reaches the pin's high level of {high} V")]
    NeverHigh {
        /// The channel's name.
        name: String,
        /// The voltage that counts as high.
        high: f64,
    },
    /// A zip archive that is not PulseView's, or is damaged.
    #[error("the file is a zip archive, but no whole session of PulseView. Save a spreadsheet as CSV")]
    NotASession,
    /// A session holds too many samples.
    #[error("unpacked, the session is larger than the limit of {} MB", session::MOST_UNPACKED / 1_000_000)]
    TooLargeUnpacked,
    /// A file that is to be laid over a waveform has only logic levels.
    #[error("the file holds no measured voltages or currents: export the oscilloscope's samples as CSV")]
    NotMeasured,
    /// A file that is to be laid over a waveform is too long.
    #[error("the file has more than the limit of {} million values: export a shorter stretch or fewer channels", recording::MOST_VALUES / 1_000_000)]
    TooManySamples,
    /// The file has samples, but nothing that says when they were taken. [`Capture::read_at_rate`] reads it.
    #[error("the file has no time column and states no sample rate: give the rate")]
    NoSampleRate,
}

/// What a reader collects.
#[derive(Debug)]
struct Samples {
    channels: Channels,
    start: f64,
    end: f64,
    sample_period: f64,
    time_base: TimeBase,
    /// The time between samples, for a file that does not state it.
    given_period: Option<f64>,
    /// Where the values themselves are wanted, and not only their edges.
    recording: Option<Recording>,
}

impl Samples {
    /// `levels` are those below and above which a voltage counts as low and as high.
    fn new(levels: (f64, f64)) -> Self {
        Samples {
            channels: Channels::new(levels),
            start: f64::INFINITY,
            end: f64::NEG_INFINITY,
            sample_period: 0.0,
            time_base: TimeBase::Stated,
            given_period: None,
            recording: None,
        }
    }

    #[inline]
    fn reach(&mut self, time: f64) {
        if time < self.start {
            self.start = time;
        }
        self.end = time;
    }
}

/// The channels of a file, as logic levels.
#[derive(Debug)]
pub struct Capture {
    samples: Samples,
    /// The chip that it was read for, whose commands decide between channels of one name.
    chip: Option<&'static Chip>,
}

impl Capture {
    /// Reads a file in time linear in its size. Analog channels are thresholded with the logic levels
    /// of the chip's pin. `progress` is called now and then with the share that is done.
    pub fn read(bytes: &[u8], chip: &Chip, progress: &mut dyn FnMut(f64)) -> Result<Capture, CaptureError> {
        Capture::read_at_rate(bytes, chip, None, progress)
    }

    /// Reads a sample rate such as `4M` or `24 MHz`. A bare number is in MHz when `in_form`, else in Hz.
    #[doc(hidden)]
    pub fn read_rate(text: &str, in_form: bool) -> Result<f64, ValueError> {
        const RATE: Scale = Scale { unit: Unit::Hertz, exponent: 6, min: 1e3, max: 100e9 };
        RATE.read(text, if in_form { Notation::Form } else { Notation::File })
    }

    /// As [`read`](Capture::read), with the sample rate of a file that has no times. What a file states comes first.
    pub fn read_at_rate(
        bytes: &[u8],
        chip: &Chip,
        rate: Option<f64>,
        progress: &mut dyn FnMut(f64),
    ) -> Result<Capture, CaptureError> {
        if bytes.len() > MAX_BYTES {
            return Err(CaptureError::TooLarge);
        }
        let mut samples = Samples::new((chip.dimming.logic.min, chip.dimming.logic.max));
        samples.given_period = rate.map(f64::recip).filter(|period| period.is_normal() && *period > 0.0);
        if bytes.starts_with(b"PK\x03\x04") {
            session::read(bytes, &mut samples)?;
        } else {
            let text = crate::support::text::decode(bytes);
            let text = text.trim_end_matches(['\u{1a}', '\0']);
            match vcd::start_of(text) {
                Some(start) => vcd::read(text, start, &mut samples, progress)?,
                None => csv::read(text, &mut samples, progress)?,
            }
        }
        if samples.channels.all.is_empty() || samples.start > samples.end {
            return Err(CaptureError::NoSamples);
        }
        Ok(Capture { samples, chip: Chip::named(chip.name) })
    }

    fn all(&self) -> &[Channel] {
        &self.samples.channels.all
    }

    /// Each channel's name and number of edges.
    pub fn channels(&self) -> impl Iterator<Item = (&str, usize)> {
        self.all().iter().map(|channel| (channel.name.as_str(), channel.trace().edges.len()))
    }

    /// The channels that go by a name, with as many of their scopes as it has.
    fn all_named(&self, name: &str) -> impl DoubleEndedIterator<Item = usize> {
        let wanted = format!(".{}", name.trim().to_lowercase());
        let has_it = move |path: &String| format!(".{}", path.to_lowercase()).ends_with(&wanted);
        (0..self.all().len()).filter(move |&index| {
            self.all()[index].paths.iter().chain([&self.all()[index].name]).any(&has_it)
        })
    }

    /// Finds a channel by its name or an alias, or else by its number from 0. Of several with one name, it is
    /// the one with commands on it.
    pub fn channel_named(&self, wanted: &str) -> Result<usize, CaptureError> {
        const MOST_LISTED: usize = 40;
        let by_name = self
            .all_named(wanted)
            .rev()
            .max_by_key(|&index| self.chip.map(|chip| self.commands_on(index, chip)));
        by_name.or(wanted.trim().parse().ok().filter(|&index| index < self.all().len())).ok_or_else(|| {
            let names = self.channels().map(|(name, _)| name).take(MOST_LISTED);
            let known = names
                .chain((self.all().len() > MOST_LISTED).then_some("and more"))
                .collect::<Vec<_>>()
                .join(", ");
            CaptureError::NoSuchChannel { wanted: wanted.into(), known }
        })
    }

    /// The frames for a chip near a channel's start, and the edges there.
    fn commands_on(&self, index: usize, chip: &Chip) -> (usize, usize) {
        let sample = self.first_edges(&self.all()[index], 4000);
        let decoding =
            (sample.edges.len() > 16).then(|| crate::easyscale::decode(chip, &sample).ok()).flatten();
        let (frames, address) = (
            decoding.map(|decoding| decoding.frames).unwrap_or_default(),
            chip.protocol().map(|protocol| protocol.address),
        );
        (frames.iter().filter(|frame| Some(frame.address) == address).count(), sample.edges.len())
    }

    /// The channel that most likely carries the chip's commands: the one with the most frames
    /// for it near its start, else one named as its pin, else the busiest.
    pub fn likely_channel(&self, chip: &Chip) -> usize {
        let named: Vec<usize> = self.all_named(chip.pins.enable).collect();
        let score = |index: &usize| {
            let (commands, edges) = self.commands_on(*index, chip);
            (commands, named.binary_search(index).is_ok(), edges)
        };
        (0..self.all().len()).rev().max_by_key(score).unwrap_or(0)
    }

    /// One channel as a logic line. Another channel with `PWM` in its name comes along as that pin.
    pub fn waveform(&self, channel: usize) -> Result<Waveform, CaptureError> {
        let is_pwm = |&index: &usize| {
            index != channel && clock::words(&self.all()[index].name).contains(&"pwm".into())
        };
        let named: Vec<usize> = (0..self.all().len()).filter(is_pwm).take(2).collect();
        match named[..] {
            [only] => self.waveform_with_pwm(channel, only),
            _ => self.line(channel),
        }
    }

    /// One channel as a logic line, with another as the chip's PWM pin.
    pub fn waveform_with_pwm(&self, channel: usize, pwm: usize) -> Result<Waveform, CaptureError> {
        // A pin that never goes high is what is being looked for.
        let pwm_pin = match self.line(pwm) {
            Err(CaptureError::TooManyEdges(_)) => None,
            _ => {
                Some(self.first_edges(self.all().get(pwm).ok_or(CaptureError::NoSamples)?, usize::MAX).into())
            }
        };
        Ok(Waveform { pwm_pin, ..self.line(channel)? })
    }

    fn line(&self, channel: usize) -> Result<Waveform, CaptureError> {
        let channel = self.all().get(channel).ok_or(CaptureError::NoSamples)?;
        channel.check()?;
        Ok(self.first_edges(channel, usize::MAX))
    }

    fn first_edges(&self, channel: &Channel, count: usize) -> Waveform {
        let (trace, Samples { start, end, sample_period, time_base, .. }) = (channel.trace(), &self.samples);
        Waveform {
            start: *start,
            end: trace.edges.get(count).copied().unwrap_or(*end),
            starts_high: trace.first == Some(true),
            edges: trace.edges.iter().copied().take(count).collect(),
            sample_period: *sample_period,
            time_base: *time_base,
            pwm_pin: None,
        }
    }
}

/// The number, from 1, of the first line with content at or after a byte offset.
fn line_at(text: &str, offset: usize) -> usize {
    let bytes = text.as_bytes();
    let skipped = bytes.iter().skip(offset).take_while(|byte| b"\r\n".contains(byte)).count();
    let before = &bytes[..(offset + skipped).min(bytes.len())];
    let count = |ending: u8| before.iter().filter(|&&byte| byte == ending).count();
    1 + count(b'\n').max(count(b'\r'))
}

fn line_error(text: &str, offset: usize, reason: impl Into<String>) -> CaptureError {
    CaptureError::Line { line: line_at(text, offset), reason: reason.into() }
}

fn row_too_long(text: &str, offset: usize) -> CaptureError {
    line_error(text, offset, format!("the row is longer than the limit of {} kB", LONGEST_ROW / 1000))
}

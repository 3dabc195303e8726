//! Reads logic and oscilloscope captures: VCD, and CSV as sigrok, Saleae and oscilloscopes write it.

mod channel;
mod csv;
mod layout;
mod vcd;

use crate::catalog::chips::Chip;
use crate::easyscale::Waveform;
use channel::Channel;

/// Larger files are refused.
pub const MAX_BYTES: usize = 100_000_000;
const MAX_CHANNELS: usize = 64;

/// Why a capture cannot be read.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum CaptureError {
    /// The file is above [`MAX_BYTES`].
    #[error("the file is larger than the limit of {} MB", MAX_BYTES / 1_000_000)]
    TooLarge,
    /// The file holds nothing that looks like samples.
    #[error(
        "the file holds no samples: expected VCD, or CSV with a time column and a column for each channel"
    )]
    NoSamples,
    /// The file has more channels than are read.
    #[error("the file has more than {MAX_CHANNELS} channels")]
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
    #[error("channel {0} has more than {max} edges", max = channel::MAX_EDGES)]
    TooManyEdges(String),
    /// An analogue channel never reaches the chip's high level.
    #[error("channel {name} never reaches the pin's high level of {high} V")]
    NeverHigh {
        /// The channel's name.
        name: String,
        /// The voltage that counts as high.
        high: f64,
    },
}

/// The channels of a file, as logic levels.
#[derive(Debug)]
pub struct Capture {
    channels: Vec<Channel>,
    start: f64,
    end: f64,
    sample_period: f64,
}

impl Capture {
    /// Reads a file in time linear in its size. Analog channels are thresholded with the logic levels
    /// of the chip's pin. `progress` is called now and then with the share that is done.
    pub fn read(bytes: &[u8], chip: &Chip, progress: &mut dyn FnMut(f64)) -> Result<Capture, CaptureError> {
        if bytes.len() > MAX_BYTES {
            return Err(CaptureError::TooLarge);
        }
        let text = crate::support::text::decode(bytes);
        let text = text.trim_end_matches(['\u{1a}', '\0']);
        let levels = (chip.dimming.logic.min, chip.dimming.logic.max);
        let capture = match vcd::start_of(text) {
            Some(start) => vcd::read(text, start, levels, progress)?,
            None => csv::read(text, levels, progress)?,
        };
        if capture.channels.is_empty() || capture.start > capture.end {
            Err(CaptureError::NoSamples)
        } else {
            Ok(capture)
        }
    }

    /// Each channel's name and number of edges.
    pub fn channels(&self) -> impl Iterator<Item = (&str, usize)> {
        self.channels.iter().map(|channel| (channel.name.as_str(), channel.trace().edges.len()))
    }

    /// Finds a channel by its name, or else by its number from 0.
    pub fn channel_named(&self, wanted: &str) -> Result<usize, CaptureError> {
        let by_name = self.channels().position(|(name, _)| name.eq_ignore_ascii_case(wanted.trim()));
        by_name.or(wanted.trim().parse().ok().filter(|&index| index < self.channels.len())).ok_or_else(|| {
            let known = self.channels().map(|(name, _)| name).collect::<Vec<_>>().join(", ");
            CaptureError::NoSuchChannel { wanted: wanted.into(), known }
        })
    }

    /// The channel that most likely carries the chip's commands: the one with the most frames
    /// for it near its start, else one named as its pin, else the busiest.
    pub fn likely_channel(&self, chip: &Chip) -> usize {
        let score = |index: &usize| {
            let channel = &self.channels[*index];
            let sample = self.first_edges(channel, 4000);
            let address = chip.protocol().map(|protocol| protocol.address);
            let frames =
                crate::easyscale::decode(chip, &sample).map(|decoding| decoding.frames).unwrap_or_default();
            let addressed = frames.iter().filter(|frame| Some(frame.address) == address).count();
            (addressed, channel.name.eq_ignore_ascii_case(chip.pins.enable), sample.edges.len())
        };
        (0..self.channels.len()).rev().max_by_key(score).unwrap_or(0)
    }

    /// One channel as a logic line.
    pub fn waveform(&self, channel: usize) -> Result<Waveform, CaptureError> {
        let channel = self.channels.get(channel).ok_or(CaptureError::NoSamples)?;
        channel.check()?;
        Ok(self.first_edges(channel, usize::MAX))
    }

    fn first_edges(&self, channel: &Channel, count: usize) -> Waveform {
        let trace = channel.trace();
        Waveform {
            start: self.start,
            end: trace.edges.get(count).copied().unwrap_or(self.end),
            starts_high: trace.first == Some(true),
            edges: trace.edges.iter().copied().take(count).collect(),
            sample_period: self.sample_period,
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

/// The sample rate that sigrok writes into the comments of both of its formats.
fn stated_rate(comment: &str) -> Option<f64> {
    let lower = comment.to_ascii_lowercase();
    let at = ["samplerate:", "channels at "].iter().find_map(|mark| Some(lower.find(mark)? + mark.len()))?;
    let rate = &comment[at..at + lower[at..].find("hz")? + 2];
    crate::support::units::parse_number(rate, crate::support::units::Unit::Hertz, 0)
        .ok()
        .filter(|rate| (1.0..1e12).contains(rate))
}

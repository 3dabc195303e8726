//! From codes to the levels on the wire.

use super::{Protocol, Waveform, timing};
use crate::catalog::chips::Chip;
use crate::support::units::{Notation, Scale, Unit, ValueError};

/// How long a sender holds each level, in seconds.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Timing {
    /// From enable until the detection pulse.
    pub detect_high: f64,
    /// The detection pulse.
    pub detect_low: f64,
    /// The low of a 1 bit and the high of a 0 bit.
    pub short: f64,
    /// The high of a 1 bit and the low of a 0 bit.
    pub long: f64,
    /// The high before each stream.
    pub start: f64,
    /// The low after each stream.
    pub end_of_stream: f64,
}

impl Default for Timing {
    /// 40 kbit/s, with room for a delay routine that runs long.
    fn default() -> Self {
        Timing {
            detect_high: 150e-6,
            detect_low: 400e-6,
            short: 5e-6,
            long: 20e-6,
            start: 10e-6,
            end_of_stream: 10e-6,
        }
    }
}

impl Timing {
    /// Splits each bit 1:3, or as near to that as the limits allow. A rate that no split suits still
    /// gives a timing, so that the decoder can say what is wrong with it.
    pub fn at_rate(bits_per_second: f64) -> Self {
        let period = 1.0 / bits_per_second;
        let short = (period / 4.0).max(timing::SHORTEST.max(period - timing::LONG_MAX).min(period / 3.0));
        Timing { short, long: period - short, ..Timing::default() }
    }

    /// Reads a bit rate such as `40k`. A bare number is in kbit/s when `in_form`, else in bit/s.
    pub fn read_rate(text: &str, in_form: bool) -> Result<Self, ValueError> {
        const RATE: Scale = Scale { unit: Unit::Hertz, exponent: 3, min: 500.0, max: 1e6 };
        let number = text.trim().trim_end_matches("bit/s").trim_end_matches("bps");
        RATE.read(number, if in_form { Notation::Form } else { Notation::File }).map(Timing::at_rate)
    }
}

/// Why a chip cannot be sent a command.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum EncodeError {
    /// The chip of this name has no EasyScale interface.
    #[error("chip: the {0} has no EasyScale interface")]
    NoEasyScale(&'static str),
    /// The code is not one that the chip has.
    #[error("code: {code} is above the {chip}'s highest code, {top}")]
    CodeTooHigh {
        /// The code that was asked for.
        code: u16,
        /// The chip's part number.
        chip: &'static str,
        /// The chip's highest code.
        top: u16,
    },
    /// No split of a bit keeps the limits at the rate that was asked for.
    #[error("rate: a driver keeps the chip's limits only from 1.86 kbit/s to 166 kbit/s")]
    NoSuchRate,
}

pub(crate) fn easyscale(chip: &Chip) -> Result<&'static Protocol, EncodeError> {
    chip.protocol().ok_or(EncodeError::NoEasyScale(chip.name))
}

/// High, then low.
pub(crate) fn detection_levels(timing: &Timing) -> [f64; 2] {
    [timing.detect_high, timing.detect_low]
}

/// Alternating durations from the start condition's high to the last end of stream's low.
pub(crate) fn command_levels(protocol: &Protocol, code: u16, rfa: bool, timing: &Timing) -> Vec<f64> {
    let bits: Vec<bool> = protocol.bits(code, rfa).collect();
    let mut levels = Vec::new();
    for stream in bits.chunks(protocol.stream_bits) {
        levels.push(timing.start);
        levels.extend(
            stream
                .iter()
                .flat_map(|&bit| if bit { [timing.short, timing.long] } else { [timing.long, timing.short] }),
        );
        levels.push(timing.end_of_stream);
    }
    // The chip acknowledges by holding the line low, drawn here at its longest.
    if let Some(last) = levels.last_mut().filter(|_| rfa) {
        *last = timing::ACKNOWLEDGE_MAX;
    }
    levels
}

/// The line from shutdown through detection and one command for each code.
pub fn encode(chip: &Chip, codes: &[u16], rfa: bool, timing: &Timing) -> Result<Waveform, EncodeError> {
    const IDLE: f64 = 100e-6;
    let protocol = easyscale(chip)?;
    if let Some(&code) = codes.iter().find(|&&code| code > protocol.top_code()) {
        return Err(EncodeError::CodeTooHigh { code, chip: chip.name, top: protocol.top_code() });
    }
    let commands = codes.iter().flat_map(|&code| command_levels(protocol, code, rfa, timing));
    Ok(Waveform::from_levels(
        false,
        [IDLE].into_iter().chain(detection_levels(timing)).chain(commands).chain([IDLE]),
    ))
}

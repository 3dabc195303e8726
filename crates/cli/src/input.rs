//! Reads designs and captures from arguments, files and standard input.

use crate::Error;
use crate::arguments::RunArguments;
use boostlight_engine::capture::{self, Capture, CaptureError};
use boostlight_engine::easyscale::Waveform;
use boostlight_engine::{Chip, Circuit, Design, Key, Reading};
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

/// Reads one byte past `limit` at most, so that the engine can refuse an endless input.
pub fn read_bytes(path: &str, limit: usize) -> Result<Vec<u8>, Error> {
    let read = || {
        let source: Box<dyn Read> =
            if path == "-" { Box::new(io::stdin()) } else { Box::new(File::open(path)?) };
        let mut bytes = Vec::new();
        source.take(limit as u64 + 1).read_to_end(&mut bytes).map(|_| bytes)
    };
    read().map_err(|error| Error::File { path: path.into(), error })
}

pub fn read_design(argument: &str) -> Result<Reading, Error> {
    if argument.contains('=') && !Path::new(argument).exists() {
        return Ok(Design::from_link(argument));
    }
    Ok(Design::from_file(&read_bytes(argument, Design::MAX_FILE_SIZE)?))
}

/// One channel of a capture, with its name.
pub fn read_capture(
    path: &str,
    chip: &Chip,
    [channel, pwm]: [Option<&str>; 2],
    rate: Option<&str>,
) -> Result<(String, Waveform), Error> {
    let fail = |error: CaptureError| Error::Capture { path: path.into(), error };
    if std::fs::metadata(path).is_ok_and(|file| file.len() > capture::MAX_BYTES as u64) {
        return Err(fail(CaptureError::TooLarge));
    }
    let rate = rate.map(|rate| Capture::read_rate(rate, false)).transpose().map_err(Error::SampleRate)?;
    let capture = Capture::read_at_rate(&read_bytes(path, capture::MAX_BYTES)?, chip, rate, &mut |_| {})
        .map_err(fail)?;
    let index = channel
        .map_or_else(|| Ok(capture.likely_channel(chip)), |name| capture.channel_named(name))
        .map_err(fail)?;
    let name = capture.channels().nth(index).map(|(name, _)| name.to_owned()).unwrap_or_default();
    let waveform = match pwm {
        Some(pwm) => capture.channel_named(pwm).and_then(|pwm| capture.waveform_with_pwm(index, pwm)),
        None => capture.waveform(index),
    };
    Ok((name, waveform.map_err(fail)?))
}

impl RunArguments {
    /// The design with the flags laid over its simulation keys.
    pub fn circuit(&self) -> Result<Circuit, Error> {
        let mut reading = read_design(&self.design)?;
        let design = &mut reading.design;
        // A link's events and length belong to its own scenario, not to one asked for here.
        let own = design.spelling(Key::Scenario);
        if own.zip(self.scenario.as_ref()).is_some_and(|(own, asked)| !own.eq_ignore_ascii_case(asked)) {
            design.remove(Key::Events);
            design.remove(Key::Stop);
        }
        let flags = [
            (Key::Scenario, &self.scenario),
            (Key::Stop, &self.stop),
            (Key::SimVin, &self.vin),
            (Key::Corner, &self.corner),
            (Key::Events, &self.events),
        ];
        for (key, text) in flags {
            text.as_ref().map(|text| design.set(key, text)).transpose()?;
        }
        Ok(reading.circuit()?)
    }
}

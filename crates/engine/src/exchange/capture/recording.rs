//! An oscilloscope's CSV with its measured values kept, to be laid over a simulated waveform.

use super::channel::Channels;
use super::{CaptureError, MAX_BYTES, Samples, cells, csv, vcd};
use crate::sim::Bin;

/// Of all channels together.
pub(super) const MOST_VALUES: usize = 12_000_000;

/// The samples of a file's channels, in volts or amperes.
#[derive(Debug, Default)]
pub struct Recording {
    times: Vec<f64>,
    /// A value past the instrument's range is not a number.
    channels: Vec<(String, Vec<f32>)>,
}

impl Recording {
    /// Reads CSV in any layout that [`Capture`](super::Capture) reads. `progress` is called now and
    /// then with the share that is done.
    pub fn read(bytes: &[u8], progress: &mut dyn FnMut(f64)) -> Result<Recording, CaptureError> {
        if bytes.len() > MAX_BYTES {
            return Err(CaptureError::TooLarge);
        }
        let text = crate::support::text::decode(bytes);
        let text = text.trim_end_matches(['\u{1a}', '\0']);
        if bytes.starts_with(b"PK\x03\x04") || vcd::start_of(text).is_some() {
            return Err(CaptureError::NotMeasured);
        }
        let no_levels = (f64::NEG_INFINITY, f64::INFINITY);
        let mut samples = Samples { recording: Some(Recording::default()), ..Samples::new(no_levels) };
        csv::read(text, &mut samples, progress)?;
        let mut recording = samples.recording.unwrap_or_default();
        recording.channels.retain(|(_, values)| values.iter().any(|value| value.is_finite()));
        if recording.channels.is_empty() || recording.times.len() < 2 {
            return Err(CaptureError::NotMeasured);
        }
        Ok(recording)
    }

    /// Keeps the row that the channels have just been given.
    pub(super) fn keep(&mut self, time: f64, channels: &Channels) -> Result<(), CaptureError> {
        if self.times.is_empty() {
            self.channels = channels.all.iter().map(|channel| (channel.name.clone(), Vec::new())).collect();
        }
        if self.times.len() * self.channels.len().max(1) >= MOST_VALUES {
            return Err(CaptureError::TooManySamples);
        }
        self.times.push(time);
        for ((_, values), channel) in self.channels.iter_mut().zip(&channels.all) {
            let value = channel.last_value();
            values.push(if value.abs() == cells::OVER_RANGE { f32::NAN } else { value as f32 });
        }
        Ok(())
    }

    /// The channels' names.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.channels.iter().map(|(name, _)| name.as_str())
    }

    /// The times of the first and the last sample.
    pub fn span(&self) -> (f64, f64) {
        (self.times.first().copied().unwrap_or(0.0), self.times.last().copied().unwrap_or(0.0))
    }

    /// A channel at one time, on the straight line between its samples. `None` outside them.
    pub fn value_at(&self, channel: usize, time: f64) -> Option<f64> {
        let values = &self.channels.get(channel)?.1;
        let after = self.times.partition_point(|&sampled| sampled < time);
        let (t1, v1) = (*self.times.get(after)?, f64::from(values[after]));
        let value = if t1 == time {
            v1
        } else {
            let (t0, v0) = (self.times[after.checked_sub(1)?], f64::from(values[after - 1]));
            v0 + (v1 - v0) * (time - t0) / (t1 - t0)
        };
        value.is_finite().then_some(value)
    }

    /// A channel between two times, in equal columns that keep every peak. A column without samples
    /// has its least value above its greatest. A mean is that of the column's samples and its two edges.
    pub fn bins(&self, channel: usize, start: f64, end: f64, columns: usize) -> Vec<Bin> {
        let Some((_, values)) = self.channels.get(channel) else { return Vec::new() };
        let edge = |column: usize| start + (end - start) * column as f64 / columns as f64;
        let bin = |column: usize| {
            let edges = [edge(column), edge(column + 1)];
            let [first, last] = edges.map(|edge| self.times.partition_point(|&time| time < edge));
            let at_edges = edges.into_iter().filter_map(|edge| Some(self.value_at(channel, edge)? as f32));
            let inside = values[first..last.max(first)].iter().copied().filter(|value| value.is_finite());
            Bin::merged_values(at_edges.chain(inside))
        };
        (0..columns).map(bin).collect()
    }
}

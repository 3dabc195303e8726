//! Signals reduced to their least, greatest and mean value in equal steps of time, so that no peak
//! is lost however far a view is zoomed out.

use super::signal::Signal;
use crate::sim::machine::Sample;
use boostlight_kernel::wave::{greater, lesser};
use serde::{Deserialize, Serialize};

/// One signal over one step of time.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Bin {
    /// The least value.
    pub min: f32,
    /// The greatest value.
    pub max: f32,
    /// The mean over time.
    pub mean: f32,
}

impl Bin {
    const EMPTY: Bin = Bin { min: f32::INFINITY, max: f32::NEG_INFINITY, mean: 0.0 };

    #[inline(always)]
    fn add(&mut self, min: f32, max: f32, weighted_mean: f32) {
        *self =
            Bin { min: lesser(self.min, min), max: greater(self.max, max), mean: self.mean + weighted_mean };
    }

    /// Bins of equal length, taken together.
    pub fn merged<'a>(bins: impl IntoIterator<Item = &'a Bin>) -> Bin {
        let (mut all, mut sum, mut count) = (Bin::EMPTY, 0.0, 0.0);
        for bin in bins {
            all.add(bin.min, bin.max, 0.0);
            sum += f64::from(bin.mean);
            count += 1.0;
        }
        Bin { mean: (sum / count) as f32, ..all }
    }
}

/// Signals over a stretch of time, one bin to a column.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct View {
    /// The time at the left edge.
    pub start: f64,
    /// The time at the right edge.
    pub end: f64,
    /// Each signal with its columns.
    pub traces: Vec<(Signal, Vec<Bin>)>,
}

pub(crate) struct Bins {
    pub signals: Vec<Signal>,
    start: f64,
    pub width: f64,
    per_width: f64,
    count: usize,
    /// Each step of time holds one bin for each signal.
    data: Vec<Bin>,
}

impl Bins {
    pub fn new(signals: Vec<Signal>, start: f64, end: f64, count: usize) -> Self {
        let data = vec![Bin::EMPTY; count * signals.len()];
        Bins {
            signals,
            start,
            width: (end - start) / count as f64,
            per_width: count as f64 / (end - start),
            count,
            data,
        }
    }

    pub fn record(&mut self, sample: &Sample) {
        let (offset, length, per_width) = (sample.start - self.start, sample.segment.length, self.per_width);
        let mut index = (offset * per_width) as usize;
        let mut from = greater(-offset, 0.0);
        while from < length && index < self.count {
            let to = greater(lesser((index + 1) as f64 * self.width - offset, length), from);
            let ([a, b, c], pole) = (sample.waves(), sample.segment.pole);
            let extents = [a.extent(from, to, pole), b.extent(from, to, pole), c.extent(from, to, pole)];
            let weight = (to - from) * per_width;
            for (bin, &signal) in self.data[index * self.signals.len()..].iter_mut().zip(&self.signals) {
                let readout = sample.readout(signal);
                let extent = &extents[readout.wave];
                bin.add(
                    readout.of(extent.min) as f32,
                    readout.of(extent.max) as f32,
                    (readout.of(extent.mean) * weight) as f32,
                );
            }
            from = to;
            index += 1;
        }
    }

    /// Regroups the bins between two times into columns that are at least as wide.
    pub fn view(&self, signals: &[Signal], start: f64, end: f64, columns: usize) -> View {
        let edge = |column: usize| {
            let time = start + (end - start) * column as f64 / columns as f64;
            (((time - self.start) / self.width).round() as usize).min(self.count)
        };
        let trace = |&signal: &Signal| {
            let place = self.signals.iter().position(|&known| known == signal)?;
            let column = |column: usize| {
                let first = edge(column).min(self.count - 1);
                Bin::merged(
                    (first..edge(column + 1).max(first + 1))
                        .map(|index| &self.data[index * self.signals.len() + place]),
                )
            };
            Some((signal, (0..columns).map(column).collect()))
        };
        View { start, end, traces: signals.iter().filter_map(trace).collect() }
    }
}

//! Signals reduced to their least, greatest and mean value in equal steps of time, so that no peak
//! is lost however far a view is zoomed out.

use super::signal::Signal;
use crate::sim::control::pins::Line;
use crate::sim::machine::Sample;
use crate::sim::repeat::{Fold, Piece};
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
        Bin::merged_all(bins.into_iter().copied())
    }

    /// Single values of equal weight, taken together.
    pub(crate) fn merged_values(values: impl Iterator<Item = f32>) -> Bin {
        Bin::merged_all(values.map(|value| Bin { min: value, max: value, mean: value }))
    }

    fn merged_all(bins: impl Iterator<Item = Bin>) -> Bin {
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

/// Some signals over one cycle.
#[derive(Clone)]
pub(crate) struct Summary {
    signals: Vec<Signal>,
    /// Each `mean` is an integral over `length`.
    bins: Vec<Bin>,
    length: f32,
}

impl Summary {
    pub fn new(signals: Vec<Signal>) -> Self {
        Summary { bins: vec![Bin::EMPTY; signals.len()], signals, length: 0.0 }
    }

    pub fn clear(&mut self) {
        self.bins.fill(Bin::EMPTY);
        self.length = 0.0;
    }

    pub fn record(&mut self, sample: &Sample) {
        let length = sample.segment.length;
        if length > 0.0 {
            add_stretch(&mut self.bins, &self.signals, sample, [0.0, length], length);
            self.length += length as f32;
        }
    }
}

/// Adds a stretch of a segment to each signal's bin.
fn add_stretch(bins: &mut [Bin], signals: &[Signal], sample: &Sample, [from, to]: [f64; 2], weight: f64) {
    let extents = sample.segment.extents(from, to);
    for (bin, &signal) in bins.iter_mut().zip(signals) {
        let readout = sample.readout(signal);
        let extent = &extents[readout.wave];
        bin.add(
            readout.of(extent.min) as f32,
            readout.of(extent.max) as f32,
            (readout.of(extent.mean) * weight) as f32,
        );
    }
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

    /// Takes in the part of a segment that lies within a piece of the run.
    pub fn record(&mut self, sample: &Sample, piece: &Piece) {
        let (start, per_width) = (sample.start + piece.offset, self.per_width);
        let (offset, length) = (start - self.start, lesser(sample.segment.length, piece.end - start));
        let mut from = greater(piece.start - start, 0.0);
        let mut index = ((offset + from) * per_width) as usize;
        while from < length && index < self.count {
            let to = greater(lesser((index + 1) as f64 * self.width - offset, length), from);
            let bins = &mut self.data[index * self.signals.len()..];
            add_stretch(bins, &self.signals, sample, [from, to], (to - from) * per_width);
            from = to;
            index += 1;
        }
    }

    /// Fills a stretch with cycles that change evenly from one to another. `pwm` is that pin's line at its start.
    pub fn fill(&mut self, [start, end]: [f64; 2], [first, last]: [&Summary; 2], mut pwm: Option<Line>) {
        let (mut from, to) = ((start - self.start) * self.per_width, (end - self.start) * self.per_width);
        let (origin, per_span, mut index) = (from, 1.0 / (to - from), from as usize);
        let (per_first, per_last) = (1.0 / first.length, 1.0 / last.length);
        while from < to && index < self.count {
            let until = greater(lesser((index + 1) as f64, to), from);
            let (weight, share) =
                ((until - from) as f32, ((0.5 * (from + until) - origin) * per_span) as f32);
            let between = |a: f32, b: f32| a + share * (b - a);
            let bins = &mut self.data[index * self.signals.len()..];
            for (place, (a, b)) in first.bins.iter().zip(&last.bins).enumerate() {
                match &mut pwm {
                    Some(line) if self.signals[place] == Signal::Pwm => {
                        let high = line
                            .share_high(self.start + from * self.width, self.start + until * self.width)
                            as f32;
                        bins[place].add(high.floor(), high.ceil(), high * weight);
                    }
                    _ => bins[place].add(
                        between(a.min, b.min),
                        between(a.max, b.max),
                        between(a.mean * per_first, b.mean * per_last) * weight,
                    ),
                }
            }
            (from, index) = (until, index + 1);
        }
    }

    /// Fills the time that a fold skips with copies, and takes later times to be on the machine's clock.
    pub fn repeat(&mut self, fold: Fold) {
        let [first, length, skipped] =
            [fold.at - self.start, fold.length, fold.skipped].map(|t| t * self.per_width);
        let (signals, last) = (self.signals.len(), first + skipped);
        for index in first as usize..self.count.min(last.ceil() as usize) {
            let (from, to) = (greater(index as f64, first), lesser((index + 1) as f64, last));
            let source = first - length + (0.5 * (from + to) - first) % length;
            // The bin in which the fold begins is not complete.
            let source = (source as usize).min((first as usize).saturating_sub(1));
            for place in 0..signals {
                let copy = self.data[source * signals + place];
                self.data[index * signals + place].add(copy.min, copy.max, copy.mean * (to - from) as f32);
            }
        }
        self.start -= fold.skipped;
    }

    /// The overview of a whole run, back on that run's time.
    pub fn unfolded(self) -> Bins {
        Bins { start: 0.0, ..self }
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

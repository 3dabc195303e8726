//! A finished run, which can be looked at in any detail.
//!
//! Only an overview is kept, and a checkpoint after each leap and every few hundred cycles. A closer view is
//! simulated again, cycle by cycle, from the checkpoint before it.
use super::bins::{Bins, View};
use super::signal::Signal;
use crate::catalog::chips::Chip;
use crate::sim::Outcome;
use crate::sim::log::Log;
use crate::sim::machine::{Machine, Probe, Sample};
use crate::sim::repeat::{self, Fold, Piece};
use num_complex::Complex64;
use std::fmt::Write;

const MOST_COLUMNS: usize = 8192;

/// A finished simulation.
pub struct Run {
    pub(crate) outcome: Outcome,
    /// In the order of time; the first is the start.
    pub(crate) checkpoints: Vec<Machine>,
    pub(crate) folds: Vec<Fold>,
    pub(crate) overview: Option<Bins>,
}

impl Run {
    /// The measurements and the log.
    pub fn outcome(&self) -> &Outcome {
        &self.outcome
    }

    /// The chip that was simulated.
    pub fn driver(&self) -> &Chip {
        &self.checkpoints[0].plant.chip
    }

    /// As [`driver`](Run::driver), at the price that a custom chip is never freed.
    pub fn chip(&self) -> &'static Chip {
        self.driver().kept_for_good()
    }

    /// Shows each segment between two times, with the piece of the run that it belongs to.
    fn replay(&self, start: f64, end: f64, probe: &mut dyn FnMut(&Sample, &Piece)) {
        for piece in repeat::pieces(&self.folds, start, end) {
            self.compute_again(piece.start - piece.offset, piece.end - piece.offset, &mut |sample| {
                probe(sample, &piece)
            });
        }
    }

    /// The times are on the machine's clock.
    fn compute_again(&self, start: f64, end: f64, probe: &mut Probe) {
        let before = self.checkpoints.partition_point(|machine| machine.time <= start + 1e-13).max(1) - 1;
        let (mut machine, mut log) = (self.checkpoints[before].clone(), Log::default());
        let lead = machine.plant.modulator.longest_cycle();
        let mut later = self.checkpoints[before + 1..].iter().peekable();
        while machine.time < end {
            // Going on from a leap's end repeats the run bit for bit. Without a clock it would cut a cycle short.
            let slack = 1e-3 * machine.plant.modulator.period;
            if let Some(passed) = later.next_if(|checkpoint| checkpoint.time < machine.time + slack)
                && passed.time > machine.time - slack
            {
                machine.clone_from(passed);
            }
            let near = machine.time + lead >= start;
            machine.step(&mut log, near.then_some(&mut *probe));
        }
    }

    /// Keeps a stretch inside the run, and at least a picosecond long.
    fn clamp(&self, start: f64, end: f64) -> (f64, f64) {
        let start = start.min(self.outcome.stop - 1e-12).max(0.0);
        (start, end.min(self.outcome.stop).max(start + 1e-12))
    }

    /// Some signals between two times, in up to 8192 columns.
    pub fn view(&self, signals: &[Signal], start: f64, end: f64, columns: usize) -> View {
        let ((start, end), columns) = (self.clamp(start, end), columns.clamp(1, MOST_COLUMNS));
        let known: Vec<Signal> =
            signals.iter().copied().filter(|signal| self.outcome.signals.contains(signal)).collect();
        let suffices = |bins: &&Bins| {
            bins.width * columns as f64 <= end - start
                && known.iter().all(|signal| bins.signals.contains(signal))
        };
        if let Some(overview) = self.overview.as_ref().filter(suffices) {
            return overview.view(signals, start, end, columns);
        }
        let mut bins = Bins::new(known, start, end, columns);
        self.replay(start, end, &mut |sample, piece| bins.record(sample, piece));
        bins.view(signals, start, end, columns)
    }

    /// Every signal as CSV in base SI units, handed over line by line: both ends and the middle of
    /// each segment, and eight points to a period of ringing.
    pub fn csv(&self, start: f64, end: f64, line: &mut dyn FnMut(&str)) {
        let (start, end) = self.clamp(start, end);
        let signals = &self.outcome.signals;
        let names: String =
            signals.iter().map(|signal| format!(",{}", signal.column_name(self.driver()))).collect();
        line(&format!("time{names}\n"));
        let (mut text, mut last) = (String::new(), f64::NEG_INFINITY);
        self.replay(start, end, &mut |sample, piece| {
            let segment = sample.segment;
            let ringing = segment.sw.ring != Complex64::ZERO && segment.sw.ring.norm_sqr() > 1e-4;
            let points =
                if ringing { (segment.length * segment.pole.im * 1.3).clamp(2.0, 200.0) as u32 } else { 2 };
            for t in (0..=points).map(|point| segment.length * f64::from(point) / f64::from(points)) {
                // A picosecond keeps the two sides of a switching edge apart, and the times rising.
                let time = sample.start + piece.offset + t;
                let is_outside = time < piece.start - 1e-12 || time > piece.end;
                let time = time.max(last + 1e-12);
                if is_outside || time < start || time > end {
                    continue;
                }
                let values = sample.waves().map(|wave| wave.at(t, segment.pole));
                text.clear();
                // Writing to a string cannot fail.
                let _ = write!(text, "{time:.13}");
                for readout in signals.iter().map(|&signal| sample.readout(signal)) {
                    let _ = write!(text, ",{}", readout.of(values[readout.wave]) as f32);
                }
                text.push('\n');
                line(&text);
                last = time;
            }
        });
    }
}

#[cfg(test)]
mod tests {
    use crate::Design;
    use crate::sim::{Signal, Simulation};

    #[test]
    fn a_view_starts_from_a_near_checkpoint_and_shows_what_a_replay_from_zero_would() {
        let link = "chip=TPS61163A&vin=3.6&leds=7s2p&vf=3&riset=63.4k&l=10u&scenario=startup&stop=5m";
        let mut run = Simulation::new(&Design::from_link(link).circuit().unwrap()).cycle_by_cycle().finish();
        // 6,000 cycles, with a checkpoint at the start and after every 256.
        assert_eq!(run.checkpoints.len(), 24);
        let from_checkpoint = run.view(&[Signal::Inductor], 4.9e-3, 4.91e-3, 50);
        run.checkpoints.truncate(1);
        assert_eq!(from_checkpoint, run.view(&[Signal::Inductor], 4.9e-3, 4.91e-3, 50));
    }
}

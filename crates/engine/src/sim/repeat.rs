//! The fast path for a state that repeats with the dimming signal or in bursts, where no two cycles are alike.
//!
//! Once the means over the last quarter of a quiet stretch equal those over the quarter before, that quarter
//! is taken to repeat until the next event. The machine's own clock does not jump: what is still to come is brought
//! forward by whole periods of the signal, and a [`Fold`] says where the run's time is longer than the machine's.

use super::log::Log;
use super::machine::Machine;
use std::array::from_fn;

/// Shorter runs are computed to their end.
pub(super) const SHORTEST_RUN: f64 = 0.1;
/// Longer than any timer of a running chip.
const QUIET: f64 = 24e-3;
/// The means are noted about this often, at whole periods of the signal.
const MARK_SPACING: f64 = 1e-3;
/// The share by which a mean may be off in the end, if it drifted on as it has.
const DRIFT: f64 = 1e-3;
/// A drift is taken to last for at most this many quarters.
const DRIFT_LASTS: f64 = 20.0;
/// The junction settles in a known, short time, so its drift is not carried on. In °C.
const JUNCTION_DRIFT: f64 = 0.1;

/// Time that a run did not compute: at `at` on the machine's clock, the last `length` repeats for `skipped`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Fold {
    pub at: f64,
    pub length: f64,
    pub skipped: f64,
    /// The machine waits this part of a cycle more, which keeps its clock in phase with the signal.
    pub lag: f64,
}

/// A stretch of a run, whose time is `offset` later than the machine's.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Piece {
    pub start: f64,
    pub end: f64,
    pub offset: f64,
}

/// The pieces that make up a stretch of a run, in the order of time.
pub(crate) fn pieces(folds: &[Fold], start: f64, end: f64) -> Vec<Piece> {
    let (mut all, mut from, mut offset) = (Vec::new(), f64::NEG_INFINITY, 0.0);
    for fold in folds {
        let (first, last) = (fold.at + offset, fold.at + offset + fold.skipped + fold.lag);
        all.push(Piece { start: from, end: first, offset });
        all.extend((0..((last - first) / fold.length).ceil() as u32).map(|count| {
            let later = f64::from(count) * fold.length;
            let start = first + later;
            Piece { start, end: (start + fold.length).min(last), offset: offset + later + fold.length }
        }));
        (from, offset) = (last, offset + fold.skipped);
    }
    all.push(Piece { start: from, end: f64::INFINITY, offset });
    let clipped = |piece: Piece| Piece { start: piece.start.max(start), end: piece.end.min(end), ..piece };
    all.into_iter().map(clipped).filter(|piece| piece.start < piece.end).collect()
}

/// The run's time at a time on the machine's clock.
pub(crate) fn unfolded(folds: &[Fold], time: f64) -> f64 {
    time + folds.iter().filter(|fold| fold.at <= time).map(|fold| fold.skipped).sum::<f64>()
}

/// The output, the regulated voltage, COMP and the junction.
type Means = [f64; 4];

fn means(machine: &Machine) -> Means {
    let (cycle, per_length) = (&machine.last, 1.0 / machine.last.length);
    [
        cycle.output * per_length,
        cycle.feedback * per_length,
        machine.converter.comp,
        machine.supervisor.junction,
    ]
}

/// Watches a machine for a state that repeats.
#[derive(Default)]
pub(super) struct Watcher {
    /// What must not change: the length of the log, the next event, and whether the chip may run.
    news: (usize, usize, bool),
    since: f64,
    spacing: f64,
    time: f64,
    last: Means,
    /// The true cycles and the integrals of the means since then, and the same integrals at each mark.
    cycles: u32,
    sums: Means,
    marks: Vec<Means>,
}

impl Watcher {
    /// Takes in the cycle that has just ended, and the leap before it. Returns a fold that ends before `until`,
    /// once one is safe.
    pub fn observe(&mut self, machine: &Machine, log: &Log, until: f64) -> Option<Fold> {
        let (now, current) = (machine.time, means(machine));
        let news = (log.events.len(), machine.next_event, machine.supervisor.is_ready());
        if news != self.news || self.marks.is_empty() || machine.ramp.is_some() {
            let period = machine.supervisor.pins.signal_period().unwrap_or(machine.plant.modulator.period);
            let spacing = (MARK_SPACING / period).ceil() * period;
            let marks = vec![Means::default()];
            *self =
                Watcher { news, since: now, spacing, time: now, last: current, marks, ..Watcher::default() };
            return None;
        }
        let (before, length) = (self.last, machine.last.length);
        let leapt = now - self.time - length;
        self.sums = from_fn(|k| self.sums[k] + current[k] * length + 0.5 * (before[k] + current[k]) * leapt);
        (self.time, self.last, self.cycles) = (now, current, self.cycles + 1);
        let count = self.marks.len();
        while let past @ 0.0.. = now - self.since - self.marks.len() as f64 * self.spacing {
            self.marks.push(from_fn(|k| self.sums[k] - current[k] * past));
        }
        (self.marks.len() > count).then(|| self.fold(machine, until))?
    }

    fn fold(&mut self, machine: &Machine, until: f64) -> Option<Fold> {
        let (now, last, plant) = (machine.time, self.marks.len() - 1, &machine.plant);
        let (quarter, elapsed) = ((last / 4).max(1), now - self.since);
        let length = quarter as f64 * self.spacing;
        let next_event = plant.script.get(machine.next_event).map_or(until, |event| event.time);
        let room = until.min(next_event) - now;
        // Leaps need no help, and are closer.
        let leaps_do_well = f64::from(self.cycles) * plant.modulator.period < 0.02 * elapsed;
        if elapsed < QUIET
            || last < 3
            || room < elapsed
            || leaps_do_well
            || machine.supervisor.awaits(plant, now)
        {
            return None;
        }
        let mean = |end: usize| -> Means {
            from_fn(|k| (self.marks[end][k] - self.marks[end - quarter][k]) / length)
        };
        let (earlier, later) = (mean(last - quarter), mean(last));
        let share = DRIFT / (room / length).min(DRIFT_LASTS);
        let regulated = later[1].abs().max(plant.v_reg);
        let allowed =
            [share * later[0], share * regulated, share * plant.modulator.control.v_high, JUNCTION_DRIFT];
        (0..4).all(|k| (later[k] - earlier[k]).abs() <= allowed[k]).then(|| {
            self.marks.clear();
            let (clock, period) = (plant.modulator.period, machine.supervisor.pins.signal_period());
            let period = period.unwrap_or(clock);
            // One more stretch is computed, in which the loop takes up the new beat of the clock against the signal.
            let skipped = ((room - length) / period).floor() * period;
            Fold {
                at: now,
                length,
                skipped,
                lag: ((skipped / clock - 1e-6).ceil() * clock - skipped).max(0.0),
            }
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_fold_repeats_the_stretch_before_it() {
        let folds = [Fold { at: 10.0, length: 4.0, skipped: 6.0, lag: 0.0 }];
        let found: Vec<_> =
            pieces(&folds, 8.0, 20.0).iter().map(|p| (p.start, p.end, p.start - p.offset)).collect();
        assert_eq!(found, [(8.0, 10.0, 8.0), (10.0, 14.0, 6.0), (14.0, 16.0, 6.0), (16.0, 20.0, 10.0)]);
        assert_eq!([9.0, 11.0].map(|time| unfolded(&folds, time)), [9.0, 17.0]);
    }
}

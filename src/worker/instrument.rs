//! What the scope reads off a finished run: the cursors' values, a peak's instant, and the CSV.

use super::requests::Peak;
use boostlight_engine::sim::{Run, Signal};
use std::fmt::Write;

/// A longer stretch is exported as its envelope; every segment would be hundreds of megabytes.
const LONGEST_EXACT_CSV: f64 = 30e-3;

/// The shortest view is a picosecond long. Its greatest value is one that the signal takes, even on an edge.
pub fn values_at(run: &Run, signals: &[Signal], times: [f64; 2]) -> Vec<(Signal, [f64; 2])> {
    let views = times.map(|time| run.view(signals, time, time, 1));
    let value = |cursor: usize, trace: usize| match times[cursor] <= run.outcome().stop + 1e-12 {
        true => views[cursor].traces[trace].1[0].max.into(),
        false => f64::NAN,
    };
    views[0]
        .traces
        .iter()
        .enumerate()
        .map(|(trace, (signal, _))| (*signal, [value(0, trace), value(1, trace)]))
        .collect()
}

/// Narrows a peak's stretch down to a picosecond.
pub fn instant_of(run: &Run, Peak { signal, window: (mut start, mut end), is_highest }: Peak) -> f64 {
    const COLUMNS: usize = 256;
    while end - start > 1e-12 {
        let view = run.view(&[signal], start, end, COLUMNS);
        let Some((_, bins)) = view.traces.first() else { break };
        let reach = |column: &usize| Peak::reach(is_highest, &bins[*column]);
        let column = (0..COLUMNS).max_by(|a, b| reach(a).total_cmp(&reach(b))).unwrap_or(0);
        let width = (view.end - view.start) / COLUMNS as f64;
        start = view.start + width * column as f64;
        end = start + width;
    }
    start
}

pub fn csv(run: &Run, (start, end): (f64, f64)) -> String {
    let mut text = String::new();
    if end - start <= LONGEST_EXACT_CSV {
        run.csv(start, end, &mut |line| text += line);
        return text;
    }
    let columns = 8192;
    let view = run.view(&run.outcome().signals, start, end, columns);
    text += "time";
    for name in view.traces.iter().map(|(signal, _)| signal.column_name(run.driver())) {
        _ = write!(text, ",{name}_min,{name}_mean,{name}_max");
    }
    for column in 0..columns {
        _ = write!(
            text,
            "\n{:.9}",
            view.start + (view.end - view.start) * (column as f64 + 0.5) / columns as f64
        );
        for bin in view.traces.iter().map(|(_, bins)| bins[column]) {
            _ = write!(text, ",{},{},{}", bin.min, bin.mean, bin.max);
        }
    }
    text + "\n"
}

//! Finds the event or the peak that a cursor is to rest on.

use crate::worker::Peak;
use boostlight_engine::sim::{Bin, Signal, View};

/// A peak is the extreme of this share of the view to either side,
const NEIGHBOURHOOD: f64 = 0.012;
/// and stands out from both ends of that stretch by this share of its trace's height.
const PROMINENCE: f32 = 0.002;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Snap {
    Event(f64),
    /// Known only to its column.
    Peak(Peak),
}

fn is_peak(bins: &[Bin], column: usize, is_highest: bool, height: f32) -> bool {
    let side = (NEIGHBOURHOOD * bins.len() as f64).ceil() as usize;
    let Some(around) = column.checked_sub(side).and_then(|first| bins.get(first..=column + side)) else {
        return false;
    };
    let below = |bin: &Bin| Peak::reach(is_highest, &bins[column]) - Peak::reach(is_highest, bin);
    around.iter().all(|bin| below(bin) >= 0.0)
        && [0, 2 * side].iter().all(|&end| below(&around[end]) > PROMINENCE * height)
}

/// The nearest event within `reach` of a time, or else the nearest peak of the signals that count.
pub fn near(
    view: &View,
    counts: &dyn Fn(Signal) -> bool,
    events: &[f64],
    time: f64,
    reach: f64,
) -> Option<Snap> {
    let nearest = |found: Vec<(f64, Snap)>| {
        let distances = found.into_iter().map(|(at, snap)| ((at - time).abs(), snap));
        distances
            .filter(|(distance, _)| *distance <= reach)
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .map(|(_, snap)| snap)
    };
    let mut peaks = Vec::new();
    for (signal, bins) in view.traces.iter().filter(|(signal, _)| counts(*signal)) {
        let (all, width) = (Bin::merged(bins), (view.end - view.start) / bins.len() as f64);
        for (column, is_highest) in (0..bins.len()).flat_map(|column| [(column, true), (column, false)]) {
            let middle = view.start + width * (column as f64 + 0.5);
            if (middle - time).abs() <= reach && is_peak(bins, column, is_highest, all.max - all.min) {
                let window = (middle - width, middle + width);
                peaks.push((middle, Snap::Peak(Peak { signal: *signal, window, is_highest })));
            }
        }
    }
    let in_view = events.iter().filter(|at| (view.start..=view.end).contains(at));
    nearest(in_view.map(|&at| (at, Snap::Event(at))).collect()).or_else(|| nearest(peaks))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cursor_takes_an_event_first_then_a_peak_and_nothing_on_a_slope() {
        let link = "chip=TPS61165&vin=5&leds=3s1p&vf=3.2&rset=0.57&l=10u";
        let run = boostlight_engine::Design::from_link(link).circuit().unwrap().simulate();
        let (period, view) = (1.0 / 1.2e6, run.view(&[Signal::Inductor], 0.0, 4e-6, 1000));
        let near = |events: &[f64], time: f64| near(&view, &|_| true, events, time, 40e-9);
        // The current peaks where the switch opens, and is lowest on the clock's edge.
        let opening = period * (1.0 + run.outcome().measurements.duty);
        for (time, is_highest) in [(opening, true), (2.0 * period, false)] {
            let Some(Snap::Peak(peak)) = near(&[], time + 30e-9) else { panic!("none near {time}") };
            assert!(peak.is_highest == is_highest && (peak.window.0 - time).abs() < 12e-9, "{peak:?}");
        }
        assert_eq!(near(&[opening + 35e-9], opening), Some(Snap::Event(opening + 35e-9)));
        assert_eq!(near(&[], 1.25 * period), None);
    }
}

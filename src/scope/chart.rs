//! Lays simulated signals out as stacked panes.

use crate::plot::{Axis, Chart, Ink, Mark, Pane, Series, Shape};
use boostlight_engine::sim::{Bin, Event, Logged, Outcome, Signal, View};
use boostlight_engine::{Chip, Unit};

/// Signals of one family share a pane.
fn family(signal: Signal) -> Signal {
    match signal {
        Signal::Led(_) => Signal::Led(1),
        Signal::Ifb(_) => Signal::Ifb(1),
        other => other,
    }
}

fn ink(signal: Signal) -> Ink {
    Ink::Series(match signal {
        Signal::Switch | Signal::InputVoltage => 0,
        Signal::Inductor | Signal::Junction => 1,
        Signal::Output | Signal::Enable | Signal::Pwm => 2,
        Signal::Led(number) | Signal::Ifb(number) => usize::from(number) + 2,
        Signal::Comp => 5,
        _ => 4,
    })
}

/// Events that mean trouble stand out from the others.
pub fn event_ink(event: &Event) -> Ink {
    if event.logged().is_some_and(Logged::is_trouble) { Ink::Error } else { Ink::Quiet }
}

fn pane(chip: &Chip, outcome: &Outcome, of: Signal, view: &View, pinned: Option<&View>) -> Pane {
    let mut series = Vec::new();
    let mut ends: Vec<f64> = Vec::new();
    for (view, is_pinned) in pinned.map(|view| (view, true)).into_iter().chain([(view, false)]) {
        for (index, (signal, bins)) in
            view.traces.iter().filter(|(signal, _)| family(*signal) == of).enumerate()
        {
            let all = Bin::merged(bins);
            ends.extend([all.min, all.max].map(f64::from));
            let shape = Shape::Envelope { start: view.start, end: view.end, bins: bins.clone() };
            series.push(match is_pinned {
                true => Series::new(if index == 0 { "pinned" } else { "" }, Ink::Quiet, shape).faint(0.5),
                false => Series::new(signal.label(chip), ink(*signal), shape).faint(if pinned.is_some() {
                    0.8
                } else {
                    1.0
                }),
            });
        }
    }
    if of.unit() == Unit::Plain {
        return Pane {
            rows: vec![(0.0, "low".into()), (1.0, "high".into())],
            weight: 0.4,
            ..Pane::new(Axis::new(Unit::Plain, -0.25, 1.25), series)
        };
    }
    let limits = [("I_LIM", Some(outcome.i_lim), Ink::Error), ("I_SAT", outcome.i_sat, Ink::Warning)];
    let level = |(name, at, ink): (&str, Option<f64>, Ink)| {
        at.map(|at| Mark { at, label: format!("{name} {}", Unit::Amp.show_short(at)), ink })
    };
    let levels: Vec<Mark> = limits.into_iter().filter(|_| of == Signal::Inductor).filter_map(level).collect();
    // A limit far above the trace would flatten it, and is only named.
    let peak = ends.iter().copied().fold(0.0, f64::max);
    ends.extend(levels.iter().map(|level| level.at).filter(|&at| at < 8.0 * peak).flat_map(|at| [0.0, at]));
    let least = if of.unit() == Unit::Amp { (0.02 * peak).max(1e-4) } else { 2e-3 };
    Pane {
        weight: if levels.is_empty() { 1.0 } else { 1.5 },
        levels,
        ..Pane::new(Axis::around(of.unit(), ends, least), series)
    }
}

pub fn chart(
    chip: &Chip,
    outcome: &Outcome,
    (start, end): (f64, f64),
    view: &View,
    pinned: Option<&View>,
) -> Chart {
    let mut families: Vec<Signal> = view.traces.iter().map(|(signal, _)| family(*signal)).collect();
    families.dedup();
    let panes = families.into_iter().map(|of| pane(chip, outcome, of, view, pinned)).collect();
    let mark =
        |event: &Event| Mark { at: event.time, label: event.kind.replace('-', " "), ink: event_ink(event) };
    let marks = outcome
        .events
        .iter()
        .filter(|event| {
            !matches!(event.logged(), Some(Logged::NoPeriodicState | Logged::Mode)) && event.time > 0.0
        })
        .map(mark)
        .collect();
    Chart { marks, ..Chart::new(Axis::new(Unit::Second, start, end), "Time", panes) }
}

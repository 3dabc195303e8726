//! Lays simulated signals out as stacked panes.

use crate::plot::{Axis, Chart, Ink, Mark, Pane, Series, Shape};
use boostlight_engine::sim::{Bin, Event, Logged, Outcome, Signal, View};
use boostlight_engine::{Chip, Unit};

/// A limit that would leave the trace less than this share of its pane is only named.
const LEAST_HEIGHT: f64 = 0.7;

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

fn event_label(event: &Event) -> String {
    if event.logged() == Some(Logged::Stimulus) {
        return event.message.trim_end_matches('.').into();
    }
    let word = |word: &str| {
        if ["sw", "ifb", "ovp", "uvlo", "pfm"].contains(&word) {
            word.to_ascii_uppercase()
        } else {
            word.into()
        }
    };
    event.kind.split('-').map(word).collect::<Vec<String>>().join(" ")
}

/// Events that mean trouble stand out from the others.
pub fn event_ink(event: &Event) -> Ink {
    if event.logged().is_some_and(Logged::is_trouble) { Ink::Error } else { Ink::Quiet }
}

/// The place, from the top, of the pane that a signal is drawn in.
pub fn pane_of(view: &View, signal: Signal) -> Option<usize> {
    families(view).into_iter().position(|of| of == family(signal))
}

fn families(view: &View) -> Vec<Signal> {
    let mut families: Vec<Signal> = view.traces.iter().map(|(signal, _)| family(*signal)).collect();
    families.dedup();
    families
}

/// The events that have a line on the plot.
pub fn marked(outcome: &Outcome) -> impl Iterator<Item = &Event> {
    let is_marked = |event: &&Event| {
        !matches!(event.logged(), Some(Logged::NoPeriodicState | Logged::Mode)) && event.time > 0.0
    };
    outcome.events.iter().filter(is_marked)
}

/// A waveform that is shown with a signal of the run.
#[derive(Clone, Debug, PartialEq)]
pub struct Other {
    pub signal: Signal,
    pub name: String,
    /// Else it is a measured one.
    pub is_pinned: bool,
    pub window: (f64, f64),
    pub bins: Vec<Bin>,
}

fn pane(chip: &Chip, outcome: &Outcome, of: Signal, view: &View, others: &[Other]) -> Pane {
    let mut ends: Vec<f64> = Vec::new();
    let mut shape = |(start, end): (f64, f64), bins: &[Bin]| {
        let all = Bin::merged(bins);
        ends.extend([all.min, all.max].map(f64::from).into_iter().filter(|end| end.is_finite()));
        Shape::Envelope { start, end, bins: bins.into() }
    };
    let others = |is_pinned: bool| {
        others.iter().filter(move |other| family(other.signal) == of && other.is_pinned == is_pinned)
    };
    // The pinned run lies under this one and shows through it. A measured trace lies on top.
    let mut series = Vec::new();
    for (index, other) in others(true).enumerate() {
        series.push(
            Series::new(if index == 0 { "pinned" } else { "" }, Ink::Quiet, shape(other.window, &other.bins))
                .hatched(),
        );
    }
    let opacity = if series.is_empty() { 1.0 } else { 0.75 };
    for (signal, bins) in view.traces.iter().filter(|(signal, _)| family(*signal) == of) {
        series.push(
            Series::new(signal.label(chip), ink(*signal), shape((view.start, view.end), bins)).faint(opacity),
        );
    }
    for other in others(false) {
        series.push(Series::new(&other.name, Ink::Text, shape(other.window, &other.bins)).faint(0.85));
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
    let (lowest, peak) =
        ends.iter().fold((f64::INFINITY, 0.0), |(low, high), &end| (end.min(low), end.max(high)));
    ends.extend(
        levels
            .iter()
            .map(|level| level.at)
            .filter(|&at| peak - lowest >= LEAST_HEIGHT * (at - lowest) && at > peak),
    );
    let least = if of.unit() == Unit::Amp { (0.02 * peak).max(1e-4) } else { 2e-3 };
    Pane {
        weight: if levels.is_empty() { 1.0 } else { 1.3 },
        levels,
        ..Pane::new(Axis::around(of.unit(), ends, least), series)
    }
}

pub fn chart(chip: &Chip, outcome: &Outcome, view: &View, others: &[Other]) -> Chart {
    let panes = families(view).into_iter().map(|of| pane(chip, outcome, of, view, others)).collect();
    let mark = |event: &Event| Mark { at: event.time, label: event_label(event), ink: event_ink(event) };
    let marks = marked(outcome).map(mark).collect();
    Chart { marks, ..Chart::new(Axis::new(Unit::Second, view.start, view.end), "Time", panes) }
}

#[cfg(test)]
mod tests {
    use super::*;
    use boostlight_engine::Design;

    /// The share of its pane that the inductor's current takes, and whether I_LIM is on the scale.
    fn inductor_pane(more: &str) -> (f64, bool) {
        let link = format!("chip=TPS61165&vin=5&leds=3s1p&vf=3.2&l=10u&{more}");
        let run = Design::from_link(&link).circuit().unwrap().simulate();
        let view = run.view(&[Signal::Inductor], run.outcome().focus, run.outcome().stop, 100);
        let axis = chart(run.driver(), run.outcome(), &view, &[]).panes[0].y;
        let all = Bin::merged(&view.traces[0].1);
        (axis.share(all.max.into()) - axis.share(all.min.into()), axis.max > run.outcome().i_lim)
    }

    #[test]
    fn a_limit_is_on_the_scale_only_where_it_does_not_squash_the_trace() {
        for (more, is_near) in [("rset=2", false), ("rset=0.57", false), ("rset=0.5&scenario=startup", true)]
        {
            let (height, has_limit) = inductor_pane(more);
            assert!(height > 0.6 && has_limit == is_near, "{more}: {height} {has_limit}");
        }
    }
}

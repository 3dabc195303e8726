//! What the cursors read: each trace's value at their instants, simulated again for just those.

use super::Scope;
use super::chart::pane_of;
use crate::plot::Chart;
use crate::state::store;
use crate::widgets::{effect, live, nothing, panel, paragraph, text_table};
use crate::worker::{Lane, requests};
use boostlight_engine::Unit;
use boostlight_engine::sim::{Signal, View};
use leptos::prelude::*;

/// More would leave the traces no room.
const MOST_LINES_ON_A_PANE: usize = 3;

/// One trace at cursors A and B. A value is not a number where the trace does not reach.
#[derive(Clone, Debug, PartialEq)]
pub struct Reading {
    pub signal: Signal,
    pub name: String,
    pub values: [f64; 2],
}

impl Reading {
    /// At A, at B, and their difference.
    fn cells(&self) -> [String; 3] {
        let [a, b] = self.values;
        [a, b, b - a].map(|value| self.signal.unit().show_digits(value, 4))
    }
}

/// Of the last run, and of the pinned one.
pub fn follow(scope: Scope) -> RwSignal<[Vec<Reading>; 2]> {
    let (store, readings) = (store(), RwSignal::new(Default::default()));
    let lane = Lane::new(move |[last, pinned]: [Vec<(Signal, [f64; 2])>; 2]| {
        let named = |(values, suffix): (Vec<(Signal, [f64; 2])>, &str)| {
            let reading = |(signal, values): (Signal, _)| Reading {
                signal,
                name: signal.label(&store.chip.get_untracked()) + suffix,
                values,
            };
            values.into_iter().map(reading).collect()
        };
        readings.set([(last, ""), (pinned, ", pinned")].map(named));
    });
    effect(move || {
        store.simulated.track();
        store.scope.pinned.track();
        if let Some(times) = store.scope.cursors.get() {
            lane.send(requests::Probe { signals: scope.shown.get(), times });
        }
    });
    readings
}

fn interval([a, b]: [f64; 2]) -> String {
    format!(
        "Δt = {}, 1/Δt = {}",
        Unit::Second.show_digits(b - a, 4),
        Unit::Hertz.show_digits(1.0 / (b - a).abs(), 4)
    )
}

/// Writes the cursors' times above the chart, and each reading above its pane.
pub fn caption(chart: &mut Chart, view: &View, times: [f64; 2], readings: &[Reading]) {
    // Enough digits to tell two columns apart.
    let digits = (3.0 + (view.end / (view.end - view.start)).log10().ceil()).clamp(4.0, 12.0) as usize;
    let [a, b] = times.map(|time| Unit::Second.show_digits(time, digits));
    // On a phone the line breaks before the interval, and not inside it.
    chart.captions.push(format!("A {a}    B {b}    {}", interval(times).replace(' ', "\u{a0}")));
    for (index, pane) in chart.panes.iter_mut().enumerate() {
        let own: Vec<&Reading> =
            readings.iter().filter(|reading| pane_of(view, reading.signal) == Some(index)).collect();
        let line = |reading: &&Reading| {
            let [a, b, difference] = reading.cells();
            let name = if own.len() > 1 { format!("{}:  ", reading.name) } else { String::new() };
            format!("{name}A {a}    B {b}    Δ {difference}")
        };
        pane.captions = own.iter().take(MOST_LINES_ON_A_PANE).map(line).collect();
    }
}

/// The same as a table, which is there only with the cursors.
pub fn table(scope: Scope, readings: Memo<Vec<Reading>>) -> AnyView {
    let cursors = store().scope.cursors;
    live(move || {
        let Some(times) = cursors.get() else { return nothing() };
        let (readings, shown) = (readings.get(), scope.shown.get());
        let in_order =
            shown.iter().flat_map(|&signal| readings.iter().filter(move |reading| reading.signal == signal));
        let rows =
            in_order.map(|reading| [reading.name.clone()].into_iter().chain(reading.cells()).collect());
        let table = text_table("numbers", "At the cursors", &["Signal", "At A", "At B", "Δ (B − A)"], rows);
        panel("At the cursors", vec![paragraph("delta", &interval(times)), table])
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_readings_stand_above_their_own_panes() {
        let link = "chip=TPS61163A&vin=3.6&leds=7s2p&vf=3&riset=63.4k&l=10u";
        let run = boostlight_engine::Design::from_link(link).circuit().unwrap().simulate();
        let view = run.view(&[Signal::Switch, Signal::Led(1), Signal::Led(2)], 0.0, 4e-6, 10);
        let mut chart = super::super::chart(run.driver(), run.outcome(), &view, &[]);
        let reading = |signal: Signal, values| Reading { signal, name: signal.label(run.driver()), values };
        let readings = [
            reading(Signal::Switch, [0.1, 21.5]),
            reading(Signal::Led(1), [0.02; 2]),
            reading(Signal::Led(2), [0.02; 2]),
        ];
        caption(&mut chart, &view, [1e-6, 3e-6], &readings);
        assert_eq!(
            chart.captions[0].replace('\u{a0}', " "),
            "A 1.000 µs    B 3.000 µs    Δt = 2.000 µs, 1/Δt = 500.0 kHz"
        );
        assert_eq!(chart.panes[0].captions, ["A 100.0 mV    B 21.50 V    Δ 21.40 V"]);
        assert_eq!(chart.panes[1].captions[1], "I_LED2:  A 20.00 mA    B 20.00 mA    Δ 0 A");
    }
}

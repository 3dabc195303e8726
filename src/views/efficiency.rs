//! Where the power goes, and efficiency against brightness and input voltage.

use crate::plot::{Chart, numbers, plot};
use crate::state::{Store, store};
use crate::widgets::{bar, group, live, note, nothing, panel, rich, table, text_table};
use crate::worker::{job, requests};
use boostlight_engine::Unit::{self, *};
use boostlight_engine::analysis::{Curve, EfficiencyCurves};
use boostlight_engine::{Chip, Figure};
use leptos::prelude::*;
use std::sync::Arc;

fn breakdown(store: Store) -> AnyView {
    let Some(run) = store.simulated.get() else { return nothing() };
    let (simulated, closed) = (run.steady.measurements.losses.items(), store.circuit.read().losses().items());
    let largest = simulated.iter().map(|item| item.2).fold(1e-9, f64::max);
    let rows = simulated.iter().zip(closed).filter(|(a, b)| a.2 > 0.0 || b.2 > 0.0);
    let rows =
        rows.map(|(a, b)| vec![rich(a.1), bar(a.2 / largest), rich(&Watt.show(a.2)), rich(&Watt.show(b.2))]);
    table("numbers bars", "Losses", &["Loss", "Share", "Simulated", "Closed form"], rows.collect())
}

fn summary(store: Store) -> AnyView {
    let Some(run) = store.simulated.get() else { return nothing() };
    let m = &run.steady.measurements;
    let figures = store.circuit.read().figures();
    let hottest = figures
        .iter()
        .find(|figure| figure.name == "t_j")
        .map_or_else(String::new, |figure: &Figure| super::equations::show(figure, &figure.worst));
    let wanted = ["efficiency", "led_efficiency", "p_out", "i_in", "t_j"];
    let rows = m
        .items()
        .into_iter()
        .filter(|item| wanted.contains(&item.0))
        .map(|(_, label, unit, value)| vec![label.into(), unit.show(value)]);
    let more = [
        vec!["Junction temperature, worst case".into(), hottest],
        vec!["Energy left unexplained".into(), format!("{:.3} %", 100.0 * m.energy_error.abs())],
    ];
    text_table("numbers", "Totals", &["At the nominal input", "Value"], rows.chain(more))
}

fn basis(chip: &Chip) -> AnyView {
    note(&if chip.has_bench_data() {
        "The loss model is fitted to the datasheet's efficiency curves, which were measured with one inductor. Another inductor's core loss will differ.".into()
    } else {
        format!(
            "No bench data stands behind the {}'s losses. Edge, core and capacitance losses are assumed, so measure a board.",
            chip.part_number()
        )
    })
}

type Pick = fn(&EfficiencyCurves) -> &[Curve];

fn curves(
    all: RwSignal<Option<Arc<EfficiencyCurves>>>,
    title: &str,
    x: (Unit, &'static str),
    y: Unit,
    pick: Pick,
) -> AnyView {
    let picture =
        plot("medium", title, move || Some(Chart::of_curves(x.0, x.1, y, pick(all.get()?.as_ref()))));
    panel(
        title,
        vec![picture, live(move || all.get().map_or_else(nothing, |all| numbers(x, y, pick(&all), 1)))],
    )
}

pub fn view() -> AnyView {
    let store = store();
    let all = job(move || requests::Efficiency { link: store.link.get() });
    let remark = note(
        "The simulation is at the design's brightness, the closed form at full brightness. The sinks' or the resistor's share counts as output power.",
    );
    let losses = panel("Losses", vec![live(move || breakdown(store)), remark]);
    let totals = panel("Totals", vec![live(move || summary(store)), live(move || basis(&store.chip.get()))]);
    let plots = vec![
        curves(all, "Efficiency against brightness", (Fraction, "Brightness"), Fraction, |all| {
            &all.by_brightness
        }),
        curves(all, "Efficiency against input voltage", (Volt, "Input voltage"), Fraction, |all| {
            &all.by_input
        }),
        curves(all, "Battery current", (Volt, "Input voltage"), Amp, |all| {
            std::slice::from_ref(&all.battery_current)
        }),
    ];
    let remark = note(
        "Each point is a steady-state simulation. Points at which the converter cannot hold its current are left out.",
    );
    group("stack", vec![group("pair", vec![losses, totals]), group("trio", plots), remark])
}

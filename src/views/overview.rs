//! The first screen: key figures, margins, findings, the schematic and a waveform.

use super::{findings, margins, stresses};
use crate::form::field;
use crate::schematic::{Sheet, schematic};
use crate::scope::{Scope, statistics, status};
use crate::state::{Field, Setup, Store, store};
use crate::widgets::{group, live, nothing, panel, plain, span, wrap};
use boostlight_engine::{Figure, Key, Unit, Working};
use leptos::html;
use leptos::prelude::*;

fn tile(name: &'static str, label: &str, value: String, under: String) -> AnyView {
    html::div()
        .class("tile")
        .attr("data-figure", name)
        .child(vec![span("quiet", label), span("value", &value), span("quiet", &under)])
        .into_any()
}

/// A figure's typical and worst value, each from the equation that holds there.
fn columns(figures: &[Figure], name: &str) -> [f64; 2] {
    let holding =
        || figures.iter().rev().filter(|figure| figure.name == name || figure.replaces == Some(name));
    [holding().find_map(|figure| figure.typical.as_ref()), holding().find_map(|figure| figure.worst.as_ref())]
        .map(|working| working.map_or(f64::NAN, Working::value))
}

fn key_figures(store: Store) -> AnyView {
    let from_equations = move || {
        let figures = store.circuit.read().figures();
        let (by_datasheet, truly) = (columns(&figures, "i_peak"), columns(&figures, "i_peak_real"));
        // The rules and the bars judge by the higher of the two.
        let peak =
            if truly[1] > by_datasheet[1] { ("True peak", truly) } else { ("Datasheet peak", by_datasheet) };
        let tile_of = |(name, unit, (label, [typical, worst])): (&'static str, Unit, (&str, [f64; 2]))| {
            tile(name, label, unit.show(typical), format!("worst {}", unit.show(worst)))
        };
        [
            ("i_led", Unit::Amp, ("LED current", columns(&figures, "i_led"))),
            ("v_out", Unit::Volt, ("Output", columns(&figures, "v_out"))),
            ("i_peak", Unit::Amp, peak),
        ]
        .map(tile_of)
        .into_any()
    };
    let efficiency = move || {
        let value = store.simulated.get().map_or(f64::NAN, |run| run.steady.measurements.efficiency);
        tile(
            "efficiency",
            "Efficiency",
            Unit::Fraction.show(value),
            if store.chip.get().has_bench_data() { "fitted model" } else { "assumed model" }.into(),
        )
    };
    group("tiles", vec![live(from_equations), live(efficiency)])
}

fn margins(store: Store) -> AnyView {
    let margins = store.circuit.read().margins();
    let shown = margins.iter().filter(|margin| margin.is_notable);
    // Unlike `element`, this is updated in place.
    html::ul()
        .class("margins")
        .child(shown.map(|margin| margins::gauge(margin, Some(store))).collect::<Vec<_>>())
        .into_any()
}

pub fn view() -> AnyView {
    let (store, scope) = (store(), Scope::new(Setup::new()));
    let verdict = panel("Margins", vec![key_figures(store), live(move || margins(store)), margins::legend()]);
    let lists = vec![findings::with_conditions(store, true), stresses::view(store, true)];
    let findings = panel(
        "Findings",
        vec![html::div().id("findings").class("scrolling").tabindex("-1").child(lists).into_any()],
    );
    let waveform = vec![
        group(
            "toolbar",
            vec![wrap("h2", plain("Waveforms")), field(Field::Input(Key::Scenario)), status(store)],
        ),
        scope.screen(Box::new(move || scope.chart(store)), nothing()),
        group("unseen numbers-only", vec![statistics(scope)]),
    ];
    group(
        "overview",
        vec![
            group("column", vec![verdict, findings]),
            group(
                "column",
                vec![
                    panel("Schematic", vec![schematic(Sheet::Backlight)]),
                    html::section().class("panel").child(waveform).into_any(),
                ],
            ),
        ],
    )
}

//! The dimming plan: the setting, its place on the map, the firmware, and the LED current against duty and code.

use super::{findings, firmware, pwm_map, senses};
use crate::plot::{Axis, Chart, Ink, Mark, Pane, Series, Shape, plot};
use crate::state::{Store, store};
use crate::widgets::{button, fold, group, live, note, nothing, panel, text_table};
use crate::worker::{job, requests};
use boostlight_engine::analysis::{DimmingPlan, DimmingStep};
use boostlight_engine::{Group, Key, Unit};
use leptos::prelude::*;
use std::sync::Arc;

fn chart(steps: &[DimmingStep], unit: Unit, title: &str, setting: Option<f64>) -> Option<Chart> {
    let last = steps.last()?;
    let banded = || steps.iter().filter_map(|step| Some((step.setting, step.band?)));
    let band: Vec<(f64, f64)> =
        banded().map(|(x, band)| (x, band.1)).chain(banded().rev().map(|(x, band)| (x, band.0))).collect();
    // A code holds its current until the next one.
    let stair = |step: &DimmingStep| {
        if unit == Unit::Plain { [-0.5, 0.5] } else { [0.0; 2] }
            .map(|offset| (step.setting + offset, step.current))
    };
    let tolerance = if band.len() > 2 {
        Series::new("Tolerance", Ink::Series(0), Shape::Area(band)).faint(0.25)
    } else {
        Series::new("Tolerance at full scale", Ink::Series(1), Shape::Line(band))
    };
    let mut series = vec![
        Series::new("One string", Ink::Series(0), Shape::Line(steps.iter().flat_map(stair).collect())),
        tolerance,
    ];
    // A chopped converter does not give what its duty asks for.
    if unit != Unit::Plain
        && steps.iter().any(|step| (step.current / last.current - step.setting).abs() > 0.02)
    {
        let line = Shape::Line(vec![(0.0, 0.0), (last.setting, last.current)]);
        series.push(Series::new("In proportion to the duty", Ink::Quiet, line));
    }
    let pane = Pane::new(
        Axis::new(
            Unit::Amp,
            0.0,
            1.05 * steps.iter().map(|step| step.band.map_or(step.current, |band| band.1)).fold(0.0, f64::max),
        ),
        series,
    );
    let marks =
        setting.map(|at| Mark { at, label: "this design".into(), ink: Ink::Quiet }).into_iter().collect();
    Some(Chart { marks, ..Chart::new(Axis::new(unit, 0.0, 1.03 * last.setting), title, vec![pane]) })
}

fn steps_panel(store: Store, plan: RwSignal<Option<Arc<DimmingPlan>>>, key: Key) -> AnyView {
    let (unit, title, scale) = if key == Key::Code {
        (Unit::Plain, "EasyScale code", 1.0)
    } else {
        (Unit::Fraction, "PWM duty", 0.01)
    };
    let steps = move || {
        plan.get()
            .map(|plan| if key == Key::Code { &plan.by_code } else { &plan.by_duty }.clone())
            .unwrap_or_default()
    };
    let setting = move || Some(store.circuit.read().form_text(key)?.parse::<f64>().ok()? * scale);
    let row = move |step: DimmingStep| {
        let (low, high) = step.band.unwrap_or((f64::NAN, f64::NAN));
        [unit.show_short(step.setting)]
            .into_iter()
            .chain([low, step.current, high].map(|amps| Unit::Amp.show(amps)))
            .collect()
    };
    let open = RwSignal::new(false);
    // Five hundred rows are built only when they are asked for.
    let rows = move || {
        if open.get() {
            text_table("numbers long", title, &[title, "Min", "Typ", "Max"], steps().into_iter().map(row))
        } else {
            nothing()
        }
    };
    let table =
        view! { <div on:click=move |_| open.set(true)>{fold("Table", vec![live(rows)])}</div> }.into_any();
    panel(
        &format!("Current against {title}"),
        vec![plot("medium", title, move || chart(&steps(), unit, title, setting())), table],
    )
}

pub fn view() -> AnyView {
    let store = store();
    let plan = job(move || requests::Dimming { link: store.link.get() });

    let has_codes = Memo::new(move |_| store.chip.get().protocol().is_some());
    let by_code =
        move || if has_codes.get() { untrack(|| steps_panel(store, plan, Key::Code)) } else { nothing() };
    let own = move || {
        let all = [store.findings.get(), store.faults.notes.get()].concat();
        findings::of_design(
            all.iter().filter(|f| f.key.input().group() == Group::Dimming),
            Some(store),
            if store.chip.get().pwm_effect(1e3, 0.5).is_none() {
                "Without the chip's PWM range, the frequency is not checked."
            } else {
                "No rule objects to the dimming setting."
            },
        )
    };
    let simulate = button("Simulate a dimming step", move || store.show_scenario("dimming-step"));
    let remark = note(
        "The tolerance holds the chip's accuracy and the resistor's, and is shown only where the datasheet gives one.",
    );
    let setting = vec![
        panel("Setting", vec![crate::form::dimming_inputs()]),
        panel("Findings", vec![live(own), simulate]),
    ];
    group(
        "stack",
        vec![
            group("beside", vec![group("stack", setting), pwm_map::view(plan)]),
            group(
                "pair",
                vec![
                    firmware::view(plan),
                    senses::view(plan),
                    steps_panel(store, plan, Key::Duty),
                    live(by_code),
                ],
            ),
            remark,
        ],
    )
}

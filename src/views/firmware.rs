//! The signal that firmware must give, and the files that give it.

use crate::browser::download;
use crate::state::store;
use crate::widgets::{badge, button, fold, group, live, note, nothing, panel, paragraph, plain, table};
use boostlight_engine::analysis::{DimmingPlan, PwmSetup, UsualSignal};
use boostlight_engine::{PwmEffect, Severity, Unit};
use leptos::prelude::*;
use std::sync::Arc;

fn defaults(signals: &[UsualSignal]) -> AnyView {
    let row = |signal: &UsualSignal| {
        let severity = match signal.is_taken {
            true => (signal.outcome != PwmEffect::Dims.label()).then_some(Severity::Note),
            false => Some(Severity::Warning),
        };
        let outcome = badge(severity, &signal.outcome);
        vec![plain(&signal.name), plain(Unit::Hertz.show_short(signal.frequency)), outcome]
    };
    let source = |signal: &UsualSignal| note(&format!("{}: {}.", signal.name, signal.source));
    let head = ["Firmware's default", "Frequency", "This chip, from 1 % duty up"];
    let rows = table("defaults", "Defaults of common firmware", &head, signals.iter().map(row).collect());
    (rows, fold("Sources", signals.iter().map(source).collect())).into_any()
}

fn files(setup: &PwmSetup) -> AnyView {
    let file = |label: &str, name: &'static str, write: fn(&PwmSetup) -> String| {
        let setup = setup.clone();
        button(label, move || download(name, "text/plain", &write(&setup)))
    };
    let linux = file("Linux device tree", "backlight.dtso", PwmSetup::device_tree);
    let header = file("C header", "backlight_pwm.h", PwmSetup::c_header);
    group(
        "buttons",
        vec![
            linux,
            header,
            note(&format!("Each has {} levels that look evenly spaced.", setup.levels.len())),
        ],
    )
}

/// Absent for a custom chip whose PWM range is not known.
pub fn view(plan: RwSignal<Option<Arc<DimmingPlan>>>) -> AnyView {
    let store = store();
    live(move || {
        let Some(plan) = plan.get().filter(|plan| !plan.usual_signals.is_empty()) else { return nothing() };
        let summary =
            plan.setup.as_ref().map_or("No duty dims this design's LEDs.".into(), PwmSetup::summary);
        let in_reset =
            store.circuit.read_untracked().panel_in_reset().map_or_else(nothing, |text| paragraph("", &text));
        let files = plan.setup.as_ref().map_or_else(nothing, files);
        panel(
            "The signal, and firmware for it",
            vec![paragraph("signal", &summary), in_reset, files, defaults(&plan.usual_signals)],
        )
    })
}

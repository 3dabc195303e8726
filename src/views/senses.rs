//! Whine and flicker across the dimming range.

use crate::plot::{Axis, Chart, Ink, Mark, Pane, Series, Shape, plot};
use crate::widgets::{fold, live, note, nothing, panel, text_table};
use boostlight_engine::Flicker;
use boostlight_engine::Unit::{Fraction, Hertz, Volt};
use boostlight_engine::analysis::DimmingPlan;
use boostlight_engine::sim::Swing;
use leptos::prelude::*;
use std::sync::Arc;

const TITLE: &str = "Whine and flicker across the duties";

fn chart(swings: &[(f64, Swing)]) -> Chart {
    let line = |name: &str, ink: usize, value: fn(&Swing) -> f64| {
        let points = swings.iter().map(|(duty, swing)| (*duty, value(swing))).collect();
        vec![Series::new(name, Ink::Series(ink), Shape::Line(points))]
    };
    let highest = swings.iter().map(|(_, swing)| swing.ripple).fold(0.0, f64::max);
    let ripple = Pane::new(
        Axis::new(Volt, 0.0, 1.1 * highest),
        line("Ripple on the capacitor", 0, |swing| swing.ripple),
    );
    let mut light = Pane::new(
        Axis::new(Fraction, 0.0, 1.1),
        line("Modulation of the light", 1, |swing| swing.modulation),
    );
    // Bursts have a frequency of their own at each duty, and so lines of their own.
    let signal = swings.iter().find_map(|(_, swing)| swing.frequency.filter(|_| !swing.is_bursting));
    if let Some(frequency) = signal {
        let lines = Flicker::lines(frequency)
            .into_iter()
            .zip([(Flicker::NoEffect, Ink::Pass), (Flicker::LowRisk, Ink::Warning)]);
        let mark = |(at, (up_to, ink)): (f64, (Flicker, Ink))| Mark { at, label: up_to.label().into(), ink };
        light.levels = lines.filter(|&(depth, _)| depth < 1.0).map(mark).collect();
    }
    let title =
        signal.map_or("PWM duty".into(), |frequency| format!("PWM duty at {}", Hertz.show_short(frequency)));
    Chart::new(Axis::new(Fraction, 0.0, 1.0), &title, vec![ripple, light])
}

/// Absent where every duty is quiet and steady.
pub fn view(plan: RwSignal<Option<Arc<DimmingPlan>>>) -> AnyView {
    let swings = Memo::new(move |_| plan.get().map(|plan| plan.swings.clone()).unwrap_or_default());
    let is_noticed = Memo::new(move |_| {
        swings.read().iter().any(|(_, swing)| swing.is_audible() || swing.flicker() != Flicker::NoEffect)
    });
    let table = move || {
        let row = |(duty, swing): (f64, Swing)| {
            [Fraction.show_short(duty)].into_iter().chain(swing.in_words()).collect()
        };
        text_table(
            "numbers long",
            TITLE,
            &["Duty", "Frequency", "Ripple", "Modulation"],
            swings.get().into_iter().map(row),
        )
    };
    let remark = "A ceramic capacitor can sing with ripple between 20 Hz and 20 kHz; how loudly depends on the board. The light is held against the two lines of IEEE Std 1789-2015.";
    live(move || match is_noticed.get() {
        true => untrack(|| {
            let picture = plot("medium", TITLE, move || Some(chart(&swings.read())));
            panel(TITLE, vec![picture, note(remark), fold("Table", vec![live(table)])])
        }),
        false => nothing(),
    })
}

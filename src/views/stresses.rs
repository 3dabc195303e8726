//! The table of what each part meets at start-up, in faults and in shutdown.

use crate::state::{Message, Store, Tab};
use crate::widgets::{live, note, nothing, plain, rich, span, styled_button, table, trailing};
use boostlight_engine::{Circuit, Key, Peak, Stress};
use leptos::prelude::*;

/// `with_runs` makes each value lead to its run on the scope.
fn row(store: Store, circuit: &Circuit, stress: &Stress, with_runs: bool) -> Vec<AnyView> {
    let unit = stress.what.unit();
    let cell = |peak: &Peak| {
        let value = unit.show(peak.value);
        let (class, text) = if stress.is_past_rating(peak) {
            ("link past-rating", format!("▲ {value}"))
        } else {
            ("link", value)
        };
        if !with_runs {
            return plain(text);
        }
        let peak = peak.clone();
        styled_button(class, &text, move || {
            store.drive.set(None);
            store.send(Message::Replace(peak.run_of(store.circuit.get_untracked().design())));
            store.tab.set(Tab::Scope);
        })
    };
    vec![
        rich(&stress.what.label_on(circuit)),
        cell(&stress.typical),
        cell(&stress.worst),
        plain(stress.rating.map_or_else(|| "–".into(), |rating| unit.show_short(rating))),
    ]
    .into_iter()
    .chain((!with_runs).then(|| span("quiet", Key::Scenario.in_words(&stress.worst.scenario))))
    .collect()
}

pub fn view(store: Store, with_runs: bool) -> AnyView {
    listed(store, with_runs, None)
}

/// Those of one part, by its usual designator.
pub fn of_part(store: Store, part: String) -> AnyView {
    listed(store, true, Some(part))
}

fn listed(store: Store, with_runs: bool, part: Option<String>) -> AnyView {
    let circuit = trailing(move || store.circuit.get());
    live(move || {
        let stresses = store.faults.stresses.read();
        if stresses.is_empty() {
            return note("Simulating…");
        }
        let head = ["Start-up, faults, shutdown", "Typical", "Worst", "Rating", "Worst in"];
        let is_wanted = |stress: &&Stress| part.as_ref().is_none_or(|part| part == stress.what.key().part());
        let rows: Vec<_> = stresses
            .iter()
            .filter(is_wanted)
            .map(|stress| row(store, &circuit.read(), stress, with_runs))
            .collect();
        if rows.is_empty() {
            return nothing();
        }
        let table =
            table("numbers stresses", "Stress in faults", &head[..if with_runs { 4 } else { 5 }], rows);
        let is_behind = move || (!store.faults.are_current.get()).then_some("true");
        view! { <div aria-busy=is_behind>{table}</div> }.into_any()
    })
}

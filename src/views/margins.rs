//! A bar for how much of a limit the design uses.

use crate::state::{Card, Store};
use crate::widgets::{rich, span, styled_button};
use boostlight_engine::{Margin, Severity};
use leptos::prelude::*;

/// The limit stands at this share of a bar's length.
const LIMIT_AT: f64 = 0.85;

/// With a store, the bar opens its equation.
pub fn gauge(margin: &Margin, store: Option<Store>) -> AnyView {
    let rule = margin.rule;
    let label = match store {
        Some(store) => styled_button("bare", margin.label, move || store.card.set(Some(Card::Margin(rule)))),
        None => span("", margin.label),
    };
    let width = |usage: f64| format!("{:.1}%", 100.0 * (usage * LIMIT_AT).clamp(0.0, 1.0));
    let sign = match margin.severity {
        Some(Severity::Error) => "✕ ",
        Some(_) => "▲ ",
        None => "",
    };
    view! {
        <li class=format!("margin {}", margin.severity.map_or("pass", Severity::name))>
            {label}
            <span class="gauge" aria-hidden="true">
                <span class="worst" style:width=width(margin.worst_usage)></span>
                <span class="typical" style:width=width(margin.typical_usage)></span>
            </span>
            <span class="amount">{rich(&format!("{sign}{} / {}", margin.unit.show(margin.value), margin.unit.show_short(margin.limit)))}</span>
        </li>
    }
    .into_any()
}

pub fn legend() -> AnyView {
    span("legend quiet", "Worst case / limit. Solid is typical, pale is worst case.")
}

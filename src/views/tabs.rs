//! The row of tabs, in the order of the work, and the views that share a tab.

use crate::state::{Store, Tab};
use crate::widgets::{live, nothing, toggle};
use boostlight_engine::Key;
use leptos::prelude::*;

/// A tab's views, each with its title where there are several.
type Views = &'static [(Tab, &'static str)];

const TABS: [(&str, Views); 8] = [
    ("Overview", &[(Tab::Overview, "")]),
    ("Suggest", &[(Tab::Suggest, "")]),
    ("Bias", &[(Tab::Bias, "")]),
    (
        "Analysis",
        &[
            (Tab::Equations, "Equations"),
            (Tab::Efficiency, "Efficiency"),
            (Tab::Tolerances, "Tolerances"),
            (Tab::Loop, "Loop"),
        ],
    ),
    ("Scope", &[(Tab::Scope, "")]),
    ("Dimming", &[(Tab::Dimming, "PWM"), (Tab::EasyScale, "EasyScale")]),
    ("Designs", &[(Tab::Designs, "")]),
    ("Report", &[(Tab::Report, "")]),
];

fn holds(views: Views, tab: Tab) -> bool {
    views.iter().any(|view| view.0 == tab)
}

fn tab(store: Store, (title, views): (&'static str, Views)) -> AnyView {
    // A tab returns to the view that it was left at.
    let last = Memo::new(move |last: Option<&Tab>| match store.tab.get() {
        open if holds(views, open) => open,
        _ => last.copied().unwrap_or(views[0].0),
    });
    let is_current = move || last.get() == store.tab.get();
    let hidden =
        move || holds(views, Tab::Bias) && !is_current() && !Key::Bias.input().applies_to(&store.chip.get());
    view! {
        <button type="button" hidden=hidden aria-current=move || is_current().then_some("page") on:click=move |_| store.turn_to(last.get_untracked())>
            {title}
        </button>
    }
    .into_any()
}

fn shared_views(store: Store) -> AnyView {
    let shared = Memo::new(move |_| {
        TABS.into_iter().find(|(_, views)| views.len() > 1 && holds(views, store.tab.get()))
    });
    let choice = move |&(tab, title): &(Tab, &str)| {
        toggle(title, Signal::derive(move || store.tab.get() == tab), move || store.turn_to(tab))
    };
    live(move || {
        let Some((title, views)) = shared.get() else { return nothing() };
        view! { <div class="segmented" role="group" aria-label=title>{views.iter().map(choice).collect::<Vec<_>>()}</div> }.into_any()
    })
}

pub fn view(store: Store) -> AnyView {
    let is_overview = Memo::new(move |_| store.tab.get() == Tab::Overview);
    view! {
        <nav id="results" class="views" tabindex="-1" aria-label="Views">
            <div class="tabs">{Vec::from(TABS.map(|row| tab(store, row)))}</div>
            {shared_views(store)}
            {live(move || if is_overview.get() { super::start::view(store) } else { nothing() })}
        </nav>
    }
    .into_any()
}

//! The row of tabs.

use crate::state::{Store, Tab};
use leptos::prelude::*;

const TABS: [(Tab, &str); 12] = [
    (Tab::Overview, "Overview"),
    (Tab::Equations, "Equations"),
    (Tab::Scope, "Scope"),
    (Tab::Bias, "Bias"),
    (Tab::Efficiency, "Efficiency"),
    (Tab::Tolerances, "Tolerances"),
    (Tab::Loop, "Loop"),
    (Tab::Dimming, "Dimming"),
    (Tab::EasyScale, "EasyScale"),
    (Tab::Chips, "Suggest"),
    (Tab::Designs, "Designs"),
    (Tab::Report, "Report"),
];

pub fn view(store: Store) -> AnyView {
    let tab = move |(tab, title): (Tab, &'static str)| {
        let hidden = move || {
            tab == Tab::Bias
                && store.tab.get() != tab
                && !boostlight_engine::Key::Bias.input().applies_to(store.chip.get())
        };
        view! { <button type="button" hidden=hidden aria-current=move || (store.tab.get() == tab).then_some("page") on:click=move |_| { store.board.maybe_update(|board| board.take().is_some()); store.tab.set(tab) }>{title}</button> }
    };
    view! { <nav class="tabs" aria-label="Views">{TABS.map(tab)}</nav> }.into_any()
}

//! The page: a header, the form, and one view at a time.

mod banners;
mod bias;
mod board;
mod capture;
mod card;
mod chips;
mod conditions;
mod designs;
mod dimming;
mod easyscale;
mod efficiency;
mod equations;
mod findings;
mod firmware;
mod header;
mod help;
mod loop_gain;
mod manual;
mod map;
mod margins;
mod overview;
mod pwm_map;
mod report;
mod scope;
mod senses;
mod start;
mod stresses;
mod tabs;
mod timing;
mod tolerances;

use crate::form::form;
use crate::state::{Message, Store, Tab};
use crate::widgets::{effect, live, styled_button};
use crate::worker::is_analysing;
use leptos::ev;
use leptos::prelude::*;

fn view_of(tab: Tab) -> AnyView {
    match tab {
        Tab::Overview => overview::view(),
        Tab::Equations => equations::view(),
        Tab::Scope => scope::view(),
        Tab::Bias => bias::view(),
        Tab::Efficiency => efficiency::view(),
        Tab::Tolerances => tolerances::view(),
        Tab::Loop => loop_gain::view(),
        Tab::Dimming => dimming::view(),
        Tab::EasyScale => easyscale::view(),
        Tab::Suggest => chips::view(),
        Tab::Designs => designs::view(),
        Tab::Report => report::view(),
        Tab::Manual => manual::view(),
    }
}

/// Undo and redo by keyboard, and dropped files.
fn listen(store: Store) {
    window_event_listener(ev::keydown, move |event| {
        let key = js_sys::Reflect::get(&event, &"key".into())
            .ok()
            .and_then(|key| key.as_string())
            .unwrap_or_default()
            .to_ascii_lowercase();
        // A text field keeps its own undo.
        let typing =
            matches!(event_target::<web_sys::Element>(&event).tag_name().as_str(), "INPUT" | "TEXTAREA");
        if (event.ctrl_key() || event.meta_key()) && !typing && (key == "z" || key == "y") {
            event.prevent_default();
            store.send(if key == "y" || event.shift_key() { Message::Redo } else { Message::Undo });
        }
    });
    window_event_listener(ev::dragover, |event| event.prevent_default());
    window_event_listener(ev::drop, move |event| {
        let files = crate::browser::files_of(event.data_transfer().and_then(|data| data.files()));
        let Some(file) = files.first().cloned() else { return };
        event.prevent_default();
        let (name, tab) = (file.name().to_ascii_lowercase(), store.tab.get_untracked());
        let ends_in = |endings: &[&str]| endings.iter().any(|ending| name.ends_with(ending));
        if files.len() > 1 {
            store.board.set(Some(files));
        } else if tab == Tab::Scope && ends_in(&[".csv", ".tsv"]) {
            store.recording.set(Some(file));
        } else if ends_in(&[".vcd", ".sr", ".csv", ".tsv"])
            || (tab == Tab::EasyScale
                && !ends_in(&[".toml"])
                && !boostlight_engine::board::is_of_interest(&name))
        {
            store.dropped_capture.set(Some(file));
            store.tab.set(Tab::EasyScale);
        } else {
            store.open_file(file);
        }
    });
}

pub fn page() -> AnyView {
    let store = Store::start();
    provide_context(designs::Compared::default());
    provide_context(capture::Loaded::new(store));
    provide_context(easyscale::Typed::new());
    provide_context(crate::scope::Measured::new(store));
    listen(store);
    crate::plot::follow_appearance();
    let (region, tab) = (NodeRef::<leptos::html::Div>::new(), Memo::new(move |_| store.tab.get()));
    // A view opens at its top, where its own inputs are.
    effect(move || {
        tab.get();
        region.get_untracked().inspect(|region| region.set_scroll_top(0));
        window().scroll_to_with_x_and_y(0.0, 0.0);
    });
    let current = move || {
        let (board, tab) = (store.board.get(), tab.get());
        untrack(|| board.map_or_else(|| view_of(tab), board::view))
    };
    view! {
        {header::view(store)}
        <div class="workspace" aria-busy=move || is_analysing().then_some("true")>
            {form()}
            <main class:stale=move || store.stale.get()>
                {styled_button("skip", "Skip back to the verdict and the link", || crate::browser::reveal("verdict"))}
                {tabs::view(store)}
                <div role="status">{live(move || banners::notice(store))}{live(move || banners::set_aside(store))}{banners::stale(store)}</div>
                <div node_ref=region class="view" tabindex="0" role="region" aria-label="Results">{live(current)}</div>
                {card::view(store)}
            </main>
        </div>
    }
    .into_any()
}

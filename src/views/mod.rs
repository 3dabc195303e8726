//! The page: a header, the form, and one view at a time.

mod bias;
mod capture;
mod chips;
mod designs;
mod dimming;
mod easyscale;
mod efficiency;
mod equations;
mod findings;
mod header;
mod import;
mod loop_gain;
mod map;
mod overview;
mod report;
mod scope;
mod stresses;
mod timing;
mod tolerances;

use crate::browser::handover::on_window;
use crate::form::{form, go_to, label_of};
use crate::state::{Message, Store, Tab};
use crate::widgets::{button, element, group, live, nothing, paragraph, plain, rich, styled_button, wrap};
use leptos::ev;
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
        Tab::Chips => chips::view(),
        Tab::Designs => designs::view(),
        Tab::Report => report::view(),
    }
}

fn tabs(store: Store) -> AnyView {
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

fn notice(store: Store) -> AnyView {
    let Some(notice) = store.notice.get() else { return nothing() };
    let lines: Vec<_> = notice.lines.into_iter().map(|line| wrap("li", plain(line))).collect();
    let list = if lines.is_empty() { nothing() } else { element("ul", None, lines) };
    group(
        "banner",
        vec![
            element("div", None, vec![wrap("p", plain(notice.heading)), list]),
            button("Dismiss", move || store.notice.set(None)),
        ],
    )
}

fn stale_banner(store: Store) -> AnyView {
    let first = Memo::new(move |_| {
        store.editor.read().problems().next().map(|(field, problem)| (field, problem.explanation()))
    });
    live(move || {
        let Some((field, cause)) = first.get() else { return nothing() };
        let text = rich(&format!("{}: {cause}", label_of(field)));
        let words = element(
            "p",
            None,
            vec![
                wrap("strong", plain("Stale: ")),
                plain("these results are for the last valid design. "),
                text,
            ],
        );
        group(
            "banner stale-banner",
            vec![words, styled_button("", "Go to the field", move || go_to(store, field))],
        )
    })
}

/// Undo and redo by keyboard, and dropped files.
fn listen(store: Store) {
    on_window(ev::keydown, move |event| {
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
    on_window(ev::dragover, |event| event.prevent_default());
    on_window(ev::drop, move |event| {
        let Some(file) = event.data_transfer().and_then(|data| data.files()?.get(0)) else { return };
        event.prevent_default();
        let name = file.name();
        let is_capture =
            [".vcd", ".sr", ".csv", ".tsv"].iter().any(|ending| name.to_ascii_lowercase().ends_with(ending));
        if is_capture
            || (store.tab.get_untracked() == Tab::EasyScale
                && ![".toml", "sch", ".net"].iter().any(|ending| name.to_ascii_lowercase().ends_with(ending)))
        {
            store.dropped_capture.set(Some(file));
            store.tab.set(Tab::EasyScale);
        } else {
            store.open_file(file);
        }
    });
}

/// The page with only the Overview. Any other view loads the whole app in its place.
pub fn first_screen() -> AnyView {
    let store = Store::start();
    let needs_whole = Memo::new(move |_| store.tab.get() != Tab::Overview || store.board.read().is_some());
    page(store, move || {
        if !needs_whole.get() {
            return untrack(overview::view);
        }
        store.load_whole();
        paragraph("loading", "Loading…")
    })
}

/// The page with every view, going on from the first screen's state.
pub fn whole(state: &js_sys::Array) -> AnyView {
    let store = Store::start();
    store.resume(state);
    provide_context(designs::Compared::default());
    provide_context(capture::Loaded::new(store));
    let tab = Memo::new(move |_| store.tab.get());
    page(store, move || {
        let (board, tab) = (store.board.get(), tab.get());
        untrack(|| board.map_or_else(|| view_of(tab), import::view))
    })
}

fn page(store: Store, current: impl Fn() -> AnyView + Send + Sync + 'static) -> AnyView {
    listen(store);
    crate::plot::follow_appearance();
    view! {
        {header::view(store)}
        <div class="workspace">
            {form()}
            <main id="results" tabindex="-1" class:stale=move || store.stale.get()>
                {tabs(store)}
                <div role="status">{live(move || notice(store))}{stale_banner(store)}</div>
                <div class="view" tabindex="0" role="region" aria-label="Results">{live(current)}</div>
            </main>
        </div>
    }
    .into_any()
}

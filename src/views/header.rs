//! The bar across the top: the verdict, examples, undo and the link.

use super::findings::verdict;
use crate::browser;
use crate::browser::address::link_to;
use crate::state::{Message, Notice, Store, Tab};
use crate::widgets::{badge, button, live, menu, styled_button};
use boostlight_engine::{Design, Example, Severity};
use leptos::prelude::*;
use std::time::Duration;

fn copy_link(store: Store) -> AnyView {
    let copied = RwSignal::new(false);
    let copy = move |_| {
        let link = link_to(&store.fragment_with_place());
        leptos::task::spawn_local(async move {
            if browser::copy(&link).await {
                copied.set(true);
                set_timeout(move || copied.set(false), Duration::from_secs(2));
            } else {
                store.notice.set(Some(Notice {
                    heading: "The browser did not allow copying. This is the link:".into(),
                    lines: vec![link],
                    about: Some(store.link.get_untracked()),
                }));
            }
        });
    };
    view! { <button type="button" class="primary copy" aria-live="polite" on:click=copy>{move || if copied.get() { "Copied" } else { "Copy link" }}</button> }.into_any()
}

pub fn view(store: Store) -> AnyView {
    let example = move |example: &'static Example| {
        button(example.title, move || store.open(Design::from_link(example.link), "example"))
    };
    let (can_undo, can_redo) = (
        Memo::new(move |_| store.editor.read().can_undo()),
        Memo::new(move |_| store.editor.read().can_redo()),
    );
    // The last design's verdict must not be taken for that of a board that is being imported.
    let headline = move || match store.board.read().is_some() {
        true => badge(Some(Severity::Note), "No verdict yet on this board"),
        false => verdict(store),
    };
    let to_findings = move |_| {
        store.turn_to(Tab::Overview);
        request_animation_frame(|| browser::reveal("findings"));
    };
    view! {
        <header class="top">
            {styled_button("skip", "Skip to the results", || browser::reveal("results"))}
            <h1>"Boostlight"</h1>
            <p class="tagline">"LED backlights on boost drivers"</p>
            <div class="headline" role="status"><button id="verdict" type="button" title="Go to the findings" on:click=to_findings>{live(headline)}</button></div>
            <div class="buttons">
                {menu("examples", "Examples", Example::all().iter().map(example).collect())}
                <button type="button" class="history" disabled=move || !can_undo.get() on:click=move |_| store.send(Message::Undo)>"Undo"</button>
                <button type="button" class="history" disabled=move || !can_redo.get() on:click=move |_| store.send(Message::Redo)>"Redo"</button>
                {copy_link(store)}
            </div>
            {super::help::view()}
        </header>
    }
    .into_any()
}

//! The three ways to begin.

use crate::form::go_to;
use crate::state::{Field, Message, Store};
use crate::widgets::button;
use boostlight_engine::{Design, Example, Key};
use leptos::prelude::*;

/// An example gives way to one of the other kind, and the user's own design is converted.
fn begin(store: Store, wants_panel: bool) {
    let own = store.circuit.read_untracked().design().clone();
    let examples = || Example::all().iter().map(|example| Design::from_link(example.link));
    if own.is_panel() != wants_panel {
        let is_example = examples().any(|example| example.design == own);
        match examples().find(|example| is_example && example.design.is_panel() == wants_panel) {
            Some(example) => store.open(example, "example"),
            None => store.send(Message::SwitchLoad),
        }
    }
    go_to(store, Field::Input(Key::Vin));
}

pub fn view(store: Store) -> AnyView {
    let ways = vec![
        button("I have a panel", move || begin(store, true)),
        button("I have LEDs", move || begin(store, false)),
        button("I have a board", move || store.board.set(Some(Vec::new()))),
    ];
    view! { <div class="buttons start" role="group" aria-label="Ways to begin"><span class="quiet">"Begin:"</span>{ways}</div> }.into_any()
}

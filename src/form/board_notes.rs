//! What a design carries of the board that it was read from.

use super::field::{field, id_of, label_of};
use crate::state::{Field, Store};
use crate::widgets::{button, element, fold, group, live, nothing, plain, subheading, wrap};
use boostlight_engine::{Design, Key};
use leptos::prelude::*;

fn list(store: Store, key: Key) -> AnyView {
    let (field, notes) =
        (Field::Input(key), Memo::new(move |_| store.circuit.read().design().board_notes(key)));
    live(move || {
        let items = notes.get().into_iter().map(|note| {
            let remove = button("Remove", move || store.choose(field, note.without.clone()));
            element("li", None, vec![wrap("span", plain(note.text)), remove])
        });
        match items.collect::<Vec<_>>() {
            none if none.is_empty() => nothing(),
            items => (
                subheading(&label_of(field)),
                view! { <ul class="board-notes" id=id_of(field) tabindex="-1">{items}</ul> },
            )
                .into_any(),
        }
    })
}

pub fn board_notes(store: Store) -> AnyView {
    let designators = group("fields", vec![field(Field::Input(Key::Designators))]);
    fold(
        "From its board",
        [designators].into_iter().chain(Design::OF_THE_BOARD.map(|key| list(store, key))).collect(),
    )
}

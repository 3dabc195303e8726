//! The timed events of a run: a line in words, which unfolds to a row of fields for each.

use super::field::id_of;
use crate::state::{EVENTS, Message, Store};
use crate::widgets::{button, live, menu, note, nothing, rich};
use boostlight_engine::Key;
use boostlight_engine::sim::{EventField, EventRow};
use leptos::prelude::*;
use wasm_bindgen::JsCast;

type Rows = Memo<Vec<EventRow>>;

fn id_of_value(row: usize, value: usize) -> String {
    format!("event-{row}-{value}")
}

/// Adds or removes a row, as a step of its own to undo.
fn change_rows(store: Store, rows: Rows, change: impl FnOnce(&mut Vec<EventRow>)) {
    let mut changed = rows.get_untracked();
    change(&mut changed);
    store.send(Message::Leave(EVENTS));
    store.send(Message::TypeEvents(changed));
    store.send(Message::Leave(EVENTS));
}

fn value_field(store: Store, rows: Rows, (row, value): (usize, usize), field: &EventField) -> AnyView {
    let now = move || rows.read().get(row)?.fields.get(value).cloned();
    let on_input = move |event| {
        let mut typed = rows.get_untracked();
        if let Some(field) = typed.get_mut(row).and_then(|row| row.fields.get_mut(value)) {
            field.text = event_target_value(&event);
        }
        store.send(Message::TypeEvents(typed));
    };
    view! {
        <label class="field">
            {field.label()}
            <span class="entry">
                <input
                    type="text"
                    autocomplete="off"
                    spellcheck="false"
                    id=id_of_value(row, value)
                    aria-describedby="events-problem"
                    aria-invalid=move || now().is_some_and(|field| field.spelling().is_err()).to_string()
                    prop:value=move || now().map(|field| field.text).unwrap_or_default()
                    on:input=on_input
                />
                <span class="unit">{field.unit()}</span>
            </span>
        </label>
    }
    .into_any()
}

fn event_row(store: Store, rows: Rows, index: usize, row: &EventRow) -> AnyView {
    let title = format!("{}. {}", index + 1, row.title);
    let field = |(value, field): (usize, &EventField)| value_field(store, rows, (index, value), field);
    // A run without events of its own has the scenario's, so the scenario's only event cannot go.
    let must_stay =
        move || rows.read().len() == 1 && store.editor.read().design().spelling(Key::Events).is_none();
    let remove = move |_| change_rows(store, rows, |rows| drop(rows.remove(index)));
    view! {
        <div class="event-row" role="group" aria-label=title.clone()>
            <strong>{title.clone()}</strong>
            {row.fields.iter().enumerate().map(field).collect::<Vec<_>>()}
            <button type="button" hidden=must_stay on:click=remove>"Remove"</button>
        </div>
    }
    .into_any()
}

fn add_menu(store: Store, rows: Rows) -> AnyView {
    let offered = move || untrack(|| EventRow::to_follow(&rows.read(), &store.chip.read()));
    let entry = move |(kind, example): (usize, EventRow)| {
        button(example.title, move || {
            change_rows(store, rows, |rows| rows.extend(offered().get(kind).cloned()));
            let time = id_of_value(rows.read_untracked().len() - 1, 0);
            request_animation_frame(move || crate::browser::reveal(&time));
        })
    };
    live(move || {
        store.chip.track();
        menu("event-kinds", "Add an event", offered().into_iter().enumerate().map(entry).collect())
    })
}

pub fn events(store: Store) -> AnyView {
    let rows = Memo::new(move |_| store.editor.read().events());
    // The rows are built anew only when their kinds change, so that typing keeps its place.
    let titles = Memo::new(move |_| rows.read().iter().map(|row| row.title).collect::<Vec<_>>());
    let list = move || {
        drop(titles.read());
        let row = |(index, row): (usize, &EventRow)| event_row(store, rows, index, row);
        rows.get_untracked().iter().enumerate().map(row).collect::<Vec<_>>().into_any()
    };
    let problem = Memo::new(move |_| store.editor.read().problem_in(EVENTS));
    let in_words =
        Memo::new(move |_| store.circuit.read().in_words(Key::Events).unwrap_or_else(|| "none".into()));
    let are_own = Memo::new(move |_| store.circuit.read().design().spelling(Key::Events).is_some());
    // Leaving puts the rows in the order of time, which must not happen between two of their fields.
    let on_leave = move |event: web_sys::FocusEvent| {
        let next = event.related_target().and_then(|next| next.dyn_into::<web_sys::Element>().ok());
        if next.and_then(|next| next.closest(".event-rows").ok()?).is_none() {
            store.send(Message::Leave(EVENTS));
        }
    };
    let remark = move || match are_own.get() {
        true => note("These replace the scenario's events. Remove them all to get those back."),
        false => nothing(),
    };
    view! {
        <details class="event-rows" on:focusout=on_leave>
            <summary id=id_of(EVENTS)>"Events: " <span class="quiet">{in_words}</span></summary>
            {live(list)}
            <p id="events-problem" class="problem" aria-live="polite">{live(move || rich(&problem.get().unwrap_or_default()))}</p>
            <div class="buttons">{add_menu(store, rows)}{live(remark)}</div>
        </details>
    }
    .into_any()
}

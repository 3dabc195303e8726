//! The chip's field, and the table in which a chip is searched for.

use super::field::field;
use super::finder::finder;
use crate::browser;
use crate::state::{Field, Store, store};
use crate::widgets::{button, group, live, note, nothing, paragraph, plain, span, table};
use boostlight_engine::{Chip, Design, Key, PartlyKnown};

use leptos::prelude::*;

const FINDER: &str = "chip-finder";

/// A button that types a text into a field, and closes the finder.
fn choice(store: Store, label: String, key: Key, text: String) -> AnyView {
    button(&label, move || {
        browser::close_popover(FINDER);
        store.choose(Field::Input(key), text.clone());
    })
}

fn built_in(store: Store, chip: &'static Chip, search: &str) -> Vec<AnyView> {
    // A whole order code names the package too.
    let is_ordered =
        Design::default().edited(Key::Chip, search).is_ok_and(|typed| typed.chip() == Some(chip));
    let text = if is_ordered { search } else { chip.name() };
    let name = group(
        "",
        vec![choice(store, chip.part_number().into(), Key::Chip, text.into()), span("merits", chip.maker())],
    );
    let glance = chip.at_a_glance();
    let cells = [glance.input, glance.output, glance.current, glance.dimming].map(plain);
    [name].into_iter().chain(cells).collect()
}

fn found(store: Store, search: &str) -> AnyView {
    let chips = Chip::all().iter().filter(|chip| chip.is_found_by(search));
    let rows: Vec<_> = chips.map(|chip| built_in(store, chip, search)).collect();
    let head = ["Chip", "Input", "Output, with open LEDs", "Current", "PWM dimming"];
    let in_part = PartlyKnown::all().iter().filter(|chip| chip.is_found_by(search));
    let in_part: Vec<_> =
        in_part.map(|chip| choice(store, chip.name.clone(), Key::Chip, chip.name.clone())).collect();
    let mut parts = Vec::new();
    if rows.is_empty() && in_part.is_empty() {
        parts.push(paragraph("", "No chip that Boostlight knows has that in its name or its order code."));
    }
    parts.extend((!rows.is_empty()).then(|| table("choices glance", "Built-in chips", &head, rows)));
    if !in_part.is_empty() {
        parts.push(note(
            "Known only in part. Each fills in a custom chip, and you add the rest from its datasheet:",
        ));
        parts.push(group("buttons", in_part));
    }
    group("found", parts)
}

fn not_listed(store: Store) -> AnyView {
    let chip = store.chip.get();
    let copy = (!chip.is_custom()).then(|| {
        choice(
            store,
            format!("Start from a copy of the {}", chip.part_number()),
            Key::ChipLike,
            chip.name().into(),
        )
    });
    let ways = [note("Not listed?"), choice(store, "Enter its figures".into(), Key::Chip, "custom".into())];
    group("buttons", ways.into_iter().chain(copy).collect())
}

pub fn chooser() -> AnyView {
    let store = store();
    let summary = live(move || match store.chip.get() {
        chip if chip.is_custom() => nothing(),
        chip => paragraph("about wide", chip.summary()),
    });
    let listing = move |search: Memo<String>| {
        live(move || group("listing", vec![found(store, &search.read()), not_listed(store)]))
    };
    let finder =
        finder(FINDER.into(), ["Find…", "Find a chip", "Name, order code or maker"], Box::new(listing));
    group("fields chooser", vec![field(Field::Input(Key::Chip)), finder, summary])
}

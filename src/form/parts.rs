//! The table from which an inductor, a capacitor or a diode is picked.

use super::finder::finder;
use crate::browser;
use crate::state::{Field, Store, store};
use crate::widgets::{badge, button, group, live, note, paragraph, plain, span, styled_button, table_under};
use crate::worker::{job, requests};
use boostlight_engine::analysis::PartTrial;
use boostlight_engine::{Key, Unit, rule_title};
use leptos::prelude::*;
use std::cmp::Ordering;

const VERDICT: usize = 6;

/// The column that the table is sorted by, and whether the order is turned round.
type Sorting = (usize, bool);

fn id_of(key: Key) -> String {
    format!("{}-finder", key.name())
}

fn titles(key: Key) -> [&'static str; 7] {
    let [value, rating] = match key {
        Key::Inductor => ["Inductance", "Saturation"],
        Key::Capacitor => ["Capacitance", "Rating"],
        _ => ["Current", "Reverse rating"],
    };
    ["Part", value, rating, "Size", "Margin", "LED efficiency", "Verdict"]
}

/// In the last three columns the best comes first.
fn compare(column: usize, a: &PartTrial, b: &PartTrial) -> Ordering {
    let gravity = |part: &PartTrial| part.deciding.as_ref().map(|(severity, _)| std::cmp::Reverse(*severity));
    let by_efficiency = b.led_efficiency.total_cmp(&a.led_efficiency);
    match column {
        0 => a.number.cmp(&b.number),
        1..=3 => {
            let (a, b) = (&a.cells[column - 1], &b.cells[column - 1]);
            a.1.total_cmp(&b.1).then(a.0.cmp(&b.0))
        }
        4 => b.margin.total_cmp(&a.margin),
        VERDICT => gravity(a).cmp(&gravity(b)).then(by_efficiency),
        _ => by_efficiency,
    }
}

/// Each word must begin a cell or a word in it, or stand anywhere in the part's number. `10 uH` counts as one word.
fn is_found(part: &PartTrial, search: &str) -> bool {
    let words = |text: &str| {
        let mut joined = String::new();
        for word in text
            .to_lowercase()
            .replace(['µ', 'μ'], "u")
            .replace('ü', "u")
            .split([' ', ','])
            .filter(|word| !word.is_empty())
        {
            let is_unit = ["uh", "uf", "nf", "v", "a", "ma", "mm"].contains(&word)
                && joined.ends_with(|c: char| c.is_ascii_digit());
            joined += if is_unit || joined.is_empty() { "" } else { " " };
            joined += word;
        }
        joined
    };
    let [value, rating, size] = part.cells.each_ref().map(|cell| &cell.0);
    let (cells, number) =
        (words(&format!("{value} {rating} {size} {}", part.maker)), part.number.to_lowercase());
    words(search).split(' ').all(|wanted| {
        (wanted.len() > 3 && number.contains(wanted))
            || number.starts_with(wanted)
            || cells.split(' ').any(|word| word.starts_with(wanted))
    })
}

fn row(store: Store, key: Key, part: &PartTrial) -> Vec<AnyView> {
    let number = part.number.clone();
    let is_in_use = store.circuit.read_untracked().shown(key).as_ref() == Some(&number);
    let choose = button(&part.number, move || {
        browser::close_popover(&id_of(key));
        store.choose(Field::Input(key), number.clone());
    });
    let name = group(
        "",
        vec![choose, span("merits", &format!("{}{}", part.maker, if is_in_use { ", in use" } else { "" }))],
    );
    let verdict = part.deciding.as_ref().map_or_else(
        || badge(None, "no warning"),
        |(severity, rule)| badge(Some(*severity), rule_title(rule)),
    );
    let figures =
        [format!("{:.0} %", 100.0 * part.margin).replace('-', "−"), Unit::Fraction.show(part.led_efficiency)];
    [name]
        .into_iter()
        .chain(part.cells.iter().map(|cell| cell.0.clone()).chain(figures).map(plain))
        .chain([verdict])
        .collect()
}

fn heading(sorting: RwSignal<Sorting>, column: usize, title: &str) -> AnyView {
    let (sorted_by, is_turned) = sorting.get();
    let order =
        (sorted_by == column).then_some(if is_turned == (column > 3) { "ascending" } else { "descending" });
    let sort = styled_button("sort", title, move || sorting.set((column, sorted_by == column && !is_turned)));
    view! { <th scope="col" aria-sort=order>{sort}</th> }.into_any()
}

fn listing(store: Store, key: Key, search: Memo<String>) -> AnyView {
    let trials = job(move || requests::Parts { link: store.link.get(), key: key.name().into() });
    let sorting = RwSignal::new((VERDICT, false));
    let found = move || {
        let Some(trials) = trials.get() else { return note("Trying each part in this design…") };
        let (column, is_turned) = sorting.get();
        let mut found: Vec<&PartTrial> =
            trials.iter().filter(|part| is_found(part, &search.read())).collect();
        if found.is_empty() {
            return paragraph(
                "",
                "The library has no such part. To use another, close this and type its number in the part's field.",
            );
        }
        found.sort_by(|a, b| if is_turned { compare(column, b, a) } else { compare(column, a, b) });
        let head = titles(key).into_iter().enumerate().map(|(column, title)| heading(sorting, column, title));
        table_under(
            "choices glance parts",
            "Library parts",
            head.collect(),
            found.into_iter().map(|part| row(store, key, part)).collect(),
        )
    };
    group(
        "listing",
        vec![live(found), note("Margin is what the part's nearest rating has left at worst case.")],
    )
}

pub fn chooser(key: Key) -> AnyView {
    let store = store();
    let [opener, title] = match key {
        Key::Inductor => ["Choose an inductor…", "Choose an inductor"],
        Key::Capacitor => ["Choose a capacitor…", "Choose a capacitor"],
        _ => ["Choose a diode…", "Choose a diode"],
    };
    finder(
        id_of(key),
        [opener, title, "Value, size, maker or number"],
        Box::new(move |search| listing(store, key, search)),
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_search_finds_values_however_they_are_spelled() {
        let trials = boostlight_engine::Example::circuit_for(None).part_trials(Key::Inductor);
        let found = |search: &str| -> Vec<&str> {
            trials.iter().filter(|part| is_found(part, search)).map(|part| part.number.as_str()).collect()
        };
        for search in ["10uH coilcraft", "10 µH  Coil", "4018-103", "lps 10u"] {
            assert_eq!(found(search), ["LPS4018-103ML"], "{search}");
        }
        assert!(found("wurth 10 uh 2.8").contains(&"744025100") && found("").len() == trials.len());
    }
}

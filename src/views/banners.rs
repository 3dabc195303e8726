//! The messages between the tabs and the view.

use crate::form::{go_to, label_of};
use crate::state::Store;
use crate::widgets::{button, element, group, live, nothing, plain, rich, styled_button, wrap};
use leptos::prelude::*;

pub fn notice(store: Store) -> AnyView {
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

pub fn stale(store: Store) -> AnyView {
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

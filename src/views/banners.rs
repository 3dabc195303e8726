//! The messages between the tabs and the view.

use crate::form::{go_to, label_of};
use crate::state::{Field, Message, Notice, Store};
use crate::widgets::{button, element, group, live, nothing, plain, rich, styled_button, wrap};
use boostlight_engine::{Group, Key};
use leptos::prelude::*;

pub fn notice(store: Store) -> AnyView {
    let holds = |notice: &Notice| notice.about.as_ref().is_none_or(|link| *link == *store.link.read());
    let Some(notice) = store.notice.get().filter(holds) else { return nothing() };
    let lines: Vec<_> = notice.lines.into_iter().map(|line| wrap("li", plain(line))).collect();
    let list = if lines.is_empty() { nothing() } else { element("ul", None, lines) };
    group(
        if notice.about.is_some() { "banner remark" } else { "banner" },
        vec![
            view! { <div id="notice" tabindex="-1">{wrap("p", plain(notice.heading))}{list}</div> }
                .into_any(),
            button("Dismiss", move || store.notice.set(None)),
        ],
    )
}

/// Names what was typed for another chip.
pub fn set_aside(store: Store) -> AnyView {
    let mut names: Vec<String> = Vec::new();
    for key in store.set_aside.get() {
        let name = match key.input().group() {
            of if of.is_bias() || key == Key::Bias => "the bias supplies".into(),
            Group::Chip => "the custom chip's values".into(),
            Group::Dimming => "the EasyScale dimming".into(),
            _ => format!("“{}”", label_of(Field::Input(key))),
        };
        if !names.contains(&name) {
            names.push(name);
        }
    }
    if names.is_empty() {
        return nothing();
    }
    let text = format!(
        "{}. A chip that has these inputs gets them back; the link does not hold them.",
        names.join(", ")
    );
    let words = vec![wrap("strong", plain("Set aside for this chip: ")), rich(&text)];
    group(
        "banner aside",
        vec![element("p", None, words), button("Forget them", move || store.send(Message::ForgetOtherChips))],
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

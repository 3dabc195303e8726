//! What a pass rests on.

use crate::form::go_to;
use crate::state::{Field, Store};
use crate::widgets::{
    badge, conditional_badge, element, keep_units, live, nothing, rich, styled_button, subheading, wrap,
};
use crate::worker::Proviso;
use boostlight_engine::{Key, Severity, Verdict};
use leptos::prelude::*;

/// A longer condition does not fit the headline.
const LONGEST_IN_HEADLINE: usize = 50;

/// `Passes if C2 is rated for 40 V or more, and 3 more`
fn passes_if(first: &str, count: usize) -> String {
    match (first.len() > LONGEST_IN_HEADLINE, count) {
        (true, 1) => "Passes if 1 condition holds".into(),
        (true, _) => format!("Passes if {count} conditions hold"),
        (false, 1) => format!("Passes if {first}"),
        (false, _) => format!("Passes if {first}, and {} more", count - 1),
    }
}

/// The verdict on a design without an error or a warning. If the conditions are late, the style hides the last one.
pub fn verdict(store: Store) -> AnyView {
    let answer = move || match store.conditions.last.read().as_deref() {
        None => badge(Some(Severity::Note), "Checking…"),
        Some([]) => badge(None, "Passes every rule, at worst case too"),
        Some(all @ [first, ..]) => conditional_badge(&passes_if(&first.message, all.len())),
    };
    view! { <span class="awaited" aria-busy=move || store.conditions.busy()>{live(answer)}</span> }.into_any()
}

/// `with_links` makes each lead to the field that settles it.
pub fn list(store: Store, with_links: bool) -> AnyView {
    let by_findings = Memo::new(move |_| Verdict::of(&store.findings.read(), &[]));
    let item = move |Proviso { key, message }: Proviso| {
        let text = keep_units(&message);
        let link = |key: Key| styled_button("link", &text, move || go_to(store, Field::Input(key)));
        wrap("li", Key::named(&key).filter(|_| with_links).map_or_else(|| rich(&text), link))
    };
    let items = move || match store.conditions.last.get().unwrap_or_default() {
        // The thresholds of a design that fails are those of its fault, and go with it.
        none if none.is_empty() || by_findings.get() == Verdict::Fails => nothing(),
        conditions => {
            let heading =
                if by_findings.get() == Verdict::Warnings { "It also needs that" } else { "It passes if" };
            (
                subheading(heading),
                element("ul", Some("conditions"), conditions.into_iter().map(item).collect()),
            )
                .into_any()
        }
    };
    view! { <div class="provisos" aria-busy=move || store.conditions.busy()>{live(items)}</div> }.into_any()
}

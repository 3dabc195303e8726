//! What a pass rests on.

use crate::form::go_to;
use crate::state::{Field, Store};
use crate::widgets::{element, keep_units, nothing, rich, styled_button, subheading, wrap};
use boostlight_engine::{Condition, Verdict};
use leptos::prelude::*;

/// `Passes if C2 is rated for 40 V or more, and 3 more conditions hold`
pub fn headline(conditions: &[Condition]) -> String {
    let first = conditions.iter().map(|condition| &condition.message).next().map_or("", String::as_str);
    match conditions.len() {
        _ if first.len() > 50 && conditions.len() == 1 => "Passes if 1 condition holds".into(),
        count if first.len() > 50 => format!("Passes if {count} conditions hold"),
        1 => format!("Passes if {first}"),
        count => format!("Passes if {first}, and {} more", count - 1),
    }
}

/// `with_links` makes each lead to the field that settles it.
pub fn list(store: Store, with_links: bool) -> AnyView {
    let conditions = store.conditions.read();
    let heading = match Verdict::of(&store.findings.read(), &conditions) {
        _ if conditions.is_empty() => return nothing(),
        Verdict::Conditional => "It passes if",
        _ => "Once that is mended, it passes if",
    };
    let item = |condition: &Condition| {
        let (key, text) = (condition.key, keep_units(&condition.message));
        let link = || styled_button("link", &text, move || go_to(store, Field::Input(key)));
        wrap("li", if with_links { link() } else { rich(&text) })
    };
    (subheading(heading), element("ul", Some("conditions"), conditions.iter().map(item).collect())).into_any()
}

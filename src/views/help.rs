//! The ways into the manual, to the source, and to report a fault.

use crate::widgets::menu;
use boostlight_engine::rule_title;
use leptos::html;
use leptos::prelude::*;

/// The repository's address, if the site was built with one.
const REPOSITORY: Option<&str> = option_env!("BOOSTLIGHT_REPOSITORY");

/// The manual's pages that list the rules.
pub const DESIGN_RULES: &str = "rules";
pub const CAPTURE_RULES: &str = "easyscale";

/// Each entry's label, its topic in the manual, and the path in the repository that takes the topic's place.
pub const ENTRIES: [(&str, &str, Option<&str>); 4] = [
    ("Manual", "panel", None),
    ("Using the app", "using", None),
    ("Source code", "contributing/get-the-source", Some("")),
    ("Report a fault", "contributing/report-a-fault", Some("/issues/new")),
];

/// A link without a design keeps the open one.
pub fn link_to(topic: &str) -> String {
    format!("#view=manual&topic={topic}")
}

/// A rule's title, which leads to its row on a page of the manual.
pub fn rule(page: &str, name: &str) -> AnyView {
    html::a()
        .class("rule")
        .href(link_to(&format!("{page}/{name}")))
        .child(rule_title(name).to_owned())
        .into_any()
}

pub fn view() -> AnyView {
    let entry = |(label, topic, path): (&'static str, &str, Option<&str>)| {
        let outside = REPOSITORY.zip(path).map(|(repository, path)| format!("{repository}{path}"));
        let target = outside.is_some().then_some("_blank");
        html::a().href(outside.unwrap_or_else(|| link_to(topic))).target(target).child(label).into_any()
    };
    menu("help", "Help", ENTRIES.map(entry).into())
}

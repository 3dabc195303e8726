//! The verdict, and lists of findings.

use super::{conditions, help};
use crate::form::go_to;
use crate::state::{Field, Store};
use crate::widgets::{
    badge, element, fold, group, keep_units, live, nothing, paragraph, plain, rich, span, styled_button, wrap,
};
use crate::worker::WayOut;
use boostlight_engine::{Finding, Group, Key, Severity, counted};
use leptos::html;
use leptos::prelude::*;

pub fn verdict(store: Store) -> AnyView {
    let findings = store.findings.read();
    let is_needed = |key: &Key| {
        *key == Key::Bias || key.input().group().is_bias() || key.input().group() == Group::Dimming
    };
    let does_less = store.set_aside.read().iter().any(is_needed);
    let count = |severity: Severity| findings.iter().filter(|finding| finding.severity == severity).count();
    match (count(Severity::Error), count(Severity::Warning)) {
        _ if store.stale.get() => badge(Some(Severity::Note), "No verdict: an input is invalid"),
        (0, 0) if does_less => badge(Some(Severity::Note), "Passes, but without what is set aside"),
        (0, 0) => conditions::verdict(store),
        (0, warnings) => badge(
            Some(Severity::Warning),
            &format!("Check before ordering: {}", counted(warnings, "warning")),
        ),
        (errors, _) => badge(Some(Severity::Error), &format!("Fails: {}", counted(errors, "error"))),
    }
}

/// A way out under a heading, with the button that takes it.
pub fn remedy(heading: &'static str, text: &str, action: AnyView) -> AnyView {
    group(
        "remedy",
        vec![element("p", None, vec![wrap("strong", plain(heading)), rich(&keep_units(text))]), action],
    )
}

/// One finding of a design or of a capture. `page` is where the manual lists its rule, `place` says where it is, and `details` what follows from
/// it and what to do.
pub fn entry(
    severity: Severity,
    [page, rule]: [&str; 2],
    [message, source]: [&str; 2],
    place: AnyView,
    details: Vec<AnyView>,
) -> AnyView {
    let heading =
        group("finding-head", vec![badge(Some(severity), severity.name()), help::rule(page, rule), place]);
    let body = (heading, paragraph("", message), details, paragraph("source", source));
    html::li().class("finding").attr("data-rule", rule.to_owned()).child(body).into_any()
}

pub fn list(entries: Vec<AnyView>) -> AnyView {
    html::ul().class("findings").child(entries).into_any()
}

/// On the screen it is folded away, and on paper it is not.
fn more(title: &str, children: Vec<AnyView>, store: Option<Store>) -> AnyView {
    match store {
        _ if children.is_empty() => nothing(),
        Some(_) => fold(&format!("{title} ({})", children.len()), children),
        None => group("", children),
    }
}

fn way_out(way: &WayOut, is_first: bool, is_current: bool, store: Option<Store>) -> AnyView {
    let class = if is_first && !way.gives_up_requirement { "primary" } else { "" };
    // A remedy is for the last valid design, and would replace an entry that is being mended.
    let action = store.filter(|store| !store.stale.get()).zip(way.link.clone()).map_or_else(nothing, |(store, link)| {
        let label = if is_first { "Apply" } else { "Use this" };
        view! { <button type="button" class=class disabled=!is_current on:click=move |_| store.replace(&link)>{label}</button> }.into_any()
    });
    remedy(if is_first { "Fix: " } else { "Or: " }, &way.text, action)
}

fn ways_out(finding: &Finding, store: Option<Store>) -> AnyView {
    let (ways, is_current) = crate::state::store().remedies.of(finding);
    let mut ways = ways.iter().enumerate().map(|(index, way)| way_out(way, index == 0, is_current, store));
    let first = ways.next().unwrap_or_else(|| paragraph("quiet", "Looking for a fix…"));
    let others = more("Other ways out", ways.collect(), store);
    html::div()
        .class("ways-out")
        .tabindex("-1")
        .aria_busy((!is_current).then_some("true"))
        .child((first, others))
        .into_any()
}

/// With a store, each finding leads to its field and its remedies can be applied.
pub fn of_design<'a>(
    findings: impl Iterator<Item = &'a Finding>,
    store: Option<Store>,
    otherwise: &str,
) -> AnyView {
    let circuit = crate::state::store().circuit.get();
    let one = |finding: &Finding| {
        let key = finding.key;
        let part = circuit.designator(finding.part());
        let place = store.map_or_else(
            || span("quiet", part),
            |store| styled_button("link", part, move || go_to(store, Field::Input(key))),
        );
        let consequence = |follows: &Finding| {
            group(
                "consequence",
                vec![help::rule(help::DESIGN_RULES, follows.rule), paragraph("", &follows.message)],
            )
        };
        let details = vec![
            more("What follows from it", finding.consequences.iter().map(consequence).collect(), store),
            ways_out(finding, store),
        ];
        entry(
            finding.severity,
            [help::DESIGN_RULES, finding.rule],
            [&finding.message, &finding.source],
            place,
            details,
        )
    };
    let entries: Vec<AnyView> = findings.map(one).collect();
    if entries.is_empty() { crate::widgets::note(otherwise) } else { list(entries) }
}

/// Everything that there is to say of the design: errors and warnings, then the conditions, then the notes.
pub fn with_conditions(store: Store, is_on_screen: bool) -> AnyView {
    let on_screen = is_on_screen.then_some(store);
    let is_note = |finding: &&Finding| finding.severity == Severity::Note;
    let objections = move || {
        let found = store.findings.read();
        match found.iter().all(|finding| is_note(&finding)) {
            true => nothing(),
            false => of_design(found.iter().filter(|finding| !is_note(finding)), on_screen, ""),
        }
    };
    let notes = move || {
        let mut all = [store.findings.get(), store.faults.notes.get()].concat();
        Finding::thin_out(&mut all);
        match all.is_empty() || all.iter().any(|finding| is_note(&finding)) {
            true => of_design(all.iter().filter(is_note), on_screen, "No rule has anything to report."),
            false => nothing(),
        }
    };
    (live(objections), conditions::list(store, is_on_screen), live(notes)).into_any()
}

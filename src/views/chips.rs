//! Other ways to drive the same LEDs: suggested designs, and this load on every chip.

use crate::state::{Message, Store, Tab, store};
use crate::widgets::{
    badge, button, group, live, note, nothing, panel, paragraph, rich, span, styled_button, table,
};
use crate::worker::{job, requests};
use boostlight_engine::analysis::{Comparison, Suggestion, Suggestions};
use boostlight_engine::{Design, Key, Severity, Unit};
use leptos::html;
use leptos::prelude::*;

/// Takes over a design, keeping the present name and notes.
fn adopt(store: Store, mut design: Design) {
    let own = store.circuit.get_untracked();
    for key in [Key::Name, Key::Notes] {
        _ = own.design().spelling(key).map(|text| design.set(key, &text));
    }
    store.send(Message::Replace(design));
    store.tab.set(Tab::Overview);
}

fn suggestions_table(store: Store, suggestions: &[Suggestion]) -> AnyView {
    let row = |s: &Suggestion| {
        let link = s.link.clone();
        let verdict = if s.warnings.is_empty() {
            badge(None, "no warning")
        } else {
            badge(Some(Severity::Warning), &s.warnings.join(", "))
        };
        let numbers = [
            Unit::Fraction.show(s.led_efficiency),
            format!("{:.0} mm²", s.area * 1e6),
            format!("{:.0} %", 100.0 * s.margin).replace('-', "−"),
        ];
        let action = styled_button("primary", "Adopt", move || adopt(store, Design::from_link(&link).design));
        let parts = group(
            "",
            vec![
                rich(&s.parts),
                span(
                    "merits",
                    &s.merits
                        .iter()
                        .cloned()
                        .chain(
                            (!s.regulates_each_string).then(|| "the strings share one sense resistor".into()),
                        )
                        .chain(
                            s.uncovered.iter().map(|stress| format!("no library part covers the {stress}")),
                        )
                        .collect::<Vec<_>>()
                        .join(" · "),
                ),
            ],
        );
        [parts]
            .into_iter()
            .chain(numbers.map(|text| span("nowrap", &text)))
            .chain([verdict, action])
            .collect()
    };
    table(
        "choices",
        "Suggested designs",
        &["Design", "LED efficiency", "Area", "Margin", "Findings", "Use"],
        suggestions.iter().map(row).collect(),
    )
}

fn suggestions(store: Store, (found, milliseconds): &(Suggestions, f64)) -> AnyView {
    let limit = found.obstacle.iter().map(|(rule, message)| {
        paragraph("", &format!("No design meets this request. The limit is {rule}: {message}"))
    });
    let nearest = found.nearest.iter().flat_map(|(request, design)| {
        [
            paragraph("", &format!("The nearest request that works is {request}:")),
            suggestions_table(store, std::slice::from_ref(design)),
        ]
    });
    let best = (!found.designs.is_empty()).then(|| suggestions_table(store, &found.designs));
    let remark = paragraph(
        "quiet searched",
        &format!(
            "Searched in {milliseconds:.0} ms. Margin is what the nearest limit has left at worst case. Area is an estimate for the chip, inductor and \
             capacitor. Efficiency rests on bench data only for the TPS61165."
        ),
    );
    group("", limit.chain(nearest).chain(best).chain([remark]).collect())
}

fn comparison(store: Store) -> AnyView {
    let row = |Comparison { chip, design, deciding, .. }: Comparison| {
        let (severity, word) = match deciding.as_ref().map(|finding| finding.severity) {
            None => (None, "works"),
            Some(Severity::Error) => (Some(Severity::Error), "does not work"),
            other => (other, "works, with a warning"),
        };
        let reason = deciding.map_or_else(
            || rich("No rule objects."),
            |finding| group("", vec![span("rule", finding.rule), rich(&format!(" {}", finding.message))]),
        );
        let name =
            group("", vec![html::strong().child(chip.name()).into_any(), span("merits", chip.summary())]);
        vec![name, badge(severity, word), reason, button("Try", move || adopt(store, design.clone()))]
    };
    table(
        "choices",
        "This load on every chip",
        &["Chip", "Verdict", "The rule that decides", "Use"],
        store.circuit.read().compare_chips().into_iter().map(row).collect(),
    )
}

pub fn view() -> AnyView {
    let store = store();
    let found = job(move || requests::Suggest { link: store.link.get() });
    let request = move || {
        let circuit = store.circuit.read();
        let ((series, strings), current) =
            (circuit.arrangement(), Unit::Amp.show(circuit.design().led_current().unwrap_or(f64::NAN)));
        note(&format!(
            "For {} LEDs at {current} from {}, as on the left, in any arrangement.",
            series * strings,
            circuit.shown(Key::Vin).unwrap_or_default()
        ))
    };
    let suggested = panel(
        "Suggested designs",
        vec![
            live(request),
            live(move || found.get().map_or_else(nothing, |found| suggestions(store, &found))),
        ],
    );
    let remark = note(
        "The same input, strings and current, with each chip's largest recommended inductor and the default capacitor and diode.",
    );
    group(
        "stack",
        vec![suggested, panel("This load on every chip", vec![remark, live(move || comparison(store))])],
    )
}

//! Other ways to drive the same LEDs: suggested designs, chips for the same pads, and this load on every chip.

use super::help;
use crate::state::{Store, store};
use crate::widgets::{
    badge, button, conditional_badge, group, keep_units, live, note, nothing, panel, paragraph, plain, rich,
    span, styled_button, table, toggle, wrap,
};
use crate::worker::job;
use crate::worker::requests::{self, OnChip};
use boostlight_engine::analysis::{Latitude, Suggestion, Suggestions, Swap};
use boostlight_engine::{Chip, Design, Key, Severity, Unit, rule_title};
use leptos::prelude::*;

/// What a design is best at, and what its parts do not show.
fn remarks(s: &Suggestion) -> String {
    let remarks = (s.merits.iter().cloned())
        .chain((!s.regulates_each_string).then(|| "the strings share one sense resistor".into()))
        .chain(s.uncovered.iter().map(|stress| format!("no library part covers the {stress}")))
        .chain(s.needs.iter().map(|needs| format!("also needs {needs}")))
        .chain((!s.conditions.is_empty()).then(|| format!("passes if {}", s.conditions.join("; "))))
        .chain(s.way_out.iter().map(|way_out| format!("To clear the warning: {way_out}")));
    remarks.collect::<Vec<_>>().join(" · ")
}

fn suggestions_table(store: Store, suggestions: &[Suggestion]) -> AnyView {
    let row = |s: &Suggestion| {
        let link = s.link.clone();
        let verdict = match (&s.warnings[..], &s.conditions[..]) {
            ([], []) => badge(None, "passes"),
            ([], _) => conditional_badge("passes if"),
            (rules, _) => badge(
                Some(Severity::Warning),
                &rules.iter().map(|rule| rule_title(rule)).collect::<Vec<_>>().join(", "),
            ),
        };
        let numbers = [
            Unit::Fraction.show(s.led_efficiency),
            format!("{:.0} mm²", s.area * 1e6),
            format!("{:.0} %", 100.0 * s.margin).replace('-', "−"),
        ];
        let action = styled_button("primary", "Adopt", move || store.adopt(&link));
        let parts =
            group("", vec![rich(&keep_units(&s.description)), span("merits", &keep_units(&remarks(s)))]);
        [parts]
            .into_iter()
            .chain(numbers.map(|text| span("nowrap", &text)))
            .chain([verdict, action])
            .collect()
    };
    table(
        "choices suggested",
        "Suggested designs",
        &["Design", "LED efficiency", "Area", "Margin", "Findings", "Use"],
        suggestions.iter().map(row).collect(),
    )
}

fn suggestions(store: Store, (found, milliseconds): &(Suggestions, f64)) -> AnyView {
    let limit = found.obstacle.iter().map(|(rule, message)| {
        paragraph("", &format!("No design meets this request. {}: {message}", rule_title(rule)))
    });
    let nearest = found.nearest.iter().flat_map(|(request, design)| {
        [
            paragraph("", &format!("The nearest request that works is {request}:")),
            suggestions_table(store, std::slice::from_ref(design)),
        ]
    });
    let best = (!found.designs.is_empty()).then(|| suggestions_table(store, &found.designs));
    let is_shown = |chip: &Chip| {
        found.designs.iter().any(|design| Design::from_link(&design.link).design.chip() == Some(chip))
    };
    let unmeasured = Chip::all().iter().filter(|chip| !chip.has_bench_data() && is_shown(chip));
    let unmeasured: String = unmeasured
        .map(|chip| format!(" The {}'s efficiency rests on no bench data.", chip.part_number()))
        .collect();
    let remark = paragraph(
        "quiet searched",
        &format!(
            "Searched in {milliseconds:.0} ms. Margin is what the nearest limit has left at worst case. Area is an estimate for the chip, inductor and \
             capacitor.{unmeasured}"
        ),
    );
    group("", limit.chain(nearest).chain(best).chain([remark]).collect())
}

/// The verdict, and the rule that decides it.
fn judged(deciding: Option<(Severity, String, String)>) -> [AnyView; 2] {
    let Some((severity, rule, message)) = deciding else {
        return [badge(None, "no warning"), rich("No rule objects.")];
    };
    [
        badge(Some(severity), if severity == Severity::Error { "does not work" } else { "has a warning" }),
        group("", vec![help::rule(help::DESIGN_RULES, &rule), rich(&format!(": {message}"))]),
    ]
}

fn same_pads(store: Store, swaps: &[Swap]) -> AnyView {
    let row = |Swap { order_code, link, changes, deciding, .. }: Swap| {
        let changes = changes.iter().map(|change| span("merits", &keep_units(change)));
        let name = group("", [wrap("strong", plain(order_code))].into_iter().chain(changes).collect());
        let [verdict, reason] = judged(deciding);
        vec![name, verdict, reason, button("Swap", move || store.adopt(&link))]
    };
    let title = "Chips that fit the same pads";
    let head = ["Chip, and what changes", "Verdict", "The rule that decides", "Use"];
    let remark =
        note("Each gets the resistor for the same current. Every other part stays as it is on the board.");
    let rows: Vec<_> = swaps.iter().cloned().map(row).collect();
    if rows.is_empty() {
        nothing()
    } else {
        panel(title, vec![remark, table("choices swaps", title, &head, rows)])
    }
}

fn comparison(store: Store, chips: &[OnChip]) -> AnyView {
    let row = |OnChip { name, summary, link, deciding }: OnChip| {
        let [verdict, reason] = judged(deciding);
        let name = group("", vec![wrap("strong", plain(name)), span("merits", &keep_units(&summary))]);
        vec![name, verdict, reason, button("Try", move || store.adopt(&link))]
    };
    table(
        "choices",
        "This load on every chip",
        &["Chip", "Verdict", "The rule that decides", "Use"],
        chips.iter().cloned().map(row).collect(),
    )
}

pub fn view() -> AnyView {
    let store = store();
    let latitude = RwSignal::new(Latitude::default());
    let found = job(move || requests::Suggest { link: store.link.get(), latitude: latitude.get() });
    let widen = move |label: &str, flag: fn(&mut Latitude) -> &mut bool| {
        let is_set = Signal::derive(move || *flag(&mut latitude.get()));
        toggle(label, is_set, move || latitude.update(|latitude| *flag(latitude) ^= true))
    };
    let request = move || {
        let circuit = store.circuit.read();
        let ((series, strings), current) =
            (circuit.arrangement(), Unit::Amp.show(circuit.design().led_current().unwrap_or(f64::NAN)));
        let input = circuit.shown(Key::Vin).unwrap_or_default();
        let makers = widen("Try every maker", |latitude| &mut latitude.all_makers);
        if circuit.design().is_panel() {
            return group(
                "buttons",
                vec![note(&format!("For this panel from {input}. Its wiring is fixed.")), makers],
            );
        }
        let rewire = widen("Try other arrangements too", |latitude| &mut latitude.may_rewire);
        group(
            "buttons",
            vec![note(&format!("For {series}s{strings}p at {current} from {input}.")), rewire, makers],
        )
    };
    let suggested = panel(
        "Suggested designs",
        vec![
            live(request),
            live(move || found.get().map_or_else(|| note("Searching…"), |found| suggestions(store, &found))),
        ],
    );
    let chips = job(move || requests::Compare { link: store.link.get() });
    let compared = move || chips.get().map_or_else(|| note("Comparing…"), |chips| comparison(store, &chips));
    let remark = note(
        "The same input, strings and current, with each chip's largest recommended inductor and the default capacitor and diode.",
    );
    let swaps = job(move || requests::Swaps { link: store.link.get() });
    let swaps = live(move || swaps.get().map_or_else(nothing, |swaps| same_pads(store, &swaps)));
    group("stack", vec![suggested, swaps, panel("This load on every chip", vec![remark, live(compared)])])
}

//! The design review report. `style/report.css` lays it out for paper.

use super::{bias, equations, findings, margins, stresses};
use crate::browser::address::link_to;
use crate::browser::download;
use crate::form::label_of;
use crate::plot::plot;
use crate::schematic::{self, Sheet};
use crate::state::{Field, Store, saved, store};
use crate::widgets::{
    button, element, group, keep_units, live, markup, note, nothing, plain, rich, span, styled_button,
    subheading, table, text_table, wrap,
};
use crate::worker::{Lane, job, requests};
use boostlight_engine::sim::{Outcome, View};
use boostlight_engine::{Basis, BomLine, Chip, Circuit, Figure, Finding, Key, Unit};
use leptos::html;
use leptos::prelude::*;

const ORDER_CODES: &str = "Where the design gives only a value, the part is picked from the library, or its number is built by the maker's scheme. A value that is not standard is ordered as one that is. Assumptions says which.";

fn section(title: &str, children: Vec<AnyView>) -> AnyView {
    element("section", None, [wrap("h2", plain(title))].into_iter().chain(children).collect())
}

fn title_block(circuit: &Circuit) -> AnyView {
    let date: String = js_sys::Date::new_0().to_locale_date_string("sv-SE", &Default::default()).into();
    let edition = format!(
        "Backlight design review, {date}. Boostlight {}, design format 1. Not affiliated with any chip's maker.",
        env!("CARGO_PKG_VERSION")
    );
    let lines = vec![
        element("h2", Some("title"), vec![plain(saved::title(circuit.design()))]),
        note(&edition),
        wrap("p", findings::verdict(store())),
    ];
    lines.into_any()
}

/// The designer's notes, and the link that opens the design.
fn about(circuit: &Circuit) -> Vec<AnyView> {
    let link = link_to(&circuit.design().to_link());
    vec![
        circuit
            .shown(Key::Notes)
            .map_or_else(nothing, |notes| element("p", Some("notes"), vec![plain(notes)])),
        element("p", Some("address"), vec![html::a().href(link.clone()).child(link).into_any()]),
    ]
}

fn margins(circuit: &Circuit) -> Vec<AnyView> {
    vec![
        element(
            "ul",
            Some("margins"),
            circuit.margins().iter().map(|margin| margins::gauge(margin, None)).collect(),
        ),
        margins::legend(),
    ]
}

fn inputs(circuit: &Circuit) -> AnyView {
    let item = |key: Key| {
        let origin = match (circuit.design().spelling(key), circuit.is_assumed(key)) {
            (Some(_), _) => "",
            (None, true) => " assumed",
            (None, false) => " default",
        };
        let value = circuit
            .form_text(key)
            .map(|text| format!("{} {}", key.in_words(&text).replace("..", " to "), key.input().form_unit()))
            .unwrap_or_default();
        element(
            "div",
            None,
            vec![
                wrap("dt", rich(&label_of(Field::Input(key)))),
                element("dd", None, vec![plain(value), span("quiet", origin)]),
            ],
        )
    };
    element("dl", Some("inputs"), circuit.hardware_keys().map(item).collect())
}

fn appendix(circuit: &Circuit) -> Vec<AnyView> {
    /// So many figures stay together at the end, so that the last page is never nearly empty.
    const LAST: usize = 5;
    let all = [circuit.figures(), circuit.bias_figures()].concat();
    let figure =
        |figure: &Figure| group("figure", vec![subheading(figure.label), equations::workings(figure)]);
    let (most, last) = all.split_at(all.len().saturating_sub(LAST));
    let figures: Vec<AnyView> =
        most.iter().map(figure).chain([group("figure", last.iter().map(figure).collect())]).collect();
    vec![
        view! { <div class="scrolls" tabindex="0" role="group" aria-label="Equations">{figures}</div> }
            .into_any(),
    ]
}

fn bom(lines: &[BomLine]) -> AnyView {
    let row = |line: &BomLine| {
        vec![
            match &line.designators[..] {
                [first, _, .., last] => format!("{first} to {last}"),
                few => few.join(", "),
            },
            line.quantity.to_string(),
            line.description.into(),
            line.value.clone(),
            keep_units(&match line.conditions.is_empty() {
                true => line.rating.clone(),
                false => format!("{}. Passes if {}.", line.rating, line.conditions.join("; "))
                    .trim_start_matches(". ")
                    .into(),
            }),
            line.part_number(),
        ]
    };
    text_table(
        "bom",
        "Bill of materials",
        &["Ref.", "Qty", "Part", "Value", "Required rating", "Part number"],
        lines.iter().map(row),
    )
}

fn layout(circuit: &Circuit) -> AnyView {
    let item = |(subject, text): (&str, String)| {
        element("li", None, vec![wrap("strong", plain(format!("{subject}. "))), rich(&text)])
    };
    element("ul", Some("log"), circuit.layout_checklist().into_iter().map(item).collect())
}

fn assumptions(circuit: &Circuit, lines: &[BomLine]) -> Vec<AnyView> {
    let mut unpublished = circuit.driver().parameters();
    unpublished.retain(|parameter| {
        !matches!(parameter.basis, Basis::Published | Basis::Entered)
            && (circuit.has_bias_supplies() || !parameter.is_bias)
    });
    let sources = lines.iter().filter_map(|line| {
        Some(vec![plain(&line.designators[0]), plain(line.part_number()), plain(&line.part.as_ref()?.source)])
    });
    vec![
        note(
            "Inputs that nobody looked up are marked above. These values of the chip's model are not published; no error rests on one of them alone, and a warning that does says so.",
        ),
        equations::parameters_table("Unpublished values", &unpublished),
        table("", "Sources of the parts", &["Ref.", "Part", "Source of its data"], sources.collect()),
    ]
}

fn waveform(chip: &Chip, (scenario, outcome, view): &(String, Outcome, View)) -> AnyView {
    let chart = crate::scope::chart(chip, outcome, view, &[]);
    let picture = plot("medium print", &format!("Waveforms: {scenario}"), move || Some(chart.clone()));
    let events: Vec<_> = outcome
        .events
        .iter()
        .take(16)
        .map(|event| wrap("li", rich(&format!("{}: {}", Unit::Second.show(event.time), event.message))))
        .collect();
    let events = if events.is_empty() { nothing() } else { element("ul", Some("log"), events) };
    group(
        "figure",
        vec![subheading(scenario), picture, crate::scope::statistics_of(chip, view, scenario), events],
    )
}

fn drawings(circuit: &Circuit, found: &[Finding]) -> Vec<AnyView> {
    let sheets =
        [Some(Sheet::Backlight), Key::Bias.input().applies_to(circuit.driver()).then_some(Sheet::Bias)];
    sheets.into_iter().flatten().map(|sheet| markup("drawing", sheet.draw(circuit, found, false))).collect()
}

fn bias_section(circuit: &Circuit) -> AnyView {
    let Some(sequences) = circuit.sequences() else { return nothing() };
    let sequence = |(sequence, title): (&boostlight_engine::Sequence, &'static str)| {
        let chart = bias::sequence_chart(sequence);
        group(
            "figure",
            vec![
                subheading(title),
                plot("short print", title, move || Some(chart.clone())),
                bias::moments(title, sequence),
            ],
        )
    };
    let sequences = sequences.iter().zip(["Power-up", "Power-down"]).map(sequence);
    section("Bias supplies", [bias::dividers(circuit)].into_iter().chain(sequences).collect())
}

/// The sections that wait for the stress in faults.
fn under_stress(store: Store, lines: Memo<Vec<BomLine>>) -> AnyView {
    let are_current = store.faults.are_current.get();
    let found = store.findings.read();
    let parts = match are_current {
        true => bom(&lines.read()),
        false => note("Simulating…"),
    };
    let sections = vec![
        group(
            "summary",
            vec![
                section("Margins", margins(&store.circuit.read())),
                section("Stress in faults", vec![stresses::view(store, false)]),
            ],
        ),
        section("Findings", vec![findings::with_conditions(store, false)]),
        section("Schematic", drawings(&store.circuit.read(), &found)),
        section("Bill of materials", vec![parts, note(ORDER_CODES)]),
    ];
    sections.into_any()
}

fn paper(store: Store) -> Vec<AnyView> {
    let snapshots = job(move || requests::Snapshots { link: store.link.get() });
    let lines = Memo::new(move |_| store.circuit.read().bom_covering(&store.faults.stresses.read()));
    let front = move || {
        let circuit = store.circuit.get();
        let sections = vec![
            title_block(&circuit),
            live(move || under_stress(store, lines)),
            section("Inputs", [inputs(&circuit)].into_iter().chain(about(&circuit)).collect()),
            section("Layout", vec![layout(&circuit)]),
            bias_section(&circuit),
        ];
        sections.into_any()
    };
    let waveforms = move || {
        let runs = snapshots
            .get()
            .map(|runs| runs.iter().map(|run| waveform(&store.chip.get_untracked(), run)).collect());
        section("Waveforms", runs.unwrap_or_else(|| vec![note("Simulating…")]))
    };
    vec![
        live(front),
        live(waveforms),
        live(move || section("Assumptions", assumptions(&store.circuit.read(), &lines.read()))),
        live(move || section("Appendix: equations", appendix(&store.circuit.read()))),
    ]
}

pub fn view() -> AnyView {
    let store = store();
    let with_bias = Memo::new(move |_| Key::Bias.input().applies_to(&store.chip.get()));
    let sheet = Lane::new(move |text: String| download(&store.file_name(".kicad_sch"), "text/plain", &text));
    let actions = vec![
        styled_button("primary", "Print or save as PDF", || _ = window().print()),
        button("BOM as CSV", move || {
            download(&store.file_name("-bom.csv"), "text/csv", &store.circuit.read_untracked().bom_csv())
        }),
        button("KiCad sheet", move || sheet.send(requests::Sheet { link: store.fragment() })),
        schematic::download(Sheet::Backlight),
        live(move || if with_bias.get() { schematic::download(Sheet::Bias) } else { nothing() }),
    ];
    group(
        "stack",
        vec![group("buttons screen-only", actions), element("article", Some("paper"), paper(store))],
    )
}

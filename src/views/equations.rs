//! The figures, each opening to its equation, and the chip's table.

use crate::state::store;
use crate::widgets::{
    badge, fold, group, live, note, nothing, panel, paragraph, plain, rich, span, table, wrap,
};
use boostlight_engine::{Basis, Chip, Figure, Key, Parameter, Severity, Working};
use leptos::prelude::*;

/// The engine makes this from its own symbols and numbers; no user's text is in it.
pub fn math(mathml: String) -> AnyView {
    crate::widgets::markup("math", mathml)
}

pub fn show(figure: &Figure, working: &Option<Working>) -> String {
    figure.unit.show(working.as_ref().map_or(f64::NAN, Working::value))
}

/// The equation in symbols, then with each column's numbers, and its source.
pub fn workings(figure: &Figure) -> AnyView {
    let mut rows = Vec::new();
    let mut last = None;
    for (column, working) in [("Typical", &figure.typical), ("Worst", &figure.worst)] {
        let Some(working) = working else { continue };
        let equation = working.equation();
        if let Some(equation) = equation.clone().filter(|_| equation != last) {
            rows.extend([span("quiet", ""), math(equation)]);
        }
        rows.extend([span("quiet", column), math(working.with_numbers())]);
        last = equation;
    }
    rows.extend([span("quiet", "Source"), paragraph("source", &figure.source)]);
    group("workings", rows)
}

/// `simulated` gives the measurement that stands beside a figure, and adds that column.
pub fn figures_table(
    figures: Memo<Vec<Figure>>,
    simulated: Option<Callback<&'static str, Option<f64>>>,
) -> AnyView {
    let row = move |(name, label, symbol): (&'static str, &'static str, &'static str)| {
        let figure = Memo::new(move |_| figures.read().iter().find(|figure| figure.name == name).cloned());
        let open = RwSignal::new(false);
        let text_cell = |text: Box<dyn Fn() -> Option<String> + Send + Sync>| {
            wrap("td", live(move || plain(text().unwrap_or_default())))
        };
        let cell =
            move |text: fn(&Figure) -> String| text_cell(Box::new(move || figure.read().as_ref().map(text)));
        let measured = simulated.map(|simulated| {
            text_cell(Box::new(move || Some(figure.read().as_ref()?.unit.show(simulated.run(name)?))))
        });
        let details = move || figure.read().as_ref().filter(|_| open.get()).map_or_else(nothing, workings);
        view! {
            <tbody data-figure=name>
                <tr>
                    <th scope="row">
                        <button type="button" class="opener" aria-expanded=move || open.get().to_string() on:click=move |_| open.update(|open| *open = !*open)>
                            {rich(label)}
                            {span("quiet symbol", symbol)}
                        </button>
                    </th>
                    {cell(|figure| show(figure, &figure.typical))}
                    {cell(|figure| show(figure, &figure.worst))}
                    {measured}
                </tr>
                <tr class="opened" hidden=move || !open.get()>
                    <td colspan=if simulated.is_some() { "4" } else { "3" }>
                        <div class="scrolls" tabindex="0" role="group" aria-label=format!("Equation: {label}")>{live(details)}</div>
                    </td>
                </tr>
            </tbody>
        }
        .into_any()
    };
    let names = move || {
        figures.read().iter().map(|figure| (figure.name, figure.label, figure.symbol)).collect::<Vec<_>>()
    };
    view! {
        <table class="numbers figures">
            <thead>
                <tr>
                    <th scope="col">"Figure"</th>
                    <th scope="col">"Typical"</th>
                    <th scope="col">"Worst"</th>
                    {simulated.map(|_| view! { <th scope="col">"Simulated"</th> })}
                </tr>
            </thead>
            <For each=names key=|names| names.0 children=row />
        </table>
    }
    .into_any()
}

pub fn parameters_table(label: &str, parameters: &[Parameter]) -> AnyView {
    let row = |parameter: &Parameter| {
        let mark = match parameter.basis {
            Basis::Published | Basis::Entered => rich(parameter.basis.name()),
            other => badge(Some(Severity::Note), other.name()),
        };
        [rich(&parameter.name)]
            .into_iter()
            .chain(parameter.columns().map(|text| span("nowrap", &text)))
            .chain([mark, rich(&parameter.source)])
            .collect()
    };
    table(
        "parameters",
        label,
        &["Parameter", "Min", "Typ", "Max", "Basis", "Source"],
        parameters.iter().map(row).collect(),
    )
}

fn chip_table(chip: &Chip) -> AnyView {
    let conflicts =
        chip.conflicts().iter().map(|(conflict, used)| vec![rich(conflict), rich(used)]).collect();
    panel(
        &format!("The {}'s values", chip.part_number()),
        vec![
            note(
                "Each is published or entered, fitted to the maker's measurements, or assumed. No error rests on an assumed value alone, and a warning that does says so.",
            ),
            fold("All values, with their sources", vec![parameters_table("Chip values", &chip.parameters())]),
            fold(
                "Where the datasheet disagrees with itself",
                vec![table("", "Datasheet conflicts", &["Conflict", "Used"], conflicts)],
            ),
        ],
    )
}

pub fn view() -> AnyView {
    let store = store();
    let figures = Memo::new(move |_| store.circuit.read().figures());
    let simulated = Callback::new(move |name: &'static str| {
        // In discontinuous conduction the simulation belongs beside the true values.
        let truer =
            figures.read().iter().any(|figure| figure.replaces == Some(name) && figure.typical.is_some());
        let applies = figures.read().iter().any(|figure| figure.name == name && figure.typical.is_some());
        store
            .simulated
            .get()?
            .steady
            .measurements
            .beside(name, store.circuit.read().arrangement().1)
            .filter(|_| applies && !truer)
    });
    let remarks = move || {
        let dimmed = store.circuit.read().shown(Key::Dim).is_some_and(|dim| dim != "none");
        let steady =
            store.simulated.get().and_then(|run| run.steady.steady).map_or("", |steady| steady.description());
        note(&format!(
            "Typical: nominal input and parts. Worst: lowest input, highest V_F and current, lowest frequency, inductance and limits. \
             The figures “with losses” have the real losses in place of η, and the rules judge by the stricter. \
             Simulated: the typical circuit. {steady}{}",
            if dimmed {
                " The figures are at the dimmed setting; the rules judge full brightness."
            } else {
                ""
            }
        ))
    };
    group(
        "stack narrow",
        vec![
            panel("Figures", vec![live(remarks), figures_table(figures, Some(simulated))]),
            live(move || chip_table(&store.chip.get())),
        ],
    )
}

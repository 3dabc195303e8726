//! The bias supplies: schematic, dividers, figures and the power sequence.

use super::{equations, findings};
use crate::plot::{Chart, Ink, Mark, numbers, plot};
use crate::schematic::{Sheet, schematic};
use crate::state::{Field, Store, store};
use crate::widgets::{button, group, keep_units, live, note, nothing, panel, styled_button, text_table};
use boostlight_engine::Unit::{Ohm, Second, Volt};
use boostlight_engine::{Circuit, Divider, Key, Sequence};
use leptos::prelude::*;

pub fn dividers(circuit: &Circuit) -> AnyView {
    let row = |d: &Divider| {
        let resistors = d
            .designators
            .into_iter()
            .zip([d.r_high, d.r_low])
            .map(|(name, ohms)| keep_units(&format!("{name} {}", Ohm.show_short(ohms))));
        [d.name.into()]
            .into_iter()
            .chain(resistors)
            .chain([d.min, d.typical, d.max].map(|volts| Volt.show(volts)))
            .collect()
    };
    text_table(
        "numbers dividers",
        "Dividers",
        &["Rail", "Upper", "Lower", "Min", "Typ", "Max"],
        circuit.dividers().iter().map(row),
    )
}

pub fn sequence_chart(sequence: &Sequence) -> Chart {
    let mark = |(index, (at, _)): (usize, &(f64, String))| Mark {
        at: *at,
        label: (index + 1).to_string(),
        ink: Ink::Quiet,
    };
    let whole = Chart::of_curves(Second, "Time", Volt, &sequence.rails);
    let (inputs, outputs) = whole.panes[0].series.split_at(3);
    let pane =
        |range: std::ops::Range<usize>, series: &[crate::plot::Series], weight: f64| crate::plot::Pane {
            series: series.to_vec(),
            weight,
            ..crate::plot::Pane::of_curves(Volt, &sequence.rails[range])
        };
    let panes = vec![pane(0..3, inputs, 0.6), pane(3..sequence.rails.len(), outputs, 1.0)];
    Chart { marks: sequence.moments.iter().enumerate().map(mark).collect(), panes, ..whole }
}

pub fn moments(label: &str, sequence: &Sequence) -> AnyView {
    let row = |(index, (time, text)): (usize, &(f64, String))| {
        vec![(index + 1).to_string(), Second.show(*time), text.clone()]
    };
    text_table(
        "moments",
        label,
        &["No.", "Time", "What happens"],
        sequence.moments.iter().enumerate().map(row),
    )
}

fn supplies(store: Store) -> AnyView {
    let sequences = Memo::new(move |_| store.circuit.read().sequences());
    let sequence = move |(index, title): (usize, &'static str)| {
        let text = move || {
            let Some(both) = sequences.get() else { return nothing() };
            group(
                "",
                vec![moments(title, &both[index]), numbers((Second, "Time"), Volt, &both[index].rails, 30)],
            )
        };
        panel(
            title,
            vec![
                plot("medium", title, move || Some(sequence_chart(&sequences.read().as_ref()?[index]))),
                live(text),
            ],
        )
    };
    let own = move || {
        findings::of_design(
            store.findings.read().iter().filter(|f| f.key.input().group().is_bias()),
            Some(store),
            "No rule objects to the bias supplies.",
        )
    };
    let simulate = |label: &str, scenario: &'static str| button(label, move || store.show_scenario(scenario));
    let simulations = group(
        "buttons",
        vec![
            simulate("Simulate AVDD steady", "avdd-steady"),
            simulate("Simulate AVDD start-up", "avdd-startup"),
        ],
    );
    let caveat = note(
        "The sequence uses cycle averages and typical values. Rise times, the power-good level and the pumps' topology are assumed.",
    );
    let dividers = panel("Dividers", vec![live(move || dividers(&store.circuit.read())), simulations]);
    let figures = panel(
        "Figures",
        vec![equations::figures_table(Memo::new(move |_| store.circuit.read().bias_figures()), None)],
    );
    let sequences = group("pair", [(0, "Power-up"), (1, "Power-down")].map(sequence).into());
    group(
        "stack",
        vec![
            group(
                "bias-top",
                vec![panel("Inputs", vec![crate::form::bias_inputs()]), panel("Findings", vec![live(own)])],
            ),
            panel("Bias supplies", vec![schematic(Sheet::Bias)]),
            group("pair", vec![group("stack", vec![dividers]), figures]),
            sequences,
            caveat,
        ],
    )
}

pub fn view() -> AnyView {
    let store = store();
    let state = Memo::new(move |_| {
        (Key::Bias.input().applies_to(&store.chip.get()), store.circuit.read().has_bias_supplies())
    });
    let turn_on = move || {
        store.choose(Field::Input(Key::Bias), "on");
    };
    live(move || match state.get() {
        (_, true) => untrack(|| supplies(store)),
        (true, false) => panel(
            "Bias supplies",
            vec![
                note(
                    "This chip also makes a panel's AVDD, VGH, VGL, VCOM and reset. Its backlight starts only once AVDD is up, \
                     so every board needs at least the parts below.",
                ),
                styled_button("primary", "Design them too", turn_on),
                untrack(|| schematic(Sheet::Bias)),
            ],
        ),
        (false, _) => panel("Bias supplies", vec![note("This chip has none.")]),
    })
}

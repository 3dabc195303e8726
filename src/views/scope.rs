//! The full scope: the scenario's settings, the traces, the event log and the exports.

use crate::browser::download;
use crate::form::{events, field};
use crate::plot::{Chart, zoom_buttons};
use crate::scope::readings::Reading;
use crate::scope::{Cursors, Measured, Scope, picture, pinned, readings, statistics, status};
use crate::state::{Field, Setup, Store, store};
use crate::widgets::{
    button, effect, file_button, group, live, note, nothing, panel, paragraph, styled_button, text_table,
    toggle,
};
use crate::worker::{Lane, requests};
use boostlight_engine::sim::{Event, Signal};
use boostlight_engine::{Key, Unit};
use leptos::html;
use leptos::prelude::*;

fn settings() -> AnyView {
    let keys = [Key::Scenario, Key::Corner, Key::SimVin, Key::SimLight, Key::Stop, Key::Slope];
    group("settings", keys.map(|key| field(Field::Input(key))).into())
}

fn trace_picker(store: Store, scope: Scope, setup: Setup) -> AnyView {
    let choice = move |signal: Signal| {
        let switch = move || {
            let mut chosen = scope.shown.get_untracked();
            match chosen.iter().position(|&known| known == signal) {
                Some(_) if chosen.len() == 1 => {}
                Some(at) => drop(chosen.remove(at)),
                None => chosen.push(signal),
            }
            setup.chosen.set(Some(chosen));
        };
        toggle(
            &signal.label(&store.chip.get()),
            leptos::prelude::Signal::derive(move || scope.shown.read().contains(&signal)),
            switch,
        )
    };
    live(move || {
        html::div()
            .class("buttons traces")
            .role("group")
            .aria_label("Traces")
            .child(scope.available.get().into_iter().map(choice).collect::<Vec<_>>())
            .into_any()
    })
}

fn actions(store: Store, scope: Scope, chart: impl Fn() -> Option<Chart> + 'static) -> AnyView {
    let csv = Lane::new(move |text: String| download(&store.file_name("-waveforms.csv"), "text/csv", &text));
    let netlist = Lane::new(move |netlist: Result<String, String>| match netlist {
        Ok(text) => download(&store.file_name(".cir"), "text/plain", &text),
        Err(error) => store.tell(error),
    });
    let picture = move || _ = untrack(&chart).and_then(|chart| picture::save(store, scope, chart));
    let visible = move || scope.handles.viewport.with_untracked(|view| (view.start, view.end));
    group(
        "buttons",
        vec![
            pinned::button(store),
            file_button("Overlay a CSV", ".csv,.tsv,.txt", move |file| store.recording.set(Some(file))),
            button("CSV", move || csv.send(requests::Csv { window: visible() })),
            button("PNG", picture),
            button("SPICE netlist", move || netlist.send(requests::Netlist { link: store.fragment() })),
        ],
    )
}

fn event_log(store: Store, scope: Scope) -> AnyView {
    let Some(run) = store.simulated.get() else { return nothing() };
    let entry = |event: &Event| {
        let time = event.time;
        let show = move || {
            scope.handles.change(|view| view.centred(time, (0.04 * view.whole.1).min(view.span())));
            _ = scope
                .handles
                .surface
                .canvas
                .get_untracked()
                .inspect(|canvas| canvas.scroll_into_view_with_bool(false));
        };
        crate::widgets::wrap(
            "li",
            styled_button("event", &format!("{}: {}", Unit::Second.show(time), event.message), show),
        )
    };
    match run.outcome.events.iter().map(entry).collect::<Vec<_>>() {
        entries if entries.is_empty() => note("Nothing happens in this run but switching."),
        entries => html::ol().class("events").child(entries).into_any(),
    }
}

fn measurements(store: Store, pinned_name: Option<String>) -> AnyView {
    let Some(run) = store.simulated.get() else { return nothing() };
    let (outcome, pinned) = (&run.outcome, store.scope.pinned.read());
    let earlier = pinned.as_ref().map(|(_, outcome)| outcome.measurements.items());
    let row = |(index, (_, label, unit, value)): (usize, (&str, &str, Unit, f64))| {
        let compared = earlier.map(|items| items[index].3).map(|then| {
            // A change in the fifth digit is the solver's.
            let change = if (value - then).abs() < 1e-4 * value.abs() { 0.0 } else { value - then };
            [unit.show(then), format!("{}{}", if change > 0.0 { "+" } else { "" }, unit.show(change))]
        });
        [label.into(), unit.show(value)].into_iter().chain(compared.into_iter().flatten()).collect()
    };
    let stretch =
        format!("From {} to {}", Unit::Second.show(outcome.measured_from), Unit::Second.show(outcome.stop));
    let head = [&stretch, "This run", "Pinned", "Change"];
    let rows = outcome.measurements.iter().enumerate().map(row);
    let table = text_table("numbers", "Measurements", &head[..if earlier.is_some() { 4 } else { 2 }], rows);
    group("", pinned_name.map(|name| paragraph("pinned-name", &name)).into_iter().chain([table]).collect())
}

pub fn view() -> AnyView {
    let store = store();
    let setup = store.scope;
    let scope = Scope::new(setup);
    let (cursors, simulated) = (Cursors::new(scope), readings::follow(scope));
    let file = expect_context::<Measured>();
    let measured = file.follow(scope);
    let with_measured = move |simulated: Vec<Reading>| -> Vec<Reading> {
        simulated.into_iter().chain(measured.read().iter().map(|(_, reading)| reading.clone())).collect()
    };
    effect(move || {
        let measured = measured.get().into_iter().map(|(trace, _)| trace);
        scope.others.set(pinned::traces(store, scope).into_iter().chain(measured).collect());
    });
    let pinned_name = pinned::name(store);
    let chart = move || {
        let mut chart = scope.chart(store)?;
        chart.captions.extend(pinned_name.get());
        if let (Some(times), Some(view)) = (setup.cursors.get(), &scope.views.read_untracked()[0]) {
            readings::caption(&mut chart, view, times, &with_measured(simulated.read()[0].clone()));
        }
        Some(chart)
    };
    // Each pane needs its height, however small the window is.
    let panes = move || scope.handles.surface.panes.read().len().to_string();
    let screen = view! {
        <section class="panel instrument" style=("--panes", panes)>
            <h2 class="unseen">"Scope"</h2>
            {settings()}
            {events(store)}
            {group("toolbar", vec![trace_picker(store, scope, setup), status(store)])}
            {scope.screen(Box::new(chart), cursors.lines())}
            {group("toolbar", vec![zoom_buttons(scope.handles), cursors.controls(), actions(store, scope, chart)])}
            {file.controls(scope)}
        </section>
    };
    let caveat = note(
        "The loop's gain, slope compensation and clamps are fitted or assumed: see the chip's values under Equations.",
    );
    let all_readings = Memo::new(move |_| with_measured(simulated.read().concat()));
    let left = vec![
        readings::table(scope, all_readings),
        panel("Visible span", vec![statistics(scope)]),
        panel("Event log", vec![live(move || event_log(store, scope)), caveat]),
    ];
    let right = vec![panel("Measurements", vec![live(move || measurements(store, pinned_name.get()))])];
    vec![screen.into_any(), group("pair", vec![group("stack", left), group("stack", right)])].into_any()
}

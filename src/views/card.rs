//! The dialog that a margin or a part of the schematic opens.

use super::{equations, help, stresses};
use crate::form::go_to;
use crate::scope::Scope;
use crate::state::{Card, Field, Setup, Store, Tab};
use crate::widgets::{
    button, effect, group, live, note, nothing, paragraph, plain, styled_button, subheading, wrap,
};
use boostlight_engine::sim::Signal;
use boostlight_engine::{Key, RULES};
use leptos::html;
use leptos::prelude::*;

fn margin(store: Store, rule: &str) -> (String, Vec<AnyView>) {
    let circuit = store.circuit.get_untracked();
    let Some(margin) = circuit.margins().into_iter().find(|margin| margin.rule == rule) else {
        return Default::default();
    };
    let [value, limit] = [margin.unit.show(margin.value), margin.unit.show_short(margin.limit)];
    let explanation = RULES.iter().find(|known| known.0 == rule).map_or("", |known| known.1);
    let mut parts = vec![paragraph(
        "",
        &format!("{explanation} The worst corner has {value}, against a limit of {limit}."),
    )];
    for figure in margin.figures.iter().filter_map(|name| circuit.figure(name)) {
        let workings = view! { <div class="scrolls" tabindex="0" role="group" aria-label=figure.label>{equations::workings(&figure)}</div> };
        parts.extend([subheading(figure.label), workings.into_any()]);
    }
    parts.push(wrap("p", (plain("In the manual: "), help::rule(help::DESIGN_RULES, rule)).into_any()));
    (margin.label.into(), parts)
}

/// Of these, a chip's run has some.
fn signals_at(part: &str) -> &'static [Signal] {
    use Signal::*;
    match part {
        "U1" => &[Switch, Fb, Ifb(1), Comp],
        "L1" | "L2" => &[Switch, Inductor],
        "D1" | "D2" => &[Switch, Inductor, Output],
        "C2" | "C5" | "DZ1" => &[Output, Load],
        "C1" | "C4" | "F1" => &[InputVoltage, InputCurrent],
        "C3" => &[Comp, Inductor],
        "LED" | "RB" | "Q1" => &[Output, Led(1), Led(2)],
        "R1" => &[Led(1), Fb],
        _ => &[],
    }
}

fn waveforms(store: Store, part: &str) -> Vec<AnyView> {
    let (signals, is_of_avdd) = (signals_at(part), ["L2", "D2", "C4", "C5"].contains(&part));
    let to_scope = move |scenario: Option<&str>| {
        store.card.set(None);
        store.scope.chosen.set(Some(signals.into()));
        scenario.map_or_else(|| store.turn_to(Tab::Scope), |name| store.show_scenario(name));
    };
    let circuit = store.circuit.get_untracked();
    if is_of_avdd && !circuit.has_bias_supplies() {
        return Vec::new();
    }
    if is_of_avdd != circuit.scenario().name().starts_with("avdd") {
        let scenario = if is_of_avdd { "avdd-steady" } else { "steady" };
        return vec![group("buttons", vec![button("Show its waveforms", move || to_scope(Some(scenario)))])];
    }
    let setup = Setup::new();
    setup.chosen.set(Some(signals.into()));
    let scope = Scope::new(setup);
    let title = subheading(&circuit.in_words(Key::Scenario).unwrap_or_default());
    let heading = group("toolbar", vec![title, button("Open on the scope", move || to_scope(None))]);
    vec![heading, scope.screen(Box::new(move || scope.chart(store)), nothing())]
}

fn part(store: Store, part: &str, key: Key) -> (String, Vec<AnyView>) {
    let circuit = store.circuit.get_untracked();
    let change = styled_button("primary", "Change it", move || {
        store.card.set(None);
        go_to(store, Field::Input(key));
    });
    let found = store.findings.get_untracked().into_iter().filter(|finding| finding.part() == part);
    let mut parts: Vec<AnyView> = found.map(|finding| note(&finding.message)).collect();
    parts.extend([group("buttons", vec![change]), stresses::of_part(store, part.into())]);
    parts.extend(waveforms(store, part));
    (circuit.designator(part).into(), parts)
}

pub fn view(store: Store) -> AnyView {
    let dialog = NodeRef::<html::Div>::new();
    effect(move || {
        let (card, Some(dialog)) = (store.card.get(), dialog.get()) else { return };
        match card {
            // Such a part has nothing to show but its field.
            Some(Card::Part(part, key)) if signals_at(&part).is_empty() => {
                store.card.set(None);
                go_to(store, Field::Input(key));
            }
            Some(_) => _ = dialog.show_popover(),
            None => _ = dialog.hide_popover(),
        }
    });
    // A link in it leads to another view.
    effect(move || {
        store.tab.track();
        store.card.maybe_update(|card| card.take().is_some());
    });
    let content = move || {
        let (title, parts) = match store.card.get() {
            Some(Card::Margin(rule)) => untrack(|| margin(store, rule)),
            Some(Card::Part(name, key)) if !signals_at(&name).is_empty() => {
                untrack(|| part(store, &name, key))
            }
            _ => return nothing(),
        };
        (html::h2().id("card-title").child(title), group("listing", parts)).into_any()
    };
    let on_toggle = move |event: web_sys::Event| {
        if !crate::browser::has_opened(&event) {
            store.card.maybe_update(|card| card.take().is_some());
        }
    };
    view! {
        <div node_ref=dialog id="card" class="finder card" popover="auto" role="dialog" aria-labelledby="card-title" on:toggle=on_toggle>
            <button type="button" class="close" autofocus popovertarget="card">"Close"</button>
            {live(content)}
        </div>
    }
    .into_any()
}

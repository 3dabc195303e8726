//! The inputs on the left of the page.

mod field;
mod load;

use crate::state::{Field, Store, Tab, store};
use crate::widgets::{group, live, rich};
use boostlight_engine::{Chip, Group, Input, Key};
pub use field::{field, label_of};
use leptos::prelude::*;

/// Puts the focus on a field, unfolding the form or changing the view to reach it.
pub fn go_to(store: Store, field: Field) {
    let home = match field {
        Field::Input(key) if key.input().group() == Group::Simulation => Some(Tab::Scope),
        Field::Input(key) if key.input().group() == Group::About => Some(Tab::Designs),
        _ => None,
    };
    if let Some(tab) = home {
        store.tab.set(tab);
    }
    request_animation_frame(move || crate::browser::reveal(&field::id_of(field)));
}

fn fields(chip: &Chip, group: Group, folded: bool, is_panel: bool) -> Vec<AnyView> {
    let belongs = |input: &&Input| {
        input.group() == group && load::is_folded(input, is_panel) == Some(folded) && input.applies_to(chip)
    };
    let mut views = Vec::new();
    for key in Input::all().iter().filter(belongs).map(Input::key) {
        match key {
            Key::PanelI => views.extend([field(Field::Input(key)), field::resulting_current()]),
            _ if key == Key::resistor_of(chip) && !is_panel => {
                views.extend([field(Field::Input(key)), field(Field::Current), field::resulting_current()])
            }
            Key::Chip => {}
            Key::PwmFreq | Key::Duty | Key::Code => views.push(dimming_field(key)),
            _ => views.push(field(Field::Input(key))),
        }
    }
    views
}

/// Shown only with the method that uses it, or while it holds an error.
fn dimming_field(key: Key) -> AnyView {
    let store = store();
    let method = if key == Key::Code { "easyscale" } else { "pwm" };
    let shown = Memo::new(move |_| {
        store.circuit.read().form_text(Key::Dim).is_some_and(|dim| dim == method)
            || store.editor.read().problems().any(|(at, _)| at == Field::Input(key))
    });
    live(move || if shown.get() { untrack(|| field(Field::Input(key))) } else { crate::widgets::nothing() })
}

fn section(chip: &Chip, of: Group, open: bool, is_panel: bool) -> AnyView {
    let more = fields(chip, of, true, is_panel);
    let (switch, pick) = (of == Group::Leds).then(|| (load::switch(), is_panel.then(load::pick))).unzip();
    let more = (!more.is_empty()).then(|| {
        view! {
            <details class="more">
                <summary>"More"<span class="unseen">{format!(": {}", of.title())}</span></summary>
                {group("fields", more)}
            </details>
        }
    });
    view! {
        <details class="section" open=open>
            <summary>{rich(of.title())}</summary>
            {switch}
            {group("fields", fields(chip, of, false, is_panel))}
            {pick}
            {more}
        </details>
    }
    .into_any()
}

pub fn form() -> AnyView {
    let store = store();
    // The chip's own field stays in place, and keeps the focus, when the chip changes.
    // A custom chip's fields must show before they make a valid design.
    let chip = Memo::new(move |_| store.editor.read().design().chip().unwrap_or_else(|| store.chip.get()));
    let family =
        Memo::new(move |_| Input::all().iter().map(|input| input.applies_to(chip.get())).collect::<Vec<_>>());
    let with_bias = Memo::new(move |_| store.circuit.read().has_bias_supplies());
    let is_panel = Memo::new(move |_| store.circuit.read().design().is_panel());
    let sections = move |groups: &'static [(Group, bool)]| {
        untrack(|| {
            groups
                .iter()
                .filter(|(of, _)| *of != Group::Chip || chip.get().is_custom())
                .map(|&(of, open)| section(chip.get(), of, open, is_panel.get()))
                .collect::<Vec<_>>()
                .into_any()
        })
    };
    let backlight = move || {
        // Reading the memo, not just tracking it, is what subscribes it to the chip.
        drop(family.read());
        is_panel.get();
        use Group::*;
        sections(&[
            (Chip, true),
            (Supply, true),
            (Leds, true),
            (Inductor, true),
            (Capacitor, true),
            (Diode, false),
            (Dimming, false),
            (Conditions, false),
        ])
    };
    let bias = move || {
        sections(if with_bias.get() {
            &[(Group::Avdd, true), (Group::Pumps, false), (Group::Reset, false)]
        } else {
            &[]
        })
    };
    view! {
        <aside class="form" aria-label="Inputs">
            {group("fields", vec![field(Field::Input(Key::Chip))])}
            {live(backlight)}
            {live(bias)}
        </aside>
    }
    .into_any()
}

//! The inputs on the left of the page.

mod board_notes;
mod chips;
mod events;
mod field;
mod finder;
mod load;
mod parts;

use crate::state::{Field, Store, Tab, store};
use crate::widgets::{group, live, nothing, rich, styled_button};
pub use board_notes::board_notes;
use boostlight_engine::{Chip, Group, Input, Key, Severity};
pub use events::events;
pub use field::{field, label_of};
use leptos::prelude::*;
use wasm_bindgen::JsCast;

/// The sections of the bias supplies, and whether each is unfolded in the form.
const BIAS: &[(Group, bool)] = &[(Group::Avdd, true), (Group::Pumps, false), (Group::Reset, false)];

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

fn is_objected_to(store: Store) -> bool {
    !store.stale.get() && store.findings.read().iter().any(|finding| finding.severity != Severity::Note)
}

/// Puts the focus on the first fix, in the open view if that has one.
fn go_to_fix(store: Store) {
    const WAYS_OUT: &str = ".view .finding:has(.badge:not(.note)) .ways-out";
    let find = |selector: &str| document().query_selector(selector).ok().flatten();
    if find(WAYS_OUT).is_none() {
        store.turn_to(Tab::Overview);
    }
    request_animation_frame(move || {
        // While the fix is being looked for, its place takes the focus.
        let target = find(WAYS_OUT).map(|ways| {
            ways.query_selector(":scope > .remedy > button:enabled").ok().flatten().unwrap_or(ways)
        });
        target.inspect(|target| _ = target.unchecked_ref::<web_sys::HtmlElement>().focus());
    });
}

/// For the keyboard: it shows only while it has the focus.
fn link_to_fix() -> AnyView {
    let store = store();
    let is_needed = Memo::new(move |_| is_objected_to(store));
    live(move || {
        if is_needed.get() {
            styled_button("skip to-fix", "Go to the fix (Enter in any field)", move || go_to_fix(store))
        } else {
            nothing()
        }
    })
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

/// Shown with the method that uses it, until a method is chosen, or while it holds an error.
fn dimming_field(key: Key) -> AnyView {
    let store = store();
    let method = if key == Key::Code { "easyscale" } else { "pwm" };
    let shown = Memo::new(move |_| {
        let circuit = store.circuit.read();
        let is_open = |dim: &str| dim == "none" && circuit.design().spelling(Key::Dim).is_none();
        circuit.form_text(Key::Dim).is_some_and(|dim| dim == method || is_open(&dim))
            || store.editor.read().problems().any(|(at, _)| at == Field::Input(key))
    });
    live(move || if shown.get() { untrack(|| field(Field::Input(key))) } else { nothing() })
}

fn section(chip: &Chip, of: Group, open: bool, is_panel: bool) -> AnyView {
    let more = fields(chip, of, true, is_panel);
    let (switch, pick) = (of == Group::Leds).then(|| (load::switch(), load::pick())).unzip();
    let part = [Key::Inductor, Key::Capacitor, Key::Diode].into_iter().find(|key| key.input().group() == of);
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
            {link_to_fix()}
            {pick}
            {part.map(parts::chooser)}
            {more}
        </details>
    }
    .into_any()
}

/// Changes when a chip has other inputs than the one before it.
fn family(chip: impl Fn() -> Chip + Send + Sync + 'static) -> Memo<Vec<bool>> {
    Memo::new(move |_| {
        let chip = chip();
        Input::all().iter().map(|input| input.applies_to(&chip)).collect()
    })
}

/// The dimming inputs, which leave the form for their own view while that is open.
pub fn dimming_inputs() -> AnyView {
    let store = store();
    let family = family(move || store.chip.get());
    live(move || {
        drop(family.read());
        untrack(|| group("settings", fields(&store.chip.get(), Group::Dimming, false, false)))
    })
}

/// The same for the bias supplies.
pub fn bias_inputs() -> AnyView {
    let chip = store().chip.get_untracked();
    group("trio own-inputs", BIAS.iter().map(|&(of, _)| section(&chip, of, true, false)).collect())
}

pub fn form() -> AnyView {
    let store = store();
    // The chip's own field stays in place, and keeps the focus, when the chip changes.
    // A custom chip's fields must show before they make a valid design.
    let chip = Memo::new(move |_| store.editor.read().design().driver().unwrap_or_else(|| store.chip.get()));
    let family = family(move || chip.get());
    let with_bias =
        Memo::new(move |_| store.tab.get() != Tab::Bias && store.circuit.read().has_bias_supplies());
    let with_dimming = Memo::new(move |_| store.tab.get() != Tab::Dimming);
    let is_panel = Memo::new(move |_| store.circuit.read().design().is_panel());
    let sections = move |groups: &'static [(Group, bool)]| {
        untrack(|| {
            groups
                .iter()
                .filter(|(of, _)| *of != Group::Chip || chip.get().is_custom())
                .filter(|(of, _)| *of != Group::Diode || Key::Diode.input().applies_to(&chip.get()))
                .map(|&(of, open)| section(&chip.get(), of, open, is_panel.get()))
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
            (Conditions, false),
        ])
    };
    let dimming = move || {
        drop(family.read());
        sections(if with_dimming.get() { &[(Group::Dimming, false)] } else { &[] })
    };
    let bias = move || sections(if with_bias.get() { BIAS } else { &[] });
    view! {
        <aside class="form" aria-label="Inputs">
            {chips::chooser()}
            {live(backlight)}
            {live(dimming)}
            {live(bias)}
        </aside>
    }
    .into_any()
}

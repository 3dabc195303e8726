//! One input of the design, derived from its declaration in the engine.

use crate::state::{Editor, Field, Message, Store, store};
use crate::widgets::{effect, live, nothing, paragraph, rich, span};
use boostlight_engine::{Choice, Circuit, Group, Key, Unit};
use leptos::prelude::*;

pub fn id_of(field: Field) -> String {
    match field {
        Field::Input(key) => format!("field-{}", key.name()),
        Field::Current => "field-current".into(),
    }
}

/// A label that is clear away from the field's own section.
pub fn label_of(field: Field) -> String {
    match field {
        Field::Input(
            key @ (Key::COut
            | Key::COutV
            | Key::Esr
            | Key::Dcr
            | Key::DiodeVr
            | Key::DiodeIf
            | Key::DiodeIpk
            | Key::DiodeKind
            | Key::DiodeVf),
        ) => format!("{} ({})", short_label(field), key.part()),
        Field::Input(Key::Dim) => "Dimming".into(),
        _ => short_label(field).into(),
    }
}

fn short_label(field: Field) -> &'static str {
    if let Field::Input(key) = field { key.input().label() } else { "LED current" }
}

fn help_of(field: Field) -> &'static str {
    if let Field::Input(key) = field {
        key.input().help()
    } else {
        "Type the current that you want in each string, and get the nearest E96 resistor."
    }
}

/// A part number is typed, since it need not be in the library.
fn is_part(key: Key) -> bool {
    matches!(key, Key::Inductor | Key::Capacitor | Key::Diode)
}

/// What a custom chip does is never presumed in the form, since what is not given becomes a condition.
fn is_custom_choice(key: Key) -> bool {
    key != Key::Chip && key.input().group() == Group::Chip
}

/// All that a field shows.
#[derive(Clone, PartialEq)]
struct Shown {
    text: String,
    hint: String,
    problem: Option<String>,
    assumed: bool,
    /// The word in force, and the entries to pick from.
    choices: Option<(String, Vec<Choice>)>,
}

impl Shown {
    fn of(field: Field, editor: &Editor) -> Self {
        let (key, circuit) = (if let Field::Input(key) = field { Some(key) } else { None }, &editor.circuit);
        let choices = |key: Key| {
            let choices = (!is_part(key)).then(|| key.input().choices(circuit.driver(), None))??;
            let in_force = || circuit.form_text(key).filter(|_| !is_custom_choice(key));
            Some((editor.design().spelling(key).or_else(in_force).unwrap_or_default(), choices))
        };
        Shown {
            text: editor.text(field),
            hint: key.map(|key| placeholder(circuit, key)).unwrap_or_default(),
            problem: editor.problem_in(field),
            assumed: key.is_some_and(|key| circuit.is_assumed(key)),
            choices: key.and_then(choices),
        }
    }
}

fn select(store: Store, key: Key, shown: RwSignal<Shown>) -> AnyView {
    let field = Field::Input(key);
    let choices = Memo::new(move |_| shown.read().choices.clone().unwrap_or_default().1);
    let is_chosen = move |name: &str| shown.read().choices.as_ref().is_some_and(|(chosen, _)| chosen == name);
    let option = move |name: &'static str, text: String| view! { <option value=name prop:selected=move || is_chosen(name)>{text}</option> };
    let options = move || {
        let unnamed = match key {
            Key::Led => Some(option("", "Typed values".into())),
            Key::ChipLike => Some(option("", "none".into())),
            Key::COutSize | Key::COutType | Key::DiodeKind | Key::EnPull => {
                Some(option("", "not known".into()))
            }
            _ if is_custom_choice(key) => Some(option("", "not given".into())),
            _ => None,
        };
        let choices = choices.get();
        let named = |family: &str| {
            let entry = |choice: &Choice| {
                let detail = if key == Key::Led { format!(" · {}", choice.detail) } else { String::new() };
                option(choice.name, format!("{}{detail}", key.in_words(choice.name))).into_any()
            };
            choices.iter().filter(|choice| choice.family == family).map(entry).collect::<Vec<_>>()
        };
        let mut families: Vec<&'static str> = Vec::new();
        for choice in choices.iter().filter(|choice| !choice.family.is_empty()) {
            families.extend(Some(choice.family).filter(|family| !families.contains(family)));
        }
        let headed = families
            .into_iter()
            .map(|family| leptos::html::optgroup().label(family).child(named(family)).into_any());
        unnamed.map(IntoAny::into_any).into_iter().chain(named("")).chain(headed).collect::<Vec<_>>()
    };
    let on_change = move |event| {
        store.choose(field, event_target_value(&event));
    };
    let id = id_of(field);
    view! { <select aria-describedby=format!("{id}-about") id=id aria-invalid=move || shown.read().problem.is_some().to_string() on:change=on_change>{options}</select> }.into_any()
}

/// The value that stands while the field is empty.
fn placeholder(circuit: &Circuit, key: Key) -> String {
    match key {
        _ if circuit.design().spelling(key).is_some() => None,
        Key::SimVin => Some(format!("{:.2}", circuit.simulated_vin())),
        Key::Inductor | Key::Capacitor => Some("any part number".into()),
        Key::Leds => Some("one cathode".into()),
        Key::Stop => Some("auto".into()),
        Key::Name | Key::Notes | Key::ChipName => None,
        _ if key.input().group() == Group::Chip && circuit.design().spelling(Key::ChipLike).is_some() => {
            Some("as the original".into())
        }
        Key::ChipVfb | Key::ChipFsw => Some("required".into()),
        _ => circuit.form_text(key).or(Some("not given".into())),
    }
    .unwrap_or_default()
}

/// More LED current takes a smaller resistor.
fn step(store: Store, field: Field, is_up: bool) -> Option<()> {
    let circuit = store.circuit.get_untracked();
    let (key, is_up) = match field {
        _ if store.stale.get_untracked() => return None,
        Field::Input(key) => (key, is_up),
        Field::Current => (Key::resistor_of(circuit.driver()), !is_up),
    };
    store.send(Message::Type(Field::Input(key), circuit.stepped(key, is_up)?));
    Some(())
}

fn on_key(store: Store, field: Field, event: &web_sys::KeyboardEvent) {
    let key = event.key();
    if matches!(key.as_str(), "ArrowUp" | "ArrowDown") && step(store, field, key == "ArrowUp").is_some() {
        event.prevent_default();
    }
    let is_hardware = !matches!(field, Field::Input(key) if matches!(key.input().group(), Group::Simulation | Group::About));
    if key == "Enter" && is_hardware && untrack(|| super::is_objected_to(store)) {
        // Or the same keystroke would press the button that gets the focus.
        event.prevent_default();
        super::go_to_fix(store);
    }
}

fn text_entry(store: Store, field: Field, shown: RwSignal<Shown>) -> AnyView {
    let unit = if let Field::Input(key) = field { key.input().form_unit() } else { "mA".into() };
    let (id, on_input) =
        (id_of(field), move |event| store.send(Message::Type(field, event_target_value(&event))));
    let on_blur = move |_| store.send(Message::Leave(field));
    if field == Field::Input(Key::Notes) {
        return view! { <textarea id=id rows="3" prop:value=move || shown.read().text.clone() on:input=on_input on:blur=on_blur></textarea> }.into_any();
    }
    view! {
        <span class="entry">
            <input
                type="text"
                autocomplete="off"
                autocapitalize="off"
                spellcheck="false"
                aria-describedby=format!("{id}-about")
                id=id
                aria-invalid=move || shown.read().problem.is_some().to_string()
                placeholder=move || shown.read().hint.clone()
                prop:value=move || shown.read().text.clone()
                on:input=on_input
                on:keydown=move |event| on_key(store, field, &event)
                on:blur=on_blur
            />
            <span class="unit">{unit}</span>
        </span>
    }
    .into_any()
}

/// A label, the entry, and under it the field's error or what follows from it.
pub fn field(field: Field) -> AnyView {
    let store = store();
    // One effect guards the field's many bindings, most of which a keystroke leaves as they are.
    let shown = RwSignal::new(Shown::of(field, &store.editor.read_untracked()));
    effect(move || {
        let now = Shown::of(field, &store.editor.read());
        if *shown.read_untracked() != now {
            shown.set(now);
        }
    });
    let is_choice = shown.read_untracked().choices.is_some();
    let (entry, wide) = match field {
        Field::Input(key) if is_choice => (select(store, key, shown), key == Key::Led),
        _ => (
            text_entry(store, field, shown),
            matches!(
                field,
                Field::Input(
                    Key::Inductor
                        | Key::Capacitor
                        | Key::Diode
                        | Key::VfPoints
                        | Key::Name
                        | Key::Notes
                        | Key::Designators
                )
            ),
        ),
    };
    let id = id_of(field);
    view! {
        <div class="field" class:wide=wide title=help_of(field).replace('_', "")>
            <label for=id.clone()>{rich(short_label(field))}</label>
            {live(move || match &*shown.read() {
Shown { assumed: false, .. } => nothing(),
Shown { text, .. } => span("assumed", if text.is_empty() { "assumed" } else { "± assumed" }), })}
            {entry}
            <div id=format!("{id}-about")>
                <p class="problem" aria-live="polite">{live(move || rich(shown.read().problem.as_deref().unwrap_or_default()))}</p>
                <p class="help">{rich(help_of(field))}</p>
            </div>
        </div>
    }
    .into_any()
}

/// What the E96 resistor really gives.
pub fn resulting_current() -> AnyView {
    let store = store();
    let text = move || {
        let circuit = store.circuit.read();
        let resistor = circuit.shown(Key::resistor_of(circuit.driver())).unwrap_or_default();
        format!(
            "{resistor} gives {} a string.",
            Unit::Amp.show_digits(circuit.design().led_current().unwrap_or(f64::NAN), 4)
        )
    };
    live(move || paragraph("result wide", &text()))
}

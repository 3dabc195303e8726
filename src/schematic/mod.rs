//! The application circuit as SVG, with the design's values.

mod backlight;
mod bias;
mod pen;

use crate::state::{Field, store};
use boostlight_engine::{Circuit, Finding, Key};
use leptos::prelude::*;
use pen::Pen;

#[derive(Clone, Copy, PartialEq)]
pub enum Sheet {
    Backlight,
    Bias,
}

pub fn svg(sheet: Sheet, circuit: &Circuit, findings: &[Finding], interactive: bool) -> String {
    // The chip and the input stand on both sheets, each marked for that sheet's findings.
    let own: Vec<Finding> = findings
        .iter()
        .filter(|f| f.key.input().group().is_bias() == (sheet == Sheet::Bias) || f.key == Key::VbatDelay)
        .cloned()
        .collect();
    let mut pen = Pen::new(circuit.bom_covering(&[]), &own, interactive);
    let (size, name) = match sheet {
        Sheet::Backlight => (backlight::draw(&mut pen, circuit), "backlight"),
        Sheet::Bias => (bias::draw(&mut pen, circuit), "bias supplies"),
    };
    pen.finish(size, &format!("Schematic of the {} {name}", circuit.chip().name()))
}

/// A part leads to its field when it is clicked, or on Enter or Space.
pub fn schematic(sheet: Sheet) -> AnyView {
    let store = store();
    let follow = move |event: &web_sys::Event| {
        let part = event_target::<web_sys::Element>(event).closest("[data-key]").ok().flatten();
        if let Some(key) = part.and_then(|part| Key::named(&part.get_attribute("data-key")?)) {
            event.prevent_default();
            crate::form::go_to(store, Field::Input(key));
        }
    };
    let drawing =
        crate::widgets::trailing(move || svg(sheet, &store.circuit.read(), &store.findings.read(), true));
    let on_key = move |event: web_sys::KeyboardEvent| {
        if matches!(event.key().as_str(), "Enter" | " ") {
            follow(&event);
        }
    };
    view! {
        <div
            class="schematic"
            class:large=sheet == Sheet::Bias
            inner_html=move || drawing.get()
            on:click=move |event| follow(&event)
            on:keydown=on_key
        ></div>
    }
    .into_any()
}

pub fn download(sheet: Sheet) -> AnyView {
    let (store, bias) = (store(), sheet == Sheet::Bias);
    crate::widgets::button(if bias { "Bias schematic as SVG" } else { "Schematic as SVG" }, move || {
        let drawing = svg(sheet, &store.circuit.read_untracked(), &store.findings.read_untracked(), false);
        crate::browser::download(
            &store.file_name(if bias { "-bias.svg" } else { ".svg" }),
            "image/svg+xml",
            &drawing,
        );
    })
}

//! The engine's schematic on the page, where each part leads to its field.

use crate::state::{Field, store};
use boostlight_engine::{Circuit, Finding, Key};
use leptos::prelude::*;

/// It holds its own way of drawing, so that the first screen does not carry the other sheet's.
#[derive(Clone, Copy)]
pub struct Sheet {
    pub draw: fn(&Circuit, &[Finding], bool) -> String,
    is_bias: bool,
}

impl Sheet {
    pub const BACKLIGHT: Sheet = Sheet { draw: Circuit::schematic_svg, is_bias: false };
    pub const BIAS: Sheet = Sheet { draw: Circuit::bias_schematic_svg, is_bias: true };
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
    let shown = crate::widgets::trailing(move || (store.circuit.get(), store.findings.get()));
    let drawing = move || {
        let (circuit, findings) = &*shown.read();
        (sheet.draw)(circuit, findings, true)
    };
    let on_key = move |event: web_sys::KeyboardEvent| {
        if matches!(event.key().as_str(), "Enter" | " ") {
            follow(&event);
        }
    };
    view! {
        <div
            class="schematic"
            class:large=sheet.is_bias
            inner_html=drawing
            on:click=move |event| follow(&event)
            on:keydown=on_key
        ></div>
    }
    .into_any()
}

pub fn download(sheet: Sheet) -> AnyView {
    let (store, bias) = (store(), sheet.is_bias);
    crate::widgets::button(if bias { "Bias schematic as SVG" } else { "Schematic as SVG" }, move || {
        let drawing = (sheet.draw)(&store.circuit.read_untracked(), &store.findings.read_untracked(), false);
        crate::browser::download(
            &store.file_name(if bias { "-bias.svg" } else { ".svg" }),
            "image/svg+xml",
            &drawing,
        );
    })
}

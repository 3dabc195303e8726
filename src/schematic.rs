//! The engine's schematic on the page, where each part can be opened.

use crate::state::{Card, store};
use boostlight_engine::{Circuit, Finding, Key};
use leptos::prelude::*;

/// In a narrower window the bias schematic comes in pieces, in pixels.
const NARROWEST_FOR_BIAS: f64 = 1100.0;

#[derive(Clone, Copy, PartialEq)]
pub enum Sheet {
    Backlight,
    Bias,
}

impl Sheet {
    pub fn draw(self, circuit: &Circuit, findings: &[Finding], is_interactive: bool) -> String {
        match self {
            Sheet::Backlight => circuit.schematic_svg(findings, is_interactive),
            Sheet::Bias => circuit.bias_schematic_svg(findings, is_interactive),
        }
    }
}

/// A part opens when it is clicked, or on Enter or Space.
pub fn schematic(sheet: Sheet) -> AnyView {
    let store = store();
    let follow = move |event: &web_sys::Event| {
        let part = event_target::<web_sys::Element>(event).closest("[data-key]").ok().flatten();
        let named = |part: web_sys::Element| {
            Some((part.get_attribute("data-part")?, Key::named(&part.get_attribute("data-key")?)?))
        };
        if let Some((part, key)) = part.and_then(named) {
            event.prevent_default();
            store.card.set(Some(Card::Part(part, key)));
        }
    };
    let shown = crate::widgets::trailing(move || (store.circuit.get(), store.findings.get()));
    let measure = || {
        window()
            .inner_width()
            .ok()
            .and_then(|width| width.as_f64())
            .is_some_and(|width| width < NARROWEST_FOR_BIAS)
    };
    let is_narrow = RwSignal::new(measure());
    let listener = window_event_listener(leptos::ev::resize, move |_| {
        is_narrow.maybe_update(|old| std::mem::replace(old, measure()) != measure())
    });
    on_cleanup(move || listener.remove());
    let drawing = move || {
        let (circuit, findings) = &*shown.read();
        if sheet == Sheet::Bias && is_narrow.get() {
            circuit.bias_schematic_in_pieces(findings)
        } else {
            sheet.draw(circuit, findings, true)
        }
    };
    let on_key = move |event: web_sys::KeyboardEvent| {
        if matches!(event.key().as_str(), "Enter" | " ") {
            follow(&event);
        }
    };
    view! {
        <div
            class="schematic"
            class:large=sheet == Sheet::Bias
            inner_html=drawing
            on:click=move |event| follow(&event)
            on:keydown=on_key
        ></div>
    }
    .into_any()
}

pub fn download(sheet: Sheet) -> AnyView {
    let (store, bias) = (store(), sheet == Sheet::Bias);
    crate::widgets::button(if bias { "Bias schematic as SVG" } else { "Schematic as SVG" }, move || {
        let drawing = sheet.draw(&store.circuit.read_untracked(), &store.findings.read_untracked(), false);
        crate::browser::download(
            &store.file_name(if bias { "-bias.svg" } else { ".svg" }),
            "image/svg+xml",
            &drawing,
        );
    })
}

//! The two ways to describe the load: a bought panel, or the designer's own LEDs.

use crate::state::{Message, Notice, store};
use crate::widgets::{group, styled_button, toggle};
use crate::worker::Lane;
use crate::worker::requests::{Suggest, Timed};
use boostlight_engine::analysis::{Latitude, Suggestions};
use boostlight_engine::{Input, Key};
use leptos::prelude::*;

/// Whether an input is folded away. `None` where this way of describing the load does not have it.
pub fn is_folded(input: &Input, is_panel: bool) -> Option<bool> {
    match input.key() {
        Key::PanelV | Key::PanelI => is_panel.then_some(false),
        Key::Vf | Key::VfMin | Key::VfMax | Key::Led | Key::VfPoints if is_panel => None,
        Key::Leds | Key::RIset | Key::RSet => Some(is_panel),
        _ => Some(input.is_folded()),
    }
}

pub fn switch() -> AnyView {
    let store = store();
    let option = |label: &str, wants_panel: bool| {
        let is_chosen = Signal::derive(move || store.circuit.read().design().is_panel() == wants_panel);
        toggle(label, is_chosen, move || {
            if !is_chosen.get_untracked() {
                store.send(Message::SwitchLoad);
                // The section is built anew, and the focus must not go with it.
                let first = if wants_panel { Key::PanelV } else { Key::Leds };
                super::go_to(store, crate::state::Field::Input(first));
            }
        })
    };
    group("segmented load", vec![option("A panel", true), option("My own LEDs", false)])
}

/// The one step from a supply and a load to a whole design.
pub fn pick() -> AnyView {
    let store = store();
    let asked = StoredValue::new(String::new());
    let lane = Lane::new(move |(found, _): Timed<Suggestions>| {
        // An answer to an earlier request would take away what was typed since.
        if asked.get_value() != store.link.get_untracked() {
            return;
        }
        let (link, heading, lines) = match found.designs.into_iter().next() {
            Some(best) => (Some(best.link), "Why this design:", best.reasons),
            None => {
                let nearest = found
                    .nearest
                    .map(|(request, _)| format!("The nearest that works is {request}: see Suggest."));
                let lines = found.obstacle.map(|(_, message)| message).into_iter().chain(nearest).collect();
                (None, "No chip drives this load from this supply.", lines)
            }
        };
        // The form is built anew for another chip, and this lane with it.
        let answer = move || {
            link.inspect(|link| store.adopt(link));
            store.notice.set(Some(Notice {
                heading: heading.into(),
                lines,
                about: Some(store.link.get_untracked()),
            }));
            request_animation_frame(|| crate::browser::reveal("notice"));
        };
        set_timeout(answer, std::time::Duration::ZERO);
    });
    styled_button("primary pick", "Choose the chip and parts", move || {
        let marked = store.editor.read_untracked().problems().next().map(|(field, _)| field);
        if let Some(field) = marked {
            return super::go_to(store, field);
        }
        asked.set_value(store.link.get_untracked());
        lane.send(Suggest { link: asked.get_value(), latitude: Latitude::default() });
    })
}

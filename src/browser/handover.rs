//! The page starts in a small module that holds the first screen. When another view is wanted, the
//! whole app loads, takes over the state, and replaces it.

use js_sys::Array;
use leptos::ev::EventDescriptor;
use leptos::prelude::window_event_listener;
use std::cell::Cell;
use wasm_bindgen::prelude::*;

thread_local! {
    static HAS_LEFT: Cell<bool> = const { Cell::new(false) };
}

// Both are defined in `assets/boot.js`.
#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_name = boostlightLoadWhole)]
    fn load(build: &str, leave: JsValue);

    /// The state that the first screen leaves. `None` if that is of another build, and stays.
    #[wasm_bindgen(js_name = boostlightTakeOver)]
    pub fn take_over(build: &str) -> Option<Array>;
}

/// Loads the whole app, and calls `leave` for the state when it is ready. Later calls do nothing.
pub fn load_whole(build: &str, leave: impl FnOnce() -> Array + 'static) {
    load(
        build,
        Closure::once_into_js(move || {
            HAS_LEFT.set(true);
            leave()
        }),
    );
}

/// Whether another module has taken over, so that this one must do nothing more.
pub fn has_left() -> bool {
    HAS_LEFT.get()
}

/// Listens to the window for as long as this module is the page.
pub fn on_window<E: EventDescriptor<EventType: JsCast> + 'static>(
    event: E,
    handle: impl Fn(E::EventType) + 'static,
) {
    window_event_listener(event, move |event| {
        if !has_left() {
            handle(event);
        }
    });
}

//! The web app. No electronics here.

// The layers, from the bottom up. Each uses only those before it, and a test keeps it so.
mod browser;

mod widgets;

mod plot;

mod worker;

mod state;

mod form;

mod schematic;

mod scope;

mod views;

pub use worker::serve_analyses;

/// One module is both the page and the worker that simulates for it.
pub fn start() {
    if web_sys::window().is_none() {
        return worker::serve_simulations();
    }
    std::panic::set_hook(Box::new(|panic| browser::address::show_fault(&panic.to_string())));
    if let Some(loading) = leptos::prelude::document().get_element_by_id("loading") {
        loading.remove();
    }
    leptos::mount::mount_to_body(views::app);
}

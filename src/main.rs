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

/// The one module is both the page and each of its workers.
fn main() {
    if web_sys::window().is_none() {
        return worker::serve();
    }
    std::panic::set_hook(Box::new(|panic| browser::address::show_fault(&panic.to_string())));
    if let Some(loading) = leptos::prelude::document().get_element_by_id("loading") {
        loading.remove();
    }
    leptos::mount::mount_to_body(views::page);
}

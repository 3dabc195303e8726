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

/// The small module is both the first screen and the workers that simulate for it.
pub fn start_first_screen() {
    if web_sys::window().is_none() {
        return worker::serve_first_screen();
    }
    mount(views::first_screen);
}

/// The large module is both the whole page and every worker.
pub fn start_whole() {
    if web_sys::window().is_none() {
        return worker::serve_whole();
    }
    if let Some(state) = browser::handover::take_over(worker::BUILD) {
        mount(move || views::whole(&state));
    }
}

fn mount(page: impl FnOnce() -> leptos::prelude::AnyView + 'static) {
    std::panic::set_hook(Box::new(|panic| browser::address::show_fault(&panic.to_string())));
    if let Some(loading) = leptos::prelude::document().get_element_by_id("loading") {
        loading.remove();
    }
    leptos::mount::mount_to_body(page);
}

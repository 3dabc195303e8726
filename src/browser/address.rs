//! The address bar, and the entries of the browser's history.

use leptos::prelude::*;
use std::cell::{Cell, RefCell};
use std::time::Duration;
use wasm_bindgen::prelude::*;

/// A change of address keeps the browser busy for a frame or two, so it waits for the results.
const DELAY: Duration = Duration::from_millis(60);
/// Safari refuses more than 100 changes of the address in 30 seconds.
const RETRY: Duration = Duration::from_secs(1);
/// In `sessionStorage`: the fragment that the page was left at, and the one that was still waiting.
const UNWRITTEN: &str = "boostlight.unwritten";

thread_local! {
    static FRAGMENT: RefCell<String> = const { RefCell::new(String::new()) };
    static TIMER: Cell<Option<TimeoutHandle>> = const { Cell::new(None) };
    static BEHIND: Cell<bool> = const { Cell::new(false) };
    /// The state of each entry that this visit has made.
    static MARK: Cell<Option<f64>> = const { Cell::new(None) };
}

#[wasm_bindgen]
extern "C" {
    /// Defined in `assets/boot.js`, so that it works after a panic.
    #[wasm_bindgen(js_name = boostlightFault)]
    fn fault(cause: &str, link: &str);
}

pub fn read() -> String {
    window().location().hash().unwrap_or_default().trim_start_matches('#').into()
}

/// This page with another fragment.
pub fn link_to(fragment: &str) -> String {
    let page = window().location().href().unwrap_or_default();
    format!("{}#{fragment}", page.split('#').next().unwrap_or_default())
}

/// Marks the entry that the browser has just gone to. Returns whether its design is to be opened: it has
/// one, and is not of this visit.
pub fn arrive(has_design: bool) -> bool {
    let Ok(history) = window().history() else { return has_design };
    let found = history.state().ok().and_then(|state| state.as_f64());
    let is_another = has_design && (found.is_none() || found != MARK.get());
    if is_another || MARK.get().is_none() {
        MARK.set(found.or(Some(js_sys::Math::random())));
    }
    _ = history.replace_state(&MARK.get().into(), "");
    is_another
}

/// A text that is kept for this visit, through a reload too, but is no part of the link.
pub fn memo() -> String {
    let storage = window().session_storage().ok().flatten();
    storage.and_then(|storage| storage.get_item(&memo_key()).ok()?).unwrap_or_default()
}

pub fn keep_memo(text: &str) {
    if let Ok(Some(storage)) = window().session_storage() {
        _ = if text.is_empty() {
            storage.remove_item(&memo_key())
        } else {
            storage.set_item(&memo_key(), text)
        };
    }
}

fn memo_key() -> String {
    format!("boostlight.visit.{}", MARK.get().unwrap_or_default())
}

/// Notes a design that came from the address, which then stays as it is.
pub fn opened(fragment: String) {
    FRAGMENT.set(fragment);
    BEHIND.set(false);
}

pub fn write(fragment: String) {
    if FRAGMENT.replace(fragment.clone()) != fragment {
        BEHIND.set(true);
        flush_after(DELAY);
    }
}

/// Adds an entry, after the present one has been brought up to date.
pub fn push(fragment: String) {
    flush();
    let link = link_to(&fragment);
    match window()
        .history()
        .and_then(|history| history.push_state_with_url(&MARK.get().into(), "", Some(&link)))
    {
        Ok(()) => opened(fragment),
        Err(_) => write(fragment),
    }
}

fn flush_after(delay: Duration) {
    if let Some(earlier) = TIMER.replace(set_timeout_with_handle(flush, delay).ok()) {
        earlier.clear();
    }
}

/// Writes what is waiting.
pub fn flush() {
    if let (true, Ok(history)) = (BEHIND.replace(false), window().history()) {
        let link = FRAGMENT.with_borrow(|fragment| link_to(fragment));
        if history.replace_state_with_url(&history.state().unwrap_or_default(), "", Some(&link)).is_err() {
            BEHIND.set(true);
            flush_after(RETRY);
        }
    }
}

/// A reload has already taken its address, so what is waiting is left for [`resume`].
pub fn leave() {
    if let (true, Ok(Some(storage))) = (BEHIND.get(), window().session_storage()) {
        _ = storage.set_item(UNWRITTEN, &FRAGMENT.with_borrow(|waiting| format!("{} {waiting}", read())));
    }
    flush();
}

/// Puts into the address the edit that a reload overtook, if there is one.
pub fn resume() {
    let Ok(Some(storage)) = window().session_storage() else { return };
    let unwritten = storage.get_item(UNWRITTEN).ok().flatten().unwrap_or_default();
    _ = storage.remove_item(UNWRITTEN);
    if let Some((_, waiting)) = unwritten.split_once(' ').filter(|(left_at, _)| *left_at == read()) {
        write(waiting.into());
        flush();
    }
}

/// Shows a message with the link of the latest design.
pub fn show_fault(cause: &str) {
    let fragment = FRAGMENT.with(|fragment| fragment.try_borrow().map(|f| f.clone()).unwrap_or_default());
    fault(cause, &link_to(&if fragment.is_empty() { read() } else { fragment }));
}

//! A dialog with a search field, and under it what is found.

use crate::widgets::{live, nothing};
use leptos::prelude::*;

/// The button that opens it, and the dialog. `listing` gets what is searched for, and is built anew at each opening.
pub fn finder(
    id: String,
    [opener, title, hint]: [&'static str; 3],
    listing: Box<dyn Fn(Memo<String>) -> AnyView + Send + Sync>,
) -> AnyView {
    let (is_open, typed) = (RwSignal::new(false), RwSignal::new(String::new()));
    let search = Memo::new(move |_| typed.read().trim().to_owned());
    let on_toggle = move |event: web_sys::Event| {
        is_open.set(crate::browser::has_opened(&event));
        if !is_open.get_untracked() {
            typed.set(String::new());
        }
    };
    let (target, own) = (id.clone(), id.clone());
    view! {
        <button type="button" class="find" popovertarget=target>{opener}</button>
        <div id=own class="finder" popover="auto" role="dialog" aria-label=title on:toggle=on_toggle>
            <div class="asking">
                <span class="entry">
                    <input
                        type="text"
                        autofocus
                        autocomplete="off"
                        spellcheck="false"
                        aria-label=hint
                        placeholder=hint
                        prop:value=move || typed.get()
                        on:input=move |event| typed.set(event_target_value(&event))
                    />
                </span>
                <button type="button" popovertarget=id>"Close"</button>
            </div>
            {live(move || if is_open.get() { untrack(|| listing(search)) } else { nothing() })}
        </div>
    }
    .into_any()
}

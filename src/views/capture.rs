//! EasyScale: load a capture and have it decoded.

use super::timing::{self, Annotated};
use crate::browser;
use crate::state::{Store, store};
use crate::widgets::{
    effect, element, file_button, group, live, note, nothing, panel, plain, progress_bar, text_input,
};
use crate::worker::{Decoded, Lane, requests};
use boostlight_engine::capture::{Capture, CaptureError, MAX_BYTES};
use boostlight_engine::counted;
use leptos::prelude::*;
use std::sync::Arc;

const MOST_LISTED: usize = 300;

/// The capture that the worker holds. It outlasts a visit to another view.
#[derive(Clone, Copy)]
pub struct Loaded {
    name: RwSignal<Option<String>>,
    channel: RwSignal<Option<usize>>,
    result: RwSignal<Option<Result<Arc<Decoded>, String>>>,
    /// Stays when a chosen channel cannot be decoded, so that another can be picked.
    channels: RwSignal<Vec<(String, usize)>>,
    /// What was typed as the sample rate, once the file has turned out to need one.
    rate: RwSignal<String>,
    needs_rate: RwSignal<bool>,
    lane: Lane<requests::Capture>,
}

impl Loaded {
    pub fn new(store: Store) -> Self {
        let (name, channel, result, channels) =
            (RwSignal::new(None), RwSignal::new(None), RwSignal::new(None), RwSignal::new(Vec::new()));
        let (rate, needs_rate) = (RwSignal::new(String::new()), RwSignal::new(false));
        let given_rate = Memo::new(move |_| Capture::read_rate(&rate.read(), true).ok());
        let lane = Lane::new(move |decoded: Result<Decoded, String>| {
            if decoded.as_ref().is_err_and(|error| *error == CaptureError::NoSampleRate.to_string()) {
                needs_rate.set(true);
            }
            decoded.iter().for_each(|decoded| channels.set(decoded.channels.clone()));
            result.set(Some(decoded.map(Arc::new)));
        });
        let request = move || requests::Capture {
            link: store.link.get_untracked(),
            channel: channel.get_untracked(),
            rate: given_rate.get_untracked(),
        };
        // One file's rate is not another's.
        effect(move || {
            store.dropped_capture.track();
            rate.set(String::new());
            needs_rate.set(false);
        });
        effect(move || {
            let Some(blob) = store.dropped_capture.get() else { return };
            given_rate.get();
            name.set(Some(blob.name()));
            channels.set(Vec::new());
            *channel.write_untracked() = None;
            if blob.size() > MAX_BYTES as f64 {
                return result.set(Some(Err(CaptureError::TooLarge.to_string())));
            }
            result.set(None);
            lane.progress.set(Some(0.0));
            leptos::task::spawn_local(async move {
                match browser::read(&blob).await {
                    Some(bytes) => lane.send_with(request(), Some(bytes)),
                    None => {
                        lane.abandon();
                        result.set(Some(Err("the file could not be read".into())));
                    }
                }
            });
        });
        effect(move || {
            store.chip.track();
            channel.track();
            if !channels.read_untracked().is_empty() {
                lane.send(request());
            }
        });
        Loaded { name, channel, result, channels, rate, needs_rate, lane }
    }
}

fn rate_field(Loaded { rate, needs_rate, .. }: Loaded) -> AnyView {
    let problem = move || {
        Capture::read_rate(&rate.read(), true)
            .err()
            .filter(|_| !rate.read().is_empty())
            .map(|error| error.to_string())
    };
    let is_shown = Memo::new(move |_| needs_rate.get());
    live(move || match is_shown.get() {
        true => text_input("Sample rate".into(), "MHz".into(), rate, Signal::derive(problem)),
        false => nothing(),
    })
}

fn channel_picker(loaded: Loaded) -> AnyView {
    let channels = loaded.channels.get();
    if channels.len() < 2 {
        return nothing();
    }
    let chosen = move || loaded.channel.get().or_else(|| Some(loaded.result.get()?.ok()?.channel));
    let option = |(index, (name, edges)): (usize, (String, usize))| view! { <option value=index prop:selected=move || chosen() == Some(index)>{format!("{name} ({})", counted(edges, "edge"))}</option> };
    // A simulator's dump can have thousands of signals.
    let (is_short, likely) = (channels.len() <= MOST_LISTED, untrack(chosen));
    let mut room = MOST_LISTED;
    let is_listed = |(index, (_, edges)): &(usize, (String, usize))| {
        let fits = room > 0 && (is_short || *edges > 16);
        room -= usize::from(fits);
        fits || likely == Some(*index)
    };
    let options: Vec<_> = channels.into_iter().enumerate().filter(is_listed).map(option).collect();
    view! { <label class="inline">"Channel"<select on:change=move |event| loaded.channel.set(event_target_value(&event).parse().ok())>{options}</select></label> }.into_any()
}

pub fn view() -> AnyView {
    let (store, loaded) = (store(), expect_context::<Loaded>());
    let annotated = Memo::new(move |_| {
        let decoded = loaded.result.get()?.ok()?;
        let (name, chip) = (loaded.name.get_untracked()?, store.chip.get_untracked());
        Some(Arc::new(Annotated {
            name,
            chip,
            waveform: decoded.waveform.clone().into(),
            decoding: decoded.decoding.clone(),
        }))
    });
    let take_text = move |text: String| {
        let parts = js_sys::Array::of1(&text.into());
        store.dropped_capture.set(web_sys::File::new_with_str_sequence(&parts, "the pasted text").ok())
    };
    let on_paste = move |event: web_sys::ClipboardEvent| {
        // Megabytes of text would stall the text box, so they never enter it.
        if let Some(text) = event
            .clipboard_data()
            .and_then(|data| data.get_data("text").ok())
            .filter(|text| text.len() > 100_000)
        {
            event.prevent_default();
            take_text(text);
        }
    };
    let paste = view! {
        <textarea rows="1" class="paste" aria-label="Paste a capture" placeholder="…or paste it here" on:paste=on_paste on:input=move |event| take_text(event_target_value(&event))></textarea>
    };
    let pick = file_button("Open a capture", ".vcd,.sr,.csv,.tsv,.txt", move |file| {
        store.dropped_capture.set(Some(file))
    });
    let state = move || match (loaded.name.get(), loaded.result.get()) {
        (None, _) => note(
            "Drop a capture of the enable pin on the page: VCD, PulseView's .sr, or CSV from an analyser or an oscilloscope, up to 100 MB. A channel called PWM is taken for that pin.",
        ),
        (Some(name), None) => plain(format!("Reading {name}…")),
        (Some(name), Some(Err(error))) => {
            element("p", Some("problem"), vec![plain(format!("Cannot read {name}: {error}"))])
        }
        (Some(name), Some(Ok(decoded))) => {
            let clipped =
                if decoded.clipped { " All of it is decoded, but only its start is drawn." } else { "" };
            plain(format!("Read {name}: {}.{clipped}", counted(decoded.frames, "frame")))
        }
    };
    let tools = group(
        "settings",
        vec![
            pick,
            paste.into_any(),
            rate_field(loaded),
            live(move || channel_picker(loaded)),
            progress_bar("Reading the capture", loaded.lane.progress),
        ],
    );
    panel(
        "Decode a capture",
        vec![
            tools,
            view! { <div class="capture-state" role="status">{live(state)}</div> }.into_any(),
            timing::view(annotated, "Capture"),
        ],
    )
}

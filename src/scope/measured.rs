//! An oscilloscope's CSV laid over the simulated waveforms.

use super::readings::Reading;
use super::{Other, Scope};
use crate::browser;
use crate::state::Store;
use crate::widgets::{button, effect, element, live, nothing, plain, progress_bar, text_input};
use crate::worker::Lane;
use crate::worker::requests::{self, Laid, Layer, Recorded};
use boostlight_engine::capture::{CaptureError, MAX_BYTES};
use boostlight_engine::sim::{Bin, Signal as Trace, View};
use boostlight_engine::{Chip, Unit};
use leptos::prelude::*;

/// No oscilloscope has more.
const MOST_CHANNELS: usize = 8;

#[derive(Clone, Copy)]
struct Channel {
    over: RwSignal<Option<Trace>>,
    scale: RwSignal<String>,
}

/// The file that the worker holds, and how it is laid. It outlasts a visit to another view.
#[derive(Clone, Copy)]
pub struct Measured {
    store: Store,
    /// `None` while it is being read.
    recorded: RwSignal<Option<Result<Recorded, String>>>,
    /// Whether the channels and the shift have had their first guess.
    is_placed: RwSignal<bool>,
    channels: [Channel; MOST_CHANNELS],
    shift: RwSignal<String>,
    reader: Lane<requests::Record>,
}

fn read_scale(text: &str) -> Result<f64, String> {
    let scale = Unit::Plain.read(text, 0).map_err(|error| error.to_string())?;
    if (1e-6..=1e6).contains(&scale.abs()) {
        Ok(scale)
    } else {
        Err("its size must lie between a millionth and a million".into())
    }
}

fn read_shift(text: &str) -> Result<f64, String> {
    Unit::Second.read(text, -6).map_err(|error| error.to_string())
}

/// The trace of a channel's name, or else the one whose extremes are nearest to its own, if any is near.
fn likely_trace(chip: &Chip, view: &View, (name, all): &(String, Bin)) -> Option<Trace> {
    let bare = |name: &str| {
        name.split(['(', '[']).next().unwrap_or_default().trim().replace('_', "").to_ascii_lowercase()
    };
    let distance = |(signal, bins): &(Trace, Vec<Bin>)| {
        let own = Bin::merged(bins);
        let apart = ((own.max - all.max).abs() + (own.min - all.min).abs()) / own.max.abs().max(1e-6);
        (if bare(&signal.label(chip)) == bare(name) { -1.0 } else { apart }, *signal)
    };
    let nearest = view.traces.iter().map(distance).min_by(|a, b| a.0.total_cmp(&b.0))?;
    (nearest.0 < 0.6).then_some(nearest.1)
}

impl Measured {
    pub fn new(store: Store) -> Self {
        let recorded = RwSignal::new(None);
        let measured = Measured {
            store,
            recorded,
            is_placed: RwSignal::new(false),
            channels: std::array::from_fn(|_| Channel {
                over: RwSignal::new(None),
                scale: RwSignal::new(String::new()),
            }),
            shift: RwSignal::new(String::new()),
            reader: Lane::new(move |reply| recorded.set(Some(reply))),
        };
        effect(move || store.recording.get().into_iter().for_each(|file| measured.read(file)));
        measured
    }

    fn read(self, file: web_sys::File) {
        self.is_placed.set(false);
        self.recorded.set((file.size() > MAX_BYTES as f64).then(|| Err(CaptureError::TooLarge.to_string())));
        leptos::task::spawn_local(async move {
            if self.recorded.read_untracked().is_none() {
                match browser::read(&file).await {
                    Some(bytes) => self.reader.send_with(requests::Record {}, Some(bytes)),
                    None => self.recorded.set(Some(Err("the file could not be read".into()))),
                }
            }
        });
    }

    fn set_shift(self, seconds: f64) {
        self.shift.set(((seconds * 1e10).round() / 1e4 + 0.0).to_string());
    }

    /// A file that has no sample on view is moved to the view's start.
    fn place(self, recorded: &Recorded, view: &View) {
        let chip = self.store.chip.get_untracked();
        let mut guesses: Vec<_> = recorded
            .channels
            .iter()
            .take(MOST_CHANNELS)
            .map(|channel| likely_trace(&chip, view, channel))
            .collect();
        if guesses.iter().all(Option::is_none) {
            guesses = vec![view.traces.first().map(|trace| trace.0)];
        }
        for (index, channel) in self.channels.iter().enumerate() {
            channel.over.set(guesses.get(index).copied().flatten());
            channel.scale.set("1".into());
        }
        let (start, end) = recorded.span;
        self.set_shift(if end <= view.start || start >= view.end { view.start - start } else { 0.0 });
        self.is_placed.set(true);
    }

    fn layers(self) -> Vec<Layer> {
        let layer = |(channel, settings): (usize, &Channel)| {
            Some(Layer {
                channel,
                signal: settings.over.get()?,
                scale: read_scale(&settings.scale.read()).ok()?,
            })
        };
        self.channels.iter().enumerate().filter_map(layer).collect()
    }

    /// The measured traces on a scope, with what its cursors read on them.
    pub fn follow(self, scope: Scope) -> Memo<Vec<(Other, Reading)>> {
        effect(move || {
            if let (false, Some(Ok(recorded))) = (self.is_placed.get(), self.recorded.get()) {
                scope.views.get()[0].iter().for_each(|view| self.place(&recorded, view));
            }
        });
        let laid = RwSignal::new(Vec::<Laid>::new());
        let lane = Lane::new(move |reply| laid.set(reply));
        effect(move || {
            if let (true, Ok(shift)) = (self.is_placed.get(), read_shift(&self.shift.read())) {
                let (view, columns) = (scope.handles.viewport.get(), scope.handles.surface.columns());
                let (window, cursors) = ((view.start, view.end), self.store.scope.cursors.get());
                lane.send(requests::Overlay { layers: self.layers(), shift, window, columns, cursors });
            }
        });
        Memo::new(move |_| {
            let (true, Some(Ok(recorded))) = (self.is_placed.get(), &*self.recorded.read()) else {
                return Vec::new();
            };
            let trace = |Laid { layer, window, bins, at_cursors }: Laid| {
                let (signal, name) =
                    (layer.signal, format!("{}, measured", recorded.channels.get(layer.channel)?.0));
                let values = at_cursors.map(|value| value.unwrap_or(f64::NAN));
                Some((
                    Other { signal, name: name.clone(), is_pinned: false, window, bins },
                    Reading { signal, name, values },
                ))
            };
            laid.get().into_iter().filter_map(trace).collect()
        })
    }

    fn channel_controls(self, scope: Scope, name: &str, Channel { over, scale }: Channel) -> AnyView {
        let options = move || {
            let option = |(index, signal): (usize, Trace)| {
                let label = signal.label(&self.store.chip.get()).replace('_', "");
                view! { <option value=index prop:selected=move || over.get() == Some(signal)>{label}</option> }
            };
            scope.shown.get().into_iter().enumerate().map(option).collect::<Vec<_>>()
        };
        let on_change = move |event| {
            let index = event_target_value(&event).parse::<usize>().ok();
            over.set(index.and_then(|index| scope.shown.read_untracked().get(index).copied()));
        };
        let (label, is_laid) = (format!("{name} times"), Memo::new(move |_| over.read().is_some()));
        let factor = move || match is_laid.get() {
            true => text_input(
                label.clone(),
                String::new(),
                scale,
                Signal::derive(move || read_scale(&scale.read()).err()),
            ),
            false => nothing(),
        };
        view! {
            <div class="field">
                <label>{format!("{name} over")}<select on:change=on_change><option value="">"nothing"</option>{options}</select></label>
            </div>
            {live(factor)}
        }
        .into_any()
    }

    /// Moves the traces by up to half of the view, and springs back when it is let go.
    fn slider(self, scope: Scope) -> AnyView {
        let before = StoredValue::new(None);
        let on_input = move |event| {
            let from = *before
                .write_value()
                .get_or_insert_with(|| read_shift(&self.shift.read_untracked()).unwrap_or(0.0));
            let share = event_target_value(&event).parse::<f64>().unwrap_or(0.0) / 1000.0;
            self.set_shift(from + share * scope.handles.viewport.get_untracked().span());
        };
        let on_change = move |event| {
            before.set_value(None);
            event_target::<web_sys::HtmlInputElement>(&event).set_value("0");
        };
        view! { <input type="range" class="shifter" min="-500" max="500" value="0" aria-label="Slide the measurement" on:input=on_input on:change=on_change /> }.into_any()
    }

    fn remove(self) {
        self.store.recording.set(None);
        self.is_placed.set(false);
        self.recorded.set(None);
        self.reader.send(requests::Record {});
        self.reader.abandon();
    }

    pub fn controls(self, scope: Scope) -> AnyView {
        live(move || {
            let Some(name) = self.store.recording.get().map(|file| file.name()) else { return nothing() };
            let mut parts = match self.recorded.get() {
                None => vec![
                    plain(format!("Reading {name}…")),
                    progress_bar("Reading the measurement", self.reader.progress),
                ],
                Some(Err(error)) => {
                    vec![element("p", Some("problem"), vec![plain(format!("Cannot read {name}: {error}"))])]
                }
                Some(Ok(recorded)) => untrack(|| {
                    let channels = recorded.channels.iter().zip(self.channels);
                    let problem = Signal::derive(move || read_shift(&self.shift.read()).err());
                    let shift =
                        [text_input("Later by".into(), "µs".into(), self.shift, problem), self.slider(scope)];
                    channels
                        .map(|((name, _), channel)| self.channel_controls(scope, name, channel))
                        .chain(shift)
                        .collect()
                }),
            };
            parts.push(button("Remove", move || self.remove()));
            view! { <div class="settings measured" role="group" aria-label=format!("Measured: {name}")>{parts}</div> }.into_any()
        })
    }
}

//! The two cursors: dragged on the plot or moved by their sliders, and resting on events and peaks.

use super::Scope;
use super::chart::pane_of;
use super::snap::{self, Snap};
use crate::plot::left_of;
use crate::state::{Store, store, to_picosecond};
use crate::widgets::{group, live, nothing, toggle};
use crate::worker::{Lane, Peak, requests};
use boostlight_engine::Unit;
use leptos::prelude::*;
use web_sys::{KeyboardEvent, PointerEvent};

pub const NAMES: [&str; 2] = ["A", "B"];
/// How near an event or a peak, in pixels, a dragged cursor goes to it.
const REACH: f64 = 8.0;

#[derive(Clone, Copy)]
pub struct Cursors {
    store: Store,
    scope: Scope,
    /// The cursor that was last sent to a peak, and that peak.
    resting: StoredValue<Option<(usize, Peak)>>,
    locator: Lane<requests::Locate>,
}

fn put(store: Store, which: usize, time: f64) {
    store.scope.cursors.update(|times| times.iter_mut().for_each(|times| times[which] = to_picosecond(time)));
}

impl Cursors {
    pub fn new(scope: Scope) -> Self {
        let (store, resting) = (store(), StoredValue::new(None::<(usize, Peak)>));
        let locator = Lane::new(move |(peak, time): (Peak, f64)| {
            if let Some((which, _)) = resting.get_value().filter(|(_, wanted)| *wanted == peak) {
                // The picosecond that a cursor reads must hold the peak.
                put(store, which, time - 0.5e-12);
            }
        });
        Cursors { store, scope, resting, locator }
    }

    fn time(self, which: usize) -> Option<f64> {
        Some(self.store.scope.cursors.get()?[which])
    }

    /// Without a pane, the peaks of every trace count.
    fn snap_near(self, time: f64, reach: f64, pane: Option<usize>) -> Option<Snap> {
        let (views, run) = (self.scope.views.read_untracked(), self.store.simulated.get_untracked()?);
        let view = views[0].as_ref()?;
        let events: Vec<f64> = super::chart::marked(&run.outcome).map(|event| event.time).collect();
        snap::near(view, &|signal| pane.is_none() || pane_of(view, signal) == pane, &events, time, reach)
    }

    fn move_to(self, which: usize, time: f64, snap: Option<Snap>) {
        let peak = if let Some(Snap::Peak(peak)) = snap { Some((which, peak)) } else { None };
        let was_resting = std::mem::replace(&mut *self.resting.write_value(), peak);
        match snap {
            Some(Snap::Peak(_)) if was_resting == peak => {}
            Some(Snap::Peak(peak)) => self.locator.send(requests::Locate { peak }),
            Some(Snap::Event(time)) => put(self.store, which, time),
            None => put(self.store, which, time),
        }
    }

    fn drag(self, which: usize, event: &PointerEvent) {
        let handles = self.scope.handles;
        let ((share, width), view) = (handles.locate(event), handles.viewport.get_untracked());
        let (time, pane) = (view.time_at(share.clamp(0.0, 1.0)), handles.surface.pane_at(event));
        let snap = self.snap_near(time, REACH / width * view.span(), Some(pane)).filter(|_| !event.alt_key());
        self.move_to(which, time, snap);
    }

    fn rest_on_nearest(self, which: usize) {
        let (Some(time), span) =
            (untrack(|| self.time(which)), self.scope.handles.viewport.get_untracked().span())
        else {
            return;
        };
        let mut reaches = (0..9).rev().map(|halvings| span / f64::from(1 << halvings));
        self.resting.set_value(None);
        self.move_to(which, time, reaches.find_map(|reach| self.snap_near(time, reach, None)));
    }

    /// The lines on the plot.
    pub fn lines(self) -> AnyView {
        let line = move |(which, name): (usize, &'static str)| {
            let handles = self.scope.handles;
            let share = move || {
                Some(handles.viewport.get().share_of(self.time(which)?))
                    .filter(|share| (0.0..=1.0).contains(share))
            };
            // The line is broken between the panes, where the readings stand.
            let piece = |&(top, bottom): &(f64, f64)| {
                let rem = |length: f64| format!("{}rem", length / 10.0);
                view! { <i style:top=rem(top) style:height=rem(bottom - top)></i> }
            };
            let pieces = move || handles.surface.panes.read().iter().map(piece).collect::<Vec<_>>();
            let line_of = |event: &PointerEvent| event_target::<web_sys::Element>(event);
            let on_down = move |event: PointerEvent| {
                event.stop_propagation();
                self.resting.set_value(None);
                _ = line_of(&event).set_pointer_capture(event.pointer_id());
            };
            let on_move = move |event: PointerEvent| {
                if line_of(&event).has_pointer_capture(event.pointer_id()) {
                    self.drag(which, &event);
                }
            };
            view! {
                <div class="cursor" hidden=move || share().is_none() style:left=move || left_of(share().unwrap_or(0.0)) on:pointerdown=on_down on:pointermove=on_move>
                    {pieces}
                    <span>{name}</span>
                </div>
            }
        };
        NAMES.into_iter().enumerate().map(line).collect::<Vec<_>>().into_any()
    }

    fn slider(self, which: usize) -> AnyView {
        let (viewport, time) = (self.scope.handles.viewport, move || self.time(which).unwrap_or(0.0));
        let on_input = move |event| {
            let share = event_target_value(&event).parse::<f64>().unwrap_or(0.0) / 1000.0;
            self.move_to(which, viewport.get_untracked().time_at(share), None);
        };
        let on_key = move |event: KeyboardEvent| {
            if event.key() == "Enter" {
                self.rest_on_nearest(which);
            }
        };
        view! {
            <label class="slider" title="Enter goes to the nearest event or peak.">
                <span><span class="unseen">"Cursor "</span>{NAMES[which]}</span>
                <input
                    type="range"
                    min="0"
                    max="1000"
                    aria-valuetext=move || Unit::Second.show_digits(time(), 6)
                    prop:value=move || format!("{:.0}", 1000.0 * viewport.get().share_of(time()))
                    on:input=on_input
                    on:keydown=on_key
                />
            </label>
        }
        .into_any()
    }

    /// On the first and the last event in view, where there are two.
    fn first_places(self) -> [f64; 2] {
        let (view, run) = (self.scope.handles.viewport.get_untracked(), self.store.simulated.get_untracked());
        let times = run.iter().flat_map(|run| super::chart::marked(&run.outcome)).map(|event| event.time);
        let in_view: Vec<f64> = times.filter(|time| (view.start..view.end).contains(time)).collect();
        match in_view[..] {
            [first, .., last] if last - first > 0.05 * view.span() => [first, last],
            _ => [0.3, 0.7].map(|share| view.time_at(share)),
        }
        .map(to_picosecond)
    }

    pub fn controls(self) -> AnyView {
        let cursors = self.store.scope.cursors;
        let on = Memo::new(move |_| cursors.read().is_some());
        let switch = move || cursors.set((!on.get_untracked()).then(|| self.first_places()));
        let sliders =
            move || if on.get() { group("buttons", vec![self.slider(0), self.slider(1)]) } else { nothing() };
        group("buttons", vec![toggle("Cursors", on.into(), switch), live(sliders)])
    }
}

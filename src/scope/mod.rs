//! The oscilloscope: asks the worker for what is on view, and draws it.

mod chart;
mod cursors;
mod measured;
pub mod picture;
pub mod pinned;
mod pointer;
pub mod readings;
mod snap;
mod statistics;

use crate::plot::{Chart, Handles, Viewport, zoomable};
use crate::state::{Setup, Store, store};
use crate::widgets::{button, effect, group, live, nothing, progress_bar, span};
use crate::worker::{Framing, Lane, Views, requests, usual_signals};
use boostlight_engine::Unit;
use boostlight_engine::sim::Signal;
pub use chart::{Other, chart};
pub use cursors::Cursors;
use leptos::prelude::*;
pub use measured::Measured;
pub use statistics::{statistics, statistics_of};
use std::sync::Arc;

#[derive(Clone, Copy)]
pub struct Scope {
    pub handles: Handles,
    pub available: Memo<Vec<Signal>>,
    pub shown: Memo<Vec<Signal>>,
    /// The last run and the pinned one.
    pub views: RwSignal<Views>,
    /// What is drawn and counted with the last run.
    pub others: RwSignal<Vec<Other>>,
}

impl Scope {
    pub fn new(setup: Setup) -> Scope {
        let (store, handles) = (store(), Handles::new(setup.zoom));
        let available = Memo::new(move |_| {
            store
                .simulated
                .with(|run| run.as_ref().map(|run| run.outcome.signals.clone()).unwrap_or_default())
        });
        let shown = Memo::new(move |_| {
            let usual = || usual_signals(store.circuit.read().scenario(), &available.read());
            let wanted = setup.chosen.get().unwrap_or_else(usual);
            available.get().into_iter().filter(|signal| wanted.contains(signal)).collect::<Vec<_>>()
        });
        let views = RwSignal::new([None, None]);
        let show = move |[last, pinned]: Views| {
            views.set([last, pinned.filter(|_| setup.pinned.read_untracked().is_some())])
        };
        let lane = Lane::new(show);
        on_cleanup(move || store.framing.set_value(None));

        let mut seen = store.simulated.get_untracked();
        effect(move || {
            let Some((focus, stop, frame)) = store.simulated.with(|run| {
                run.as_ref().map(|run| (run.outcome.focus, run.outcome.stop, run.outcome.frame()))
            }) else {
                return;
            };
            // A link's zoom is not for the run that was on view when it was opened.
            if store.simulated.read().as_ref().is_some_and(|run| run.link == *store.link.read_untracked()) {
                setup.fit((focus, stop));
            }
            let home = Viewport::of((0.0, stop)).showing(frame.0, frame.1);
            handles.home.maybe_update(|old| std::mem::replace(old, home) != home);
            setup.pinned.track();
            let (Viewport { start, end, .. }, columns) = (handles.viewport.get(), handles.surface.columns());
            if columns == 0 {
                return;
            }
            let framing = Framing { signals: shown.get(), window: (start, end), columns };
            store.framing.set_value(Some(framing.clone()));
            // A new run brings its first view with it.
            let run = store
                .simulated
                .get_untracked()
                .filter(|run| seen.replace(run.clone()).is_none_or(|old| !Arc::ptr_eq(&old, run)));
            match run.as_ref().and_then(|run| run.views.as_ref()).filter(|(brought, _)| *brought == framing) {
                Some((_, brought)) => show(brought.clone()),
                None => lane.send(requests::Look { framing }),
            }
        });
        Scope { handles, available, shown, views, others: RwSignal::new(Vec::new()) }
    }

    /// Changes when a view arrives, which is within a frame of each gesture.
    pub fn chart(self, store: Store) -> Option<Chart> {
        let (views, run) = (self.views.read(), store.simulated.get_untracked()?);
        Some(chart(&store.chip.get_untracked(), &run.outcome, views[0].as_ref()?, &self.others.read()))
    }

    /// `overlay` lies on the plot.
    pub fn screen(self, chart: Box<dyn Fn() -> Option<Chart>>, overlay: AnyView) -> AnyView {
        let label = "Simulated waveforms. Their numbers are in the table of the visible span.";
        zoomable(
            self.handles,
            "Scope",
            vec![self.handles.surface.view("fill", label, chart), pointer::readout(self), overlay].into_any(),
        )
    }
}

/// What the run found or how far it is, with a way to stop it.
pub fn status(store: Store) -> AnyView {
    let running = Memo::new(move |_| store.simulation.progress.read().is_some());
    let words = move || match (running.get(), store.cancelled.get(), store.simulated.get()) {
        (false, true, None) => "Cancelled.".to_owned(),
        (true, ..) | (.., None) => "Simulating…".into(),
        (_, true, _) => "Cancelled. The waveforms are of the run before.".into(),
        (.., Some(run)) => run.outcome.steady.map_or_else(
            || format!("Simulated {} in {:.1} ms.", Unit::Second.show(run.outcome.stop), run.milliseconds),
            |steady| steady.description().into(),
        ),
    };
    let action = move || match (running.get(), store.cancelled.get()) {
        (true, _) => button("Cancel", move || store.cancel()),
        (_, true) => button("Run again", move || store.simulate()),
        _ => nothing(),
    };
    let driven = move || match store.drive.get() {
        Some((name, _)) => group(
            "buttons",
            vec![
                crate::widgets::plain(format!("Driven by {name}.")),
                button("Back to the scenario", move || store.drive.set(None)),
            ],
        ),
        None => nothing(),
    };
    group(
        "status",
        vec![
            live(move || span("run-status quiet", &words())),
            progress_bar("Simulation", store.simulation.progress),
            live(action),
            live(driven),
        ],
    )
}

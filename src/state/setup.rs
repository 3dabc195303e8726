//! What is set up on the scope.

use boostlight_engine::sim::{Outcome, Signal};
use leptos::prelude::*;

/// What the user has set up on the scope, which outlasts a visit to another view.
#[derive(Clone, Copy)]
pub struct Setup {
    /// `None` stands for the usual signals.
    pub chosen: RwSignal<Option<Vec<Signal>>>,
    /// The link and the outcome of the run that is kept for comparison.
    pub pinned: RwSignal<Option<(String, Outcome)>>,
    pub zoom: RwSignal<Option<(f64, f64)>>,
    pub cursors: RwSignal<Option<[f64; 2]>>,
    /// The focus and the length of the run that those two belong to. `None` means the next run.
    frame: StoredValue<Option<(f64, f64)>>,
}

impl Setup {
    pub fn new() -> Self {
        Setup {
            chosen: RwSignal::new(None),
            pinned: RwSignal::new(None),
            zoom: RwSignal::new(None),
            cursors: RwSignal::new(None),
            frame: StoredValue::new(None),
        }
    }

    /// The zoom and the cursors are for a run that is still to come.
    pub fn await_run(self) {
        self.frame.set_value(None);
    }

    /// The zoom and the cursors outlast edits that leave the length of the run as it is.
    pub fn fit(self, frame: (f64, f64)) {
        if self.frame.write_value().replace(frame).is_some_and(|old| old != frame) {
            self.zoom.maybe_update(|zoom| zoom.take().is_some());
            self.cursors.maybe_update(|cursors| cursors.take().is_some());
        }
    }
}

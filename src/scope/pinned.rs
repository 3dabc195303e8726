//! A run that is kept for comparison.

use super::{Other, Scope};
use crate::state::Store;
use leptos::prelude::*;

/// The pinned run's traces, as far as it reaches into the view.
pub fn traces(store: Store, scope: Scope) -> Vec<Other> {
    let [Some(view), Some(pinned)] = &*scope.views.read() else { return Vec::new() };
    if pinned.start > view.start || pinned.end - pinned.start < 2e-12 {
        return Vec::new();
    }
    let other = |(signal, bins): &(boostlight_engine::sim::Signal, Vec<_>)| Other {
        signal: *signal,
        name: format!("{}, pinned", signal.label(store.chip.get_untracked())),
        is_pinned: true,
        window: (pinned.start, pinned.end),
        bins: bins.clone(),
    };
    pinned.traces.iter().map(other).collect()
}

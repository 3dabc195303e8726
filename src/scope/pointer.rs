//! The values under the pointer.

use super::Scope;
use crate::plot::left_of;
use crate::state::store;
use crate::widgets::{live, nothing, span};
use boostlight_engine::Unit;
use boostlight_engine::sim::Bin;
use leptos::prelude::*;

/// A column that holds whole switching cycles has a range, and no one value.
fn in_words(unit: Unit, column: Bin, whole: Bin) -> String {
    let show = |value: f32| unit.show_digits(value.into(), 4);
    if column.max - column.min > 0.02 * (whole.max - whole.min) {
        format!("{} to {}", show(column.min), show(column.max))
    } else {
        show(column.mean)
    }
}

pub fn readout(scope: Scope) -> AnyView {
    let store = store();
    live(move || {
        let Some(share) = scope.handles.pointer.get().filter(|share| (0.0..1.0).contains(share)) else {
            return nothing();
        };
        let [Some(view), _] = &*scope.views.read() else { return nothing() };
        let time = Unit::Second.show_digits(view.start + share * (view.end - view.start), 5);
        let line = |(signal, bins): &(boostlight_engine::sim::Signal, Vec<Bin>)| {
            let column = *bins.get((share * bins.len() as f64) as usize)?;
            let value = in_words(signal.unit(), column, Bin::merged(bins));
            Some(span("", &format!("{} {value}", signal.label(&store.chip.get_untracked()))))
        };
        let lines: Vec<AnyView> =
            [span("quiet", &time)].into_iter().chain(view.traces.iter().filter_map(line)).collect();
        let class = if share > 0.5 { "readout leftward" } else { "readout" };
        view! { <div class=class aria-hidden="true" style:left=left_of(share)><p>{lines}</p></div> }
            .into_any()
    })
}

//! The least, greatest and mean value of each trace over the visible span.

use super::{Other, Scope};
use crate::state::store;
use crate::widgets::{group, live, nothing, text_table, trailing};
use boostlight_engine::Chip;
use boostlight_engine::sim::{Bin, View};
use leptos::prelude::*;

fn figures(bins: &[Bin]) -> [f64; 4] {
    let all = Bin::merged(bins.iter().filter(|bin| bin.min <= bin.max));
    [all.min, all.max, all.mean, all.max - all.min].map(f64::from)
}

fn rows(chip: &Chip, view: &View, others: &[Other]) -> Vec<Vec<String>> {
    let mut rows = Vec::new();
    for (signal, bins) in &view.traces {
        let beside = others
            .iter()
            .filter(|other| other.signal == *signal)
            .map(|other| (other.name.clone(), &other.bins));
        for (name, bins) in [(signal.label(chip), bins)].into_iter().chain(beside) {
            rows.push(
                [name]
                    .into_iter()
                    .chain(figures(bins).map(|value| signal.unit().show_digits(value, 4)))
                    .collect(),
            );
        }
    }
    rows
}

fn table(rows: Vec<Vec<String>>, label: &str) -> AnyView {
    text_table("numbers", label, &["Signal", "Min", "Max", "Mean", "Peak to peak"], rows)
}

pub fn statistics_of(chip: &Chip, view: &View, label: &str) -> AnyView {
    table(rows(chip, view, &[]), label)
}

pub fn statistics(scope: Scope) -> AnyView {
    let store = store();
    let shown = trailing(move || (scope.views.read()[0].clone(), scope.others.get()));
    let figures = move || match &*shown.read() {
        (Some(view), others) => table(rows(&store.chip.get_untracked(), view, others), "Visible span"),
        (None, _) => nothing(),
    };
    group("statistics", vec![live(figures)])
}

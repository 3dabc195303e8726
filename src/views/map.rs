//! The operating map: how far a design can be pushed.

use crate::plot::{Axis, Chart, Ink, Pane, Series, Shape, plot};
use crate::state::store;
use crate::widgets::{fold, live, note, nothing, panel, segmented, swatches, text_table};
use crate::worker::{job, requests};
use boostlight_engine::analysis::{MapAxis, MapCell, OperatingMap};
use boostlight_engine::{Severity, Unit, rule_title};
use leptos::prelude::*;

/// The runs of equal cells in a row: first column, last column and cell.
fn runs(map: &OperatingMap, row: usize) -> Vec<(usize, usize, Option<MapCell>)> {
    let mut first = 0;
    let run = |cells: &[Option<MapCell>]| {
        first += cells.len();
        (first - cells.len(), first - 1, cells[0])
    };
    map.cells[row * map.inputs.len()..][..map.inputs.len()].chunk_by(|a, b| a == b).map(run).collect()
}

fn chart(map: &OperatingMap) -> Chart {
    let (dx, dy) = ((map.inputs[1] - map.inputs[0]) / 2.0, (map.loads[1] - map.loads[0]) / 2.0);
    let mut kinds: Vec<(Option<MapCell>, Vec<_>)> = Vec::new();
    for (row, load) in map.loads.iter().enumerate() {
        for (first, last, cell) in runs(map, row) {
            let at = kinds.iter().position(|kind| kind.0 == cell).unwrap_or_else(|| {
                kinds.push((cell, Vec::new()));
                kinds.len() - 1
            });
            kinds[at]
                .1
                .push(([map.inputs[first] - dx, map.inputs[last] + dx, load - dy, load + dy], String::new()));
        }
    }
    let mut series: Vec<Series> = Vec::new();
    for (cell, boxes) in kinds {
        let (ink, opacity) = cell.map_or((Ink::Pass, 0.14), |cell| {
            (ink_of(map, cell.limit), if cell.severity == Severity::Error { 0.75 } else { 0.35 })
        });
        series.push(Series::new("", ink, Shape::Boxes(boxes)).faint(opacity));
    }
    let (low, high, load) = map.design;
    let bracket =
        [(low, load - dy), (low, load + dy), (low, load), (high, load), (high, load - dy), (high, load + dy)];
    series.push(Series::new("This design", Ink::Text, Shape::Line(bracket.into())));
    let ends = |values: &[f64], half: f64, unit: Unit| {
        Axis::new(unit, values[0] - half, values[values.len() - 1] + half)
    };
    Chart::new(
        ends(&map.inputs, dx, Unit::Volt),
        "Input voltage",
        vec![Pane::new(ends(&map.loads, dy, map.load_unit), series)],
    )
}

fn limits_shown(map: &OperatingMap) -> Vec<usize> {
    (0..map.limits.len())
        .filter(|&limit| map.cells.iter().flatten().any(|cell| cell.limit == limit))
        .collect()
}

/// The third series colour is green, which is kept for what passes.
fn colour_of(map: &OperatingMap, limit: usize) -> usize {
    [1, 0, 3, 4, 5, 6, 7][limits_shown(map).iter().position(|&shown| shown == limit).unwrap_or(0) % 7]
}

fn ink_of(map: &OperatingMap, limit: usize) -> Ink {
    Ink::Series(colour_of(map, limit))
}

fn legend(map: &OperatingMap) -> AnyView {
    let limits = limits_shown(map)
        .into_iter()
        .map(|limit| (format!("series-{}", colour_of(map, limit)), map.limits[limit].1.clone()));
    let items: Vec<_> = [("passing".into(), "Passes".into())].into_iter().chain(limits).collect();
    let row = |(row, load): (usize, &f64)| {
        let words = |(first, last, cell): (usize, usize, Option<MapCell>)| {
            let verdict = cell.map_or("passes".into(), |cell| {
                format!("{} ({})", rule_title(&map.limits[cell.limit].0), cell.severity.name())
            });
            format!(
                "{} to {}: {verdict}",
                Unit::Volt.show(map.inputs[first]),
                Unit::Volt.show(map.inputs[last])
            )
        };
        vec![
            map.load_unit.show_short(*load),
            runs(map, row).into_iter().map(words).collect::<Vec<_>>().join("; "),
        ]
    };
    let rows = map.loads.iter().enumerate().step_by(if map.load_unit == Unit::Amp { 3 } else { 1 }).map(row);
    vec![
        swatches(items),
        fold("Numbers", vec![text_table("", "Operating map", &["Load", "Input voltage"], rows)]),
    ]
    .into_any()
}

pub fn view() -> AnyView {
    let (store, axis) = (store(), RwSignal::new(MapAxis::LedCurrent));
    let map = job(move || requests::Map { link: store.link.get(), axis: axis.get() });
    panel(
        "Operating map",
        vec![
            segmented(
                "Vertical axis",
                axis,
                &[(MapAxis::LedCurrent, "LED current"), (MapAxis::LedCount, "LEDs in series")],
            ),
            plot("medium", "Operating map", move || Some(chart(map.get()?.as_ref()))),
            live(move || map.get().map_or_else(nothing, |map| legend(&map))),
            note(
                "Each colour is the limit that binds first: strong where typical parts fail, pale where only the worst case does.",
            ),
        ],
    )
}

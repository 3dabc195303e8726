//! Which limit binds first, over input voltage and load.

use crate::checks::rules::{Rule, Severity, Survey, input_severity, sink_severity};
use crate::circuit::Circuit;
use crate::circuit::board::Board;
use crate::support::units::Unit;
use serde::{Deserialize, Serialize};

const COLUMNS: u32 = 72;
const CURRENT_ROWS: u32 = 48;

/// What varies up the map. The input voltage varies across it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum MapAxis {
    /// The current of each string.
    LedCurrent,
    /// The number of LEDs in series.
    LedCount,
}

/// The limit that is broken furthest in one cell.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct MapCell {
    /// An index into [`OperatingMap::limits`].
    pub limit: usize,
    /// How grave it is to break the limit there.
    pub severity: Severity,
}

/// The verdict on a grid of input voltages and loads.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct OperatingMap {
    /// The centres of the columns and of the rows.
    pub inputs: Vec<f64>,
    /// The centres of the rows, in `load_unit`.
    pub loads: Vec<f64>,
    /// Amperes for a current, plain for a count of LEDs.
    pub load_unit: Unit,
    /// Row by row; `None` where no limit is broken.
    pub cells: Vec<Option<MapCell>>,
    /// The rule and label of each limit.
    pub limits: Vec<(String, String)>,
    /// The design's input range and its load.
    pub design: (f64, f64, f64),
}

fn cell(c: &Circuit, vin: f64, series: f64, current: f64) -> Option<MapCell> {
    let survey = Survey::at(c, &[vin], |board| Board {
        series,
        vf: board.vf + c.led.voltage(current) - c.vf,
        i_led: board.i_led * current / c.i_full,
        mismatch: board.mismatch * series / board.series,
        ..board
    });
    let judged =
        |(rule, _)| Some((rule, survey.breach(rule).map(|(severity, at)| (severity, at.usage.share))?));
    // The chip's own ranges come first among equals.
    let ranges = [
        (Rule::VinRange, input_severity(&c.chip, vin, vin)),
        (Rule::LedCurrent, sink_severity(&c.chip, current)),
    ];
    let outside = ranges.into_iter().filter_map(|(rule, severity)| Some((rule, (severity?, f64::INFINITY))));
    let broken = Rule::limits().filter_map(judged).chain(outside);
    let (rule, (severity, _)) = broken.min_by(|(_, a), (_, b)| a.0.cmp(&b.0).then(b.1.total_cmp(&a.1)))?;
    let cause = survey.cause_of(rule, severity);
    Some(MapCell { limit: labels().position(|(rule, _)| rule == cause)?, severity })
}

fn labels() -> impl Iterator<Item = (Rule, &'static str)> {
    let ranges = [(Rule::VinRange, "Input range"), (Rule::LedCurrent, "Sink current")];
    Rule::limits().map(|(rule, limit)| (rule, limit.label)).chain(ranges)
}

pub(crate) fn of(c: &Circuit, axis: MapAxis) -> OperatingMap {
    let (low, high) =
        (0.85 * c.vin_min.min(c.chip.vin.min), 1.08 * c.vin_max.max(c.chip.vin.max.min(2.0 * c.vin_max)));
    let centres = |count: u32, from: f64, to: f64| {
        (0..count).map(|n| from + (to - from) * (f64::from(n) + 0.5) / f64::from(count)).collect()
    };
    let inputs: Vec<f64> = centres(COLUMNS, low, high);
    let (series, rows) = (f64::from(c.series), (c.series + 4).max(14));
    let (loads, own): (Vec<f64>, f64) = match axis {
        MapAxis::LedCurrent => {
            let top = c.chip.sinks().map_or(3.0 * c.i_full, |sinks| 1.2 * sinks.i_max.min.max(c.i_full));
            (centres(CURRENT_ROWS, 0.0, top), c.i_full)
        }
        MapAxis::LedCount => ((1..=rows).map(f64::from).collect(), series),
    };
    let cell = |vin: f64, load: f64| {
        if axis == MapAxis::LedCount { cell(c, vin, load, c.i_full) } else { cell(c, vin, series, load) }
    };
    OperatingMap {
        cells: loads.iter().flat_map(|&load| inputs.iter().map(move |&vin| cell(vin, load))).collect(),
        limits: labels().map(|(rule, label)| (rule.name().into(), label.into())).collect(),
        design: (c.vin_min, c.vin_max, own),
        load_unit: if axis == MapAxis::LedCount { Unit::Plain } else { Unit::Amp },
        inputs,
        loads,
    }
}

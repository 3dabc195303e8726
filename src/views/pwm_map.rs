//! What the chip does at each PWM frequency and duty, with the design on it.

use crate::plot::{Axis, Chart, Ink, Mark, Pane, Series, Shape, plot};
use crate::state::store;
use crate::widgets::{fold, live, note, panel, paragraph, swatches, text_table};
use boostlight_engine::Unit::{Fraction, Hertz};
use boostlight_engine::analysis::DimmingPlan;
use boostlight_engine::sim::Swing;
use boostlight_engine::{Chip, Flicker, PwmEffect};
use leptos::prelude::*;
use std::sync::Arc;

/// The map is judged at the middle of each cell.
const CELLS_IN_A_DECADE: f64 = 40.0;

/// What a signal does, and where it dims, whether the ear or the eye may notice it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Zone {
    effect: PwmEffect,
    may_flicker: bool,
    may_whine: bool,
}

impl Zone {
    fn label(self) -> &'static str {
        match (self.effect, self.may_whine, self.may_flicker) {
            (PwmEffect::Dims, false, false) => "Dims, quiet and steady",
            (_, true, false) => "Dims, may whine",
            (_, _, true) => "Dims, may whine and flicker",
            (effect, ..) => effect.label(),
        }
    }

    /// The colour on the plot, and the class of the same in the legend.
    fn colour(self) -> (Ink, &'static str) {
        match self.effect {
            _ if self.may_flicker => (Ink::Series(0), "pale series-0"),
            _ if self.may_whine => (Ink::Series(5), "pale series-5"),
            PwmEffect::Dims => (Ink::Pass, "pale pass"),
            PwmEffect::ShutsDown | PwmEffect::Dark => (Ink::Error, "pale error"),
            PwmEffect::EntersEasyScale | PwmEffect::CutShort | PwmEffect::Lifted => {
                (Ink::Series(3), "pale series-3")
            }
            PwmEffect::MayEnterEasyScale => (Ink::Series(0), "pale series-0"),
            PwmEffect::Ripples => (Ink::Series(6), "pale series-6"),
            PwmEffect::TooFast => (Ink::Series(1), "pale series-1"),
            _ => (Ink::Series(7), "pale series-7"),
        }
    }
}

/// A chip in a design, whose bursts at a light load show at any frequency of the signal.
#[derive(Clone, PartialEq)]
struct Dimmer {
    chip: Chip,
    /// The duty below which the bursts may whine, and the one below which they may flicker.
    bursts_below: [f64; 2],
}

impl Dimmer {
    fn new(chip: Chip, swings: &[(f64, Swing)]) -> Dimmer {
        let below = |is_noticed: fn(&Swing) -> bool| {
            let last = swings.iter().rposition(|(_, swing)| swing.is_bursting && is_noticed(swing));
            last.map_or(0.0, |last| swings.get(last + 1).map_or(1.0, |(duty, _)| *duty))
        };
        Dimmer {
            chip,
            bursts_below: [below(Swing::is_audible), below(|swing| swing.flicker() != Flicker::NoEffect)],
        }
    }

    fn zone(&self, frequency: f64, duty: f64) -> Option<Zone> {
        let (effect, by_signal) =
            (self.chip.pwm_effect(frequency, duty)?, self.chip.may_be_noticed(frequency));
        let [may_whine, may_flicker] = [0, 1]
            .map(|sense| effect == PwmEffect::Dims && (by_signal[sense] || duty < self.bursts_below[sense]));
        Some(Zone { effect, may_whine: may_whine || may_flicker, may_flicker })
    }
}

/// The decades that the map covers.
#[derive(Clone, Copy, PartialEq)]
struct Frame {
    lowest_frequency: f64,
    lowest_duty: f64,
}

impl Frame {
    const HIGHEST_FREQUENCY: f64 = 1e6;

    fn around(design: Option<(f64, f64)>) -> Frame {
        let (frequency, duty) = design.filter(|&(_, duty)| duty > 0.0).unwrap_or((1e3, 1.0));
        Frame {
            lowest_frequency: if frequency < 10.0 { 1.0 } else { 10.0 },
            lowest_duty: if duty < 5e-4 { 1e-5 } else { 5e-4 },
        }
    }

    /// The edges of the cells from one end of an axis to the other.
    fn edges(low: f64, high: f64) -> Vec<f64> {
        let count = (CELLS_IN_A_DECADE * (high / low).log10()).round();
        (0..=count as u32).map(|edge| low * (high / low).powf(f64::from(edge) / count)).collect()
    }

    /// The stretches of frequency in which the chip does one thing at a duty.
    fn stretches(self, dimmer: &Dimmer, duty: f64) -> Vec<(Zone, f64, f64)> {
        let mut stretches: Vec<(Zone, f64, f64)> = Vec::new();
        for cell in Frame::edges(self.lowest_frequency, Frame::HIGHEST_FREQUENCY).windows(2) {
            let Some(zone) = dimmer.zone((cell[0] * cell[1]).sqrt(), duty) else { continue };
            match stretches.last_mut() {
                Some(last) if last.0 == zone => last.2 = cell[1],
                _ => stretches.push((zone, cell[0], cell[1])),
            }
        }
        stretches
    }
}

/// Each zone with its boxes, one for each row that it is in.
type Regions = Vec<(Zone, Vec<[f64; 4]>)>;

fn regions(dimmer: &Dimmer, frame: Frame) -> Regions {
    let mut regions = std::collections::BTreeMap::<Zone, Vec<[f64; 4]>>::new();
    for row in Frame::edges(frame.lowest_duty, 1.0).windows(2) {
        for (zone, from, to) in frame.stretches(dimmer, (row[0] * row[1]).sqrt()) {
            regions.entry(zone).or_default().push([from, to, row[0], row[1]]);
        }
    }
    regions.into_iter().rev().collect()
}

/// A region is named where it is widest over the height of a line of text, and away from the design.
fn label((zone, boxes): &(Zone, Vec<[f64; 4]>), own_duty: f64) -> Option<([f64; 4], String)> {
    let line = 10f64.powf(5.0 / CELLS_IN_A_DECADE);
    let is_clear = |row: &&[f64; 4]| !(row[2] / line..row[3] * line).contains(&own_duty);
    let narrowed = |row: &[f64; 4]| {
        let [above, below] = [row[3] * line, row[2] / line].map(|duty| {
            boxes
                .iter()
                .find(|other| (other[2]..=other[3]).contains(&duty) && other[0] < row[1] && row[0] < other[1])
        });
        Some([row[0].max(above?[0]).max(below?[0]), row[1].min(above?[1]).min(below?[1]), row[2], row[3]])
    };
    let (rows, width): (Vec<[f64; 4]>, _) =
        (boxes.iter().filter(is_clear).filter_map(narrowed).collect(), |row: &[f64; 4]| {
            (row[1] / row[0]).ln()
        });
    let widest = rows.iter().map(width).fold(0.0, f64::max);
    let wide: Vec<&[f64; 4]> = rows.iter().filter(|row| width(row) > 0.8 * widest).collect();
    Some((**wide.get(wide.len() / 2)?, zone.label().into()))
}

fn chart(regions: &Regions, frame: Frame, design: Option<(f64, f64)>) -> Chart {
    let filled = |(zone, boxes): &(Zone, Vec<[f64; 4]>)| {
        Series::new(
            "",
            zone.colour().0,
            Shape::Boxes(boxes.iter().map(|&row| (row, String::new())).collect()),
        )
        .faint(0.35)
    };
    let mut series: Vec<Series> = regions.iter().map(filled).collect();
    let labels = regions.iter().filter_map(|region| label(region, design.map_or(0.0, |(_, duty)| duty)));
    series.push(Series::new("", Ink::Text, Shape::Boxes(labels.collect())).faint(0.0));
    series.extend(design.map(|(frequency, duty)| {
        Series::new("", Ink::Text, Shape::Dot(frequency, duty.max(frame.lowest_duty)))
    }));
    let mark = |(at, _): (f64, f64)| Mark { at, label: "this design".into(), ink: Ink::Text };
    let pane = Pane::new(Axis::logarithmic(Fraction, frame.lowest_duty, 1.0), series);
    let x = Axis::logarithmic(Hertz, frame.lowest_frequency, Frame::HIGHEST_FREQUENCY);
    Chart { marks: design.map(mark).into_iter().collect(), ..Chart::new(x, "PWM frequency", vec![pane]) }
}

fn in_words(dimmer: &Dimmer, design: Option<(f64, f64)>) -> String {
    let Some((frequency, duty)) = design else {
        return "Enter a frequency or a duty to see the design on the map.".into();
    };
    let outcome = match dimmer.zone(frequency, duty) {
        _ if duty == 1.0 => "full brightness. The dashed line shows what lower duties would do".into(),
        Some(zone) if duty > 0.0 => zone.label()[..1].to_lowercase() + &zone.label()[1..],
        _ => "dark".into(),
    };
    format!("At {} and {}: {outcome}.", Hertz.show_short(frequency), Fraction.show_short(duty))
}

fn numbers(dimmer: &Dimmer, frame: Frame) -> AnyView {
    let words = |(zone, from, to): (Zone, f64, f64)| {
        format!("{} to {}: {}", Hertz.show_digits(from, 2), Hertz.show_digits(to, 2), zone.label())
    };
    let row = |duty: f64| {
        vec![
            Fraction.show_short(duty),
            frame.stretches(dimmer, duty).into_iter().map(words).collect::<Vec<_>>().join("; "),
        ]
    };
    let table = text_table(
        "",
        "PWM map",
        &["Duty", "Frequency, to within 3 %"],
        [0.9, 0.5, 0.1, 0.01, 0.001].map(row),
    );
    fold("Numbers", vec![table])
}

pub fn view(plan: RwSignal<Option<Arc<DimmingPlan>>>) -> AnyView {
    let store = store();
    let design = Memo::new(move |_| plan.get()?.pwm);
    let dimmer = Memo::new(move |_| {
        Dimmer::new(store.chip.get(), plan.get().as_ref().map_or(&[], |plan| &plan.swings))
    });
    let frame = Memo::new(move |_| Frame::around(design.get()));
    let regions = Memo::new(move |_| regions(&dimmer.read(), frame.get()));
    let is_known = Memo::new(move |_| store.chip.get().pwm_effect(1e3, 0.5).is_some());
    let legend = move || {
        swatches(
            regions.read().iter().map(|(zone, _)| (zone.colour().1.into(), zone.label().into())).collect(),
        )
    };
    let picture = move || {
        let design = design.get();
        Some(chart(&regions.read(), frame.get(), design))
    };
    live(move || {
        let parts = match is_known.get() {
            false => vec![note(
                "The chip's PWM range is not known. Enter it from the datasheet, under More in the chip's section.",
            )],
            true => vec![
                live(move || paragraph("pwm-outcome", &in_words(&dimmer.read(), design.get()))),
                plot("map", "What the chip does at each PWM frequency and duty", picture),
                live(legend),
                live(move || numbers(&dimmer.read(), frame.get())),
            ],
        };
        panel("Where the chip works, and where it is quiet and steady", parts)
    })
}

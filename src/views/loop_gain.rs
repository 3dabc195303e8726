//! The loop's Bode plot.

use crate::plot::{Axis, Chart, Ink, Mark, Pane, numbers, plot};
use crate::state::store;
use crate::widgets::{group, live, note, nothing, panel, paragraph, segmented, text_table};
use crate::worker::{job, requests};
use boostlight_engine::Unit::{Decibel, Degree, Hertz};
use boostlight_engine::analysis::{Bode, Curve, LoopPart, NoBode};
use leptos::prelude::*;

type Plots = Vec<Result<Bode, NoBode>>;

const NAMES: [&str; 3] = ["As designed", "Halved", "Doubled"];

fn curves(plots: &Plots, pick: fn(&Bode) -> &Curve) -> Vec<Curve> {
    plots
        .iter()
        .zip(NAMES)
        .map(|(bode, name)| Curve::new(name, bode.iter().flat_map(|bode| pick(bode).points.clone())))
        .collect()
}

fn chart(plots: &Plots) -> Option<Chart> {
    let own = plots.first()?.as_ref().ok()?;
    let level = |at: f64, label: &str| vec![Mark { at, label: label.into(), ink: Ink::Quiet }];
    let gain =
        Pane { levels: level(0.0, "0 dB"), ..Pane::of_curves(Decibel, &curves(plots, |bode| &bode.gain)) };
    let phase = Pane {
        levels: level(-180.0, "−180°"),
        y: Axis::new(Degree, -280.0, 10.0),
        ..Pane::of_curves(Degree, &curves(plots, |bode| &bode.phase))
    };
    let x = Axis::logarithmic(Hertz, own.gain.points.first()?.0, own.gain.points.last()?.0);
    let marks = own
        .crossover
        .map(|(at, _)| Mark { at, label: "crossover".into(), ink: Ink::Quiet })
        .into_iter()
        .collect();
    Some(Chart { marks, ..Chart::new(x, "Frequency", vec![gain, phase]) })
}

fn figures(plots: &Plots) -> AnyView {
    let row = |(bode, name): (&Result<Bode, NoBode>, &str)| match bode.as_ref().map(|bode| bode.crossover) {
        Ok(Some((frequency, margin))) => {
            vec![name.into(), Hertz.show(frequency), Degree.show_digits(margin, 2)]
        }
        Ok(None) => vec![name.into(), "outside the plot".into(), "–".into()],
        Err(_) => vec![name.into(), "no periodic state".into(), "–".into()],
    };
    let named = |unit: &str, curves: Vec<Curve>| {
        curves
            .into_iter()
            .map(|curve| Curve::new(format!("{}, {unit}", curve.name), curve.points))
            .collect::<Vec<_>>()
    };
    let both =
        [named("dB", curves(plots, |bode| &bode.gain)), named("degrees", curves(plots, |bode| &bode.phase))]
            .concat();
    let summary = text_table(
        "numbers compact",
        "Crossover",
        &["Circuit", "Crossover", "Phase margin"],
        plots.iter().zip(NAMES).map(row),
    );
    group("", vec![summary, numbers((Hertz, "Frequency"), boostlight_engine::Unit::Plain, &both, 8)])
}

pub fn view() -> AnyView {
    let (store, part) = (store(), RwSignal::new(None));
    let plots = job(move || requests::LoopGain { link: store.link.get(), part: part.get() });
    let has_comp_pin = Memo::new(move |_| store.chip.get().has_comp_pin());
    let refusal = Memo::new(move |_| plots.get().and_then(|plots| plots.first()?.as_ref().err().copied()));
    let parts = [
        (None, "None"),
        (Some(LoopPart::Inductor), "L"),
        (Some(LoopPart::OutputCapacitor), "C_OUT"),
        (Some(LoopPart::CompCapacitor), "C_COMP"),
    ];
    let content = move || match refusal.get() {
        Some(reason) => paragraph("", &reason.to_string()),
        None => group(
            "",
            vec![
                note(
                    "The datasheet gives neither the current-sense gain nor the slope compensation. This plot rests on fitted or assumed values, so it shows trends and gives no verdict.",
                ),
                group(
                    "toolbar",
                    vec![group(
                        "buttons",
                        vec![
                            crate::widgets::span("quiet", "Halve and double:"),
                            segmented("Part to vary", part, &parts[..if has_comp_pin.get() { 4 } else { 3 }]),
                        ],
                    )],
                ),
                plot("tall", "Loop gain and phase", move || chart(plots.get()?.as_ref())),
                live(move || plots.get().map_or_else(nothing, |plots| figures(&plots))),
            ],
        ),
    };
    panel("Loop gain", vec![live(content)])
}

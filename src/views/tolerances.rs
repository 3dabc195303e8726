//! Corners and the Monte Carlo analysis.

use crate::plot::{Axis, Chart, Ink, Mark, Pane, Series, Shape, numbers, plot};
use crate::state::store;
use crate::widgets::{
    badge, bar, button, fold, group, live, note, nothing, panel, paragraph, rich, table, text_table,
};
use crate::worker::{job, requests};
use boostlight_engine::analysis::{Curve, DISTRIBUTIONS, Failure, Spread, Tolerances};
use boostlight_engine::{Severity, Unit::Fraction, rule_title};
use leptos::prelude::*;

const BOARDS: u32 = 100_000;

fn histogram(spread: &Spread) -> Chart {
    let half = (spread.corners.1 - spread.corners.0) / spread.histogram.len() as f64 / 2.0;
    let bars = spread
        .histogram
        .iter()
        .filter(|bin| bin.1 > 0.0)
        .map(|&(centre, share)| ([centre - half, centre + half, 0.0, share], String::new()));
    let tallest = spread.histogram.iter().map(|bin| bin.1).fold(0.0, f64::max);
    // A limit far from every board would squeeze them into one bar.
    let near = |at: &f64| (at - spread.mean).abs() < 6.0 * (spread.corners.1 - spread.corners.0);
    let x = Axis::around(
        spread.unit,
        spread.limits.iter().map(|limit| limit.1).filter(near).chain([spread.corners.0, spread.corners.1]),
        0.0,
    );
    let corners = Series::new(
        "All corners",
        Ink::Quiet,
        Shape::Boxes(vec![([spread.corners.0, spread.corners.1, 0.0, 2.0], String::new())]),
    )
    .faint(0.12);
    let pane = Pane::new(
        Axis::new(Fraction, 0.0, 1.25 * tallest),
        vec![corners, Series::new("Boards", Ink::Series(0), Shape::Boxes(bars.collect()))],
    );
    let mut marks: Vec<Mark> = spread
        .limits
        .iter()
        .map(|(label, at)| Mark {
            at: *at,
            label: label.clone(),
            ink: if label == "set" { Ink::Quiet } else { Ink::Error },
        })
        .collect();
    marks.sort_by(|a, b| a.at.total_cmp(&b.at));
    Chart { marks, ..Chart::new(x, &spread.label, vec![pane]) }
}

fn spread_text(spread: &Spread) -> AnyView {
    let show = |value: f64| spread.unit.show(value);
    let limits: String = spread.limits.iter().map(|(name, at)| format!("; {name} {}", show(*at))).collect();
    let summary = format!(
        "Mean {}, σ {}; corners {} to {}{limits}.",
        show(spread.mean),
        show(spread.deviation),
        show(spread.corners.0),
        show(spread.corners.1)
    );
    let ranking = spread
        .ranking
        .iter()
        .take(4)
        .map(|(name, share)| vec![rich(name), bar(*share), rich(&format!("{:.0} %", 100.0 * share))]);
    let ranking = table(
        "numbers bars",
        &format!("Tolerances of {}", spread.label),
        &["Matters most to the margin", "Share", "Variance"],
        ranking.collect(),
    );
    group(
        "",
        vec![
            paragraph("", &summary),
            ranking,
            numbers(
                (spread.unit, &spread.label),
                Fraction,
                &[Curve::new("Boards", spread.histogram.clone())],
                1,
            ),
        ],
    )
}

fn failures(tolerances: &Tolerances, milliseconds: f64) -> AnyView {
    let share = |share: f64| if share == 0.0 { "none".into() } else { Fraction.show_digits(share, 2) };
    let row = |failure: &Failure| {
        let severity = (failure.boards > 0.0)
            .then_some(Severity::Error)
            .or((failure.corners > 0.0).then_some(Severity::Warning));
        vec![
            badge(severity, rule_title(&failure.rule)),
            rich(&share(failure.boards)),
            rich(&share(failure.corners)),
        ]
    };
    let summary = format!(
        "Boards that break a rule: {}, of {} built in {milliseconds:.0} ms. The {} corners put every tolerance at a limit at once.",
        share(tolerances.failing),
        tolerances.boards,
        tolerances.corners
    );
    group(
        "",
        vec![
            paragraph("monte-carlo", &summary),
            table(
                "numbers",
                "Failures",
                &["Rule", "Boards failing", "Corners failing"],
                tolerances.failures.iter().map(row).collect(),
            ),
        ],
    )
}

pub fn view() -> AnyView {
    let (store, seed) = (store(), RwSignal::new(1u64));
    let result =
        job(move || requests::Tolerances { link: store.link.get(), boards: BOARDS, seed: seed.get() });
    let spread = move |(index, title): (usize, &str)| {
        let picture = plot("short", &format!("Histogram: {title}"), move || {
            Some(histogram(&result.get()?.0.spreads[index]))
        });
        panel(
            title,
            vec![
                picture,
                live(move || {
                    result.get().map_or_else(nothing, |result| spread_text(&result.0.spreads[index]))
                }),
            ],
        )
    };
    let assumed = vec![
        note(
            "All are assumed, and independent. A bell is centred on the typical value and ends at the limits, three standard deviations away.",
        ),
        text_table(
            "",
            "Distributions",
            &["Tolerance", "Distribution"],
            DISTRIBUTIONS.map(|(name, shape)| vec![name.into(), shape.into()]),
        ),
    ];
    let reseed = group(
        "buttons",
        vec![
            button("Draw other boards", move || seed.update(|seed| *seed += 1)),
            live(move || crate::widgets::span("quiet", &format!("Seed {}", seed.get()))),
        ],
    );
    let outcome = live(move || {
        result.get().map_or_else(|| note("Building boards…"), |result| failures(&result.0, result.1))
    });
    let yields = vec![reseed, outcome, fold("Distributions", assumed)];
    let spreads =
        group("trio", [(0, "Peak current"), (1, "LED current"), (2, "OVP headroom")].map(spread).into());
    group("stack", vec![group("pair", vec![panel("Boards that fail", yields), super::map::view()]), spreads])
}

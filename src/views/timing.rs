//! A waveform with what the chip makes of it: the diagram, the frames and the findings.

use super::findings;
use crate::plot::{Axis, Chart, Handles, Ink, Mark, Pane, Series, Shape, Viewport, zoom_buttons, zoomable};
use crate::state::store;
use crate::widgets::{
    badge, button, effect, fold, group, live, nothing, paragraph, rich, styled_button, table, text_table,
};
use boostlight_engine::Unit::{Fraction, Plain, Second};
use boostlight_engine::easyscale::{CaptureFinding, Decoding, Frame, Mode, Span, Waveform};
use boostlight_engine::{Chip, Severity};
use boostlight_engine::{counted, rule_title};
use leptos::prelude::*;
use std::sync::Arc;

const MOST_ROWS: usize = 100;

/// A line, its name, and its decoding.
#[derive(PartialEq)]
pub struct Annotated {
    pub name: String,
    pub chip: Chip,
    pub waveform: Arc<Waveform>,
    pub decoding: Decoding,
}

/// The visible edges, of which those within one step of each other become one stroke.
fn trace(waveform: &Waveform, view: &Viewport) -> Vec<(f64, f64)> {
    let (first, step) = (waveform.edges.partition_point(|&time| time < view.start), view.span() / 1500.0);
    let level = |count: usize| f64::from(u8::from(waveform.level_after(count)));
    let (mut points, mut next) = (vec![(view.start, level(first))], first);
    while let Some(&time) = waveform.edges.get(next).filter(|&&time| time <= view.end) {
        let after = next + waveform.edges[next..].partition_point(|&later| later <= time + step);
        points.extend([(time, level(next)), (time, level(next + 1)), (time, level(after))]);
        next = after;
    }
    points.push((view.end, level(next)));
    points
}

fn frame_text(frame: &Frame) -> String {
    format!("code {}{}", frame.code, if frame.valid { "" } else { ", ignored" })
}

fn chart(annotated: &Annotated, view: &Viewport) -> Chart {
    let Annotated { chip, waveform, decoding, .. } = annotated;
    let row = |row: f64, start: f64, end: f64, label: String| ([start, end, row + 0.08, row + 0.92], label);
    let spans = |at: f64, spans: Vec<Span>| {
        Shape::Boxes(spans.into_iter().map(|span| row(at, span.start, span.end, span.label)).collect())
    };
    let visible: Vec<&Frame> =
        decoding.frames.iter().filter(|frame| frame.end >= view.start && frame.time <= view.end).collect();
    let detailed = || visible.iter().filter(|frame| frame.end - frame.time > view.span() / 25.0);
    let fields = detailed()
        .flat_map(|frame| chip.protocol().map(|protocol| frame.fields(protocol)).unwrap_or_default())
        .collect();
    let frames = |valid: bool| {
        Shape::Boxes(
            visible
                .iter()
                .filter(|f| f.valid == valid)
                .take(600)
                .map(|f| row(1.0, f.time, f.end, frame_text(f)))
                .collect(),
        )
    };
    let ends = decoding.modes.iter().skip(1).map(|change| change.0).chain([waveform.end]);
    let modes = decoding
        .modes
        .iter()
        .zip(ends)
        .filter(|((start, _), end)| *end > view.start.max(*start) && *start < view.end);
    let series = vec![
        Series::new("", Ink::Series(0), spans(3.0, detailed().flat_map(|frame| frame.bits()).collect()))
            .faint(0.2),
        Series::new("", Ink::Series(3), spans(2.0, fields)).faint(0.2),
        Series::new("", Ink::Pass, frames(true)).faint(0.25),
        Series::new("", Ink::Error, frames(false)).faint(0.25),
        Series::new(
            "",
            Ink::Quiet,
            Shape::Boxes(
                modes
                    .take(600)
                    .map(|((start, mode), end)| row(0.0, *start, end, mode.name().into()))
                    .collect(),
            ),
        )
        .faint(0.2),
    ];
    let rows = ["mode", "frames", "fields", "bits"]
        .into_iter()
        .zip(0..)
        .map(|(name, at)| (f64::from(at) + 0.5, name.into()))
        .collect();
    let line = Series::new(chip.pins().enable, Ink::Series(0), Shape::Line(trace(waveform, view)));
    let edges =
        &waveform.edges[waveform.edges.partition_point(|&time| time < view.start).saturating_sub(1)..];
    let long_enough = edges
        .windows(2)
        .take(2000)
        .take_while(|pair| pair[0] < view.end)
        .filter(|pair| pair[1] - pair[0] > view.span() / 40.0);
    let lengths = Shape::Boxes(
        long_enough
            .map(|pair| ([pair[0], pair[1], 1.1, 1.5], Second.show_short(pair[1] - pair[0])))
            .collect(),
    );
    let levels = vec![(0.0, "low".into()), (1.0, "high".into())];
    let panes = vec![
        Pane {
            rows: levels,
            ..Pane::new(
                Axis::new(Plain, -0.15, 1.9),
                vec![Series::new("", Ink::Quiet, lengths).faint(0.1), line],
            )
        },
        Pane { rows, ..Pane::new(Axis::new(Plain, 0.0, 4.0), series) },
    ];
    let mark = |f: &CaptureFinding| Mark {
        at: f.time,
        label: rule_title(&f.rule).into(),
        ink: if f.severity == Severity::Error { Ink::Error } else { Ink::Warning },
    };
    let marks =
        decoding.findings.iter().filter(|finding| finding.severity != Severity::Note).map(mark).collect();
    Chart { marks, ..Chart::new(Axis::new(Second, view.start, view.end), "Time", panes) }
}

fn summary(annotated: &Annotated) -> String {
    let decoding = &annotated.decoding;
    let changes: Vec<String> = decoding
        .modes
        .iter()
        .filter(|change| change.1 != Mode::Detecting)
        .skip_while(|change| change.1 == Mode::Shutdown)
        .map(|(time, mode)| match mode {
            Mode::Shutdown => format!("shuts down at {}", Second.show(*time)),
            Mode::Unknown => "is in a mode that the capture does not show".into(),
            _ => format!("is in {} mode from {}", mode.name(), Second.show(*time)),
        })
        .collect();
    let story = match changes.len() {
        0 => "never finishes starting".into(),
        1..=6 => changes.join(", "),
        count => format!("{}, and changes mode {}", changes[..4].join(", "), counted(count - 4, "more time")),
    };
    if !decoding.is_code_known {
        return format!("The chip {story}. Its code is unknown.");
    }
    let share = annotated.chip.protocol().map_or(1.0, |protocol| protocol.share(decoding.code));
    format!(
        "The chip {story}. At the end it holds code {}, {} of full scale.",
        decoding.code,
        Fraction.show(share)
    )
}

fn text(annotated: &Annotated, handles: Handles, label: &str) -> AnyView {
    let Decoding { frames, findings, .. } = &annotated.decoding;
    let locate = move |time: f64, centre: f64, span: f64| {
        styled_button("link", &Second.show_digits(time, 5), move || {
            handles.change(|view| view.centred(centre, span))
        })
    };
    let frame = |f: &Frame| {
        let verdict = if f.valid { badge(None, "taken") } else { badge(Some(Severity::Error), "ignored") };
        let cells =
            [format!("0x{:02X}", f.address), f.code.to_string(), if f.rfa { "yes" } else { "no" }.into()]
                .map(|cell| rich(&cell));
        [locate(f.time, (f.time + f.end) / 2.0, 1.15 * (f.end - f.time))]
            .into_iter()
            .chain(cells)
            .chain([verdict])
            .collect()
    };
    let finding = |f: &CaptureFinding| {
        findings::entry(
            f.severity,
            [super::help::CAPTURE_RULES, &f.rule],
            [&f.message, &f.source],
            locate(f.time, f.time, (8.0 * f.measured.unwrap_or(0.0)).max(200e-6)),
            vec![findings::remedy("Fix: ", &f.fix, nothing())],
        )
    };
    let frames_table = table(
        "numbers compact long",
        &format!("{label}: frames"),
        &["Frame at", "Address", "Code", "RFA", "The chip"],
        frames.iter().take(MOST_ROWS).map(frame).collect(),
    );
    let waveform = &annotated.waveform;
    let level = |(index, pair): (usize, &[f64])| {
        vec![
            Second.show_digits(pair[0], 5),
            if waveform.level_after(index + 1) { "high" } else { "low" }.into(),
            Second.show(pair[1] - pair[0]),
        ]
    };
    let levels = text_table(
        "numbers compact long",
        &format!("{label}: levels"),
        &["From", "Level", "For"],
        waveform.edges.windows(2).enumerate().take(MOST_ROWS).map(level),
    );
    let more = |count: usize, what: &str| {
        if count > MOST_ROWS {
            crate::widgets::note(&format!("The first {MOST_ROWS} of {count} {what} are listed."))
        } else {
            nothing()
        }
    };
    let verdict = if findings.is_empty() {
        badge(None, "Every timing is within its limits")
    } else {
        findings::list(findings.iter().take(MOST_ROWS).map(finding).collect())
    };
    let left = vec![
        if frames.is_empty() { nothing() } else { frames_table },
        more(frames.len(), "frames"),
        fold("Levels and their lengths", vec![levels]),
    ];
    group(
        "",
        vec![
            paragraph("story", &summary(annotated)),
            group("pair", vec![group("", left), group("", vec![verdict, more(findings.len(), "findings")])]),
        ],
    )
}

pub fn view(annotated: Memo<Option<Arc<Annotated>>>, label: &'static str) -> AnyView {
    let (store, handles) = (store(), Handles::new(RwSignal::new(None)));
    effect(move || {
        if let Some(Annotated { waveform, .. }) = annotated.get().as_deref() {
            handles.zoom.set(None);
            handles.home.set(Viewport::of((waveform.start, waveform.end.max(waveform.start + 1e-6))));
        }
    });
    let canvas = handles.surface.view(
        "timing",
        label,
        Box::new(move || Some(chart(annotated.get()?.as_ref(), &handles.viewport.get()))),
    );
    let simulate = move || {
        store.drive.set(
            annotated.get_untracked().map(|annotated| (annotated.name.clone(), annotated.waveform.clone())),
        );
        store.tab.set(super::Tab::Scope);
    };
    let tools = group("toolbar", vec![zoom_buttons(handles), button("Simulate the LED current", simulate)]);
    let words =
        live(move || annotated.get().map_or_else(nothing, |annotated| text(&annotated, handles, label)));
    view! { <div hidden=move || annotated.read().is_none()>{zoomable(handles, label, canvas)}{tools}{words}</div> }.into_any()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_dense_line_is_thinned_but_a_lone_glitch_stays() {
        let levels = std::iter::repeat_n(1e-6, 100_000).chain([0.5, 1e-9, 0.4]);
        let points = trace(&Waveform::from_levels(false, levels), &Viewport::of((0.0, 1.0)));
        assert!(points.len() < 600);
        assert!(points.iter().any(|&(time, level)| (time - 0.6).abs() < 1e-6 && level == 1.0));
        assert_eq!(points.last(), Some(&(1.0, 0.0)));
    }
}

//! Draws a chart on a canvas with plotters.

use super::labels;
use super::outline::outline;
use super::{Axis, Chart, Ink, Mark, Pane, Series, Shape};
use crate::widgets::subscripts;
use plotters::prelude::{Color, DrawingBackend, RGBColor, TextStyle};
use plotters::style::text_anchor::{HPos, Pos, VPos};
use plotters_canvas::CanvasBackend;
use wasm_bindgen::JsCast;
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement};

/// Margins of the plotting area.
pub const LEFT: f64 = 66.0;
pub const RIGHT: f64 = 14.0;
const BOTTOM: f64 = 34.0;
const HEADING: f64 = 19.0;
/// A line of text above a pane.
const LINE: f64 = 14.0;
/// Between the parts of a heading.
const GAP: f64 = 26.0;
const FONT: f64 = 11.5;
/// plotters takes whole numbers, so it is given eighths of a pixel.
const FINE: f64 = 8.0;
const SERIES_COLOURS: usize = 8;

/// The theme's colours, read from the style sheet.
pub struct Palette([RGBColor; 7 + SERIES_COLOURS]);

impl Palette {
    pub fn of(canvas: &HtmlCanvasElement) -> Self {
        let style = leptos::prelude::window().get_computed_style(canvas).ok().flatten();
        Palette(std::array::from_fn(|index| {
            let named =
                ["--surface", "--grid", "--text", "--quiet", "--pass", "--warning", "--error"].get(index);
            let name = named.map_or_else(|| format!("--series-{}", index - 7), |name| (*name).into());
            let value =
                style.as_ref().and_then(|style| style.get_property_value(&name).ok()).unwrap_or_default();
            let [_, red, green, blue] = u32::from_str_radix(value.trim().trim_start_matches('#'), 16)
                .unwrap_or(0x808080)
                .to_be_bytes();
            RGBColor(red, green, blue)
        }))
    }

    fn colour(&self, ink: Ink) -> RGBColor {
        self.0[match ink {
            Ink::Text => 2,
            Ink::Quiet => 3,
            Ink::Pass => 4,
            Ink::Warning => 5,
            Ink::Error => 6,
            Ink::Series(index) => 7 + index % SERIES_COLOURS,
        }]
    }
}

type Point = (f64, f64);

/// Drawing on a canvas cannot fail once it has a context, so the backend's results are dropped.
struct Painter<'a> {
    backend: CanvasBackend,
    context: CanvasRenderingContext2d,
    palette: &'a Palette,
    x: Axis,
    right: f64,
    height: f64,
}

fn fine((x, y): Point) -> (i32, i32) {
    ((x.clamp(-1e6, 1e6) * FINE).round() as i32, (y.clamp(-1e6, 1e6) * FINE).round() as i32)
}

/// The middle of a pixel, where a one-pixel line is sharp.
fn crisp(position: f64) -> f64 {
    position.floor() + 0.5
}

/// Returns the top and the bottom of each pane.
pub fn draw(
    canvas: &HtmlCanvasElement,
    (width, height): Point,
    ratio: f64,
    chart: &Chart,
    palette: &Palette,
) -> Option<Vec<Point>> {
    let size = ((width * ratio).round() as u32, (height * ratio).round() as u32);
    if size != (canvas.width(), canvas.height()) {
        canvas.set_width(size.0);
        canvas.set_height(size.1);
    }
    let context: CanvasRenderingContext2d = canvas.get_context("2d").ok()??.dyn_into().ok()?;
    context.set_transform(ratio / FINE, 0.0, 0.0, ratio / FINE, 0.0, 0.0).ok()?;
    context.set_line_join("round");
    let mut painter = Painter {
        backend: CanvasBackend::with_canvas_object(canvas.clone())?,
        context,
        palette,
        x: chart.x,
        right: width - RIGHT,
        height,
    };
    painter.rectangle((0.0, 0.0), (width, height), palette.0[0], 1.0);

    let ticks = chart.x.ticks((width - LEFT) / 85.0);
    let floor = height - BOTTOM;
    // The marks' labels have rows of their own above the first pane, where they cover nothing.
    let labelled = chart.marks.iter().filter(|mark| !mark.label.is_empty()).count();
    let mark_rows = labelled.min(if height > 450.0 { 3 } else { 2 });
    let caption_rows: Vec<usize> = chart.panes.iter().map(|pane| painter.caption_rows(pane)).collect();
    let head =
        |index: usize| HEADING + LINE * (caption_rows[index] + if index == 0 { mark_rows } else { 0 }) as f64;
    let mut top = 0.0;
    for caption in &chart.captions {
        for line in labels::lines(caption, &|line| painter.width_of(line) < width - LEFT) {
            top += LINE;
            painter.text(&line, (LEFT, top - 5.0), HPos::Left, Ink::Text);
        }
    }
    let room = floor - top - (0..chart.panes.len()).map(head).sum::<f64>();
    let total: f64 = chart.panes.iter().map(|pane| pane.weight).sum();
    let mut spans = Vec::new();
    for (index, pane) in chart.panes.iter().enumerate() {
        let span = (top + head(index), top + head(index) + room.max(0.0) * pane.weight / total);
        painter.pane(pane, span, ticks.marks.iter().map(|tick| tick.0));
        painter.heading(pane, top + HEADING, caption_rows[index] == 0);
        spans.push(span);
        top = span.1;
    }
    for (value, label) in &ticks.marks {
        let centre = painter.x_of(*value).min(width - painter.width_of(label) / 2.0);
        painter.text(label, (centre, floor + 11.0), HPos::Center, Ink::Quiet);
    }
    let title = ticks
        .origin
        .map_or_else(|| chart.x_title.clone(), |origin| format!("{} from {origin}", chart.x_title));
    painter.text(&title, ((LEFT + painter.right) / 2.0, floor + 26.0), HPos::Center, Ink::Quiet);
    painter.marks(&chart.marks, mark_rows, &spans);
    Some(spans)
}

impl Painter<'_> {
    fn x_of(&self, value: f64) -> f64 {
        LEFT + self.x.share(value) * (self.right - LEFT)
    }

    fn rectangle(&mut self, from: Point, to: Point, colour: RGBColor, opacity: f64) {
        _ = self.backend.draw_rect(fine(from), fine(to), &colour.mix(opacity), true);
    }

    fn path(&mut self, points: &mut dyn Iterator<Item = Point>, colour: RGBColor, width: f64, opacity: f64) {
        _ = self
            .backend
            .draw_path(points.map(fine), &colour.mix(opacity).stroke_width((width * FINE) as u32));
    }

    fn dashes(&mut self, from: Point, to: Point, ink: Ink) {
        _ = self.context.set_line_dash(&js_sys::Array::of2(&(4.0 * FINE).into(), &(3.0 * FINE).into()));
        self.path(&mut [from, to].into_iter(), self.palette.colour(ink), 1.0, 1.0);
        _ = self.context.set_line_dash(&js_sys::Array::new());
    }

    /// plotters-canvas measures through the DOM with an inline style, which the page's policy forbids.
    fn measure(&self, text: &str, size: f64) -> f64 {
        self.context.set_font(&format!("{}px sans-serif", size * FINE));
        self.context.measure_text(text).map_or(0.0, |metrics| metrics.width() / FINE)
    }

    fn runs(text: &str) -> impl Iterator<Item = (&str, f64, f64)> {
        subscripts(text)
            .into_iter()
            .flat_map(|(plain, index)| [(plain, FONT, 0.0), (index, 0.78 * FONT, 3.0)])
            .filter(|run| !run.0.is_empty())
    }

    fn width_of(&self, text: &str) -> f64 {
        Self::runs(text).map(|(run, size, _)| self.measure(run, size)).sum()
    }

    /// Returns where the text ends.
    fn text(&mut self, text: &str, (x, y): Point, anchor: HPos, ink: Ink) -> f64 {
        let mut x = match anchor {
            HPos::Left => x,
            HPos::Center => x - self.width_of(text) / 2.0,
            HPos::Right => x - self.width_of(text),
        };
        let colour = self.palette.colour(ink);
        for (run, size, drop) in Self::runs(text) {
            let style = TextStyle::from(("sans-serif", size * FINE))
                .color(&colour)
                .pos(Pos::new(HPos::Left, VPos::Center));
            _ = self.backend.draw_text(run, &style, fine((x, y + drop)));
            x += self.measure(run, size);
        }
        x
    }

    fn pane(&mut self, pane: &Pane, (top, bottom): Point, x_ticks: impl Iterator<Item = f64>) {
        let (grid, y_of) = (self.palette.0[1], |value: f64| bottom - pane.y.share(value) * (bottom - top));
        for x in x_ticks.map(|value| crisp(self.x_of(value))).collect::<Vec<_>>() {
            self.path(&mut [(x, top), (x, bottom)].into_iter(), grid, 1.0, 1.0);
        }
        let ticks =
            if pane.rows.is_empty() { pane.y.ticks((bottom - top) / 30.0).marks } else { pane.rows.clone() };
        let mut last_label = f64::INFINITY;
        for (y, label) in ticks.iter().map(|(value, label)| (crisp(y_of(*value)), label)) {
            self.path(
                &mut [(LEFT, y), (self.right, y)].into_iter(),
                grid,
                1.0,
                if pane.rows.is_empty() { 1.0 } else { 0.0 },
            );
            if (last_label - y).abs() > FONT {
                self.text(label, (LEFT - 6.0, y), HPos::Right, Ink::Quiet);
                last_label = y;
            }
        }
        let (left, right, high, low) = (crisp(LEFT), crisp(self.right), crisp(top), crisp(bottom));
        self.path(
            &mut [(left, high), (right, high), (right, low), (left, low), (left, high)].into_iter(),
            self.palette.colour(Ink::Quiet),
            1.0,
            0.45,
        );

        self.context.save();
        self.context.begin_path();
        self.context.rect(LEFT * FINE, top * FINE, (self.right - LEFT) * FINE, (bottom - top) * FINE);
        self.context.clip();
        pane.series.iter().for_each(|series| self.series(series, &y_of));
        for level in &pane.levels {
            self.dashes((LEFT, crisp(y_of(level.at))), (self.right, crisp(y_of(level.at))), level.ink);
        }
        self.context.restore();
    }

    /// None where the captions fit into the heading.
    fn caption_rows(&self, pane: &Pane) -> usize {
        let names =
            pane.series.iter().map(|series| &series.name).chain(pane.levels.iter().map(|level| &level.label));
        let needed = || names.chain(&pane.captions).map(|text| self.width_of(text) + GAP).sum::<f64>();
        if pane.captions.is_empty() || needed() < self.right - LEFT { 0 } else { pane.captions.len() }
    }

    /// The names of a pane's series and levels, on a line that ends at `top`, and its captions.
    fn heading(&mut self, pane: &Pane, top: f64, is_one_line: bool) {
        let mut x = LEFT;
        for series in pane.series.iter().filter(|series| !series.name.is_empty()) {
            self.rectangle(
                (x, top - 10.0),
                (x + 10.0, top - 7.0),
                self.palette.colour(series.ink),
                if series.is_hatched { 1.0 } else { series.opacity.max(0.4) },
            );
            if series.is_hatched {
                self.rectangle((x + 3.5, top - 10.0), (x + 6.5, top - 7.0), self.palette.0[0], 1.0);
            }
            x = self.text(&series.name, (x + 13.0, top - 9.0), HPos::Left, Ink::Text) + 9.0;
        }
        for (row, caption) in pane.captions.iter().enumerate() {
            let place = match is_one_line {
                true => (x + GAP - 9.0, top - 9.0),
                false => {
                    (LEFT.min(self.right - self.width_of(caption)).max(0.0), top + 5.0 + LINE * row as f64)
                }
            };
            x = self.text(caption, place, HPos::Left, Ink::Text) + 9.0;
        }
        // Levels are named in the heading, in their own colour; one off the scale has no line.
        let mut end = self.right;
        for level in pane.levels.iter().rev() {
            let sign = match pane.y.share(level.at) {
                1.0.. => "↑",
                ..0.0 => "↓",
                _ => "--",
            };
            let label = format!("{sign} {}", level.label);
            self.text(&label, (end, top - 9.0), HPos::Right, level.ink);
            end -= self.width_of(&label) + 10.0;
        }
    }

    fn series(&mut self, series: &Series, y_of: &dyn Fn(f64) -> f64) {
        let (colour, opacity) = (self.palette.colour(series.ink), series.opacity);
        let place =
            |points: &[Point]| points.iter().map(|&(x, y)| (self.x_of(x), y_of(y))).collect::<Vec<Point>>();
        let area = match &series.shape {
            Shape::Line(points) => return self.path(&mut place(points).into_iter(), colour, 1.75, opacity),
            Shape::Area(points) => place(points),
            Shape::Dot(x, y) => {
                let corner = |step: u8| (f64::from(step) * std::f64::consts::FRAC_PI_8).sin_cos();
                (0..16).map(corner).map(|(dx, dy)| (self.x_of(*x) + 5.0 * dx, y_of(*y) + 5.0 * dy)).collect()
            }
            Shape::Envelope { start, end, bins } => {
                let x = |index: usize| {
                    self.x_of(start + (end - start) * (index as f64 + 0.5) / bins.len() as f64)
                };
                let columns = bins.iter().enumerate().filter(|(_, bin)| bin.min <= bin.max);
                outline(
                    &columns
                        .map(|(index, bin)| (x(index), y_of(bin.max.into()), y_of(bin.min.into())))
                        .collect::<Vec<_>>(),
                    0.7,
                )
            }
            Shape::Boxes(boxes) => {
                for ([x0, x1, y0, y1], label) in boxes {
                    let (left, right) =
                        (self.x_of(*x0).max(LEFT).round(), self.x_of(*x1).min(self.right).round());
                    let gap = if label.is_empty() || right - left < 3.0 { 0.0 } else { 1.0 };
                    self.rectangle(
                        (left, y_of(*y1).round()),
                        ((right - gap).max(left + 0.5), y_of(*y0).round()),
                        colour,
                        opacity,
                    );
                    if !label.is_empty() && right - left > 8.0 && self.width_of(label) + 2.0 < right - left {
                        self.text(
                            label,
                            ((left + right) / 2.0, y_of((y0 + y1) / 2.0)),
                            HPos::Center,
                            Ink::Text,
                        );
                    }
                }
                return;
            }
        };
        _ = self.backend.fill_polygon(area.into_iter().map(fine), &colour.mix(opacity));
        if series.is_hatched {
            self.hatch(colour);
        }
    }

    /// Stripes the shape that was filled last.
    fn hatch(&mut self, colour: RGBColor) {
        self.context.save();
        self.context.clip();
        for x in (0..(self.right + self.height) as u32).step_by(9).map(f64::from) {
            self.path(&mut [(x, 0.0), (x - self.height, self.height)].into_iter(), colour, 3.0, 1.0);
        }
        self.context.restore();
    }

    /// Where there is no room for every label, those in a colour come first.
    fn marks(&mut self, marks: &[Mark], rows: usize, panes: &[Point]) {
        let (Some(&(top, _)), axis) = (panes.first(), self.x) else { return };
        let in_view = |is_quiet: bool| {
            marks.iter().filter(move |mark| {
                (axis.min..=axis.max).contains(&mark.at) && (mark.ink == Ink::Quiet) == is_quiet
            })
        };
        let visible: Vec<&Mark> = in_view(false).chain(in_view(true)).take(60).collect();
        let ends = |mark: &&Mark| {
            let (x, width) = (self.x_of(mark.at), self.width_of(&mark.label) + 5.0);
            if x + width > self.right + RIGHT { (x - width, x) } else { (x, x + width) }
        };
        let places: Vec<Point> = visible.iter().map(ends).collect();
        for ((mark, row), (left, _)) in visible.iter().zip(labels::rows(&places, rows)).zip(&places) {
            let x = crisp(self.x_of(mark.at));
            panes.iter().for_each(|&(top, bottom)| self.dashes((x, top), (x, bottom), mark.ink));
            if let Some(row) = row {
                let foot = top - LINE * row as f64;
                self.path(
                    &mut [(x, foot - LINE + 2.0), (x, foot)].into_iter(),
                    self.palette.colour(mark.ink),
                    1.0,
                    1.0,
                );
                self.text(&mark.label, (left + 3.0, foot - 7.0), HPos::Left, mark.ink);
            }
        }
    }
}

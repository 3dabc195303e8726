//! Lays a chart out, and draws its parts.

use super::labels;
use super::outline::outline;
use super::painter::{FONT, LEFT, Painter, Point, RIGHT, crisp};
use super::palette::Palette;
use super::{Chart, Ink, Mark, Pane, Series, Shape};
use plotters::style::text_anchor::HPos;
use web_sys::HtmlCanvasElement;

const BOTTOM: f64 = 34.0;
const HEADING: f64 = 19.0;
/// A line of text above a pane.
const LINE: f64 = 14.0;
/// Between the parts of a heading.
const GAP: f64 = 26.0;

/// Returns the top and the bottom of each pane.
pub fn draw(
    canvas: &HtmlCanvasElement,
    (width, height): Point,
    ratio: f64,
    chart: &Chart,
    palette: &Palette,
) -> Option<Vec<Point>> {
    let mut painter = Painter::new(canvas, (width, height), ratio, chart.x, palette)?;
    painter.rectangle((0.0, 0.0), (width, height), palette.background(), 1.0);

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
    fn pane(&mut self, pane: &Pane, (top, bottom): Point, x_ticks: impl Iterator<Item = f64>) {
        let (grid, y_of) = (self.palette.grid(), |value: f64| bottom - pane.y.share(value) * (bottom - top));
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

        self.clip_to((top, bottom));
        pane.series.iter().for_each(|series| self.series(series, &y_of));
        for level in &pane.levels {
            self.dashes((LEFT, crisp(y_of(level.at))), (self.right, crisp(y_of(level.at))), level.ink);
        }
        self.end_clip();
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
                self.rectangle((x + 3.5, top - 10.0), (x + 6.5, top - 7.0), self.palette.background(), 1.0);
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
        self.polygon(area, colour, opacity);
        if series.is_hatched {
            self.hatch(colour);
        }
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

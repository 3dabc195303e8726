//! Lines, shapes and text on a canvas, with plotters.

use super::palette::Palette;
use super::{Axis, Ink};
use crate::widgets::subscripts;
use plotters::prelude::{Color, DrawingBackend, RGBColor, TextStyle};
use plotters::style::text_anchor::{HPos, Pos, VPos};
use plotters_canvas::CanvasBackend;
use wasm_bindgen::JsCast;
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement};

/// Margins of the plotting area.
pub const LEFT: f64 = 66.0;
pub const RIGHT: f64 = 14.0;
pub const FONT: f64 = 11.5;
/// plotters takes whole numbers, so it is given eighths of a pixel.
const FINE: f64 = 8.0;

pub type Point = (f64, f64);

/// Drawing on a canvas cannot fail once it has a context, so the backend's results are dropped.
pub struct Painter<'a> {
    backend: CanvasBackend,
    context: CanvasRenderingContext2d,
    pub palette: &'a Palette,
    pub x: Axis,
    pub right: f64,
    height: f64,
}

fn fine((x, y): Point) -> (i32, i32) {
    ((x.clamp(-1e6, 1e6) * FINE).round() as i32, (y.clamp(-1e6, 1e6) * FINE).round() as i32)
}

/// The middle of a pixel, where a one-pixel line is sharp.
pub fn crisp(position: f64) -> f64 {
    position.floor() + 0.5
}

impl<'a> Painter<'a> {
    pub fn new(
        canvas: &HtmlCanvasElement,
        (width, height): Point,
        ratio: f64,
        x: Axis,
        palette: &'a Palette,
    ) -> Option<Self> {
        let size = ((width * ratio).round() as u32, (height * ratio).round() as u32);
        if size != (canvas.width(), canvas.height()) {
            canvas.set_width(size.0);
            canvas.set_height(size.1);
        }
        let context: CanvasRenderingContext2d = canvas.get_context("2d").ok()??.dyn_into().ok()?;
        context.set_transform(ratio / FINE, 0.0, 0.0, ratio / FINE, 0.0, 0.0).ok()?;
        context.set_line_join("round");
        Some(Painter {
            backend: CanvasBackend::with_canvas_object(canvas.clone())?,
            context,
            palette,
            x,
            right: width - RIGHT,
            height,
        })
    }

    pub fn x_of(&self, value: f64) -> f64 {
        LEFT + self.x.share(value) * (self.right - LEFT)
    }

    pub fn rectangle(&mut self, from: Point, to: Point, colour: RGBColor, opacity: f64) {
        _ = self.backend.draw_rect(fine(from), fine(to), &colour.mix(opacity), true);
    }

    pub fn path(
        &mut self,
        points: &mut dyn Iterator<Item = Point>,
        colour: RGBColor,
        width: f64,
        opacity: f64,
    ) {
        _ = self
            .backend
            .draw_path(points.map(fine), &colour.mix(opacity).stroke_width((width * FINE) as u32));
    }

    pub fn dashes(&mut self, from: Point, to: Point, ink: Ink) {
        _ = self.context.set_line_dash(&js_sys::Array::of2(&(4.0 * FINE).into(), &(3.0 * FINE).into()));
        self.path(&mut [from, to].into_iter(), self.palette.colour(ink), 1.0, 1.0);
        _ = self.context.set_line_dash(&js_sys::Array::new());
    }

    /// plotters-canvas measures through the DOM with an inline style, which the page's policy forbids.
    fn measure(&self, text: &str, size: f64) -> f64 {
        // The browser keeps a font that is spelt as before, so this is plotters' spelling.
        self.context.set_font(&format!("normal {}px sans-serif", size * FINE));
        self.context.measure_text(text).map_or(0.0, |metrics| metrics.width() / FINE)
    }

    fn runs(text: &str) -> impl Iterator<Item = (&str, f64, f64)> {
        subscripts(text)
            .into_iter()
            .flat_map(|(plain, index)| [(plain, FONT, 0.0), (index, 0.78 * FONT, 3.0)])
            .filter(|run| !run.0.is_empty())
    }

    pub fn width_of(&self, text: &str) -> f64 {
        Self::runs(text).map(|(run, size, _)| self.measure(run, size)).sum()
    }

    /// Returns where the text ends.
    pub fn text(&mut self, text: &str, (x, y): Point, anchor: HPos, ink: Ink) -> f64 {
        let widths: Vec<f64> = Self::runs(text).map(|(run, size, _)| self.measure(run, size)).collect();
        let whole: f64 = widths.iter().sum();
        let mut x = match anchor {
            HPos::Left => x,
            HPos::Center => x - whole / 2.0,
            HPos::Right => x - whole,
        };
        let colour = self.palette.colour(ink);
        for ((run, size, drop), width) in Self::runs(text).zip(widths) {
            let style = TextStyle::from(("sans-serif", size * FINE))
                .color(&colour)
                .pos(Pos::new(HPos::Left, VPos::Center));
            _ = self.backend.draw_text(run, &style, fine((x, y + drop)));
            x += width;
        }
        x
    }

    /// Stripes the shape that was filled last.
    pub fn hatch(&mut self, colour: RGBColor) {
        self.context.save();
        self.context.clip();
        for x in (0..(self.right + self.height) as u32).step_by(9).map(f64::from) {
            self.path(&mut [(x, 0.0), (x - self.height, self.height)].into_iter(), colour, 3.0, 1.0);
        }
        self.context.restore();
    }

    pub fn polygon(&mut self, corners: Vec<Point>, colour: RGBColor, opacity: f64) {
        _ = self.backend.fill_polygon(corners.into_iter().map(fine), &colour.mix(opacity));
    }

    /// Keeps what follows inside the plotting area, between two heights.
    pub fn clip_to(&self, (top, bottom): Point) {
        self.context.save();
        self.context.begin_path();
        self.context.rect(LEFT * FINE, top * FINE, (self.right - LEFT) * FINE, (bottom - top) * FINE);
        self.context.clip();
    }

    pub fn end_clip(&self) {
        self.context.restore();
    }
}

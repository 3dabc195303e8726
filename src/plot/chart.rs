//! What a plot shows, as plain data.

use super::Axis;
use boostlight_engine::Unit;
use boostlight_engine::analysis::Curve;
use boostlight_engine::sim::Bin;

/// A colour of the theme.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Ink {
    Series(usize),
    Text,
    Quiet,
    Pass,
    Warning,
    Error,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Shape {
    Line(Vec<(f64, f64)>),
    /// A closed outline, filled.
    Area(Vec<(f64, f64)>),
    Dot(f64, f64),
    /// The least and greatest value in equal steps from `start` to `end`.
    Envelope {
        start: f64,
        end: f64,
        bins: Vec<Bin>,
    },
    /// Rectangles `[x0, x1, y0, y1]`, each with a label that is drawn where it fits.
    Boxes(Vec<([f64; 4], String)>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Series {
    /// Shown in the pane's heading, unless empty.
    pub name: String,
    pub ink: Ink,
    pub opacity: f64,
    /// Stripes tell it from the others without a colour of its own.
    pub is_hatched: bool,
    pub shape: Shape,
}

impl Series {
    pub fn new(name: impl Into<String>, ink: Ink, shape: Shape) -> Self {
        Series { name: name.into(), ink, opacity: 1.0, is_hatched: false, shape }
    }

    pub fn hatched(self) -> Self {
        Series { is_hatched: true, opacity: 0.3, ..self }
    }

    pub fn faint(self, opacity: f64) -> Self {
        Series { opacity, ..self }
    }
}

/// A labelled line across a pane, or down all panes.
#[derive(Clone, Debug, PartialEq)]
pub struct Mark {
    pub at: f64,
    pub label: String,
    pub ink: Ink,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Pane {
    pub y: Axis,
    /// Labels in place of the axis's ticks.
    pub rows: Vec<(f64, String)>,
    pub series: Vec<Series>,
    pub levels: Vec<Mark>,
    /// Texts in its heading, or under it where they do not fit.
    pub captions: Vec<String>,
    /// Its share of the height.
    pub weight: f64,
}

impl Pane {
    pub fn new(y: Axis, series: Vec<Series>) -> Self {
        Pane { y, rows: Vec::new(), series, levels: Vec::new(), captions: Vec::new(), weight: 1.0 }
    }

    pub fn of_curves(unit: Unit, curves: &[Curve]) -> Self {
        let values = curves.iter().flat_map(|curve| curve.points.iter().map(|point| point.1));
        let line = |(index, curve): (usize, &Curve)| {
            Series::new(&curve.name, Ink::Series(index), Shape::Line(curve.points.clone()))
        };
        Pane::new(Axis::around(unit, values, 0.0), curves.iter().enumerate().map(line).collect())
    }
}

/// Panes stacked on one horizontal axis.
#[derive(Clone, Debug, PartialEq)]
pub struct Chart {
    pub x: Axis,
    pub x_title: String,
    pub panes: Vec<Pane>,
    pub marks: Vec<Mark>,
    /// Paragraphs above everything else.
    pub captions: Vec<String>,
}

impl Chart {
    pub fn new(x: Axis, x_title: &str, panes: Vec<Pane>) -> Self {
        Chart { x, x_title: x_title.into(), panes, marks: Vec::new(), captions: Vec::new() }
    }

    /// One pane of curves, on an axis that just covers them.
    pub fn of_curves(x_unit: Unit, x_title: &str, y_unit: Unit, curves: &[Curve]) -> Self {
        let xs = || curves.iter().flat_map(|curve| curve.points.iter().map(|point| point.0));
        let x = Axis::new(x_unit, xs().fold(f64::INFINITY, f64::min), xs().fold(f64::NEG_INFINITY, f64::max));
        Chart::new(x, x_title, vec![Pane::of_curves(y_unit, curves)])
    }
}

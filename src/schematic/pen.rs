//! Draws standard symbols as SVG text. Two-terminal symbols are 40 units long.

use crate::widgets::subscripts;
use boostlight_engine::{BomLine, Finding, Key, Severity};
use std::fmt::Write;

pub type At = (i32, i32);

#[derive(Clone, Copy, PartialEq)]
pub enum Toward {
    Right,
    Down,
    Left,
}

#[derive(Clone, Copy)]
pub enum Symbol {
    Resistor,
    Capacitor,
    Inductor,
    Schottky,
    Led,
    Fuse,
}

#[derive(Clone, Copy)]
pub enum Align {
    Start,
    Middle,
    End,
}

pub struct Pen<'a> {
    svg: String,
    bom: Vec<BomLine>,
    findings: &'a [Finding],
    /// Whether parts can be focused and clicked.
    interactive: bool,
    /// The drawing's left edge.
    pub left: i32,
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

impl<'a> Pen<'a> {
    pub fn new(bom: Vec<BomLine>, findings: &'a [Finding], interactive: bool) -> Self {
        Pen { svg: String::new(), bom, findings, interactive, left: 0 }
    }

    pub fn finish(self, (right, height): At, title: &str) -> String {
        let (left, width) = (self.left, right - self.left);
        let role = if self.interactive { "group" } else { "img" };
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"{left} 0 {width} {height}\" role=\"{role}\" aria-label=\"{}\" fill=\"none\" \
             stroke=\"currentColor\" stroke-width=\"1.4\" stroke-linecap=\"round\" stroke-linejoin=\"round\" \
             font-family=\"system-ui, sans-serif\" font-size=\"13\">{}</svg>",
            escaped(title),
            self.svg
        )
    }

    pub fn wire(&mut self, points: &[At]) {
        let points: Vec<String> = points.iter().map(|(x, y)| format!("{x},{y}")).collect();
        _ = write!(self.svg, "<polyline points=\"{}\"/>", points.join(" "));
    }

    /// Stands for more of the same.
    pub fn dotted(&mut self, (x0, y0): At, (x1, y1): At) {
        _ = write!(self.svg, "<path d=\"M{x0} {y0}L{x1} {y1}\" stroke-dasharray=\"1 4.5\"/>");
    }

    pub fn dot(&mut self, (x, y): At) {
        _ = write!(self.svg, "<circle cx=\"{x}\" cy=\"{y}\" r=\"2.2\" fill=\"currentColor\"/>");
    }

    pub fn terminal(&mut self, (x, y): At) {
        _ = write!(self.svg, "<circle cx=\"{x}\" cy=\"{y}\" r=\"3\"/>");
    }

    pub fn ground(&mut self, (x, y): At) {
        _ = write!(self.svg, "<path d=\"M{x} {y}v5m-9 0h18m-14.5 4h11m-7.5 4h4\"/>");
    }

    /// The cross on a pin that is left open.
    pub fn unconnected(&mut self, (x, y): At) {
        _ = write!(self.svg, "<path d=\"M{x} {y}m-4-4l8 8m0-8l-8 8\"/>");
    }

    pub fn body(&mut self, (x0, y0): At, (x1, y1): At) {
        _ = write!(
            self.svg,
            "<rect x=\"{x0}\" y=\"{y0}\" width=\"{}\" height=\"{}\" rx=\"3\" fill=\"currentColor\" fill-opacity=\".05\"/>",
            x1 - x0,
            y1 - y0
        );
    }

    fn styled_text(&mut self, (x, y): At, align: Align, attributes: &str, text: &str) {
        let anchor = ["start", "middle", "end"][align as usize];
        _ = write!(
            self.svg,
            "<text x=\"{x}\" y=\"{}\" text-anchor=\"{anchor}\" fill=\"currentColor\" stroke=\"none\" {attributes}>",
            y + 4
        );
        let mut lowered = 0;
        for (plain, index) in subscripts(text) {
            _ = write!(
                self.svg,
                "<tspan dy=\"{}\">{}</tspan><tspan dy=\"3\" font-size=\"10\">{}</tspan>",
                -lowered,
                escaped(plain),
                escaped(index)
            );
            lowered = 3;
        }
        self.svg += "</text>";
    }

    pub fn text(&mut self, at: At, align: Align, text: &str) {
        self.styled_text(at, align, "", text);
    }

    pub fn bold(&mut self, at: At, align: Align, text: &str) {
        self.styled_text(at, align, "font-weight=\"600\"", text);
    }

    /// A pin's or a net's name.
    pub fn small(&mut self, at: At, align: Align, text: &str) {
        self.styled_text(at, align, "font-size=\"11.5\"", text);
    }

    /// A voltage or current that follows from the design.
    pub fn reading(&mut self, at: At, align: Align, text: &str) {
        self.styled_text(at, align, "class=\"reading\" font-style=\"italic\"", text);
    }

    pub fn symbol(&mut self, symbol: Symbol, (x, y): At, toward: Toward) {
        let path = match symbol {
            Symbol::Resistor => "M0 0h5l2.5-5 5 10 5-10 5 10 5-10 5 10 2.5-5h5",
            Symbol::Capacitor => "M0 0h17m0-10v20m6-20v20m0-10h17",
            Symbol::Inductor => "M0 0a5 6 0 0 1 10 0a5 6 0 0 1 10 0a5 6 0 0 1 10 0a5 6 0 0 1 10 0",
            Symbol::Schottky => "M0 0h13m0-7v14l13-7zm10 3v-3h3v14h3v-3m-3-4h14",
            Symbol::Fuse => "M0 0h40M7-5h26v10H7z",
            // An LED is 24 long.
            Symbol::Led => "M0 0h6m0-6v12l11-6zm11 0v12m0-6h7M10-9l4-5m-3 .5l3-.5v3M15-9l4-5m-3 .5l3-.5v3",
        };
        _ = write!(
            self.svg,
            "<path transform=\"translate({x} {y}) rotate({})\" d=\"{path}\"/>",
            90 * toward as i32
        );
    }

    pub fn value(&self, designator: &str) -> String {
        self.bom
            .iter()
            .find(|line| line.designator == designator)
            .map(|line| line.value.clone())
            .unwrap_or_default()
    }

    /// Groups what `draw` draws as a part that leads to its field, and marks it if a rule objects.
    pub fn part(&mut self, designator: &str, [(x0, y0), (x1, y1)]: [At; 2], draw: impl FnOnce(&mut Self)) {
        let line = self.bom.iter().find(|line| line.designator == designator);
        let finding = self
            .findings
            .iter()
            .find(|finding| finding.key.part() == designator && finding.severity != Severity::Note);
        let key = finding.map(|finding| finding.key).or(line.map(|line| line.key)).unwrap_or(Key::Chip);
        let about = finding
            .map_or_else(String::new, |finding| format!(", {}: {}", finding.severity.name(), finding.rule));
        let label = escaped(&format!("{designator} {}{about}", self.value(designator)));
        let access = if self.interactive {
            format!(" role=\"button\" tabindex=\"0\" aria-label=\"{label}\" data-key=\"{}\"", key.name())
        } else {
            String::new()
        };
        _ = write!(
            self.svg,
            "<g class=\"part {}\" data-part=\"{designator}\"{access}><title>{label}</title>",
            finding.map_or("", |f| f.severity.name())
        );
        _ = write!(
            self.svg,
            "<rect class=\"halo\" x=\"{x0}\" y=\"{y0}\" width=\"{}\" height=\"{}\" rx=\"5\" stroke=\"none\"/>",
            x1 - x0,
            y1 - y0
        );
        draw(self);
        if let Some(finding) = finding {
            self.bold(
                (x1 - 1, y0 + 1),
                Align::Middle,
                if finding.severity == Severity::Error { "✕" } else { "▲" },
            );
        }
        self.svg += "</g>";
    }

    /// A horizontal part with its designator and value above it.
    pub fn across(&mut self, designator: &str, symbol: Symbol, (x, y): At) {
        self.part(designator, [(x - 16, y - 43), (x + 56, y + 11)], |pen| {
            pen.symbol(symbol, (x, y), Toward::Right);
            pen.bold((x + 20, y - 33), Align::Middle, designator);
            pen.text((x + 20, y - 18), Align::Middle, &pen.value(designator));
        });
    }

    /// A vertical part with its designator and value to the right, or to the left with [`Align::End`].
    pub fn down(&mut self, designator: &str, symbol: Symbol, (x, y): At, side: Align) {
        let (text, frame) = if matches!(side, Align::End) {
            (x - 14, [(x - 68, y), (x + 13, y + 40)])
        } else {
            (x + 14, [(x - 13, y), (x + 68, y + 40)])
        };
        self.part(designator, frame, |pen| {
            pen.symbol(symbol, (x, y), Toward::Down);
            pen.bold((text, y + 12), side, designator);
            pen.text((text, y + 28), side, &pen.value(designator));
        });
    }

    /// A part from a point on a rail down to ground.
    pub fn shunt(&mut self, designator: &str, symbol: Symbol, (x, y): At, side: Align) {
        self.wire(&[(x, y), (x, y + 10)]);
        self.down(designator, symbol, (x, y + 10), side);
        self.ground((x, y + 50));
    }
}

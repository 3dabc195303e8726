//! A drawing as SVG, in which each part can lead to its field and is marked if a rule objects.

use super::shapes::{FINE, GROUND, Line};
use super::{At, Block, Caption, Drawing, PIN_LENGTH, Part, Toward, line_of};
use crate::checks::rules::{Finding, Severity, rule_title};
use crate::circuit::Circuit;
use crate::design::Key;
use crate::exchange::bom;
use crate::exchange::bom::BomLine;
use crate::support::text::shortened;

/// Of a board's parts that share one symbol.
const MOST_LINES: i32 = 4;
const BOLD: &str = " font-weight=\"600\"";
const SMALL: &str = " font-size=\"11.5\"";
const READING: &str = " class=\"reading\" font-style=\"italic\"";

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

fn pixels((x, y): At) -> At {
    (FINE * x, FINE * y)
}

struct Pen<'a> {
    svg: String,
    circuit: &'a Circuit,
    bom: Vec<BomLine>,
    findings: Vec<&'a Finding>,
    is_interactive: bool,
}

impl Pen<'_> {
    fn line(&mut self, [from, to]: [At; 2], style: &str) {
        let ((x0, y0), (x1, y1)) = (pixels(from), pixels(to));
        self.svg += &format!("<path d=\"M{x0} {y0}L{x1} {y1}\"{style}/>");
    }

    fn shape(&mut self, lines: &[Line], at: At, toward: Toward) {
        let ((x, y), turn) = (pixels(at), 90 * toward as i32);
        self.svg += &format!("<path transform=\"translate({x} {y}) rotate({turn})\" d=\"");
        for (place, (x, y)) in lines.iter().flat_map(|line| line.iter().enumerate()) {
            self.svg += &format!("{}{x} {y}", if place == 0 { "M" } else { "L" });
        }
        self.svg += "\"/>";
    }

    fn circle(&mut self, at: At, style: &str) {
        let (x, y) = pixels(at);
        self.svg += &format!("<circle cx=\"{x}\" cy=\"{y}\" {style}/>");
    }

    fn rectangle(&mut self, [from, to]: [At; 2], style: &str) {
        let ((x, y), (width, height)) = (pixels(from), pixels((to.0 - from.0, to.1 - from.1)));
        self.svg +=
            &format!("<rect x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\" rx=\"4\" {style}/>");
    }

    /// It runs left or right from a point, and is else centred on it.
    fn text(&mut self, text: &str, at: At, toward: Toward, style: &str) {
        let ((x, y), anchor) = (pixels(at), ["start", "middle", "end", "middle"][toward as usize]);
        self.svg += &format!(
            "<text x=\"{x}\" y=\"{}\" text-anchor=\"{anchor}\" fill=\"currentColor\" stroke=\"none\"{style}>{}</text>",
            y + 4,
            escaped(text)
        );
    }

    fn caption(&mut self, (group, index): (&str, usize), (x, y): At, toward: Toward) {
        let line = line_of(&self.bom, group);
        if let Some(parts) = self.circuit.design().board_parts(group, line.key) {
            // Beside a part the lines run down, and above it up. A long list ends in a count.
            let step = if toward == Toward::Up { -2 } else { 2 };
            for (row, part) in (0..MOST_LINES).zip(&parts) {
                let (at, is_last) = (
                    (x, y + 1 - step / 2 + step * row),
                    row == MOST_LINES - 1 && parts.len() > MOST_LINES as usize,
                );
                let text = if is_last {
                    format!("and {} more", parts.len() - row as usize)
                } else {
                    format!("{} {}", part.designator, part.value)
                };
                self.text(shortened(&text, 18), at, toward, SMALL);
            }
            return;
        }
        let own = Some(self.circuit.designator(group)).filter(|own| *own != group);
        let (name, value) = (
            own.unwrap_or(&line.designators[index]).to_owned(),
            line.value.chars().take(18).collect::<String>(),
        );
        self.text(&name, (x, y), toward, BOLD);
        self.text(&value, (x, y + 2), toward, "");
    }

    fn picked(&mut self, group: &str, frame: [At; 2], draw: &dyn Fn(&mut Self)) {
        let line = line_of(&self.bom, group);
        let finding = self.findings.iter().copied().find(|finding| finding.part() == group);
        let (class, key) = finding.map_or(("", line.key), |finding| (finding.severity.name(), finding.key));
        let about =
            finding.map_or_else(String::new, |finding| format!(", {class}: {}", rule_title(finding.rule)));
        let label = escaped(&format!("{} {}{about}", self.circuit.designator(group), line.value));
        self.svg += &format!("<g class=\"part {class}\" data-part=\"{group}\"");
        if self.is_interactive {
            self.svg += &format!(" role=\"button\" tabindex=\"0\" data-key=\"{}\"", key.name());
        }
        self.svg += &format!("><title>{label}</title>");
        self.rectangle(frame, "class=\"halo\" stroke=\"none\"");
        draw(self);
        if let Some(finding) = finding {
            self.text(
                if finding.severity == Severity::Error { "✕" } else { "▲" },
                (frame[1].0, frame[0].1 + 1),
                Toward::Right,
                BOLD,
            );
        }
        self.svg += "</g>";
    }

    fn part(&mut self, part: &Part) {
        let (x, y) = part.middle();
        let (side, at, frame) = match part.caption {
            Caption::Terse => return self.shape(part.symbol.lines(), (x, y), part.toward),
            Caption::Beside(Toward::Right) => {
                // A designator and a value on one line are wider.
                let is_listed = self
                    .circuit
                    .design()
                    .board_parts(part.group, line_of(&self.bom, part.group).key)
                    .is_some();
                (Toward::Right, (x + 2, y - 1), [(x - 2, y - 3), (x + if is_listed { 13 } else { 9 }, y + 3)])
            }
            Caption::Beside(Toward::Left) => {
                (Toward::Left, (x - 2, y - 1), [(x - 10, y - 3), (x + 2, y + 3)])
            }
            Caption::Beside(_) => (Toward::Up, (x, y - 4), [(x - 5, y - 6), (x + 5, y + 2)]),
        };
        self.picked(part.group, frame, &|pen| {
            pen.shape(part.symbol.lines(), (x, y), part.toward);
            pen.caption((part.group, part.index), at, side);
        });
    }

    fn block(&mut self, block: &Block) {
        self.picked(block.group, block.corners, &|pen| {
            pen.rectangle(block.corners, "fill=\"currentColor\" fill-opacity=\".05\"");
            pen.caption((block.group, 0), block.title, Toward::Up);
            for (name, at, side) in &block.pins {
                pen.line([*at, side.step(*at, -PIN_LENGTH)], "");
                let inward = [Toward::Left, Toward::Up, Toward::Right, Toward::Down][*side as usize];
                let depth = if matches!(side, Toward::Up | Toward::Down) { 2 } else { 1 };
                pen.text(name, inward.step(*at, PIN_LENGTH + depth), inward, SMALL);
            }
        });
    }

    fn drawing(&mut self, drawing: &Drawing) {
        let (wires, junctions) = drawing.wiring();
        wires.into_iter().for_each(|wire| self.line(wire, ""));
        junctions.into_iter().for_each(|at| self.circle(at, "r=\"2.2\" fill=\"currentColor\""));
        drawing.dots.iter().for_each(|&ends| self.line(ends, " stroke-dasharray=\"1 4.5\""));
        drawing.grounds.iter().for_each(|&at| self.shape(GROUND, at, Toward::Right));
        drawing
            .open
            .iter()
            .for_each(|&at| self.shape(&[&[(-4, -4), (4, 4)], &[(4, -4), (-4, 4)]], at, Toward::Right));
        drawing.blocks.iter().for_each(|block| self.block(block));
        let (leds, others): (Vec<&Part>, Vec<&Part>) =
            drawing.parts.iter().partition(|part| part.group == "LED");
        others.into_iter().for_each(|part| self.part(part));
        if let Some(frame) = drawing.leds {
            self.picked("LED", frame, &|pen| leds.iter().for_each(|part| pen.part(part)));
        }
        for label in &drawing.labels {
            if label.is_port {
                self.circle(label.at, "r=\"2.5\"");
                self.text(&label.name, label.toward.step(label.at, 1), label.toward, BOLD);
            } else {
                self.text(&label.name, Toward::Up.step(label.at, 1), label.toward, SMALL);
            }
        }
        drawing.notes.iter().for_each(|(note, at, toward)| self.text(note, *at, *toward, READING));
    }
}

pub(crate) fn backlight(c: &Circuit, findings: &[Finding], is_interactive: bool) -> String {
    svg_of(c, super::backlight::draw(Drawing::default(), c), false, findings, is_interactive)
}

pub(crate) fn bias(c: &Circuit, findings: &[Finding], is_interactive: bool) -> String {
    let drawing = c.chip.bias_supplies().map(|_| super::bias::draw(Drawing::default(), c));
    drawing.map_or_else(String::new, |drawing| svg_of(c, drawing, true, findings, is_interactive))
}

pub(crate) fn bias_in_pieces(c: &Circuit, findings: &[Finding]) -> String {
    let pieces = c.chip.bias_supplies().map(|_| super::bias::draw_in_pieces(c)).unwrap_or_default();
    pieces.into_iter().map(|piece| svg_of(c, piece, true, findings, true)).collect()
}

fn svg_of(
    c: &Circuit,
    drawing: Drawing,
    of_bias: bool,
    findings: &[Finding],
    is_interactive: bool,
) -> String {
    // The chip and the input stand on both sheets, each marked for that sheet's findings.
    let is_here = |finding: &&Finding| {
        finding.severity != Severity::Note
            && (finding.key.input().group().is_bias() == of_bias || finding.key == Key::VbatDelay)
    };
    let [from, to] = drawing.extent().map(pixels);
    let svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"{} {} {} {}\" role=\"{}\" \
         aria-label=\"Schematic of the {} {}\" fill=\"none\" stroke=\"currentColor\" stroke-width=\"1.4\" \
         stroke-linecap=\"round\" stroke-linejoin=\"round\" font-family=\"system-ui, sans-serif\" font-size=\"13\">",
        from.0,
        from.1,
        to.0 - from.0,
        to.1 - from.1,
        if is_interactive { "group" } else { "img" },
        escaped(c.chip.part_number()),
        if of_bias { "bias supplies" } else { "backlight" }
    );
    let mut pen = Pen {
        svg,
        circuit: c,
        bom: bom::parts(c, &[]),
        findings: findings.iter().filter(is_here).collect(),
        is_interactive,
    };
    pen.drawing(&drawing);
    pen.svg + "</svg>"
}

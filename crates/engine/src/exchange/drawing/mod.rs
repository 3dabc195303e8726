//! The circuit as a drawing of the BOM's parts. The page's schematic and the KiCad sheet are both made
//! from it. Its grid is 1.27 mm in KiCad, and a character is about one step wide.

mod backlight;
mod bias;
pub mod shapes;
pub mod svg;

use super::bom::BomLine;
use crate::circuit::Circuit;
use shapes::Symbol;

/// Steps to the right, and down.
pub type At = (i32, i32);

/// How far a chip's pins stand out from its body.
pub const PIN_LENGTH: i32 = 2;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Toward {
    Right,
    Down,
    Left,
    Up,
}

impl Toward {
    pub fn step(self, (x, y): At, steps: i32) -> At {
        match self {
            Toward::Right => (x + steps, y),
            Toward::Down => (x, y + steps),
            Toward::Left => (x - steps, y),
            Toward::Up => (x, y - steps),
        }
    }
}

/// Where a part's designator and value stand.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Caption {
    Beside(Toward),
    /// One of many alike: only its designator, and only where every part is drawn.
    Terse,
}

/// A part with two terminals. A diode runs from its anode.
#[derive(Clone, Copy, Debug)]
pub struct Part {
    /// Its line of the BOM, and its place among that line's designators.
    pub group: &'static str,
    pub index: usize,
    pub symbol: Symbol,
    pub at: At,
    pub toward: Toward,
    pub caption: Caption,
}

/// A chip, one unit of it, or a connector.
#[derive(Clone, Debug)]
pub struct Block {
    pub group: &'static str,
    pub corners: [At; 2],
    /// Each pin's name, the point at which a wire meets it, and the side that it stands out to.
    pub pins: Vec<(String, At, Toward)>,
    /// The middle of the designator; the value stands under it.
    pub title: At,
}

/// Wires that end on labels of one name are joined.
#[derive(Clone, Debug)]
pub struct Label {
    pub name: String,
    pub at: At,
    pub toward: Toward,
    /// Whether the net leaves the drawing.
    pub is_port: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Drawing {
    /// Whether every LED is drawn. Otherwise dots stand for those of long strings and of many strings.
    pub is_whole: bool,
    pub parts: Vec<Part>,
    pub blocks: Vec<Block>,
    wires: Vec<[At; 2]>,
    pub grounds: Vec<At>,
    pub labels: Vec<Label>,
    /// Pins that are left open on purpose.
    pub open: Vec<At>,
    /// A figure of the design, with the point at which it starts or ends.
    pub notes: Vec<(String, At, Toward)>,
    dots: Vec<[At; 2]>,
    /// Stands around the LEDs, which are picked as one.
    leds: Option<[At; 2]>,
}

impl Part {
    pub fn end(&self) -> At {
        self.toward.step(self.at, self.symbol.length())
    }

    pub fn middle(&self) -> At {
        self.toward.step(self.at, self.symbol.length() / 2)
    }
}

impl Drawing {
    fn wire(&mut self, points: &[At]) {
        self.wires.extend(points.windows(2).filter(|pair| pair[0] != pair[1]).map(|pair| [pair[0], pair[1]]));
    }

    /// Returns the part's far end.
    fn part(
        &mut self,
        (group, index): (&'static str, usize),
        symbol: Symbol,
        at: At,
        toward: Toward,
        caption: Caption,
    ) -> At {
        let part = Part { group, index, symbol, at, toward, caption };
        self.parts.push(part);
        part.end()
    }

    /// A part along a rail, with its caption above.
    fn across(&mut self, group: &'static str, symbol: Symbol, at: At) -> At {
        self.part((group, 0), symbol, at, Toward::Right, Caption::Beside(Toward::Up))
    }

    /// A part that hangs from a point, with its caption to one side.
    fn down(&mut self, member: (&'static str, usize), symbol: Symbol, (x, y): At, side: Toward) -> At {
        self.wire(&[(x, y), (x, y + 1)]);
        self.part(member, symbol, (x, y + 1), Toward::Down, Caption::Beside(side))
    }

    /// A part from a point down to ground.
    fn shunt(&mut self, group: &'static str, symbol: Symbol, at: At, side: Toward) {
        let end = self.down((group, 0), symbol, at, side);
        self.grounds.push(end);
    }

    /// A short wire from a point to a label.
    fn label(&mut self, name: &str, from: At, toward: Toward, is_port: bool) -> At {
        let at = toward.step(from, 2);
        self.wire(&[from, at]);
        self.labels.push(Label { name: name.into(), at, toward, is_port });
        at
    }

    fn note(&mut self, text: impl Into<String>, at: At, toward: Toward) {
        self.notes.push((text.into(), at, toward));
    }

    /// Every point at which something can be joined, once for each thing that ends there.
    fn ends(&self) -> impl Iterator<Item = At> + '_ {
        let pins = self.blocks.iter().flat_map(|block| block.pins.iter().map(|pin| pin.1));
        let terminals = self.parts.iter().flat_map(|part| [part.at, part.end()]);
        self.wires.iter().flatten().copied().chain(pins).chain(terminals).chain(self.grounds.iter().copied())
    }

    /// The wires, cut wherever something ends on one, and the points at which three or more things meet.
    pub fn wiring(&self) -> (Vec<[At; 2]>, Vec<At>) {
        let (mut pieces, mut ends): (Vec<[At; 2]>, Vec<At>) = (Vec::new(), self.ends().collect());
        ends.sort_unstable();
        let mut cuts = Vec::new();
        for &[a, b] in &self.wires {
            let (mut from, to) = (a.min(b), a.max(b));
            for &end in &ends {
                if from < end && end < to && (from.0 == to.0 || end.1 == from.1) {
                    pieces.push([from, end]);
                    cuts.extend([end, end]);
                    from = end;
                }
            }
            pieces.push([from, to]);
        }
        ends.extend(cuts);
        ends.sort_unstable();
        (pieces, ends.chunk_by(|a, b| a == b).filter(|same| same.len() > 2).map(|same| same[0]).collect())
    }

    /// The corners of everything, with room for the texts.
    pub fn extent(&self) -> [At; 2] {
        let text = |at: At, toward: Toward, text: &str| toward.step(at, text.chars().count() as i32 + 2);
        let captions = self.parts.iter().map(|part| match part.caption {
            Caption::Beside(side @ (Toward::Left | Toward::Right)) => side.step(part.middle(), 10),
            Caption::Beside(_) => Toward::Up.step(part.middle(), 5),
            Caption::Terse => Toward::Right.step(part.middle(), 3),
        });
        let points = (self.ends().chain(captions))
            .chain(self.blocks.iter().flat_map(|block| block.corners))
            .chain(self.grounds.iter().map(|&at| Toward::Down.step(at, 2)))
            .chain(self.labels.iter().map(|label| text(label.at, label.toward, &label.name)))
            .chain(self.notes.iter().map(|(note, at, toward)| text(*at, *toward, note)));
        let [(left, top), (right, bottom)] = points
            .fold([(i32::MAX, i32::MAX), (i32::MIN, i32::MIN)], |[low, high], (x, y)| {
                [(low.0.min(x), low.1.min(y)), (high.0.max(x), high.1.max(y))]
            });
        [(left - 1, top - 1), (right + 1, bottom + 1)]
    }
}

/// The line of the BOM that a drawn part belongs to.
pub fn line_of<'a>(bom: &'a [BomLine], group: &str) -> &'a BomLine {
    bom.iter().find(|line| line.designator == group).expect("only parts of the BOM are drawn")
}

/// The backlight, and on a chip that has them the bias supplies.
pub(crate) fn whole_drawings(c: &Circuit) -> Vec<Drawing> {
    let blank = || Drawing { is_whole: true, ..Drawing::default() };
    [backlight::draw(blank(), c)]
        .into_iter()
        .chain(c.chip.bias_supplies().map(|_| bias::draw(blank(), c)))
        .collect()
}

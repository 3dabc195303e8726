//! A sheet's library of symbols, and the symbols that are placed on it.

use super::property;
use super::sexpr::List;
use crate::board::{Part, name};
use crate::wires::Point;
use std::collections::HashMap;

pub(super) struct LibraryPin<'a> {
    /// Zero stands for every unit, or every body style.
    unit: u32,
    style: u32,
    pub number: &'a str,
    pub name: &'a str,
    at: Point,
    pub is_power_input: bool,
    pub is_unconnected: bool,
    pub is_hidden: bool,
}

pub(super) struct LibrarySymbol<'a> {
    family: &'a str,
    /// `local`, or anything else for a power symbol that holds on every sheet.
    pub power: Option<&'a str>,
    pub pins: Vec<LibraryPin<'a>>,
}

/// In tenths of a micrometre, which is KiCad's own step.
pub(super) fn point(at: List) -> Point {
    let steps = |place| (at.number(place) * 1e4).round().clamp(-1e12, 1e12) as i64;
    (steps(1), steps(2))
}

fn library_symbol(symbol: List<'_>) -> LibrarySymbol<'_> {
    let mut pins = Vec::new();
    for body in symbol.children("symbol") {
        let mut numbers = body.word(1).rsplit('_').map(|number| number.parse().unwrap_or(0));
        let (style, unit) = (numbers.next().unwrap_or(0), numbers.next().unwrap_or(0));
        pins.extend(body.children("pin").filter(|pin| !pin.value("at").is_empty()).map(|pin| LibraryPin {
            unit,
            style,
            number: pin.value("number"),
            name: pin.value("name"),
            at: point(pin.child("at")),
            is_power_input: pin.word(1) == "power_in",
            is_unconnected: pin.word(1) == "no_connect",
            is_hidden: pin.has_flag("hide"),
        }));
    }
    let reference = symbol.children("property").find(|property| property.word(1) == "Reference");
    let power = symbol.children("power").next().map(|power| power.word(1));
    LibrarySymbol { family: reference.unwrap_or_default().word(2), power, pins }
}

pub(super) fn library(sheet: List<'_>) -> HashMap<&str, LibrarySymbol<'_>> {
    sheet
        .child("lib_symbols")
        .children("symbol")
        .map(|symbol| (symbol.word(1), library_symbol(symbol)))
        .collect()
}

/// The pins of a placed symbol's unit, each with its point on the sheet. In the library y runs up, and on a sheet down.
pub(super) fn placed_pins<'a>(
    symbol: List,
    known: &'a LibrarySymbol<'a>,
    unit: u32,
) -> impl Iterator<Item = (&'a LibraryPin<'a>, Point)> + use<'a> {
    let (at, mirror) = (symbol.child("at"), symbol.value("mirror"));
    let (origin, turns) = (point(at), ((at.number(3) / 90.0).round() as i64).rem_euclid(4) as usize);
    let signs = (if mirror == "y" { -1 } else { 1 }, if mirror == "x" { -1 } else { 1 });
    let style: u32 =
        symbol.value("convert").parse().or_else(|_| symbol.value("body_style").parse()).unwrap_or(1);
    known.pins.iter().filter(move |pin| [0, unit].contains(&pin.unit) && [0, style].contains(&pin.style)).map(
        move |pin| {
            let (x, y) = pin.at;
            let turned = [(x, -y), (-y, -x), (-x, y), (y, x)][turns];
            (pin, (origin.0 + signs.0 * turned.0, origin.1 + signs.1 * turned.1))
        },
    )
}

/// A symbol has an entry for each place where its sheet was ever used, and its own field may be stale. This is the
/// one for a path of sheets, or else the likeliest.
pub(super) fn instance<'a>(symbol: List<'a>, path: &str, in_field: &str) -> List<'a> {
    let entries = symbol.child("instances").children("project").flat_map(|project| project.children("path"));
    let rank = |entry: &List| {
        let reference = entry.value("reference");
        (entry.word(1) != path, reference.ends_with('?'), reference != in_field)
    };
    entries.min_by_key(rank).unwrap_or_default()
}

/// What a symbol, a sheet or an area says of the parts that it stands for.
#[derive(Clone, Default)]
pub(super) struct Marks {
    is_unfitted: bool,
    is_off_bom: bool,
    variant: Option<String>,
}

impl Marks {
    /// These, and those of a list and of its instance.
    pub fn and(&self, list: List, instance: List) -> Marks {
        let variant = instance.children("variant").next().map(|variant| name(variant.value("name")));
        Marks {
            is_unfitted: self.is_unfitted || list.value("dnp") == "yes" || list.value("on_board") == "no",
            is_off_bom: self.is_off_bom || list.value("in_bom") == "no",
            variant: variant.or_else(|| self.variant.clone()),
        }
    }

    pub fn put_on(self, part: &mut Part) {
        part.is_unfitted |= self.is_unfitted;
        part.is_off_bom |= self.is_off_bom;
        part.variant = part.variant.take().or(self.variant);
    }

    pub fn leave_parts_off(&self) -> bool {
        self.is_unfitted || self.is_off_bom
    }
}

pub(super) fn part(symbol: List, known: &LibrarySymbol) -> Part {
    let id = symbol.value("lib_id");
    let mut part = Part {
        symbol: name(id.rsplit(':').next().unwrap_or(id)),
        family: name(known.family),
        ..Part::default()
    };
    symbol.children("property").map(property).for_each(|(name, text)| part.set(name, &text));
    part
}

/// Whether a point lies within an outline, by the edges that a ray to its right crosses.
pub(super) fn encloses(outline: &[Point], (x, y): Point) -> bool {
    let crosses = |(a, b): &(&Point, &Point)| {
        (a.1 > y) != (b.1 > y)
            && (x as f64) < a.0 as f64 + (b.0 - a.0) as f64 * (y - a.1) as f64 / (b.1 - a.1) as f64
    };
    outline.iter().zip(outline.iter().cycle().skip(1)).filter(crosses).count() % 2 == 1
}

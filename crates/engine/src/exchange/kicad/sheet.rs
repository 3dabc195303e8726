//! Reads one `.kicad_sch` sheet of KiCad 6 to 9.

use super::ImportError;
use super::board::{Board, Part, Pin};
use super::sexpr::Node;
use super::wires::{Point, Wires};
use std::collections::{HashMap, HashSet};

/// A small file could place a symbol of many pins many times.
pub(super) const MOST_PINS: usize = 200_000;
/// From this version on, a power symbol's value names its net, and no longer its pin.
const POWER_BY_VALUE: u32 = 20230221;

struct LibraryPin<'a> {
    /// Zero stands for every unit, or every body style.
    unit: u32,
    style: u32,
    number: &'a str,
    name: &'a str,
    at: Point,
    is_power_input: bool,
    is_hidden: bool,
}

struct LibrarySymbol<'a> {
    family: &'a str,
    is_power: bool,
    pins: Vec<LibraryPin<'a>>,
}

fn point(node: Option<&Node>) -> Point {
    let steps = |place| {
        node.and_then(|node| node.word(place).parse::<f64>().ok())
            .map_or(0, |mm| (mm * 1e4).round().clamp(-1e12, 1e12) as i64)
    };
    (steps(1), steps(2))
}

fn short(text: &str) -> &str {
    crate::support::text::shortened(text, 40)
}

fn library_symbol<'a>(symbol: &'a Node) -> LibrarySymbol<'a> {
    let mut pins = Vec::new();
    for body in symbol.children("symbol") {
        let mut numbers = body.word(1).rsplit('_').map(|number| number.parse().unwrap_or(0));
        let (style, unit) = (numbers.next().unwrap_or(0), numbers.next().unwrap_or(0));
        pins.extend(body.children("pin").map(|pin| LibraryPin {
            unit,
            style,
            number: short(pin.value("number")),
            name: short(pin.value("name")),
            at: point(pin.child("at")),
            is_power_input: pin.word(1) == "power_in",
            is_hidden: pin.has_flag("hide"),
        }));
    }
    let reference = symbol.children("property").find(|property| property.word(1) == "Reference");
    LibrarySymbol {
        family: reference.map_or("", |property| short(property.word(2))),
        is_power: symbol.child("power").is_some(),
        pins,
    }
}

/// From a point of the library's symbol, where y runs up, to the sheet, where it runs down.
fn placement(symbol: &Node) -> impl Fn(Point) -> Point + use<> {
    let (origin, mirror) = (point(symbol.child("at")), symbol.value("mirror"));
    let degrees = symbol.child("at").and_then(|at| at.word(3).parse::<f64>().ok()).unwrap_or(0.0);
    let signs = (if mirror == "y" { -1 } else { 1 }, if mirror == "x" { -1 } else { 1 });
    move |(x, y)| {
        let turned =
            [(x, -y), (-y, -x), (-x, y), (y, x)][((degrees / 90.0).round() as i64).rem_euclid(4) as usize];
        (origin.0 + signs.0 * turned.0, origin.1 + signs.1 * turned.1)
    }
}

/// A symbol lists a designator for each place where its sheet was ever used, and its own field may be stale.
fn designator<'a>(symbol: &'a Node, sheet: &str, in_field: &str) -> Option<&'a str> {
    let projects = symbol.child("instances")?.children("project");
    let paths = projects.flat_map(|project| project.children("path"));
    let rank = |path: &&Node| {
        let reference = path.value("reference");
        (path.word(1).strip_prefix('/') != Some(sheet), reference.ends_with('?'), reference != in_field)
    };
    paths.min_by_key(rank).map(|path| path.value("reference")).filter(|reference| !reference.is_empty())
}

fn part(symbol: &Node, family: &str, sheet: &str) -> Part {
    let name = symbol.value("lib_id");
    let mut part = Part {
        symbol: short(name.rsplit(':').next().unwrap_or(name)).into(),
        family: family.into(),
        is_unfitted: symbol.value("dnp") == "yes" || symbol.value("on_board") == "no",
        ..Part::default()
    };
    symbol.children("property").for_each(|property| part.add_field(property.word(1), property.word(2)));
    if let Some(designator) = designator(symbol, sheet, &part.reference) {
        part.add_field("Reference", designator);
    }
    part
}

fn wires_of(root: &Node) -> Wires {
    let mut wires = Wires::default();
    for item in root.items() {
        match item.word(0) {
            "wire" => {
                let ends: Vec<Point> = item
                    .child("pts")
                    .iter()
                    .flat_map(|points| points.children("xy"))
                    .map(|xy| point(Some(xy)))
                    .collect();
                ends.windows(2).for_each(|pair| wires.wire(pair[0], pair[1]));
            }
            "junction" => wires.tap(point(item.child("at"))),
            "label" | "global_label" | "hierarchical_label" => {
                wires.tap(point(item.child("at")));
                wires.name(point(item.child("at")), item.word(1));
            }
            _ => {}
        }
    }
    wires
}

pub(super) fn read(root: &Node) -> Result<Board, ImportError> {
    let symbols = root.child("lib_symbols").into_iter().flat_map(|list| list.children("symbol"));
    let library: HashMap<&str, LibrarySymbol> =
        symbols.map(|symbol| (symbol.word(1), library_symbol(symbol))).collect();
    let by_value = root.value("version").parse::<u32>().is_ok_and(|version| version >= POWER_BY_VALUE);
    let (mut wires, mut board) =
        (wires_of(root), Board { has_sub_sheets: root.child("sheet").is_some(), ..Board::default() });
    let (mut places, mut pin_count): (HashMap<String, usize>, usize) = (HashMap::new(), 0);
    let (sheet, mut units) = (root.value("uuid"), HashSet::new());
    for symbol in root.children("symbol") {
        let Some(known) =
            library.get(symbol.value("lib_name")).or_else(|| library.get(symbol.value("lib_id")))
        else {
            continue;
        };
        pin_count += known.pins.len();
        if pin_count > MOST_PINS {
            return Err(ImportError::TooManyPins);
        }
        let number =
            |names: &[&str]| names.iter().find_map(|name| symbol.value(name).parse().ok()).unwrap_or(1);
        let (unit, style): (u32, u32) = (number(&["unit"]), number(&["convert", "body_style"]));
        let (mut part, place) = (part(symbol, known.family, sheet), placement(symbol));
        for pin in
            known.pins.iter().filter(|pin| [0, unit].contains(&pin.unit) && [0, style].contains(&pin.style))
        {
            let at = place(pin.at);
            if pin.is_power_input && (known.is_power || pin.is_hidden) {
                wires.name(at, if known.is_power && by_value { short(&part.value) } else { pin.name });
            }
            part.pins.push(Pin { number: pin.number.into(), name: pin.name.into(), net: wires.node(at) });
        }
        // The units of one part share its designator, once it has one. The same unit twice is two parts.
        let is_new_unit = units.insert((part.reference.clone(), unit));
        match places.get(&part.reference).filter(|_| is_new_unit && !part.reference.ends_with('?')) {
            _ if known.is_power => {}
            Some(&first) => board.parts[first].pins.extend(part.pins),
            None => {
                places.insert(part.reference.clone(), board.parts.len());
                board.parts.push(part);
            }
        }
    }
    let mut names: Vec<(String, usize)> = std::mem::take(&mut wires.names).into_iter().collect();
    names.sort_unstable();
    let joins = wires.joined();
    board.nets = vec![Vec::new(); joins.count()];
    names.into_iter().for_each(|(name, net)| board.nets[net].push(name));
    board.merge(joins);
    Ok(board)
}

//! The nets of an Altium sheet, which follow from where its wires, pins and labels lie.

use super::components::Component;
use super::records::{Record, Records};
use crate::board::{Draft, GLOBAL, Net, Pin};
use crate::error::Error;
use crate::source::{Source, file_name};
use crate::wires::{Point, Wires};
use std::collections::BTreeMap;

// The kinds of record.
const COMPONENT: i64 = 1;
const PIN: i64 = 2;
const SHEET_SYMBOL: i64 = 15;
const SHEET_ENTRY: i64 = 16;
const POWER_PORT: i64 = 17;
const PORT: i64 = 18;
const NET_LABEL: i64 = 25;
const WIRE: i64 = 27;
const JUNCTION: i64 = 29;
const SHEET_FILE: i64 = 33;
const DESIGNATOR: i64 = 34;
const PARAMETER: i64 = 41;
const MODEL: i64 = 45;
const COMPILE_MASK: i64 = 211;

const MOST_CORNERS: i64 = 200;
const MOST_MASKS: usize = 100;

/// How far names reach, as Altium chooses by itself. Sheet entries make ports local, and ports make labels local.
pub(super) struct Scopes {
    files: Vec<String>,
    has_entries: bool,
    has_ports: bool,
}

impl Scopes {
    pub fn of(sheets: &[(String, Records)]) -> Scopes {
        let has = |kind: i64| {
            sheets.iter().flat_map(|sheet| sheet.1.all()).any(|record| record.number("RECORD") == kind)
        };
        Scopes {
            files: sheets.iter().map(|sheet| sheet.0.clone()).collect(),
            has_entries: has(SHEET_ENTRY),
            has_ports: has(PORT),
        }
    }
}

struct Reader<'a> {
    draft: &'a mut Draft,
    wires: Wires,
    /// Rectangles whose content is not part of the design.
    masks: Vec<[Point; 2]>,
}

/// To the nearest mil. What is drawn off the grid differs in its last digits.
fn snapped((x, y): Point) -> Point {
    ((x + 5000).div_euclid(10_000), (y + 5000).div_euclid(10_000))
}

impl Reader<'_> {
    fn is_masked(&self, (x, y): Point) -> bool {
        self.masks.iter().any(|[a, b]| {
            (a.0.min(b.0)..=a.0.max(b.0)).contains(&x) && (a.1.min(b.1)..=a.1.max(b.1)).contains(&y)
        })
    }

    /// In Altium all that ends on a wire joins it.
    fn node(&mut self, at: Point) -> Net {
        if self.is_masked(at) {
            self.draft.joins.add()
        } else {
            self.wires.tap(&mut self.draft.joins, snapped(at))
        }
    }

    fn label(&mut self, scopes: [usize; 2], text: &str, at: Point) {
        let net = self.node(at);
        scopes
            .into_iter()
            .filter(|_| !text.is_empty())
            .for_each(|scope| self.draft.label(scope, &text.to_uppercase(), net));
    }

    fn wire(&mut self, record: Record) -> usize {
        let corner = |index: i64| (record.length(&format!("X{index}")), record.length(&format!("Y{index}")));
        let corners: Vec<Point> =
            (1..=record.number("LOCATIONCOUNT").min(MOST_CORNERS)).map(corner).collect();
        if !corners.iter().all(|&at| self.is_masked(at)) {
            corners.iter().for_each(|&at| _ = self.node(at));
            corners
                .windows(2)
                .for_each(|pair| self.wires.wire(&mut self.draft.joins, snapped(pair[0]), snapped(pair[1])));
        }
        corners.len()
    }

    /// A port joins at both of its ends. Its name joins only other ports and sheet entries.
    fn port(&mut self, record: Record, scope: usize, own_scope: usize) {
        let ((x, y), width, name) = (record.location(), record.length("WIDTH"), record.text("NAME"));
        for at in [(x, y), if record.number("STYLE") < 4 { (x + width, y) } else { (x, y + width) }] {
            self.label([scope; 2], &format!("\u{1}{name}"), at);
            // This names the net, in a scope that no label has.
            self.label([usize::MAX - own_scope; 2], &name, at);
        }
    }
}

fn entry_point(sheet: Record, entry: Record) -> Point {
    let ((x, y), along) = (
        sheet.location(),
        1_000_000 * entry.number("DISTANCEFROMTOP") + entry.number("DISTANCEFROMTOP_FRAC1"),
    );
    match entry.number("SIDE") {
        0 => (x, y - along),
        1 => (x + sheet.length("XSIZE"), y - along),
        2 => (x + along, y),
        _ => (x + along, y - sheet.length("YSIZE")),
    }
}

pub(super) fn read(
    records: &Records,
    scope: usize,
    scopes: &Scopes,
    draft: &mut Draft,
    source: &mut Source,
) -> Result<(), Error> {
    let masks =
        records.all().filter(|record| record.number("RECORD") == COMPILE_MASK && !record.is("COLLAPSED"));
    let masks = masks
        .map(|mask| [mask.location(), (mask.length("CORNER.X"), mask.length("CORNER.Y"))])
        .take(MOST_MASKS)
        .collect();
    let mut reader = Reader { draft, wires: Wires::default(), masks };
    let mut components: BTreeMap<i64, Component> = BTreeMap::new();
    // Each sheet symbol with the file that it stands for, and each entry with its owner.
    let mut symbols: BTreeMap<i64, (Record, String)> = BTreeMap::new();
    let mut entries: Vec<(i64, Record)> = Vec::new();
    let label_scope = if scopes.has_entries || scopes.has_ports { scope } else { GLOBAL };
    for (index, record) in (0..).zip(records.all().skip(1)) {
        let owner = record.number("OWNERINDEX");
        let mut cost = 150;
        match (record.number("RECORD"), components.get_mut(&owner)) {
            (COMPONENT, _) => {
                let mut component = Component::of(record, scope);
                component.part.is_unfitted |= reader.is_masked(record.location());
                cost += 2 * component.part.size();
                components.insert(index, component);
            }
            (PIN, Some(component)) => {
                let Some(at) = component.pin_end(record) else { continue };
                reader.label([GLOBAL; 2], &record.text("HIDDENNETNAME"), at);
                component.part.pins.push(Pin::new(
                    &record.text("DESIGNATOR"),
                    &record.text("NAME").replace('\\', ""),
                    reader.node(at),
                ));
            }
            (DESIGNATOR, Some(component)) => component.part.set("Reference", &record.text("TEXT")),
            (PARAMETER, Some(component)) => component.add_parameter(record),
            // A model belongs to a list that follows its component.
            (MODEL, _) if record.is("ISCURRENT") && record.text("MODELTYPE") == "PCBLIB" => components
                .values_mut()
                .next_back()
                .into_iter()
                .for_each(|last| last.part.set("Footprint", &record.text("MODELNAME"))),
            // Each corner is looked for in the whole record, which must not take long either.
            (WIRE, _) => cost = reader.wire(record) * cost.max(record.size() / 2),
            (JUNCTION, _) => _ = reader.node(record.location()),
            (NET_LABEL, _) => reader.label([scope, label_scope], &record.text("TEXT"), record.location()),
            (POWER_PORT, _) => reader.label([scope, GLOBAL], &record.text("TEXT"), record.location()),
            (PORT, _) => reader.port(record, if scopes.has_entries { scope } else { GLOBAL }, scope),
            (SHEET_SYMBOL, _) => _ = symbols.insert(index, (record, String::new())),
            (SHEET_FILE, _) => symbols
                .get_mut(&owner)
                .into_iter()
                .for_each(|symbol| symbol.1 = record.text("TEXT").replace('\\', "/")),
            (SHEET_ENTRY, _) => entries.push((owner, record)),
            _ => continue,
        }
        source.spend(cost)?;
    }
    for (owner, entry) in entries {
        let Some((symbol, file)) = symbols.get(&owner) else { continue };
        let file = file_name(file).to_lowercase();
        match scopes.files.iter().position(|known| *known == file) {
            Some(under) => reader.label(
                [under + 1; 2],
                &format!("\u{1}{}", entry.text("NAME")),
                entry_point(*symbol, entry),
            ),
            None => reader.label([usize::MAX - scope; 2], &entry.text("NAME"), entry_point(*symbol, entry)),
        }
    }
    reader.wires.finish(&mut reader.draft.joins);
    for component in components.into_values() {
        let unit = component.unit as u32;
        draft.add_unit(component.finish(), unit);
    }
    Ok(())
}

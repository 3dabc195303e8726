//! A schematic of KiCad 6 to 10: its root sheets, and each sheet under them once for each place where it is used.

use super::buses::{Buses, MOST_MEMBERS, is_bus};
use super::sexpr::{self, List};
use super::symbols::{self, LibrarySymbol, Marks, point};
use super::{expand, property};
use crate::board::{Board, Draft, GLOBAL, Joins, Net, Pin, Place, name};
use crate::error::{Error, MAX_DEPTH};
use crate::source::{Source, folder_of, with_extension};
use crate::wires::{Point, Wires};
use std::collections::{BTreeMap, HashMap};

/// From this version on, a power symbol's value names its net, and no longer its pin.
const POWER_BY_VALUE: u32 = 20230221;
pub(super) const MOST_VARIABLES: usize = 500;
const MOST_AREAS: usize = 100;

#[derive(Default, miniserde::Deserialize)]
struct Project {
    text_variables: Option<BTreeMap<String, String>>,
    schematic: Option<Schematic>,
}

#[derive(Default, miniserde::Deserialize)]
struct Schematic {
    top_level_sheets: Option<Vec<TopSheet>>,
    bus_aliases: Option<BTreeMap<String, Vec<String>>>,
}

#[derive(miniserde::Deserialize)]
struct TopSheet {
    filename: String,
}

/// One use of a sheet.
#[derive(Default)]
struct Instance {
    file: String,
    /// The identifiers of the sheets above it. Empty for a root, which has its own.
    path: String,
    /// That of its own names.
    scope: usize,
    marks: Marks,
    variables: Vec<(String, String)>,
}

struct Reader<'a, 'b> {
    source: &'a mut Source<'b>,
    draft: Draft,
    buses: Buses,
    /// KiCad 6 lists the designators, units and values in the root sheet, by each symbol's path below the root.
    table: HashMap<String, [String; 3]>,
    /// The files from the root to the present sheet.
    above: Vec<String>,
    scopes: usize,
}

/// The drawing of one sheet.
#[derive(Default)]
struct Lines {
    wires: Wires,
    buses: Wires,
    /// Areas that leave their parts off the board.
    areas: Vec<(Vec<Point>, Marks)>,
}

impl Lines {
    /// The net or the bus under a label or a sheet's pin. KiCad also lets a plain wire carry a bus.
    fn attach(&mut self, joins: &mut Joins, text: &str, at: Point) -> Net {
        let net = self.wires.tap(joins, at);
        if is_bus(&text.replace("{slash}", "/")) {
            let bus = self.buses.tap(joins, at);
            joins.join(net, bus);
        }
        net
    }
}

fn points(list: List) -> impl Iterator<Item = Point> {
    list.child("pts").children("xy").map(point)
}

impl Reader<'_, '_> {
    /// Gives a net or a bus a name on one sheet, or with `GLOBAL` on all.
    fn label(&mut self, scope: usize, text: &str, net: Net) {
        let text = &text.replace("{slash}", "/");
        if is_bus(text) {
            self.buses.label(scope, text, net);
            self.draft.label(scope, &format!("\0{text}"), net);
        } else {
            self.draft.label(scope, text, net);
        }
    }

    fn drawing(&mut self, sheet: List, at: &Instance) -> Result<Lines, Error> {
        let mut lines = Lines::default();
        for item in sheet.lists() {
            let joins = &mut self.draft.joins;
            match item.word(0) {
                kind @ ("wire" | "bus") => {
                    if let [from, to] = points(item).take(2).collect::<Vec<_>>()[..] {
                        if kind == "bus" { &mut lines.buses } else { &mut lines.wires }.wire(joins, from, to);
                    }
                }
                "junction" => {
                    _ = [&mut lines.wires, &mut lines.buses]
                        .map(|layer| layer.tap(joins, point(item.child("at"))))
                }
                kind @ ("label" | "global_label" | "hierarchical_label") => {
                    let text = item.word(1);
                    let net = lines.attach(joins, text, point(item.child("at")));
                    self.label(at.scope, text, net);
                    match kind {
                        "global_label" => self.label(GLOBAL, text, net),
                        "hierarchical_label" => self.draft.label(at.scope, &format!("\u{1}{text}"), net),
                        _ => {}
                    }
                    self.draft.board.is_whole &= kind != "hierarchical_label" || self.above.len() > 1;
                }
                "rule_area" if lines.areas.len() < MOST_AREAS => {
                    let marks = Marks::default().and(item, List::default());
                    lines.areas.extend(
                        marks
                            .leave_parts_off()
                            .then(|| (points(item.child("polyline")).take(100).collect(), marks)),
                    );
                }
                "bus_alias" => {
                    _ = self.buses.aliases.insert(
                        name(item.word(1)),
                        item.child("members").words().take(MOST_MEMBERS).map(name).collect(),
                    )
                }
                "symbol_instances" => self.table.extend(item.children("path").map(|entry| {
                    (
                        entry.word(1).into(),
                        ["reference", "unit", "value"].map(|field| entry.child(field).text(1)),
                    )
                })),
                _ => continue,
            }
            self.source.spend(150)?;
        }
        Ok(lines)
    }

    fn symbol(
        &mut self,
        symbol: List,
        known: &LibrarySymbol,
        at: &Instance,
        lines: &mut Lines,
        version: u32,
    ) -> Result<(), Error> {
        let (mut part, origin) = (symbols::part(symbol, known), point(symbol.child("at")));
        let instance = symbols::instance(symbol, &at.path, &part.reference);
        let below_root =
            at.path.get(1..).and_then(|path| path.find('/').map(|slash| &path[slash..])).unwrap_or_default();
        let [reference, unit, value] = match self.table.get(&format!("{below_root}/{}", symbol.value("uuid")))
        {
            Some(listed) => listed.each_ref().map(String::as_str),
            None => [instance.value("reference"), instance.value("unit"), ""],
        };
        let unit = unit.parse().or_else(|_| symbol.value("unit").parse()).unwrap_or(1);
        part.set("Reference", reference);
        part.set("Value", value);
        expand(&mut part, &at.variables);
        at.marks.and(symbol, instance).put_on(&mut part);
        lines
            .areas
            .iter()
            .filter(|area| symbols::encloses(&area.0, origin))
            .for_each(|area| area.1.clone().put_on(&mut part));
        part.place = Place { sheet: at.scope, x: origin.0 as f64, y: origin.1 as f64 };
        self.source.spend(part.size() + 8 * known.pins.len())?;
        for (pin, point) in symbols::placed_pins(symbol, known, unit) {
            self.source.spend(250)?;
            let joins = &mut self.draft.joins;
            let net = if pin.is_unconnected { joins.add() } else { lines.wires.node(joins, point) };
            if pin.is_power_input && (known.power.is_some() || pin.is_hidden) {
                let text =
                    if known.power.is_some() && version >= POWER_BY_VALUE { &part.value } else { pin.name };
                self.draft.label(at.scope, text, net);
                self.draft.label(if known.power == Some("local") { at.scope } else { GLOBAL }, text, net);
            }
            part.pins.push(Pin::new(pin.number, pin.name, net));
        }
        if known.power.is_none() && !part.reference.starts_with('#') {
            self.draft.add_unit(part, unit);
        }
        Ok(())
    }

    /// Joins a sheet symbol's pins to the labels within, and returns that use of the sheet.
    fn sub_sheet(&mut self, sheet: List, parent: &Instance, lines: &mut Lines) -> Result<Instance, Error> {
        self.scopes += 1;
        let (mut file, mut variables) = (None, parent.variables.clone());
        for (field, text) in sheet.children("property").map(property).take(MOST_VARIABLES) {
            match field.replace(' ', "").to_ascii_lowercase().as_str() {
                "sheetfile" => file = Some(text),
                // KiCad 6 translated the field's name.
                _ if text.ends_with(".kicad_sch") && file.is_none() => file = Some(text),
                _ => variables.push((field.into(), text)),
            }
        }
        self.source.spend(
            500 + parent.path.len()
                + variables.iter().map(|(name, text)| 60 + name.len() + text.len()).sum::<usize>(),
        )?;
        for pin in sheet.children("pin") {
            self.source.spend(250)?;
            let text = pin.word(1);
            let net = lines.attach(&mut self.draft.joins, text, point(pin.child("at")));
            self.draft.label(self.scopes, &format!("\u{1}{text}"), net);
        }
        Ok(Instance {
            file: self.source.resolve(&parent.file, file.as_deref().unwrap_or("a sheet without a file"))?,
            path: format!("{}/{}", parent.path, name(sheet.value("uuid"))),
            scope: self.scopes,
            marks: parent.marks.and(sheet, symbols::instance(sheet, &parent.path, "")),
            variables,
        })
    }

    /// Reads one use of a sheet, and returns the uses of other sheets on it.
    fn sheet(&mut self, mut at: Instance) -> Result<Vec<Instance>, Error> {
        let text = self.source.text(&at.file)?;
        let sheet = sexpr::parse(&text)?;
        if at.path.is_empty() {
            at.path = format!("/{}", name(sheet.value("uuid")));
        }
        let (library, version) = (symbols::library(sheet), sheet.value("version").parse().unwrap_or(0));
        let (mut lines, mut under) = (self.drawing(sheet, &at)?, Vec::new());
        for item in sheet.lists() {
            let known = || library.get(item.value("lib_name")).or_else(|| library.get(item.value("lib_id")));
            match item.word(0) {
                "symbol" => {
                    known().map_or(Ok(()), |known| self.symbol(item, known, &at, &mut lines, version))?
                }
                "sheet" => under.push(self.sub_sheet(item, &at, &mut lines)?),
                _ => {}
            }
        }
        [lines.wires, lines.buses].into_iter().for_each(|layer| layer.finish(&mut self.draft.joins));
        Ok(under)
    }

    fn descend(&mut self, at: Instance) -> Result<(), Error> {
        if self.above.len() == MAX_DEPTH || self.above.contains(&at.file) {
            return Err(Error::TooDeep);
        }
        let (file, is_root) = (at.file.clone(), self.above.is_empty());
        self.above.push(file.clone());
        self.source.used.push(file.clone());
        match self.sheet(at) {
            Ok(under) => under.into_iter().try_for_each(|sheet| self.descend(sheet))?,
            Err(Error::Missing(_)) if !is_root => self.draft.board.missing.push(file),
            Err(error) if !is_root && !error.is_final() => return Err(Error::In(file, error.into())),
            Err(error) => return Err(error),
        }
        self.above.pop();
        Ok(())
    }
}

fn project(source: &mut Source, path: &str) -> Result<Project, Error> {
    let text = source.text(path)?;
    miniserde::json::from_str(&text)
        .map_err(|_| Error::Damaged(format!("{path} is not the JSON of a project")))
}

/// `path` is a project or a sheet.
pub(crate) fn read(source: &mut Source, path: &str, is_project: bool) -> Result<Board, Error> {
    let own = with_extension(path, "kicad_pro");
    let is_root = is_project || source.has(&own);
    // A sheet that is given alone still takes the variables of the project beside it.
    let beside = source
        .paths
        .iter()
        .find(|other| folder_of(other) == folder_of(path) && other.ends_with(".kicad_pro"));
    let settings = if is_root { Some(own) } else { beside.cloned() };
    let Project { text_variables, schematic } = settings
        .map_or(Ok(Project::default()), |file| project(source, if is_project { path } else { &file }))?;
    let (Schematic { top_level_sheets, bus_aliases }, mut roots) =
        (schematic.unwrap_or_default(), Vec::new());
    for sheet in top_level_sheets.iter().flatten().filter(|_| is_root).take(MAX_DEPTH) {
        roots.push(source.resolve(path, &sheet.filename)?);
    }
    let first = if is_project { with_extension(path, "kicad_sch") } else { path.into() };
    if roots.is_empty() || !(is_project || roots.contains(&first)) {
        roots = vec![first];
    }
    let mut reader = Reader {
        source,
        draft: Draft::default(),
        buses: Buses::default(),
        table: HashMap::new(),
        above: Vec::new(),
        scopes: GLOBAL,
    };
    reader.buses.aliases.extend(bus_aliases.into_iter().flatten());
    reader.draft.board.is_whole = is_root;
    for file in roots {
        reader.scopes += 1;
        let variables = text_variables.clone().into_iter().flatten().take(MOST_VARIABLES).collect();
        reader.descend(Instance { file, scope: reader.scopes, variables, ..Instance::default() })?;
    }
    reader.buses.join_members(&mut reader.draft, reader.source)?;
    let board = &mut reader.draft.board;
    board.missing.sort_unstable();
    board.missing.dedup();
    board.is_whole &= board.missing.is_empty();
    Ok(reader.draft.finish())
}

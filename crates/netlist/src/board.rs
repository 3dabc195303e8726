//! Parts and nets, whatever the format.

use std::collections::HashMap;

pub type Net = usize;

/// No part that matters has more fields, nor a longer text in one. A link in a field is the longest.
const MOST_FIELDS: usize = 64;
const LONGEST_TEXT: usize = 8000;
const LONGEST_NAME: usize = 80;

#[derive(Clone, Debug, PartialEq)]
pub struct Pin {
    pub number: String,
    pub name: String,
    pub net: Net,
}

/// Where a part is drawn, in the file's own units.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Place {
    pub sheet: usize,
    pub x: f64,
    pub y: f64,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Part {
    pub reference: String,
    pub value: String,
    /// The library's name for its symbol, without the library's own.
    pub symbol: String,
    /// The letter that the library gives parts of its kind, where the file holds that.
    pub family: String,
    pub footprint: String,
    pub fields: Vec<(String, String)>,
    /// By the format's own mark. Its texts may say so too.
    pub is_unfitted: bool,
    pub is_off_bom: bool,
    /// An assembly variant in which it is otherwise.
    pub variant: Option<String>,
    pub place: Place,
    pub pins: Vec<Pin>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Board {
    /// The file that it was read from, or the first of them.
    pub file: String,
    pub parts: Vec<Part>,
    /// The names that people have given each net.
    pub nets: Vec<Vec<String>>,
    /// Whether a named net can go on in no file that was not read.
    pub is_whole: bool,
    /// The sheets that it names, and that were not given.
    pub missing: Vec<String>,
    /// Whether some letters were in an encoding that could not be read.
    pub has_unreadable_text: bool,
}

pub(crate) fn shortened(text: &str, most: usize) -> &str {
    text.char_indices().nth(most).map_or(text, |(end, _)| &text[..end])
}

pub(crate) fn name(text: &str) -> String {
    shortened(text.trim(), LONGEST_NAME).into()
}

impl Pin {
    pub(crate) fn new(number: &str, its_name: &str, net: Net) -> Pin {
        Pin { number: name(number), name: name(its_name), net }
    }
}

impl Part {
    /// Sets a field, in place of an earlier one of that name.
    pub(crate) fn set(&mut self, field: &str, text: &str) {
        let text = shortened(text.trim(), LONGEST_TEXT).replace("{slash}", "/");
        let has_room = self.fields.len() < MOST_FIELDS;
        match field {
            _ if text.is_empty() || text == "~" => {}
            "Reference" => self.reference = name(&text),
            "Value" => self.value = text,
            "Footprint" => self.footprint = text,
            _ => match self.fields.iter_mut().find(|known| known.0 == field) {
                Some(known) => known.1 = text,
                None => self.fields.extend(has_room.then(|| (name(field), text))),
            },
        }
    }

    pub fn field(&self, name: &str) -> Option<&str> {
        self.fields.iter().find(|field| field.0.eq_ignore_ascii_case(name)).map(|field| field.1.as_str())
    }

    /// About the memory that it takes.
    pub(crate) fn size(&self) -> usize {
        let fields = self.fields.iter().map(|(name, text)| 80 + name.len() + text.len());
        let pins = self.pins.iter().map(|pin| 80 + pin.number.len() + pin.name.len());
        400 + self.value.len() + self.footprint.len() + fields.chain(pins).sum::<usize>()
    }
}

/// Sets of things that are joined, by union and find.
#[derive(Default)]
pub struct Joins(Vec<usize>);

impl Joins {
    pub fn of(count: usize) -> Self {
        Joins((0..count).collect())
    }

    pub(crate) fn add(&mut self) -> usize {
        self.0.push(self.0.len());
        self.0.len() - 1
    }

    pub(crate) fn root(&mut self, mut member: usize) -> usize {
        while self.0[member] != member {
            self.0[member] = self.0[self.0[member]];
            member = self.0[member];
        }
        member
    }

    pub fn join(&mut self, a: usize, b: usize) {
        let (a, b) = (self.root(a), self.root(b));
        self.0[a.max(b)] = a.min(b);
    }
}

impl Board {
    /// Makes one net of each set of nets, and numbers those that have a pin from zero.
    pub fn merge(&mut self, joins: &mut Joins) {
        let names = std::mem::take(&mut self.nets).into_iter().enumerate();
        self.renumber(joins, names.flat_map(|(net, names)| names.into_iter().map(move |name| (name, net))));
    }

    fn renumber(&mut self, joins: &mut Joins, names: impl Iterator<Item = (String, Net)>) {
        let mut numbers: HashMap<Net, Net> = HashMap::new();
        for pin in self.parts.iter_mut().flat_map(|part| &mut part.pins) {
            let next = numbers.len();
            pin.net = *numbers.entry(joins.root(pin.net)).or_insert(next);
        }
        self.nets = vec![Vec::new(); numbers.len()];
        for (name, net) in names {
            if let Some(&net) = numbers.get(&joins.root(net)) {
                self.nets[net].push(name);
            }
        }
        for names in &mut self.nets {
            names.sort_unstable();
            names.dedup();
        }
    }
}

/// The scope of the names that hold on every sheet.
pub(crate) const GLOBAL: usize = 0;

/// A board while it is read.
#[derive(Default)]
pub(crate) struct Draft {
    pub board: Board,
    pub joins: Joins,
    names: HashMap<(usize, String), Net>,
    /// The place of each part that is drawn in units, and those of its units that have been met.
    units: HashMap<String, (usize, Vec<u32>)>,
}

impl Draft {
    /// The net of a name within a scope. A name that begins with a control character only joins, and is not kept.
    pub fn named(&mut self, scope: usize, text: &str) -> Net {
        *self.names.entry((scope, shortened(text, LONGEST_NAME).into())).or_insert_with(|| self.joins.add())
    }

    pub fn label(&mut self, scope: usize, text: &str, net: Net) {
        let named = self.named(scope, text);
        self.joins.join(named, net);
    }

    /// The net of a layout or a netlist, where the program has named those that nobody else has.
    pub fn listed(&mut self, text: &str) -> Net {
        let is_numbered =
            |prefix| text.strip_prefix(prefix).is_some_and(|rest: &str| rest.parse::<u32>().is_ok());
        match text {
            "" => self.joins.add(),
            _ if text.starts_with("Net-(")
                || text.starts_with("unconnected-")
                || ["N$", "N-"].into_iter().any(is_numbered) =>
            {
                self.named(GLOBAL, &format!("\0{text}"))
            }
            _ => self.named(GLOBAL, text),
        }
    }

    /// The units of one part share its designator, once it has one. The same unit twice is two parts.
    pub fn add_unit(&mut self, part: Part, unit: u32) {
        const MOST_UNITS: usize = 100;
        let is_new =
            |met: &[u32]| met.len() < MOST_UNITS && !met.contains(&unit) && !part.reference.ends_with('?');
        match self.units.get_mut(&part.reference).filter(|(_, met)| is_new(met)) {
            Some((first, met)) => {
                met.push(unit);
                self.board.parts[*first].pins.extend(part.pins);
            }
            None => {
                self.units.insert(part.reference.clone(), (self.board.parts.len(), vec![unit]));
                self.board.parts.push(part);
            }
        }
    }

    pub fn finish(mut self) -> Board {
        let names = self.names.into_iter().map(|((_, name), net)| (name, net));
        self.board.renumber(&mut self.joins, names.filter(|(name, _)| !name.starts_with(char::is_control)));
        self.board
    }
}

//! Parts and nets, whether they come from a sheet or from a netlist.

pub(super) type Net = usize;

/// No part that matters here has more pins or fields, nor a longer text. The rest is dropped, which
/// keeps the work in proportion to the file's size.
pub(super) const MOST_FIELDS: usize = 64;
const MOST_CHARACTERS: usize = 8000;

#[derive(Clone, Debug)]
pub(super) struct Pin {
    pub number: String,
    pub name: String,
    pub net: Net,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Part {
    pub reference: String,
    pub value: String,
    /// The library's name for its symbol, without the library's own.
    pub symbol: String,
    /// The letter that the library gives parts of its kind, where the file holds that.
    pub family: String,
    pub footprint: String,
    pub fields: Vec<(String, String)>,
    pub is_unfitted: bool,
    pub pins: Vec<Pin>,
}

#[derive(Debug, Default)]
pub(super) struct Board {
    pub parts: Vec<Part>,
    /// The names that each net goes by.
    pub nets: Vec<Vec<String>>,
    pub has_sub_sheets: bool,
}

impl Part {
    pub fn add_field(&mut self, name: &str, text: &str) {
        let text: String = text.trim().chars().take(MOST_CHARACTERS).collect();
        let text = text.replace("{slash}", "/");
        match name {
            _ if text.is_empty() || text == "~" => {}
            "Reference" => self.reference = text,
            "Value" => self.value = text,
            "Footprint" => self.footprint = text,
            _ if self.fields.len() < MOST_FIELDS => self.fields.push((name.into(), text)),
            _ => {}
        }
    }

    pub fn field(&self, name: &str) -> Option<&str> {
        self.fields.iter().find(|field| field.0 == name).map(|field| field.1.as_str())
    }
}

/// Sets of things that are joined, by union and find.
#[derive(Default)]
pub(super) struct Joins(Vec<usize>);

impl Joins {
    pub fn of(count: usize) -> Self {
        Joins((0..count).collect())
    }

    pub fn add(&mut self) -> usize {
        self.0.push(self.0.len());
        self.0.len() - 1
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }

    pub fn root(&mut self, mut member: usize) -> usize {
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
    /// Makes one net of each set of nets.
    pub fn merge(&mut self, joins: &mut Joins) {
        self.parts.iter_mut().flat_map(|part| &mut part.pins).for_each(|pin| pin.net = joins.root(pin.net));
        for net in 0..self.nets.len() {
            let names = std::mem::take(&mut self.nets[net]);
            self.nets[joins.root(net)].extend(names);
        }
    }
}

//! A board as a mesh: what lies at each net, and between which nets.

use super::kinds::{self, Kind};
use super::values;
use boostlight_netlist::{Board, Joins, Net, Part};

/// No net of a converter has more parts, and a search goes through several nets.
const MOST_AT_A_NET: usize = 1000;

/// A part, as seen from one of its nets.
#[derive(Clone, Copy, Debug)]
pub(super) struct Member<'a> {
    pub part: &'a Part,
    pub kind: Kind,
    pub is_fitted: bool,
    /// Its other net, if it has just two.
    far: Option<Net>,
}

/// A part that lies between two nets.
#[derive(Clone, Copy, Debug)]
pub(super) struct Branch<'a> {
    pub part: &'a Part,
    pub kind: Kind,
    pub near: Net,
    pub far: Net,
}

impl Branch<'_> {
    pub fn is(&self, other: &Branch) -> bool {
        std::ptr::eq(self.part, other.part)
    }

    pub fn value(&self) -> Option<f64> {
        values::stated(self.part, self.kind).value
    }
}

pub(super) struct Mesh<'a> {
    pub board: &'a Board,
    members: Vec<Vec<Member<'a>>>,
    /// Whether to leave a part out of the BOM is to leave it off the board.
    is_bom_kept: bool,
}

fn pin_counts(board: &Board) -> Vec<usize> {
    let mut counts = vec![0; board.nets.len()];
    board.parts.iter().flat_map(|part| &part.pins).for_each(|pin| counts[pin.net] += 1);
    counts
}

/// The two nets of a part. A third pin that leads nowhere does not count.
fn terminals(part: &Part, kind: Kind, pin_counts: &[usize]) -> Option<[Net; 2]> {
    let leads_on = |net: &Net| part.pins.len() == 2 || pin_counts[*net] > 1;
    let mut nets: Vec<Net> = part.pins.iter().map(|pin| pin.net).filter(leads_on).collect();
    nets.sort_unstable();
    nets.dedup();
    nets.try_into().ok().filter(|_| !matches!(kind, Kind::Other | Kind::Transistor))
}

/// A board on which most parts are out of the BOM means something else by it.
fn is_bom_kept(board: &Board) -> bool {
    2 * board.parts.iter().filter(|part| kinds::is_off_bom(part)).count() < board.parts.len()
}

fn is_fitted(part: &Part, kind: Kind, is_bom_kept: bool) -> bool {
    let is_copper = kind == Kind::Link
        && [&part.symbol, &part.footprint].iter().any(|name| name.to_ascii_lowercase().contains("tie"));
    match kind {
        // A jumper's NC is normally closed, and a solder jumper is copper whatever its marks.
        Kind::Jumper => !part.is_unfitted || part.footprint.contains("Solder"),
        _ => {
            is_copper
                || !(kinds::is_marked_unfitted(part)
                    || (is_bom_kept && kinds::is_off_bom(part) && part.pins.len() <= 4))
        }
    }
}

/// Joins the nets on the sides of each part that is as good as a wire.
pub(super) fn close_links(board: &mut Board) {
    let (mut joins, counts, is_bom_kept) =
        (Joins::of(board.nets.len()), pin_counts(board), is_bom_kept(board));
    for part in &board.parts {
        let joined = match kinds::of(part) {
            kind if !matches!(kind, Kind::Link | Kind::Jumper) || !is_fitted(part, kind, is_bom_kept) => {
                Vec::new()
            }
            Kind::Jumper => kinds::bridged(part),
            kind => terminals(part, kind, &counts).map(Vec::from).unwrap_or_default(),
        };
        joined.windows(2).for_each(|pair| joins.join(pair[0], pair[1]));
    }
    board.merge(&mut joins);
}

impl<'a> Mesh<'a> {
    pub fn of(board: &'a Board) -> Self {
        let (counts, mut mesh) = (
            pin_counts(board),
            Mesh { board, members: vec![Vec::new(); board.nets.len()], is_bom_kept: is_bom_kept(board) },
        );
        for part in &board.parts {
            let kind = kinds::of(part);
            let (ends, is_fitted) = (terminals(part, kind, &counts), mesh.is_fitted(part, kind));
            for net in part.pins.iter().map(|pin| pin.net) {
                let (members, far) = (
                    &mut mesh.members[net],
                    ends.filter(|ends| ends.contains(&net)).map(|[a, b]| a + b - net),
                );
                if members.len() < MOST_AT_A_NET
                    && members.last().is_none_or(|last| !std::ptr::eq(last.part, part))
                {
                    members.push(Member { part, kind, is_fitted, far });
                }
            }
        }
        mesh
    }

    pub fn is_fitted(&self, part: &Part, kind: Kind) -> bool {
        is_fitted(part, kind, self.is_bom_kept)
    }

    pub fn members(&self, net: Net) -> &[Member<'a>] {
        &self.members[net]
    }

    /// The parts between a net and one other that are fitted, or those that are not.
    pub fn branches(&self, near: Net, fitted: bool) -> impl Iterator<Item = Branch<'a>> {
        let branch = move |member: &Member<'a>| {
            Some(Branch { part: member.part, kind: member.kind, near, far: member.far? })
        };
        self.members[near].iter().filter(move |member| member.is_fitted == fitted).filter_map(branch)
    }

    pub fn at(&self, net: Net, kind: Kind) -> impl Iterator<Item = Branch<'a>> {
        self.branches(net, true).filter(move |branch| branch.kind == kind)
    }

    pub fn between(&self, near: Net, far: Net, kind: Kind) -> Vec<Branch<'a>> {
        self.at(near, kind).filter(|branch| branch.far == far).collect()
    }

    /// What the LEDs may hang on at a net: a connector, fitted or not, a panel, an LED or a switch.
    fn loads(&self, net: Net, driver: &Part) -> impl Iterator<Item = &Member<'a>> {
        let is_load = |member: &&Member| match member.kind {
            Kind::Other => {
                !std::ptr::eq(member.part, driver)
                    && (member.is_fitted || member.part.pins.len() != driver.pins.len())
            }
            Kind::Led | Kind::Jumper | Kind::Transistor | Kind::Unknown => member.is_fitted,
            _ => false,
        };
        self.members[net].iter().filter(is_load)
    }

    /// Whether it has a name that may go on in a file that was not read.
    pub fn may_go_on(&self, net: Net) -> bool {
        !self.board.is_whole && !self.board.nets[net].is_empty()
    }

    pub fn has_load(&self, net: Net, driver: &Part) -> bool {
        self.loads(net, driver).next().is_some()
    }

    /// Whether LEDs or one connector lie at both nets, as they do between a backlight's output and its sense resistor.
    pub fn share_a_load(&self, a: Net, b: Net, driver: &Part) -> bool {
        let has = |net: Net, kind: Kind| self.loads(net, driver).any(|load| load.kind == kind);
        let is_at_b = |load: &Member| load.part.pins.iter().take(MOST_AT_A_NET).any(|pin| pin.net == b);
        self.loads(a, driver).take(20).any(is_at_b) || (has(a, Kind::Led) && has(b, Kind::Led))
    }

    /// Whether nothing but this part is on it.
    pub fn is_open(&self, net: Net, part: &Part) -> bool {
        let is_joined = |other: &Member| {
            !std::ptr::eq(other.part, part)
                && (other.is_fitted || matches!(other.kind, Kind::Other | Kind::TestPoint))
        };
        !self.members[net].iter().any(is_joined) && !self.may_go_on(net)
    }

    /// Its names without the sheets before them, in capitals.
    pub fn names(&self, net: Net) -> impl Iterator<Item = String> {
        self.board.nets[net]
            .iter()
            .take(50)
            .map(|name| name.rsplit('/').next().unwrap_or_default().to_ascii_uppercase())
    }

    pub fn is_called_ground(&self, net: Net) -> bool {
        self.names(net).any(|name| name.contains("GND") || name.starts_with("VSS") || name == "0V")
    }

    /// A net within a sentence.
    pub fn described(&self, net: Net) -> String {
        self.names(net)
            .min_by_key(String::len)
            .map_or("a net without a name".into(), |name| super::printable(&name))
    }
}

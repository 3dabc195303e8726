//! What lies between the output and the cathode: LEDs, a ballast and a clamp.

use super::kinds::{self, Kind};
use super::mesh::{Branch, Mesh};
use crate::design::MAX_SERIES;
use boostlight_netlist::{Net, Part};

/// A ballast has less. More is a divider or a bleeder.
const MOST_BALLAST: f64 = 500.0;

#[derive(Default)]
pub(super) struct Load<'a> {
    /// Each string that is on the board, from the output down, with its resistors.
    pub strings: Vec<Vec<Branch<'a>>>,
    /// A resistor on the way to a connector, which all strings share.
    pub shared_ballast: Option<Branch<'a>>,
    /// As seen from the output.
    pub clamp: Option<Branch<'a>>,
}

/// Follows LEDs and resistors from a branch to one of some nets. Where strings are tied across, it takes the ways in turn.
fn string<'a>(
    mesh: &Mesh<'a>,
    first: Branch<'a>,
    ends: &[Net],
    taken: &[Vec<Branch<'a>>],
) -> Option<Vec<Branch<'a>>> {
    let is_part_of_one = |branch: &Branch| {
        branch.kind == Kind::Led
            || (branch.kind == Kind::Resistor && branch.value().is_none_or(|ohms| ohms < MOST_BALLAST))
    };
    let mut string = vec![Some(first).filter(is_part_of_one)?];
    while string.len() <= MAX_SERIES as usize + 2 {
        let here = string[string.len() - 1].far;
        if ends.contains(&here) {
            return string.iter().any(|branch| branch.kind == Kind::Led).then_some(string);
        }
        let is_onward =
            |next: &Branch| string.iter().all(|passed| passed.near != next.far) && is_part_of_one(next);
        let rank = |next: &Branch| {
            (
                kinds::anode(next.part).is_some_and(|anode| anode != here),
                taken.iter().flatten().any(|other| other.is(next)),
            )
        };
        string.push(mesh.branches(here, true).take(40).filter(is_onward).min_by_key(rank)?);
    }
    None
}

impl<'a> Load<'a> {
    pub fn between(mesh: &Mesh<'a>, driver: &Part, output: Net, ends: &[Net], ground: Net) -> Load<'a> {
        let mut load = Load::default();
        let is_low =
            |branch: &Branch| branch.far != ground && branch.value().is_some_and(|ohms| ohms < MOST_BALLAST);
        let to_load = |net: Net| {
            mesh.at(net, Kind::Resistor).filter(is_low).find(|branch| {
                !mesh.has_load(net, driver)
                    && (mesh.has_load(branch.far, driver) || mesh.may_go_on(branch.far))
            })
        };
        // A resistor before several strings is not a part of each.
        let fans_out = |branch: &Branch| mesh.at(branch.far, Kind::Led).count() != 1;
        let above = to_load(output).filter(fans_out);
        let below =
            ends.first().filter(|_| ends.len() == 1).and_then(|&end| to_load(end)).filter(|branch| {
                fans_out(branch) && mesh.between(branch.far, ground, Kind::Resistor).is_empty()
            });
        load.shared_ballast = above.or(below);
        let (top, ends) = (
            above.map_or(output, |branch| branch.far),
            [ends, below.map(|branch| branch.far).as_slice()].concat(),
        );
        for first in mesh.branches(top, true).take(100) {
            load.strings.extend(string(mesh, first, &ends, &load.strings));
        }
        let is_clamp = |branch: &Branch| {
            branch.kind == Kind::Zener && (branch.far == ground || ends.contains(&branch.far))
        };
        load.clamp = mesh.branches(output, true).chain(mesh.branches(top, true)).find(is_clamp);
        load
    }

    pub fn leds_in(string: &[Branch]) -> u32 {
        string.iter().filter(|branch| branch.kind == Kind::Led).count() as u32
    }

    pub fn parts(&self) -> impl Iterator<Item = &Branch<'a>> {
        self.strings.iter().flatten().chain(&self.shared_ballast).chain(&self.clamp)
    }
}

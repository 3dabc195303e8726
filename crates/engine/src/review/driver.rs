//! The parts that may be drivers, the chips that they name, and the nets at their pins.

use super::kinds::{self, Kind};
use super::mesh::Mesh;
use super::{package, values};
use crate::catalog::chips::{Chip, Package};
use crate::catalog::marking::is_part_number;
use crate::design::PartlyKnown;
use crate::exchange::kicad::LINK_FIELD;
use crate::support::text::shortened;
use crate::support::units::fold;
use boostlight_netlist::{Net, Part, Pin};

/// Of the smallest package and the largest, with its thermal pads.
const PINS: std::ops::RangeInclusive<usize> = 5..=64;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Switch,
    Ground,
    Supply,
    Feedback,
    Enable,
    /// It senses the output, or is the cathode of the chip's own diode.
    Output,
}

/// What symbols call each pin.
const ALIASES: [(Role, &str); 6] = [
    (Role::Switch, "sw lx switch"),
    (Role::Ground, "gnd pgnd agnd vss ground"),
    (Role::Supply, "vin in vcc vdd vbat input"),
    (Role::Feedback, "fb vfb feedback ifb"),
    (Role::Enable, "en ctrl shdn ce sd enable shutdown pwm dim"),
    (Role::Output, "ov ovp vout out vo"),
];

pub(super) struct Driver<'a> {
    pub part: &'a Part,
    /// `None` for a chip that is not built in.
    pub chip: Option<&'static Chip>,
    /// The one that its order code states, or else the one that its footprint or its pins show.
    pub package: Option<&'static Package>,
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    shortened(text, 200).split(|c: char| !c.is_ascii_alphanumeric() && c != '-').take(16)
}

/// The chip that a word of a text names, by its part number or its order code.
pub(super) fn chip_in(text: &str) -> Option<(&'static Chip, Option<&'static Package>)> {
    let named = |word: &str| {
        let word = fold(word);
        // A letter more would name another chip, unless it begins a package's code. An x stands for any package.
        let begins = |chip: &&Chip| matches!(word.strip_prefix(&fold(chip.name)), Some("" | "x"));
        let plain = || Some((Chip::all().iter().copied().find(begins)?, None));
        Chip::ordered_as(&word).map(|(chip, package)| (chip, Some(package))).or_else(plain)
    };
    // A library may add to an order code, as in TPS61165DRVR-ND.
    let shorter = |word| named(word).or_else(|| named(str::rsplit_once(word, '-')?.0));
    words(text).filter(|word| word.len() > 4).find_map(shorter)
}

/// A pin's name without its decoration: `V_{IN}`, `~{SHDN}`, `1-SW`, `EN/PWM`.
pub(super) fn plain_name(pin: &Pin) -> String {
    let name = fold(&pin.name.replace(['~', '{', '}', '!', '#', '*', '.'], ""));
    name.trim_start_matches(|c: char| c.is_ascii_digit() || c == '/')
        .split('/')
        .next()
        .unwrap_or_default()
        .into()
}

fn role_called(name: &str) -> Option<Role> {
    let name = name.trim_end_matches(|c: char| c.is_ascii_digit());
    ALIASES.iter().find(|(_, aliases)| aliases.split(' ').any(|alias| alias == name)).map(|(role, _)| *role)
}

/// The datasheet's name for the pin that a symbol's pin stands for, if its name shows that.
pub(super) fn datasheet_name(chip: &'static Chip, pin: &Pin) -> Option<&'static str> {
    let (name, mut own) = (plain_name(pin), chip.packages.iter().flat_map(Package::pins).map(|pin| pin.1));
    let by_alias = || name_of(chip, role_called(&name).filter(|_| !name.starts_with("ifb"))?);
    own.find(|own| fold(own) == name).or_else(by_alias)
}

pub(super) fn name_of(chip: &Chip, role: Role) -> Option<&'static str> {
    match role {
        Role::Switch => Some(chip.pins.switch),
        Role::Ground => Some(if chip.bias.is_some() { "PGND" } else { "GND" }),
        Role::Supply => Some(chip.pins.supply),
        Role::Feedback => Some(if chip.sinks().is_some() { "ISET" } else { "FB" }),
        Role::Enable => Some(chip.pins.enable),
        Role::Output => chip.pins.output,
    }
}

/// A symbol is often borrowed for another chip, so its name counts only where the value names none.
fn naming_texts(part: &Part) -> impl Iterator<Item = &str> {
    let symbol = Some(part.symbol.as_str()).filter(|_| !part.value.contains(|c: char| c.is_ascii_digit()));
    [values::number_field(part), Some(&part.value), part.field("Comment"), symbol].into_iter().flatten()
}

/// The chips that are built in, and any other with an inductor at a pin. With `is_named`, every chip.
pub(super) fn candidates<'a>(mesh: &Mesh<'a>, is_named: bool) -> impl Iterator<Item = Driver<'a>> {
    let has_coil: Vec<bool> =
        (0..mesh.board.nets.len()).map(|net| mesh.at(net, Kind::Inductor).next().is_some()).collect();
    let candidate = move |part: &'a Part| {
        let named = naming_texts(part).find_map(chip_in);
        let is_ours = named.is_some() || part.field(LINK_FIELD).is_some();
        let is_likely =
            || (is_ours || part.pins.iter().any(|pin| has_coil[pin.net])) && !kinds::is_marked_unfitted(part);
        let (chip, ordered) = (named.map(|named| named.0), named.and_then(|named| named.1));
        (is_named || is_likely()).then(|| Driver {
            part,
            chip,
            package: ordered.or_else(|| package::shown(chip?, part)),
        })
    };
    mesh.board.parts.iter().filter(|part| PINS.contains(&part.pins.len())).filter_map(candidate)
}

impl Driver<'_> {
    /// The name of a chip that is not built in. One that is known in part gets the name under which it is.
    pub fn part_number(&self) -> Option<&str> {
        let all = || naming_texts(self.part).flat_map(words);
        all()
            .find(|word| PartlyKnown::named(word).is_some())
            .or_else(|| all().find(|word| is_part_number(word)))
            .map(|word| shortened(word, 30))
    }

    /// The net at a pin of a built-in chip, by the datasheet's name for it. A symbol may name its pins in its own way, or not at all.
    pub fn pin(&self, name: &str) -> Option<Net> {
        let (chip, pins) = (self.chip?, &self.part.pins);
        let by_number = || {
            let number = self.package.or(chip.packages.first())?.pins().find(|pin| pin.1 == name)?.0;
            pins.iter().find(|pin| pin.number == number)
        };
        let exact = pins.iter().find(|pin| plain_name(pin) == fold(name));
        exact
            .or_else(|| pins.iter().find(|pin| datasheet_name(chip, pin) == Some(name)))
            .or_else(by_number)
            .map(|pin| pin.net)
    }

    /// The net at a pin, as far as the chip or its symbol tells.
    pub fn net(&self, role: Role) -> Option<Net> {
        match self.chip {
            Some(chip) => self.pin(name_of(chip, role)?),
            None => self
                .part
                .pins
                .iter()
                .find(|pin| role_called(&plain_name(pin)) == Some(role))
                .map(|pin| pin.net),
        }
    }

    /// Each of its nets once.
    pub fn nets(&self) -> Vec<Net> {
        let mut nets: Vec<Net> = self.part.pins.iter().map(|pin| pin.net).collect();
        nets.sort_unstable();
        nets.dedup();
        nets
    }
}

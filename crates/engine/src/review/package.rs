//! Holds a driver's symbol and footprint against its chip's packages.

use super::driver::{Driver, datasheet_name};
use super::kinds::footprint_name;
use super::printable;
use crate::catalog::chips::{Chip, Package};
use crate::support::units::fold;
use boostlight_netlist::Part;

/// The land patterns that cannot take each other's place, each by words in a footprint's name.
const LANDS: [&str; 6] = [
    "sc70 sot353 sot363 sot65p sc88 dck",
    "sot23 sot95p sot25 sot26 sot457 sot753 sc74 dbv",
    "sot89",
    "wson dfn qfn son6 drv",
    "soic sop8 so8",
    "bga csp yff",
];

fn land(name: &str) -> Option<usize> {
    let name = fold(name);
    LANDS.iter().position(|words| words.split(' ').any(|word| name.contains(word)))
}

/// `None` where the footprint's name does not tell.
fn takes(footprint: &str, package: &Package) -> Option<bool> {
    let pads = footprint.split_once("23-").and_then(|(_, after)| after.get(..1)?.parse::<usize>().ok());
    Some(land(footprint)? == land(package.name)? && pads.is_none_or(|pads| pads >= package.pins().count()))
}

/// Each pin whose name the package has at other numbers only.
fn misplaced(chip: &'static Chip, package: &Package, part: &Part) -> Vec<String> {
    let clause = |pin: &boostlight_netlist::Pin| {
        let name = datasheet_name(chip, pin)?;
        let there = package.pins().find(|own| own.0 == pin.number)?.1;
        let is_ground = |name: &str| name.ends_with("GND") || name == "PAD";
        let right = package.pins().find(|own| own.1 == name)?.0;
        let is_right =
            there == name || (is_ground(name) && (is_ground(there) || there == "NC")) || name == "NC";
        (!is_right).then(|| format!("{name} on pin {} in place of {right}", printable(&pin.number)))
    };
    part.pins.iter().filter_map(clause).take(6).collect()
}

/// The package that the footprint shows, or else the one that the pins' names and numbers fit.
pub(super) fn shown(chip: &'static Chip, part: &Part) -> Option<&'static Package> {
    let (footprint, is_thin) = (footprint_name(part), fold(footprint_name(part)).contains("tsot"));
    let fitting = chip
        .packages
        .iter()
        .filter(|package| takes(footprint, package).or_else(|| takes(&part.symbol, package)) == Some(true));
    let by_pins = || chip.packages.iter().find(|package| misplaced(chip, package, part).is_empty());
    let has_names = part.pins.iter().any(|pin| datasheet_name(chip, pin).is_some());
    fitting
        .min_by_key(|package| package.name.starts_with('T') != is_thin)
        .or_else(|| by_pins().filter(|_| has_names))
}

/// What does not match, one sentence each.
pub(super) fn mismatches(driver: &Driver) -> Vec<String> {
    let (Some(chip), part) = (driver.chip, driver.part) else { return Vec::new() };
    let (package, name, footprint) =
        (driver.package.unwrap_or(&chip.packages[0]), printable(&part.reference), footprint_name(part));
    let of_chip = format!("the {} in {}", chip.name, package.name);
    let wrong_land = (takes(footprint, package) == Some(false))
        .then(|| format!("{name}'s footprint, {}, does not take {of_chip}.", printable(footprint)));
    let pins = misplaced(chip, package, part);
    let wrong_pins = (!pins.is_empty())
        .then(|| format!("{name}'s symbol does not match {of_chip}: it has {}.", pins.join(", ")));
    wrong_land.into_iter().chain(wrong_pins).collect()
}

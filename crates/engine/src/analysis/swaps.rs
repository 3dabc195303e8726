//! The chips that fit a board's pads, and what changes with each.

use crate::catalog::chips::{Chip, Package};
use crate::checks::rules::{self, Severity};
use crate::circuit::{Circuit, resolve};
use crate::design::{Key, Value};
use crate::support::units::Unit::{Amp, Ohm};
use serde::{Deserialize, Serialize};

/// Another chip on the same pads.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Swap {
    /// The chip's order code in the package that fits.
    pub order_code: String,
    /// The design with that chip and its resistor, and with every other part as it was. It is the fragment of a link.
    pub link: String,
    /// What changes, a clause each.
    pub changes: Vec<String>,
    /// The gravest error or warning of that design, with its rule's name and its message.
    pub deciding: Option<(Severity, String, String)>,
}

/// What the board joins to a pin, whatever its maker calls it.
fn role(chip: &Chip, name: &'static str) -> &'static str {
    let pins = chip.pins;
    let roles = [(Some(pins.supply), "supply"), (Some(pins.enable), "enable"), (pins.output, "output")];
    roles.into_iter().find(|(pin, _)| *pin == Some(name)).map_or(name, |(_, role)| role)
}

/// The land pattern, and each pad's number with its role. A thin SOT-23 has the pads of an ordinary one, and one with
/// five pins has those of six, without the fifth.
fn pads(chip: &Chip, package: &Package) -> (String, Vec<(&'static str, &'static str)>) {
    let land = package.footprint.replace("TSOT", "SOT");
    let has_five = land.ends_with("SOT-23-5");
    let pad = |(number, name)| (if has_five && number == "5" { "6" } else { number }, role(chip, name));
    (land.replace("SOT-23-5", "SOT-23-6"), package.pins().map(pad).collect())
}

/// Whether each pin of another chip meets the net that it needs. A chip without a diode needs pads for one too.
fn fits(c: &Circuit, chip: &Chip, package: &Package) -> bool {
    let ((own_land, own), (land, pins)) = (pads(&c.chip, c.package()), pads(chip, package));
    let has_diode = chip.diode.is_some() || c.chip.diode.is_none();
    !land.is_empty() && land == own_land && has_diode && pins.iter().all(|pin| own.contains(pin))
}

fn changes(old: &Circuit, new: &Circuit) -> Vec<String> {
    let differing = |what: &str, words: fn(&Circuit) -> String| {
        let (was, is) = (words(old), words(new));
        (was != is).then(|| format!("{what}: {is} (was {was})"))
    };
    let resistor = Key::resistor_of(&new.chip).input().label();
    [
        differing(resistor, |c| Ohm.show_short(c.r_set)),
        differing("Open LEDs", |c| c.chip.protection_in_words()),
        differing("PWM", |c| c.chip.dimming_in_words()),
        differing("Input", |c| c.chip.at_a_glance().input),
        differing("Current limit", |c| Amp.show_short(c.chip.i_lim.typ)),
        (new.chip.diode.is_some() && old.chip.diode.is_none())
            .then(|| format!("{} stays off the board: the diode is inside", old.designator("D1"))),
        (new.chip.protocol().is_none() && old.chip.protocol().is_some())
            .then(|| "It has no EasyScale".into()),
    ]
    .into_iter()
    .flatten()
    .collect()
}

fn swap(c: &Circuit, chip: &Chip) -> Option<Swap> {
    let package = chip.packages.iter().find(|package| fits(c, chip, package))?;
    // What stood by default on the old chip is on the board, so it must not change with the chip.
    let on_board = [Key::CIn, Key::COut, Key::PwmFreq]
        .into_iter()
        .filter(|&key| key != Key::COut || !c.design().has(Key::Capacitor));
    let board = on_board.fold(c.design().clone(), |design, key| {
        c.value(key).into_iter().fold(design, |design, value| design.with(key, value))
    });
    let mut design = board.with_chip(chip).without(&[Key::Package]);
    if chip.packages.len() > 1 {
        design = design.with(Key::Package, Value::Word(package.name));
    }
    let new = resolve::circuit(&design).ok()?;
    let gravest =
        rules::objections(&new).findings.into_iter().find(|finding| finding.severity != Severity::Note);
    Some(Swap {
        order_code: chip.order_code(package),
        link: design.to_link(),
        changes: changes(c, &new),
        deciding: gravest.map(|finding| (finding.severity, finding.rule.into(), finding.message)),
    })
}

pub(crate) fn of(c: &Circuit) -> Vec<Swap> {
    Chip::all().iter().filter(|&&chip| *chip != c.chip).filter_map(|chip| swap(c, chip)).collect()
}

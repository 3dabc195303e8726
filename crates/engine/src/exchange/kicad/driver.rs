//! Finds the driver on a board, and the nets at its pins.

use super::ImportError;
use super::board::{Board, Net, Part};
use crate::catalog::chips::{Chip, Package};
use crate::support::units::fold;

/// The smallest package has five.
const FEWEST_PINS: usize = 5;

pub(super) struct Driver<'a> {
    pub part: &'a Part,
    /// `None` for a part that was picked by its designator, and is not built in.
    pub chip: Option<&'static Chip>,
    pub package: Option<&'static Package>,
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
    text.split(|c: char| !c.is_ascii_alphanumeric() && c != '-').take(16).find_map(named)
}

impl<'a> Driver<'a> {
    fn of(part: &'a Part) -> Self {
        // A symbol is often borrowed for another chip, so its name counts only where the value names none.
        let symbol =
            Some(part.symbol.as_str()).filter(|_| !part.value.contains(|c: char| c.is_ascii_digit()));
        let named = [part.number_field(), Some(&part.value), symbol].into_iter().flatten().find_map(chip_in);
        let package = named.and_then(|(chip, package)| {
            let footprint = fold(&part.footprint) + &fold(&part.symbol);
            let is_named = |package: &&Package| {
                footprint.contains(&fold(package.name)) || footprint.contains(&fold(package.code))
            };
            package.or_else(|| chip.packages.iter().find(is_named))
        });
        Driver { part, chip: named.map(|(chip, _)| chip), package }
    }

    /// The one driver, or the part with a designator.
    pub fn find(board: &'a Board, wanted: Option<&str>) -> Result<Self, ImportError> {
        let chips = board.parts.iter().filter(|part| part.pins.len() >= FEWEST_PINS);
        if let Some(wanted) = wanted {
            let part = chips.clone().find(|part| part.reference.eq_ignore_ascii_case(wanted.trim()));
            return part
                .map(Driver::of)
                .ok_or_else(|| ImportError::NoSuchPart(wanted.chars().take(20).collect()));
        }
        let is_ours =
            |driver: &Driver| driver.chip.is_some() || driver.part.field(super::LINK_FIELD).is_some();
        let mut drivers: Vec<Driver> =
            chips.map(Driver::of).filter(|driver| is_ours(driver) && driver.part.is_fitted()).collect();
        match drivers.len() {
            0 if board.has_sub_sheets => Err(ImportError::OnAnotherSheet),
            0 => Err(ImportError::NoDriver),
            1 => Ok(drivers.remove(0)),
            _ => {
                let designators =
                    drivers.iter().take(20).map(|driver| driver.part.reference.chars().take(20).collect());
                Err(ImportError::SeveralDrivers(designators.collect()))
            }
        }
    }

    /// The net at a pin, by the datasheet's name for it. A symbol may name its pins in its own way, or not at all.
    pub fn net(&self, name: &str) -> Option<Net> {
        let others: &[&str] = match name {
            "SW" => &["lx"],
            "VIN" | "IN" => &["vin", "in", "vcc", "vdd"],
            "GND" => &["pgnd", "agnd", "vss"],
            _ => &[],
        };
        let plain = |text: &str| fold(&text.replace(['~', '{', '}'], ""));
        let by_name = |wanted: &str| self.part.pins.iter().find(|pin| plain(&pin.name) == wanted);
        let by_number = || {
            let number = self.package.or(self.chip?.packages.first())?.pins().find(|pin| pin.1 == name)?.0;
            self.part.pins.iter().find(|pin| pin.number == number)
        };
        by_name(&fold(name))
            .or_else(|| others.iter().find_map(|other| by_name(other)))
            .or_else(by_number)
            .map(|pin| pin.net)
    }
}

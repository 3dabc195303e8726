//! The parts that a design names.

use super::{Design, Key};
use crate::catalog::chips::Chip;
use crate::catalog::parts::{Diode, LIBRARY, Listing, USUAL_DIODE};

impl Design {
    /// The library's entry for the part that a key names.
    pub(crate) fn listed(&self, key: Key) -> Option<&'static Listing> {
        let number = self.part_number(key);
        match key {
            Key::Inductor => LIBRARY.inductor(number).map(|part| &part.listing),
            Key::Capacitor => LIBRARY.capacitor(number).map(|part| &part.listing),
            Key::Diode if number.is_some() => LIBRARY.diode(number).map(|part| &part.listing),
            Key::Diode => self.listed_diode(&self.driver()?).map(|part| &part.listing),
            _ => LIBRARY.led(number).map(|part| &part.listing),
        }
    }

    /// The diode that is named, or else the one that stands in for it with this chip.
    pub(crate) fn listed_diode(&self, chip: &Chip) -> Option<&'static Diode> {
        LIBRARY.diode(self.part_number(Key::Diode).or(chip.usual_diode).or(Some(USUAL_DIODE)))
    }

    /// The part number that a key holds, if the library does not have it.
    pub(crate) fn unlisted(&self, key: Key) -> Option<&str> {
        self.part_number(key).filter(|_| self.listed(key).is_none())
    }
}

//! The parts that a design names.

use super::{Design, Key};
use crate::catalog::parts::{Diode, LIBRARY, Listing, USUAL_DIODE};

impl Design {
    /// The library's entry for the part that a key names.
    pub(crate) fn listed(&self, key: Key) -> Option<&'static Listing> {
        let number = self.part_number(key);
        match key {
            Key::Inductor => LIBRARY.inductor(number).map(|part| &part.listing),
            Key::Capacitor => LIBRARY.capacitor(number).map(|part| &part.listing),
            Key::Diode => self.listed_diode().map(|part| &part.listing),
            _ => LIBRARY.led(number).map(|part| &part.listing),
        }
    }

    /// The diode that is named, or else the one that stands in for it with this chip.
    pub(crate) fn listed_diode(&self) -> Option<&'static Diode> {
        let usual = || self.driver().and_then(|chip| chip.usual_diode).unwrap_or(USUAL_DIODE);
        LIBRARY.diode(Some(self.part_number(Key::Diode).unwrap_or_else(|| usual())))
    }

    /// The part number that a key holds, if the library does not have it.
    pub(crate) fn unlisted(&self, key: Key) -> Option<&str> {
        self.part_number(key).filter(|_| self.listed(key).is_none())
    }
}

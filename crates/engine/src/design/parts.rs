//! The parts that a design names.

use super::{Design, Key};
use crate::catalog::parts::{LIBRARY, Listing};

impl Design {
    /// The library's entry for the part that a key names.
    pub(crate) fn listed(&self, key: Key) -> Option<&'static Listing> {
        let number = self.part_number(key);
        match key {
            Key::Inductor => LIBRARY.inductor(number).map(|part| &part.listing),
            Key::Capacitor => LIBRARY.capacitor(number).map(|part| &part.listing),
            Key::Diode => LIBRARY.diode(number.or(key.input().default_choice())).map(|part| &part.listing),
            _ => LIBRARY.led(number).map(|part| &part.listing),
        }
    }

    /// The part number that a key holds, if the library does not have it.
    pub(crate) fn unlisted(&self, key: Key) -> Option<&str> {
        self.part_number(key).filter(|_| self.listed(key).is_none())
    }
}

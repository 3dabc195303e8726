//! The keys of a chip that is typed in.

use super::{Design, Key, Value};
use crate::catalog::chips::{Chip, Entries, Spec};

/// A key, the name of its field in [`Chip`], and that field.
type Entry = (Key, &'static str, fn(&Chip) -> Spec);

pub(crate) const CUSTOM_KEYS: [Entry; 7] = [
    (Key::ChipVin, "vin", |chip| chip.vin),
    (Key::ChipVfb, "v_reg", |chip| chip.v_reg),
    (Key::ChipFsw, "f_sw", |chip| chip.f_sw),
    (Key::ChipIlim, "i_lim", |chip| chip.i_lim),
    (Key::ChipOvp, "v_ovp", |chip| chip.v_ovp),
    (Key::ChipDmax, "d_max", |chip| chip.d_max),
    (Key::ChipRds, "r_ds", |chip| chip.r_ds),
];

impl Design {
    pub(super) fn custom_chip(&self) -> Chip {
        let spread =
            |key: Key| if let Some(Value::Spread(spread)) = self.get(key) { Some(*spread) } else { None };
        let entries = Entries {
            name: self.part_number(Key::ChipName).map(String::from),
            vin: self.range(Key::ChipVin),
            v_fb: spread(Key::ChipVfb),
            f_sw: spread(Key::ChipFsw),
            i_lim: spread(Key::ChipIlim),
            v_ovp: spread(Key::ChipOvp),
            d_max: spread(Key::ChipDmax),
            r_ds: spread(Key::ChipRds),
        };
        entries.into_chip()
    }
}

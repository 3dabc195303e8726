//! The keys of a chip that is typed in.

use super::{Design, Key, Value};
use crate::catalog::chips::{Chip, Entries, SensedOn, Spec};

/// A key, the name of its field in [`Chip`], and that field.
type Entry = (Key, &'static str, fn(&Chip) -> Spec);

pub(crate) const CUSTOM_KEYS: [Entry; 8] = [
    (Key::ChipVin, "vin", |chip| chip.vin),
    (Key::ChipVfb, "v_reg", |chip| chip.v_reg),
    (Key::ChipFsw, "f_sw", |chip| chip.f_sw),
    (Key::ChipIlim, "i_lim", |chip| chip.i_lim),
    (Key::ChipOvp, "v_ovp", |chip| chip.v_ovp),
    (Key::ChipDmax, "d_max", |chip| chip.d_max),
    (Key::ChipRds, "r_ds", |chip| chip.r_ds),
    (Key::ChipIq, "i_q", |chip| chip.i_q),
];

/// The other keys that can contradict a chip, each with the name of its field.
pub(crate) const BEHAVIOUR_KEYS: [(Key, &str); 6] = [
    (Key::ChipOvpAction, "protection"),
    (Key::ChipOvpPin, "protection"),
    (Key::ChipClamp, "protection"),
    (Key::ChipClamp, "settles"),
    (Key::ChipDimming, "dimming"),
    (Key::ChipDiode, "diode"),
];

impl Design {
    pub(super) fn custom_chip(&self) -> Chip {
        let spread =
            |key: Key| if let Some(Value::Spread(spread)) = self.get(key) { Some(*spread) } else { None };
        let is = |key: Key, word: &str| self.word(key).map(|given| given == word);
        let entries = Entries {
            like: self.word(Key::ChipLike).and_then(Chip::named),
            name: self.part_number(Key::ChipName).map(String::from),
            vin: self.range(Key::ChipVin),
            v_fb: spread(Key::ChipVfb),
            f_sw: spread(Key::ChipFsw),
            i_lim: spread(Key::ChipIlim),
            v_ovp: spread(Key::ChipOvp),
            d_max: spread(Key::ChipDmax),
            r_ds: spread(Key::ChipRds),
            i_q: spread(Key::ChipIq),
            theta_ja: self.number(Key::ChipTheta),
            clamps: is(Key::ChipOvpAction, "clamp"),
            ovp_pin: is(Key::ChipOvpPin, "sw")
                .map(|is_sw| if is_sw { SensedOn::Switch } else { SensedOn::Output }),
            settles: spread(Key::ChipClamp),
            chops: is(Key::ChipDimming, "chopped"),
            pwm: self.range(Key::ChipPwm),
            soft_start: self.number(Key::ChipSoftStart),
            has_diode: is(Key::ChipDiode, "internal"),
        };
        entries.into_chip()
    }
}

//! What a change of chip takes from a design or converts, kept until a chip comes that can have it back.

use boostlight_engine::{Chip, Design, Group, Key};

/// Each key with the design that last had it as it was typed.
#[derive(Clone, Default)]
pub struct OtherChipInputs(Vec<(Key, Design)>);

fn is_resistor(key: Key) -> bool {
    matches!(key, Key::RIset | Key::RSet)
}

/// Whether a key's value stays as it is on a chip.
fn survives(design: &Design, key: Key, chip: &Chip) -> bool {
    design.with_chip(chip).spelling(key) == design.spelling(key)
}

/// Whether two designs on one chip say the same of a key. A resistor stands for the current in its strings.
fn agree(a: &Design, b: &Design, key: Key) -> bool {
    let keys = if is_resistor(key) { &[Key::RIset, Key::RSet, Key::Leds][..] } else { &[key] };
    keys.iter().all(|&key| a.spelling(key) == b.spelling(key))
}

impl OtherChipInputs {
    /// The design that follows `old`, with what its chip can have back. What it loses is kept.
    pub fn follow(&mut self, old: &Design, mut new: Design) -> Design {
        let (Some(from), Some(to)) = (&old.driver(), &new.driver()) else { return new };
        if old.spelling(Key::Chip) == new.spelling(Key::Chip) {
            return new;
        }
        // What has been set anew since, by hand or with the new chip, counts over what was kept.
        let converted = old.with_chip(to);
        // A copy, or a part that is known by name, takes no figure of the custom chip before it.
        let is_named = [Key::ChipName, Key::ChipLike].iter().any(|&key| new.spelling(key).is_some());
        self.0.retain(|(key, origin)| {
            let is_replaced = is_named && key.input().group() == Group::Chip;
            !is_replaced
                && !survives(origin, *key, from)
                && agree(&origin.with_chip(from), old, *key)
                && agree(&converted, &new, *key)
        });
        let (current, is_converted) = (new.led_current(), agree(&converted, &new, Key::RSet));
        self.restore(&mut new, false);
        // A custom chip's own reference is back only now.
        if let Some(current) = current.filter(|_| new.led_current() != current && !new.is_panel()) {
            new = new.with_led_current(current);
            // The same reference keeps the same resistor, though that is no standard value.
            let same = old.spelling(Key::RSet).and_then(|ohms| new.edited(Key::RSet, &ohms).ok());
            new = same.filter(|same| is_converted && same.led_current() == old.led_current()).unwrap_or(new);
        }
        self.restore(&mut new, true);
        for key in old.keys().filter(|&key| key != Key::Chip && !survives(old, key, to)) {
            if self.0.iter().all(|kept| kept.0 != key) {
                self.0.push((key, old.clone()));
            }
        }
        new
    }

    fn restore(&self, design: &mut Design, resistors: bool) {
        let Some(chip) = &design.driver() else { return };
        for (key, origin) in self.0.iter().filter(|(key, _)| is_resistor(*key) == resistors) {
            if let Some(text) = origin.with_chip(chip).spelling(*key) {
                _ = design.set(*key, &text);
            }
        }
    }

    /// The kept keys that a design has in no form.
    pub fn missing_from(&self, design: &Design) -> Vec<Key> {
        let is_missing = |(key, origin): &&(Key, Design)| {
            let is_lacking = |chip: &Chip| origin.with_chip(chip).spelling(*key).is_none();
            !is_resistor(*key)
                && design.spelling(*key).is_none()
                && design.driver().as_ref().is_some_and(is_lacking)
        };
        self.0.iter().filter(is_missing).map(|(key, _)| *key).collect()
    }

    /// A line for each key: its name, and the link of its design.
    pub fn to_text(&self) -> String {
        self.0.iter().map(|(key, origin)| format!("{} {}\n", key.name(), origin.to_link())).collect()
    }

    pub fn from_text(text: &str) -> OtherChipInputs {
        let entry = |line: &str| {
            let (name, link) = line.split_once(' ')?;
            Some((Key::named(name)?, Design::from_link(link).design))
        };
        OtherChipInputs(text.split('\n').filter_map(entry).collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use boostlight_engine::Example;

    const CODED: &str =
        "chip=TPS61163A&vin=3..4.2&leds=7s2p&vf=3&riset=63k&l=10u&dim=easyscale&code=300&unused=open";
    const PANEL: &str =
        "chip=TPS65142&vin=12&leds=10s4p&vf=3.2&riset=61.9k&l=10u&avdd=8.5&vgh=20&scenario=avdd-steady";
    const CUSTOM: &str = "chip=custom&chip_vfb=300m&chip_fsw=1M&vin=5&leds=6s1p&vf=3.2&rset=14.9&l=10u";

    fn design(link: &str) -> Design {
        Design::from_link(link).complete().unwrap()
    }

    fn on_chip(other_chips: &mut OtherChipInputs, design: &Design, chip: &str) -> Design {
        other_chips.follow(design, design.edited(Key::Chip, chip).unwrap())
    }

    #[test]
    fn a_design_comes_back_whole_from_any_other_chip() {
        let links = Example::all().iter().map(|example| example.link).chain([CODED, PANEL, CUSTOM]);
        for own in links.map(design) {
            for other in Chip::all().iter().map(|chip| chip.name()).chain(["custom"]) {
                let mut other_chips = OtherChipInputs::default();
                let away = on_chip(&mut other_chips, &own, other);
                let mut other_chips = OtherChipInputs::from_text(&other_chips.to_text());
                let back = on_chip(&mut other_chips, &away, &own.spelling(Key::Chip).unwrap());
                assert_eq!(back.to_link(), own.to_link(), "by way of {other}");
                assert_eq!(other_chips.missing_from(&back), []);
            }
        }
    }

    #[test]
    fn the_bias_inputs_outlast_a_walk_down_the_list_of_chips() {
        let (mut other_chips, mut walking) = (OtherChipInputs::default(), design(PANEL));
        for chip in ["TPS61165", "TPS61169", "TPS61163A"] {
            walking = on_chip(&mut other_chips, &walking, chip);
            assert_eq!(other_chips.missing_from(&walking), [Key::Avdd, Key::Vgh, Key::Scenario]);
        }
        assert_eq!(on_chip(&mut other_chips, &walking, "TPS65142").number(Key::Avdd), Some(8.5));
    }

    #[test]
    fn a_named_part_takes_no_figure_of_an_earlier_custom_chip() {
        let mut other_chips = OtherChipInputs::default();
        let away = on_chip(&mut other_chips, &design(&format!("{CUSTOM}&chip_ilim=3")), "TPS61165");
        let named = on_chip(&mut other_chips, &away, "RT9293A");
        assert_eq!(
            (named.spelling(Key::ChipIlim), named.spelling(Key::ChipVfb)),
            (None, Some("0.104".into()))
        );
    }

    #[test]
    fn what_is_typed_in_the_meantime_stays() {
        let mut other_chips = OtherChipInputs::default();
        let away = on_chip(&mut other_chips, &design(CODED), "TPS61169").with_led_current(0.01);
        let back = on_chip(&mut other_chips, &away.edited(Key::Dim, "pwm").unwrap(), "TPS61163A");
        assert_eq!(back.spelling(Key::Dim).unwrap(), "pwm");
        assert!((back.led_current().unwrap() - 0.01).abs() < 2e-4);
    }
}

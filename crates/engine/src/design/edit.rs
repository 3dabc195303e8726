//! Changes of the LED current and of the chip, which touch more than one key.

use super::{Design, Key, Kind, Notation, Problem, Scale, Value};
use crate::catalog::chips::Chip;
use crate::support::eseries::nearest_e96;
use crate::support::units::Unit;

const LED_CURRENT: Scale = Scale { unit: Unit::Amp, exponent: -3, min: 0.13e-3, max: 1.2 };

impl Design {
    pub(crate) fn strings(&self) -> u32 {
        if let Some(Value::Leds { strings, .. }) = self.get(Key::Leds) { *strings } else { 1 }
    }

    /// Typical full-scale current of one string, if the chip and its resistor are given.
    pub fn led_current(&self) -> Option<f64> {
        let chip = &self.driver()?;
        Some(
            chip.volts_per_string(self.strings())
                / self.number(Key::resistor_of(chip)).or(self.resistor_for_panel(chip))?,
        )
    }

    /// The nearest E96 resistor for the panel's rated current.
    pub(crate) fn resistor_for_panel(&self, chip: &Chip) -> Option<f64> {
        self.resistor_for(chip, self.number(Key::PanelI)? / f64::from(self.strings()))
    }

    fn resistor_for(&self, chip: &Chip, current: f64) -> Option<f64> {
        let ideal = chip.volts_per_string(self.strings()) / current;
        let scale = Key::resistor_of(chip).input().scale().filter(|_| ideal > 0.0)?;
        Some(nearest_e96(ideal.clamp(scale.min, scale.max)).clamp(scale.min, scale.max))
    }

    /// Reads a wanted LED current. A bare number is in mA when `in_form`, else in A.
    #[doc(hidden)]
    pub fn read_current(text: &str, in_form: bool) -> Result<f64, Problem> {
        let notation = if in_form { Notation::Form } else { Notation::File };
        LED_CURRENT.read(text, notation).map_err(|error| Problem::at("current", error.into()))
    }

    /// Sets the nearest E96 resistor for a full-scale current in each string.
    pub fn with_led_current(&self, current: f64) -> Design {
        let Some(chip) = &self.driver() else { return self.clone() };
        let Some(resistor) = self.resistor_for(chip, current) else { return self.clone() };
        self.clone().without(&[Key::RIset, Key::RSet]).with(Key::resistor_of(chip), Value::Number(resistor))
    }

    /// The same backlight on another chip: what still applies stays, the LED current included.
    pub fn with_chip(&self, chip: &Chip) -> Design {
        let mut design = self.clone().with(Key::Chip, Value::Word(chip.key_word()));
        let has_resistor = self.has(Key::RIset) || self.has(Key::RSet);
        let scale = |chip: &Chip| chip.volts_per_string(self.strings());
        if let Some(current) = self
            .led_current()
            .filter(|_| has_resistor && self.driver().as_ref().map(scale) != Some(scale(chip)))
        {
            design = design.with_led_current(current);
        }
        let old_protocol = self.driver().and_then(|chip| chip.protocol());
        if let (Some(code), Some(old), Some(new)) = (self.number(Key::Code), old_protocol, chip.protocol()) {
            design = design.with(Key::Code, Value::Number(new.nearest_code(old.share(code as u16)).into()));
        }
        design.values.retain(|key, value| match (key.input().kind, value) {
            _ if !key.input().applies_to(chip) => false,
            (Kind::Choice(options), Value::Word(word)) => options.names(Some(chip)).contains(word),
            (_, Value::Events(events)) => {
                events.iter().all(|event| event.misfit(chip, self.strings(), u32::MAX).is_none())
            }
            _ => true,
        });
        design
    }
}

impl Key {
    /// The key of the resistor that sets a chip's LED current.
    pub fn resistor_of(chip: &Chip) -> Key {
        if chip.sinks().is_some() { Key::RIset } else { Key::RSet }
    }
}

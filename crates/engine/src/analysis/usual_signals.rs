//! What a chip makes of the signals that firmware gives by default.

use crate::catalog::chips::Chip;
use crate::checks::rules::{PwmEffect, pwm_effect};
use crate::support::text::lower_first;
use serde::{Deserialize, Serialize};

const DEFAULTS: [(&str, f64, &str); 5] = [
    ("Linux pwm-backlight example", 200.0, "the kernel's binding, pwm-backlight.yaml"),
    ("Arduino Uno analogWrite", 490.0, "Arduino's reference on analogWrite"),
    ("Arduino Uno, pins 5 and 6", 980.0, "Arduino's reference on analogWrite"),
    ("ESP32 analogWrite", 1e3, "arduino-esp32, esp32-hal-ledc.c"),
    (
        "ESP32 LEDC examples",
        5e3,
        "the LEDCSoftwareFade example of arduino-esp32, and the basic LEDC example of ESP-IDF",
    ),
];

/// A default of common firmware, and what the chip does with it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct UsualSignal {
    /// The firmware.
    pub name: String,
    /// Its PWM frequency.
    pub frequency: f64,
    /// Where that frequency is stated.
    pub source: String,
    /// What the chip does from 1 % duty up, in words.
    pub outcome: String,
    /// Whether the frequency lies in the chip's window.
    pub is_taken: bool,
}

fn outcome(chip: &Chip, frequency: f64) -> Option<String> {
    // Each effect, with the highest duty at which it holds, in per cent.
    let mut stretches: Vec<(PwmEffect, u32)> = Vec::new();
    for percent in 1..100 {
        let effect = pwm_effect::of(chip, frequency, f64::from(percent) / 100.0)?;
        stretches.pop_if(|(last, _)| *last == effect);
        stretches.push((effect, percent));
    }
    let words = |(place, &(effect, to)): (usize, &(PwmEffect, u32))| match (place, to) {
        (0, 99) => effect.label().into(),
        (0, _) => format!("{} up to {to} %", effect.label()),
        (_, 99) => format!("then {}", lower_first(effect.label())),
        _ => format!("{} up to {to} %", lower_first(effect.label())),
    };
    Some(stretches.iter().enumerate().map(words).collect::<Vec<String>>().join(", "))
}

/// Empty for a custom chip whose PWM range is not known.
pub(crate) fn on(chip: &Chip) -> Vec<UsualSignal> {
    let (least, most) = chip.dimming.window();
    let signal = |(name, frequency, source): (&str, f64, &str)| {
        let (outcome, is_taken) = (outcome(chip, frequency)?, (least..=most).contains(&frequency));
        Some(UsualSignal { name: name.into(), frequency, source: source.into(), outcome, is_taken })
    };
    DEFAULTS.into_iter().filter_map(signal).collect()
}

//! What people call the words that links and files use.

use super::Key;

const WORDS: &[(Key, &[(&str, &str)])] = &[
    (
        Key::Scenario,
        &[
            ("steady", "Steady state"),
            ("startup", "Start-up"),
            ("shutdown", "Shutdown"),
            ("dimming-step", "Dimming step"),
            ("line-step", "Input step"),
            ("brownout", "Brown-out"),
            ("open-string", "One string opens"),
            ("open-all", "Panel unplugged"),
            ("replug", "Plugged in again"),
            ("short-led", "One LED shorts"),
            ("overheat", "Overheating"),
            ("avdd-steady", "AVDD steady state"),
            ("avdd-startup", "AVDD start-up"),
        ],
    ),
    (
        Key::Corner,
        &[
            ("typical", "Typical"),
            ("worst", "Worst case"),
            ("high-f", "Worst, fast clock"),
            ("high-l", "Worst, high L"),
            ("high-l-f", "Worst, high L, fast clock"),
            ("light", "Lightest load"),
            ("fault", "Highest thresholds"),
            ("mismatch", "Uneven strings"),
        ],
    ),
    (Key::SimLight, &[("as-set", "As dimmed"), ("full", "Full")]),
    (Key::Dim, &[("pwm", "PWM"), ("easyscale", "EasyScale")]),
    (Key::EnPull, &[("none", "by nothing"), ("down", "by a pull-down"), ("up", "by a pull-up")]),
    (Key::DiodeKind, &[("schottky", "Schottky"), ("signal", "small-signal")]),
    (Key::ClampAcross, &[("leds", "the LEDs"), ("output", "the output")]),
    (Key::VghDrive, &[("drvp", "DRVP"), ("sw", "SW")]),
    (Key::ChipOvpPin, &[("sw", "SW"), ("output", "the output")]),
    (Key::ChipOvpAction, &[("latch", "latches off"), ("clamp", "clamps")]),
    (Key::HotPlug, &[("off", "no"), ("on", "yes")]),
    (Key::Disconnect, &[("off", "no"), ("on", "yes")]),
];

impl Key {
    /// One of the key's choices as a page shows it. Any other text stays as it is.
    #[doc(hidden)]
    pub fn in_words(self, text: &str) -> &str {
        let own = WORDS.iter().filter(|(key, _)| *key == self).flat_map(|(_, words)| *words);
        own.into_iter().find(|(word, _)| *word == text).map_or(text, |(_, wording)| wording)
    }
}

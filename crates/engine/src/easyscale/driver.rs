//! Generates a small firmware driver from the files in `templates/`.

use super::{EncodeError, Protocol, Timing};
use crate::catalog::chips::Chip;

/// The language of a generated driver.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Language {
    /// C, with two functions for the firmware to supply.
    C,
    /// With `embedded-hal` 1.
    Rust,
}

/// Codes at equal steps of CIE 1976 lightness, each above the one before.
fn perceptual_codes(protocol: &Protocol) -> Vec<u16> {
    let levels = (protocol.top_code() / 2 + 1).min(32);
    let mut code = 0;
    let next = |level: u16| {
        let lightness = 100.0 * f64::from(level) / f64::from(levels);
        let luminance =
            if lightness > 8.0 { ((lightness + 16.0) / 116.0).powi(3) } else { lightness / 903.3 };
        code = protocol.nearest_code(luminance).max(code + 1);
        code
    };
    (1..=levels).map(next).collect()
}

/// The source of a driver for a chip.
pub fn driver(chip: &Chip, language: Language) -> Result<String, EncodeError> {
    let (protocol, timing) = (chip.easyscale()?, Timing::default());
    let (template, comment, [before, after]) = match language {
        Language::C => (include_str!("../../templates/driver.c.in"), "\n * ", ["    send_stream(", ");"]),
        Language::Rust => {
            (include_str!("../../templates/driver.rs.in"), "\n// ", ["        self.send_stream(", ")?;"])
        }
    };
    let codes = perceptual_codes(protocol);
    let row =
        |codes: &[u16]| format!("   {}", codes.iter().map(|code| format!(" {code},")).collect::<String>());
    let streams = match protocol.streams {
        1 => vec![format!("0x{:02X}0000 | code", protocol.address)],
        _ => vec![format!("0x{:02X}", protocol.address), "code".into()],
    };
    let microseconds = |time: f64| format!("{:.0}", time * 1e6);
    let off = chip.dimming.t_restart.map_or(2.0 * chip.dimming.t_enable_off.min, |pause| 1.1 * pause.min);
    let erratum = format!("{}A step up from code 0 can destroy this chip.", comment.replace("//", "///"));
    let fields = [
        ("CHIP", chip.name.into()),
        ("PIN", chip.pins.enable.into()),
        (
            "PWM_PIN",
            chip.pins
                .pwm
                .map_or_else(String::new, |pin| format!("{comment}The chip's {pin} pin must be high.")),
        ),
        ("ERRATUM", if chip.zero_erratum().is_some() { erratum } else { String::new() }),
        ("LEVELS", codes.len().to_string()),
        ("TABLE", codes.chunks(16).map(row).collect::<Vec<_>>().join("\n")),
        ("BITS", protocol.stream_bits.to_string()),
        (
            "WEIGHT",
            if protocol.lsb_first {
                "place".into()
            } else {
                format!("({} - place)", protocol.stream_bits - 1)
            },
        ),
        ("SEND", streams.iter().map(|word| format!("{before}{word}{after}")).collect::<Vec<_>>().join("\n")),
        ("DETECT_HIGH", microseconds(timing.detect_high)),
        ("DETECT_LOW", microseconds(timing.detect_low)),
        ("START", microseconds(timing.start)),
        ("END", microseconds(timing.end_of_stream)),
        ("SHORT", microseconds(timing.short)),
        ("LONG", microseconds(timing.long)),
        ("OFF", microseconds(off)),
    ];
    Ok(fields
        .iter()
        .fold(template.to_owned(), |source, (name, value)| source.replace(&format!("@{name}@"), value)))
}

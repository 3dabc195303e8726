//! Generates a small firmware driver from the files in `templates/`.

use super::{EncodeError, Protocol, Timing, timing};
use crate::catalog::chips::Chip;
use crate::easyscale::encode;
use crate::physics::senses::luminance;

/// The language of a generated driver.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Language {
    /// C, with two functions for the firmware to supply.
    C,
    /// With `embedded-hal` 1.
    Rust,
}

/// Codes at equal steps of CIE 1976 lightness, each above the one before, and none below `lowest`.
fn perceptual_codes(protocol: &Protocol, lowest: u16) -> Vec<u16> {
    let levels = (protocol.top_code() / 2 + 1).min(32);
    let mut code = 0;
    let next = |level: u16| {
        let luminance = luminance(100.0 * f64::from(level) / f64::from(levels));
        code = protocol.nearest_code(luminance).max(code + 1).max(lowest);
        code
    };
    (1..=levels).map(next).collect()
}

/// The rate at which a level may run longest: 3 µs and 242 µs a bit.
const MOST_TOLERANT_RATE: f64 = 1.0 / 245e-6;

/// The short and the long level of a bit in whole µs, and by how much each may run over. A delay only promises a
/// minimum, so the long level must stay twice the short one after that has run over, and under its own limit.
fn levels_at(bits_per_second: f64) -> Option<[f64; 3]> {
    let [period, least, most] =
        [1.0 / bits_per_second, timing::SHORTEST, timing::LONG_MAX].map(|time| (time * 1e6).round());
    // One µs more than the least allows for a clock that runs fast.
    let shortest = if period >= 6.0 * least { least + 1.0 } else { least };
    let long = (period - shortest).min((0.4 * (period + most)).floor());
    let overrun = (0.5 * long - (period - long)).min(most - long).floor();
    (overrun >= 0.0).then_some([period - long, long, overrun])
}

/// The source of a driver for a chip, at the rate that forgives its delays most.
pub fn driver(chip: &Chip, language: Language) -> Result<String, EncodeError> {
    driver_at_rate(chip, language, MOST_TOLERANT_RATE)
}

/// The source of a driver that sends about this many bits a second.
pub fn driver_at_rate(chip: &Chip, language: Language, bits_per_second: f64) -> Result<String, EncodeError> {
    let (protocol, timing) = (encode::easyscale(chip)?, Timing::default());
    let [short, long, overrun] = levels_at(bits_per_second).ok_or(EncodeError::NoSuchRate)?;
    let (template, comment, [before, after]) = match language {
        Language::C => (include_str!("../../templates/driver.c.in"), "\n * ", ["    send_stream(", ");"]),
        Language::Rust => {
            (include_str!("../../templates/driver.rs.in"), "\n// ", ["        self.send_stream(", ")?;"])
        }
    };
    let codes = perceptual_codes(protocol, chip.lowest_safe_code());
    let row =
        |codes: &[u16]| format!("   {}", codes.iter().map(|code| format!(" {code},")).collect::<String>());
    let streams = match protocol.streams {
        1 => vec![format!("0x{:02X}0000 | code", protocol.address)],
        _ => vec![format!("0x{:02X}", protocol.address), "code".into()],
    };
    let microseconds = |time: f64| format!("{:.0}", time * 1e6);
    let off = chip.dimming.t_restart.map_or(2.0 * chip.dimming.t_enable_off.min, |pause| 1.1 * pause.min);
    let erratum = format!(
        "{}A step up from below code {} can destroy this chip.",
        comment.replace("//", "///"),
        chip.lowest_safe_code()
    );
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
        ("SHORT", short.to_string()),
        ("LONG", long.to_string()),
        ("OVERRUN", overrun.to_string()),
        ("FRAME", format!("{:.1}", protocol.bit_count() as f64 * (short + long) * 1e-3)),
        ("OFF", format!("{:.0}", off * 1e3)),
    ];
    Ok(fields
        .iter()
        .fold(template.to_owned(), |source, (name, value)| source.replace(&format!("@{name}@"), value)))
}

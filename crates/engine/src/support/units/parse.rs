//! Reads one number: `4.7u`, `4u7`, `4,7 µH`, `4R7`, `1meg`, `30%`.

use super::Unit;

/// Why a text is not a value of the wanted kind.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum ValueError {
    /// There is no text.
    #[error("has no value")]
    Empty,
    /// The text has more characters than this.
    #[error("is longer than {0} characters")]
    TooLong(usize),
    /// This text is not a number.
    #[error("“{0}” is not a number")]
    NotANumber(String),
    /// The text names another unit than the key has.
    #[error("“{text}” is in {found}, but this value is {}", in_unit(*.wanted))]
    WrongUnit {
        /// The text as it was given.
        text: String,
        /// The unit that the text names.
        found: &'static str,
        /// The unit that the key has.
        wanted: Unit,
    },
    /// What follows the number is neither a prefix nor a unit.
    #[error("“{text}” ends in “{suffix}”, which is no prefix or unit")]
    UnknownSuffix {
        /// The text as it was given.
        text: String,
        /// What follows the number.
        suffix: String,
    },
    /// A comma could mark thousands or decimals.
    #[error("“{text}” is ambiguous: write {thousands} or {decimal}")]
    Ambiguous {
        /// The text as it was given.
        text: String,
        /// The value if the comma marks thousands.
        thousands: String,
        /// The value if it marks decimals.
        decimal: String,
    },
    /// The number is outside what the key accepts.
    #[error("{value} is outside {min} to {max}{}", did_you_mean(.hint))]
    OutOfRange {
        /// The number, with its unit.
        value: String,
        /// The least that is accepted.
        min: String,
        /// The most that is accepted.
        max: String,
        /// What was probably meant.
        hint: Option<String>,
    },
    /// This text is not a whole number.
    #[error("“{0}” is not a whole number")]
    NotWhole(String),
    /// The text is none of the words that the key accepts.
    #[error("“{text}” is not one of {options}{}", did_you_mean(.hint))]
    NotAChoice {
        /// The text as it was given.
        text: String,
        /// The accepted words.
        options: String,
        /// What was probably meant.
        hint: Option<String>,
    },
    /// The text is not laid out as the key expects.
    #[error("“{text}” does not fit: {expected}")]
    Form {
        /// The text as it was given.
        text: String,
        /// How to write it.
        expected: &'static str,
    },
    /// The text is the part number of a chip that is not built in.
    #[error(
        "Boostlight does not have the {text}; it has the {options}. Another driver with a sense resistor can be typed in with chip=custom"
    )]
    UnknownChip {
        /// The text as it was given.
        text: String,
        /// The chips that it has.
        options: String,
    },
}

impl ValueError {
    pub(crate) fn form(text: &str, expected: &'static str) -> Self {
        ValueError::Form { text: text.trim().into(), expected }
    }
}

fn in_unit(unit: Unit) -> String {
    if unit == Unit::Plain { "a plain number".into() } else { format!("in {}", unit.symbol()) }
}

pub(crate) fn did_you_mean(hint: &Option<String>) -> String {
    hint.as_ref().map_or_else(String::new, |hint| format!("; did you mean {hint}?"))
}

/// Folds the look-alike characters that keyboards and word processors produce into ASCII.
pub(crate) fn normalize(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '\u{ff01}'..='\u{ff5e}' => out.extend(char::from_u32(c as u32 - 0xfee0)),
            '\u{b5}' | '\u{3bc}' | '\u{39c}' => out.push('u'),
            '\u{3a9}' | '\u{2126}' | '\u{3c9}' => out.push_str("ohm"),
            '\u{2212}' | '\u{2010}'..='\u{2014}' => out.push('-'),
            '…' => out.push_str(".."),
            '℃' => out.push('C'),
            '°' | 'º' | '±' | '\u{200b}' | '\u{feff}' => {}
            c if c.is_whitespace() => out.push(' '),
            c => out.push(c),
        }
    }
    out.trim().to_owned()
}

/// A name without what people write differently: letter case, spaces and dashes.
pub(crate) fn fold(name: &str) -> String {
    normalize(name).replace(['-', '_', ' '], "").to_ascii_lowercase()
}

/// Splits `3..4.2`, `3-4.2 V` or `3 to 4.2`. The text must be normalized.
pub(crate) fn split_range(text: &str) -> Option<(&str, &str)> {
    let dash = || {
        let (at, _) = text.match_indices('-').find(|&(at, _)| at > 0 && !text[..at].ends_with(['e', 'E']))?;
        Some((&text[..at], &text[at + 1..]))
    };
    ["...", "..", "to", "TO", "To", "~"].iter().find_map(|mark| text.split_once(mark)).or_else(dash)
}

/// Longer spellings come first, so that `ohms` is not read as seconds.
const SPELLINGS: [(&str, Unit); 21] = [
    ("vdc", Unit::Volt),
    ("watt", Unit::Watt),
    ("wat", Unit::Watt),
    ("w", Unit::Watt),
    ("ohms", Unit::Ohm),
    ("ohm", Unit::Ohm),
    ("c/w", Unit::CelsiusPerWatt),
    ("k/w", Unit::CelsiusPerWatt),
    ("v/c", Unit::VoltPerCelsius),
    ("v/k", Unit::VoltPerCelsius),
    ("degc", Unit::Celsius),
    ("sec", Unit::Second),
    ("hz", Unit::Hertz),
    ("r", Unit::Ohm),
    ("v", Unit::Volt),
    ("a", Unit::Amp),
    ("h", Unit::Henry),
    ("f", Unit::Farad),
    ("s", Unit::Second),
    ("c", Unit::Celsius),
    ("%", Unit::Fraction),
];

fn prefix_exponent(prefix: &str) -> Option<i32> {
    Some(match prefix {
        "" => 0,
        "p" | "P" => -12,
        "n" | "N" => -9,
        "u" | "U" => -6,
        "m" => -3,
        "k" | "K" => 3,
        "M" => 6,
        "G" | "g" => 9,
        _ if prefix.eq_ignore_ascii_case("meg") => 6,
        _ => return None,
    })
}

fn take_digits(text: &str) -> (&str, &str) {
    text.split_at(text.find(|c: char| !c.is_ascii_digit()).unwrap_or(text.len()))
}

fn take_exponent(text: &str) -> Option<(i32, &str)> {
    let signed = text.strip_prefix(['e', 'E'])?;
    // A link turns the plus of `1e+05` into a space.
    let (_, rest) = take_digits(signed.strip_prefix(['+', '-', ' ']).unwrap_or(signed));
    let power: i16 = signed[..signed.len() - rest.len()].trim_start().parse().ok()?;
    Some((power.into(), rest))
}

fn suffix_exponent(text: &str, suffix: &str, unit: Unit) -> Result<i32, ValueError> {
    let lower = suffix.to_ascii_lowercase();
    // On a length a lone `m` is milli, as everywhere else.
    if unit == Unit::Metre && lower == "mm" {
        return Ok(-3);
    }
    if unit == Unit::Hertz && lower == "mhz" {
        return Ok(6);
    }
    for (spelling, found) in SPELLINGS {
        let Some(exponent) = lower.strip_suffix(spelling).and_then(|p| prefix_exponent(&suffix[..p.len()]))
        else {
            continue;
        };
        if found != unit {
            return Err(ValueError::WrongUnit { text: text.into(), found: found.symbol(), wanted: unit });
        }
        return Ok(exponent + if unit == Unit::Fraction { -2 } else { 0 });
    }
    prefix_exponent(suffix)
        .ok_or_else(|| ValueError::UnknownSuffix { text: text.into(), suffix: suffix.into() })
}

/// Reads a number. One without prefix, unit or exponent is scaled by `10^bare_exponent`.
pub(crate) fn parse_number(text: &str, unit: Unit, bare_exponent: i32) -> Result<f64, ValueError> {
    let shown = text.trim();
    let not_a_number = || ValueError::NotANumber(shown.into());
    let normal = normalize(text);
    if normal.is_empty() {
        return Err(ValueError::Empty);
    }
    let sign = if normal.starts_with('-') { "-" } else { "" };
    let (whole, mut rest) = take_digits(normal.strip_prefix(['+', '-']).unwrap_or(&normal));
    let mut fraction = "";
    let mut suffix = String::new();
    if let Some(after) = rest.strip_prefix(['.', ',']) {
        let comma = rest.starts_with(',');
        (fraction, rest) = take_digits(after);
        if comma && fraction.len() == 3 && (1..=3).contains(&whole.len()) && !whole.starts_with('0') {
            return Err(ValueError::Ambiguous {
                text: shown.into(),
                thousands: format!("{whole}{fraction}{rest}"),
                decimal: format!("{whole}.{fraction}{rest}"),
            });
        }
    } else if let [mark, next, ..] = rest.as_bytes()
        && next.is_ascii_digit()
        && b"pnuUmkKMRrVv".contains(mark)
    {
        // The letter stands for the decimal point: 4u7, 63k4, 4R7, 3V3.
        (fraction, rest) = take_digits(&rest[1..]);
        if rest.is_empty() || !b"RrVv".contains(mark) {
            suffix.push(*mark as char);
        }
    }
    let power = take_exponent(rest);
    suffix.extend(power.map_or(rest, |(_, rest)| rest).chars().filter(|&c| c != ' '));
    if (whole.is_empty() && fraction.is_empty()) || suffix.contains(|c: char| c.is_ascii_digit() || c == '.')
    {
        return Err(not_a_number());
    }
    let exponent = match power {
        None if suffix.is_empty() => bare_exponent,
        _ => power.map_or(0, |(power, _)| power) + suffix_exponent(shown, &suffix, unit)?,
    };
    let value: f64 = format!("{sign}0{whole}.{fraction}0e{exponent}").parse().map_err(|_| not_a_number())?;
    // Adding zero turns −0 into 0.
    if value.is_finite() { Ok(value + 0.0) } else { Err(not_a_number()) }
}

#[cfg(test)]
mod tests {
    use super::{Unit::*, *};

    #[test]
    fn values_read_as_engineers_type_them() {
        for text in ["4.7u", "4u7", "4.7 µH", "4.7 μH", "4,7uH", "4.7e-6", "４．７ｕ", "4u7H", "4.7UH"]
        {
            assert_eq!(parse_number(text, Henry, 0), Ok(4.7e-6), "{text}");
        }
        for text in ["63k4", "63.4K", "63.4 kΩ", "63.4 k\u{2126}", "63400", "63.4 kohms", "63400R"] {
            assert_eq!(parse_number(text, Ohm, 0), Ok(63400.0), "{text}");
        }
        for (text, value) in
            [("4R7", 4.7), ("R47", 0.47), ("10m", 0.01), ("1M", 1e6), ("1meg", 1e6), ("0,385", 0.385)]
        {
            assert_eq!(parse_number(text, Ohm, 0), Ok(value), "{text}");
        }
        assert_eq!(parse_number("±30 %", Fraction, 0), Ok(0.3));
        assert_eq!(parse_number("−20 °C", Celsius, 0), Ok(-20.0));
        assert_eq!(parse_number("3V3", Volt, 0), Ok(3.3));
        assert_eq!(parse_number("-2 mV/°C", VoltPerCelsius, 0), Ok(-0.002));
    }

    #[test]
    fn only_a_bare_number_takes_the_unit_of_its_field() {
        assert_eq!(parse_number("4.7", Henry, -6), Ok(4.7e-6));
        assert_eq!(parse_number("4.7e-6", Henry, -6), Ok(4.7e-6));
        assert_eq!(parse_number("63400 Ω", Ohm, 3), Ok(63400.0));
    }

    #[test]
    fn wrong_and_ambiguous_values_name_their_cause() {
        assert!(matches!(parse_number("4.7uF", Henry, 0), Err(ValueError::WrongUnit { found: "F", .. })));
        assert!(matches!(parse_number("63,400", Ohm, 0), Err(ValueError::Ambiguous { .. })));
        for text in ["nan", "inf", "1e999", "1.2.3", "4 7", ".", "-"] {
            assert!(matches!(parse_number(text, Ohm, 0), Err(ValueError::NotANumber(_))), "{text}");
        }
    }
}

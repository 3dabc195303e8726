//! Units, and numbers as people write them. Everything inside the engine is in base SI units.

mod choice;
mod parse;
mod row;
mod scale;
mod spread;

pub(crate) use choice::{closest, pick};
pub use parse::ValueError;
pub(crate) use parse::{did_you_mean, fold, normalize, parse_number, split_range};
pub(crate) use row::Row;
pub(crate) use scale::{Notation, Scale};
use serde::{Deserialize, Serialize};
pub(crate) use spread::Spread;

/// What a number measures.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Unit {
    /// V
    Volt,
    /// A
    Amp,
    /// Ω
    Ohm,
    /// H
    Henry,
    /// F
    Farad,
    /// Hz
    Hertz,
    /// s
    Second,
    /// W
    Watt,
    /// S
    Siemens,
    /// A share of one, shown in per cent.
    Fraction,
    /// °C
    Celsius,
    /// °C/W
    CelsiusPerWatt,
    /// V/°C
    VoltPerCelsius,
    /// V/s
    VoltPerSecond,
    /// A/s, shown in A/µs
    AmpPerSecond,
    /// A/V
    AmpPerVolt,
    /// dB
    Decibel,
    /// An angle in degrees
    Degree,
    /// A count or a ratio.
    Plain,
    /// m
    Metre,
}

impl Unit {
    /// The symbol without a prefix: `Ω`.
    pub fn symbol(self) -> &'static str {
        match self {
            Unit::Volt => "V",
            Unit::Metre => "m",
            Unit::Amp => "A",
            Unit::Ohm => "Ω",
            Unit::Henry => "H",
            Unit::Farad => "F",
            Unit::Hertz => "Hz",
            Unit::Second => "s",
            Unit::Watt => "W",
            Unit::Siemens => "S",
            Unit::Fraction => "%",
            Unit::Celsius => "°C",
            Unit::CelsiusPerWatt => "°C/W",
            Unit::VoltPerCelsius => "V/°C",
            Unit::VoltPerSecond => "V/s",
            Unit::AmpPerSecond => "A/s",
            Unit::AmpPerVolt => "A/V",
            Unit::Decibel => "dB",
            Unit::Degree => "°",
            Unit::Plain => "",
        }
    }

    /// The power of ten in which a value of this size is best shown.
    #[doc(hidden)]
    pub fn exponent_for(self, value: f64) -> i32 {
        match self {
            Unit::Fraction => -2,
            Unit::AmpPerSecond => 6,
            Unit::Celsius | Unit::CelsiusPerWatt | Unit::Decibel | Unit::Degree | Unit::Plain => 0,
            _ if value == 0.0 || !value.is_finite() => 0,
            _ => (digits_of(&format!("{value:e}")).1.div_euclid(3) * 3).clamp(-12, 9),
        }
    }

    /// The symbol with the prefix for `exponent`: `µH`.
    #[doc(hidden)]
    pub fn prefixed(self, exponent: i32) -> String {
        if (self, exponent) == (Unit::AmpPerSecond, 6) {
            return "A/µs".into();
        }
        format!("{}{}", prefix(exponent).replace('u', "µ"), self.symbol())
    }

    /// Reads a number as people write it. One without a prefix or unit is in units of `10^bare_exponent`.
    #[doc(hidden)]
    pub fn read(self, text: &str, bare_exponent: i32) -> Result<f64, ValueError> {
        parse_number(text, self, bare_exponent)
    }

    /// Three significant digits, a prefix and the unit: `674 mA`.
    pub fn show(self, value: f64) -> String {
        self.show_digits(value, 3)
    }

    /// As [`show`](Self::show), with `digits` significant digits.
    pub fn show_digits(self, value: f64, digits: usize) -> String {
        if !value.is_finite() {
            return "–".into();
        }
        if value.abs() < 1e-14 {
            return self.join("0", self.exponent_for(0.0));
        }
        if self == Unit::Plain && value.fract() == 0.0 && value.abs() < 1e3 {
            return self.join(&exact(value, 0), 0);
        }
        let rounded = format!("{value:.*e}", digits.max(1) - 1);
        let exponent = self.exponent_for(rounded.parse().unwrap_or(value));
        self.join(&shifted(&rounded, exponent), exponent)
    }

    /// As [`show`](Self::show), with more digits where three would hide how it differs from a limit.
    pub(crate) fn show_beside(self, value: f64, limit: f64) -> String {
        self.show_digits(value, if self.show(value) == self.show(limit) { 5 } else { 3 })
    }

    /// A rating that a part must reach: three digits, never rounded down.
    pub(crate) fn show_at_least(self, value: f64) -> String {
        self.show_short(round_up(value, 3))
    }

    /// A nominal value or a limit, without padding zeros: `4.7 µH`, `1 A`.
    pub fn show_short(self, value: f64) -> String {
        let value = round_digits(value, 4);
        let exponent = self.exponent_for(value);
        self.join(&exact(value, exponent), exponent)
    }

    /// The spelling in links and files, which reads back to the same bits: `4.7u`, `30%`.
    pub(crate) fn spell(self, value: f64) -> String {
        let plain = matches!(self, Unit::Volt | Unit::Amp | Unit::Ohm) && (0.1..1.0).contains(&value.abs());
        let exponent = if plain { 0 } else { self.exponent_for(value) };
        let suffix = if self == Unit::Fraction { "%" } else { prefix(exponent) };
        exact(value, exponent) + suffix
    }

    fn join(self, number: &str, exponent: i32) -> String {
        let space = if matches!(self, Unit::Plain | Unit::Degree) { "" } else { " " };
        format!("{}{space}{}", number.replace('-', "−"), self.prefixed(exponent))
    }
}

fn prefix(exponent: i32) -> &'static str {
    match exponent {
        -12 => "p",
        -9 => "n",
        -6 => "u",
        -3 => "m",
        3 => "k",
        6 => "M",
        9 => "G",
        _ => "",
    }
}

/// `value / 10^exponent` in the fewest digits that lose nothing.
pub(crate) fn exact(value: f64, exponent: i32) -> String {
    if value == 0.0 || !value.is_finite() { "0".into() } else { shifted(&format!("{value:e}"), exponent) }
}

pub(crate) fn round_digits(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits - 1).parse().unwrap_or(value)
}

/// The least number of `digits` significant digits that is not below a positive value.
pub(crate) fn round_up(value: f64, digits: usize) -> f64 {
    let nearest = round_digits(value, digits);
    let step = 10f64.powf(value.log10().floor() + 1.0 - digits as f64);
    if nearest >= value * (1.0 - 1e-12) { nearest } else { round_digits(nearest + step, digits) }
}

fn digits_of(scientific: &str) -> (String, i32) {
    let (mantissa, exponent) = scientific.split_once('e').unwrap_or((scientific, "0"));
    (mantissa.chars().filter(char::is_ascii_digit).collect(), exponent.parse().unwrap_or(0))
}

/// Moves the decimal point in the text, since dividing would round.
fn shifted(scientific: &str, exponent: i32) -> String {
    let (digits, power) = digits_of(scientific);
    let sign = if scientific.starts_with('-') { "-" } else { "" };
    let point = power - exponent + 1;
    let whole = point.unsigned_abs() as usize;
    if point <= 0 {
        format!("{sign}0.{}{digits}", "0".repeat(whole))
    } else if whole >= digits.len() {
        format!("{sign}{digits}{}", "0".repeat(whole - digits.len()))
    } else {
        format!("{sign}{}.{}", &digits[..whole], &digits[whole..])
    }
}

/// Rounds toward zero to a multiple of `1 / per_unit`.
pub(crate) fn truncated(value: f64, per_unit: f64) -> f64 {
    (value * per_unit).trunc() / per_unit
}

#[cfg(test)]
mod tests {
    use super::Unit::*;

    #[test]
    fn figures_have_three_digits_a_prefix_and_a_unit() {
        assert_eq!(Amp.show(0.67364), "674 mA");
        assert_eq!(Amp.show(0.019966), "20.0 mA");
        assert_eq!(Amp.show(0.99961), "1.00 A");
        assert_eq!(Volt.show(-0.0293), "−29.3 mV");
        assert_eq!(Fraction.show(0.8856), "88.6 %");
        assert_eq!(Henry.show_short(4.7e-6), "4.7 µH");
        assert_eq!([39.0, 39.01, 99.93].map(|v| Volt.show_at_least(v)), ["39 V", "39.1 V", "100 V"]);
        assert_eq!([2.0, 2.5].map(|count| Plain.show(count)), ["2", "2.50"]);
        assert_eq!(Volt.show(0.0), "0 V");
        assert_eq!(Volt.show(f64::NAN), "–");
    }

    #[test]
    fn links_spell_values_as_engineers_do() {
        assert_eq!(Ohm.spell(63400.0), "63.4k");
        assert_eq!(Ohm.spell(0.57), "0.57");
        assert_eq!(Fraction.spell(0.002), "0.2%");
        assert_eq!(Farad.spell(330e-9), "330n");
    }
}

//! A number with its unit and its accepted range, read from text and written back.

use super::{Unit, ValueError, exact, parse_number};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Scale {
    pub unit: Unit,
    /// The power of ten that the form shows beside the field.
    pub exponent: i32,
    pub min: f64,
    pub max: f64,
}

/// Where a text comes from, which decides what a bare number means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Notation {
    /// A bare number is in base units, and a share is written as a fraction, which needs no escape.
    Link,
    /// A bare number is in base units.
    File,
    /// A bare number is in the unit shown beside the field.
    Form,
}

impl Scale {
    pub(crate) fn read(&self, text: &str, notation: Notation) -> Result<f64, ValueError> {
        let bare = if notation == Notation::Form { self.exponent } else { 0 };
        let value = parse_number(text, self.unit, bare)?;
        if self.holds(value) {
            // Smaller magnitudes mean nothing here, and would take pages to spell.
            return Ok(if value.abs() < 1e-15 { 0.0 } else { value });
        }
        let flipped = Some(-value).filter(|_| self.min < 0.0 || self.max <= 0.0);
        let rescaled = [self.exponent, 0]
            .into_iter()
            .filter_map(|exponent| parse_number(text, self.unit, exponent).ok());
        let hint = rescaled.chain(flipped).find(|&other| self.holds(other));
        let shown = if (1e-15..1e12).contains(&value.abs()) || value == 0.0 {
            self.unit.show_short(value)
        } else {
            text.trim().into()
        };
        Err(ValueError::OutOfRange {
            value: shown,
            min: self.unit.show_short(self.min),
            max: self.unit.show_short(self.max),
            hint: hint.map(|other| self.write(other, Notation::File) + self.form_suffix(notation)),
        })
    }

    /// In a form, a hint needs its unit, or it would be read as a bare number again.
    fn form_suffix(&self, notation: Notation) -> &'static str {
        if notation == Notation::Form && self.unit != Unit::Fraction { self.unit.symbol() } else { "" }
    }

    pub(crate) fn holds(&self, value: f64) -> bool {
        (self.min..=self.max).contains(&value)
    }

    pub(crate) fn write(&self, value: f64, notation: Notation) -> String {
        match notation {
            Notation::Form => exact(value, self.exponent),
            Notation::Link if self.unit == Unit::Fraction => exact(value, 0),
            _ => self.unit.spell(value),
        }
    }
}

//! A value with its limits, as datasheets write it: `18..21`, `28.8 ± 1.8 V`, `19.2 V (21 V at most)`.

use super::{Notation, Row, Scale, Unit, ValueError, normalize, parse_number, round_digits, split_range};

/// What the text states. At least `typical`, or both limits.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Spread {
    pub least: Option<f64>,
    pub typical: Option<f64>,
    pub most: Option<f64>,
}

/// A link turns the plus of `+/-` into a space.
const PLUS_MINUS: [&str; 4] = ["±", "+/-", "+-", " /-"];

impl Spread {
    /// The typical value, or else the middle.
    pub fn centre(&self) -> f64 {
        let middle = || round_digits(0.5 * (self.least.unwrap_or(0.0) + self.most.unwrap_or(0.0)), 12);
        self.typical.unwrap_or_else(middle)
    }

    pub fn read(text: &str, scale: Scale, notation: Notation) -> Result<Spread, ValueError> {
        let spread = Spread::stated(text, scale, notation)?;
        match spread.typical.or(spread.least.and(spread.most)) {
            Some(_) => Ok(spread),
            None => Err(ValueError::form(text, "give the typical value too, as in 19.2 V, 21 V max")),
        }
    }

    /// Whatever the text states, though it be one limit alone.
    pub fn stated(text: &str, scale: Scale, notation: Notation) -> Result<Spread, ValueError> {
        let spread = Spread::in_figures(text, scale, notation).or_else(|error| {
            let row = Row::read(text).filter(|_| !text.contains('±')).ok_or(error)?;
            let [least, typical, most] =
                row.values.map(|value| value.map(|text| scale.read(&text, notation)).transpose());
            Ok::<_, ValueError>(Spread { least: least?, typical: typical?, most: most? })
        })?;
        let in_order = [spread.least, spread.typical, spread.most].into_iter().flatten().is_sorted();
        if in_order { Ok(spread) } else { Err(ValueError::form(text, "write the lower end first")) }
    }

    /// One number, a range, or a number with its tolerance.
    fn in_figures(text: &str, scale: Scale, notation: Notation) -> Result<Spread, ValueError> {
        let number = |text: &str| scale.read(text, notation).map(Some);
        let normal = normalize(text);
        Ok(if let Some((centre, by)) = PLUS_MINUS.iter().find_map(|mark| text.split_once(mark)) {
            let centre = scale.read(centre, notation)?;
            let by = match by.contains('%') {
                true => centre * parse_number(by, Unit::Fraction, 0)?,
                false => parse_number(by, scale.unit, 0)?,
            };
            let end = |value: f64| number(&format!("{:e}", round_digits(value, 12)));
            Spread { least: end(centre - by)?, typical: None, most: end(centre + by)? }
        } else if let Some((least, rest)) = split_range(&normal) {
            let (typical, most) =
                split_range(rest).map_or((None, rest), |(typical, most)| (Some(typical), most));
            if least.trim().is_empty() || most.trim().is_empty() {
                return Err(ValueError::form(text, "a range needs both ends, as in 3..4.2"));
            }
            Spread { least: number(least)?, typical: typical.map_or(Ok(None), number)?, most: number(most)? }
        } else {
            Spread { typical: number(text)?, ..Spread::default() }
        })
    }

    /// A spelling that reads back to the same.
    pub fn write(&self, number: impl Fn(f64) -> String) -> String {
        match (self.least, self.typical, self.most) {
            (Some(least), Some(typical), None) => format!("{} ({} min)", number(typical), number(least)),
            (None, Some(typical), Some(most)) => format!("{} ({} max)", number(typical), number(most)),
            (least, typical, most) => {
                [least, typical, most].into_iter().flatten().map(number).collect::<Vec<_>>().join("..")
            }
        }
    }
}

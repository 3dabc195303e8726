//! An input's value, read from text and written back.

use super::events::{Timed, read_events};
use super::input::{Input, Kind};
use super::{MAX_POINTS, MAX_SERIES, MAX_STRINGS, Value};
use crate::support::text::one_line;
use crate::support::units::{Notation, Scale, Spread, Unit, ValueError, normalize, pick};

const MAX_PART_NUMBER: usize = 40;
const MAX_TEXT: usize = 4000;

fn read_range(text: &str, scale: Scale, notation: Notation) -> Result<Value, ValueError> {
    let spread = Spread::read(text, scale, notation)?;
    Ok(Value::Range(spread.least.unwrap_or(spread.centre()), spread.most.unwrap_or(spread.centre())))
}

fn read_leds(text: &str) -> Result<Value, ValueError> {
    let compact = normalize(text).to_ascii_lowercase().replace(' ', "");
    let counts = |first: char, second: char| {
        let (a, rest) = compact.split_once(first)?;
        Some((a.parse::<u32>().ok()?, rest.strip_suffix(second)?.parse::<u32>().ok()?))
    };
    let single = || Some((compact.strip_suffix('s')?.parse().ok()?, 1));
    let (series, strings) = counts('s', 'p')
        .or_else(|| counts('p', 's').map(|(strings, series)| (series, strings)))
        .or_else(single)
        .ok_or_else(|| ValueError::form(text, "write the series and parallel counts, as in 10s2p"))?;
    if (1..=MAX_SERIES).contains(&series) && (1..=MAX_STRINGS).contains(&strings) {
        return Ok(Value::Leds { series, strings });
    }
    let (value, max) = (format!("{series}s{strings}p"), format!("{MAX_SERIES}s{MAX_STRINGS}p"));
    Err(ValueError::OutOfRange { value, min: "1s1p".into(), max, hint: None })
}

fn read_points(text: &str) -> Result<Value, ValueError> {
    const VOLTAGE: Scale = Scale { unit: Unit::Volt, exponent: 0, min: 1.0, max: 40.0 };
    const CURRENT: Scale = Scale { unit: Unit::Amp, exponent: -3, min: 1e-6, max: 3.0 };
    let mut points = Vec::new();
    for item in normalize(text).split(';').filter(|item| !item.trim().is_empty()) {
        let (v, i) = item
            .split_once('@')
            .ok_or_else(|| ValueError::form(item, "write voltage@current, as in 3.1@20m"))?;
        points.push((CURRENT.read(i, Notation::File)?, VOLTAGE.read(v, Notation::File)?));
    }
    points.sort_by(|a, b| a.0.total_cmp(&b.0));
    if points.is_empty() || points.len() > MAX_POINTS {
        Err(ValueError::form(text, "give 1 to 12 points"))
    } else if points.windows(2).any(|pair| pair[1].0 <= pair[0].0 || pair[1].1 <= pair[0].1) {
        Err(ValueError::form(text, "the voltage must rise with the current"))
    } else {
        Ok(Value::Points(points))
    }
}

impl Input {
    pub(crate) fn read(&self, text: &str, notation: Notation) -> Result<Value, ValueError> {
        let limit = if let Kind::Text(length) = self.kind { length } else { MAX_TEXT };
        if text.chars().nth(limit).is_some() {
            return Err(ValueError::TooLong(limit));
        }
        match self.kind {
            Kind::Text(_) => Ok(Value::Text(text.replace("\r\n", "\n"))),
            _ if text.trim().is_empty() => Err(ValueError::Empty),
            Kind::Number(scale) => scale.read(text, notation).map(Value::Number),
            Kind::Whole(scale) => match scale.read(text, notation)? {
                value if value.fract() == 0.0 => Ok(Value::Number(value)),
                _ => Err(ValueError::NotWhole(text.trim().into())),
            },
            Kind::Range(scale) => read_range(text, scale, notation),
            Kind::Spread(scale) => Spread::read(text, scale, notation).map(Value::Spread),
            Kind::Leds => read_leds(text),
            Kind::Choice(options) if options.takes_any_part() => match pick(text, &options.names(None)) {
                Ok(name) => Ok(Value::Word(name)),
                Err(_) if text.chars().nth(MAX_PART_NUMBER).is_some() => {
                    Err(ValueError::TooLong(MAX_PART_NUMBER))
                }
                Err(_) => Ok(Value::Text(one_line(text).trim().into())),
            },
            Kind::Choice(options) => pick(text, &options.names(None)).map(Value::Word),
            Kind::Points => read_points(text),
            Kind::Events => read_events(text).map(Value::Events),
        }
    }

    /// Whether a value lies within what the key takes.
    pub(crate) fn accepts(&self, value: &Value) -> bool {
        match (value, self.scale()) {
            (Value::Number(number), Some(scale)) => scale.holds(*number),
            (Value::Range(low, high), Some(scale)) => scale.holds(*low) && scale.holds(*high) && low <= high,
            (Value::Leds { series, strings }, _) => {
                (1..=MAX_SERIES).contains(series) && (1..=MAX_STRINGS).contains(strings)
            }
            _ => true,
        }
    }

    pub(crate) fn write(&self, value: &Value, notation: Notation) -> String {
        let number = |value: f64| self.scale().map_or_else(String::new, |scale| scale.write(value, notation));
        let separator = if notation == Notation::Link { ";" } else { "; " };
        match value {
            Value::Number(value) => number(*value),
            Value::Range(low, high) if low == high => number(*low),
            Value::Range(low, high) => format!("{}..{}", number(*low), number(*high)),
            Value::Spread(spread) => spread.write(number),
            Value::Leds { series, strings } => format!("{series}s{strings}p"),
            Value::Word(word) => (*word).into(),
            Value::Points(points) => {
                let point = |&(i, v): &(f64, f64)| format!("{}@{}", Unit::Volt.spell(v), Unit::Amp.spell(i));
                points.iter().map(point).collect::<Vec<_>>().join(separator)
            }
            Value::Events(events) => events.iter().map(Timed::to_string).collect::<Vec<_>>().join(separator),
            Value::Text(text) => text.clone(),
        }
    }

    /// The value with its unit, for people.
    pub(crate) fn show(&self, value: &Value) -> String {
        match (value, self.scale()) {
            (Value::Range(low, high), Some(scale)) if low != high => {
                format!("{} to {}", scale.unit.show_short(*low), scale.unit.show_short(*high))
            }
            (Value::Number(value) | Value::Range(value, _), Some(scale)) => scale.unit.show_short(*value),
            (Value::Spread(spread), Some(scale)) => {
                spread.write(|value| scale.unit.show_short(value)).replace("..", " to ")
            }
            _ => self.write(value, Notation::File),
        }
    }
}

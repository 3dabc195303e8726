//! What one cell of a CSV capture can hold.

use crate::support::units::{Unit, parse_number};

/// Stands for a voltage past the instrument's range.
pub(super) const OVER_RANGE: f64 = 1e3;

/// A number, which may have a decimal comma or a unit.
#[inline]
pub(super) fn number(cell: &[u8], unit: Unit) -> Option<f64> {
    if let [digit @ b'0'..=b'9'] = cell {
        return Some(f64::from(digit - b'0'));
    }
    let text = str::from_utf8(cell).ok()?.trim();
    let slowly = || {
        let pointed = text.trim_matches('"').replace(',', ".");
        pointed.parse().ok().or_else(|| parse_number(&pointed, unit, 0).ok().filter(|_| cell.len() < 40))
    };
    text.parse().ok().or_else(slowly).filter(|value: &f64| value.is_finite())
}

/// A sample. It is not a number where the instrument has none, and far out where it was over its range.
#[inline]
pub(super) fn volts(cell: &[u8]) -> Option<f64> {
    if let Some(value) = number(cell, Unit::Volt) {
        // SCPI writes 9.91e37 for a missing sample.
        return Some(if value.abs() > 1e30 { f64::NAN } else { value });
    }
    let text = str::from_utf8(cell).ok()?.trim().to_lowercase();
    match text.trim_start_matches(['+', '-']) {
        "∞" | "inf" | "infinity" | "1.#inf" => {
            Some(if text.starts_with('-') { -OVER_RANGE } else { OVER_RANGE })
        }
        "" | "?" | "nan" | "ol" | "over" | "overload" | "overrange" => Some(f64::NAN),
        _ => None,
    }
}

/// A logic analyser writes this where a channel has no level yet.
pub(super) fn is_undefined(cell: &[u8]) -> bool {
    cell.trim_ascii() == b"X"
}

/// Channels packed into a number, in `radix` unless it has a prefix.
pub(super) fn bits(cell: &[u8], radix: u32) -> Option<u64> {
    let text = str::from_utf8(cell).ok()?.trim();
    let (digits, radix) = match text.get(..2) {
        Some("0x" | "0X") => (&text[2..], 16),
        Some("0b") if radix != 16 => (&text[2..], 2),
        _ => (text, radix),
    };
    let whole =
        || number(cell, Unit::Plain).filter(|value| radix == 10 && *value >= 0.0 && value.fract() == 0.0);
    u64::from_str_radix(&digits.replace([' ', '_'], ""), radix)
        .ok()
        .or_else(|| whole().map(|value| value as u64))
}

/// The seconds since midnight of `10:00:00.25` or `2026-01-05T10:00:00.25+01:00`.
pub(super) fn time_of_day(cell: &[u8]) -> Option<f64> {
    let text = str::from_utf8(cell).ok()?.trim();
    let mut parts = text.splitn(3, ':');
    let (head, minutes, rest) = (parts.next()?, parts.next()?, parts.next()?);
    let hours: u8 = head.rsplit(['T', ' ']).next()?.parse().ok()?;
    let (seconds, zone) = rest.split_once(['+', '-', 'Z']).unwrap_or((rest, ""));
    let seconds = number(seconds.as_bytes(), Unit::Plain)?;
    let is_whole = head.starts_with(|c: char| c.is_ascii_digit())
        && zone.chars().all(|c| c.is_ascii_digit() || c == ':');
    is_whole.then_some(3600.0 * f64::from(hours) + 60.0 * f64::from(minutes.parse::<u8>().ok()?) + seconds)
}

pub(super) fn is_comment(first_cell: &[u8]) -> bool {
    const SPREADSHEET_ERRORS: [&str; 8] =
        ["#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!", "#ERR"];
    let cell = first_cell.trim_ascii();
    (matches!(cell, [b';' | b'#' | b'%', ..] | [b'/', b'/', ..] | [b'`', b'`', b'`', ..])
        || cell.starts_with(b"META "))
        && !SPREADSHEET_ERRORS.iter().any(|error| cell.starts_with(error.as_bytes()))
}

/// A line's cells, without the empty ones at its end.
pub(super) fn split(line: &str, delimiter: u8) -> Vec<String> {
    let mut reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .delimiter(delimiter)
        .buffer_capacity(256)
        .from_reader(line.as_bytes());
    let record = reader.records().next().and_then(Result::ok).unwrap_or_default();
    let mut cells: Vec<String> = record.iter().map(|cell| cell.trim().to_owned()).collect();
    cells.retain(|cell| delimiter != b' ' || !cell.is_empty());
    cells.truncate(cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1));
    cells
}

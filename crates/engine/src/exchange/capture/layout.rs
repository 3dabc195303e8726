//! Works out how a CSV capture is laid out, from its first lines.

use super::{CaptureError, MAX_CHANNELS, line_error, stated_rate};
use crate::support::units::{Unit, normalize, parse_number};

const HEAD_LINES: usize = 300;

pub(super) enum Clock {
    /// `start + value · unit` seconds. `stated` is false where the unit is a guess.
    Column { index: usize, start: f64, unit: f64, stated: bool },
    /// One row for each sample, and no time column.
    Rows,
}

pub(super) struct Layout {
    pub delimiter: u8,
    /// Byte offsets of the first sample and of the header.
    pub data: usize,
    pub header: usize,
    pub clock: Clock,
    /// Each channel's column, name, and the volts in one of its units.
    pub channels: Vec<(usize, String, f64)>,
    pub width: usize,
    pub sample_rate: Option<f64>,
}

/// Reads a cell, which may have a decimal comma.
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

pub(super) fn is_comment(first_cell: &[u8]) -> bool {
    const SPREADSHEET_ERRORS: [&str; 8] =
        ["#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!", "#ERR"];
    let cell = first_cell.trim_ascii();
    matches!(cell, [b';' | b'#' | b'%', ..] | [b'/', b'/', ..] | [b'`', b'`', b'`', ..])
        && !SPREADSHEET_ERRORS.iter().any(|error| cell.starts_with(error.as_bytes()))
}

fn cells(line: &str, delimiter: u8) -> Vec<String> {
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

fn is_numeric(cell: &str) -> bool {
    number(cell.as_bytes(), Unit::Second).or(number(cell.as_bytes(), Unit::Volt)).is_some()
}

/// The delimiter, and the first row that holds only numbers. Where there is none, the first of three
/// rows that hold numbers in the same columns, as in a file with a column of remarks.
fn first_sample(rows: &[(usize, &str)], has_rate: bool) -> Option<(u8, usize)> {
    // A lone column can only be sigrok's, which states its rate.
    let shapes = [(b'\t', 2), (b';', 2), (b'|', 2), (b',', 2), (b' ', 2)];
    let shapes = shapes.into_iter().chain(has_rate.then_some((b',', 1)));
    let only_numbers = |(delimiter, least): (u8, usize)| {
        let is_sample = |(_, line): &(usize, &str)| {
            let filled = || cells(line, delimiter).into_iter().filter(|cell| !cell.is_empty());
            (least == 1 || line.contains(char::from(delimiter)))
                && filled().count() >= least
                && filled().all(|cell| is_numeric(&cell))
        };
        Some((delimiter, rows.iter().position(is_sample)?))
    };
    let same_columns = |(delimiter, _): (u8, usize)| {
        let columns = |(_, line): &(usize, &str)| -> Vec<usize> {
            (0..).zip(cells(line, delimiter)).filter(|(_, cell)| is_numeric(cell)).map(|(at, _)| at).collect()
        };
        let columns: Vec<Vec<usize>> = rows.iter().map(columns).collect();
        let alike = |three: &[Vec<usize>]| three[0].len() >= 2 && three.iter().all(|row| *row == three[0]);
        Some((delimiter, columns.windows(3).position(alike)?))
    };
    let strict = shapes.clone().filter_map(only_numbers).min_by_key(|&(_, first)| first);
    strict.or_else(|| shapes.take(4).filter_map(same_columns).min_by_key(|&(_, first)| first))
}

/// Where the samples start, given the rows above the first whole one. Those under a header that have
/// a number in them are samples too: damaged ones, or ones with a remark.
fn with_damaged_rows(above: &[(usize, &str)], delimiter: u8, width: usize) -> usize {
    let rows: Vec<Vec<String>> = above.iter().map(|(_, line)| cells(line, delimiter)).collect();
    let has_number = |row: &[String]| row.iter().take(width).any(|cell| is_numeric(cell));
    let names_a_time = |row: &Vec<String>| row.iter().any(|cell| names_time(cell) && !is_numeric(cell));
    let is_header = |&at: &usize| {
        !has_number(&rows[at])
            && rows[at..].iter().all(|row| row.len() >= width)
            && rows[at + 1..].iter().all(|row| has_number(row))
    };
    rows.iter().rposition(names_a_time).filter(is_header).map_or(rows.len(), |header| header + 1)
}

fn words(heading: &str) -> Vec<String> {
    normalize(heading).to_lowercase().split(|c: char| !c.is_ascii_alphabetic()).map(String::from).collect()
}

fn time_unit(heading: &str) -> Option<f64> {
    words(heading).iter().find_map(|word| {
        match word.strip_suffix('s').filter(|stem| stem.len() > 1).unwrap_or(word) {
            "s" | "sec" | "second" => Some(1.0),
            "ms" | "msec" | "millisecond" => Some(1e-3),
            "us" | "usec" | "microsecond" => Some(1e-6),
            "ns" | "nsec" | "nanosecond" => Some(1e-9),
            "ps" | "picosecond" => Some(1e-12),
            _ => None,
        }
    })
}

fn names_time(heading: &str) -> bool {
    let known = ["time", "t", "timestamp", "zeit", "temps", "x", "sample", "samples", "index"];
    words(heading).iter().any(|word| known.contains(&word.as_str())) || time_unit(heading).is_some()
}

/// sigrok counts in the power of a thousand that its rate fits in, and truncates the period.
fn sigrok_unit(rate: f64) -> f64 {
    let per_second = [1.0, 1e3, 1e6, 1e9, 1e12].into_iter().find(|&scale| scale >= rate).unwrap_or(1e12);
    1.0 / (rate * (per_second / rate).floor())
}

/// The first lines that have content, each with its offset.
fn head(text: &str) -> Vec<(usize, &str)> {
    let lines = text
        .split(['\n', '\r'])
        .take(4 * HEAD_LINES)
        .map(|line| (line.as_ptr().addr() - text.as_ptr().addr(), line));
    lines
        .filter(|(_, line)| line.len() < 8000 && line.contains(char::is_alphanumeric))
        .take(HEAD_LINES)
        .collect()
}

impl Layout {
    pub fn of(text: &str) -> Result<Layout, CaptureError> {
        let head = head(text);
        let sample_rate = head.iter().find_map(|(_, line)| stated_rate(line));
        let rows: Vec<(usize, &str)> = head
            .iter()
            .copied()
            .filter(|(_, line)| !is_comment(line.trim_start_matches('"').as_bytes()))
            .collect();
        let (delimiter, first) = first_sample(&rows, sample_rate.is_some()).ok_or(CaptureError::NoSamples)?;
        let sample = cells(rows[first].1, delimiter);
        let first = with_damaged_rows(&rows[..first], delimiter, sample.len());
        let data = rows[first].0;
        if sample.len() > MAX_CHANNELS + 1 {
            return Err(CaptureError::TooManyChannels);
        }

        // The header is the row above the samples; a row of units may stand between.
        let above =
            |back: usize| first.checked_sub(back).map(|row| (rows[row].0, cells(rows[row].1, delimiter)));
        let (mut header, mut names) =
            above(1).filter(|(_, names)| names.len() > 1 || sample.len() == 1).unwrap_or((data, Vec::new()));
        if !names.is_empty() && names.len() < sample.len() {
            let reason = format!(
                "{} values stand under {} headings. If the commas are decimal marks, save the file with semicolons between the columns",
                sample.len(),
                names.len()
            );
            return Err(line_error(text, data, reason));
        }
        let mut units = names.clone();
        let is_units = names.first().is_some_and(|first| {
            words(first).iter().all(|w| w.is_empty() || w == "sequence" || time_unit(w).is_some())
        });
        if let Some(row) =
            above(2).filter(|(_, row)| is_units && row.len() >= sample.len() && names_time(&row[0]))
        {
            (header, names) = row;
        }
        names.resize(names.len().max(sample.len()), String::new());
        units.resize(names.len(), String::new());

        let clock =
            Self::clock(&names, &units, sample_rate).map_err(|reason| line_error(text, header, reason))?;
        let listed =
            head.iter().find_map(|(_, line)| Some(line.split_once("Channels (")?.1.split_once("):")?.1));
        let mut listed = listed
            .into_iter()
            .flat_map(|list| list.split([',', ';', '\t']))
            .map(|name| name.trim_matches([' ', '"']));
        let is_clock = |column: usize| matches!(clock, Clock::Column { index, .. } if index == column);
        let channel = |column: usize| {
            let name = listed.next().filter(|name| !name.is_empty()).unwrap_or(&names[column]);
            let volts = if words(&units[column]).contains(&"mv".into()) { 1e-3 } else { 1.0 };
            (column, if name.is_empty() { format!("column {}", column + 1) } else { name.into() }, volts)
        };
        let channels = (0..sample.len())
            .filter(|&column| !is_clock(column) && is_numeric(&sample[column]))
            .map(channel)
            .collect();
        let width = names.len();
        Ok(Layout { delimiter, data, header, clock, channels, width, sample_rate })
    }

    fn clock(names: &[String], units: &[String], sample_rate: Option<f64>) -> Result<Clock, &'static str> {
        let column = |index: usize, start: f64, unit: f64, stated: bool| {
            Ok(Clock::Column { index, start, unit, stated })
        };
        // Rigol numbers its rows, and gives the start and the step in the header.
        let beneath = |name: &str| {
            number(units[names.iter().position(|n| n.eq_ignore_ascii_case(name))?].as_bytes(), Unit::Second)
        };
        if let Some(step) = beneath("increment").filter(|&step| step > 0.0) {
            return column(0, beneath("start").unwrap_or(0.0), step, true);
        }
        let with_unit = (0..names.len())
            .find_map(|index| Some((index, time_unit(&units[index]).or(time_unit(&names[index]))?)));
        let index = with_unit.map(|(index, _)| index).or(names.iter().position(|name| names_time(name)));
        let counts = index.is_some_and(|index| {
            words(&names[index]).iter().any(|w| w.starts_with("sample") || w == "index")
        });
        match (index, with_unit, sample_rate) {
            (_, Some((index, unit)), Some(rate)) if (sigrok_unit(rate) / unit).log10().abs() < 0.31 => {
                column(index, 0.0, sigrok_unit(rate), true)
            }
            (_, Some((index, unit)), _) => column(index, 0.0, unit, true),
            (Some(index), None, Some(rate)) => {
                column(index, 0.0, if counts { 1.0 / rate } else { sigrok_unit(rate) }, true)
            }
            (None, None, Some(_)) => Ok(Clock::Rows),
            _ if counts => {
                Err("the rows are numbered, but no sample rate is stated: export the capture with times")
            }
            _ => column(index.unwrap_or(0), 0.0, 1.0, false),
        }
    }
}

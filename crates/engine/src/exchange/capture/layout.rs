//! Works out how a CSV capture is laid out, from its first lines.

use super::cells::{bits, is_comment, is_undefined, number, split, time_of_day, volts};
use super::clock::{Clock, Settings, Table, counts_rows, names_time, time_unit, words};
use super::{CaptureError, MAX_COLUMNS, line_error};
use crate::support::text::UNREADABLE;
use crate::support::units::Unit;

const HEAD_LINES: usize = 300;

/// What a column's cells are.
#[derive(Clone, Copy)]
pub(super) enum Content {
    /// Holds the volts or amperes in one of its units.
    Volts(f64),
    /// Several logic channels in one number of this radix.
    Packed(u32),
}

pub(super) struct Layout {
    pub delimiter: u8,
    /// Byte offsets of the first sample and of the header.
    pub data: usize,
    pub header: usize,
    pub clock: Clock,
    pub settings: Settings,
    /// The time column's decimals, and whether they stand before an exponent.
    pub decimals: (i32, bool),
    /// Each channel's column and name.
    pub channels: Vec<(usize, String, Content)>,
    pub width: usize,
}

type Row = Vec<String>;

/// The first lines, split at one delimiter.
struct Head<'a> {
    delimiter: u8,
    lines: &'a [(usize, &'a str)],
    rows: Vec<Row>,
    /// The rows without the columns that hold only settings.
    samples: Vec<Row>,
    has_bare_hex: bool,
}

impl<'a> Head<'a> {
    fn new(lines: &'a [(usize, &'a str)], delimiter: u8) -> Self {
        let mut rows: Vec<Row> = lines.iter().map(|(_, line)| split(line, delimiter)).collect();
        // After a number, an X is a missing sample. In a header it is a name.
        for row in rows
            .iter_mut()
            .filter(|row| row.first().is_some_and(|first| number(first.as_bytes(), Unit::Second).is_some()))
        {
            row.iter_mut().filter(|cell| is_undefined(cell.as_bytes())).for_each(|cell| *cell = "?".into());
        }
        // Settings beside the samples end after a few dozen rows.
        let last = if rows.len() > 50 { &rows[rows.len() - 25..] } else { &[] };
        let is_beside = |column: usize| {
            !last.is_empty() && last.iter().all(|row| row.get(column).is_none_or(String::is_empty))
        };
        let width = last.iter().map(Vec::len).max().unwrap_or(0);
        let has_margin = (0..width).filter(|&column| is_beside(column)).count() >= 2;
        let sample = |row: &Row| {
            let mut cells: Row = (row.iter().enumerate())
                .map(|(column, cell)| {
                    if is_beside(column) && (has_margin || column > width) {
                        String::new()
                    } else {
                        cell.clone()
                    }
                })
                .collect();
            cells.truncate(cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1));
            cells
        };
        let has_bare_hex = lines.iter().take(50).any(|(_, line)| words(line).contains(&"hex".into()));
        Head { delimiter, lines, samples: rows.iter().map(sample).collect(), rows, has_bare_hex }
    }

    fn is_numeric(&self, cell: &str) -> bool {
        let bytes = cell.as_bytes();
        !cell.is_empty()
            && (volts(bytes).or_else(|| number(bytes, Unit::Second)).or_else(|| time_of_day(bytes)).is_some()
                || bits(bytes, if self.has_bare_hex { 16 } else { 2 })
                    .is_some_and(|_| !cell.contains(' ') || self.delimiter != b' '))
    }

    fn numeric_columns(&self, row: &Row) -> Vec<usize> {
        (0..row.len()).filter(|&column| self.is_numeric(&row[column])).collect()
    }

    fn has_only_numbers(&self, row: &Row, least: usize) -> bool {
        let mut filled = row.iter().filter(|cell| !cell.is_empty());
        filled.clone().count() >= least && filled.all(|cell| self.is_numeric(cell))
    }

    /// The first of three rows that hold numbers in the same columns, as in a file with a column of remarks.
    fn first_alike(&self) -> Option<usize> {
        let columns: Vec<Vec<usize>> = self.samples.iter().map(|row| self.numeric_columns(row)).collect();
        columns.windows(3).position(|three| three[0].len() >= 2 && three.iter().all(|row| *row == three[0]))
    }

    /// Whether a row of numbers names the channels: as the file lists them, or as `0,1,2`.
    fn is_numbered_header(&self, at: usize, listed: &[&str]) -> bool {
        let counts_up = |row: &Row| {
            let numbers: Vec<i64> = row.iter().map_while(|cell| cell.parse().ok()).collect();
            numbers.len() == row.len()
                && row.len() >= 3
                && numbers.windows(2).all(|pair| pair[0].checked_add(1) == Some(pair[1]))
        };
        let is_under_names = at > 0 && self.rows[at - 1].len() == self.rows[at].len();
        !is_under_names
            && (self.rows[at] == listed
                || (counts_up(&self.rows[at]) && !self.rows.get(at + 1).is_some_and(counts_up)))
    }

    /// Where the samples start, given the first whole one. Rows above it are samples too if they have only a
    /// time, or if they stand under a header and have a number in them: damaged ones, or ones with a remark.
    fn start(&self, whole: usize) -> usize {
        let (width, time_column) = (self.samples[whole].len(), self.numeric_columns(&self.samples[whole])[0]);
        let has_only_time = |at: &usize| {
            self.numeric_columns(&self.samples[*at]) == [time_column]
                && self.has_only_numbers(&self.samples[*at], 1)
                && self.lines[*at].1.contains(char::from(self.delimiter))
        };
        let above = &self.rows[..(0..whole).rev().take_while(has_only_time).last().unwrap_or(whole)];
        let has_number = |row: &Row| row.iter().take(width).any(|cell| self.is_numeric(cell));
        let names_a_time = |row: &Row| row.iter().any(|cell| names_time(cell) && !self.is_numeric(cell));
        let is_header = |&at: &usize| {
            !has_number(&above[at])
                && above[at..].iter().all(|row| row.len() >= width)
                && above[at + 1..].iter().all(has_number)
        };
        above.iter().rposition(names_a_time).filter(is_header).map_or(above.len(), |header| header + 1)
    }
}

/// The delimiter that gives the earliest row of samples, and that row. A lone column needs a stated interval.
fn first_sample<'a>(lines: &'a [(usize, &'a str)], has_step: bool) -> Option<(Head<'a>, usize)> {
    let mut heads: Vec<Head> = b"\t;|, ".iter().map(|&delimiter| Head::new(lines, delimiter)).collect();
    let earliest = |find: &dyn Fn(&Head) -> Option<usize>| {
        heads.iter().enumerate().filter_map(|(index, head)| Some((find(head)?, index))).min()
    };
    let with_numbers =
        |head: &Head, least: usize| head.samples.iter().position(|row| head.has_only_numbers(row, least));
    let (first, index) = earliest(&|head| with_numbers(head, 2))
        .or_else(|| earliest(&|head| with_numbers(head, 1).filter(|_| has_step && head.delimiter == b',')))
        .or_else(|| earliest(&|head| head.first_alike().filter(|_| head.delimiter != b' ')))?;
    Some((heads.swap_remove(index), first))
}

fn why_no_samples(lines: &[(usize, &str)]) -> CaptureError {
    let is_lone_column = first_sample(lines, true)
        .is_some_and(|(head, first)| head.samples[first..].iter().all(|row| head.has_only_numbers(row, 1)));
    if is_lone_column && lines.len() > 16 { CaptureError::NoSampleRate } else { CaptureError::NoSamples }
}

/// The first lines that have content, each with its offset.
fn first_lines(text: &str) -> Result<Vec<(usize, &str)>, CaptureError> {
    let lines = text
        .split(['\n', '\r'])
        .take(4 * HEAD_LINES)
        .map(|line| (line.as_ptr().addr() - text.as_ptr().addr(), line));
    let lines: Vec<_> = lines
        .filter(|(_, line)| line.len() > super::LONGEST_ROW || line.contains(char::is_alphanumeric))
        .take(HEAD_LINES)
        .collect();
    match lines.iter().find(|(_, line)| line.len() > super::LONGEST_ROW) {
        Some(&(offset, _)) => Err(super::row_too_long(text, offset)),
        None => Ok(lines),
    }
}

/// Whether a row holds units, as in `Second,Volt` or `(ms),(V)`.
fn is_units(row: &Row) -> bool {
    let is_time_unit = |cell: &String| {
        let mut words = words(cell).into_iter().filter(|word| !word.is_empty());
        words.next().is_some_and(|word| word == "sequence" || time_unit(&word).is_some())
            && words.next().is_none()
    };
    row.first().is_some_and(|first| {
        is_time_unit(first) || row.iter().all(|cell| cell.is_empty() || cell.starts_with(['(', '[']))
    })
}

/// The volts or amperes in one of a heading's units. `None` where a wrong encoding has taken the prefix.
fn scale_of(heading: &str) -> Option<f64> {
    let has_prefix =
        |prefix: char| ['A', 'V'].iter().any(|unit| heading.contains(&format!("{prefix}{unit}")));
    let has_word = |wanted: [&str; 2]| words(heading).iter().any(|word| wanted.contains(&word.as_str()));
    // A garbled bracket can turn into a letter, and so join the unit's word.
    let is_garbled = !heading.is_ascii() || heading.contains('?');
    if has_word(["mv", "ma"]) || heading.contains(['㎃', '㎷']) || (is_garbled && has_prefix('m')) {
        Some(1e-3)
    } else if has_word(["uv", "ua"]) || has_prefix('µ') || has_prefix('μ') {
        Some(1e-6)
    } else {
        (!has_prefix(UNREADABLE) && !has_prefix('?')).then_some(1.0)
    }
}

/// In a logic analyser's file, a column called `Data` is its whole bus.
fn content(name: &str, unit: &str, cell: &str, is_of_analyser: bool) -> Option<Content> {
    let heading = words(&format!("{name} {unit}"));
    let has = |wanted: &[&str]| heading.iter().any(|word| wanted.contains(&word.as_str()));
    Some(if has(&["hex"]) || cell.starts_with("0x") {
        Content::Packed(16)
    } else if has(&["bin"]) || cell.starts_with("0b") {
        Content::Packed(2)
    } else if has(&["dec"])
        || super::bus::lowest_bit(name).is_some()
        || (is_of_analyser && name.eq_ignore_ascii_case("data"))
    {
        Content::Packed(10)
    } else {
        Content::Volts(scale_of(unit)?)
    })
}

impl Layout {
    pub fn of(text: &str, given_step: Option<f64>) -> Result<Layout, CaptureError> {
        let all = first_lines(text)?;
        let mut settings = Settings::of(&all);
        settings.step = settings.step.or(given_step);
        let is_remark = |line: &str| is_comment(line.trim_start_matches('"').as_bytes());
        let lines: Vec<(usize, &str)> = all.iter().copied().filter(|(_, line)| !is_remark(line)).collect();
        let (head, mut whole) =
            first_sample(&lines, settings.step.is_some()).ok_or_else(|| why_no_samples(&lines))?;
        let listed =
            all.iter().find_map(|(_, line)| Some(line.split_once("Channels (")?.1.split_once("):")?.1));
        let listed: Vec<&str> = (listed.into_iter().flat_map(|list| list.split([',', ';', '\t'])))
            .map(|name| name.trim_matches([' ', '"']))
            .filter(|name| !name.is_empty())
            .collect();
        let is_whole = |row: &Row| head.has_only_numbers(row, 1);
        whole += usize::from(
            head.samples.get(whole + 1).is_some_and(is_whole) && head.is_numbered_header(whole, &listed),
        );
        let (sample, first) = (&head.samples[whole], head.start(whole));
        let data = lines[first].0;
        if sample.len() > MAX_COLUMNS {
            return Err(CaptureError::TooManyChannels);
        }

        // The header is the row above the samples, which may look like a comment. A row of units may stand between.
        let above = |back: usize| first.checked_sub(back).map(|row| (lines[row].0, head.rows[row].clone()));
        let commented =
            all.iter().rfind(|line| line.0 < data).filter(|line| is_remark(line.1)).map(|&(offset, line)| {
                let mut names = split(line, head.delimiter);
                names
                    .iter_mut()
                    .take(1)
                    .filter(|name| *name != "#")
                    .for_each(|name| *name = name.trim_start_matches(['#', '%', ' ']).into());
                (offset, names)
            });
        let (mut header, mut names) = commented
            .filter(|(_, names)| names.len() == sample.len() && names.len() > 1 && names_time(&names[0]))
            .or_else(|| above(1).filter(|(_, names)| names.len() > 1 || sample.len() == 1 || is_units(names)))
            .unwrap_or((data, Vec::new()));
        let mut units = names.clone();
        if let Some(row) = above(2).filter(|(_, row)| is_units(&names) && row.len() >= sample.len()) {
            (header, names) = row;
        }
        if !names.is_empty() && names.len() < sample.len() {
            let reason = format!(
                "{} values stand under {} headings. If the commas are decimal marks, save the file with semicolons between the columns",
                sample.len(),
                names.len()
            );
            return Err(line_error(text, data, reason));
        }
        // A channel may have no sample yet in the first row.
        let is_filled = |column: usize| {
            head.samples[whole..].iter().any(|row| row.get(column).is_some_and(|cell| head.is_numeric(cell)))
        };
        let columns: Vec<usize> = (0..sample.len().max(names.len()))
            .filter(|&column| {
                sample
                    .get(column)
                    .filter(|cell| !cell.is_empty())
                    .map_or_else(|| is_filled(column), |cell| head.is_numeric(cell))
            })
            .collect();
        names.resize(names.len().max(sample.len()), String::new());
        units.resize(names.len().max(units.len()), String::new());

        let table = Table { names: &names, units: &units, columns: &columns, rows: &head.samples[whole..] };
        let clock = table.clock(&settings).ok_or(CaptureError::NoSampleRate)?;
        let source =
            head.rows.iter().find(|row| row.len() > 1 && row[0] == "Source").map(|row| row[1].as_str());
        let mut listed = listed.into_iter().chain(source.filter(|_| header == data));
        let is_of_analyser = text[..data].to_ascii_lowercase().contains("logic analyzer");
        let channel = |&column: &usize| {
            let name = listed.next().unwrap_or(&names[column]);
            let content =
                content(name, &units[column], sample.get(column).map_or("", String::as_str), is_of_analyser);
            let garbled = || {
                line_error(
                    text,
                    header,
                    format!(
                        "the unit of column {} is garbled: write it as (A), (mA), (V) or (mV)",
                        column + 1
                    ),
                )
            };
            Ok((
                column,
                if name.is_empty() { format!("column {}", column + 1) } else { name.into() },
                content.ok_or_else(garbled)?,
            ))
        };
        let is_channel = |column: &&usize| Some(**column) != clock.column() && !counts_rows(&names[**column]);
        let channels = columns.iter().filter(is_channel).map(channel).collect::<Result<_, CaptureError>>()?;
        let has_settings_beside = head.rows[first..] != head.samples[first..];
        Ok(Layout {
            delimiter: head.delimiter,
            data,
            header,
            decimals: clock.column().map_or((15, false), |column| table.decimals(column)),
            clock,
            settings,
            channels,
            width: if has_settings_beside { usize::MAX } else { names.len() },
        })
    }
}

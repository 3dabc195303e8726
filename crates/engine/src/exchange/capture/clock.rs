//! Where a capture's times come from: a column, or settings that state a rate or an interval.

use super::cells::{number, time_of_day};
use crate::support::units::{Unit, normalize, parse_number};

pub(super) enum Clock {
    /// `start + value · unit` seconds. `stated` is false where the unit is a guess.
    Column {
        index: usize,
        start: f64,
        unit: f64,
        stated: bool,
    },
    TimeOfDay(usize),
    /// One row for each sample. Holds the column whose times are of no use, if there is one.
    Rows(Option<usize>),
}

impl Clock {
    pub fn column(&self) -> Option<usize> {
        match *self {
            Clock::Column { index, .. } | Clock::TimeOfDay(index) => Some(index),
            Clock::Rows(index) => index,
        }
    }
}

pub(super) fn words(heading: &str) -> Vec<String> {
    normalize(heading).to_lowercase().split(|c: char| !c.is_ascii_alphabetic()).map(String::from).collect()
}

pub(super) fn time_unit(heading: &str) -> Option<f64> {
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

pub(super) fn counts_rows(heading: &str) -> bool {
    let known = ["sample", "samples", "index", "sequence", "point", "no"];
    heading == "#" || words(heading).iter().any(|word| known.contains(&word.as_str()))
}

pub(super) fn names_time(heading: &str) -> bool {
    let known = ["time", "t", "timestamp", "zeit", "temps", "tiempo", "x"];
    words(heading).iter().any(|word| known.contains(&word.as_str()))
        || time_unit(heading).is_some()
        || counts_rows(heading)
}

/// The value after one of some names in a line, in any of the ways of `Sample Interval (us):,1.0`.
fn setting(line: &str, names: &[&str], unit: Unit) -> Option<f64> {
    let lower = line.to_ascii_lowercase();
    let is_word = |&(at, _): &(usize, &str)| !lower[..at].ends_with(|c: char| c.is_ascii_alphabetic());
    let (at, name) = names.iter().find_map(|name| lower.match_indices(name).find(is_word))?;
    let rest = &line[at + name.len()..];
    let (between, rest) = rest.split_at(rest.find(|c: char| c.is_ascii_digit() || "+-.".contains(c))?);
    let own_unit = between.trim_matches(|c: char| !c.is_alphabetic());
    let has_decimal_comma = between.contains([';', '\t']) && !between.contains(',');
    let mut cells = rest.split(|c: char| ";\t\"\n".contains(c) || (c == ',' && !has_decimal_comma));
    let value = cells.next()?.trim().replace(',', ".");
    let read = |unit_text: &str| {
        let spelled = ["Samples/s", "Sa/s", "S/s", "SPS", "sps"]
            .iter()
            .fold(format!("{value}{unit_text}"), |text, rate| text.replace(rate, "Hz"));
        parse_number(&if unit == Unit::Second { spelled.replace('S', "s") } else { spelled }, unit, 0).ok()
    };
    // The unit may stand before the value, in it, or in the next cell.
    let next = cells.next().map(str::trim).filter(|cell| cell.starts_with(char::is_alphabetic));
    if own_unit.is_empty() { next.and_then(read).or_else(|| read("")) } else { read(own_unit) }
}

pub(super) fn stated_rate(line: &str) -> Option<f64> {
    let names = [
        "samplerate",
        "sample rate",
        "sample_rate",
        "sampling rate",
        "samplingrate",
        "sample frequency",
        "channels at",
    ];
    setting(line, &names, Unit::Hertz).filter(|rate| (1.0..1e12).contains(rate))
}

/// What the lines above or beside the samples say of their times.
pub(super) struct Settings {
    pub step: Option<f64>,
    pub start: f64,
    /// sigrok's time column has a unit of its own.
    is_sigrok: bool,
}

impl Settings {
    pub fn of(head: &[(usize, &str)]) -> Self {
        let lines = || {
            head.iter().map(|(_, line)| *line).filter(|line| line.matches(char::is_alphabetic).count() > 1)
        };
        let intervals = [
            "interval",
            "sampleinterval",
            "increment",
            "xincrement",
            "xincr",
            "tinc",
            "sample period",
            "sampling period",
            "hresolution",
            "time step",
            "dt",
        ];
        let interval =
            || lines().find_map(|line| setting(line, &intervals, Unit::Second)).filter(|&step| step > 0.0);
        let rate = lines().find_map(stated_rate);
        Settings {
            step: interval().or(rate.map(f64::recip)),
            start: lines()
                .find_map(|line| setting(line, &["t0", "xzero", "xorigin"], Unit::Second))
                .unwrap_or(0.0),
            is_sigrok: rate.is_some()
                && lines().any(|line| line.contains("sigrok") || line.contains("Samplerate:")),
        }
    }
}

/// sigrok counts in the power of a thousand that its rate fits in, and truncates the period.
fn sigrok_unit(step: f64) -> f64 {
    let rate = step.recip().round();
    let per_second = [1.0, 1e3, 1e6, 1e9, 1e12].into_iter().find(|&scale| scale >= rate).unwrap_or(1e12);
    1.0 / (rate * (per_second / rate).floor())
}

/// The head of a table, from which its clock is found.
pub(super) struct Table<'a> {
    pub names: &'a [String],
    pub units: &'a [String],
    /// The columns that hold samples, and the first rows.
    pub columns: &'a [usize],
    pub rows: &'a [Vec<String>],
}

impl Table<'_> {
    fn cells(&self, column: usize) -> impl Iterator<Item = &str> {
        self.rows.iter().filter_map(move |row| row.get(column)).map(String::as_str)
    }

    /// The mean step of a column whose values all move one way.
    fn slope(&self, column: usize) -> Option<f64> {
        let values: Vec<f64> =
            self.cells(column).filter_map(|cell| number(cell.as_bytes(), Unit::Second)).collect();
        let slope = (values.last()? - values[0]) / (values.len() as f64 - 1.0);
        let is_even = values
            .windows(2)
            .all(|pair| (pair[1] - pair[0]) * slope > 0.0 || (slope == 0.0 && pair[0] == pair[1]));
        (values.len() > 2 && is_even).then_some(slope)
    }

    /// The decimals of a column's numbers, and whether they stand before an exponent.
    pub fn decimals(&self, column: usize) -> (i32, bool) {
        let decimals = |cell: &str| {
            cell.split_once(['.', ','])
                .map_or(0, |(_, rest)| rest.bytes().take_while(u8::is_ascii_digit).count())
        };
        let has_exponents =
            self.cells(column).filter(|cell| *cell != "0").all(|cell| cell.contains(['e', 'E']));
        let shortest_forms = !has_exponents && self.cells(column).any(|cell| cell.contains(['e', 'E', 's']));
        (
            if shortest_forms { 15 } else { self.cells(column).map(decimals).max().unwrap_or(0) as i32 },
            has_exponents,
        )
    }

    /// Whether a column holds levels, which stay or fall in most rows, and not times.
    fn holds_levels(&self, column: usize) -> bool {
        let values: Vec<f64> =
            self.cells(column).filter_map(|cell| number(cell.as_bytes(), Unit::Second)).collect();
        values.len() > 16 && 3 * values.windows(2).filter(|pair| pair[1] > pair[0]).count() < 2 * values.len()
    }

    /// `None` if the table has no times, and no step is stated.
    pub fn clock(&self, settings: &Settings) -> Option<Clock> {
        let Table { names, units, .. } = self;
        let column =
            |index: usize, start: f64, unit: f64| Some(Clock::Column { index, start, unit, stated: true });
        let find = |is_it: &dyn Fn(usize) -> bool| self.columns.iter().copied().find(|&index| is_it(index));
        // Rigol numbers its rows, and gives the start and the step under headings of their own.
        let beneath = |name: &str| {
            number(units[names.iter().position(|n| n.eq_ignore_ascii_case(name))?].as_bytes(), Unit::Second)
        };
        if let Some(step) = beneath("increment").filter(|&step| step > 0.0) {
            return column(0, beneath("start").unwrap_or(0.0), step);
        }
        if let Some(index) =
            find(&|index| self.cells(index).any(|cell| time_of_day(cell.as_bytes()).is_some()))
        {
            return Some(Clock::TimeOfDay(index));
        }
        let unit_of = |index: usize| time_unit(&units[index]).or(time_unit(&names[index]));
        let counter = find(&|index| counts_rows(&names[index]));
        let timed = find(&|index| unit_of(index).is_some())
            .or(find(&|index| names_time(&names[index]) && Some(index) != counter));
        let first = self.columns.first().copied().unwrap_or(0);
        let unnamed = Some(first)
            .filter(|&first| self.columns.len() > 1 && self.slope(first).is_some_and(|slope| slope > 0.0));
        let index = match (timed, counter, settings.step) {
            (Some(index), _, Some(_)) if self.slope(index) == Some(0.0) => {
                return Some(Clock::Rows(Some(index)));
            }
            (Some(index), ..) => index,
            (None, Some(index), Some(step)) => return column(index, settings.start, step),
            (None, Some(_), None) => return None,
            (None, None, None) if self.holds_levels(first) => return None,
            (None, None, Some(_)) if unnamed.is_none() || settings.is_sigrok => {
                return Some(Clock::Rows(None));
            }
            (None, None, _) => first,
        };
        // Owon's times fall while its row numbers rise.
        let falls = |index: usize| self.slope(index).is_some_and(|slope| slope < 0.0);
        let sign = if falls(index) && counter.is_some_and(|counter| !falls(counter)) { -1.0 } else { 1.0 };
        let by_step = settings.step.zip(self.slope(index)).map(|(step, slope)| step / slope);
        match (unit_of(index), settings.step.filter(|_| settings.is_sigrok).map(sigrok_unit)) {
            (unit, Some(own)) if unit.is_none_or(|unit| (own / unit).log10().abs() < 0.31) => {
                column(index, 0.0, own)
            }
            (Some(unit), _) => column(index, 0.0, sign * unit),
            _ if self.slope(index) == Some(1.0) && by_step.is_some() => {
                column(index, 0.0, by_step.unwrap_or(1.0))
            }
            _ => match [1.0, 1e-3, 1e-6, 1e-9]
                .into_iter()
                .find(|unit| by_step.is_some_and(|found| (found / unit - 1.0).abs() < 0.05))
            {
                Some(unit) => column(index, 0.0, unit),
                None => Some(Clock::Column { index, start: 0.0, unit: sign, stated: false }),
            },
        }
    }
}

//! Reads the rows of a CSV capture.

use super::bus::{Bus, lowest_bit};
use super::cells::{bits, is_comment, is_undefined, number, time_of_day, volts};
use super::clock::Clock;
use super::layout::{Content, Layout};
use super::{CaptureError, LONGEST_ROW, Samples, line_error, row_too_long};
use crate::easyscale::TimeBase;
use crate::support::units::Unit;
use std::cell::Cell;
use std::io::{self, Read};

const DAY: f64 = 86_400.0;

fn unreadable(cell: &[u8]) -> String {
    let shown: String = String::from_utf8_lossy(cell).trim().chars().take(30).collect();
    format!("“{shown}” is not a number")
}

/// Fails once one row has taken more than its limit, which a quoted cell can do across lines.
struct Limited<'a> {
    bytes: &'a [u8],
    taken: &'a Cell<usize>,
}

impl Read for Limited<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.taken.replace(self.taken.get() + buffer.len()) > LONGEST_ROW {
            return Err(io::ErrorKind::InvalidData.into());
        }
        self.bytes.read(buffer)
    }
}

/// Where a column's samples go.
enum Target {
    Volts { channel: usize, scale: f64 },
    Packed { bus: Bus, radix: u32 },
}

/// What the rows' times show of their spacing.
#[derive(Default)]
struct Spacing {
    rows: u64,
    repeats: u64,
    longest_step: f64,
    /// The first time of day.
    origin: Option<f64>,
}

impl Layout {
    fn time_of(&self, cell: &[u8], spacing: &mut Spacing, last: f64) -> Option<f64> {
        match self.clock {
            Clock::Rows(_) => Some(self.settings.start + spacing.rows as f64 * self.settings.step?),
            Clock::Column { start, unit, .. } => {
                let value = number(cell, Unit::Second)?;
                // A cell that carries its own unit has been scaled already.
                Some(if cell.trim_ascii_end().ends_with(b"s") { value } else { start + value * unit })
            }
            Clock::TimeOfDay(_) => {
                let time = time_of_day(cell)?;
                let since = time - *spacing.origin.get_or_insert(time);
                Some(if since < last - 0.5 * DAY { since + DAY } else { since })
            }
        }
    }

    /// How finely the file writes its largest time.
    fn quantum(&self, samples: &Samples) -> f64 {
        let (decimals, has_exponents) = self.decimals;
        match self.clock {
            Clock::Rows(_) => 0.0,
            Clock::TimeOfDay(_) => 10f64.powi(-decimals),
            Clock::Column { start, unit, .. } => {
                let largest = (samples.start - start).abs().max((samples.end - start).abs()) / unit.abs();
                let exponent = if has_exponents { largest.log10().floor() } else { 0.0 };
                unit.abs() * 10f64.powf(exponent - f64::from(decimals))
            }
        }
    }

    /// Finds how exact the times are, or why they are of no use.
    fn judge_times(&self, text: &str, spacing: &Spacing, samples: &mut Samples) -> Result<(), &'static str> {
        if spacing.rows > 2 && samples.start == samples.end {
            return Err(
                "every row has the same time, so the resolution is too coarse to judge, and no sample rate is stated: export the capture again with its times",
            );
        }
        let levels = samples.channels.all.iter().flat_map(|channel| channel.trace().edges.windows(2));
        let shortest_level = levels.map(|pair| pair[1] - pair[0]).reduce(f64::min);
        if matches!(self.clock, Clock::Column { stated: false, .. })
            && samples.recording.is_none()
            && shortest_level.is_some_and(|level| level > 1e-3)
        {
            return Err(
                "the time column has no unit, and in seconds nothing would be as short as a bit: head it “Time [us]”, or ms, ns or s",
            );
        }
        // Even steps mean a row for each sample; otherwise there is a row for each change.
        let mean_step = (samples.end - samples.start) / (spacing.rows as f64 - 1.0);
        let is_even = spacing.rows > 16 && spacing.longest_step < 1.25 * mean_step;
        samples.sample_period = self.settings.step.or(is_even.then_some(mean_step)).unwrap_or(0.0);
        let quantum = self.quantum(samples);
        if !is_even && quantum > 1.02 * samples.sample_period.max(1e-6) {
            (samples.sample_period, samples.time_base) = (quantum, TimeBase::Rounded);
        } else if spacing.repeats > spacing.rows / 4
            && spacing.longest_step < 0.1 * (samples.end - samples.start)
        {
            (samples.sample_period, samples.time_base) = (spacing.longest_step, TimeBase::Rounded);
        }
        // sigrok writes its rate on a META line where it did not know it in time for the times.
        if matches!(self.clock, Clock::Rows(column) if column.is_some() || text[..self.data].contains("META "))
        {
            samples.time_base = TimeBase::Counted;
        }
        Ok(())
    }
}

pub(super) fn read(
    text: &str,
    samples: &mut Samples,
    progress: &mut dyn FnMut(f64),
) -> Result<(), CaptureError> {
    let layout = Layout::of(text, samples.given_period)?;
    let target = |(column, name, content): &(usize, String, Content)| {
        Some(match *content {
            Content::Volts(scale) => {
                (*column, Target::Volts { channel: samples.channels.add(vec![name.clone()])?, scale })
            }
            Content::Packed(radix) => {
                (*column, Target::Packed { bus: Bus::new(name, lowest_bit(name).unwrap_or(0)), radix })
            }
        })
    };
    let mut targets: Vec<(usize, Target)> = layout.channels.iter().filter_map(target).collect();
    let taken = Cell::new(0);
    let mut reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(layout.delimiter)
        .from_reader(Limited { bytes: &text.as_bytes()[layout.data..], taken: &taken });
    let (mut record, mut spacing) = (csv::ByteRecord::new(), Spacing::default());
    // Returns whether there was a row.
    let mut read_row = || {
        let offset = layout.data + reader.position().byte() as usize;
        taken.set(0);
        if !reader.read_byte_record(&mut record).map_err(|_| row_too_long(text, offset))? {
            return Ok(false);
        }
        if layout.delimiter == b' ' {
            record = record.iter().filter(|cell| !cell.is_empty()).collect();
        }
        let blank = |cell: &[u8]| cell.trim_ascii().is_empty();
        // With semicolons between the cells, a comment's own semicolon leaves its first cell empty.
        let remark = |cell: &[u8]| {
            is_comment(cell)
                || (layout.delimiter == b';'
                    && text.as_bytes()[offset..].trim_ascii_start().starts_with(b"; "))
        };
        let cell = |column: usize| record.get(column).unwrap_or_default();
        let time_cell = layout.clock.column().map(cell);
        if record.iter().all(blank) || record.get(0).is_some_and(remark) || time_cell.is_some_and(blank) {
            // Without a time column, a row of empty cells still takes its time.
            spacing.rows += u64::from(time_cell.is_none() && record.len() > 1 && record.iter().all(blank));
            return Ok(true);
        }
        let fail = |reason: String| line_error(text, offset, reason);
        if !record.iter().skip(layout.width).all(blank) {
            return Err(fail(format!(
                "{} values, where the file has {} columns",
                record.len(),
                layout.width
            )));
        }
        let time_cell = time_cell.unwrap_or_default();
        let time = layout
            .time_of(time_cell, &mut spacing, samples.end)
            .ok_or_else(|| fail(unreadable(time_cell)))?;
        if time < samples.end || !time.is_finite() {
            return Err(fail(
                "the time goes backward: check that there is a time column, with no thousands separators and its rows in order".into(),
            ));
        }
        for (column, target) in &mut targets {
            let cell = cell(*column);
            match target {
                _ if is_undefined(cell) => {}
                Target::Volts { channel, scale } => samples.channels.sample(
                    *channel,
                    time,
                    *scale * volts(cell).ok_or_else(|| fail(unreadable(cell)))?,
                ),
                Target::Packed { .. } if blank(cell) => {}
                Target::Packed { bus, radix } => bus.sample(
                    time,
                    bits(cell, *radix).ok_or_else(|| fail(unreadable(cell)))?,
                    u64::MAX,
                    &mut samples.channels,
                ),
            }
        }
        if samples.end.is_finite() {
            spacing.longest_step = spacing.longest_step.max(time - samples.end);
            spacing.repeats += u64::from(time == samples.end);
        }
        if spacing.rows % 200_000 == 0 {
            progress(offset as f64 / text.len() as f64);
        }
        spacing.rows += 1;
        samples.reach(time);
        if let Some(recording) = &mut samples.recording {
            recording.keep(time, &samples.channels)?;
        }
        Ok(true)
    };
    let read_row =
        crate::support::tiering::not_inlined::<dyn FnMut() -> Result<bool, CaptureError>>(&mut read_row);
    while read_row()? {}
    for (_, target) in &mut targets {
        if let Target::Packed { bus, .. } = target {
            bus.finish(&mut samples.channels);
        }
    }
    layout.judge_times(text, &spacing, samples).map_err(|reason| line_error(text, layout.header, reason))
}

//! Reads the rows of a CSV capture.

use super::layout::{Clock, Layout, is_comment, number};
use super::{Capture, CaptureError, Channel, line_error};
use crate::support::units::Unit;

fn unreadable(cell: &[u8]) -> String {
    let shown: String = String::from_utf8_lossy(cell).trim().chars().take(30).collect();
    if shown.is_empty() { "a value is missing".into() } else { format!("“{shown}” is not a number") }
}

pub(super) fn read(
    text: &str,
    levels: (f64, f64),
    progress: &mut dyn FnMut(f64),
) -> Result<Capture, CaptureError> {
    let layout = Layout::of(text)?;
    let mut channels: Vec<Channel> =
        layout.channels.iter().map(|(_, name, _)| Channel::new(name, levels)).collect();
    let mut reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(layout.delimiter)
        .from_reader(&text.as_bytes()[layout.data..]);
    let mut record = csv::ByteRecord::new();
    let period = layout.sample_rate.map_or(0.0, f64::recip);
    let (mut rows, mut start, mut end, mut longest_step) = (0u64, f64::INFINITY, f64::NEG_INFINITY, 0.0f64);
    // Returns whether there was a row.
    let mut read_row = || {
        if !reader.read_byte_record(&mut record).unwrap_or(false) {
            return Ok(false);
        }
        let offset = layout.data + record.position().map_or(0, |position| position.byte() as usize);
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
        if record.iter().all(blank) || record.get(0).is_some_and(remark) {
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
        let cell = |column: usize| record.get(column).unwrap_or_default();
        let time = match layout.clock {
            Clock::Rows => rows as f64 * period,
            Clock::Column { index, start, unit, .. } => {
                let value = number(cell(index), Unit::Second).ok_or_else(|| fail(unreadable(cell(index))))?;
                // A cell that carries its own unit has been scaled already.
                if cell(index).trim_ascii_end().ends_with(b"s") { value } else { start + value * unit }
            }
        };
        if time < end || !time.is_finite() {
            return Err(fail(
                "the time goes backward: check that there is a time column, with no thousands separators and its rows in order".into(),
            ));
        }
        for (channel, (column, _, volts)) in channels.iter_mut().zip(&layout.channels) {
            channel.sample(
                time,
                volts * number(cell(*column), Unit::Volt).ok_or_else(|| fail(unreadable(cell(*column))))?,
            );
        }
        if rows > 0 {
            longest_step = longest_step.max(time - end);
        }
        if rows % 200_000 == 0 {
            progress(offset as f64 / text.len() as f64);
        }
        rows += 1;
        start = start.min(time);
        end = time;
        Ok(true)
    };
    let read_row = crate::support::tiering::apart::<dyn FnMut() -> Result<bool, CaptureError>>(&mut read_row);
    while read_row()? {}
    // Even steps mean a row for each sample; otherwise there is a row for each change.
    let mean_step = (end - start) / (rows as f64 - 1.0);
    let sample_period =
        if period == 0.0 && rows > 16 && longest_step < 1.25 * mean_step { mean_step } else { period };
    let shortest_level = channels
        .iter()
        .flat_map(|c| c.trace().edges.windows(2))
        .map(|pair| pair[1] - pair[0])
        .reduce(f64::min);
    if matches!(layout.clock, Clock::Column { stated: false, .. })
        && shortest_level.is_some_and(|level| level > 1e-3)
    {
        let reason = "the time column has no unit, and in seconds nothing would be as short as a bit: head it “Time [us]”, or ms, ns or s";
        return Err(line_error(text, layout.header, reason));
    }
    Ok(Capture { channels, start, end, sample_period })
}

//! Value change dumps (IEEE 1364).

use super::{Capture, CaptureError, Channel, MAX_CHANNELS, line_at, line_error, stated_rate};
use std::collections::HashMap;
use std::io::Read;
use vcd::{Command, IdCode, Parser, Value, VarType};

/// Where the dump begins, if the text is one. Anything before its first keyword is a title.
pub(super) fn start_of(text: &str) -> Option<usize> {
    let head = &text.as_bytes()[..text.len().min(4096)];
    let keywords: [&[u8]; 6] = [b"$date", b"$version", b"$comment", b"$timescale", b"$scope", b"$var"];
    (0..head.len())
        .find(|&at| head[at] == b'$' && keywords.iter().any(|keyword| head[at..].starts_with(keyword)))
}

/// An open-drain line that nobody drives is pulled high; an unknown value changes nothing.
fn level(value: Value) -> Option<f64> {
    match value {
        Value::V0 => Some(0.0),
        Value::V1 | Value::Z => Some(1.0),
        Value::X => None,
    }
}

pub(super) fn read(
    text: &str,
    start: usize,
    levels: (f64, f64),
    progress: &mut dyn FnMut(f64),
) -> Result<Capture, CaptureError> {
    // The parser needs a final newline.
    let mut parser = Parser::new(text.as_bytes()[start..].chain(&b"\n"[..]));
    let mut capture =
        Capture { channels: Vec::new(), start: f64::INFINITY, end: f64::NEG_INFINITY, sample_period: 0.0 };
    let mut wires: HashMap<IdCode, usize> = HashMap::new();
    let mut tick: Option<f64> = None;
    let mut time = 0.0;
    for count in 0u64.. {
        let offset = text.len() - parser.reader().get_ref().0.len();
        if count % 200_000 == 0 {
            progress(offset as f64 / text.len() as f64);
        }
        let Some(command) = parser.next() else { break };
        let command = command.map_err(|error| {
            let cause = error.to_string();
            let line = line_at(text, start) + (parser.line() as usize).saturating_sub(1);
            CaptureError::Line {
                line,
                reason: format!("not valid VCD: {}", cause.split(" at line").next().unwrap_or_default()),
            }
        })?;
        let (wire, value) = match command {
            Command::ChangeScalar(wire, value) => (wire, level(value)),
            Command::ChangeVector(wire, bits) => (wire, bits.iter().last().and_then(level)),
            Command::ChangeReal(wire, volts) => (wire, Some(volts).filter(|volts| volts.is_finite())),
            Command::Timestamp(ticks) => {
                let tick = tick.ok_or_else(|| {
                    line_error(text, offset, "no $timescale says what unit the times are in")
                })?;
                time = ticks as f64 * tick;
                if time < capture.end {
                    return Err(line_error(
                        text,
                        offset,
                        format!("time #{ticks} is earlier than the one before"),
                    ));
                }
                capture.start = capture.start.min(time);
                capture.end = time;
                continue;
            }
            Command::Timescale(count, unit) => {
                tick = Some(f64::from(count) * unit.fraction()).filter(|&tick| tick > 0.0);
                continue;
            }
            Command::Comment(comment) => {
                capture.sample_period = stated_rate(&comment).map_or(capture.sample_period, f64::recip);
                continue;
            }
            Command::VarDef(kind, width, wire, name, _) if width == 1 || kind == VarType::Real => {
                if capture.channels.len() == MAX_CHANNELS {
                    return Err(CaptureError::TooManyChannels);
                }
                wires.entry(wire).or_insert_with(|| {
                    capture.channels.push(Channel::new(&name, levels));
                    capture.channels.len() - 1
                });
                continue;
            }
            _ => continue,
        };
        if let (Some(&index), Some(value)) = (wires.get(&wire), value) {
            capture.start = capture.start.min(time);
            capture.end = capture.end.max(time);
            capture.channels[index].sample(time, value);
        }
    }
    Ok(capture)
}

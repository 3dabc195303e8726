//! Value change dumps (IEEE 1364), with the liberties that simulators take. What is not understood is passed over.

use super::bus::Bus;
use super::channel::MAX_CHANNELS;
use super::clock::stated_rate;
use super::{CaptureError, Samples, line_error};
use std::collections::HashMap;
use std::str::SplitAsciiWhitespace;

/// Only the innermost scopes name a signal, and only this many of its aliases count.
const MOST_SCOPES: usize = 8;
const MOST_ALIASES: usize = 64;

/// Where the dump begins, if the text is one. Anything before its first keyword is a title.
pub(super) fn start_of(text: &str) -> Option<usize> {
    let head = &text.as_bytes()[..text.len().min(4096)];
    let keywords: [&[u8]; 6] = [b"$date", b"$version", b"$comment", b"$timescale", b"$scope", b"$var"];
    (0..head.len())
        .find(|&at| head[at] == b'$' && keywords.iter().any(|keyword| head[at..].starts_with(keyword)))
}

/// An open-drain line that nobody drives is pulled high; an unknown value changes nothing.
fn level(value: u8) -> Option<bool> {
    match value.to_ascii_lowercase() {
        b'0' | b'l' => Some(false),
        b'1' | b'h' | b'z' => Some(true),
        _ => None,
    }
}

enum Signal {
    Single(usize),
    Vector(Box<Bus>, u32),
}

struct Reader<'a, 's> {
    text: &'a str,
    tokens: SplitAsciiWhitespace<'a>,
    samples: &'s mut Samples,
    scopes: Vec<&'a str>,
    signals: HashMap<&'a str, Signal>,
    tick: Option<f64>,
    time: f64,
}

fn shortened(text: &str) -> &str {
    crate::support::text::shortened(text, 60)
}

impl<'a> Reader<'a, '_> {
    fn offset(&self, token: &str) -> usize {
        token.as_ptr().addr() - self.text.as_ptr().addr()
    }

    /// The first words of a command, which is read to its end.
    fn arguments(&mut self) -> Vec<&'a str> {
        let words = self.tokens.by_ref().take_while(|word| !word.ends_with("$end"));
        words.enumerate().filter(|(index, _)| *index < 64).map(|(_, word)| word).collect()
    }

    fn declare(&mut self, arguments: &[&'a str]) {
        let &[kind, width, id, ref name @ ..] = arguments else { return };
        let (name, width) = (name.concat(), width.parse::<u32>().unwrap_or(1));
        let is_vector = width > 1 && !kind.contains("real");
        let (name, range) = name.rsplit_once('[').filter(|_| is_vector).unwrap_or((&name, ""));
        let scopes = self.scopes[self.scopes.len().saturating_sub(MOST_SCOPES)..]
            .iter()
            .filter(|scope| !scope.is_empty());
        let path = scopes.copied().chain([name]).map(shortened).collect::<Vec<_>>().join(".");
        let channels = &mut self.samples.channels;
        let is_full = self.signals.len() >= MAX_CHANNELS;
        let paths = match self.signals.get_mut(id) {
            Some(Signal::Single(index)) => &mut channels.all[*index].paths,
            Some(Signal::Vector(bus, _)) => &mut bus.names,
            None if is_full || ["string", "event", "parameter"].contains(&kind) => return,
            None if is_vector => {
                let lowest =
                    range.trim_end_matches(']').split(':').filter_map(|end| end.parse::<i32>().ok()).min();
                let bus = Bus::new(&path, lowest.unwrap_or(0).into());
                self.signals.insert(id, Signal::Vector(bus.into(), width));
                return;
            }
            None => {
                return self
                    .signals
                    .extend(channels.add(vec![path]).map(|index| (id, Signal::Single(index))));
            }
        };
        paths.extend(Some(path).filter(|_| paths.len() < MOST_ALIASES));
    }

    fn command(&mut self, name: &str) {
        match name {
            // These only bracket changes of value.
            "$end" | "$dumpvars" | "$dumpall" | "$dumpon" | "$dumpoff" => {}
            _ if name.starts_with("$dumpports") => {}
            _ => match (name, &self.arguments()[..]) {
                ("$scope", arguments) => self.scopes.push(arguments.get(1).unwrap_or(&"")),
                ("$upscope", _) => _ = self.scopes.pop(),
                ("$var", arguments) => self.declare(arguments),
                ("$comment", words) => {
                    self.samples.sample_period =
                        stated_rate(&words.join(" ")).map_or(self.samples.sample_period, f64::recip)
                }
                ("$timescale", words) => {
                    let text = words.concat().to_lowercase();
                    let (count, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(0));
                    let place =
                        ["s", "ms", "us", "ns", "ps", "fs", "as"].iter().position(|known| *known == unit);
                    let tick = count
                        .parse::<f64>()
                        .ok()
                        .zip(place)
                        .map(|(count, place)| count / 1e3f64.powi(place as i32));
                    self.tick = tick.filter(|&tick| tick > 0.0);
                }
                _ => {}
            },
        }
    }

    fn advance(&mut self, token: &str) -> Result<(), CaptureError> {
        let Ok(ticks) = token[1..].parse::<f64>() else { return Ok(()) };
        let (text, offset) = (self.text, self.offset(token));
        let fail = |reason: &str| line_error(text, offset, reason);
        self.time = ticks * self.tick.ok_or_else(|| fail("no $timescale says what unit the times are in"))?;
        if !self.time.is_finite() || self.time < self.samples.end {
            return Err(fail(&format!("time {} is earlier than the one before", shortened(token))));
        }
        self.samples.reach(self.time);
        Ok(())
    }

    /// `digits` end with the lowest bit. Those left out are zeros, unless the first is no level.
    fn change(&mut self, id: &str, digits: &[u8]) {
        let (Some(signal), Some(&first)) = (self.signals.get_mut(id), digits.first()) else { return };
        self.samples.reach(self.time);
        let channels = &mut self.samples.channels;
        match signal {
            Signal::Single(index) => level(digits[digits.len() - 1])
                .into_iter()
                .for_each(|level| channels.set(*index, self.time, level)),
            Signal::Vector(bus, width) => {
                let padding = std::iter::repeat(if first == b'1' { b'0' } else { first });
                let levels =
                    digits.iter().rev().copied().chain(padding).take((*width).min(64) as usize).map(level);
                let (value, known) = levels.zip(0..).fold((0, 0), |(value, known), (level, bit)| {
                    (value | u64::from(level == Some(true)) << bit, known | u64::from(level.is_some()) << bit)
                });
                bus.sample(self.time, value, known, channels);
            }
        }
    }

    fn take(&mut self, token: &'a str) -> Result<(), CaptureError> {
        let Some((kind, rest)) = token.split_at_checked(1) else { return Ok(()) };
        match kind {
            "$" => self.command(token),
            "#" => self.advance(token)?,
            "b" | "B" => {
                let id = self.tokens.next().unwrap_or_default();
                self.change(id, rest.as_bytes());
            }
            "r" | "R" => {
                let signal = self.tokens.next().and_then(|id| self.signals.get(id));
                if let (Some(&Signal::Single(index)), Ok(volts)) = (signal, rest.parse::<f64>()) {
                    self.samples.reach(self.time);
                    self.samples.channels.sample(
                        index,
                        self.time,
                        if volts.is_finite() { volts } else { f64::NAN },
                    );
                }
            }
            "s" | "S" => _ = self.tokens.next(),
            // An extended dump's port has its state, two strengths and its identifier.
            "p" => {
                let id = self.tokens.nth(2).unwrap_or_default();
                self.change(id, rest.replace(['D', 'd'], "0").replace(['U', 'u'], "1").as_bytes());
            }
            _ => {
                let id = if rest.is_empty() { self.tokens.next().unwrap_or_default() } else { rest };
                self.change(id, kind.as_bytes());
            }
        }
        Ok(())
    }
}

pub(super) fn read(
    text: &str,
    start: usize,
    samples: &mut Samples,
    progress: &mut dyn FnMut(f64),
) -> Result<(), CaptureError> {
    let tokens = text[start..].split_ascii_whitespace();
    let mut reader =
        Reader { text, tokens, samples, scopes: Vec::new(), signals: HashMap::new(), tick: None, time: 0.0 };
    let mut count = 0u32;
    // Returns whether there was a token.
    let mut read_token = || {
        let Some(token) = reader.tokens.next() else { return Ok(false) };
        count += 1;
        if count.is_multiple_of(400_000) {
            progress(reader.offset(token) as f64 / text.len() as f64);
        }
        reader.take(token).map(|()| true)
    };
    let read_token =
        crate::support::tiering::not_inlined::<dyn FnMut() -> Result<bool, CaptureError>>(&mut read_token);
    while read_token()? {}
    // A signal goes by its own name, unless another has that too.
    let leaf = |path: &str| path.rsplit('.').next().unwrap_or_default().to_owned();
    let mut uses: HashMap<String, u32> = HashMap::new();
    samples.channels.all.iter().for_each(|channel| *uses.entry(leaf(&channel.paths[0])).or_default() += 1);
    for channel in &mut samples.channels.all {
        let own = leaf(&channel.paths[0]);
        channel.name = if uses[&own] == 1 { own } else { channel.paths[0].clone() };
    }
    Ok(())
}

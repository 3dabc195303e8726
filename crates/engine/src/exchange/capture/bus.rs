//! Logic channels that a file packs into one number. A bit becomes a channel when it first changes.

use super::channel::Channels;

pub(super) struct Bus {
    /// Every name that it goes by.
    pub names: Vec<String>,
    /// The number of its lowest bit.
    lowest: i64,
    /// The bits that have been seen, with their first and their last values.
    known: u64,
    first: u64,
    last: u64,
    /// Each bit that has changed, with its channel.
    channels: Vec<(u32, usize)>,
}

/// Of a heading such as `D15-D8`.
pub(super) fn lowest_bit(heading: &str) -> Option<i64> {
    let (from, to) = heading.strip_prefix('D')?.split_once("-D")?;
    Some(from.parse::<u8>().ok()?.min(to.parse().ok()?).into())
}

impl Bus {
    pub fn new(name: &str, lowest: i64) -> Self {
        Bus { names: vec![name.into()], lowest, known: 0, first: 0, last: 0, channels: Vec::new() }
    }

    fn open(&mut self, bit: u32, channels: &mut Channels) -> Option<usize> {
        let number = self.lowest + i64::from(bit);
        let name = |name: &String| {
            if lowest_bit(name).is_some() { format!("D{number}") } else { format!("{name}[{number}]") }
        };
        let index = channels.add(self.names.iter().map(name).collect())?;
        channels.set(index, f64::NEG_INFINITY, self.first >> bit & 1 == 1);
        self.channels.push((bit, index));
        Some(index)
    }

    /// Takes the bits of `value` that are set in `known`.
    #[inline]
    pub fn sample(&mut self, time: f64, value: u64, known: u64, channels: &mut Channels) {
        let mut changed = (value ^ self.last) & known & self.known;
        self.first |= value & known & !self.known;
        self.known |= known;
        self.last = self.last & !known | value & known;
        while changed != 0 {
            let bit = changed.trailing_zeros();
            changed &= changed - 1;
            let opened = self.channels.iter().find(|channel| channel.0 == bit).map(|channel| channel.1);
            if let Some(index) = opened.or_else(|| self.open(bit, channels)) {
                channels.set(index, time, value >> bit & 1 == 1);
            }
        }
    }

    /// A bus that never changed still shows as its lowest bit.
    pub fn finish(&mut self, channels: &mut Channels) {
        if self.channels.is_empty() && self.known & 1 == 1 {
            self.open(0, channels);
        }
    }
}

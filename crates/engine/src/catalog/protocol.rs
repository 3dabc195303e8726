//! What the bits of a command mean.

use serde::{Deserialize, Deserializer, de};

/// One of the two EasyScale command formats.
#[derive(Debug, PartialEq)]
pub struct Protocol {
    pub(crate) address: u8,
    /// A command is this many streams, each with its own start and end.
    pub(crate) streams: usize,
    pub(crate) stream_bits: usize,
    pub(crate) lsb_first: bool,
    code_bits: u32,
    rfa_bit: u32,
    /// The FB voltage of each code in mV, where the steps are not equal.
    steps: &'static [u8],
}

/// SLVSC26, Table 2.
static NINE_BIT: Protocol = Protocol {
    address: 0x8f,
    streams: 1,
    stream_bits: 24,
    lsb_first: true,
    code_bits: 9,
    rfa_bit: 10,
    steps: &[],
};

/// SLVSB73B, Tables 2 and 3.
static FIVE_BIT: Protocol = Protocol {
    address: 0x72,
    streams: 2,
    stream_bits: 8,
    lsb_first: false,
    code_bits: 5,
    rfa_bit: 7,
    steps: &[
        0, 5, 8, 11, 14, 17, 20, 23, 26, 29, 32, 35, 38, 44, 50, 56, 62, 68, 74, 80, 86, 92, 98, 104, 116,
        128, 140, 152, 164, 176, 188, 200,
    ],
};

/// Reads a protocol by its name in a chip's file.
pub(crate) fn named<'de, D: Deserializer<'de>>(name: D) -> Result<&'static Protocol, D::Error> {
    match String::deserialize(name)?.as_str() {
        "nine-bit" => Ok(&NINE_BIT),
        "five-bit" => Ok(&FIVE_BIT),
        other => Err(de::Error::unknown_variant(other, &["nine-bit", "five-bit"])),
    }
}

/// The fields of a command.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Command {
    pub address: u8,
    pub code: u16,
    pub rfa: bool,
    /// The bits that must be zero.
    pub reserved: u32,
}

impl Protocol {
    /// The code of full brightness, which is also the default.
    pub fn top_code(&self) -> u16 {
        (1 << self.code_bits) - 1
    }

    /// The LED current of a code as a share of full scale.
    pub fn share(&self, code: u16) -> f64 {
        let level =
            |code: u16| self.steps.get(usize::from(code)).map_or(f64::from(code), |&mv| f64::from(mv));
        level(code.min(self.top_code())) / level(self.top_code())
    }

    pub(crate) fn nearest_code(&self, share: f64) -> u16 {
        let error = |code: &u16| (self.share(*code) - share).abs();
        (0..=self.top_code()).min_by(|a, b| error(a).total_cmp(&error(b))).unwrap_or(0)
    }

    pub(crate) fn bit_count(&self) -> usize {
        self.streams * self.stream_bits
    }

    /// The weight in the command word of the bit that is sent in place `index`.
    fn weight(&self, index: usize) -> u32 {
        (if self.lsb_first { index } else { self.bit_count() - 1 - index }) as u32
    }

    fn address_shift(&self) -> u32 {
        self.bit_count() as u32 - 8
    }

    /// A command's bits in the order of sending.
    pub(crate) fn bits(&self, code: u16, rfa: bool) -> impl Iterator<Item = bool> + '_ {
        let word = u32::from(self.address) << self.address_shift()
            | u32::from(rfa) << self.rfa_bit
            | u32::from(code);
        (0..self.bit_count()).map(move |index| word >> self.weight(index) & 1 == 1)
    }

    /// Reads bits in the order of sending; missing ones count as zero.
    pub(crate) fn command(&self, bits: impl Iterator<Item = bool>) -> Command {
        let word: u32 = bits
            .take(self.bit_count())
            .enumerate()
            .map(|(index, bit)| u32::from(bit) << self.weight(index))
            .sum();
        let data = word & ((1 << self.address_shift()) - 1);
        Command {
            address: (word >> self.address_shift()) as u8,
            code: data as u16 & self.top_code(),
            rfa: data >> self.rfa_bit & 1 == 1,
            reserved: data & !u32::from(self.top_code()) & !(1 << self.rfa_bit),
        }
    }

    /// The field that the bit in place `index` belongs to, with its value.
    pub(crate) fn field(&self, index: usize, command: &Command) -> String {
        match self.weight(index) {
            weight if weight >= self.address_shift() => format!("address 0x{:02X}", command.address),
            weight if weight < self.code_bits => format!("code {}", command.code),
            weight if weight == self.rfa_bit => "RFA".into(),
            _ => "zero".into(),
        }
    }
}

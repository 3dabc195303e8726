//! The records of an Altium sheet: runs of `|KEY=VALUE`, one to a line, or each after its length in a compound file.

use crate::error::Error;
use crate::source::Decode;
use crate::wires::Point;
use std::io::{Cursor, Read};

#[derive(Clone, Copy)]
pub(super) struct Record<'a> {
    bytes: &'a [u8],
    decode: Decode,
}

/// The records of one file, in either form.
pub(super) struct Records {
    bytes: Vec<u8>,
    is_binary: bool,
    decode: Decode,
}

fn stream(file: &[u8]) -> Result<Vec<u8>, Error> {
    let damaged = |error: std::io::Error| Error::Damaged(crate::board::name(&error.to_string()));
    let mut compound = cfb::CompoundFile::open(Cursor::new(file)).map_err(damaged)?;
    let (stream, mut bytes) = (compound.open_stream("FileHeader").map_err(|_| Error::Unknown)?, Vec::new());
    stream.take(file.len() as u64).read_to_end(&mut bytes).map_err(damaged)?;
    Ok(bytes)
}

impl Records {
    pub fn of(file: &[u8], decode: Decode) -> Result<Records, Error> {
        let is_binary = file.starts_with(b"\xd0\xcf");
        // Only a wide encoding is undone here, since one file can mix a code page with UTF-8.
        let narrow = || {
            if file.get(..4).is_some_and(|head| head.contains(&0)) {
                decode(file).as_bytes().into()
            } else {
                file.into()
            }
        };
        let records = Records { bytes: if is_binary { stream(file)? } else { narrow() }, is_binary, decode };
        let header = records.all().next().map(|first| first.text("HEADER")).unwrap_or_default();
        if !header.contains("Schematic Capture") {
            return Err(Error::Unknown);
        }
        // The header counts the records, which shows a file that has lost its end.
        let stated = records.all().next().map_or(0, |first| first.number("WEIGHT"));
        if (records.all().count() as i64) < stated { Err(Error::CutShort) } else { Ok(records) }
    }

    /// The header, and then the records that others name as their owner by their place.
    pub fn all(&self) -> impl Iterator<Item = Record<'_>> {
        let mut rest = &self.bytes[..];
        let next = move || {
            let bytes;
            if self.is_binary {
                let ([a, b, c, _], after) = rest.split_first_chunk().map(|(head, after)| (*head, after))?;
                (bytes, rest) = after.split_at_checked(u32::from_le_bytes([a, b, c, 0]) as usize)?;
            } else {
                // A text may hold a line's end, but a record begins with a bar.
                rest = &rest[rest.iter().position(|&byte| byte == b'|')?..];
                (bytes, rest) =
                    rest.split_at(rest.windows(2).position(|pair| pair == b"\n|").unwrap_or(rest.len()));
            }
            Some(Record { bytes, decode: self.decode })
        };
        std::iter::from_fn(next)
    }
}

impl<'a> Record<'a> {
    fn raw(self, key: &str) -> Option<&'a [u8]> {
        self.bytes.split(|&byte| byte == b'|').find_map(|pair| {
            let (its_key, value) = pair.split_at_checked(key.len())?;
            value.strip_prefix(b"=").filter(|_| its_key.eq_ignore_ascii_case(key.as_bytes()))
        })
    }

    pub fn text(self, key: &str) -> String {
        let bytes = self.raw(&format!("%UTF8%{key}")).or_else(|| self.raw(key)).unwrap_or_default();
        (self.decode)(bytes.strip_suffix(b"\0").unwrap_or(bytes)).trim().into()
    }

    /// Zero where it is left out.
    pub fn number(self, key: &str) -> i64 {
        let text = self.raw(key).and_then(|bytes| str::from_utf8(bytes).ok()).unwrap_or_default();
        text.trim_matches(['\0', '\r', '\n', ' ']).parse::<i32>().unwrap_or(0).into()
    }

    pub fn size(self) -> usize {
        self.bytes.len()
    }

    pub fn is(self, key: &str) -> bool {
        self.raw(key).is_some_and(|value| value.starts_with(b"T"))
    }

    /// In hundred-thousandths of Altium's unit, which is 10 mil.
    pub fn length(self, key: &str) -> i64 {
        100_000 * self.number(key) + self.number(&format!("{key}_FRAC"))
    }

    pub fn location(self) -> Point {
        (self.length("LOCATION.X"), self.length("LOCATION.Y"))
    }
}

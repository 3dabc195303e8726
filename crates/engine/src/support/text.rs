//! Text: the one place where a file's bytes become it, and small helpers for messages.

use std::borrow::Cow;

/// Windows-1252 differs from Latin-1 only in 0x80 to 0x9F.
const WINDOWS_1252: &str = "€?‚ƒ„…†‡ˆ‰Š‹Œ?Ž??‘’“”•–—˜™š›œ?žŸ";

pub(crate) const UNREADABLE: char = char::REPLACEMENT_CHARACTER;

/// Decodes UTF-8, UTF-16 or UTF-32, with or without a byte-order mark. Other bytes are taken as
/// Windows-1252, whose µ, ° and ± are shared by the other Western code pages. Where that is plainly the wrong
/// page, the other characters become [`UNREADABLE`].
pub(crate) fn decode(bytes: &[u8]) -> Cow<'_, str> {
    match bytes {
        [0xef, 0xbb, 0xbf, rest @ ..] => eight_bit(rest.strip_prefix(&[0xef, 0xbb, 0xbf]).unwrap_or(rest)),
        [0xff, 0xfe, 0, 0, rest @ ..] => utf32(rest, u32::from_le_bytes),
        [0, 0, 0xfe, 0xff, rest @ ..] => utf32(rest, u32::from_be_bytes),
        [0xff, 0xfe, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => utf16(rest, u16::from_be_bytes),
        [1..=127, 0, _, 0, ..] => utf16(bytes, u16::from_le_bytes),
        [0, 1..=127, 0, _, ..] => utf16(bytes, u16::from_be_bytes),
        _ => eight_bit(bytes),
    }
}

/// Western text has its accents one by one, and no signs inside words. Cyrillic, Greek and Chinese have
/// whole words above ASCII, and Central European letters fall on signs.
fn is_western(bytes: &[u8]) -> bool {
    let is_sign = |byte: u8| b"\x8d\x8f\x9d\xa3\xa5\xaf\xb3\xb9\xbe\xbf".contains(&byte);
    !bytes.windows(3).any(|three| {
        three.iter().all(|byte| !byte.is_ascii())
            || (three[0].is_ascii_alphabetic() && is_sign(three[1]) && three[2].is_ascii_alphabetic())
    })
}

fn eight_bit(bytes: &[u8]) -> Cow<'_, str> {
    if let Ok(text) = str::from_utf8(bytes) {
        return text.into();
    }
    // A stray byte does not make another encoding of a file that is UTF-8 elsewhere.
    let lossy = String::from_utf8_lossy(bytes);
    if 2 * lossy.matches(UNREADABLE).count() <= lossy.chars().filter(|c| !c.is_ascii()).count() {
        return lossy;
    }
    let is_western = is_western(bytes);
    let legacy = |&byte: &u8| match byte {
        0x80.. if !is_western && !b"\xb0\xb1\xb5".contains(&byte) => UNREADABLE,
        0x80..=0x9f => WINDOWS_1252.chars().nth(usize::from(byte - 0x80)).unwrap_or('?'),
        _ => char::from(byte),
    };
    bytes.iter().map(legacy).collect()
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Cow<'_, str> {
    let units = bytes.as_chunks().0.iter().map(|&pair| unit(pair));
    char::decode_utf16(units).map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Cow<'_, str> {
    bytes
        .as_chunks()
        .0
        .iter()
        .map(|&quad| char::from_u32(unit(quad)).unwrap_or(char::REPLACEMENT_CHARACTER))
        .collect()
}

/// Users' text on one line, for a comment in a netlist or in generated code.
pub(crate) fn one_line(text: &str) -> String {
    text.chars().map(|c| if c.is_control() || c.is_whitespace() { ' ' } else { c }).collect()
}

/// A number with its noun: `1 LED`, `3 LEDs`.
pub fn counted(count: impl std::fmt::Display, noun: &str) -> String {
    let number = count.to_string();
    format!("{number} {noun}{}", if number == "1" { "" } else { "s" })
}

/// At most so many characters from the start of a text.
pub(crate) fn shortened(text: &str, most: usize) -> &str {
    text.char_indices().nth(most).map_or(text, |(end, _)| &text[..end])
}

/// The same words within a sentence.
pub(crate) fn lower_first(sentence: &str) -> String {
    let mut letters = sentence.chars();
    match (letters.next(), letters.clone().next()) {
        // A symbol such as R_SET keeps its capital.
        (Some(first), Some(second)) if second.is_ascii_lowercase() => {
            [first.to_ascii_lowercase()].into_iter().chain(letters).collect()
        }
        _ => sentence.into(),
    }
}

//! The nested lists in which KiCad writes its files. They are read where they stand, so they take no memory.

use crate::error::{Error, MAX_DEPTH};
use std::iter::from_fn;

/// The text between a list's brackets.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct List<'a>(&'a str);

enum Item<'a> {
    /// Without its quotes, and with its escapes.
    Atom(&'a str),
    List(List<'a>),
}

/// Where the quote closes that opens at `start`.
fn quote_end(bytes: &[u8], start: usize) -> Option<usize> {
    let mut at = start + 1;
    loop {
        match bytes.get(at)? {
            b'"' => return Some(at),
            b'\\' => at += 2,
            _ => at += 1,
        }
    }
}

/// Where the bracket closes that a text opens with.
fn list_end(bytes: &[u8]) -> Result<usize, Error> {
    let (mut depth, mut at) = (0, 0);
    loop {
        match bytes.get(at).ok_or(Error::CutShort)? {
            b'(' if depth == MAX_DEPTH => return Err(Error::TooDeep),
            b'(' => depth += 1,
            b')' if depth == 1 => return Ok(at),
            b')' => depth -= 1,
            // KiCad 5 leaves a quote bare within a word, as in 0.1".
            b'"' if matches!(bytes[at - 1], b'(' | b')' | b'"') || bytes[at - 1].is_ascii_whitespace() => {
                at = quote_end(bytes, at).ok_or(Error::CutShort)?
            }
            _ => {}
        }
        at += 1;
    }
}

/// The first list of a text, once it is known to close.
pub(super) fn parse(text: &str) -> Result<List<'_>, Error> {
    let text = text.trim_start();
    if text.starts_with('(') { Ok(List(&text[1..list_end(text.as_bytes())?])) } else { Err(Error::Unknown) }
}

impl<'a> List<'a> {
    fn items(self) -> impl Iterator<Item = Item<'a>> {
        let mut rest = self.0;
        from_fn(move || {
            let text = rest.trim_ascii_start();
            let bytes = text.as_bytes();
            let (item, end) = match bytes.first()? {
                b'(' => list_end(bytes).ok().map(|end| (Item::List(List(&text[1..end])), end + 1))?,
                b'"' => quote_end(bytes, 0).map(|end| (Item::Atom(&text[1..end]), end + 1))?,
                _ => {
                    let ends = |byte: &u8| byte.is_ascii_whitespace() || *byte == b'(';
                    let end = bytes.iter().position(ends).unwrap_or(bytes.len());
                    (Item::Atom(&text[..end]), end)
                }
            };
            rest = &text[end..];
            Some(item)
        })
    }

    /// The atom at a place in the list, whose name is at place 0. Empty if there is none.
    pub fn word(self, place: usize) -> &'a str {
        if let Some(Item::Atom(text)) = self.items().nth(place) { text } else { "" }
    }

    /// The same, with its escapes undone.
    pub fn text(self, place: usize) -> String {
        let mut letters = self.word(place).chars();
        let letter = || match letters.next()? {
            '\\' => letters.next().map(|next| if next == 'n' { '\n' } else { next }),
            other => Some(other),
        };
        from_fn(letter).collect()
    }

    /// The atoms after its name.
    pub fn words(self) -> impl Iterator<Item = &'a str> {
        self.items().skip(1).filter_map(|item| if let Item::Atom(text) = item { Some(text) } else { None })
    }

    pub fn lists(self) -> impl Iterator<Item = List<'a>> {
        self.items().filter_map(|item| if let Item::List(list) = item { Some(list) } else { None })
    }

    pub fn children(self, name: &'static str) -> impl Iterator<Item = List<'a>> {
        self.lists().filter(move |list| list.word(0) == name)
    }

    /// The first child with a name, or an empty list.
    pub fn child(self, name: &'static str) -> List<'a> {
        self.children(name).next().unwrap_or_default()
    }

    /// The first atom of the child with a name. Empty if there is none.
    pub fn value(self, name: &'static str) -> &'a str {
        self.child(name).word(1)
    }

    /// A flag, which KiCad 6 and 7 write as `hide`, and later ones as `(hide yes)`.
    pub fn has_flag(self, name: &'static str) -> bool {
        self.children(name).any(|flag| flag.word(1) != "no") || self.words().any(|word| word == name)
    }

    pub fn number(self, place: usize) -> f64 {
        self.word(place).parse().ok().filter(|number: &f64| number.is_finite()).unwrap_or(0.0)
    }
}

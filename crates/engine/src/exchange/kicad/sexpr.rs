//! The nested lists in which KiCad writes its files.

use super::ImportError;
use std::borrow::Cow;

/// KiCad's own files nest fewer than ten deep.
pub(super) const MOST_DEPTH: usize = 64;

#[derive(Debug)]
pub(super) enum Node<'a> {
    Atom(Cow<'a, str>),
    List(Vec<Node<'a>>),
}

impl<'a> Node<'a> {
    pub fn items(&self) -> &[Node<'a>] {
        if let Node::List(items) = self { items } else { &[] }
    }

    /// The atom at a place in a list, whose name is at place 0. Empty if there is none.
    pub fn word(&self, place: usize) -> &str {
        if let Some(Node::Atom(text)) = self.items().get(place) { text } else { "" }
    }

    pub fn children<'s>(&'s self, name: &'s str) -> impl Iterator<Item = &'s Node<'a>> {
        self.items().iter().filter(move |item| item.word(0) == name)
    }

    pub fn child(&self, name: &str) -> Option<&Node<'a>> {
        self.items().iter().find(|item| item.word(0) == name)
    }

    /// The first atom of the child with a name. Empty if there is none.
    pub fn value(&self, name: &str) -> &str {
        self.child(name).map_or("", |child| child.word(1))
    }

    /// A flag, which KiCad 6 and 7 write as `hide`, and later ones as `(hide yes)`.
    pub fn has_flag(&self, name: &str) -> bool {
        self.child(name).is_some_and(|flag| flag.word(1) != "no")
            || (1..self.items().len()).any(|place| self.word(place) == name)
    }
}

/// The text up to the closing quote, and what follows that.
fn quoted(text: &str) -> Option<(Cow<'_, str>, &str)> {
    let plain = text.find(['"', '\\'])?;
    if text[plain..].starts_with('"') {
        return Some((text[..plain].into(), &text[plain + 1..]));
    }
    let (mut unescaped, mut letters) = (String::new(), text.chars());
    loop {
        match letters.next()? {
            '"' => return Some((unescaped.into(), letters.as_str())),
            '\\' => unescaped.push(letters.next().map(|next| if next == 'n' { '\n' } else { next })?),
            other => unescaped.push(other),
        }
    }
}

/// Reads the first list of a text, in one pass.
pub(super) fn parse(text: &str) -> Result<Node<'_>, ImportError> {
    let (mut open, mut rest): (Vec<Vec<Node>>, &str) = (Vec::new(), text);
    loop {
        rest = rest.trim_start();
        let node = if let Some(after) = rest.strip_prefix('(') {
            if open.len() == MOST_DEPTH {
                return Err(ImportError::TooDeep);
            }
            open.push(Vec::new());
            rest = after;
            continue;
        } else if let Some(after) = rest.strip_prefix(')') {
            rest = after;
            Node::List(open.pop().ok_or(ImportError::NotKiCad)?)
        } else if let Some(after) = rest.strip_prefix('"') {
            let (atom, after) = quoted(after).ok_or(ImportError::CutShort)?;
            rest = after;
            Node::Atom(atom)
        } else {
            let length = rest
                .find(|c: char| c.is_whitespace() || c == '(' || c == ')')
                .ok_or(ImportError::CutShort)?;
            let (atom, after) = rest.split_at(length);
            rest = after;
            Node::Atom(atom.into())
        };
        match open.last_mut() {
            Some(list) => list.push(node),
            None => return Ok(node),
        }
    }
}

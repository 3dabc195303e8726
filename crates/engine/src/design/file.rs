//! A design as a flat TOML file.

use super::reading::MAX_KILOBYTES;
use super::{Cause, Design, Notation, Problem, Reading, VERSION};
use crate::support::text;
use toml::de::{DeTable, DeValue};

impl Design {
    /// Files are refused above this many bytes.
    pub const MAX_FILE_SIZE: usize = MAX_KILOBYTES * 1000;

    /// Reads a TOML file in UTF-8, UTF-16 or Windows-1252, or a file that holds just a link.
    pub fn from_file(bytes: &[u8]) -> Reading {
        if bytes.len() > Self::MAX_FILE_SIZE {
            return Reading::failed("file", Cause::TooLarge(MAX_KILOBYTES));
        }
        let text = text::decode(bytes).replace("\r\n", "\n").replace('\r', "\n");
        let text = text.trim_end_matches(['\u{1a}', '\0']);
        let (table, errors) = DeTable::parse_recoverable(text);
        let one_line = !text.trim().contains('\n');
        if one_line && text.contains('&') && (!errors.is_empty() || table.get_ref().is_empty()) {
            return Design::from_link(text);
        }
        let line_of = |offset: usize| text.bytes().take(offset).filter(|&byte| byte == b'\n').count();
        let mut reading = Reading::default();
        let mut broken: Vec<usize> = Vec::new();
        for error in errors.iter().take(20) {
            let line = line_of(error.span().map_or(0, |span| span.start));
            if !broken.contains(&line) {
                broken.push(line);
                reading.problems.push(syntax_problem(text, line, error.message()));
            }
        }
        for (name, value) in
            table.get_ref().iter().filter(|(name, _)| !broken.contains(&line_of(name.span().start)))
        {
            match spelling(value.get_ref()) {
                Some(text) if text.contains(text::UNREADABLE) && str::from_utf8(bytes).is_err() => {
                    let reason = "has letters of a code page that cannot be told; save the file as UTF-8";
                    reading.problems.push(Problem::at(name.get_ref(), Cause::Syntax(reason.into())));
                }
                Some(text) => reading.add(name.get_ref(), &text),
                None => reading.problems.push(Problem::at(
                    name.get_ref(),
                    Cause::Syntax("must be a number or a quoted text; the file has no sections".into()),
                )),
            }
        }
        reading.finished()
    }

    /// The design as a file that [`from_file`](Design::from_file) reads back.
    pub fn to_toml(&self) -> String {
        let mut file = format!("# Boostlight design\nv = {VERSION}\n");
        for (key, value) in &self.values {
            file += &format!("{} = {}\n", key.name(), quoted(&key.input().write(value, Notation::File)));
        }
        file
    }
}

fn syntax_problem(text: &str, line: usize, message: &str) -> Problem {
    let content: String = text.lines().nth(line).unwrap_or_default().trim().chars().take(60).collect();
    let cause = match content.split_once('=') {
        Some((name, value)) if !value.contains(['"', '\'']) && !message.contains("duplicate") => {
            let value = value.trim().trim_matches(['“', '”']);
            format!("not valid TOML; put the value in plain quotes: {} = \"{value}\"", name.trim())
        }
        _ => format!("“{content}” is not valid TOML: {message}"),
    };
    Problem::at(&format!("line {}", line + 1), Cause::Syntax(cause))
}

fn spelling(value: &DeValue) -> Option<String> {
    Some(match value {
        DeValue::String(text) => text.to_string(),
        DeValue::Integer(integer) => i64::from_str_radix(integer.as_str(), integer.radix()).ok()?.to_string(),
        DeValue::Float(float) => float.as_str().into(),
        DeValue::Boolean(on) => if *on { "on" } else { "off" }.into(),
        DeValue::Array(ends) if ends.len() == 2 => {
            format!("{}..{}", spelling(ends[0].get_ref())?, spelling(ends[1].get_ref())?)
        }
        _ => return None,
    })
}

fn quoted(text: &str) -> String {
    let escape = |c: char| match c {
        '"' | '\\' => format!("\\{c}"),
        '\n' => "\\n".into(),
        c if c.is_control() => format!("\\u{:04X}", c as u32),
        c => c.into(),
    };
    format!("\"{}\"", text.chars().map(escape).collect::<String>())
}

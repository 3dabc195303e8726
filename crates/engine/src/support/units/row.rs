//! A row of a datasheet's table, or a value in words: `Forward voltage V_F 8.4 9.6 10.5 V I_F = 140 mA`,
//! `Min. 8.4 Typ. 9.6 Max. 10.5`, `3.0 V typical (2.8-3.2 V)`.

use super::{Unit, ValueError, normalize, parse_number};

/// The texts of a row's values, each with its unit.
#[derive(Debug, Default, PartialEq)]
pub(crate) struct Row {
    /// The least, the typical and the most.
    pub values: [Option<String>; 3],
    /// The current at which they hold, in amperes.
    pub at_current: Option<f64>,
}

const LEAST: usize = 0;
const TYPICAL: usize = 1;
const MOST: usize = 2;

#[derive(Clone, Debug, PartialEq)]
enum Token {
    /// Its digits, and its prefix and unit if it has them.
    Number(String, String),
    /// A word that says which of the three values stands beside it.
    Role(usize),
    /// An empty cell.
    Blank,
    /// Between the ends of a range.
    To,
    /// A bracket, or other punctuation that sets a value and its role apart from the next.
    Break,
    /// What follows is a condition of the measurement.
    Condition,
    Word(String),
}

fn is_unit(word: &str) -> bool {
    let read = parse_number(&format!("1{word}"), Unit::Plain, 0);
    matches!(read, Ok(_) | Err(ValueError::WrongUnit { .. }))
}

fn word_token(word: &str) -> Token {
    match word.to_ascii_lowercase().as_str() {
        "min" | "minimum" | "least" => Token::Role(LEAST),
        "typ" | "typical" | "nom" | "nominal" => Token::Role(TYPICAL),
        "max" | "maximum" | "most" => Token::Role(MOST),
        "to" => Token::To,
        "at" => Token::Condition,
        _ => Token::Word(word.into()),
    }
}

/// The token at the start of `rest`, and its length. `is_after_space` tells an empty cell's dash from a range's.
fn next_token(rest: &str, is_after_space: bool) -> (Option<Token>, usize) {
    let length_of = |belongs: fn(char) -> bool| rest.find(|c| !belongs(c)).unwrap_or(rest.len());
    match rest.chars().next().unwrap_or(' ') {
        '0'..='9' => {
            let digits = &rest[..length_of(|c| c.is_ascii_digit() || c == '.' || c == ',')];
            let digits = digits.split("..").next().unwrap_or(digits).trim_end_matches(['.', ',']);
            (Some(Token::Number(digits.into(), String::new())), digits.len())
        }
        first if first.is_alphabetic() || first == '%' => {
            let length = length_of(|c| c.is_alphabetic() || "%_".contains(c));
            (Some(word_token(&rest[..length])), length)
        }
        '-' => {
            let length = length_of(|c| c == '-');
            let is_alone = is_after_space && !rest[length..].starts_with(|c: char| c.is_ascii_digit());
            (Some(if is_alone { Token::Blank } else { Token::To }), length)
        }
        '.' if rest.starts_with("..") => (Some(Token::To), length_of(|c| c == '.')),
        '~' => (Some(Token::To), 1),
        '@' | '=' => (Some(Token::Condition), 1),
        '(' | ')' | ';' | ',' => (Some(Token::Break), 1),
        other => (None, other.len_utf8()),
    }
}

fn tokens(text: &str) -> Vec<Token> {
    // A table that is copied has a tab or a bar between its cells, and nothing in an empty one.
    let cells = text.trim().trim_matches('|').split(['\t', '|']);
    let cells: Vec<&str> = cells.map(|cell| if cell.trim().is_empty() { "-" } else { cell }).collect();
    let (text, mut tokens, mut at) = (normalize(&cells.join(" ")), Vec::new(), 0);
    while at < text.len() {
        let (token, length) = next_token(&text[at..], at == 0 || text[..at].ends_with(' '));
        at += length;
        match (tokens.as_mut_slice(), token) {
            (
                [.., Token::Number(_, unit)] | [.., Token::Number(_, unit), Token::Blank],
                Some(Token::Word(word)),
            ) if unit.is_empty() && is_unit(&word) => *unit = word,
            ([.., Token::Word(word)], Some(Token::Number(..))) if word.eq_ignore_ascii_case("note") => {
                tokens.pop();
            }
            ([.., Token::Condition], Some(Token::Role(_) | Token::Condition))
                if !text[..at].ends_with('=') =>
            {
                // `at most` is no condition.
                let role = word_token(&text[at - length..at]);
                tokens.pop();
                tokens.push(role);
            }
            // `Min = 8.4` is none either, and a leading `~` means "about".
            ([.., Token::Role(_)], Some(Token::Condition)) if text[..at].ends_with('=') => {}
            ([], Some(Token::To)) if text.starts_with('~') => {}
            (_, token) => tokens.extend(token),
        }
    }
    tokens
}

/// Takes the conditions out, each with its symbol, and returns the first that is a current.
fn take_conditions(tokens: &mut Vec<Token>) -> Option<f64> {
    let mut current = None;
    while let Some(mark) = tokens.iter().position(|token| *token == Token::Condition) {
        let is_value = |token: &Token| matches!(token, Token::Number(..));
        let end = (mark..tokens.len()).find(|&index| is_value(&tokens[index])).unwrap_or(tokens.len() - 1);
        let start = mark - usize::from(matches!(tokens[..mark].last(), Some(Token::Word(_))));
        if let Some(Token::Number(digits, unit)) = tokens.drain(start..=end).next_back() {
            let amps = parse_number(&format!("{digits}{unit}"), Unit::Amp, 0).ok();
            current = current.or(amps.filter(|_| !unit.is_empty()));
        }
    }
    current
}

/// The place of each number of a group among the three values. `None` where the group does not say.
fn places(group: &[Token]) -> Option<Vec<usize>> {
    use Token::{Blank, Number, Role, To};
    let is_number = |token: &&Token| matches!(token, Number(..));
    Some(match group {
        [] => vec![],
        [Number(..)] => vec![TYPICAL],
        [Number(..), To, Number(..)] => vec![LEAST, MOST],
        [Number(..), To, Number(..), To, Number(..)] => vec![LEAST, TYPICAL, MOST],
        [Number(..) | Blank, Number(..) | Blank, Number(..) | Blank] => {
            (LEAST..=MOST).filter(|&place| is_number(&&group[place])).collect()
        }
        // Beyond the three, an empty cell is that of the conditions or of a remark.
        [Blank, rest @ ..] | [rest @ .., Blank] if rest.iter().filter(is_number).count() == 3 => {
            places(rest)?
        }
        [Role(place), Number(..), rest @ ..] => [vec![*place], places(rest)?].concat(),
        [rest @ .., Number(..), Role(place)] | [rest @ .., Role(place), Number(..)] => {
            [places(rest)?, vec![*place]].concat()
        }
        _ => return None,
    })
}

impl Row {
    /// Words are skipped only in a table's row, which begins with the name of its quantity.
    pub fn read(text: &str) -> Option<Row> {
        let mut tokens = tokens(text);
        let at_current = take_conditions(&mut tokens);
        let is_word = |token: &Token| matches!(token, Token::Word(_));
        let is_per_part = |token: &Token| matches!(token, Token::Word(word) if ["per", "each", "x"].contains(&word.to_ascii_lowercase().as_str()));
        let unit = tokens.iter().rev().find_map(|token| match token {
            Token::Number(_, unit) if !unit.is_empty() => Some(unit.clone()),
            _ => None,
        });
        // No more than three values fit, so a longer text is not worth taking apart.
        if tokens.len() > 40 || tokens.iter().any(is_per_part) {
            return None;
        }
        if tokens.first().is_some_and(is_word) && unit.is_some() {
            tokens.retain(|token| !is_word(token));
        }
        let mut row = Row { at_current, ..Row::default() };
        for group in tokens.split(|token| *token == Token::Break) {
            let numbers = group.iter().filter_map(|token| match token {
                Token::Number(digits, own) if own.is_empty() => {
                    Some(format!("{digits}{}", unit.as_deref().unwrap_or("")))
                }
                Token::Number(digits, own) => Some(format!("{digits}{own}")),
                _ => None,
            });
            for (place, number) in places(group)?.into_iter().zip(numbers) {
                row.values[place].replace(number).is_none().then_some(())?;
            }
        }
        row.values.iter().any(Option::is_some).then_some(row)
    }
}

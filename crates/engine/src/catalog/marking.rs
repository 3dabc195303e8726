//! A part's value with its ratings, as people write it in a field or on a schematic: `2.2 µF 50 V X7R`,
//! `10uH/0,3A`, `4.7uH-0.9A-NR4018T4R7M`.

use super::ceramics::{CASE_NAMES, DIELECTRICS};
use crate::support::text::shortened;
use crate::support::units::{Unit, ValueError, normalize, parse_number};

const SEPARATORS: [char; 12] = [' ', '/', '-', '_', ',', ';', '(', ')', '<', '>', ':', '，'];

/// No output capacitor has these, but they must not be taken for values.
const OTHER_CASES: [&str; 5] = ["0201", "1812", "2010", "2220", "2512"];

/// What some texts state. The first that states a thing counts.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Marking {
    /// In ohms, farads or henries.
    pub value: Option<f64>,
    /// Whether that had no prefix and no unit, and was taken in millionths.
    pub is_bare: bool,
    pub volts: Option<f64>,
    pub amps: Option<f64>,
    pub amps_rms: Option<f64>,
    pub ohms: Option<f64>,
    pub watts: Option<f64>,
    pub tolerance: Option<f64>,
    pub case: Option<&'static str>,
    pub dielectric: Option<&'static str>,
    pub number: Option<String>,
}

/// One value or rating, with the separator before it.
pub(crate) type Item = (char, String);

/// Whether a separator belongs to a number: the comma of `0,3`, or the dash of `1e-6`.
fn continues_number(so_far: &str, separator: char, rest: &str) -> bool {
    let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    rest.starts_with(|c: char| c.is_ascii_digit())
        && match separator {
            ',' => is_digits(so_far) && !CASE_NAMES.contains(&so_far),
            '-' => so_far.strip_suffix(['e', 'E']).is_some_and(|digits| digits.parse::<f64>().is_ok()),
            _ => false,
        }
}

/// Whether a word is the prefix or the unit of the number before it.
fn is_suffix(number: &str, word: &str) -> bool {
    let joined = parse_number(&format!("{number}{}", word), Unit::Plain, 0);
    !word.contains(|c: char| c.is_ascii_digit())
        && !CASE_NAMES.contains(&number)
        && matches!(joined, Ok(_) | Err(ValueError::WrongUnit { .. }))
}

/// Splits a text into its values, each with its unit.
pub(crate) fn items(text: &str) -> Vec<Item> {
    let mut text = normalize(&text.replace('±', " ").replace("+/-", " "));
    for (parts, watts) in [(20, "0.05"), (16, "0.0625"), (10, "0.1"), (8, "0.125"), (4, "0.25"), (2, "0.5")] {
        text = text.replace(&format!("1/{parts}W"), &format!("{watts}W"));
    }
    // A rating may follow its value without a gap: 1uF50V.
    for unit in ["uF", "nF", "uH"] {
        let rated = |(_, rest): &(&str, &str)| {
            rest.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.').starts_with(['V', 'v', 'A'])
        };
        if let Some((value, rest)) = text
            .split_once(unit)
            .filter(rated)
            .filter(|parts| parts.1.starts_with(|c: char| c.is_ascii_digit()))
        {
            text = format!("{value}{unit} {rest}");
        }
    }
    let (mut items, mut before, mut start): (Vec<Item>, char, usize) = (Vec::new(), ' ', 0);
    let separators = text.char_indices().filter(|(_, c)| SEPARATORS.contains(c));
    for (end, separator) in separators.chain([(text.len(), ' ')]) {
        let word = &text[start..end];
        if continues_number(word, separator, text.get(end + 1..).unwrap_or_default()) {
            continue;
        }
        match items.last_mut() {
            _ if word.is_empty() => {}
            Some((_, number)) if before == ' ' && is_suffix(number, word) => *number += word,
            _ => items.push((before, word.into())),
        }
        (before, start) = (if word.is_empty() { ' ' } else { separator }, end + 1);
    }
    items
}

/// What follows an `@` is where a figure was measured, and no rating.
fn without_test_points(text: &str) -> String {
    let after_point =
        |piece| str::trim_start(piece).split_once([' ', ',', ';', ')']).map_or("", |parts| parts.1);
    let mut pieces = text.split('@');
    pieces.next().into_iter().chain(pieces.map(after_point)).collect::<Vec<_>>().join(" ")
}

/// `0603`, also after the letter of a part's kind.
fn case_in(item: &str) -> Option<&'static str> {
    CASE_NAMES.into_iter().find(|case| *case == item.strip_prefix(['R', 'C', 'L']).unwrap_or(item))
}

pub(crate) fn is_part_number(text: &str) -> bool {
    let digits = text.chars().filter(char::is_ascii_digit).count();
    let is_package = ["SOD", "SOT", "DO-", "SMD"].iter().any(|name| text.starts_with(name));
    text.len() >= 4
        && digits > 0
        && (digits < text.len() || digits >= 8)
        && !is_package
        && !text.contains("${")
}

/// Without the letter of its kind that some libraries put first: `C1uF`, `R5R1`. `R47` is less than an ohm.
fn without_letter(item: &str, unit: Option<Unit>) -> &str {
    let letter = unit.map(|unit| {
        if unit == Unit::Farad {
            'C'
        } else if unit == Unit::Henry {
            'L'
        } else {
            'R'
        }
    });
    let is_value = |rest: &&str| {
        rest.starts_with(|c: char| c.is_ascii_digit())
            && rest.contains(char::is_alphabetic)
            && unit.is_some_and(|unit| parse_number(rest, unit, 0).is_ok())
    };
    letter.and_then(|letter| item.strip_prefix(letter)).filter(is_value).unwrap_or(item)
}

/// A value, and whether it had no prefix and no unit and was taken in millionths.
fn own_value(item: &str, unit: Unit) -> Option<(f64, bool)> {
    match (unit, item.as_bytes()) {
        (Unit::Ohm, _) => Some((parse_number(item, unit, 0).ok()?, false)),
        // A capacitor's 104 is 100 nF. A 220 could be that code as well as a value, and is not read.
        (Unit::Farad, [b'1'..=b'9', b'0'..=b'9', power @ b'3'..=b'7']) => {
            Some((format!("{}e{}", &item[..2], i32::from(power - b'0') - 12).parse().ok()?, false))
        }
        (_, [b'1'..=b'9', b'0'..=b'9', b'0'..=b'9']) => None,
        // An inductor's 4R7 is in microhenries.
        (Unit::Henry, _) if item.contains('R') => {
            Some((item.replace('R', ".").parse::<f64>().ok()? * 1e-6, false))
        }
        _ => Some((parse_number(item, unit, -6).ok()?, item.parse::<f64>().is_ok())),
    }
}

impl Marking {
    /// Returns whether the item is a value in `unit`, or a rating. A bare number counts only as a part's own value.
    pub fn take(&mut self, item: &str, unit: Option<Unit>, is_own_value: bool) -> bool {
        if OTHER_CASES.contains(&item.trim_start_matches(['R', 'C', 'L'])) {
            return false;
        }
        let item = without_letter(item, unit);
        let lower = item.to_ascii_lowercase();
        let ending = |endings: &[&str], unit: Unit| {
            let ending = endings.iter().find(|ending| lower.ends_with(**ending))?;
            parse_number(&format!("{}{}", &item[..item.len() - ending.len()], unit.symbol()), unit, 0).ok()
        };
        let main = unit.filter(|_| item.starts_with(|c: char| c.is_ascii_digit() || c == '.' || c == 'R'));
        let is_digits = item.chars().all(|c| c.is_ascii_digit() || c == '.');
        if let Some(case) = case_in(item) {
            self.case.get_or_insert(case);
        } else if let Some(name) = DIELECTRICS.into_iter().find(|name| name.eq_ignore_ascii_case(item)) {
            self.dielectric.get_or_insert(name);
        } else if let Some(volts) =
            lower.contains('v').then(|| parse_number(item, Unit::Volt, 0).ok()).flatten()
        {
            // Less than a volt is a drop, and no rating.
            self.volts = self.volts.or(Some(volts).filter(|&volts| volts >= 1.0));
        } else if let Some(amps) = ending(&["a"], Unit::Amp).filter(|&amps| amps < 100.0) {
            self.amps.get_or_insert(amps);
        } else if let Some(watts) = ending(&["w", "wat", "watt"], Unit::Watt) {
            self.watts.get_or_insert(watts);
        } else if let Some(share) = ending(&["%"], Unit::Fraction) {
            self.tolerance.get_or_insert(share);
        } else if let Some(unit) =
            main.filter(|_| self.value.is_none() && (is_own_value || !is_digits) && item.len() < 12)
        {
            let Some((value, is_bare)) = own_value(item, unit).filter(|_| !is_digits || item.len() < 8)
            else {
                return false;
            };
            (self.value, self.is_bare) = (Some(value), is_bare);
        } else if let Some(ohms) = ending(&["ohm", "ohms", "r"], Unit::Ohm) {
            self.ohms.get_or_insert(ohms);
        } else {
            return main.is_some_and(|unit| !is_digits && parse_number(item, unit, 0).is_ok());
        }
        true
    }

    /// Takes a text's values and ratings. In a part's own value, the first thing that is neither begins a part number.
    pub fn read(&mut self, text: &str, unit: Option<Unit>, is_own_value: bool) {
        let (mut others, mut is_in_other): (Vec<String>, bool) = (Vec::new(), false);
        for (separator, item) in items(&without_test_points(shortened(text, 200))) {
            let is_joined = is_in_other && separator != ' ';
            // Within a part number, a dash sets nothing apart.
            is_in_other = (is_joined && separator == '-') || !self.take(&item, unit, is_own_value);
            match others.last_mut() {
                Some(other) if is_in_other && is_joined => *other += &format!("{separator}{item}"),
                _ => others.extend(is_in_other.then_some(item)),
            }
        }
        self.number =
            self.number.take().or(others.into_iter().find(|text| is_own_value && is_part_number(text)));
    }
}

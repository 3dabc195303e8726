//! A part's value with its ratings, as people write it in a field or on a schematic: `2.2 µF 50 V X7R`,
//! `10uH/0,3A`, `4.7uH-0.9A-NR4018T4R7M`.

use super::ceramics::{CASE_NAMES, DIELECTRICS};
use crate::support::text::shortened;
use crate::support::units::{Unit, ValueError, normalize, parse_number};

const SEPARATORS: [char; 8] = [' ', '/', '-', '_', ',', ';', '(', ')'];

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

fn is_part_number(text: &str) -> bool {
    let digits = text.chars().filter(char::is_ascii_digit).count();
    let is_package = ["SOD", "SOT", "DO-", "SMD"].iter().any(|name| text.starts_with(name));
    text.len() >= 4 && digits > 0 && (digits < text.len() || digits >= 8) && !is_package
}

impl Marking {
    /// Returns whether the item is a value in `unit`, or a rating. A bare number counts only as a part's own value.
    pub fn take(&mut self, item: &str, unit: Option<Unit>, is_own_value: bool) -> bool {
        let lower = item.to_ascii_lowercase();
        let ending = |endings: &[&str], unit: Unit| {
            let ending = endings.iter().find(|ending| lower.ends_with(**ending))?;
            parse_number(&format!("{}{}", &item[..item.len() - ending.len()], unit.symbol()), unit, 0).ok()
        };
        let main = unit.filter(|_| item.starts_with(|c: char| c.is_ascii_digit() || c == '.' || c == 'R'));
        let is_digits = item.chars().all(|c| c.is_ascii_digit() || c == '.');
        if let Some(case) = CASE_NAMES.into_iter().find(|case| *case == item) {
            self.case.get_or_insert(case);
        } else if let Some(name) = DIELECTRICS.into_iter().find(|name| name.eq_ignore_ascii_case(item)) {
            self.dielectric.get_or_insert(name);
        } else if let Some(volts) =
            lower.contains('v').then(|| parse_number(item, Unit::Volt, 0).ok()).flatten()
        {
            self.volts.get_or_insert(volts);
        } else if let Some(amps) = ending(&["a"], Unit::Amp).filter(|&amps| amps < 100.0) {
            self.amps.get_or_insert(amps);
        } else if let Some(watts) = ending(&["w", "wat", "watt"], Unit::Watt) {
            self.watts.get_or_insert(watts);
        } else if let Some(share) = ending(&["%"], Unit::Fraction) {
            self.tolerance.get_or_insert(share);
        } else if let Some(unit) =
            main.filter(|_| self.value.is_none() && (is_own_value || !is_digits) && item.len() < 12)
        {
            // An inductor's `4R7` is in microhenries.
            let as_decimal = if unit == Unit::Henry { item.replace('R', ".") } else { item.into() };
            let is_bare = unit != Unit::Ohm && as_decimal.parse::<f64>().is_ok();
            let Some(value) = parse_number(&as_decimal, unit, if unit == Unit::Ohm { 0 } else { -6 })
                .ok()
                .filter(|_| !is_digits || item.len() < 8)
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
        for (separator, item) in items(shortened(text, 200)) {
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

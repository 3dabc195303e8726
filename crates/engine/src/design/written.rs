//! Values as people write them. One text may fill several keys: `2.2uF 50V X7R`, `28.8 ± 1.8 V`.

use super::{Key, PartlyKnown, Value};
use crate::catalog::chips::Chip;
use crate::catalog::marking::{Item, Marking, items};
use crate::support::units::{
    Notation, Row, Scale, Spread, Unit, ValueError, fold, normalize, parse_number, round_digits,
};

/// The keys that a part's value may carry with it.
const RIDERS: &[(Key, &[Key])] = &[
    (Key::RIset, &[Key::RTol, Key::RPower]),
    (Key::RSet, &[Key::RTol, Key::RPower]),
    (Key::L, &[Key::ISat, Key::LTol, Key::Dcr]),
    (Key::AvddL, &[Key::AvddISat, Key::AvddDcr]),
    (Key::COut, &[Key::COutSize, Key::COutType, Key::COutV, Key::COutTol]),
    (Key::CIn, &[Key::CInV]),
];

type Values = Vec<(Key, Value)>;

/// What a marking states for a key that rides on a value.
fn rating(marking: &Marking, rider: Key) -> Option<Value> {
    match (rider, rider.input().scale().map(|scale| scale.unit)) {
        (Key::COutSize, _) => marking.case.map(Value::Word),
        (Key::COutType, _) => marking.dielectric.map(Value::Word),
        (_, Some(Unit::Volt)) => marking.volts.map(Value::Number),
        (_, Some(Unit::Amp)) => marking.amps.map(Value::Number),
        (_, Some(Unit::Ohm)) => marking.ohms.map(Value::Number),
        (_, Some(Unit::Watt)) => marking.watts.map(Value::Number),
        _ => marking.tolerance.map(Value::Number),
    }
}

/// `None` unless the text is a value with something after it. Unlike a schematic's text, all of it must be understood.
fn with_ratings(key: Key, text: &str, notation: Notation) -> Option<Result<Values, ValueError>> {
    let riders = RIDERS.iter().find(|(carrier, _)| *carrier == key)?.1;
    let items = items(text);
    let ((_, own), ratings) = items.split_first().filter(|(_, ratings)| !ratings.is_empty())?;
    let read = |(_, item): &Item| {
        let mut marking = Marking::default();
        let is_taken = marking.take(item, None, false);
        let ridden = |&rider: &Key| match rating(&marking, rider) {
            Some(Value::Number(number)) => {
                Some(rider.input().read(&format!("{number:e}"), Notation::File).map(|value| (rider, value)))
            }
            Some(word) => Some(Ok((rider, word))),
            // A number with a prefix but no unit goes to the first key that takes it. A bare one could be any rating.
            None if !is_taken && item.ends_with(char::is_alphabetic) => {
                Some(Ok((rider, rider.input().read(item, Notation::File).ok()?)))
            }
            None => None,
        };
        // The case and dielectric of another part than the output capacitor change no result.
        let is_moot = marking.case.or(marking.dielectric).is_some();
        let expected =
            "after the value come its ratings with their units, as in 2.2uF 50V X7R, 10uH/1.4A or 5.1R 1%";
        riders.iter().find_map(ridden).or_else(|| (!is_moot).then(|| Err(ValueError::form(text, expected))))
    };
    let own = key.input().read(own, notation).map(|value| (key, value));
    Some([own].into_iter().chain(ratings.iter().filter_map(read)).collect())
}

fn chip(text: &str) -> Result<Values, ValueError> {
    if PartlyKnown::named(text).is_some() {
        return Ok(PartlyKnown::naming(text));
    }
    let Some((chip, package)) = Chip::ordered_as(text) else {
        return match Key::Chip.input().read(text, Notation::File) {
            // Another chip is no spelling mistake, however near its name.
            Err(ValueError::NotAChoice { text, .. }) => {
                let names: Vec<&str> = Chip::all().iter().map(|chip| chip.name).collect();
                Err(ValueError::UnknownChip { text, options: names.join(", ") })
            }
            other => Ok(vec![(Key::Chip, other?)]),
        };
    };
    let package = Key::Package.input().applies_to(chip).then_some((Key::Package, Value::Word(package.name)));
    Ok([(Key::Chip, Value::Word(chip.name))].into_iter().chain(package).collect())
}

/// A package by its maker's letters, or with its number of pins: `DBV`, `SOT-23-6`.
fn package(text: &str) -> Option<Value> {
    let wanted = fold(text);
    let chips = Chip::all().iter().filter(|chip| Key::Package.input().applies_to(chip));
    let mut packages = chips.flat_map(|chip| &chip.packages);
    let found = packages.find(|package| {
        let pins = wanted.strip_prefix(&fold(package.name));
        fold(package.code) == wanted || matches!(pins, Some("5" | "6" | "8"))
    })?;
    Some(Value::Word(found.name))
}

/// A panel's current, as `140 mA typical`, `40-50 mA` or `20 mA x 4`: its rated value, and the most that it may be.
fn panel_current(text: &str, scale: Scale, notation: Notation) -> Result<[Option<f64>; 2], ValueError> {
    let lower = normalize(text).to_ascii_lowercase().replace(['×', '*'], " x ");
    let count = |text: &str| text.trim().trim_end_matches("strings").trim().parse::<u8>().ok().map(f64::from);
    let mut factors = lower.match_indices('x').map(|(at, _)| (&lower[..at], &lower[at + 1..]));
    let product = factors.find_map(|(a, b)| {
        // The x of `max` multiplies nothing.
        let is_max =
            a.strip_suffix("ma").is_some_and(|before| !before.ends_with(|c: char| c.is_ascii_digit()));
        count(b).map(|n| (a, n)).or(count(a).map(|n| (b, n))).filter(|_| !is_max)
    });
    let (each, strings) = product.unwrap_or((text, 1.0));
    if product.is_none() && ["per", "each", "/string", "/ch"].iter().any(|word| lower.contains(word)) {
        return Err(ValueError::form(
            text,
            "how many strings has the panel? Write their number too, as in 40mA x 2",
        ));
    }
    let spread = Spread::stated(each.trim().trim_end_matches("per string"), scale, notation)?;
    let rated = if spread.least.is_some() == spread.most.is_some() {
        Some(spread.centre())
    } else {
        spread.typical.or(spread.most).or(spread.least)
    };
    Ok([rated, spread.most].map(|amps| amps.map(|amps| round_digits(strings * amps, 12))))
}

/// Resistors side by side: `10R||10R`.
fn in_parallel(text: &str, scale: Scale, notation: Notation) -> Result<f64, ValueError> {
    let siemens = text.split("||").map(|part| scale.read(part, notation).map(f64::recip));
    Ok(round_digits(siemens.sum::<Result<f64, _>>()?.recip(), 6))
}

impl Key {
    /// The panel's current, where its voltage is stated at one: `30 V @ 20 mA`. A current that is given comes first.
    pub(crate) fn implies(self, text: &str) -> Option<(Key, Value)> {
        let amps = Value::Number(Row::read(text).filter(|_| self == Key::PanelV)?.at_current?);
        Key::PanelI.input().accepts(&amps).then_some((Key::PanelI, amps))
    }

    /// Every key that a text for this one fills, this one first.
    pub(crate) fn read(self, text: &str, notation: Notation) -> Result<Values, ValueError> {
        let input = self.input();
        let plain = input.read(text, notation);
        if let Err(error @ (ValueError::Empty | ValueError::TooLong(_))) = plain {
            return Err(error);
        }
        let numbers = |pairs: &[(Key, Option<f64>)]| {
            pairs.iter().filter_map(|&(key, number)| Some((key, Value::Number(number?)))).collect::<Values>()
        };
        let checked =
            |key: Key, number: f64| Ok((key, key.input().read(&format!("{number:e}"), Notation::File)?));
        match (self, plain, input.scale()) {
            (Key::Chip, ..) => chip(text),
            (Key::Vin, Ok(range), Some(scale)) => {
                let spread = Spread::read(text, scale, notation)?;
                let nominal = spread.typical.filter(|_| spread.least.or(spread.most).is_some());
                Ok([vec![(self, range)], numbers(&[(Key::VinNom, nominal)])].concat())
            }
            (_, Ok(value), _) => Ok(vec![(self, value)]),
            (Key::Vf, Err(_), Some(scale)) => {
                let spread = Spread::read(text, scale, notation)?;
                Ok(numbers(&[
                    (self, Some(spread.centre())),
                    (Key::VfMin, spread.least),
                    (Key::VfMax, spread.most),
                ]))
            }
            (Key::PanelI, Err(_), Some(scale)) => {
                let amps = [self, Key::PanelIMax].into_iter().zip(panel_current(text, scale, notation)?);
                amps.filter_map(|(key, amps)| Some(checked(key, amps?))).collect()
            }
            // A sheet may guarantee only the limit that counts, which then stands for the typical value too.
            (Key::ChipDmax | Key::ChipIlim | Key::ChipRds, Err(_), Some(scale)) => {
                let spread = Spread::stated(text, scale, notation)?;
                Ok(vec![(self, Value::Spread(Spread { typical: spread.least.or(spread.most), ..spread }))])
            }
            (Key::RSet | Key::RIset | Key::Ballast, Err(_), Some(scale)) if text.contains("||") => {
                Ok(vec![checked(self, in_parallel(text, scale, notation)?)?])
            }
            // Firmware counts the duty in steps.
            (Key::Duty, Err(error), _) => {
                let (high, period) = text.split_once('/').ok_or(error)?;
                let [high, period] = [high, period].map(|count| parse_number(count, Unit::Plain, 0));
                Ok(vec![checked(self, round_digits(high? / period?.max(1.0), 6))?])
            }
            (Key::Package, Err(error), _) => Ok(vec![(self, package(text).ok_or(error)?)]),
            // Firmware often states the period.
            (Key::PwmFreq, Err(ValueError::WrongUnit { found: "s", .. }), _) => {
                Ok(vec![checked(self, round_digits(1.0 / parse_number(text, Unit::Second, 0)?, 12))?])
            }
            (_, Err(error), _) => with_ratings(self, text, notation).unwrap_or(Err(error)),
        }
    }
}

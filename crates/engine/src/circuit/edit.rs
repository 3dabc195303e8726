//! What typing in one field means for the others.

use crate::catalog::chips::CUSTOM;
use crate::catalog::codes;
use crate::circuit::{Circuit, resolve};
use crate::design::{Cause, Design, Group, Key, Notation, PartlyKnown, Problem, Value};
use crate::support::eseries::{e6_from, e24_from, e96_from, step};
use crate::support::text::shortened;
use crate::support::units::{Unit, normalize, round_digits};

/// A part's number, its nominal value if it has one, and the keys that hold of that one part only.
struct Part {
    number: Key,
    value: Option<Key>,
    ratings: &'static [Key],
}

const PARTS: [Part; 3] = {
    use Key::*;
    [
        Part { number: Inductor, value: Some(L), ratings: &[Dcr, ISat, IRms] },
        Part { number: Capacitor, value: Some(COut), ratings: &[COutV, COutDerate, COutSize, COutType] },
        Part { number: Diode, value: None, ratings: &[DiodeVr, DiodeIf, DiodeIpk, DiodeKind, DiodeVf] },
    ]
};

/// The keys that would override a new value of this one.
fn overriding(key: Key) -> &'static [Key] {
    match key {
        Key::Led => &[Key::Vf, Key::VfMin, Key::VfMax, Key::VfPoints],
        Key::PanelI => &[Key::RIset, Key::RSet],
        Key::Scenario => &[Key::Events, Key::Stop],
        _ => &[],
    }
}

/// Whether a text begins with a short number and its unit, as a search for a part would.
fn is_a_value(text: &str) -> bool {
    let text = normalize(text).to_ascii_lowercase();
    let rest = text.trim().trim_start_matches(|c: char| c.is_ascii_digit() || ".,".contains(c));
    let unit = rest.trim_start().split(|c: char| !c.is_alphanumeric()).next().unwrap_or_default();
    (1..=4).contains(&(text.trim().len() - rest.len()))
        && ["u", "uh", "uf", "nh", "nf", "v", "a", "ma"].contains(&unit)
}

pub(crate) fn edited(old: &Design, key: Key, text: &str) -> Result<Design, Problem> {
    if text.trim().is_empty() {
        return Ok(changed(old, key, None));
    }
    if PARTS.iter().any(|part| part.number == key) && is_a_value(text) {
        let cause = "is a value and not a part number: type it in its own field, or choose from the library";
        return Err(Problem::of(key, Cause::Conflict(format!("“{}” {cause}", shortened(text.trim(), 30)))));
    }
    let values = key.read(text, Notation::Form).map_err(|error| Problem::of(key, error))?;
    if matches!(key, Key::Chip | Key::ChipName) && PartlyKnown::named(text).is_some() {
        // Picking the part replaces the chip. Typing its name keeps the numbers that were typed.
        let stale: Vec<Key> =
            old.keys().filter(|own| key == Key::Chip && own.input().group() == Group::Chip).collect();
        let mut named = values
            .into_iter()
            .fold(old.clone().without(&stale), |design, (key, value)| design.with(key, value));
        named.fill_in_known_figures();
        return Ok(as_replacement(old, named));
    }
    Ok(values
        .into_iter()
        .chain(key.implies(text))
        .fold(old.clone(), |design, (key, value)| changed(&design, key, Some(value))))
}

pub(crate) fn changed(old: &Design, key: Key, value: Option<Value>) -> Design {
    if let (Key::Chip, Some(name)) = (key, &value) {
        return old
            .clone()
            .with(key, name.clone())
            .driver()
            .map_or_else(|| old.clone(), |chip| old.with_chip(&chip));
    }
    if matches!(key, Key::ChipLike | Key::ChipDiode | Key::ChipDimming) {
        let custom = old.clone().with(Key::Chip, Value::Word(CUSTOM)).without(&[key]);
        return as_replacement(old, value.into_iter().fold(custom, |design, value| design.with(key, value)));
    }
    // Format 1's default drive cannot reach its default VGH under load, and a new design should start sound.
    if (key, &value) == (Key::Bias, &Some(Value::Word("on")))
        && !old.keys().any(|key| key.input().group().is_bias())
    {
        return old.clone().with(key, Value::Word("on")).with(Key::VghDrive, Value::Word("sw"));
    }
    if let Some(part) = PARTS.iter().find(|part| part.number == key) {
        return renumbered(old, part, value);
    }
    // Another value makes another part of a library's. A number that is not in the library stays.
    let is_altered = |part: &&Part| {
        (part.value == Some(key) || (part.number, key) == (Key::Capacitor, Key::COutV))
            && old.listed(part.number).is_some()
    };
    match (value, PARTS.iter().find(is_altered)) {
        (Some(value), Some(part)) => renumbered(old, part, None).with(key, value),
        (Some(value), None) => old.clone().without(overriding(key)).with(key, value),
        (None, _) if key == Key::Led => with_value_in_force(old, Key::Vf).without(&[key]),
        (None, _) => old.clone().without(&[key]),
    }
}

/// A design whose custom chip has just changed, with the old LED current and without what that chip cannot take.
fn as_replacement(old: &Design, new: Design) -> Design {
    let has_resistor = old.has(Key::RIset) || old.has(Key::RSet);
    let current = old.led_current().filter(|&current| has_resistor && new.led_current() != Some(current));
    let new = current.map_or_else(|| new.clone(), |current| new.with_led_current(current));
    new.driver().map_or_else(|| new.clone(), |chip| new.with_chip(&chip))
}

pub(crate) fn stepped(c: &Circuit, key: Key, is_up: bool) -> Option<String> {
    let (value, scale) = (c.number(key).filter(|&value| value > 0.0)?, key.input().scale()?);
    let next = match key {
        Key::RIset | Key::RSet => step(e96_from, value, is_up),
        Key::Ballast | Key::RRe | Key::RXao | Key::ClampV => step(e24_from, value, is_up),
        _ if matches!(scale.unit, Unit::Henry | Unit::Farad) => step(e6_from, value, is_up),
        _ => None,
    };
    next.filter(|&next| scale.holds(next)).map(|next| scale.write(next, Notation::Form))
}

/// Writes down the value that a key has by default.
fn with_value_in_force(design: &Design, key: Key) -> Design {
    match resolve::circuit(design).ok().and_then(|circuit| circuit.number(key)).filter(|_| !design.has(key)) {
        Some(number) => design.clone().with(key, Value::Number(round_digits(number, 3))),
        None => design.clone(),
    }
}

/// The design with another number for a part, or with none. No rating outlives its part; the nominal value
/// stays unless the new number states one.
fn renumbered(old: &Design, part: &Part, number: Option<Value>) -> Design {
    let key = part.number;
    if old.get(key) == number.as_ref() {
        return old.clone();
    }
    let mut design =
        part.value.filter(|_| old.has(key)).map_or(old.clone(), |value| with_value_in_force(old, value));
    design = number.into_iter().fold(design.without(&[key]), |design, number| design.with(key, number));
    let has_code = |number: &str| codes::inductor(number).l.is_some() || codes::ceramic(number).c.is_some();
    let states_value = design.has(key) && design.unlisted(key).is_none_or(has_code);
    if states_value {
        design = design.without(part.value.as_slice());
    }
    // Ratings that were typed before any number are those of the part that is now being named.
    if old.has(key) || states_value { design.without(part.ratings) } else { design }
}

//! What typing in one field means for the others.

use crate::catalog::codes;
use crate::catalog::parts::LIBRARY;
use crate::circuit::resolve;
use crate::design::{Design, Key, Notation, Problem, Value};

/// Each key that supplies others, with those.
const SUPPLIED: [(Key, &[Key]); 6] = [
    (Key::Inductor, &[Key::L, Key::Dcr, Key::ISat, Key::IRms]),
    (Key::Capacitor, &[Key::COut, Key::COutV, Key::COutDerate, Key::COutSize, Key::COutType]),
    (Key::Diode, &[Key::DiodeVr, Key::DiodeIf, Key::DiodeVf]),
    (Key::Led, &[Key::Vf, Key::VfMin, Key::VfMax, Key::VfPoints]),
    (Key::PanelI, &[Key::RIset, Key::RSet]),
    (Key::Scenario, &[Key::Events, Key::Stop]),
];

pub(crate) fn edited(old: &Design, key: Key, text: &str) -> Result<Design, Problem> {
    if text.trim().is_empty() {
        return Ok(changed(old, key, None));
    }
    let values = key.read(text, Notation::Form).map_err(|error| Problem::of(key, error))?;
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
    let design = match (key, &value) {
        (Key::Inductor | Key::Capacitor | Key::Led, None) => with_typed_values(old, key),
        // These describe a part that is not in the library, and leave its number alone.
        (Key::L, _) if old.unlisted(Key::Inductor).is_some() => old.clone(),
        (Key::COut | Key::COutV, _) if old.unlisted(Key::Capacitor).is_some() => old.clone(),
        (Key::L, Some(_)) => with_typed_values(old, Key::Inductor),
        (Key::COut | Key::COutV, Some(_)) => with_typed_values(old, Key::Capacitor),
        _ => old.clone(),
    };
    let Some(value) = value else { return design.without(&[key]) };
    let supplied = SUPPLIED.iter().find(|(part, _)| *part == key).map_or(&[][..], |(_, keys)| keys);
    // A part number that states nothing must not take away what was typed for it.
    let states_values = match &value {
        Value::Text(number) if design.clone().with(key, value.clone()).unlisted(key).is_some() => {
            codes::inductor(number).l.is_some() || codes::ceramic(number).c.is_some()
        }
        _ => true,
    };
    design.without(if states_values { supplied } else { &[] }).with(key, value)
}

/// Replaces a library part by its values, so that its name does not stay on another part.
fn with_typed_values(old: &Design, part: Key) -> Design {
    let inductor = LIBRARY.inductor(old.part_number(part)).filter(|_| part == Key::Inductor);
    let capacitor = LIBRARY.capacitor(old.part_number(part)).filter(|_| part == Key::Capacitor);
    let led = old.has(part).then(|| resolve::circuit(old).ok()).flatten().filter(|_| part == Key::Led);
    let values = (inductor.iter().flat_map(|p| [(Key::L, p.l), (Key::Dcr, p.dcr), (Key::ISat, p.i_sat)]))
        .chain(capacitor.iter().flat_map(|p| [(Key::COut, p.c), (Key::COutV, p.rating)]))
        .chain(led.map(|circuit| (Key::Vf, crate::support::units::round_digits(circuit.vf, 3))));
    let mut design = old.clone().without(&[part]);
    for (key, value) in values.filter(|&(key, _)| !old.has(key)) {
        design = design.with(key, Value::Number(value));
    }
    design
}

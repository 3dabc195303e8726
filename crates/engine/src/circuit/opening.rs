//! From what was read of a link or file, or from an example, to a circuit.

use super::Circuit;
use crate::catalog::chips::Chip;
use crate::circuit::resolve;
use crate::design::{Cause, Design, Example, Input, Key, Problem, Problems, Reading};

pub(crate) fn circuit(mut reading: Reading) -> Result<Circuit, Problems> {
    match resolve::circuit(&reading.design) {
        Ok(circuit) if reading.problems.is_empty() => return Ok(circuit),
        Ok(_) => {}
        Err(problems) => note(&mut reading, problems),
    }
    Err(Problems(reading.problems))
}

/// The required keys that another one would have supplied.
fn supplied_by(key: Key) -> &'static [Key] {
    match key {
        Key::PanelV => &[Key::Leds, Key::Vf, Key::RIset, Key::RSet],
        Key::PanelI => &[Key::RIset, Key::RSet],
        Key::RIset | Key::RSet => &[Key::PanelI, Key::RIset, Key::RSet],
        Key::Led | Key::VfPoints => &[Key::Vf],
        Key::Inductor => &[Key::L],
        Key::Capacitor => &[Key::COut],
        _ => &[],
    }
}

/// One mistake gives one message: a key that was misspelt or could not be read is not also called missing,
/// and neither is what it would have supplied.
fn note(reading: &mut Reading, problems: Problems) {
    let meant = |problem: &Problem| match &problem.cause {
        Cause::UnknownKey(Some(hint)) => Key::named(hint),
        _ => problem.key,
    };
    let mut mistaken: Vec<Key> = Vec::new();
    for problem in
        reading.problems.iter().chain(&problems.0).filter(|problem| problem.cause != Cause::Missing)
    {
        mistaken.extend(meant(problem));
    }
    for problem in problems.0 {
        let is_supplied = |key: Key| mistaken.iter().any(|&by| by == key || supplied_by(by).contains(&key));
        let follows = problem.cause == Cause::Missing && problem.key.is_some_and(is_supplied);
        if !follows && !reading.problems.iter().any(|known| known.key == problem.key) {
            reading.problems.push(problem);
        }
    }
}

pub(crate) fn repaired(mut reading: Reading) -> (Circuit, Vec<Problem>) {
    // Each round drops or fills at least one key.
    for _ in 0..2 * Input::all().len() {
        let problems = match resolve::circuit(&reading.design) {
            Ok(circuit) => return (circuit, reading.problems),
            Err(problems) => problems,
        };
        let example = circuit_for(reading.design.driver().as_ref());
        for key in problems.0.iter().filter_map(|problem| problem.key) {
            if reading.design.has(key) {
                reading.design.remove(key);
            } else if let Some(value) = example.value(key) {
                reading.design = reading.design.with(key, value);
            }
        }
        note(&mut reading, problems);
    }
    (circuit_for(reading.design.driver().as_ref()), reading.problems)
}

pub(crate) fn example(example: &Example) -> Circuit {
    circuit(Design::from_link(example.link)).expect("examples are valid")
}

pub(crate) fn circuit_for(chip: Option<&Chip>) -> Circuit {
    let is_own = |example: &&Example| {
        Design::from_link(example.link).design.word(Key::Chip) == chip.map(Chip::key_word)
    };
    let own = Example::all().iter().find(is_own);
    example(own.unwrap_or(&Example::all()[0]))
}

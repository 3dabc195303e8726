//! From what was read of a link or file, or from an example, to a circuit.

use super::Circuit;
use crate::catalog::chips::Chip;
use crate::circuit::resolve;
use crate::design::{Design, Example, Input, Key, Problem, Problems, Reading};

pub(crate) fn circuit(mut reading: Reading) -> Result<Circuit, Problems> {
    match resolve::circuit(&reading.design) {
        Ok(circuit) if reading.problems.is_empty() => return Ok(circuit),
        Ok(_) => {}
        Err(problems) => note(&mut reading, problems),
    }
    Err(Problems(reading.problems))
}

/// A key that could not be read is also missing; only the first is worth saying.
fn note(reading: &mut Reading, problems: Problems) {
    for problem in problems.0 {
        if !reading.problems.iter().any(|known| known.key == problem.key) {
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

//! From what was read of a link or file, or from an example, to a circuit.

use super::Circuit;
use crate::catalog::chips::Chip;
use crate::design::{Design, Example, Input, Key, Problem, Problems, Reading};

impl Reading {
    /// The circuit, if nothing at all is wrong.
    pub fn circuit(mut self) -> Result<Circuit, Problems> {
        match self.design.circuit() {
            Ok(circuit) if self.problems.is_empty() => return Ok(circuit),
            Ok(_) => {}
            Err(problems) => self.note(problems),
        }
        Err(Problems(self.problems))
    }

    /// A key that could not be read is also missing; only the first is worth saying.
    fn note(&mut self, problems: Problems) {
        for problem in problems.0 {
            if !self.problems.iter().any(|known| known.key == problem.key) {
                self.problems.push(problem);
            }
        }
    }

    /// Opens what it can: keys that do not fit are dropped, and missing ones come from an example.
    /// Returns the circuit and everything that was wrong.
    #[doc(hidden)]
    pub fn repaired(mut self) -> (Circuit, Vec<Problem>) {
        // Each round drops or fills at least one key.
        for _ in 0..2 * Input::all().len() {
            let problems = match self.design.circuit() {
                Ok(circuit) => return (circuit, self.problems),
                Err(problems) => problems,
            };
            let example = Example::circuit_for(self.design.driver().as_ref());
            for key in problems.0.iter().filter_map(|problem| problem.key) {
                if self.design.has(key) {
                    self.design.remove(key);
                } else if let Some(value) = example.value(key) {
                    self.design = self.design.with(key, value);
                }
            }
            self.note(problems);
        }
        (Example::circuit_for(self.design.driver().as_ref()), self.problems)
    }
}

impl Example {
    /// The example with its defaults filled in.
    pub fn circuit(&self) -> Circuit {
        Design::from_link(self.link).circuit().expect("examples are valid")
    }

    /// The first example of a chip, or the first of all.
    #[doc(hidden)]
    pub fn circuit_for(chip: Option<&Chip>) -> Circuit {
        let is_own = |example: &&Example| {
            Design::from_link(example.link).design.word(Key::Chip) == chip.map(Chip::key_word)
        };
        let own = Example::all().iter().find(is_own);
        own.unwrap_or(&Example::all()[0]).circuit()
    }
}

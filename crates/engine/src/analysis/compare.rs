//! One LED load on every chip.

use crate::catalog::chips::Chip;
use crate::checks::rules::{Finding, Severity};
use crate::circuit::Circuit;
use crate::design::{Design, Group, Key, Value};
use crate::support::units::round_digits;

/// One chip's verdict on a design's load.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Comparison {
    /// The chip that was tried.
    pub chip: &'static Chip,
    /// The design on that chip.
    pub design: Design,
    /// The gravest error or warning; `None` if the chip drives the load.
    pub deciding: Option<Finding>,
}

impl Design {
    /// The supply, the LEDs and the conditions, without the parts chosen for one chip.
    pub(super) fn load_only(&self) -> Design {
        let chosen = |key: &Key| {
            let group = key.input().group();
            matches!(
                group,
                Group::Inductor | Group::Capacitor | Group::Diode | Group::Dimming | Group::Simulation
            ) && !matches!(key, Key::LTol | Key::RippleMax)
        };
        self.clone().without(&self.keys().filter(chosen).chain([Key::CComp]).collect::<Vec<_>>())
    }
}

impl Circuit {
    /// This input, these LEDs and this current on each chip, with the largest inductor
    /// that it recommends, and the default capacitor and diode.
    pub fn compare_chips(&self) -> Vec<Comparison> {
        let load = self.design().load_only();
        let load = if self.bias.is_some() { load.with(Key::Bias, Value::Word("off")) } else { load };
        let on = |chip: &Chip| {
            let design = load.with_chip(chip).with(Key::L, Value::Number(round_digits(chip.l.max, 2)));
            let circuit = design.circuit().ok()?;
            let objections = circuit.objections();
            // What rules a chip out comes before what follows from it.
            let first = |finding: &&Finding| {
                (finding.severity, !matches!(finding.rule, "vin-range" | "string-count" | "led-current"))
            };
            let deciding = objections
                .findings
                .iter()
                .filter(|finding| finding.severity != Severity::Note)
                .min_by_key(first);
            let deciding = deciding.map(|finding| circuit.with_remedies(&objections, finding));
            Some(Comparison { chip: chip.kept_for_good(), design, deciding })
        };
        Chip::all()
            .iter()
            .copied()
            .chain(self.chip.is_custom().then_some(&self.chip))
            .filter_map(on)
            .collect()
    }
}

//! One LED load on every chip.

use crate::catalog::chips::Chip;
use crate::checks::rules::{Finding, Severity};
use crate::checks::{advice, rules};
use crate::circuit::{Circuit, resolve};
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

/// The supply, the LEDs and the conditions, without the parts chosen for one chip.
pub(super) fn load_only(design: &Design) -> Design {
    let chosen = |key: &Key| {
        let group = key.input().group();
        matches!(
            group,
            Group::Inductor | Group::Capacitor | Group::Diode | Group::Dimming | Group::Simulation
        ) && !matches!(key, Key::LTol | Key::RippleMax)
    };
    design.clone().without(
        &design.keys().filter(chosen).chain([Key::CComp]).chain(Design::OF_THE_BOARD).collect::<Vec<_>>(),
    )
}

/// The load on each chip, with the gravest error or warning there.
pub(crate) fn on_every_chip(c: &Circuit) -> Vec<(Circuit, Option<Finding>)> {
    let load = load_only(c.design());
    let load = if c.bias.is_some() { load.with(Key::Bias, Value::Word("off")) } else { load };
    let on = |chip: &Chip| {
        let design = load.with_chip(chip).with(
            Key::L,
            Value::Number(round_digits(if chip.l.typ.is_nan() { chip.l.max } else { chip.l.typ }, 2)),
        );
        let circuit = resolve::circuit(&design).ok()?;
        // What rules a chip out comes before what follows from it.
        let first = |finding: &Finding| (finding.severity, !finding.of.definition().excludes_the_chip);
        let findings = rules::objections(&circuit).findings.into_iter();
        Some((circuit, findings.filter(|finding| finding.severity != Severity::Note).min_by_key(first)))
    };
    Chip::all().iter().copied().chain(c.chip.is_custom().then_some(&c.chip)).filter_map(on).collect()
}

pub(crate) fn chips(c: &Circuit) -> Vec<Comparison> {
    let comparison = |(c, deciding): (Circuit, Option<Finding>)| Comparison {
        chip: c.chip.kept_for_good(),
        design: c.design().clone(),
        deciding: deciding.map(|finding| advice::with_remedies(&c, &rules::objections(&c), &finding)),
    };
    on_every_chip(c).into_iter().map(comparison).collect()
}

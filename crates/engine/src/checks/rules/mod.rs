//! Design rules. `definition.rs` says what a rule is made of, and `list.rs` where each one is.

mod avdd;
mod capacitors;
mod causes;
mod chip;
mod clamp;
mod current;
pub mod definition;
mod dimming;
pub mod enable;
mod faults;
mod finding;
mod inductor;
mod leds;
mod list;
mod peak;
mod plugging;
mod pumps;
pub mod pwm_effect;
mod ratings;
pub mod senses;
mod sequence;
pub mod starting;
mod supply;
mod supply_current;
pub mod survey;
mod usage;
mod wiring;
mod wording;

use crate::checks::stresses::Stress;
use crate::circuit::Circuit;
use crate::sim::Swing;
pub(crate) use crate::support::severity::Severity;
pub(crate) use current::{USUAL_RESERVE, sink_severity};
pub(crate) use definition::Limit;
use definition::Simulated;
pub(crate) use faults::open_peak;
pub use finding::{Finding, Remedy, RemedyKind};
pub(crate) use list::Rule;
pub use list::{RULES, rule_title};
pub(crate) use peak::peak_under_bias;
pub use pwm_effect::PwmEffect;
pub(crate) use supply::input_severity;
pub use survey::Margin;
pub(crate) use survey::{Approach, Survey};
pub(crate) use usage::Usage;
use wording::Breach;

/// The findings of a design, each with its rule's first thought of a remedy, which nothing has tried.
#[derive(Clone, Debug)]
pub(crate) struct Objections {
    /// Gravest first, with consequences under their causes.
    pub findings: Vec<Finding>,
}

impl Objections {
    /// Causes and consequences alike.
    pub fn all(&self) -> impl Iterator<Item = &Finding> {
        self.findings.iter().flat_map(|finding| [finding].into_iter().chain(&finding.consequences))
    }

    pub fn severity(&self, rule: Rule) -> Option<Severity> {
        self.all().filter(|finding| finding.of == rule).map(|finding| finding.severity).min()
    }

    /// How many errors, warnings and notes there are.
    pub fn counts(&self) -> [usize; 3] {
        [Severity::Error, Severity::Warning, Severity::Note]
            .map(|severity| self.all().filter(|finding| finding.severity == severity).count())
    }
}

/// The converter is judged at full brightness, which every chip starts with.
pub(crate) fn objections(c: &Circuit) -> Objections {
    let survey = Survey::of(c);
    let finding = |rule: Rule| {
        let objection = match rule.limit().zip(survey.breach(rule)) {
            Some((limit, (severity, at))) => (limit.wording)(&Breach::new(c, limit, severity, at)),
            None => (rule.definition().check)(c, &survey),
        };
        Some(Finding::new(c, rule, objection?))
    };
    let mut findings: Vec<Finding> = Rule::all().filter_map(finding).collect();
    findings.sort_by_key(|finding| finding.severity);
    causes::fold(&survey, &mut findings);
    Objections { findings }
}

pub(crate) fn slow_notes(
    c: &Circuit,
    stresses: &[Stress],
    swing: &Swing,
    findings: &[Finding],
) -> Vec<Finding> {
    let simulated = Simulated { stresses, swing };
    let note = |rule: Rule| {
        let slow_note = rule.definition().slow_note.as_ref()?;
        let is_said =
            findings.iter().any(|finding| finding.of == rule || slow_note.unless.contains(&finding.of));
        Some(Finding::new(c, rule, (slow_note.note)(c, &simulated).filter(|_| !is_said)?))
    };
    Rule::all().filter_map(note).collect()
}

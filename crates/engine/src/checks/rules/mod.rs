//! Design rules. Each is one function from a circuit to at most one finding.

mod bias;
mod causes;
mod dimming;
pub mod faults;
mod finding;
mod limits;
mod list;
mod load;
mod notes;
pub mod pwm_effect;
pub mod ranges;
mod ratings;
pub mod survey;
mod wording;

use crate::circuit::Circuit;
pub(crate) use crate::support::severity::Severity;
pub use finding::{Finding, Remedy, RemedyKind};
pub(crate) use limits::{Limit, Usage};
pub use list::{RULES, rule_title};
pub(crate) use notes::peak_under_bias;
pub use pwm_effect::PwmEffect;
pub(crate) use ranges::{input_severity, range_text, sink_severity, voltage_rating};
pub use survey::Margin;
pub(crate) use survey::{Approach, Survey};
pub(crate) use wording::{basis, opening};

pub(crate) type Rule = fn(&Circuit) -> Option<Finding>;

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

    pub fn severity(&self, rule: &str) -> Option<Severity> {
        self.all().filter(|finding| finding.rule == rule).map(|finding| finding.severity).min()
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
    let limits = Limit::ALL.into_iter().filter_map(|limit| wording::finding(&survey, limit));
    let rules = [
        ranges::RULES,
        load::RULES,
        ratings::RULES,
        dimming::RULES,
        faults::RULES,
        notes::RULES,
        bias::RULES,
    ];
    let mut findings: Vec<Finding> = load::vf_whole_string(c)
        .into_iter()
        .chain(limits)
        .chain(rules.into_iter().flatten().filter_map(|rule| rule(c)))
        .collect();
    findings.sort_by_key(|finding| finding.severity);
    causes::fold(&survey, &mut findings);
    Objections { findings }
}

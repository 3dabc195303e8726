//! Tries a circuit with some values changed.

use crate::checks::rules::{Rule, Severity, Survey};
use crate::circuit::{Circuit, board};
use crate::design::Corner;

/// A threshold is found to one part in 2⁸ of the way.
const ROUNDS: u32 = 8;

/// Rules without a limit that judge the chip's start, which nearly every value can upset.
const STARTING: [Rule; 3] = [Rule::StartOvershoot, Rule::StartStall, Rule::PwmBrightness];

/// Tells whether a changed circuit breaks anything that the design itself does not.
pub(super) struct Trial {
    /// The rules that object already.
    broken: Vec<Rule>,
    pub has_error: bool,
}

impl Trial {
    pub fn of(c: &Circuit, rules: &[Rule]) -> Trial {
        let survey = Survey::of_ends(c);
        let breaches: Vec<(Rule, Severity)> =
            Rule::limits().filter_map(|(rule, _)| Some((rule, survey.breach(rule)?.0))).collect();
        let others = rules.iter().copied().chain(STARTING).filter(|&rule| survey.objects(rule));
        Trial {
            broken: breaches.iter().map(|breach| breach.0).chain(others).collect(),
            has_error: breaches.iter().any(|breach| breach.1 == Severity::Error),
        }
    }

    /// By the rules with a limit, those of the start, and `rules`.
    pub fn passes(&self, changed: &Circuit, rules: &[Rule]) -> bool {
        self.passes_limits_and(changed, rules.iter().copied().chain(STARTING))
    }

    fn passes_limits_and(&self, changed: &Circuit, rules: impl IntoIterator<Item = Rule>) -> bool {
        let survey = Survey::of_ends(changed);
        let is_broken = |rule: Rule| !self.broken.contains(&rule) && survey.objects(rule);
        !Rule::limits().map(|(rule, _)| rule).chain(rules).any(is_broken) && !overloads_a_string(changed)
    }

    /// The furthest share of a way, from 0 to 1, at which the circuit there still passes.
    pub fn reach(&self, rules: &[Rule], at: impl Fn(f64) -> Circuit) -> f64 {
        // A rule without a limit may simulate, so it is asked only about the answer, and seldom objects.
        let share = furthest(|share| self.passes_limits_and(&at(share), []));
        if self.passes(&at(share), rules) { share } else { furthest(|share| self.passes(&at(share), rules)) }
    }
}

/// Whether an assumed mismatch takes a string past what it may carry. The rules know only of ratings that are given.
fn overloads_a_string(c: &Circuit) -> bool {
    c.shared_mismatch > Some(0.0)
        && board::fullest_string(c, &board::at(c, Corner::Worst)) > super::string_rating(c)
}

/// The furthest share of a way, from 0 to 1, at which something still holds.
fn furthest(holds: impl Fn(f64) -> bool) -> f64 {
    let halves = (1..=ROUNDS).map(|round| 0.5f64.powi(round as i32));
    halves.fold(0.0, |so_far, step| if holds(so_far + step) { so_far + step } else { so_far })
}

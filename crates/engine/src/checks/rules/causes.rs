//! Puts findings that share one cause under that cause.

use super::{Finding, Limit, Severity, Survey};
use crate::circuit::board::Board;
use crate::circuit::{Circuit, board, point};
use crate::design::Corner;

/// The limits that too much current can break.
const LOAD_LIMITS: [Limit; 9] = {
    use Limit::*;
    [PeakCurrent, MaxDuty, Saturation, Heating, Subharmonic, Ripple, DiodeCurrent, LedCurrent, Junction]
};

/// The limits that an input above the LEDs breaks too.
const ABOVE_LEDS_LIMITS: [Limit; 2] = [Limit::Darkness, Limit::MinDuty];

/// Moves the findings of some rules under that of another, if it is there and at least as grave.
fn gather(findings: &mut Vec<Finding>, cause: &str, follows: impl Fn(&Finding) -> bool) {
    let Some(severity) =
        findings.iter().find(|finding| finding.rule == cause).map(|finding| finding.severity)
    else {
        return;
    };
    let is_consequence =
        |finding: &mut Finding| finding.rule != cause && finding.severity >= severity && follows(finding);
    let consequences: Vec<Finding> = findings.extract_if(.., is_consequence).collect();
    if let Some(cause) = findings.iter_mut().find(|finding| finding.rule == cause) {
        for mut finding in consequences {
            let further = std::mem::take(&mut finding.consequences);
            cause.consequences.extend([finding].into_iter().chain(further));
        }
    }
}

/// An overload with typical parts: the limit that acts first, and the share of the current that every
/// board could carry.
fn overload(survey: &Survey) -> Option<(Limit, f64)> {
    let error = |limit| survey.breach(limit).filter(|(severity, _)| *severity == Severity::Error);
    let (first, at) = match (error(Limit::PeakCurrent), error(Limit::MaxDuty)) {
        (Some((_, at)), Some(_)) => {
            let current_first = at.point.stage.most(at.point.boost.i_lim, 1.0) <= 1.001 * at.point.possible();
            (if current_first { Limit::PeakCurrent } else { Limit::MaxDuty }, at)
        }
        (Some((_, at)), None) => (Limit::PeakCurrent, at),
        (None, Some((_, at))) => (Limit::MaxDuty, at),
        (None, None) => return None,
    };
    let circuit = survey.circuit;
    let worst = point::solve(circuit, Board { vin: at.point.board.vin, ..board::at(circuit, Corner::Worst) });
    Some((
        first,
        (0.95 * worst.possible().min(worst.equations.i_out_max) / worst.boost.i_out).clamp(1e-3, 1.0),
    ))
}

fn gather_overload(circuit: &Circuit, findings: &mut Vec<Finding>, (first, share): (Limit, f64)) {
    let inputs: Vec<f64> = board::vin_samples(circuit).collect();
    let relieved = Survey::at(circuit, &inputs, |board| Board { i_led: share * board.i_led, ..board });
    // What is as grave without the overload has a cause of its own.
    let follows = |finding: &Finding| {
        let eases =
            |limit: Limit| relieved.breach(limit).is_none_or(|(severity, _)| severity > finding.severity);
        matches!(finding.rule, "inductor-margin" | "sense-resistor-power")
            || LOAD_LIMITS.into_iter().any(|limit| limit.rule() == finding.rule && eases(limit))
    };
    gather(findings, first.rule(), follows);
}

impl Survey<'_> {
    /// The limit that lies behind a broken one, which may be that limit itself.
    pub fn cause_of(&self, limit: Limit, severity: Severity) -> Limit {
        let is_above_leds = || self.breach(Limit::InputAboveLeds).is_some_and(|(cause, _)| cause <= severity);
        match limit {
            Limit::Subharmonic if self.breach(Limit::Saturation).is_some() => {
                self.cause_of(Limit::Saturation, severity)
            }
            _ if LOAD_LIMITS.contains(&limit) => overload(self).map_or(limit, |(first, _)| first),
            _ if ABOVE_LEDS_LIMITS.contains(&limit) && is_above_leds() => Limit::InputAboveLeds,
            _ => limit,
        }
    }
}

pub(super) fn fold(survey: &Survey, findings: &mut Vec<Finding>) {
    if let Some(overload) = overload(survey) {
        gather_overload(survey.circuit, findings, overload);
    }
    gather(findings, Limit::Saturation.rule(), |finding| finding.rule == Limit::Subharmonic.rule());
    let follows = |finding: &Finding| ABOVE_LEDS_LIMITS.iter().any(|limit| limit.rule() == finding.rule);
    gather(findings, Limit::InputAboveLeds.rule(), follows);
}

//! Puts findings that share one cause under that cause.

use super::{Finding, Rule, Severity, Survey};
use crate::circuit::board::Board;
use crate::circuit::{Circuit, board, point};
use crate::design::{Corner, Key};

/// The limits that too much current can break.
const LOAD_LIMITS: [Rule; 10] = {
    use Rule::*;
    [
        PeakCurrent,
        MaxDuty,
        InductorSaturation,
        InductorHeating,
        Subharmonic,
        OutputRipple,
        DiodeCurrent,
        DiodePeak,
        LedRating,
        JunctionTemperature,
    ]
};

/// The limits that an input above the LEDs breaks too.
const ABOVE_LEDS_LIMITS: [Rule; 2] = [Rule::ShutdownPath, Rule::MinDuty];

/// Moves the findings of some rules under that of another, if it is there and at least as grave.
fn gather(findings: &mut Vec<Finding>, cause: Rule, follows: impl Fn(&Finding) -> bool) {
    let Some(severity) = findings.iter().find(|finding| finding.of == cause).map(|finding| finding.severity)
    else {
        return;
    };
    let is_consequence =
        |finding: &mut Finding| finding.of != cause && finding.severity >= severity && follows(finding);
    let consequences: Vec<Finding> = findings.extract_if(.., is_consequence).collect();
    if let Some(cause) = findings.iter_mut().find(|finding| finding.of == cause) {
        for mut finding in consequences {
            let further = std::mem::take(&mut finding.consequences);
            cause.consequences.extend([finding].into_iter().chain(further));
        }
    }
}

/// An overload with typical parts: the limit that acts first, and the share of the current that every
/// board could carry.
fn overload(survey: &Survey) -> Option<(Rule, f64)> {
    let error = |limit| survey.breach(limit).filter(|(severity, _)| *severity == Severity::Error);
    let (first, at) = match (error(Rule::PeakCurrent), error(Rule::MaxDuty)) {
        (Some((_, at)), Some(_)) => {
            let current_first = at.point.stage.most(at.point.boost.i_lim, 1.0) <= 1.001 * at.point.possible();
            (if current_first { Rule::PeakCurrent } else { Rule::MaxDuty }, at)
        }
        (Some((_, at)), None) => (Rule::PeakCurrent, at),
        (None, Some((_, at))) => (Rule::MaxDuty, at),
        (None, None) => return None,
    };
    let circuit = survey.circuit;
    let worst = point::solve(circuit, Board { vin: at.point.board.vin, ..board::at(circuit, Corner::Worst) });
    Some((
        first,
        (0.95 * worst.possible().min(worst.equations.i_out_max) / worst.boost.i_out).clamp(1e-3, 1.0),
    ))
}

/// Puts under a cause what eases with a share of the current.
fn gather_overload(circuit: &Circuit, findings: &mut Vec<Finding>, (first, share): (Rule, f64)) {
    let inputs: Vec<f64> = board::vin_samples(circuit).collect();
    let relieved = Survey::at(circuit, &inputs, |board| Board { i_led: share * board.i_led, ..board });
    // What is as grave without the overload has a cause of its own.
    let follows = |finding: &Finding| {
        let eases =
            |limit: Rule| relieved.breach(limit).is_none_or(|(severity, _)| severity > finding.severity);
        matches!(finding.of, Rule::InductorMargin | Rule::SenseResistorPower)
            || (LOAD_LIMITS.contains(&finding.of) && eases(finding.of))
    };
    gather(findings, first, follows);
}

impl Survey<'_> {
    /// The limit that lies behind a broken one, which may be that limit itself.
    pub fn cause_of(&self, limit: Rule, severity: Severity) -> Rule {
        let is_above_leds = || self.breach(Rule::VinAboveLeds).is_some_and(|(cause, _)| cause <= severity);
        match limit {
            Rule::Subharmonic if self.breach(Rule::InductorSaturation).is_some() => {
                self.cause_of(Rule::InductorSaturation, severity)
            }
            _ if LOAD_LIMITS.contains(&limit) => overload(self).map_or(limit, |(first, _)| first),
            _ if ABOVE_LEDS_LIMITS.contains(&limit) && is_above_leds() => Rule::VinAboveLeds,
            _ => limit,
        }
    }
}

pub(super) fn fold(survey: &Survey, findings: &mut Vec<Finding>) {
    // A rectifier's stored charge loads the converter past its limits.
    gather(findings, Rule::DiodeKind, |finding| {
        LOAD_LIMITS.contains(&finding.of) || finding.of == Rule::InductorMargin
    });
    if let Some(overload) = overload(survey) {
        gather_overload(survey.circuit, findings, overload);
    }
    let c = survey.circuit;
    let rated_share = c.design().number(Key::PanelI).map(|rated| rated / (c.i_full * f64::from(c.strings)));
    if let Some(share) = rated_share
        .filter(|&share| share < 1.0 && findings.iter().any(|finding| finding.of == Rule::PanelCurrent))
    {
        gather_overload(c, findings, (Rule::PanelCurrent, share));
    }
    gather(findings, Rule::OvpHeadroom, |finding| {
        matches!(finding.of, Rule::OutputRange | Rule::StartOvershoot)
    });
    gather(findings, Rule::PwmBrightness, |finding| finding.of == Rule::PwmFrequency);
    gather(findings, Rule::LedRating, |finding| finding.of == Rule::CurrentSharing);
    gather(findings, Rule::InductorSaturation, |finding| finding.of == Rule::Subharmonic);
    let is_too_small = survey.circuit.c_out < survey.circuit.chip.c_out.min;
    gather(findings, Rule::CapacitorRange, |finding| is_too_small && finding.of == Rule::CapacitorDerating);
    let follows = |finding: &Finding| ABOVE_LEDS_LIMITS.contains(&finding.of);
    gather(findings, Rule::VinAboveLeds, follows);
}

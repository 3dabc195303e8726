//! Rules on the inductor's current, against the switch's limit and the inductor's ratings.

use super::definition::{Concession::*, Definition, Limit, PartChange};
use super::wording::{Breach, Objection};
use super::{Remedy, Rule, Severity, Survey, Usage};
use crate::catalog::chips::Section;
use crate::circuit::board::Board;
use crate::circuit::dimmed::LightLoad;
use crate::circuit::point::Point;
use crate::circuit::{Circuit, board, dimmed, heat, overshoot, point};
use crate::design::{Corner, Key};
use crate::support::units::Unit::*;

pub(super) const PEAK_CURRENT: Definition = Definition {
    name: "peak-current",
    title: "Peak current",
    explanation: "The datasheet's peak current and the true one both stay below the switch's current limit.",
    section: Section::MaxCurrent,
    limit: Some(Limit {
        label: "Peak current",
        figures: &["i_peak", "i_peak_dcm", "i_peak_real", "i_lim"],
        unit: Amp,
        is_always_shown: true,
        usage: peak_usage,
        is_mild: |_, usage| usage.light_load.is_some(),
        wording: peak_wording,
        advice: "Raise the input voltage, or lower the load.",
        ..Limit::USUAL
    }),
    parts: &[PartChange::Inductor, PartChange::Diode],
    may_take_another_chip: true,
    concessions: &[HigherInput, LessCurrent, Rewired, FewerLeds],
    ..Definition::USUAL
};

fn peak_usage(c: &Circuit, point @ Point { board, boost, asked, stage, .. }: &Point) -> Option<Usage> {
    if c.chip.i_lim.min.is_nan() {
        return None;
    }
    // With no limit on the duty to stop it, a stalled converter runs into its current limit.
    let runs_away = !c.chip.d_max.is_stated() && !asked.within(f64::INFINITY, board.d_max);
    let true_peak = point.true_peak.max(if runs_away { 1.01 * boost.i_lim } else { 0.0 });
    let steady = Usage::of_both(point.equations.peak, true_peak, boost.i_lim);
    // Each dimming pulse starts from an empty inductor, and can run into the limit and stay.
    // So can a start-up, but no error may rest on that.
    let starts_into_limit = || board.loss_grade > 0.0 && overshoot::starts_into_limit(c, point);
    // A chip whose limit pulls COMP down does not stick.
    let may_stick = || c.chip.rising_limit().is_none() && (dimmed::is_chopped(c) || starts_into_limit());
    if steady.fails() || steady.share < 0.7 || !may_stick() {
        return Some(steady);
    }
    let cause = if dimmed::is_chopped(c) { LightLoad::Chopped } else { LightLoad::StartUp };
    // A short pulse is followed by ringing, which leaves the next to start below zero.
    let ringing = if cause == LightLoad::StartUp { 0.5 * stage.ringing_current() } else { 0.0 };
    let needed = asked.i_peak + ringing + stage.swing_at_limit(asked, boost.i_lim, board.d_max);
    let stuck = Usage { light_load: Some(cause), ..Usage::at_most(needed, boost.i_lim) };
    Some(if needed > asked.i_peak { steady.or_with_losses(stuck) } else { steady })
}

fn peak_wording(at @ Breach { c, value, vin, usage, point, .. }: &Breach) -> Option<Objection> {
    let bound = at.bound_from(&c.chip.i_lim);
    let text = match usage.light_load {
        Some(cause) => format!(
            "{} runs into the current limit with {vin} in, and needs {value} to get free, above I_LIM = {bound}. \
             The LEDs may stay below their set current.",
            if cause == LightLoad::StartUp {
                "the start-up into this much capacitance"
            } else {
                "each dimming pulse"
            }
        ),
        None => format!(
            "the load needs a peak of {value} with {vin} in, above I_LIM = {bound}{}: {}.",
            match (point.boost.i_lim < point.board.i_lim, c.chip.i_lim_by_duty) {
                (false, _) => "",
                (true, None) => ", which the junction's heat has lowered",
                (true, Some(_)) => ", which is assumed to have fallen so far at this duty",
            },
            at.shortfall(point.stage.most(point.boost.i_lim, 1.0).min(point.equations.i_out_max))
        ),
    };
    Some(at.objection(Key::L, text))
}

pub(super) const INDUCTOR_SATURATION: Definition = Definition {
    name: "inductor-saturation",
    title: "Inductor saturation",
    explanation: "The peak current, with the inductance at its low tolerance, stays below I_SAT.",
    section: Section::Inductor,
    limit: Some(Limit {
        label: "Saturation",
        figures: &["i_peak", "i_peak_dcm", "i_peak_real"],
        unit: Amp,
        is_always_shown: true,
        usage: |c, point| Some(Usage::of_both(point.equations.peak, point.true_peak, c.i_sat?)),
        wording: |at @ Breach { value, bound, vin, point, .. }| {
            let text = format!(
                "the load asks the inductor ({}) for a peak of {value} with {vin} in, above I_SAT = {bound}. \
                 There it has lost a further 20 % to 35 % of its inductance, which lifts the peak again.",
                Henry.show(point.boost.l)
            );
            Some(at.objection(Key::ISat, text))
        },
        advice: "Use an inductor with a higher I_SAT.",
        ..Limit::USUAL
    }),
    parts: &[PartChange::StrongerInductor, PartChange::Inductor],
    concessions: &[LessCurrent],
    ..Definition::USUAL
};

/// The worst-case peak if DC bias takes 35 % of the inductance too, the most that a datasheet names.
pub(crate) fn peak_under_bias(c: &Circuit) -> f64 {
    let worst = board::at(c, Corner::Worst);
    board::vin_samples(c)
        .map(|vin| point::solve(c, Board { vin, l: worst.l * 0.65, i_sat: None, ..worst }).peak())
        .fold(0.0, f64::max)
}

pub(super) const INDUCTOR_MARGIN: Definition = Definition {
    name: "inductor-margin",
    title: "Saturation margin",
    explanation: "Note: the inductance lost to DC bias would lift the peak above I_SAT.",
    section: Section::Inductor,
    check: inductor_margin,
    ..Definition::USUAL
};

fn inductor_margin(c: &Circuit, survey: &Survey) -> Option<Objection> {
    let peak = peak_under_bias(c);
    let i_sat = c.i_sat.filter(|&i_sat| peak > i_sat && survey.breach(Rule::InductorSaturation).is_none())?;
    let message = format!(
        "Near I_SAT = {} an inductor loses up to 35 % to DC bias, which would lift the worst-case peak to {}.",
        Amp.show_short(i_sat),
        Amp.show(peak)
    );
    let advice = format!("An I_SAT of {} covers tolerance and DC bias.", Amp.show(peak));
    Some(Objection::new(Severity::Note, Key::ISat, message, Remedy::advice(advice)))
}

pub(super) const INDUCTOR_HEATING: Definition = Definition {
    name: "inductor-heating",
    title: "Inductor heating",
    explanation: "The RMS current stays within the inductor's heating current, where that is known.",
    section: Section::Inductor,
    limit_from: Some("The inductor's rating"),
    limit: Some(Limit {
        label: "Inductor heating",
        figures: &["i_dc", "i_pp"],
        unit: Amp,
        usage: |c, point| {
            let (rating, rms) = (c.i_rms?, point.equations.i_rms());
            Some(Usage::of_both(
                rms,
                rms * heat::input_current(c, point) / point.equations.i_dc.max(1e-12),
                rating,
            ))
        },
        wording: |at @ Breach { value, bound, vin, .. }| {
            let text =
                format!("the inductor carries {value} RMS with {vin} in, above its {bound} heating current.");
            Some(at.objection(Key::IRms, text))
        },
        advice: "Use an inductor with a higher heating current.",
        ..Limit::USUAL
    }),
    parts: &[PartChange::CoolerInductor],
    ..Definition::USUAL
};

pub(super) const DISCONTINUOUS_CONDUCTION: Definition = Definition {
    name: "discontinuous-conduction",
    title: "Discontinuous conduction",
    explanation: "Note: the inductor current reaches zero, so the true peak is below equation 6's.",
    section: Section::Inductor,
    check: discontinuous_conduction,
    ..Definition::USUAL
};

fn discontinuous_conduction(c: &Circuit, _: &Survey) -> Option<Objection> {
    let point = point::solve(c, dimmed::board(c, board::at(c, Corner::Typical)));
    let is = Some(point.equations).filter(|is| is.discontinuous && is.i_dc > 0.0)?;
    let message = format!(
        "Conduction is discontinuous at {}: the true peak is {}, where the datasheet's equation, as printed, gives {}.",
        Volt.show(c.vin_nom),
        Amp.show(point.true_peak),
        Amp.show(is.i_peak)
    );
    let advice = Remedy::advice("None needed: the rules allow for it.");
    Some(Objection::new(Severity::Note, Key::L, message, advice))
}

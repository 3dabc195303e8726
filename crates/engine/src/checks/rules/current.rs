//! Rules on the LEDs' current, and on the resistor that sets it.

use super::definition::{Concession::*, Definition, Limit, PartChange};
use super::wording::{Breach, Objection};
use super::{Remedy, Severity, Survey, Usage};
use crate::catalog::chips::{Chip, Section};
use crate::circuit::point::Point;
use crate::circuit::{Circuit, board, point};
use crate::design::{Corner, Key};
use crate::support::eseries::e96_from;
use crate::support::units::Unit::*;

/// How grave it is to set a current in each string.
pub(crate) fn sink_severity(chip: &Chip, current: f64) -> Option<Severity> {
    let sinks = chip.sinks()?;
    Severity::of(current > sinks.i_max.min, sinks.i_advised.is_some_and(|advised| current > advised.max))
}

pub(super) const LED_CURRENT: Definition = Definition {
    name: "led-current",
    title: "LED current",
    explanation: "The set current is within what a sink can pass. Less than 1 mA a string is a dark panel.",
    section: Section::Current,
    check: led_current,
    excludes_the_chip: true,
    may_take_another_chip: true,
    ..Definition::USUAL
};

fn led_current(c: &Circuit, _: &Survey) -> Option<Objection> {
    let key = Key::resistor_of(&c.chip);
    let (label, current) = (key.input().label(), Amp.show_digits(c.i_full, 4));
    let set_to = |wanted: f64| {
        let ohms = e96_from(c.r_set * c.i_full / wanted).next().unwrap_or(c.r_set);
        Remedy::number(
            key,
            ohms,
            &format!("{label} = {{}} gives {} a string.", Amp.show(c.i_full * c.r_set / ohms)),
        )
    };
    // A panel's own rating says better what is too little.
    if c.i_full < 1e-3 && !c.design().has(Key::PanelI) {
        let message =
            format!("{label} sets only {} a string, so the LEDs stay all but dark.", Amp.show(c.i_full));
        return Some(Objection::new(Severity::Warning, key, message, set_to(0.02)));
    }
    let sinks = c.chip.sinks()?;
    let advised = sinks.i_advised.map_or(sinks.i_max.min, |spec| spec.max);
    let severity = sink_severity(&c.chip, c.i_full)?;
    let most = if severity == Severity::Error { sinks.i_max.min } else { advised };
    let message = format!(
        "{label} sets {current} a string, above the {} that a sink is made for.",
        Amp.show_short(most)
    );
    Some(Objection::new(severity, key, message, set_to(advised)))
}

pub(super) const LED_RATING: Definition = Definition {
    name: "led-rating",
    title: "LED rating",
    explanation: "The fullest string stays within the rating of a library LED. Strings on one resistor split the current by their lowest and highest V_F.",
    section: Section::Current,
    limit_from: Some("The LED's rating"),
    limit: Some(Limit {
        label: "LED rating",
        figures: &["i_led_full", "i_led_highest"],
        unit: Amp,
        usage: |c, Point { board, .. }| {
            // The limit on all LEDs together has its own rule, and counts here only where they share it unevenly.
            let of_all = c.design().number(Key::PanelIMax).filter(|_| board::shares_unevenly(c));
            let rating = c.led_rating.or(of_all.map(|total| total / f64::from(c.strings)))?;
            Some(Usage::at_most(board::fullest_string(c, board), rating))
        },
        wording: |at @ Breach { c, value, bound, point, .. }| {
            let string = match point.board.mismatch {
                volts if volts > 0.0 && c.chip.sinks().is_none() => {
                    format!("a string that lies {} below the others", Volt.show(volts))
                }
                _ => "a string".into(),
            };
            Some(at.objection(
                Key::Led,
                format!("{string} carries {value}, above the {bound} that its LEDs are rated for."),
            ))
        },
        advice: "Use LEDs with a higher rating.",
        ..Limit::USUAL
    }),
    parts: &[PartChange::Ballast, PartChange::TighterBin],
    may_take_another_chip: true,
    concessions: &[LessCurrent],
    ..Definition::USUAL
};

/// How far the set current may lie above the rated one: more than any standard resistor's miss.
const ABOVE_RATED: f64 = 1.05;
/// An LED's absolute maximum is taken to lie this far above its working current, where it is not known. Assumed:
/// the library's 20 mA LEDs are rated for 35 mA.
pub(crate) const USUAL_RESERVE: f64 = 1.5;
/// Below this share of its rated current a panel is not being run cool, but is too dark. Assumed.
const TOO_DARK: f64 = 0.5;

pub(super) const PANEL_CURRENT: Definition = Definition {
    name: "panel-current",
    title: "Panel current",
    explanation: "The total current stays within the most that is allowed, and between half of the panel's rated current and 5 % above it. Half as much again as the rated current is an error.",
    section: Section::Current,
    limit_from: Some("The panel's rating"),
    limit: Some(Limit {
        label: "Panel current",
        figures: &["i_out"],
        unit: Amp,
        usage: |c, point| Some(Usage::at_most(point.boost.i_out, c.design().number(Key::PanelIMax)?)),
        wording: |at @ Breach { c, value, bound, .. }| {
            let text = format!("the LEDs carry {value}, above the {bound} that they may.");
            Some(at.objection(Key::resistor_of(&c.chip), text))
        },
        advice: "Lower the current.",
        ..Limit::USUAL
    }),
    check: panel_current,
    parts: &[PartChange::RatedCurrent],
    concessions: &[LessCurrent],
    ..Definition::USUAL
};

fn panel_current(c: &Circuit, _: &Survey) -> Option<Objection> {
    let total = c.i_full * f64::from(c.strings);
    let rated = c.design().number(Key::PanelI)?;
    let is_gross = total > USUAL_RESERVE * rated && !c.design().has(Key::PanelIMax);
    let severity = Severity::of(is_gross, !(TOO_DARK * rated..=ABOVE_RATED * rated).contains(&total))?;
    let message = format!(
        "The resistor sets {}, and the panel is rated for {}.",
        Amp.show(total),
        Amp.show_short(rated)
    );
    let key = Key::resistor_of(&c.chip);
    Some(Objection::new(severity, key, message, Remedy::advice("Set the rated current.")))
}

pub(super) const CURRENT_SHARING: Definition = Definition {
    name: "current-sharing",
    title: "Current sharing",
    explanation: "Note: parallel strings on one sense resistor share current only as well as they match.",
    section: Section::Current,
    limit_from: Some("The LEDs' curve"),
    check: current_sharing,
    ..Definition::USUAL
};

fn current_sharing(c: &Circuit, _: &Survey) -> Option<Objection> {
    let board = Some(board::at(c, Corner::Mismatch))
        .filter(|board| c.chip.sinks().is_none() && board.mismatch > 0.0)?;
    let message = format!(
        "Only the sum of the {} strings is regulated. At the limits of V_F one lies {} below the others{}, and takes {}.",
        c.strings,
        Volt.show(board.mismatch),
        if board::shares_unevenly(c) { "" } else { " (assumed limits)" },
        Amp.show(board::fullest_string(c, &board))
    );
    let advice = Remedy::advice("Use LEDs from one V_F bin, or a ballast in each string.");
    Some(Objection::new(Severity::Note, Key::Leds, message, advice))
}

pub(super) const RESISTOR_POWER: Definition = Definition {
    name: "resistor-power",
    title: "Resistor power",
    explanation: "The setting resistor dissipates no more than its rating.",
    section: Section::Current,
    limit_from: Some("The resistor's rating"),
    limit: Some(Limit {
        label: "Resistor power",
        figures: &["i_out"],
        unit: Watt,
        usage: |c, Point { board, boost, .. }| {
            let on_iset = c.chip.sinks().map(|sinks| sinks.v_iset.max.powi(2) / c.r_set);
            Some(Usage::at_most(
                on_iset.unwrap_or(board.v_reg * boost.i_out),
                c.design().number(Key::RPower)?,
            ))
        },
        wording: |at @ Breach { value, bound, .. }| {
            let text = format!("the resistor dissipates {value}, above its {bound} rating.");
            Some(at.objection(Key::RPower, text))
        },
        advice: "Use a resistor with a higher rating.",
        ..Limit::USUAL
    }),
    parts: &[PartChange::StrongerResistor],
    ..Definition::USUAL
};

pub(super) const SENSE_RESISTOR_POWER: Definition = Definition {
    name: "sense-resistor-power",
    title: "Sense resistor's power",
    explanation: "Note: R_SET dissipates more than 50 mW.",
    section: Section::Current,
    limit_from: Some("The resistor's rating"),
    check: sense_resistor_power,
    ..Definition::USUAL
};

fn sense_resistor_power(c: &Circuit, _: &Survey) -> Option<Objection> {
    let worst = point::at(c, Corner::Worst);
    let power =
        Some(worst.board.v_reg * worst.boost.i_out).filter(|&p| p > 0.05 && c.chip.sinks().is_none())?;
    let advice =
        Remedy::advice(format!("Use a resistor rated for at least {}, twice that.", Watt.show(2.0 * power)));
    Some(Objection::new(
        Severity::Note,
        Key::RSet,
        format!("R_SET dissipates up to {}.", Watt.show(power)),
        advice,
    ))
}

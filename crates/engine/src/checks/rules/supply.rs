//! Rules on the input, against the chip and against the LEDs.

use super::definition::{Concession::*, Corners, Definition, Limit, PartChange};
use super::wording::{Breach, Objection, range_text};
use super::{Remedy, Severity, Survey, Usage};
use crate::catalog::chips::{Chip, Column, Section};
use crate::circuit::point::Point;
use crate::circuit::{Circuit, board, feed_through};
use crate::design::{Corner, Key, Value};
use crate::support::units::Unit::*;

/// How grave it is to run a chip from an input range. Above its own range lies the absolute maximum;
/// below it the chip still starts, down to its lockout.
pub(crate) fn input_severity(chip: &Chip, low: f64, high: f64) -> Option<Severity> {
    let is_locked_out = chip.uvlo.is_stated() && low < chip.starting_voltage();
    Severity::of(high > chip.vin.max || is_locked_out, low < chip.vin.min).filter(|_| chip.vin.is_stated())
}

pub(super) const VIN_RANGE: Definition = Definition {
    name: "vin-range",
    title: "Input range",
    explanation: "The input range lies within the chip's.",
    check: vin_range,
    is_about_the_chip: true,
    excludes_the_chip: true,
    may_take_another_chip: true,
    ..Definition::USUAL
};

fn vin_range(c: &Circuit, _: &Survey) -> Option<Objection> {
    let (range, severity) = (c.chip.vin, input_severity(&c.chip, c.vin_min, c.vin_max)?);
    let starts_from = c
        .chip
        .uvlo_rising
        .map_or(0.0, |rising| rising.high())
        .max(c.chip.uvlo.high() + c.chip.uvlo_hysteresis.typ);
    let given = c.shown(Key::Vin)?;
    let lockout = if c.vin_min < starts_from && c.chip.uvlo.is_stated() {
        format!(" It may not start below {}.", Volt.show_short(starts_from))
    } else {
        String::new()
    };
    let message =
        format!("The input, {given}, leaves the chip's range of {}.{lockout}", range_text(&range, Volt));
    let inside = |vin: f64| vin.clamp(range.min, range.max);
    let kept = Value::Range(inside(c.vin_min), inside(c.vin_max));
    let nominal = c.design().has(Key::VinNom).then(|| (Key::VinNom, Value::Number(inside(c.vin_nom))));
    let text = format!("Keep the input at {}.", Key::Vin.input().show(&kept));
    let remedy = Remedy::setting([(Key::Vin, kept)].into_iter().chain(nominal), text);
    Some(Objection::new(severity, Key::Vin, message, remedy).citing(c.chip.source(&range)))
}

pub(super) const VIN_ABOVE_LEDS: Definition = Definition {
    name: "vin-above-leds",
    title: "Input above the LEDs",
    explanation: "The LED voltage stays above the highest input, since a boost converter cannot step down.",
    section: Section::Recommended,
    limit: Some(Limit {
        label: "Input below LEDs",
        figures: &["v_out"],
        unit: Volt,
        corners: Corners::Light,
        usage: |c, Point { board, boost, .. }| {
            // With a sense resistor the LEDs alone must block the input in shutdown.
            Some(Usage::at_most(
                board.vin,
                boost.v_out - if c.chip.sinks().is_none() { board.v_reg } else { 0.0 },
            ))
        },
        wording: |at @ Breach { c, value, bound, .. }| {
            let (section, effect) = match c.chip.sinks() {
                Some(_) => (Section::Recommended, "the sinks must burn the rest"),
                None if c.has_disconnect => (Section::Shutdown, "nothing limits their current"),
                None => (Section::Shutdown, "the LEDs stay lit in shutdown"),
            };
            let text = format!(
                "the LEDs need {bound}, less than the {value} input. A boost converter cannot step down, and {effect}. Such a load needs a current sink, a charge pump or a buck-boost stage."
            );
            Some(at.objection(Key::Leds, text).citing(c.chip.cite(section)))
        },
        advice: "Lower the input voltage, or use longer strings.",
        ..Limit::USUAL
    }),
    parts: &[PartChange::Ballast, PartChange::BallastAndSwitch],
    may_take_another_chip: true,
    concessions: &[Rewired, LowerInput, MoreLeds],
    ..Definition::USUAL
};

pub(super) const SHUTDOWN_PATH: Definition = Definition {
    name: "shutdown-path",
    title: "Current in shutdown",
    explanation: "In shutdown the input drives less than 0.2 % of full scale through the LEDs, unless a switch is in series with them. A note marks more than 10 µA.",
    section: Section::Shutdown,
    limit: Some(Limit {
        label: "Dark in shutdown",
        figures: &["v_out"],
        unit: Volt,
        corners: Corners::Light,
        usage: |c, Point { board, .. }| {
            let dark_below =
                || feed_through::input_that_feeds(c, board, c.strings, feed_through::dark_current(c, board));
            c.chip.sinks().is_none().then(|| Usage::at_most(board.vin, dark_below()))
        },
        is_mild: |c, usage| !c.led_curve_is_known() && !stays_lit(c, usage.value),
        wording: |at @ Breach { c, bound, vin, point, .. }| {
            let text = format!(
                "{vin} drives {} a string through the inductor and diode, {}at any dimming setting. \
                 The LEDs are {} only below {bound}{}.",
                Amp.show_digits(feed_through::current(c, &point.board, c.strings), 2),
                if c.has_disconnect { "" } else { "in shutdown and " },
                if c.has_disconnect { "as dim as they are set" } else { "dark" },
                if c.led_curve_is_known() { "" } else { " (assumed LED curve)" }
            );
            Some(at.objection(Key::Leds, text))
        },
        advice: "Switch the input off for darkness, or use longer strings.",
        ..Limit::USUAL
    }),
    check: shutdown_path,
    parts: &[PartChange::Switch, PartChange::BallastAndSwitch],
    may_take_another_chip: true,
    concessions: &[Rewired, LowerInput, MoreLeds],
    ..Definition::USUAL
};

/// Whether a typical board carries a quarter of its current without the chip, which no error in an assumed curve explains.
fn stays_lit(c: &Circuit, vin: f64) -> bool {
    vin > feed_through::input_that_feeds(c, &board::at(c, Corner::Typical), c.strings, 0.25 * c.i_full)
}

/// White LEDs glow in a dark room well below the current that counts as lit.
fn shutdown_path(c: &Circuit, _: &Survey) -> Option<Objection> {
    let board =
        Some(board::at(c, Corner::Light)).filter(|_| c.chip.sinks().is_none() && !c.has_disconnect)?;
    let current = Some(feed_through::current(c, &board, c.strings))
        .filter(|current| (10e-6..feed_through::dark_current(c, &board)).contains(current))?;
    let message = format!(
        "In shutdown {} still drives up to {} a string through the inductor and diode, which may glow in a dark room.",
        Volt.show_short(c.vin_max),
        Amp.show_digits(current, 1)
    );
    let advice = Remedy::disconnect();
    Some(Objection::new(Severity::Note, Key::Leds, message, advice))
}

pub(super) const MAX_DUTY: Definition = Definition {
    name: "max-duty",
    title: "Highest duty",
    explanation: "The duty stays below D_max.",
    section: Section::Electrical,
    limit: Some(Limit {
        label: "Highest duty",
        figures: &["duty", "duty_real"],
        unit: Fraction,
        is_always_shown: true,
        usage: |c, Point { board, equations, asked, .. }| {
            // Only the chips with a quick loop are used with inductors that ring so hard.
            let allowance = if c.chip.rising_limit().is_some() { asked.ringing_doubt() } else { 0.0 };
            c.chip.d_max.is_stated().then(|| {
                Usage::of_both(equations.duty_in_mode, asked.highest_duty() + allowance, board.d_max)
            })
        },
        is_mild: |c, _| c.chip.d_max.assumes(Column::Typ),
        wording: |at @ Breach { c, value, vin, point, .. }| {
            let (v_out, bound) = (Volt.show(point.boost.v_out), at.bound_from(&c.chip.d_max));
            let text = match point.asked.stalled {
                true => format!(
                    "no duty up to D_max = {bound} lifts {vin} to {v_out}: {}.",
                    at.shortfall(point.possible())
                ),
                false => format!(
                    "{v_out} from {vin} takes a duty of {value}, above D_max = {bound}. The LEDs dim."
                ),
            };
            Some(at.objection(Key::Vin, text))
        },
        advice: "Raise the input voltage, or lower the load.",
        ..Limit::USUAL
    }),
    is_about_the_chip: true,
    parts: &[PartChange::Inductor, PartChange::Diode],
    may_take_another_chip: true,
    concessions: &[HigherInput, LessCurrent, Rewired, FewerLeds],
    ..Definition::USUAL
};

pub(super) const MIN_DUTY: Definition = Definition {
    name: "min-duty",
    title: "Lowest duty",
    explanation: "The duty stays above D_min.",
    section: Section::Boost,
    limit: Some(Limit {
        label: "Lowest duty",
        figures: &["duty", "duty_real"],
        unit: Fraction,
        corners: Corners::Light,
        usage: |c, Point { equations, asked, .. }| {
            let d_min = c.chip.dial()?.d_min.typ;
            Some(
                Usage::at_least(equations.duty, d_min)
                    .or_with_losses(Usage::at_least(asked.least_duty(), d_min)),
            )
        },
        // In discontinuous conduction the chip can skip pulses and still hold its output.
        is_mild: |_, usage| usage.share_by_equations <= 1.0,
        wording: |at @ Breach { value, bound, vin, point, .. }| {
            let text = format!(
                "{} from {vin} takes a duty of {value}, below D_min = {bound}. The chip skips pulses, and may not regulate.",
                Volt.show(point.stage.v_out)
            );
            // Below the input voltage there is no duty to speak of, and that has its own finding.
            (point.board.vin <= point.boost.v_out).then(|| at.objection(Key::Leds, text))
        },
        advice: "Lower the input voltage, or use longer strings.",
        ..Limit::USUAL
    }),
    is_about_the_chip: true,
    parts: &[PartChange::Inductor, PartChange::Ballast],
    may_take_another_chip: true,
    concessions: &[Rewired, LowerInput, MoreLeds],
    ..Definition::USUAL
};

pub(super) const MIN_OUTPUT_VOLTAGE: Definition = Definition {
    name: "min-output-voltage",
    title: "Lowest output voltage",
    explanation: "The LEDs need at least the lowest voltage that the chip can regulate.",
    section: Section::Electrical,
    limit: Some(Limit {
        label: "Lowest output",
        figures: &["v_out"],
        unit: Volt,
        corners: Corners::Light,
        usage: |c, point| Some(Usage::at_least(point.boost.v_out, c.chip.dial()?.v_out_min.typ)),
        wording: |at @ Breach { value, bound, .. }| {
            let text = format!(
                "the LEDs need {value}, but the output cannot be regulated below {bound}. The sinks burn the rest."
            );
            Some(at.objection(Key::Leds, text))
        },
        advice: "Lower the input voltage, or use longer strings.",
        ..Limit::USUAL
    }),
    parts: &[PartChange::Ballast],
    may_take_another_chip: true,
    concessions: &[Rewired, MoreLeds],
    ..Definition::USUAL
};

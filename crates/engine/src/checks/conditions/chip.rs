//! Conditions on what a datasheet leaves out, where a design comes near it, and on what is not said of a custom chip.

use super::Condition;
use crate::catalog::chips::{Column, SETTLES_ABOVE, Spec};
use crate::checks::rules::Survey;
use crate::circuit::{Brightness, Circuit, clamp, open_fault};
use crate::design::{Corner, Key};
use crate::support::units::{Unit, Unit::*};

// The least that a limit could plausibly be, as a share of its typical value. Both are assumed, and lie further out
// than the limits that the rules assume.
const LEAST_CURRENT_LIMIT: f64 = 0.5;
const LEAST_THRESHOLD: f64 = 0.8;

/// Each gives the input that settles it, and a clause that follows the chip's designator.
type Gap = fn(&Circuit, &Survey) -> Option<(Key, String)>;

const GAPS: &[Gap] = &[
    current_limit,
    threshold,
    duty,
    inductance,
    capacitance,
    likeness,
    ovp_action,
    settling,
    dimming,
    pwm_range,
    logic_level,
];

fn current_limit(c: &Circuit, survey: &Survey) -> Option<(Key, String)> {
    let limit = Some(c.chip.i_lim).filter(|limit| limit.assumes(Column::Min))?;
    let peak = Some(survey.highest_peak()).filter(|&peak| peak > LEAST_CURRENT_LIMIT * limit.typ)?;
    let (needed, typical) = (Amp.show_at_least(peak), Amp.show_short(limit.typ));
    Some((
        Key::ChipIlim,
        format!("'s current limit is {needed} or more, where its datasheet gives only a typical {typical}"),
    ))
}

fn threshold(c: &Circuit, survey: &Survey) -> Option<(Key, String)> {
    let threshold = Some(c.chip.v_ovp).filter(|threshold| threshold.assumes(Column::Min))?;
    let promised = c.chip.v_out.map_or(0.0, |range| range.max).min(threshold.min);
    let sensed = survey.highest(|point| point.v_sensed);
    let (needed, typical) = (Volt.show_at_least(sensed), Volt.show_short(threshold.typ));
    let clause =
        format!("'s OVP threshold is {needed} or more, where its datasheet gives only a typical {typical}");
    (sensed > promised.max(LEAST_THRESHOLD * threshold.typ)).then_some((Key::ChipOvp, clause))
}

fn duty(c: &Circuit, survey: &Survey) -> Option<(Key, String)> {
    /// The lowest that any of the chips' datasheets gives.
    const LEAST: f64 = 0.85;
    let duty =
        c.chip.d_max.assumes(Column::Min).then(|| survey.highest_duty()).filter(|&duty| duty > LEAST)?;
    Some((
        Key::ChipDmax,
        format!(" reaches a duty of {}, which its datasheet does not promise", Fraction.show_at_least(duty)),
    ))
}

fn is_stable_with(key: Key, value: f64, range: &Spec, unit: Unit) -> Option<(Key, String)> {
    let is_outside = (value < range.min && range.assumes(Column::Min))
        || (value > range.max && range.assumes(Column::Max));
    let named = if range.typ.is_nan() { range.min } else { range.typ };
    let (value, named) = (unit.show_short(value), unit.show_short(named));
    is_outside
        .then(|| (key, format!("'s loop is stable with {value}, where its datasheet names only {named}")))
}

fn inductance(c: &Circuit, _: &Survey) -> Option<(Key, String)> {
    is_stable_with(Key::L, c.l, &c.chip.l, Henry)
}

fn capacitance(c: &Circuit, _: &Survey) -> Option<(Key, String)> {
    is_stable_with(Key::COut, c.c_out, &c.chip.c_out, Farad)
}

fn likeness(c: &Circuit, _: &Survey) -> Option<(Key, String)> {
    Some((Key::ChipLike, format!(" is like the {} in all that is not entered", c.chip.original()?.name)))
}

/// Whether a key of a custom chip is left out, with no built-in chip to fill it in.
pub(super) fn is_unsaid(c: &Circuit, key: Key) -> bool {
    c.chip.is_custom() && c.chip.original().is_none() && !c.design().has(key)
}

fn ovp_action(c: &Circuit, _: &Survey) -> Option<(Key, String)> {
    let is_open = is_unsaid(c, Key::ChipOvpAction)
        && is_unsaid(c, Key::ChipClamp)
        && clamp::when_open(c, Corner::Fault).is_none();
    let crept = match c.chip.v_ovp.is_stated() {
        true => format!("up to {}", Volt.show_digits(SETTLES_ABOVE[1] * c.chip.v_ovp.typ, 2)),
        false => "well above its threshold".into(),
    };
    is_open.then(|| {
        (
            Key::ChipOvpAction,
            format!(" latches off when the LEDs open: a chip that clamps can settle at {crept}"),
        )
    })
}

fn settling(c: &Circuit, _: &Survey) -> Option<(Key, String)> {
    let is_open = is_unsaid(c, Key::ChipClamp) && c.design().word(Key::ChipOvpAction) == Some("clamp");
    let most =
        open_fault::lasting_output(c).filter(|_| is_open && clamp::when_open(c, Corner::Fault).is_none())?;
    Some((Key::ChipClamp, format!(" holds an open output at {} or less", Volt.show_at_least(most))))
}

fn dimming(c: &Circuit, _: &Survey) -> Option<(Key, String)> {
    let is_open = is_unsaid(c, Key::ChipDimming) && matches!(c.brightness, Brightness::Pwm { .. });
    is_open.then(|| {
        (Key::ChipDimming, " filters the dimming signal, and does not stop and start with it".into())
    })
}

fn pwm_range(c: &Circuit, _: &Survey) -> Option<(Key, String)> {
    let Brightness::Pwm { frequency, .. } = c.brightness else { return None };
    (c.chip.is_custom() && !c.chip.dimming.frequency.is_stated())
        .then(|| (Key::ChipPwm, format!(" is made for dimming at {}", Hertz.show_short(frequency))))
}

fn logic_level(c: &Circuit, _: &Survey) -> Option<(Key, String)> {
    /// The TPS65142's table drives its pins with this, and every chip whose rating is known takes it.
    const USUAL: f64 = 3.3;
    /// Every chip whose threshold is known reads this as high.
    const SURELY_HIGH: f64 = 2.0;
    let (level, dimming) = (c.design().number(Key::LogicV)?, &c.chip.dimming);
    let shown = Volt.show_short(level);
    let clause = match dimming.logic_rating {
        None if level > USUAL => format!("'s control pins are rated for {shown}"),
        _ if level < SURELY_HIGH && !dimming.logic.is_stated() => format!(" reads {shown} as high"),
        _ => return None,
    };
    Some((Key::LogicV, clause))
}

pub(super) fn conditions(c: &Circuit, survey: &Survey) -> Vec<Condition> {
    let condition = |(key, clause): (Key, String)| Condition {
        key: if key.input().applies_to(&c.chip) { key } else { Key::Chip },
        message: format!("{}{clause}", c.designator("U1")),
    };
    GAPS.iter().filter_map(|gap| gap(c, survey)).map(condition).collect()
}

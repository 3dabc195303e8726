//! Rules on what drives the control pins: the controller's level, and what holds them while it is in reset.

use super::definition::Definition;
use super::wording::Objection;
use super::{Remedy, Severity, Survey};
use crate::catalog::chips::{Section, Spec};
use crate::circuit::{Brightness, Circuit};
use crate::design::{Key, Value};
use crate::support::units::Unit::*;

pub(super) const ENABLE_LEVEL: Definition = Definition {
    name: "enable-level",
    title: "Logic level",
    explanation: "The controller's high level is within the control pins' rating, and above the level at which every part reads it as high. Between the two thresholds it is a warning.",
    check: |c, _| {
        let level = c.design().number(Key::LogicV)?;
        too_high(c, level).or_else(|| too_low(c, level))
    },
    ..Definition::USUAL
};

fn pins(c: &Circuit) -> String {
    let enable = c.chip.pins.enable;
    c.chip.pins.pwm.map_or(enable.into(), |pwm| format!("{enable} and {pwm}"))
}

fn too_high(c: &Circuit, level: f64) -> Option<Objection> {
    let dimming = &c.chip.dimming;
    let rating = dimming.logic_rating.filter(Spec::is_stated)?;
    let (most, basis) = match dimming.logic_rating_is_above_supply {
        true => (
            c.vin_min + rating.max,
            format!(", which is {} above the lowest input", Volt.show_short(rating.max)),
        ),
        false => (rating.max, String::new()),
    };
    let (shown, limit) = (Volt.show_short(level), Volt.show_short(most));
    let message = format!("{shown} on {} is above the absolute maximum of {limit}{basis}.", pins(c));
    let remedy =
        Remedy::advice(format!("Bring the level to {limit} or less, with a divider or a level shifter."));
    (level > most + 1e-9)
        .then(|| Objection::new(Severity::Error, Key::LogicV, message, remedy).citing(c.chip.source(&rating)))
}

fn too_low(c: &Circuit, level: f64) -> Option<Objection> {
    let logic = Some(c.chip.dimming.logic).filter(Spec::is_stated)?;
    let severity = Severity::of(level <= logic.min, level < logic.max)?;
    let (shown, high) = (Volt.show_short(level), Volt.show_short(logic.max));
    let outcome = if severity == Severity::Error { "stays off" } else { "may stay off" };
    let message = format!(
        "{shown} on {} is below the {high} that is sure to be read as high, so the chip {outcome}.",
        pins(c)
    );
    let remedy = Remedy::advice(format!("Drive it with {high} or more, through a level shifter if need be."));
    Some(Objection::new(severity, Key::LogicV, message, remedy).citing(c.chip.source(&logic)))
}

pub(super) const ENABLE_AT_RESET: Definition = Definition {
    name: "enable-at-reset",
    title: "The panel during reset",
    explanation: "Something holds the enable pin while the controller is in reset: the board, or the chip's own pull-down. A note where a pull-up lights the panel then.",
    section: Section::Shutdown,
    check: enable_at_reset,
    ..Definition::USUAL
};

/// What the panel does while the controller is in reset.
#[derive(Clone, Copy, PartialEq)]
enum InReset {
    Dark,
    Lit,
    Unheld,
}

fn in_reset(c: &Circuit) -> Option<(InReset, String)> {
    let (pin, own) = (c.chip.pins.enable, c.chip.dimming.pull_down.map(|own| Ohm.show_short(own.typ)));
    let is_dimmed_by_pwm = matches!(c.brightness, Brightness::Pwm { .. });
    let (state, cause) = match (c.design().word(Key::EnPull)?, own, c.chip.pins.pwm) {
        ("down", ..) => (InReset::Dark, format!("the board pulls {pin} down")),
        ("up", Some(own), Some(pwm)) if is_dimmed_by_pwm => (
            InReset::Dark,
            format!("{pin} is pulled up, but the chip's own pull-down of {own} holds {pwm} low"),
        ),
        ("up", ..) => (InReset::Lit, format!("the board pulls {pin} up")),
        (_, Some(own), _) => (InReset::Dark, format!("the chip's own pull-down of {own} holds {pin} low")),
        (_, None, _) => (
            InReset::Unheld,
            format!("nothing on the board holds {pin}, and the chip is not known to have a pull-down"),
        ),
    };
    let outcome = match state {
        InReset::Dark => "stays dark".into(),
        InReset::Lit => format!("lights with its full {} a string", Amp.show(c.i_full)),
        InReset::Unheld => "may flash or stay lit".into(),
    };
    Some((state, format!("While the controller is in reset the panel {outcome}: {cause}.")))
}

/// What the panel does while the controller is in reset, where `en_pull` is given.
pub(crate) fn panel_in_reset(c: &Circuit) -> Option<String> {
    in_reset(c).map(|(_, sentence)| sentence)
}

fn enable_at_reset(c: &Circuit, _: &Survey) -> Option<Objection> {
    let (state, mut message) = in_reset(c).filter(|(state, _)| *state != InReset::Dark)?;
    let pin = c.chip.pins.enable;
    if state == InReset::Unheld {
        if let Some(logic) = Some(c.chip.dimming.logic).filter(Spec::is_stated) {
            message += &format!(" More than {} on the pin can turn it on.", Volt.show_short(logic.min));
        }
        let remedy =
            Remedy::set(Key::EnPull, Value::Word("down"), &format!("Pull {pin} down with 100 kΩ or less."));
        return Some(Objection::new(Severity::Warning, Key::EnPull, message, remedy));
    }
    if matches!(c.brightness, Brightness::Code(_)) {
        let off = Second.show_short(c.chip.dimming.t_enable_off.min);
        message += &format!(
            " The chip has then chosen PWM, so firmware must hold {pin} low for more than {off} before it selects EasyScale."
        );
    }
    let remedy = Remedy::advice(format!("For a dark panel until the picture is ready, pull {pin} down."));
    Some(Objection::new(Severity::Note, Key::EnPull, message, remedy))
}

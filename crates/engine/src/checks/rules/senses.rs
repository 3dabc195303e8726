//! Notes on what is heard and seen of the dimming.

use super::definition::{Definition, Simulated, SlowNote};
use super::dimming::{filter_into_fb, pwm};
use super::wording::Objection;
use super::{Remedy, Rule, Severity};
use crate::catalog::chips::{Chip, Section};
use crate::circuit::{Brightness, Circuit};
use crate::design::Key;
use crate::physics::senses::{ALWAYS_STEADY, FLICKER_SOURCE, Flicker, HEARING};
use crate::sim::{Swing, swing};
use crate::support::units::Unit::*;

/// A chip that shuts down or takes the signal for a command does not dim at all.
const NOT_DIMMING: &[Rule] = &[Rule::PwmShutdown, Rule::PwmEntersEasyscale];

/// The circuit at the setting that is judged. Full duty stands until one is given, and chops nothing.
pub(crate) fn as_judged(c: &Circuit) -> Circuit {
    let mut judged = c.clone();
    if let Some((frequency, 1.0)) = pwm(c).filter(|_| !c.design().has(Key::Duty)) {
        judged.brightness = Brightness::Pwm { frequency, duty: 0.5 };
    }
    judged
}

pub(crate) fn swing_of(c: &Circuit) -> Swing {
    swing::of(&as_judged(c))
}

/// Whether the notes can speak of a signal, whatever the design: of whine, and of flicker.
pub(crate) fn may_be_noticed(chip: &Chip, frequency: f64) -> [bool; 2] {
    [HEARING.contains(&frequency), frequency < ALWAYS_STEADY]
        .map(|may| may && chip.dimming.passes_on(frequency))
}

/// `At a duty of 50 %`, and the input to which a note leads.
fn setting(c: &Circuit, swing: &Swing) -> (String, Key) {
    match as_judged(c).brightness {
        Brightness::Pwm { duty, .. } => {
            let key = if swing.is_bursting { Key::Duty } else { Key::PwmFreq };
            (format!("At a duty of {}", Fraction.show_short(duty)), key)
        }
        Brightness::Code(code) => (format!("At code {code}"), Key::Code),
        Brightness::Full => ("At this light load".into(), Key::COut),
    }
}

/// The recommended frequency, if it lies above `least`. Else another way of dimming.
fn faster_than(c: &Circuit, least: f64, last_resort: &str) -> Remedy {
    match c.chip.recommended_pwm().filter(|&recommended| recommended >= least) {
        Some(recommended) => Remedy::number(Key::PwmFreq, recommended, "Dim at {}."),
        None => Remedy::advice(filter_into_fb(c).unwrap_or_else(|| last_resort.into())),
    }
}

pub(super) const AUDIBLE_RIPPLE: Definition = Definition {
    name: "audible-ripple",
    title: "Whine",
    explanation: "Note: dimming or bursts put 10 mV or more on a ceramic output capacitor, between 20 Hz and 20 kHz.",
    section: Section::Pwm,
    limit_from: Some("An assumed threshold of 10 mV"),
    slow_note: Some(SlowNote { note: audible_ripple, unless: NOT_DIMMING }),
    ..Definition::USUAL
};

fn audible_ripple(c: &Circuit, Simulated { swing, .. }: &Simulated) -> Option<Objection> {
    const OTHER_CAPACITOR: &str =
        "A film or polymer capacitor does not sing, and a ceramic one on metal legs sings less.";
    let can_sing = c.design().word(Key::COutType) != Some("C0G");
    let frequency = swing.frequency.filter(|_| swing.is_audible() && can_sing)?;
    let (setting, key) = setting(c, swing);
    let message = format!(
        "{setting} {} {} peak to peak on {} at {}, where a ceramic capacitor can be heard (simulated).",
        if swing.is_bursting { "the chip's bursts put" } else { "the dimming puts" },
        Volt.show_digits(swing.ripple, 2),
        c.designator("C2"),
        Hertz.show_digits(frequency, if swing.is_bursting { 2 } else { 3 })
    );
    let remedy = match swing.is_bursting {
        true => Remedy::advice(format!(
            "With more current the bursts come too fast to be heard. {OTHER_CAPACITOR}"
        )),
        false => faster_than(c, HEARING.end, OTHER_CAPACITOR),
    };
    Some(Objection { part: Key::COut, ..Objection::new(Severity::Note, key, message, remedy) })
}

pub(super) const FLICKER: Definition = Definition {
    name: "flicker",
    title: "Flicker",
    explanation: "Note: the light's modulation lies beyond IEEE 1789's line of no observable effect.",
    slow_note: Some(SlowNote { note: flicker, unless: NOT_DIMMING }),
    ..Definition::USUAL
};

fn flicker(c: &Circuit, Simulated { swing, .. }: &Simulated) -> Option<Objection> {
    let frequency = swing.frequency.filter(|_| swing.flicker() != Flicker::NoEffect)?;
    let [no_effect, low_risk] = Flicker::lines(frequency).map(|depth| Fraction.show_digits(depth, 2));
    let place = match swing.flicker() {
        Flicker::LowRisk => format!(
            "within IEEE 1789's line of low risk, {low_risk}, but beyond that of no effect, {no_effect}"
        ),
        _ => format!("beyond IEEE 1789's lines of low risk, {low_risk}, and of no effect, {no_effect}"),
    };
    let (setting, key) = setting(c, swing);
    let message = format!(
        "{setting} the light is modulated by {} at {} (simulated). That is {place}.",
        Fraction.show_digits(swing.modulation, 3),
        Hertz.show_digits(frequency, if swing.is_bursting { 2 } else { 3 })
    );
    let remedy = match swing.is_bursting {
        true => Remedy::advice(
            "More current makes the bursts quicker, and more output capacitance makes them shallower.",
        ),
        false => faster_than(c, ALWAYS_STEADY, "A chip that filters the signal gives a steady light."),
    };
    Some(Objection::new(Severity::Note, key, message, remedy).citing(FLICKER_SOURCE.into()))
}

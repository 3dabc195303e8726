//! Rules on the dimming signal.

use super::definition::Definition;
use super::wording::{Objection, outside};
use super::{Remedy, Severity, Survey};
use crate::catalog::chips::Section;
use crate::circuit::{Brightness, Circuit};
use crate::design::{Key, Value};
use crate::easyscale::Receiver;
use crate::support::units::Unit::*;

pub(super) fn pwm(c: &Circuit) -> Option<(f64, f64)> {
    if let Brightness::Pwm { frequency, duty } = c.brightness { Some((frequency, duty)) } else { None }
}

/// Whether the signal's low time can pass a limit, and the words for it. At full duty, which stands
/// until one is given, it is every other duty that counts.
fn low_time_past(c: &Circuit, limit: f64) -> Option<String> {
    let (frequency, duty) = pwm(c).filter(|&(_, duty)| duty > 0.0)?;
    let (pin, rate) = (c.chip.dimming_pin(), Hertz.show_short(frequency));
    if duty == 1.0 {
        let least = Fraction.show(1.0 - limit * frequency);
        return (limit * frequency < 1.0).then(|| {
            format!(
                "At {rate}, any duty below {least} keeps {pin} low for more than {}",
                Second.show_short(limit)
            )
        });
    }
    let low = (1.0 - duty) / frequency;
    (low > limit).then(|| {
        format!("At {rate} and {}, {pin} is low for {}", Fraction.show_short(duty), Second.show(low))
    })
}

/// The chip's recommended frequency, with a duty that it reaches there.
fn recommended(c: &Circuit) -> Remedy {
    let frequency = c.chip.dimming.recommended_frequency();
    let lowest = c.chip.dimming.lowest_duty_at(frequency);
    recommended_from(c, lowest.filter(|&lowest| pwm(c).is_some_and(|(_, duty)| duty < lowest)))
}

pub(super) fn recommended_from(c: &Circuit, duty: Option<f64>) -> Remedy {
    let frequency = c.chip.dimming.recommended_frequency();
    let Some(duty) = duty else { return Remedy::number(Key::PwmFreq, frequency, "Dim at {}.") };
    let text =
        format!("Dim at {}, and no lower than {}.", Hertz.show_short(frequency), Fraction.show_short(duty));
    Remedy::setting([(Key::PwmFreq, Value::Number(frequency)), (Key::Duty, Value::Number(duty))], text)
}

/// The makers' way to dim a chip with a sense resistor by any signal.
pub(super) fn filter_into_fb(c: &Circuit) -> Option<String> {
    let pin = c.chip.pins.enable;
    c.chip.sinks().is_none().then(|| {
        format!("Hold {pin} high, and feed the signal into FB through an RC filter. A higher duty then gives less light.")
    })
}

pub(super) const PWM_FREQUENCY: Definition = Definition {
    name: "pwm-frequency",
    title: "PWM frequency",
    explanation: "The dimming frequency is in the recommended range.",
    check: |c, _| {
        let objection = outside(c, Key::PwmFreq, pwm(c)?.0, &c.chip.dimming.frequency)?;
        Some(Objection { remedy: recommended(c), ..objection })
    },
    known_cure: filter_into_fb,
    ..Definition::USUAL
};

pub(super) const PWM_ENTERS_EASYSCALE: Definition = Definition {
    name: "pwm-enters-easyscale",
    title: "PWM taken for EasyScale",
    explanation: "No low time of the dimming signal can be taken for the EasyScale detection pulse.",
    check: pwm_enters_easyscale,
    known_cure: |c| {
        Some(format!(
            "At each start hold {} high for 2 ms, through the detection window, and only then start the signal. The chip then stays with PWM until a low shuts it down.",
            c.chip.pins.enable
        ))
    },
    ..Definition::USUAL
};

fn pwm_enters_easyscale(c: &Circuit, _: &Survey) -> Option<Objection> {
    let t_low_max = c.chip.dimming.longest_pwm_low()?;
    let ((frequency, duty), text) = (pwm(c)?, low_time_past(c, t_low_max.max)?);
    let is_certain = duty < 1.0 && Receiver::takes_pwm_for_detection(&c.chip, frequency, duty);
    let severity = if is_certain { Severity::Error } else { Severity::Warning };
    let message = format!(
        "{text}. More than {} can be taken for the EasyScale detection pulse, after which the chip ignores PWM.",
        Second.show_short(t_low_max.max)
    );
    Some(Objection::new(severity, Key::PwmFreq, message, recommended(c)).citing(c.chip.source(&t_low_max)))
}

pub(super) const PWM_SHUTDOWN: Definition = Definition {
    name: "pwm-shutdown",
    title: "Shutdown by PWM",
    explanation: "No low time of the dimming signal shuts the chip down. A duty of zero is a warning, and so is a frequency at which some duty would, while none is given.",
    section: Section::Shutdown,
    check: |c, _| pwm_shutdown(c).or_else(|| held_low(c)),
    ..Definition::USUAL
};

fn pwm_shutdown(c: &Circuit) -> Option<Objection> {
    let limit = c.chip.dimming.shutdown_low()?;
    let ((_, duty), text) = (pwm(c)?, low_time_past(c, limit.min)?);
    let message = format!(
        "{text}. After {} the chip shuts down, so it restarts in every period.",
        Second.show_short(limit.min)
    );
    Some(
        Objection::new(
            if duty < 1.0 { Severity::Error } else { Severity::Warning },
            Key::PwmFreq,
            message,
            recommended(c),
        )
        .citing(c.chip.source(&limit)),
    )
}

fn held_low(c: &Circuit) -> Option<Objection> {
    pwm(c).filter(|&(_, duty)| duty == 0.0)?;
    let pin = c.chip.dimming_pin();
    let message = format!("At a duty of 0 % {pin} stays low: the converter stops and the LEDs are dark.");
    let lowest = c.chip.dimming.lowest_duty_at(c.pwm_frequency).unwrap_or(0.01);
    let remedy = Remedy::number(Key::Duty, lowest, "For the dimmest light, use a duty of {}.");
    Some(Objection::new(Severity::Warning, Key::Duty, message, remedy))
}

pub(super) const DIMMING_METHOD: Definition = Definition {
    name: "dimming-method",
    title: "Dimming method",
    explanation: "No duty or code is given that the dimming method ignores.",
    section: Section::Pwm,
    check: dimming_method,
    ..Definition::USUAL
};

/// A chip takes one dimming method at each start, so a setting for the other does nothing.
fn dimming_method(c: &Circuit, _: &Survey) -> Option<Objection> {
    let (method, followed, unused): (_, _, &[Key]) = match c.brightness {
        Brightness::Full => ("none", "stays at full brightness".into(), &[Key::Duty, Key::Code]),
        Brightness::Pwm { duty, .. } => {
            ("pwm", format!("follows the PWM duty of {}", Fraction.show_short(duty)), &[Key::Code])
        }
        Brightness::Code(code) => ("easyscale", format!("follows EasyScale code {code}"), &[Key::Duty]),
    };
    let ignored = unused.iter().copied().find(|&key| c.design().has(key))?;
    let message =
        format!("The chip {followed}, and the {} of {} has no effect.", ignored.name(), c.shown(ignored)?);
    let (severity, remedy) = if c.design().has(Key::Dim) {
        (Severity::Note, Remedy::advice("None needed, if that is the method that the board uses."))
    } else {
        (
            Severity::Warning,
            Remedy::set(Key::Dim, Value::Word(method), "Name the method that the board uses, such as {}."),
        )
    };
    Some(Objection::new(severity, Key::Dim, message, remedy))
}

pub(super) const DIMMING_RATIO: Definition = Definition {
    name: "dimming-ratio",
    title: "Dimming ratio",
    explanation: "The dimming duty is not below the chip's lowest.",
    check: dimming_ratio,
    ..Definition::USUAL
};

fn dimming_ratio(c: &Circuit, _: &Survey) -> Option<Objection> {
    let (frequency, duty) = pwm(c)?;
    let lowest = c.chip.dimming.lowest_duty_at(frequency).filter(|&lowest| duty > 0.0 && duty < lowest)?;
    let message = format!(
        "A duty of {} is {:.0}:1; at {} the chip reaches {:.0}:1.",
        Fraction.show_short(duty),
        1.0 / duty,
        Hertz.show_short(frequency),
        1.0 / lowest
    );
    let remedy = Remedy::number(Key::Duty, lowest, "Dim no lower than {}.");
    Some(
        Objection::new(Severity::Warning, Key::Duty, message, remedy)
            .citing(c.chip.cite(c.chip.dimming.lowest_duty_section)),
    )
}

pub(super) const DIMMING_FLOOR: Definition = Definition {
    name: "dimming-floor",
    title: "Dimming floor",
    explanation: "Note: the reference's floor lifts the dimmed current by more than a tenth.",
    section: Section::Pwm,
    check: dimming_floor,
    ..Definition::USUAL
};

fn dimming_floor(c: &Circuit, _: &Survey) -> Option<Objection> {
    let (_, duty) = pwm(c).filter(|&(_, duty)| duty > 0.0 && c.chip.floor_lifts(duty))?;
    let message = format!(
        "A duty of {} gives {} a string, not {}: the reference has a floor, and the LEDs dim no lower than {} of full scale.",
        Fraction.show_short(duty),
        Amp.show(c.i_full * c.brightness_share()),
        Amp.show(c.i_full * duty),
        Fraction.show_digits(c.chip.dimming_floor(), 2)
    );
    let remedy = Remedy::advice("For a darker setting, use a chip without such a floor.");
    Some(Objection::new(Severity::Note, Key::Duty, message, remedy))
}

pub(super) const EASYSCALE_FROM_ZERO: Definition = Definition {
    name: "easyscale-from-zero",
    title: "Step up from code 0",
    explanation: "No code below 10 mV on FB is used on a chip that a step up from there can destroy.",
    check: easyscale_from_zero,
    ..Definition::USUAL
};

fn easyscale_from_zero(c: &Circuit, _: &Survey) -> Option<Objection> {
    let (source, lowest) = (c.chip.zero_erratum()?, c.chip.lowest_safe_code());
    let Brightness::Code(code) = c.brightness else { return None };
    let volts = (code < lowest).then(|| Volt.show_short(c.brightness_share() * c.chip.v_reg.typ))?;
    let message = format!(
        "Code {code} puts {volts} on FB. A step up from below 10 mV can bypass soft start and destroy the chip."
    );
    let remedy = Remedy::number(
        Key::Code,
        lowest.into(),
        "Go no lower than code {}, and shut the chip down for darkness.",
    );
    Some(Objection::new(Severity::Warning, Key::Code, message, remedy).citing(source.into()))
}

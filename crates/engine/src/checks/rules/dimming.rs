//! Rules on the dimming signal.

use super::{Finding, Remedy, Rule, Severity};
use crate::catalog::chips::Section;
use crate::checks::rules::ranges;
use crate::circuit::{Brightness, Circuit};
use crate::design::{Key, Value};
use crate::easyscale::Receiver;
use crate::support::units::{Unit::*, round_up};

pub(super) const RULES: &[Rule] = &[
    pwm_frequency,
    pwm_enters_easyscale,
    pwm_shutdown,
    held_low,
    dimming_method,
    dimming_ratio,
    dimming_floor,
    easyscale_from_zero,
];

fn pwm(c: &Circuit) -> Option<(f64, f64)> {
    if let Brightness::Pwm { frequency, duty } = c.brightness { Some((frequency, duty)) } else { None }
}

/// Whether the signal's low time can pass a limit, and the words for it. At full duty, which stands
/// until one is given, it is every other duty that counts.
fn low_time_past(c: &Circuit, limit: f64) -> Option<String> {
    let (frequency, duty) = pwm(c).filter(|&(_, duty)| duty > 0.0)?;
    let (pin, rate) = (c.chip.pins.pwm.unwrap_or(c.chip.pins.enable), Hertz.show_short(frequency));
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

/// The lowest recommended frequency at which no duty is taken for a detection pulse.
fn faster(c: &Circuit) -> Remedy {
    let safe = c.chip.dimming.longest_pwm_low().map_or(0.0, |low| round_up(1.0 / low.max, 2));
    Remedy::number(Key::PwmFreq, c.chip.dimming.frequency.min.max(safe), "Dim at {} or faster.")
}

fn pwm_frequency(c: &Circuit) -> Option<Finding> {
    ranges::outside(c, "pwm-frequency", Key::PwmFreq, pwm(c)?.0, &c.chip.dimming.frequency)
}

fn pwm_enters_easyscale(c: &Circuit) -> Option<Finding> {
    let t_low_max = c.chip.dimming.longest_pwm_low()?;
    let ((frequency, duty), text) = (pwm(c)?, low_time_past(c, t_low_max.max)?);
    let is_certain = duty < 1.0 && Receiver::takes_pwm_for_detection(&c.chip, frequency, duty);
    let severity = if is_certain { Severity::Error } else { Severity::Warning };
    let message = format!(
        "{text}. More than {} can be taken for the EasyScale detection pulse, after which the chip ignores PWM.",
        Second.show_short(t_low_max.max)
    );
    Some(Finding::new(
        "pwm-enters-easyscale",
        severity,
        Key::PwmFreq,
        message,
        c.chip.source(&t_low_max),
        faster(c),
    ))
}

fn pwm_shutdown(c: &Circuit) -> Option<Finding> {
    let limit = c.chip.dimming.shutdown_low()?;
    let ((_, duty), text) = (pwm(c)?, low_time_past(c, limit.min)?);
    let message = format!(
        "{text}. After {} the chip shuts down, so it restarts in every period.",
        Second.show_short(limit.min)
    );
    Some(Finding::new(
        "pwm-shutdown",
        if duty < 1.0 { Severity::Error } else { Severity::Warning },
        Key::PwmFreq,
        message,
        c.chip.source(&limit),
        faster(c),
    ))
}

fn held_low(c: &Circuit) -> Option<Finding> {
    pwm(c).filter(|&(_, duty)| duty == 0.0)?;
    let pin = c.chip.pins.pwm.unwrap_or(c.chip.pins.enable);
    let message = format!("At a duty of 0 % {pin} stays low: the converter stops and the LEDs are dark.");
    let lowest = c.chip.dimming.lowest_duty_at(c.pwm_frequency).unwrap_or(0.01);
    let remedy = Remedy::number(Key::Duty, lowest, "For the dimmest light, use a duty of {}.");
    Some(Finding::new(
        "pwm-shutdown",
        Severity::Warning,
        Key::Duty,
        message,
        c.chip.cite(Section::Shutdown),
        remedy,
    ))
}

/// A chip takes one dimming method at each start, so a setting for the other does nothing.
fn dimming_method(c: &Circuit) -> Option<Finding> {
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
    Some(Finding::new("dimming-method", severity, Key::Dim, message, c.chip.cite(Section::Pwm), remedy))
}

fn dimming_ratio(c: &Circuit) -> Option<Finding> {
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
    Some(Finding::new(
        "dimming-ratio",
        Severity::Warning,
        Key::Duty,
        message,
        c.chip.cite(c.chip.dimming.lowest_duty_section),
        remedy,
    ))
}

fn dimming_floor(c: &Circuit) -> Option<Finding> {
    let (_, duty) = pwm(c).filter(|&(_, duty)| duty > 0.0 && c.chip.floor_lifts(duty))?;
    let message = format!(
        "A duty of {} gives {} a string, not {}: the reference has a floor, and the LEDs dim no lower than {} of full scale.",
        Fraction.show_short(duty),
        Amp.show(c.i_full * c.brightness_share()),
        Amp.show(c.i_full * duty),
        Fraction.show_digits(c.chip.dimming_floor(), 2)
    );
    let remedy = Remedy::advice("For a darker setting, use a chip without such a floor.");
    Some(Finding::new("dimming-floor", Severity::Note, Key::Duty, message, c.chip.cite(Section::Pwm), remedy))
}

fn easyscale_from_zero(c: &Circuit) -> Option<Finding> {
    let source = c.chip.zero_erratum().filter(|_| c.brightness == Brightness::Code(0))?;
    let message = "A step up from code 0 (0 mV) can bypass soft start and destroy the chip.".into();
    let remedy =
        Remedy::number(Key::Code, 1.0, "Go no lower than code {}, and shut the chip down for darkness.");
    Some(Finding::new("easyscale-from-zero", Severity::Warning, Key::Code, message, source.into(), remedy))
}

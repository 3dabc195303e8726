//! The timed events that drive a simulation, and their spelling: `1m:open:1`.

use crate::catalog::chips::Chip;
use crate::design::{MAX_SERIES, MAX_STRINGS, Notation, Scale, pick};
use crate::support::text::counted;
use crate::support::units::{Unit, ValueError, normalize};
use std::fmt;

pub(crate) const MAX_EVENTS: usize = 32;
/// The longest run, in seconds.
pub const MAX_STOP: f64 = 2.0;
/// A step of the input takes this long unless it says otherwise.
pub(crate) const DEFAULT_RAMP: f64 = 10e-6;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Action {
    Enable,
    Disable,
    Vin {
        volts: f64,
        ramp: f64,
    },
    Duty(f64),
    Code(u16),
    /// One string, or all.
    Open(Option<u32>),
    Reconnect(Option<u32>),
    Short {
        string: u32,
        leds: u32,
    },
    /// Takes a string away and ties its pin to ground.
    Ground(u32),
    ShortOutput(f64),
    Ambient(f64),
    OpenFeedback,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Timed {
    pub time: f64,
    pub action: Action,
}

/// Each kind of event: its name, an example of what follows the name, and what it does.
pub const EVENT_KINDS: &[(&str, &str, &str)] = &[
    ("enable", "", "Raise the enable pin, with the dimming signal or the EasyScale sequence"),
    ("disable", "", "Pull the enable pin low"),
    ("vin", ":3:100u", "Ramp the input to a voltage in a time"),
    ("duty", ":25%", "Change the PWM duty"),
    ("code", ":16", "Send an EasyScale code"),
    ("open", ":1", "Open a string, or all"),
    ("reconnect", ":1", "Mend a string, or all"),
    ("short", ":1:2", "Short LEDs in a string: the string, then how many"),
    ("ground", ":1", "Take a string away and ground its IFB pin"),
    ("short-output", ":0.5", "Put a resistance across the output"),
    ("ambient", ":180", "Change the ambient temperature"),
    ("open-feedback", "", "Open the AVDD divider"),
];

pub(crate) fn event_kinds(
    chip: &Chip,
) -> impl Iterator<Item = &'static (&'static str, &'static str, &'static str)> {
    EVENT_KINDS.iter().filter(|(name, example, _)| {
        read_event(&format!("0:{name}{example}"))
            .is_ok_and(|event| event.misfit(chip, MAX_STRINGS, MAX_SERIES).is_none())
    })
}

const fn scale(unit: Unit, min: f64, max: f64) -> Scale {
    Scale { unit, exponent: -3, min, max }
}

const TIME: Scale = scale(Unit::Second, 0.0, MAX_STOP);

fn read_event(text: &str) -> Result<Timed, ValueError> {
    let misfit = |expected: &'static str| ValueError::form(text, expected);
    let parts: Vec<&str> = text.split(':').map(str::trim).collect();
    let [time, name, values @ ..] = &parts[..] else {
        return Err(misfit("write time:event, as in 1m:open:1"));
    };
    let number = |text: &str, scale: Scale| scale.read(text, Notation::File);
    let whole = |text: &str, min: u32, max: u32| match number(
        text,
        Scale { exponent: 0, ..scale(Unit::Plain, min.into(), max.into()) },
    )? {
        value if value.fract() == 0.0 => Ok(value as u32),
        _ => Err(ValueError::NotWhole(text.into())),
    };
    let string = |text: &str| whole(text, 1, MAX_STRINGS);
    let strings =
        |text: &str| if text.eq_ignore_ascii_case("all") { Ok(None) } else { string(text).map(Some) };
    let volts = |text: &str| number(text, scale(Unit::Volt, 0.0, 40.0));
    let names: Vec<&'static str> = EVENT_KINDS.iter().map(|kind| kind.0).collect();
    let action = match (pick(name, &names)?, values) {
        ("enable", []) => Action::Enable,
        ("disable", []) => Action::Disable,
        ("vin", [to]) => Action::Vin { volts: volts(to)?, ramp: DEFAULT_RAMP },
        ("vin", [to, ramp]) => Action::Vin { volts: volts(to)?, ramp: number(ramp, TIME)? },
        ("duty", [duty]) => {
            Action::Duty(number(duty, Scale { exponent: -2, ..scale(Unit::Fraction, 0.0, 1.0) })?)
        }
        ("code", [code]) => Action::Code(whole(code, 0, 511)? as u16),
        ("open", [which]) => Action::Open(strings(which)?),
        ("reconnect", [which]) => Action::Reconnect(strings(which)?),
        ("short", [which]) => Action::Short { string: string(which)?, leds: 1 },
        ("short", [which, leds]) => {
            Action::Short { string: string(which)?, leds: whole(leds, 1, MAX_SERIES)? }
        }
        ("ground", [which]) => Action::Ground(string(which)?),
        ("short-output", [ohms]) => Action::ShortOutput(number(ohms, scale(Unit::Ohm, 0.1, 1e6))?),
        ("ambient", [celsius]) => {
            Action::Ambient(number(celsius, Scale { exponent: 0, ..scale(Unit::Celsius, -55.0, 250.0) })?)
        }
        ("open-feedback", []) => Action::OpenFeedback,
        _ => return Err(misfit("this event takes other values; examples are vin:3:100u, open:1, short:1:2")),
    };
    Ok(Timed { time: number(time, TIME)?, action })
}

/// Reads events that are separated by semicolons, and puts them in the order of time.
pub(crate) fn read_events(text: &str) -> Result<Vec<Timed>, ValueError> {
    let mut events: Vec<Timed> = normalize(text)
        .split(';')
        .filter(|item| !item.trim().is_empty())
        .map(read_event)
        .collect::<Result<_, _>>()?;
    if events.is_empty() || events.len() > MAX_EVENTS {
        return Err(ValueError::Form {
            text: text.chars().take(30).collect(),
            expected: "give 1 to 32 events",
        });
    }
    events.sort_by(|a, b| a.time.total_cmp(&b.time));
    Ok(events)
}

impl Action {
    /// A sentence without its full stop.
    pub fn in_words(self, chip: &Chip) -> String {
        let which =
            |string: Option<u32>| string.map_or("Every string".into(), |number| format!("String {number}"));
        match self {
            Action::Enable => format!("{} goes high", chip.pins.enable),
            Action::Disable => format!("{} goes low", chip.pins.enable),
            Action::Vin { volts, ramp } => {
                format!("The input moves to {} in {}", Unit::Volt.show(volts), Unit::Second.show_short(ramp))
            }
            Action::Duty(duty) => format!("The PWM duty changes to {}", Unit::Fraction.show_short(duty)),
            Action::Code(code) => format!("Code {code} is sent"),
            Action::Open(string) => which(string) + " opens",
            Action::Reconnect(string) => which(string) + " is mended",
            Action::Short { string, leds } => format!("String {string} has {} shorted", counted(leds, "LED")),
            Action::Ground(string) => format!("String {string} is taken away, and its pin grounded"),
            Action::ShortOutput(ohms) => format!("{} is put across the output", Unit::Ohm.show_short(ohms)),
            Action::Ambient(celsius) => {
                format!("The ambient temperature changes to {}", Unit::Celsius.show_short(celsius))
            }
            Action::OpenFeedback => "The AVDD divider opens".into(),
        }
    }
}

impl Timed {
    pub fn in_words(&self, chip: &Chip) -> String {
        format!("{} at {}", self.action.in_words(chip), Unit::Second.show_short(self.time))
    }

    /// The string that the event singles out.
    pub fn string(&self) -> Option<u32> {
        match self.action {
            Action::Open(string) | Action::Reconnect(string) => string,
            Action::Short { string, .. } | Action::Ground(string) => Some(string),
            _ => None,
        }
    }

    pub fn grounds(&self, string: u32) -> bool {
        self.action == Action::Ground(string)
    }

    pub fn is_fault(&self) -> bool {
        matches!(
            self.action,
            Action::Open(_) | Action::Short { .. } | Action::Ground(_) | Action::ShortOutput(_)
        )
    }

    /// Why the event cannot happen in a circuit.
    pub fn misfit(&self, chip: &Chip, strings: u32, series: u32) -> Option<String> {
        let reason = match (self.action, chip.protocol()) {
            _ if self.string().is_some_and(|string| string > strings) => {
                format!("the design has {}", counted(strings, "string"))
            }
            (Action::Short { leds, .. }, _) if leds > series => {
                format!("a string has {}", counted(series, "LED"))
            }
            (Action::Code(_), None) => format!("the {} has no EasyScale interface", chip.part_number()),
            (Action::Code(code), Some(protocol)) if code > protocol.top_code() => {
                format!("the highest code is {}", protocol.top_code())
            }
            (Action::Ground(_), _) if chip.sinks().is_none() => {
                format!("the {} has no IFB pins", chip.part_number())
            }
            (Action::OpenFeedback, _) if chip.bias.is_none() => {
                format!("the {} has no AVDD supply", chip.part_number())
            }
            _ => return None,
        };
        Some(format!("“{}” cannot happen: {reason}", self.in_words(chip)))
    }
}

impl fmt::Display for Timed {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let which = |string: Option<u32>| string.map_or("all".into(), |number| number.to_string());
        let action = match self.action {
            Action::Enable => "enable".into(),
            Action::Disable => "disable".into(),
            Action::Vin { volts, ramp: DEFAULT_RAMP } => format!("vin:{}", Unit::Volt.spell(volts)),
            Action::Vin { volts, ramp } => {
                format!("vin:{}:{}", Unit::Volt.spell(volts), Unit::Second.spell(ramp))
            }
            Action::Duty(duty) => format!("duty:{}", Unit::Fraction.spell(duty)),
            Action::Code(code) => format!("code:{code}"),
            Action::Open(string) => format!("open:{}", which(string)),
            Action::Reconnect(string) => format!("reconnect:{}", which(string)),
            Action::Short { string, leds } => format!("short:{string}:{leds}"),
            Action::Ground(string) => format!("ground:{string}"),
            Action::ShortOutput(ohms) => format!("short-output:{}", Unit::Ohm.spell(ohms)),
            Action::Ambient(celsius) => format!("ambient:{}", Unit::Celsius.spell(celsius)),
            Action::OpenFeedback => "open-feedback".into(),
        };
        write!(f, "{}:{action}", Unit::Second.spell(self.time))
    }
}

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

/// An example of each kind that can happen to a chip.
pub(super) fn examples(chip: &Chip) -> impl Iterator<Item = Action> {
    let all =
        EVENT_KINDS.iter().filter_map(|(name, values, _)| read_event(&format!("0:{name}{values}")).ok());
    all.filter(|event| event.misfit(chip, MAX_STRINGS, MAX_SERIES).is_none()).map(|event| event.action)
}

/// One of the numbers that an event takes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Operand {
    pub label: &'static str,
    pub scale: Scale,
    /// Whether `all` can stand in its place.
    pub takes_all: bool,
}

const fn operand(label: &'static str, unit: Unit, exponent: i32, min: f64, max: f64) -> Operand {
    Operand { label, scale: Scale { unit, exponent, min, max }, takes_all: false }
}

pub(super) const TIME: Operand = operand("Time", Unit::Second, -3, 0.0, MAX_STOP);
pub(super) const VOLTS: Operand = operand("Voltage", Unit::Volt, 0, 0.0, 40.0);
pub(super) const RAMP: Operand = operand("Ramp time", Unit::Second, -6, 0.0, MAX_STOP);
pub(super) const DUTY: Operand = operand("Duty", Unit::Fraction, -2, 0.0, 1.0);
pub(super) const CODE: Operand = operand("Code", Unit::Plain, 0, 0.0, 511.0);
pub(super) const STRING: Operand = operand("String", Unit::Plain, 0, 1.0, MAX_STRINGS as f64);
pub(super) const STRINGS: Operand = Operand { takes_all: true, ..STRING };
pub(super) const LEDS: Operand = operand("LEDs", Unit::Plain, 0, 1.0, MAX_SERIES as f64);
pub(super) const OHMS: Operand = operand("Resistance", Unit::Ohm, 0, 0.1, 1e6);
pub(super) const CELSIUS: Operand = operand("Temperature", Unit::Celsius, 0, -55.0, 250.0);

impl Operand {
    /// `None` stands for all.
    pub(super) fn read(&self, text: &str, notation: Notation) -> Result<Option<f64>, ValueError> {
        if self.takes_all && text.trim().eq_ignore_ascii_case("all") {
            return Ok(None);
        }
        match self.scale.read(text, notation)? {
            value if self.scale.unit == Unit::Plain && value.fract() != 0.0 => {
                Err(ValueError::NotWhole(text.into()))
            }
            value => Ok(Some(value)),
        }
    }
}

fn read_event(text: &str) -> Result<Timed, ValueError> {
    let misfit = |expected: &'static str| ValueError::form(text, expected);
    let parts: Vec<&str> = text.split(':').map(str::trim).collect();
    let [time, name, values @ ..] = &parts[..] else {
        return Err(misfit("write time:event, as in 1m:open:1"));
    };
    let number =
        |text: &str, operand: Operand| operand.read(text, Notation::File).map(Option::unwrap_or_default);
    let whole = |text: &str, operand: Operand| number(text, operand).map(|value| value as u32);
    let strings =
        |text: &str| STRINGS.read(text, Notation::File).map(|which| which.map(|value| value as u32));
    let names: Vec<&'static str> = EVENT_KINDS.iter().map(|kind| kind.0).collect();
    let action = match (pick(name, &names)?, values) {
        ("enable", []) => Action::Enable,
        ("disable", []) => Action::Disable,
        ("vin", [to]) => Action::Vin { volts: number(to, VOLTS)?, ramp: DEFAULT_RAMP },
        ("vin", [to, ramp]) => Action::Vin { volts: number(to, VOLTS)?, ramp: number(ramp, RAMP)? },
        ("duty", [duty]) => Action::Duty(number(duty, DUTY)?),
        ("code", [code]) => Action::Code(whole(code, CODE)? as u16),
        ("open", [which]) => Action::Open(strings(which)?),
        ("reconnect", [which]) => Action::Reconnect(strings(which)?),
        ("short", [which]) => Action::Short { string: whole(which, STRING)?, leds: 1 },
        ("short", [which, leds]) => Action::Short { string: whole(which, STRING)?, leds: whole(leds, LEDS)? },
        ("ground", [which]) => Action::Ground(whole(which, STRING)?),
        ("short-output", [ohms]) => Action::ShortOutput(number(ohms, OHMS)?),
        ("ambient", [celsius]) => Action::Ambient(number(celsius, CELSIUS)?),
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

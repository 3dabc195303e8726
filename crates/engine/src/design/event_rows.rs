//! Events as a form shows them: a title, and a field for each value.

use super::events::{self, Operand, read_events};
use super::{Action, Cause, Key, MAX_EVENTS, Notation, Problem, Timed};
use crate::catalog::chips::Chip;
use crate::support::units::ValueError;

/// One event as it is typed, which need not be readable yet.
#[derive(Clone, Debug, PartialEq)]
pub struct EventRow {
    /// What it does: “Open a string”.
    pub title: &'static str,
    /// Its name in a link.
    name: &'static str,
    /// Its time, and then its own values.
    pub fields: Vec<EventField>,
}

/// One value of an event.
#[derive(Clone, Debug, PartialEq)]
pub struct EventField {
    /// A bare number is in the [`unit`](EventField::unit).
    pub text: String,
    operand: &'static Operand,
}

impl EventField {
    /// What the value is.
    pub fn label(&self) -> String {
        format!("{}{}", self.operand.label, if self.operand.takes_all { ", or “all”" } else { "" })
    }

    /// The unit beside the field.
    pub fn unit(&self) -> String {
        self.operand.scale.unit.prefixed(self.operand.scale.exponent)
    }

    /// The value as a file spells it.
    pub fn spelling(&self) -> Result<String, ValueError> {
        let value = self.operand.read(&self.text, Notation::Form)?;
        Ok(value.map_or("all".into(), |value| self.operand.scale.write(value, Notation::File)))
    }
}

impl EventRow {
    fn of(Timed { time, action }: Timed) -> EventRow {
        use events::{CELSIUS, CODE, DUTY, LEDS, OHMS, RAMP, STRING, STRINGS, TIME, VOLTS};
        let count = |number: u32| Some(f64::from(number));
        let (name, title, values): (_, _, &[(&'static Operand, Option<f64>)]) = match action {
            Action::Enable => ("enable", "Enable the chip", &[]),
            Action::Disable => ("disable", "Disable the chip", &[]),
            Action::Vin { volts, ramp } => {
                ("vin", "Change the input", &[(&VOLTS, Some(volts)), (&RAMP, Some(ramp))])
            }
            Action::Duty(duty) => ("duty", "Change the PWM duty", &[(&DUTY, Some(duty))]),
            Action::Code(code) => ("code", "Send an EasyScale code", &[(&CODE, count(code.into()))]),
            Action::Open(which) => ("open", "Open a string", &[(&STRINGS, which.map(f64::from))]),
            Action::Reconnect(which) => {
                ("reconnect", "Reconnect a string", &[(&STRINGS, which.map(f64::from))])
            }
            Action::Short { string, leds } => {
                ("short", "Short LEDs", &[(&STRING, count(string)), (&LEDS, count(leds))])
            }
            Action::Ground(string) => ("ground", "Ground an IFB pin", &[(&STRING, count(string))]),
            Action::ShortOutput(ohms) => ("short-output", "Short the output", &[(&OHMS, Some(ohms))]),
            Action::Ambient(celsius) => ("ambient", "Change the ambient", &[(&CELSIUS, Some(celsius))]),
            Action::OpenFeedback => ("open-feedback", "Open the AVDD divider", &[]),
        };
        let field = |&(operand, value): &(&'static Operand, Option<f64>)| EventField {
            text: value.map_or("all".into(), |value| operand.scale.write(value, Notation::Form)),
            operand,
        };
        EventRow { title, name, fields: [(&TIME, Some(time))].iter().chain(values).map(field).collect() }
    }

    /// The rows of events as a file spells them.
    pub fn read(spelling: &str) -> Vec<EventRow> {
        read_events(spelling).unwrap_or_default().into_iter().map(EventRow::of).collect()
    }

    /// One of each kind that can happen to a chip, with usual values, to follow these rows.
    pub fn to_follow(rows: &[EventRow], chip: &Chip) -> Vec<EventRow> {
        let times =
            rows.iter().filter_map(|row| events::TIME.read(&row.fields[0].text, Notation::Form).ok()?);
        // A start-up takes longer to settle than any other change.
        let after = |last: f64| last + if last > 0.0 { 4e-3 } else { 12e-3 };
        let time = times.reduce(f64::max).map_or(1e-3, |last| (1e3 * after(last)).round() / 1e3);
        let examples =
            events::examples(chip).map(|action| Timed { time: time.min(events::MAX_STOP), action });
        examples.map(EventRow::of).collect()
    }

    /// The rows as a file spells them, or the first value that cannot be read.
    pub fn spelling(rows: &[EventRow]) -> Result<String, Problem> {
        let refusal = |text: String| Problem::of(Key::Events, Cause::Conflict(text));
        if rows.len() > MAX_EVENTS {
            return Err(refusal(format!("a run takes at most {MAX_EVENTS} events")));
        }
        let event = |(index, row): (usize, &EventRow)| {
            let value = |field: &EventField| {
                let place = format!("{} of event {}", field.operand.label, index + 1);
                field.spelling().map_err(|error| refusal(format!("{place}: {error}")))
            };
            let mut parts: Vec<String> = row.fields.iter().map(value).collect::<Result<_, _>>()?;
            parts.insert(1, row.name.into());
            Ok(parts.join(":"))
        };
        Ok(rows.iter().enumerate().map(event).collect::<Result<Vec<_>, Problem>>()?.join(";"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::design::EVENT_KINDS;

    fn typed(spelling: &str, texts: &[&str]) -> Result<String, String> {
        let mut rows = EventRow::read(spelling);
        rows[0].fields.iter_mut().zip(texts).for_each(|(field, text)| field.text = (*text).into());
        EventRow::spelling(&rows).map_err(|problem| problem.explanation())
    }

    #[test]
    fn every_kind_of_event_comes_back_from_its_row() {
        let examples = EVENT_KINDS.iter().map(|(name, values, _)| format!("1.5m:{name}{values}"));
        for spelling in examples.chain(["0:open:all;2:vin:0:0".into()]) {
            assert_eq!(EventRow::spelling(&EventRow::read(&spelling)), Ok(spelling));
        }
    }

    #[test]
    fn a_bare_number_is_in_the_unit_beside_its_field() {
        assert_eq!(typed("1m:vin:3", &["4", "3,3", "50"]).unwrap(), "4m:vin:3.3:50u");
        assert_eq!(typed("1m:vin:3", &["1 s", "900 mV", "2m"]).unwrap(), "1:vin:0.9:2m");
        assert_eq!(typed("1m:duty:1", &["0", "25"]).unwrap(), "0:duty:25%");
    }

    #[test]
    fn a_bad_value_is_named_and_never_becomes_another_event() {
        assert_eq!(
            typed("1m:open:1", &["1", "1.5"]).unwrap_err(),
            "String of event 1: “1.5” is not a whole number"
        );
        for text in ["", "1:2", "1;2m:disable", "all"] {
            assert!(
                typed("1m:short:1", &["1", text]).unwrap_err().starts_with("String of event 1"),
                "{text}"
            );
        }
    }

    #[test]
    fn a_new_event_follows_the_last_within_the_longest_run() {
        for (spelling, milliseconds) in
            [("", "1"), ("0:enable", "12"), ("9m:open:1;1m:disable", "13"), ("2:enable", "2000")]
        {
            let offered = EventRow::to_follow(&EventRow::read(spelling), Chip::named("TPS61165").unwrap());
            assert_eq!(offered[0].fields[0].text, milliseconds);
        }
    }
}

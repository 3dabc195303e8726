//! What a rule reports.

use super::Rule;
use super::wording::Objection;
use crate::circuit::{Circuit, edit};
use crate::design::{Design, Key, Notation, Value};
use crate::support::severity::Severity;

/// What a remedy changes, in the order in which remedies are offered.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum RemedyKind {
    /// Another part or value.
    Part,
    /// Another driver for the same LEDs.
    Chip,
    /// The LEDs, their current, the supply or the panel's rails: the design then does something else.
    Requirement,
    /// A known cure in firmware or in added circuitry, which no key describes.
    Workaround,
}

impl RemedyKind {
    /// The word for it in JSON: `part`.
    pub fn name(self) -> &'static str {
        match self {
            RemedyKind::Part => "part",
            RemedyKind::Chip => "chip",
            RemedyKind::Requirement => "requirement",
            RemedyKind::Workaround => "workaround",
        }
    }
}

/// The keys that say what the board is for. The setting resistor counts unless the chip changes too.
const REQUIREMENTS: &[Key] = {
    use Key::*;
    &[
        Vin, SupplyI, Leds, PanelV, PanelI, Ta, TaMin, Duty, Code, BiasVin, Avdd, AvddLoad, Vgh, VghLoad,
        Vgl, VglLoad, Vcom, VcomLoad,
    ]
};

/// One way out of a finding.
#[derive(Clone, Debug, PartialEq)]
pub struct Remedy {
    pub(crate) text: String,
    /// `None` takes a key away. Empty where no value would do it.
    pub(crate) changes: Vec<(Key, Option<Value>)>,
    /// Set where the keys alone do not tell.
    pub(crate) kind: Option<RemedyKind>,
}

impl Remedy {
    pub(crate) fn advice(text: impl Into<String>) -> Self {
        Remedy { text: text.into(), changes: Vec::new(), kind: None }
    }

    /// Sets some keys. A value that its key would refuse is still worth saying, but cannot be applied.
    pub(crate) fn setting(values: impl IntoIterator<Item = (Key, Value)>, text: String) -> Self {
        let changes: Vec<(Key, Option<Value>)> =
            values.into_iter().map(|(key, value)| (key, Some(value))).collect();
        let is_accepted =
            changes.iter().all(|(key, value)| value.as_ref().is_none_or(|value| key.input().accepts(value)));
        Remedy { text, changes: if is_accepted { changes } else { Vec::new() }, kind: None }
    }

    /// Sets a key. `{}` in the text stands for the value with its unit.
    pub(crate) fn set(key: Key, value: Value, text: &str) -> Self {
        let text = text.replace("{}", &key.input().show(&value));
        Remedy::setting([(key, value)], text)
    }

    pub(crate) fn number(key: Key, value: f64, text: &str) -> Self {
        Remedy::set(key, Value::Number(value), text)
    }

    pub(crate) fn disconnect() -> Self {
        Remedy::set(
            Key::Disconnect,
            Value::Word("on"),
            "Put a switch in series with the LEDs, and open it in shutdown.",
        )
    }

    /// Turns one design into another, which may be on another chip.
    pub(crate) fn between(from: &Design, to: &Design, text: String) -> Self {
        let set = to.keys().filter(|&key| from.get(key) != to.get(key));
        let dropped = from.keys().filter(|&key| !to.has(key));
        Remedy {
            text,
            changes: set.chain(dropped).map(|key| (key, to.get(key).cloned())).collect(),
            kind: None,
        }
    }

    pub(crate) fn of_kind(self, kind: RemedyKind) -> Self {
        Remedy { kind: Some(kind), ..self }
    }

    pub(crate) fn touches(&self, key: Key) -> bool {
        self.changes.iter().any(|(changed, _)| *changed == key)
    }

    /// Whether it would leave a part's number, which is not in the library, on another part's values.
    pub(crate) fn mislabels(&self, design: &Design) -> bool {
        let described = [
            (Key::Inductor, &[Key::L, Key::Dcr, Key::ISat, Key::IRms][..]),
            (Key::Capacitor, &[Key::COut, Key::COutV, Key::COutType, Key::COutSize, Key::Esr]),
            (Key::Diode, &[Key::DiodeVr, Key::DiodeIf, Key::DiodeIpk, Key::DiodeKind]),
        ];
        described.into_iter().any(|(part, values)| {
            design.unlisted(part).is_some()
                && !self.touches(part)
                && values.iter().any(|&key| self.touches(key))
        })
    }

    /// How drastic it is.
    pub fn kind(&self) -> RemedyKind {
        let changes_current =
            !self.touches(Key::Chip) && (self.touches(Key::RIset) || self.touches(Key::RSet));
        let is_kept = |key: Key| self.touches(Key::Chip) && key == Key::Code;
        if let Some(kind) = self.kind {
            kind
        } else if changes_current || REQUIREMENTS.iter().any(|&key| self.touches(key) && !is_kept(key)) {
            RemedyKind::Requirement
        } else if self.touches(Key::Chip) {
            RemedyKind::Chip
        } else {
            RemedyKind::Part
        }
    }

    /// What to do, in words.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The keys that it sets, spelled as in a file. An empty text takes away a key that the new chip
    /// does not have. There are none where the remedy is no value.
    pub fn changes(&self) -> Vec<(Key, String)> {
        let spelled = |(key, value): &(Key, Option<Value>)| {
            (*key, value.as_ref().map_or_else(String::new, |value| key.input().write(value, Notation::File)))
        };
        self.changes.iter().map(spelled).collect()
    }

    /// The design as a program gets it that writes the changes over its link.
    pub(crate) fn written_over(&self, design: &Design) -> Design {
        self.changes.iter().fold(design.clone(), |design, (key, value)| match value {
            Some(value) => design.with(*key, value.clone()),
            None => design.without(&[*key]),
        })
    }

    /// The design with the remedy applied.
    pub fn applied(&self, design: &Design) -> Design {
        let change = |design: Design, (key, value): &(Key, Option<Value>)| match value {
            // A change of chip or of inductor lists every key that changes with it.
            Some(value) if self.touches(Key::Chip) || self.touches(Key::Inductor) => {
                design.with(*key, value.clone())
            }
            None => design.without(&[*key]),
            Some(_) => edit::changed(&design, *key, value.clone()),
        };
        self.changes.iter().fold(design.clone(), change)
    }
}

/// What one rule has to say about a design.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Finding {
    /// A stable name: `peak-current`.
    pub rule: &'static str,
    /// How grave it is.
    pub severity: Severity,
    /// The input that it concerns most.
    pub key: Key,
    /// What is wrong, with the numbers.
    pub message: String,
    /// The datasheet's section that the rule rests on.
    pub source: String,
    /// What else the rules find for the same cause, and what goes away with it.
    pub consequences: Vec<Finding>,
    pub(crate) of: Rule,
    pub(crate) part: &'static str,
    /// Whether a typical board breaks a limit in normal operation.
    pub(crate) is_typical: bool,
    /// Never empty.
    pub(crate) remedies: Vec<Remedy>,
}

impl Finding {
    pub(super) fn new(c: &Circuit, rule: Rule, objection: Objection) -> Self {
        let (Objection { severity, key, part, message, source, remedy, is_typical }, definition) =
            (objection, rule.definition());
        Finding {
            rule: definition.name,
            of: rule,
            severity,
            key,
            message,
            source: match (definition.limit_from, source.unwrap_or_else(|| c.chip.cite(definition.section))) {
                (Some(origin), cited) => format!("{origin}. Background: {cited}"),
                (None, cited) => cited,
            },
            consequences: Vec::new(),
            part: if definition.is_about_the_chip { Key::Chip } else { part }.part(),
            is_typical,
            remedies: vec![remedy],
        }
    }

    /// For a list that people read: where it has more than four notes, those that only inform give way.
    #[doc(hidden)]
    pub fn thin_out(findings: &mut Vec<Finding>) {
        const MOST_NOTES: usize = 4;
        let is_note = |finding: &Finding| finding.severity == Severity::Note;
        for informative in [Rule::DiscontinuousConduction, Rule::CapacitorDerating] {
            if findings.iter().filter(|finding| is_note(finding)).count() > MOST_NOTES {
                findings.retain(|finding| !is_note(finding) || finding.of != informative);
            }
        }
    }

    /// The part that it is about: `U1`. [`Circuit::designator`](crate::circuit::Circuit::designator) gives the board's own name for it.
    pub fn part(&self) -> &'static str {
        self.part
    }

    /// The ways out, in order: another part or value, another chip, and a change to the requirement.
    pub fn remedies(&self) -> &[Remedy] {
        &self.remedies
    }

    /// The first remedy, in words.
    pub fn fix(&self) -> &str {
        self.remedies[0].text()
    }

    /// The keys that the first remedy sets: see [`Remedy::changes`].
    pub fn changes(&self) -> Vec<(Key, String)> {
        self.remedies[0].changes()
    }

    /// The design with the first remedy applied.
    pub fn fixed(&self, design: &Design) -> Design {
        self.remedies[0].applied(design)
    }
}

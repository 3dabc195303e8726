//! The one place where the design changes, which gives undo and the link for free.
//! It knows nothing of the browser.

use super::other_chips::OtherChipInputs;
use boostlight_engine::sim::EventRow;
use boostlight_engine::{Circuit, Design, Key, Problem};
use std::collections::BTreeMap;
use std::sync::Arc;

const MOST_STEPS: usize = 200;
/// What a switch between a panel and LEDs converts or drops.
const OF_THE_LOAD: [Key; 11] = {
    use Key::*;
    [PanelV, PanelI, Leds, Vf, VfMin, VfMax, Led, VfPoints, RIset, RSet, Events]
};

/// A place to type in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Field {
    Input(Key),
    /// The wanted LED current, which sets the resistor.
    Current,
}

pub const EVENTS: Field = Field::Input(Key::Events);

pub enum Message {
    Type(Field, String),
    /// The run's events, which are typed in several fields and count as one.
    TypeEvents(Vec<EventRow>),
    /// The focus has left the field.
    Leave(Field),
    /// The same design, changed in several keys.
    Replace(Design),
    /// Another design altogether, which has nothing set aside.
    Open(Design),
    /// From a panel to one's own LEDs, or back.
    SwitchLoad,
    ForgetOtherChips,
    Undo,
    Redo,
}

#[derive(Clone)]
struct Draft {
    text: String,
    problem: Option<Problem>,
}

#[derive(Clone)]
pub struct Editor {
    /// Every value that could be read, though they may not fit together.
    design: Design,
    /// The last design in which they did.
    pub circuit: Arc<Circuit>,
    conflicts: Vec<Problem>,
    pub other_chips: OtherChipInputs,
    /// The design as it was before the last switch between a panel and LEDs.
    other_load: Option<Design>,
    /// What was typed, while it has the focus or cannot be read.
    drafts: BTreeMap<Field, Draft>,
    /// The rows of the events, while those have a draft.
    typed_events: Vec<EventRow>,
    past: Vec<Arc<Circuit>>,
    future: Vec<Arc<Circuit>>,
    /// Keystrokes in one field make one step to undo.
    typing_in: Option<Field>,
    /// The design before the first keystroke of a part number. Each keystroke is applied to it, so that the texts on
    /// the way to the number leave no trace.
    before_typing: Option<(Field, Design)>,
}

impl Editor {
    pub fn new(circuit: Circuit) -> Self {
        let (design, circuit) = (circuit.design().clone(), Arc::new(circuit));
        Editor {
            design,
            circuit,
            conflicts: Vec::new(),
            other_chips: OtherChipInputs::default(),
            other_load: None,
            drafts: BTreeMap::new(),
            typed_events: Vec::new(),
            past: Vec::new(),
            future: Vec::new(),
            typing_in: None,
            before_typing: None,
        }
    }

    pub fn update(&mut self, message: Message) {
        self.before_typing = match (&message, self.before_typing.take()) {
            (Message::Type(field, _), Some(before)) if before.0 == *field => Some(before),
            (Message::Type(field @ Field::Input(Key::Inductor | Key::Capacitor | Key::Diode), _), _) => {
                Some((*field, self.design.clone()))
            }
            _ => None,
        };
        match message {
            Message::Type(field, text) => self.typed(field, self.edited(field, &text), text),
            Message::TypeEvents(rows) => {
                let edited = EventRow::spelling(&rows).and_then(|text| self.edited(EVENTS, &text));
                self.typed_events = rows;
                self.typed(EVENTS, edited, String::new());
            }
            Message::Leave(field) => {
                self.drafts.retain(|&other, draft| other != field || draft.problem.is_some());
                self.typing_in = None;
            }
            Message::Replace(design) => {
                self.drafts.clear();
                self.adopt(design, None);
            }
            Message::Open(design) => {
                (self.design, self.other_chips) = (design.clone(), OtherChipInputs::default());
                self.other_load = None;
                self.update(Message::Replace(design));
            }
            Message::SwitchLoad => {
                let switched = self.with_other_load();
                self.other_load = Some(self.circuit.design().clone());
                self.update(Message::Replace(switched));
            }
            Message::ForgetOtherChips => self.other_chips = OtherChipInputs::default(),
            // The first step back from an invalid entry takes back that entry.
            Message::Undo if self.is_stale() => self.restore(self.circuit.clone()),
            Message::Undo => {
                if let Some(earlier) = self.past.pop() {
                    self.future.push(self.circuit.clone());
                    self.restore(earlier);
                }
            }
            Message::Redo => {
                if let Some(later) = self.future.pop() {
                    self.past.push(self.circuit.clone());
                    self.restore(later);
                }
            }
        }
    }

    /// The load as it was last described the other way, or else the present one converted.
    fn with_other_load(&self) -> Design {
        let (circuit, is_panel) = (&self.circuit, self.circuit.design().is_panel());
        let converted = if is_panel { circuit.as_own_leds() } else { circuit.as_panel() };
        let restored = self.other_load.as_ref().filter(|kept| kept.is_panel() != is_panel).map(|kept| {
            let (kept, mut design) = (kept.with_chip(circuit.driver()), converted.clone());
            for key in OF_THE_LOAD {
                design.remove(key);
                _ = kept.spelling(key).map(|text| design.set(key, &text));
            }
            design
        });
        restored.filter(|design| design.circuit().is_ok()).unwrap_or(converted)
    }

    pub fn forget_history(&mut self) {
        self.past.clear();
    }

    fn edited(&self, field: Field, text: &str) -> Result<Design, Problem> {
        match field {
            Field::Input(key) => {
                self.before_typing.as_ref().map_or(&self.design, |before| &before.1).edited(key, text)
            }
            Field::Current if text.trim().is_empty() => Ok(self.design.clone()),
            Field::Current => {
                Design::read_current(text, true).map(|current| self.design.with_led_current(current))
            }
        }
    }

    fn typed(&mut self, field: Field, edited: Result<Design, Problem>, text: String) {
        if let Ok(design) = &edited {
            // An unreadable entry goes only when its field is set another way, or no longer exists.
            let untouched = |key: Key| design.spelling(key) == self.design.spelling(key);
            let exists = |key: Key| design.driver().is_none_or(|chip| key.input().applies_to(&chip));
            self.drafts.retain(|field, draft| {
                draft.problem.is_some()
                    && if let Field::Input(key) = *field {
                        untouched(key) && exists(key)
                    } else {
                        design.led_current() == self.design.led_current()
                    }
            });
        }
        self.drafts.insert(field, Draft { text, problem: edited.clone().err() });
        if let Ok(design) = edited {
            self.adopt(design, Some(field));
        }
    }

    fn adopt(&mut self, design: Design, typing_in: Option<Field>) {
        let design = self.other_chips.follow(&self.design, design);
        self.conflicts.clear();
        match design.circuit() {
            Ok(circuit) if design != *self.circuit.design() => {
                let earlier = std::mem::replace(&mut self.circuit, Arc::new(circuit));
                if typing_in.is_none() || typing_in != self.typing_in {
                    self.past.drain(..self.past.len().saturating_sub(MOST_STEPS));
                    self.past.push(earlier);
                }
                self.future.clear();
                self.typing_in = typing_in;
            }
            Ok(_) => {}
            Err(problems) => self.conflicts = problems.0,
        }
        self.design = design;
    }

    fn restore(&mut self, circuit: Arc<Circuit>) {
        self.design = circuit.design().clone();
        self.circuit = circuit;
        self.typing_in = None;
        self.drafts.clear();
        self.conflicts.clear();
    }

    pub fn design(&self) -> &Design {
        &self.design
    }

    /// What a field shows; empty where the default stands.
    pub fn text(&self, field: Field) -> String {
        let settled = || match field {
            Field::Input(key) => self.design.form_text(key),
            Field::Current => self
                .design
                .led_current()
                .map(|amps| format!("{:.*}", if amps < 0.01 { 2 } else { 1 }, amps * 1e3)),
        };
        self.drafts.get(&field).map(|draft| draft.text.clone()).or_else(settled).unwrap_or_default()
    }

    /// The events as they are typed, or else as they are given, or else the scenario's.
    pub fn events(&self) -> Vec<EventRow> {
        match self.drafts.contains_key(&EVENTS) {
            true => self.typed_events.clone(),
            false => EventRow::read(
                &self.design.spelling(Key::Events).unwrap_or_else(|| self.circuit.events_text()),
            ),
        }
    }

    pub fn problems(&self) -> impl Iterator<Item = (Field, &Problem)> {
        let unreadable =
            self.drafts.iter().filter_map(|(field, draft)| Some((*field, draft.problem.as_ref()?)));
        unreadable
            .chain(self.conflicts.iter().filter_map(|problem| Some((Field::Input(problem.key?), problem))))
    }

    /// What is wrong in a field, in words.
    pub fn problem_in(&self, field: Field) -> Option<String> {
        self.problems().find(|(at, _)| *at == field).map(|(_, problem)| problem.explanation())
    }

    /// Whether the results are of an earlier design than the form shows.
    pub fn is_stale(&self) -> bool {
        self.problems().next().is_some()
    }

    pub fn can_undo(&self) -> bool {
        !self.past.is_empty() || self.is_stale()
    }

    pub fn can_redo(&self) -> bool {
        !self.future.is_empty()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn editor() -> Editor {
        Editor::new(
            Design::from_link("chip=TPS61163A&vin=3..4.2&leds=7s2p&vf=3&riset=63.4k&l=10u")
                .circuit()
                .unwrap(),
        )
    }

    fn enter(editor: &mut Editor, key: Key, text: &str) {
        (1..=text.len()).for_each(|end| editor.update(Message::Type(Field::Input(key), text[..end].into())));
        editor.update(Message::Leave(Field::Input(key)));
    }

    #[test]
    fn an_unreadable_entry_stays_while_other_fields_change() {
        let mut editor = editor();
        enter(&mut editor, Key::L, "4.7uF");
        enter(&mut editor, Key::Vf, "3.1");
        assert_eq!(editor.text(Field::Input(Key::L)), "4.7uF");
        assert!(editor.is_stale());
        enter(&mut editor, Key::Inductor, "LPS4018-103ML");
        assert!(!editor.is_stale());
    }

    #[test]
    fn the_keystrokes_of_one_entry_are_one_step_to_undo() {
        let mut editor = editor();
        enter(&mut editor, Key::L, "6.8");
        editor.update(Message::Undo);
        assert_eq!((editor.text(Field::Input(Key::L)), editor.can_undo()), ("10".into(), false));
        editor.update(Message::Redo);
        assert_eq!(editor.text(Field::Input(Key::L)), "6.8");
    }

    #[test]
    fn ratings_stay_with_the_part_that_they_were_typed_for() {
        let mut editor = editor();
        enter(&mut editor, Key::ISat, "2");
        enter(&mut editor, Key::Inductor, "ACME-1");
        assert_eq!(editor.circuit.number(Key::ISat), Some(2.0));
        enter(&mut editor, Key::Inductor, "ACME-2");
        assert_eq!((editor.circuit.number(Key::ISat), editor.is_stale()), (None, false));
    }

    #[test]
    fn a_switch_to_a_panel_and_back_loses_nothing_on_either_side() {
        let mut editor = editor();
        let own = editor.design().clone();
        editor.update(Message::SwitchLoad);
        enter(&mut editor, Key::PanelV, "9.6");
        let panel = editor.design().clone();
        for expected in [own, panel] {
            editor.update(Message::SwitchLoad);
            assert_eq!(*editor.design(), expected);
        }
    }

    #[test]
    fn a_conflict_clears_when_the_other_field_is_mended() {
        let mut editor = editor();
        enter(&mut editor, Key::VfMax, "3.2");
        enter(&mut editor, Key::Vf, "3.4");
        assert_eq!(editor.problems().map(|(field, _)| field).collect::<Vec<_>>(), [Field::Input(Key::VfMax)]);
        enter(&mut editor, Key::VfMax, "3.6");
        assert!(editor.circuit.design().to_link().contains("vf=3.4&vf_max=3.6"));
    }
}

//! What the whole page shares: the design, what follows from it, and the simulation.

mod conditions;
mod editor;
mod faults;
mod history;
mod other_chips;
mod place;
mod remedies;
pub mod saved;
mod setup;

use crate::browser::{self, address};
use crate::widgets::effect;
use crate::worker::{Framing, Lane, Simulated, USUAL_SIGNALS, requests};
use boostlight_engine::easyscale::Waveform;
use boostlight_engine::{Chip, Circuit, Design, Example, Finding, Group, Key, Problem, Reading};
use conditions::Conditions;
pub use editor::{EVENTS, Editor, Field, Message};
use faults::Faults;
use leptos::prelude::*;
pub use place::{Tab, to_picosecond};
use remedies::Remedies;
pub use setup::Setup;
use std::sync::Arc;

/// A message under the header, with details one to a line.
#[derive(Clone, Debug, PartialEq)]
pub struct Notice {
    pub heading: String,
    pub lines: Vec<String>,
    /// The link of the one design that it is true of, if it is about a design.
    pub about: Option<String>,
}

/// What a dialog over the view is about.
#[derive(Clone, Debug, PartialEq)]
pub enum Card {
    /// By its rule's name.
    Margin(&'static str),
    /// By its usual designator, with the input that it leads to.
    Part(String, Key),
}

/// The link, the driving waveform and the chosen signals of a simulation.
type Asked = (String, Option<Arc<Waveform>>, Vec<boostlight_engine::sim::Signal>);

#[derive(Clone, Copy)]
pub struct Store {
    pub editor: RwSignal<Editor>,
    /// The last design that was valid.
    pub circuit: Memo<Arc<Circuit>>,
    pub chip: Memo<Chip>,
    /// Its link without the name and notes, which change no result.
    pub link: Memo<String>,
    /// Without their remedies.
    pub findings: Memo<Vec<Finding>>,
    pub conditions: Conditions,
    pub remedies: Remedies,
    pub faults: Faults,
    pub stale: Memo<bool>,
    /// The keys that were typed for another chip, and do not apply to this one.
    pub set_aside: Memo<Vec<Key>>,
    pub tab: RwSignal<Tab>,
    /// What the manual is open at.
    pub topic: RwSignal<String>,
    /// The view of the present entry in the browser's history.
    addressed: StoredValue<Tab>,
    pub notice: RwSignal<Option<Notice>>,
    pub card: RwSignal<Option<Card>>,
    pub simulated: RwSignal<Option<Arc<Simulated>>>,
    /// Whether the last run was given up, so that the waveforms are of an earlier one.
    pub cancelled: RwSignal<bool>,
    /// A waveform that drives the simulation in place of the scenario, with its name.
    pub drive: RwSignal<Option<(String, Arc<Waveform>)>>,
    pub simulation: Lane<requests::Simulate>,
    pub scope: Setup,
    /// What the scope on view last asked to see.
    pub framing: StoredValue<Option<Framing>>,
    asked: StoredValue<Option<Asked>>,
    control: Lane<requests::Cancel>,
    /// A capture that is waiting to be read.
    pub dropped_capture: RwSignal<Option<web_sys::File>, LocalStorage>,
    /// A measured waveform that is laid over the scope.
    pub recording: RwSignal<Option<web_sys::File>, LocalStorage>,
    /// The files of a board that is being reviewed. There are none until they are chosen.
    pub board: RwSignal<Option<Vec<web_sys::File>>, LocalStorage>,
}

pub fn store() -> Store {
    expect_context()
}

impl Store {
    pub fn start() -> Store {
        address::resume();
        let editor = RwSignal::new(Editor::new(Example::circuit_for(None)));
        let circuit = Memo::new(move |_| editor.with(|editor| editor.circuit.clone()));
        let simulated = RwSignal::new(None);
        let link = move |_: Option<&String>| {
            let mut design = circuit.read().design().clone();
            [Key::Name, Key::Notes].into_iter().for_each(|key| design.remove(key));
            design.to_link()
        };
        let (link, findings) = (Memo::new(link), Memo::new(move |_| circuit.read().objections()));
        let store = Store {
            editor,
            circuit,
            chip: Memo::new(move |_| circuit.read().driver().clone()),
            link,
            conditions: Conditions::follow(link),
            remedies: Remedies::follow(link, findings),
            findings,
            faults: Faults::follow(circuit, findings),
            stale: Memo::new(move |_| editor.with(Editor::is_stale)),
            set_aside: Memo::new(move |_| {
                editor.with(|editor| editor.other_chips.missing_from(editor.design()))
            }),
            tab: RwSignal::new(Tab::Overview),
            topic: RwSignal::new(String::new()),
            addressed: StoredValue::new(Tab::Overview),
            notice: RwSignal::new(None),
            card: RwSignal::new(None),
            simulated,
            cancelled: RwSignal::new(false),
            drive: RwSignal::new(None),
            simulation: Lane::new(move |result: Simulated| simulated.set(Some(Arc::new(result)))),
            scope: Setup::new(),
            framing: StoredValue::new(None),
            asked: StoredValue::new(None),
            control: Lane::new(|(): ()| {}),
            dropped_capture: RwSignal::new_local(None),
            recording: RwSignal::new_local(None),
            board: RwSignal::new_local(None),
        };
        provide_context(store);
        store.follow_address();
        editor.update(Editor::forget_history);
        effect(move || {
            store.link.track();
            store.drive.track();
            store.scope.chosen.track();
            untrack(|| store.simulate_if_changed());
        });
        store
    }

    pub fn send(self, message: Message) {
        let changes_the_run = match message {
            Message::Type(Field::Input(key), _) => key.input().group() == Group::Simulation,
            _ => matches!(message, Message::TypeEvents(_)),
        };
        if changes_the_run {
            self.drive.maybe_update(|drive| drive.take().is_some());
        }
        self.editor.update(|editor| editor.update(message));
        self.simulate_if_changed();
        self.write_address();
    }

    /// Sets a field in one step, as a choice from a list does.
    pub fn choose(self, field: Field, text: impl Into<String>) {
        self.send(Message::Type(field, text.into()));
        self.send(Message::Leave(field));
    }

    /// Takes over a design, keeping the present name and notes.
    pub fn replace(self, link: &str) {
        let mut design = Design::from_link(link).design;
        let own = self.circuit.get_untracked();
        for key in [Key::Name, Key::Notes] {
            _ = own.design().spelling(key).map(|text| design.set(key, &text));
        }
        self.send(Message::Replace(design));
    }

    /// The same, and turns to the Overview.
    pub fn adopt(self, link: &str) {
        self.replace(link);
        self.tab.set(Tab::Overview);
    }

    /// Opens a view, which ends an import.
    pub fn turn_to(self, tab: Tab) {
        self.board.maybe_update(|board| board.take().is_some());
        self.tab.set(tab);
    }

    /// Runs a scenario and turns to the scope.
    pub fn show_scenario(self, name: &str) {
        self.choose(Field::Input(Key::Scenario), name);
        self.tab.set(Tab::Scope);
    }

    /// The fragment of the whole design's link.
    pub fn fragment(self) -> String {
        self.editor.with_untracked(|editor| editor.circuit.design().to_link())
    }

    /// Called straight from an edit too, so that the worker runs while the page updates.
    fn simulate_if_changed(self) {
        let drive = self.drive.with_untracked(|drive| drive.as_ref().map(|(_, waveform)| waveform.clone()));
        let wanted =
            Some((self.link.get_untracked(), drive, self.scope.chosen.get_untracked().unwrap_or_default()));
        if self.asked.with_value(|asked| *asked != wanted) {
            self.asked.set_value(wanted);
            self.simulate();
        }
    }

    pub fn simulate(self) {
        let Some((link, drive, chosen)) = self.asked.get_value() else { return };
        self.cancelled.maybe_update(std::mem::take);
        let (signals, framing) =
            (USUAL_SIGNALS.into_iter().chain(chosen).collect(), self.framing.get_value());
        self.simulation.send(requests::Simulate { link, drive: drive.as_deref().cloned(), signals, framing });
    }

    pub fn cancel(self) {
        let Store { simulation, cancelled, .. } = self;
        self.control.send(requests::Cancel {});
        simulation.abandon();
        cancelled.set(true);
    }

    pub fn tell(self, heading: impl Into<String>) {
        self.notice.set(Some(Notice { heading: heading.into(), lines: Vec::new(), about: None }));
    }

    /// Opens what can be read of a link or file, and says what could not.
    pub fn open(self, reading: Reading, kind: &str) {
        self.take(reading, kind);
        self.write_address();
    }

    fn take(self, reading: Reading, kind: &str) {
        let notice = |heading: String, problems: &[Problem]| Notice {
            heading,
            lines: problems.iter().take(20).map(Problem::to_string).collect(),
            about: None,
        };
        if reading.design.keys().next().is_none() {
            let heading = format!("The {kind} holds no design, so nothing was changed.");
            return self.notice.set(Some(notice(heading, &reading.problems)));
        }
        let (circuit, problems) = reading.repaired();
        let heading = format!(
            "Part of the {kind} could not be used. Defaults or an example's values stand in: check them before you trust the results."
        );
        self.notice.set((!problems.is_empty()).then(|| notice(heading, &problems)));
        self.drive.maybe_update(|drive| drive.take().is_some());
        self.editor.update(|editor| editor.update(Message::Open(circuit.design().clone())));
    }

    /// A design file is opened, and any other is taken for a board's.
    pub fn open_file(self, file: web_sys::File) {
        let name = file.name().to_ascii_lowercase();
        if name.contains('.') && ![".toml", ".txt", ".md"].iter().any(|ending| name.ends_with(ending)) {
            return self.board.set(Some(vec![file]));
        }
        leptos::task::spawn_local(async move {
            // One byte past the limit is enough for the engine to refuse the file.
            let head = file
                .slice_with_f64_and_f64(0.0, Design::MAX_FILE_SIZE as f64 + 1.0)
                .unwrap_or_else(|_| file.clone().into());
            match browser::read(&head).await {
                Some(bytes) => {
                    self.open(Design::from_file(&js_sys::Uint8Array::new(&bytes).to_vec()), "file")
                }
                None => self.tell(format!("{} could not be read.", file.name())),
            }
        });
    }

    /// A file name made of the design's title.
    pub fn file_name(self, ending: &str) -> String {
        let title = saved::title(self.circuit.read_untracked().design());
        let stem: String =
            title.chars().map(|c| if c.is_ascii_alphanumeric() || c >= 'À' { c } else { '-' }).collect();
        format!("{}{ending}", stem.trim_matches('-'))
    }
}

//! Naming, saving and opening designs, and two of them side by side.

use crate::browser::download;
use crate::form::{board_notes, field};
use crate::state::saved::{self, Saved, StorageError, title};
use crate::state::{Field, Store, store};
use crate::widgets::{
    button, file_button, group, live, note, nothing, panel, plain, rich, styled_button, table, wrap,
};
use boostlight_engine::{Circuit, Design, Figure, Input, Key, Severity, rule_title};
use leptos::ev;
use leptos::prelude::*;

#[derive(Clone, Copy)]
struct SavedDesigns {
    saved: RwSignal<Result<Vec<Saved>, StorageError>>,
    /// The last one deleted, until the view is left.
    deleted: RwSignal<Option<Saved>>,
    compared: RwSignal<Option<Circuit>>,
}

impl SavedDesigns {
    fn after(self, store: Store, outcome: Result<(), StorageError>) -> bool {
        self.saved.set(saved::list());
        outcome.inspect_err(|error| store.tell(error.message())).is_ok()
    }

    fn save(self, store: Store) {
        let entry = Saved::new(store.circuit.read_untracked().design());
        if saved::list().is_ok_and(|all| all.iter().any(|saved| saved.link == entry.link)) {
            store.tell("This design is saved already.");
        } else {
            self.after(store, entry.store());
        }
    }
}

fn saved_list(store: Store, designs: SavedDesigns) -> AnyView {
    let row = |saved: Saved| {
        let (name, date, link, other) = (saved.name(), saved.date(), saved.link.clone(), saved.link.clone());
        let delete = move || {
            if designs.after(store, saved.delete()) {
                designs.deleted.set(Some(saved.clone()));
            }
        };
        let actions = vec![
            button("Open", move || store.open(Design::from_link(&link), "saved design")),
            button("Compare", move || designs.compared.set(Some(Design::from_link(&other).repaired().0))),
            button("Delete", delete),
        ];
        vec![plain(name), plain(date), group("buttons", actions)]
    };
    let restore = designs.deleted.get().map_or_else(nothing, |saved| {
        let words = plain(format!("Deleted {}.", saved.name()));
        let undo = move || {
            if designs.after(store, saved.store()) {
                designs.deleted.set(None);
            }
        };
        group("buttons", vec![words, button("Restore it", undo)])
    });
    let list = match designs.saved.get() {
        Err(error) => crate::widgets::paragraph("problem", error.message()),
        Ok(all) if all.is_empty() => note("None yet. Saving adds an entry, and never replaces one."),
        Ok(all) => table(
            "choices saved",
            "Saved designs",
            &["Name", "Saved", "Actions"],
            all.into_iter().map(row).collect(),
        ),
    };
    group("", vec![list, restore])
}

fn side_by_side(ours: &Circuit, theirs: &Circuit) -> AnyView {
    let both = [ours, theirs];
    let row = |label: &str, [a, b]: [Option<String>; 2]| {
        let differs = a != b;
        let cell = |text: Option<String>| {
            let text = text.unwrap_or_else(|| "–".into());
            if differs { wrap("mark", plain(text)) } else { plain(text) }
        };
        (a.is_some() || b.is_some())
            .then(|| vec![rich(label), cell(a), cell(b), plain(if differs { "≠ differs" } else { "" })])
    };
    let keys: Vec<Key> = both.iter().flat_map(|circuit| circuit.design().keys()).collect();
    let inputs = Input::all()
        .iter()
        .filter(|input| keys.contains(&input.key()))
        .filter_map(|input| row(input.label(), both.map(|c| c.in_words(input.key()))));
    let figures = both.map(|circuit| [circuit.figures(), circuit.bias_figures()].concat());
    let value = |all: &Vec<Figure>, name: &str| {
        all.iter().find(|figure| figure.name == name).map(|f| {
            format!("{} / {}", super::equations::show(f, &f.typical), super::equations::show(f, &f.worst))
        })
    };
    let only_theirs = figures[1].iter().filter(|figure| value(&figures[0], figure.name).is_none());
    let results = figures[0]
        .iter()
        .chain(only_theirs)
        .filter_map(|figure| row(figure.label, [0, 1].map(|side| value(&figures[side], figure.name))));
    let objections = both.map(|circuit| {
        let rules: Vec<&str> = circuit
            .objections()
            .iter()
            .filter(|finding| finding.severity != Severity::Note)
            .map(|finding| rule_title(finding.rule))
            .collect();
        Some(if rules.is_empty() { "none".into() } else { rules.join(", ") })
    });
    let heading = wrap("p", plain(format!("A is the open design. B is {}.", title(theirs.design()))));
    let tables = vec![
        table("compared", "Inputs compared", &["Input", "A", "B", "Difference"], inputs.collect()),
        table(
            "compared",
            "Figures compared",
            &["Typical / worst", "A", "B", "Difference"],
            row("Errors and warnings", objections).into_iter().chain(results).collect(),
        ),
    ];
    group("", vec![heading, group("pair", tables)])
}

pub fn view() -> AnyView {
    let store = store();
    let designs = SavedDesigns {
        saved: RwSignal::new(saved::list()),
        deleted: RwSignal::new(None),
        compared: expect_context::<Compared>().0,
    };
    let other_tab = window_event_listener(ev::storage, move |_| designs.saved.set(saved::list()));
    on_cleanup(move || other_tab.remove());
    let actions = vec![
        styled_button("primary", "Save in this browser", move || designs.save(store)),
        button("Save as a file", move || {
            download(
                &store.file_name(".toml"),
                "application/toml",
                &store.circuit.read_untracked().design().to_toml(),
            )
        }),
        file_button("Open a file", ".toml,.txt", move |file| store.open_file(file)),
    ];
    let fields = group("fields", vec![field(Field::Input(Key::Name)), field(Field::Input(Key::Notes))]);
    let own = panel(
        "This design",
        vec![
            fields,
            board_notes(store),
            group("buttons", actions),
            note(
                "A design file or a board can also be dropped anywhere on the page. The link carries the name and notes too.",
            ),
        ],
    );
    let hold = button("Hold the open design as B", move || {
        designs.compared.set(Some(Circuit::clone(&store.circuit.read_untracked())))
    });
    let compared = move || {
        let hint = || note("Compare with a saved design, or hold this one and then change it.");
        designs
            .compared
            .read()
            .as_ref()
            .map_or_else(hint, |theirs| side_by_side(&store.circuit.read(), theirs))
    };
    let saved = panel(
        "Saved in this browser",
        vec![
            live(move || saved_list(store, designs)),
            note(
                "A browser may drop these, as Safari does after a week without a visit. A link or a file lasts.",
            ),
        ],
    );
    group(
        "stack",
        vec![
            group("pair", vec![own, saved]),
            panel("Side by side", vec![group("buttons", vec![hold]), live(compared)]),
        ],
    )
}

/// The design that the open one is compared with. It outlasts a visit to another view.
#[derive(Clone, Copy, Default)]
pub struct Compared(RwSignal<Option<Circuit>>);

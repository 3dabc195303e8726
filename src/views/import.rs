//! What was found in a KiCad file, and the questions that it leaves open.

use crate::browser;
use crate::state::{Store, Tab, store};
use crate::widgets::{
    button, effect, element, group, live, note, nothing, panel, paragraph, plain, styled_button, table,
    text_input, wrap,
};
use crate::worker::{Lane, requests};
use boostlight_engine::kicad::{ImportError, Imported, MAX_BYTES};
use boostlight_engine::{Design, Key, Problem};
use leptos::prelude::*;

/// Each key that is asked for, with what has been typed.
type Answers = Vec<(Key, RwSignal<String>)>;

fn given(answers: &Answers) -> Result<Design, Problem> {
    answers.iter().try_fold(Design::default(), |design, (key, text)| design.edited(*key, &text.read()))
}

fn question(&(key, text): &(Key, RwSignal<String>)) -> AnyView {
    let problem = Signal::derive(move || {
        Design::default().edited(key, &text.read()).err().map(|problem| problem.explanation())
    });
    text_input(crate::form::label_of(crate::state::Field::Input(key)), key.input().form_unit(), text, problem)
}

fn found(imported: &Imported) -> AnyView {
    let rows =
        imported.found.iter().map(|part| [&part.role, &part.designator, &part.value].map(plain).into());
    let remarks = imported.remarks.iter().map(|remark| wrap("li", plain(remark)));
    group(
        "",
        vec![
            table("compact", "Parts found", &["Role", "Part", "Value"], rows.collect()),
            element("ul", Some("log"), remarks.collect()),
        ],
    )
}

fn verdict(store: Store, imported: Imported, is_readable: bool) -> AnyView {
    let labels: Vec<&str> =
        imported.missing.iter().filter_map(|name| Key::named(name)).map(|key| key.input().label()).collect();
    if !labels.is_empty() {
        return note(&format!("Still needed: {}.", labels.join(", ")));
    }
    if !imported.problems.is_empty() || !is_readable {
        return paragraph("problem", &imported.problems.join(" "));
    }
    styled_button("primary", "Check this board", move || {
        store.open(Design::from_link(&imported.link), "board");
        store.turn_to(Tab::Overview);
    })
}

pub fn view(file: web_sys::File) -> AnyView {
    let (store, title, owner) =
        (store(), format!("From {}", file.name()), Owner::current().unwrap_or_default());
    let (result, driver, answers) =
        (RwSignal::new(None), RwSignal::new(None::<String>), RwSignal::new(Answers::new()));
    // A question stays once it has been asked, or its answer would take it away.
    let lane = Lane::new(move |reply: Result<Imported, ImportError>| {
        for key in reply
            .iter()
            .flat_map(|imported| imported.missing.iter().chain(&imported.unstated))
            .filter_map(|name| Key::named(name))
        {
            if answers.read_untracked().iter().all(|answer| answer.0 != key) {
                answers.write().push((key, owner.with(|| RwSignal::new(String::new()))));
            }
        }
        result.set(Some(reply));
    });
    effect(move || {
        let Ok(with) = given(&answers.read()) else { return };
        let request = requests::Import { driver: driver.get(), with: with.to_link() };
        // One byte past the limit is enough for the engine to refuse the file.
        let head =
            file.slice_with_f64_and_f64(0.0, MAX_BYTES as f64 + 1.0).unwrap_or_else(|_| file.clone().into());
        leptos::task::spawn_local(async move { lane.send_with(request, browser::read(&head).await) });
    });
    let parts = move || match result.get() {
        None => note("Reading…"),
        Some(Ok(imported)) => found(&imported),
        Some(Err(ImportError::SeveralDrivers(designators))) => {
            let choice = |name: String| button(&name.clone(), move || driver.set(Some(name.clone())));
            group(
                "buttons",
                [plain("It has several drivers. Which one?")]
                    .into_iter()
                    .chain(designators.into_iter().map(choice))
                    .collect(),
            )
        }
        Some(Err(error)) => paragraph("problem", &format!("It cannot be used: {error}.")),
    };
    let questions = move || match answers.get() {
        none if none.is_empty() => nothing(),
        answers => group(
            "",
            vec![
                note(
                    "The schematic does not say these. A rating that you leave empty is assumed, or not checked.",
                ),
                group("settings", answers.iter().map(question).collect()),
            ],
        ),
    };
    let action = move || {
        result
            .get()
            .and_then(Result::ok)
            .map_or_else(nothing, |imported| verdict(store, imported, given(&answers.read()).is_ok()))
    };
    let actions = group("buttons", vec![live(action), button("Cancel", move || store.board.set(None))]);
    group(
        "stack narrow",
        vec![panel(
            &title,
            vec![live(parts), live(questions), actions, note("The file stays in this browser.")],
        )],
    )
}

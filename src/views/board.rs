//! Checking a board: its files, what was found in them, and the questions that they leave open.

use crate::browser;
use crate::state::{Store, Tab, store};
use crate::widgets::{
    badge, button, conditional_badge, effect, element, fold, group, live, note, nothing, panel, paragraph,
    picker, plain, span, styled_button, subheading, table, text_input, toggle,
};
use crate::worker::{Lane, requests};
use boostlight_engine::board::{
    ImportError, Imported, MAX_FILE_BYTES, MAX_FILES, MAX_TOTAL_BYTES, is_of_interest,
};
use boostlight_engine::{Design, Key, Problem, Severity};
use leptos::prelude::*;
use web_sys::{Blob, File};

type Outcome = Result<Imported, ImportError>;

#[derive(Clone, PartialEq)]
struct Question {
    key: Key,
    label: String,
    is_needed: bool,
    text: RwSignal<String>,
}

fn given(questions: &[Question]) -> Result<Design, Problem> {
    questions
        .iter()
        .try_fold(Design::default(), |design, question| design.edited(question.key, &question.text.read()))
}

/// Each key to ask for, with its label and whether it is needed. The supply's range is always worth giving.
fn open_keys(imported: &Imported) -> Vec<(Key, String, bool)> {
    let design = Design::from_link(&imported.link).design;
    let named = |names: &[String]| names.iter().filter_map(|name| Key::named(name)).collect::<Vec<_>>();
    let needed = named(&imported.missing);
    let of_panel = needed.contains(&Key::PanelV).then_some(Key::PanelI);
    let asked =
        [Key::Vin].into_iter().chain(needed.iter().copied()).chain(of_panel).chain(named(&imported.unstated));
    let label = |key: Key| match key {
        Key::Vin => design
            .spelling(key)
            .map_or("Input range".into(), |volts| format!("Input range, if not {volts} V")),
        _ if key.part() == "LED" => key.input().label().into(),
        _ => format!("{} ({})", key.input().label(), design.board_name(key.part())),
    };
    asked.map(|key| (key, label(key), key == Key::Vin || needed.contains(&key))).collect()
}

fn question(&Question { key, ref label, text, .. }: &Question) -> AnyView {
    let problem = Signal::derive(move || {
        Design::default().edited(key, &text.read()).err().map(|problem| problem.explanation())
    });
    text_input(label.clone(), key.input().form_unit(), text, problem)
}

fn questions(all: &[Question]) -> AnyView {
    let fields = |needed: bool| {
        group("settings", all.iter().filter(|own| own.is_needed == needed).map(question).collect())
    };
    let optional = vec![
        note("Each that you leave empty becomes a condition of the pass, where it matters."),
        fields(false),
    ];
    let optional =
        all.iter().any(|own| !own.is_needed).then(|| fold("Ratings that the board does not state", optional));
    group("", [subheading("What the board does not say"), fields(true)].into_iter().chain(optional).collect())
}

fn found(imported: &Imported) -> AnyView {
    let rows =
        imported.found.iter().map(|part| [&part.role, &part.designator, &part.value].map(plain).into());
    let item = |sign: AnyView, text: &str| element("li", None, vec![sign, plain(format!(" {text}"))]);
    let faults = imported.faults.iter().map(|fault| item(badge(Some(Severity::Warning), "fault"), fault));
    let conditions =
        imported.conditions.iter().map(|clause| item(conditional_badge("passes if"), &format!("{clause}.")));
    let remarks = imported.remarks.iter().map(|remark| element("li", Some("quiet"), vec![plain(remark)]));
    let said = element("ul", Some("said"), faults.chain(conditions).chain(remarks).collect());
    group("", vec![table("compact", "Parts found", &["Role", "Part", "Value"], rows.collect()), said])
}

fn next_step(store: Store, imported: Imported, all: &[Question]) -> AnyView {
    let is_missing = |question: &&Question| imported.missing.iter().any(|name| name == question.key.name());
    let labels: Vec<&str> = all.iter().filter(is_missing).map(|question| question.label.as_str()).collect();
    if !labels.is_empty() {
        return span("quiet", &format!("Still needed: {}.", labels.join(", ")));
    }
    if !imported.problems.is_empty() || given(all).is_err() {
        let labelled = |problem: &String| {
            let named = problem.split_once(": ").and_then(|(name, cause)| Some((Key::named(name)?, cause)));
            named.map_or_else(|| problem.clone(), |(key, cause)| format!("{}: {cause}", key.input().label()))
        };
        return paragraph("problem", &imported.problems.iter().map(labelled).collect::<Vec<_>>().join(" "));
    }
    styled_button("primary", "Check this board", move || {
        store.open(Design::from_link(&imported.link), "board");
        store.turn_to(Tab::Overview);
        request_animation_frame(|| browser::reveal("findings"));
    })
}

fn pickers(store: Store) -> Vec<AnyView> {
    let choose = move |files: Vec<File>| _ = (!files.is_empty()).then(|| store.board.set(Some(files)));
    vec![
        picker("Choose files or a zip", ("multiple", ""), Box::new(choose)),
        picker("Choose a folder", ("webkitdirectory", ""), Box::new(choose)),
        button("Cancel", move || store.board.set(None)),
    ]
}

/// The files that may matter as one piece, with each one's path and size.
fn packed(files: &[File]) -> Result<(Vec<(String, usize)>, Blob), String> {
    if files.len() > MAX_FILES {
        return Err(format!("it holds more files than the limit of {MAX_FILES}"));
    }
    let (mut listing, pieces) = (Vec::new(), js_sys::Array::new());
    for (path, file) in files
        .iter()
        .map(|file| (browser::path_of(file), file))
        .filter(|(path, _)| files.len() == 1 || is_of_interest(path))
    {
        // One byte past the limit is enough for the engine to refuse a file.
        let size = file.size().min(MAX_FILE_BYTES as f64 + 1.0);
        pieces
            .push(&file.slice_with_f64_and_f64(0.0, size).map_err(|_| "its files could not be read")?.into());
        listing.push((path, size as usize));
    }
    if listing.iter().map(|file| file.1 as f64).sum::<f64>() > MAX_TOTAL_BYTES as f64 {
        return Err(format!(
            "its files are larger than the limit of {} MB. Choose the board's own folder",
            MAX_TOTAL_BYTES / 1_000_000
        ));
    }
    Ok((listing, Blob::new_with_blob_sequence(&pieces).map_err(|_| "its files could not be read")?))
}

fn review(store: Store, files: &[File]) -> Vec<AnyView> {
    let (outcome, asked) = (RwSignal::new(None::<Outcome>), RwSignal::new(Vec::<Question>::new()));
    let (drivers, driver, owner) =
        (RwSignal::new(Vec::new()), RwSignal::new(None::<String>), Owner::current().unwrap_or_default());
    let lane = Lane::new(move |reply: Outcome| {
        if let Err(ImportError::SeveralDrivers(names)) = &reply {
            drivers.set(names.clone());
        }
        // A question stays once it has been asked, or its answer would take it away.
        for (key, label, is_needed) in reply.iter().flat_map(open_keys) {
            if asked.read_untracked().iter().all(|question| question.key != key) {
                asked.write().push(Question {
                    key,
                    label,
                    is_needed,
                    text: owner.with(|| RwSignal::new(String::new())),
                });
            }
        }
        outcome.set(Some(reply));
    });
    match packed(files) {
        Err(reason) => outcome.set(Some(Err(ImportError::Unreadable(reason)))),
        Ok((files, blob)) => leptos::task::spawn_local(async move {
            let bytes = browser::read(&blob).await;
            let files = if bytes.is_some() { files } else { Vec::new() };
            lane.send_with(
                requests::Review { files, driver: None, with: String::new() },
                bytes.or_else(|| Some(js_sys::ArrayBuffer::new(0))),
            );
        }),
    }
    effect(move || {
        let (driver, all) = (driver.get(), asked.get());
        if let Some(with) = given(&all).ok().filter(|_| driver.is_some() || !all.is_empty()) {
            lane.send(requests::Review { files: Vec::new(), driver, with: with.to_link() });
        }
    });
    let choice = move |name: String| {
        let (label, own) = (name.clone(), name.clone());
        toggle(&label, Signal::derive(move || driver.read().as_ref() == Some(&own)), move || {
            // What was asked of another driver's parts does not hold of these.
            asked.update(|all| all.retain(|question| question.key == Key::Vin));
            driver.set(Some(name.clone()));
        })
    };
    let choices = move || match drivers.get() {
        none if none.is_empty() => nothing(),
        names => group(
            "buttons",
            [plain("It has several drivers. Which one?")]
                .into_iter()
                .chain(names.into_iter().map(choice))
                .collect(),
        ),
    };
    let parts = move || match outcome.get() {
        None => note("Reading…"),
        Some(Ok(imported)) => found(&imported),
        Some(Err(ImportError::SeveralDrivers(_))) => nothing(),
        Some(Err(error)) => {
            element("p", Some("problem"), vec![plain(format!("It cannot be used: {error}."))])
        }
    };
    let fields = move || if asked.read().is_empty() { nothing() } else { questions(&asked.read()) };
    let action = move || {
        outcome
            .get()
            .and_then(Result::ok)
            .map_or_else(nothing, |imported| next_step(store, imported, &asked.read()))
    };
    vec![live(choices), live(parts), live(fields), group("buttons", vec![live(action)])]
}

pub fn view(files: Vec<File>) -> AnyView {
    let store = store();
    let (title, mut parts) = match &files[..] {
        [] => {
            let formats = "Drop its project folder, its schematic or layout, or a zip of its repository anywhere on this page. \
                Boostlight reads KiCad 4 to 10, Eagle and Altium. From EasyEDA, export for Altium.";
            ("Check a board".into(), vec![paragraph("", formats)])
        }
        [file] => (format!("From {}", file.name()), review(store, &files)),
        _ => (format!("From {} files", files.len()), review(store, &files)),
    };
    parts.extend([group("buttons other-files", pickers(store)), note("The files stay in this browser.")]);
    group("stack narrow board", vec![panel(&title, parts)])
}

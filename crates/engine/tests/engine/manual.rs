//! The parts of the manual that are made from the engine's data.
//! `UPDATE=1 cargo test manual` rewrites the generated parts.

use crate::*;
use boostlight_engine::easyscale::{CAPTURE_RULES, Language, driver};
use boostlight_engine::sim::{EVENT_KINDS, Logged};
use boostlight_engine::{Input, Parameter, RULES, rule_title};
use std::path::PathBuf;

fn path(relative: &str) -> PathBuf {
    PathBuf::from(env!("CARGO_MANIFEST_DIR")).join(relative)
}

fn assert_current(relative: &str, wanted: impl Fn(&str) -> String) {
    let found = std::fs::read_to_string(path(relative)).unwrap();
    if std::env::var_os("UPDATE").is_some() {
        std::fs::write(path(relative), wanted(&found)).unwrap();
    } else {
        assert!(found == wanted(&found), "{relative} is out of date: run UPDATE=1 cargo test manual");
    }
}

/// Holds the text between `<!-- generated: NAME -->` and `<!-- end -->` to `content`.
fn assert_blocks(page: &str, blocks: &[(&str, String)]) {
    let fill = |text: String, (name, content): &(&str, String)| {
        let mark = format!("<!-- generated: {name} -->\n");
        let (before, rest) = text.split_once(&mark).expect(name);
        format!("{before}{mark}{content}<!-- end -->{}", rest.split_once("<!-- end -->").unwrap().1)
    };
    assert_current(&format!("../../docs/{page}"), |found| blocks.iter().fold(found.into(), fill));
}

fn table(head: &[&str], rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let rows: String = rows.into_iter().map(|row| format!("| {} |\n", row.join(" | "))).collect();
    format!("| {} |\n|{}\n{rows}", head.join(" | "), "---|".repeat(head.len()))
}

fn rules_table(rules: &[(&str, &str)]) -> String {
    table(
        &["Rule", "Title", "What it checks"],
        rules.iter().map(|(name, text)| vec![format!("`{name}`"), rule_title(name).into(), (*text).into()]),
    )
}

/// A chip is shown by its differences from `like`.
fn chip_section(chip: &Chip, like: Option<&Chip>) -> String {
    let known = like.map(Chip::parameters).unwrap_or_default();
    let differs =
        |p: &Parameter| !known.iter().any(|other| (&other.name, other.columns()) == (&p.name, p.columns()));
    let row = |p: Parameter| {
        [p.name.clone()].into_iter().chain(p.columns()).chain([p.basis.name().into(), p.source]).collect()
    };
    let values = table(
        &["Parameter", "Min", "Typ", "Max", "Basis", "Source"],
        chip.parameters().into_iter().filter(differs).map(row),
    );
    let conflicts: Vec<Vec<String>> = chip
        .conflicts()
        .iter()
        .filter(|c| like.is_none_or(|like| !like.conflicts().contains(c)))
        .map(|c| vec![c.0.into(), c.1.into()])
        .collect();
    let conflicts = if conflicts.is_empty() {
        String::new()
    } else {
        format!("\n{}", table(&["Conflict or gap", "Used"], conflicts))
    };
    let likeness = like.map_or_else(String::new, |like| format!(" As the {}, but for these.", like.name()));
    format!("\n## {}\n\n{}.{likeness}\n\n{values}{conflicts}", chip.name(), chip.summary())
}

#[test]
fn the_generated_parts_are_current() {
    let key = |input: &Input| {
        vec![format!("`{}`", input.name()), input.help().into(), input.default_text(), input.limits_text()]
    };
    let event =
        |(name, values, help): &(&str, &str, &str)| vec![format!("`1m:{name}{values}`"), (*help).into()];
    let keys = table(&["Key", "Meaning", "Default", "Accepts"], Input::all().iter().map(key));
    assert_blocks(
        "design-format.md",
        &[("keys", keys), ("events", table(&["Example", "Effect"], EVENT_KINDS.iter().map(event)))],
    );
    let logged = Logged::all().iter().map(|kind| vec![format!("`{}`", kind.name()), kind.meaning().into()]);
    assert_blocks("command-line.md", &[("logged", table(&["Kind", "Meaning"], logged))]);
    assert_blocks("rules.md", &[("rules", rules_table(RULES))]);
    assert_blocks("easyscale.md", &[("rules", rules_table(CAPTURE_RULES))]);
    let first_of_family = |chip: &Chip| {
        Chip::all()
            .iter()
            .copied()
            .find(|other| {
                // A table of differences cannot show that a parameter is missing.
                let own = chip.parameters();
                (other.maker(), other.sink_count(), other.has_comp_pin())
                    == (chip.maker(), chip.sink_count(), chip.has_comp_pin())
                    && other.parameters().iter().all(|theirs| own.iter().any(|ours| ours.name == theirs.name))
            })
            .filter(|&first| first != chip)
    };
    assert_blocks(
        "chips.md",
        &[("chips", Chip::all().iter().map(|chip| chip_section(chip, first_of_family(chip))).collect())],
    );
    for name in ["tps61163a", "tps61165"] {
        assert_current(&format!("tests/drivers/{name}.rs"), |_| driver(chip(name), Language::Rust).unwrap());
    }
}

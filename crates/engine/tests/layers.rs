//! Imports run one way. A crate's root lists its modules from the bottom up, and a module may name
//! only those before it. An item must be named by its module, so that no re-export hides where it lives.

use std::fs;
use std::path::{Path, PathBuf};

fn sources(path: PathBuf) -> Vec<PathBuf> {
    match fs::read_dir(&path) {
        Ok(entries) => entries.flat_map(|entry| sources(entry.unwrap().path())).collect(),
        Err(_) if path.is_file() => vec![path],
        Err(_) => vec![path.with_extension("rs")],
    }
}

/// What a text names at the top of its crate. `depth` is its module's distance from there.
fn top_level_names(text: &str, depth: usize) -> Vec<&str> {
    let word = |rest| str::split(rest, |c: char| !c.is_alphanumeric() && c != '_').next().unwrap();
    let by_climbing = "super::".repeat(depth);
    ["crate::", &by_climbing].iter().flat_map(|root| text.split(root).skip(1)).map(word).collect()
}

struct Source {
    /// Its layer's place, from the lowest.
    place: usize,
    depth: usize,
    file: PathBuf,
    /// Without its tests.
    code: String,
}

/// A crate's files, and its layers.
fn code_in(folder: &str) -> (Vec<Source>, Vec<String>) {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join(folder);
    let lib = fs::read_to_string(root.join("lib.rs")).or(fs::read_to_string(root.join("main.rs"))).unwrap();
    let declared = |line| str::trim_start_matches(line, "pub ").strip_prefix("mod ")?.strip_suffix(';');
    let layers: Vec<&str> = lib.lines().filter_map(declared).collect();
    assert!(layers.len() > 5, "{layers:?}");
    let mut files = Vec::new();
    for (place, layer) in layers.iter().enumerate() {
        let is_test = |file: &PathBuf| file.ends_with("tests.rs") || file.ends_with("fit.rs");
        for file in sources(root.join(layer)).into_iter().filter(|file| !is_test(file)) {
            let depth =
                file.strip_prefix(&root).unwrap().iter().count() - usize::from(file.ends_with("mod.rs"));
            let text = fs::read_to_string(&file).unwrap();
            let code = text.split("#[cfg(test)]\nmod tests").next().unwrap().into();
            files.push(Source { place, depth, file, code });
        }
    }
    (files, layers.into_iter().map(String::from).collect())
}

fn assert_layered(folder: &str) {
    let (files, layers) = code_in(folder);
    for Source { place, depth, file, code } in files {
        for name in top_level_names(&code, depth) {
            let is_layer = |layer: &String| layer == name;
            assert!(
                layers[..=place].iter().any(is_layer) || file.ends_with("api.rs"),
                "{file:?} uses `crate::{name}`"
            );
        }
    }
}

/// A method needs no import, so it would let any layer reach the one that defines it.
#[test]
fn only_api_adds_methods_to_the_types_of_other_layers() {
    let (files, _) = code_in("src");
    for Source { place, file, code, .. } in files.iter().filter(|source| !source.file.ends_with("api.rs")) {
        for block in code.split("\nimpl ").skip(1).map(|rest| rest.split("\n}").next().unwrap()) {
            let name = block.split([' ', '<']).next().unwrap();
            let defines = |code: &str| {
                [" ", "(", "<"].iter().any(|end| {
                    ["struct", "enum"].iter().any(|kind| code.contains(&format!("{kind} {name}{end}")))
                })
            };
            let is_own = files.iter().any(|other| other.place == *place && defines(&other.code));
            assert!(is_own || !block.contains("\n    pub"), "{file:?} adds a method to {name}");
            assert!(
                name != "Circuit" || file.ends_with("circuit/mod.rs"),
                "{file:?} adds a method to Circuit"
            );
        }
    }
}

#[test]
fn the_engine_calls_no_method_of_api() {
    let (files, _) = code_in("src");
    let (api, others): (Vec<_>, Vec<_>) =
        files.into_iter().partition(|source| source.file.ends_with("api.rs"));
    let methods: Vec<&str> =
        api[0].code.split("pub fn ").skip(1).map(|rest| rest.split('(').next().unwrap()).collect();
    assert!(methods.contains(&"findings"));
    // These never free a custom chip.
    for method in methods.into_iter().chain(["chip"]) {
        for Source { file, code, .. } in &others {
            let mut lines = code.lines().filter(|line| !line.trim_start().starts_with("//"));
            assert!(lines.all(|line| !line.contains(&format!(".{method}("))), "{file:?} calls `{method}`");
        }
    }
}

#[test]
fn the_engine_s_imports_run_one_way() {
    assert_layered("src");
}

#[test]
fn the_page_s_imports_run_one_way() {
    assert_layered("../../src");
}

#[test]
fn every_way_to_reach_another_layer_is_seen() {
    let text = "use crate::sim::Run; use crate::{a, b}; super::super::checks::f(); super::near()";
    assert_eq!(top_level_names(text, 2), ["sim", "", "checks"]);
}

//! Imports run one way. A crate's `lib.rs` lists its modules from the bottom up, and a module may name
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
    let code = text.split("#[cfg(test)]\nmod tests").next().unwrap();
    let word = |rest| str::split(rest, |c: char| !c.is_alphanumeric() && c != '_').next().unwrap();
    let by_climbing = "super::".repeat(depth);
    ["crate::", &by_climbing].iter().flat_map(|root| code.split(root).skip(1)).map(word).collect()
}

fn assert_layered(folder: &str) {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join(folder);
    let lib = fs::read_to_string(root.join("lib.rs")).unwrap();
    let declared = |line| str::trim_start_matches(line, "pub ").strip_prefix("mod ")?.strip_suffix(';');
    let layers: Vec<&str> = lib.lines().filter_map(declared).collect();
    assert!(layers.len() > 5, "{layers:?}");
    for (place, layer) in layers.iter().enumerate() {
        for file in sources(root.join(layer)).into_iter().filter(|file| !file.ends_with("tests.rs")) {
            let depth =
                file.strip_prefix(&root).unwrap().iter().count() - usize::from(file.ends_with("mod.rs"));
            for name in top_level_names(&fs::read_to_string(&file).unwrap(), depth) {
                assert!(layers[..=place].contains(&name), "{} uses `crate::{name}`", file.display());
            }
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

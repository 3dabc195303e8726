//! Designs to start from, read from `data/examples.toml`.

use serde::Deserialize;
use std::collections::BTreeMap;
use std::sync::LazyLock;

/// A sound design to start from.
#[derive(Debug)]
#[non_exhaustive]
pub struct Example {
    /// What a menu calls it.
    pub title: &'static str,
    /// The design, as the fragment of its link.
    pub link: &'static str,
}

#[derive(Deserialize)]
struct Entry {
    rank: u32,
    title: String,
    link: String,
}

static EXAMPLES: LazyLock<Vec<Example>> = LazyLock::new(|| {
    let file: BTreeMap<String, Vec<Entry>> =
        toml::from_str(include_str!("../../data/examples.toml")).expect("a test reads the examples");
    let mut entries: Vec<Entry> = file.into_values().flatten().collect();
    entries.sort_by(|a, b| (a.rank, &a.title).cmp(&(b.rank, &b.title)));
    entries.into_iter().map(|entry| Example { title: entry.title.leak(), link: entry.link.leak() }).collect()
});

impl Example {
    /// Every example. The page opens with the first.
    pub fn all() -> &'static [Example] {
        &EXAMPLES
    }
}

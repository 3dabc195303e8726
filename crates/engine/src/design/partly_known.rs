//! Drivers of which only some figures are known, read from `data/partly-known-chips.toml`.

use super::{Design, Key, Value};
use crate::catalog::chips::CUSTOM;
use crate::support::units::fold;
use serde::Deserialize;
use std::collections::BTreeMap;
use std::sync::LazyLock;

/// A part number that fills in some keys of a custom chip.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
#[doc(hidden)]
#[non_exhaustive]
pub struct PartlyKnown {
    pub name: String,
    #[serde(default)]
    pub codes: Vec<String>,
    /// Where the figures come from.
    pub source: String,
    keys: String,
}

static ALL: LazyLock<Vec<PartlyKnown>> = LazyLock::new(|| {
    let file: BTreeMap<String, Vec<PartlyKnown>> =
        toml::from_str(include_str!("../../data/partly-known-chips.toml")).expect("a test reads the file");
    file.into_values().flatten().collect()
});

impl PartlyKnown {
    pub fn all() -> &'static [PartlyKnown] {
        &ALL
    }

    /// Whether a search finds it, by a part of its name or of an order code.
    pub fn is_found_by(&self, search: &str) -> bool {
        [&self.name].into_iter().chain(&self.codes).any(|name| fold(name).contains(&fold(search)))
    }

    /// By its part number or an order code.
    pub(crate) fn named(text: &str) -> Option<&'static PartlyKnown> {
        let wanted = fold(text);
        ALL.iter().find(|chip| [&chip.name].into_iter().chain(&chip.codes).any(|name| fold(name) == wanted))
    }

    /// The keys that `chip` stands for when it names this part.
    pub(super) fn naming(text: &str) -> Vec<(Key, Value)> {
        vec![(Key::Chip, Value::Word(CUSTOM)), (Key::ChipName, Value::Text(text.trim().to_uppercase()))]
    }
}

impl Design {
    /// Gives a custom chip what is known of its part number, where the design does not say otherwise.
    pub(crate) fn fill_in_known_figures(&mut self) {
        let known = self.part_number(Key::ChipName).and_then(PartlyKnown::named);
        for (key, value) in known.into_iter().flat_map(|chip| Design::from_link(&chip.keys).design.values) {
            self.values.entry(key).or_insert(value);
        }
    }
}

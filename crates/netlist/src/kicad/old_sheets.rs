//! What the sheets and libraries of KiCad 4 and 5 add to their layout: fields, symbols and the names of pins.

use crate::board::{Part, name};
use crate::error::Error;
use crate::source::{Source, folder_of};
use std::collections::HashMap;

/// The quoted texts of a line.
fn quoted(line: &str) -> Vec<String> {
    line.replace("\\\"", "″").split('"').skip(1).step_by(2).take(3).map(String::from).collect()
}

/// A symbol's fields, and the designators that it has in each place where its sheet is used.
fn symbol(block: &str) -> (Part, Vec<String>) {
    let (mut part, mut references) = (Part::default(), Vec::new());
    for line in block.lines().take(500) {
        let mut words = line.split_whitespace();
        match (words.next(), words.next().unwrap_or_default(), &quoted(line)[..]) {
            (Some("L"), symbol, _) => part.symbol = name(symbol),
            (Some("AR"), _, [_, reference, ..]) | (Some("F"), "0", [reference, ..]) => {
                references.push(reference.clone())
            }
            (Some("F"), "1", [value, ..]) => part.set("Value", value),
            (Some("F"), _, [text, field]) => part.set(field, text),
            _ => {}
        }
    }
    (part, references)
}

/// Each symbol's pins, by number and name. A cache has `_` where a sheet has `:`.
fn library(text: &str) -> HashMap<&str, &str> {
    let mut symbols = HashMap::new();
    for block in text.split("\nDEF ").skip(1) {
        let aliases =
            block.lines().filter_map(|line| line.strip_prefix("ALIAS ")).flat_map(str::split_whitespace);
        for name in block.split_whitespace().take(1).chain(aliases.take(50)) {
            symbols.insert(name.trim_start_matches('~'), block);
        }
    }
    symbols
}

fn name_pins(part: &mut Part, definition: &str) {
    /// Only small parts matter.
    const MOST_PINS: usize = 64;
    for line in definition.lines().take(4 * MOST_PINS).filter_map(|line| line.strip_prefix("X ")) {
        let mut words = line.split_whitespace();
        let (its_name, number) = (words.next().unwrap_or_default(), words.next().unwrap_or_default());
        part.pins
            .iter_mut()
            .take(MOST_PINS)
            .filter(|pin| pin.number == number)
            .for_each(|pin| pin.name = name(its_name));
    }
}

/// A sheet counts only for a part whose value is the same in both, since one of them may be out of date.
pub(super) fn add_fields(source: &mut Source, layout: &str, parts: &mut [Part]) -> Result<(), Error> {
    let beside = |source: &Source, ending: &str| -> Vec<String> {
        source
            .paths
            .iter()
            .filter(|path| folder_of(path) == folder_of(layout) && path.ends_with(ending))
            .cloned()
            .collect()
    };
    let mut places: HashMap<(String, String), usize> = parts
        .iter()
        .enumerate()
        .map(|(place, part)| ((part.reference.clone(), part.value.clone()), place))
        .collect();
    for path in beside(source, ".sch") {
        if !source.head(&path)?.starts_with(b"EESchema") {
            continue;
        }
        for (drawn, references) in source
            .text(&path)?
            .split("$Comp")
            .skip(1)
            .map(|block| symbol(block.split("$EndComp").next().unwrap_or_default()))
        {
            for place in references
                .into_iter()
                .filter_map(|reference| places.remove(&(reference, drawn.value.clone())))
            {
                source.spend(drawn.size())?;
                (parts[place].symbol, parts[place].fields) = (drawn.symbol.clone(), drawn.fields.clone());
            }
        }
    }
    for path in beside(source, "-cache.lib") {
        let text = source.text(&path)?;
        let symbols = library(&text);
        for part in parts.iter_mut() {
            if let Some(definition) = symbols.get(part.symbol.replace(':', "_").as_str()) {
                name_pins(part, definition);
            }
        }
    }
    parts.iter_mut().for_each(|part| part.symbol = name(part.symbol.rsplit(':').next().unwrap_or_default()));
    Ok(())
}

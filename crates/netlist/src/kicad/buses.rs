//! Joins the nets that pass from sheet to sheet as members of a bus.

use crate::board::{Draft, Net};
use crate::error::Error;
use crate::source::Source;
use std::collections::HashMap;

pub(super) const MOST_MEMBERS: usize = 512;

#[derive(Default)]
pub(super) struct Buses {
    /// Each bus's name, with the scope of its members' names, and the bus that it is on.
    labels: Vec<(String, usize, Net)>,
    pub aliases: HashMap<String, Vec<String>>,
}

/// The prefix and the members of `USB{DP DM}`. A brace after `~`, `_`, `^` or `$` only formats.
fn group(name: &str) -> Option<(&str, &str)> {
    let open = name
        .match_indices('{')
        .map(|found| found.0)
        .find(|&at| !name[..at].ends_with(['~', '_', '^', '$']))?;
    Some((&name[..open], name[open + 1..].strip_suffix('}')?))
}

/// The members of `D[0..7]`, from the lowest.
fn vector(name: &str) -> Option<Vec<String>> {
    let (prefix, rest) = name.split_once('[')?;
    let (range, suffix) = rest.split_once(']')?;
    let (from, to) = range.split_once("..")?;
    let (from, to): (u32, u32) = (from.parse().ok()?, to.parse().ok()?);
    Some(
        (from.min(to)..=from.max(to))
            .take(MOST_MEMBERS)
            .map(|index| format!("{prefix}{index}{suffix}"))
            .collect(),
    )
}

pub(super) fn is_bus(name: &str) -> bool {
    group(name).is_some() || (name.contains("..") && name.contains('['))
}

impl Buses {
    pub fn label(&mut self, scope: usize, name: &str, bus: Net) {
        self.labels.push((crate::board::shortened(name, 400).into(), scope, bus));
    }

    /// Each member's net, and what pairs it with a member of another bus: its place in a vector, or its name in a group.
    fn members(&self, name: &str) -> Vec<(String, String)> {
        let Some((prefix, inside)) = group(name) else {
            return vector(name)
                .into_iter()
                .flatten()
                .enumerate()
                .map(|(place, net)| (net, place.to_string()))
                .collect();
        };
        let words = inside.split([' ', ',']).filter(|word| !word.is_empty());
        let listed =
            words.flat_map(|word| self.aliases.get(word).cloned().unwrap_or_else(|| vec![word.into()]));
        let dot = if prefix.is_empty() { "" } else { "." };
        let members = listed.flat_map(|word| vector(&word).unwrap_or_else(|| vec![word]));
        members.take(MOST_MEMBERS).map(|member| (format!("{prefix}{dot}{member}"), member)).collect()
    }

    pub fn join_members(&self, draft: &mut Draft, source: &mut Source) -> Result<(), Error> {
        for (name, scope, bus) in &self.labels {
            let bus = draft.joins.root(*bus);
            for (net, key) in self.members(name) {
                source.spend(200 + 2 * net.len())?;
                let member = draft.named(*scope, &net);
                // The scopes of sheets count up from zero, and those of buses down from the top.
                draft.label(usize::MAX - bus, &format!("\0{key}"), member);
            }
        }
        Ok(())
    }
}

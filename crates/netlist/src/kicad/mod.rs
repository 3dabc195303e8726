//! KiCad's schematics, layouts and netlists.

mod buses;
mod hierarchy;
mod layout;
mod netlist;
mod old_sheets;
mod sexpr;
mod symbols;

pub(crate) use hierarchy::read as read_schematic;
pub(crate) use layout::read as read_layout;
pub(crate) use netlist::read as read_netlist;

use crate::board::Part;
use sexpr::List;

/// A property's name and text.
fn property(list: List<'_>) -> (&str, String) {
    let first = 1 + usize::from(list.word(1) == "private" && !list.word(3).is_empty());
    (list.word(first), list.text(first + 1))
}

/// Puts in the text of each `${NAME}` that the part's own fields or `variables` know. The later of two counts.
fn expand(part: &mut Part, variables: &[(String, String)]) {
    /// A variable may hold another, and so on.
    const MOST_STEPS: usize = 12;
    let value = ("Value".to_owned(), part.value.clone());
    let texts: Vec<_> =
        [&value].into_iter().chain(&part.fields).filter(|field| field.1.contains("${")).cloned().collect();
    for (field, mut text) in texts {
        for _ in 0..MOST_STEPS {
            let Some((before, (name, after))) =
                text.split_once("${").and_then(|(before, rest)| Some((before, rest.split_once('}')?)))
            else {
                break;
            };
            let own = part.field(name).filter(|_| !name.eq_ignore_ascii_case(&field));
            let given =
                || variables.iter().rfind(|variable| variable.0 == name).map(|variable| variable.1.as_str());
            let Some(known) = own.or_else(given) else { break };
            text = format!("{before}{}{after}", crate::board::shortened(known, 200));
        }
        part.set(&field, &text);
    }
}

//! KiCad's netlist, in its old version D and its new version E.

use super::sexpr::{self, List};
use crate::board::{Board, Draft, Part, Pin, name};
use crate::error::Error;
use crate::source::Source;
use std::collections::HashMap;

fn part(comp: List) -> Part {
    let origin = comp.child("libsource");
    let mut part = Part { symbol: name(origin.value("part")), ..Part::default() };
    part.set("Description", &origin.child("description").text(1));
    comp.child("fields").children("field").for_each(|field| part.set(field.value("name"), &field.text(2)));
    for (field, name) in [("Reference", "ref"), ("Value", "value"), ("Footprint", "footprint")] {
        part.set(field, &comp.child(name).text(1));
    }
    for flag in comp.children("property").map(|flag| flag.value("name")) {
        part.is_unfitted |= matches!(flag, "dnp" | "exclude_from_board");
        part.is_off_bom |= flag == "exclude_from_bom";
    }
    part
}

pub(crate) fn read(source: &mut Source, path: &str) -> Result<Board, Error> {
    let (text, mut draft) = (source.text(path)?, Draft::default());
    let root = sexpr::parse(&text)?;
    // Version D names a pin only in its library's part.
    let (mut pin_names, mut families) = (HashMap::new(), HashMap::new());
    for known in root.child("libparts").children("libpart") {
        let symbol = known.value("part");
        for pin in known.child("pins").children("pin") {
            pin_names.insert((symbol, pin.value("num")), pin.value("name"));
        }
        let family = known.child("fields").children("field").find(|field| field.value("name") == "Reference");
        families.insert(symbol, family.unwrap_or_default().word(2));
    }
    let mut places: HashMap<&str, usize> = HashMap::new();
    for comp in root.child("components").children("comp") {
        let mut part = part(comp);
        part.family = name(families.get(part.symbol.as_str()).unwrap_or(&""));
        source.spend(part.size())?;
        places.insert(comp.value("ref"), draft.board.parts.len());
        draft.board.parts.push(part);
    }
    for entry in root.child("nets").children("net") {
        let net = draft.listed(entry.value("name"));
        for node in entry.children("node") {
            let Some(part) = places.get(node.value("ref")).map(|&place| &mut draft.board.parts[place]) else {
                continue;
            };
            let number = node.value("pin");
            let known = pin_names.get(&(part.symbol.as_str(), number)).copied();
            let pin = Pin::new(number, known.unwrap_or_else(|| node.value("pinfunction")), net);
            source.spend(100 + pin.name.len())?;
            part.pins.push(pin);
        }
    }
    // It may be that of one sheet, whose labels lead on.
    Ok(draft.finish())
}

//! Reads KiCad's netlist, in its old version D and its new version E.

use super::board::{Board, Part, Pin};
use super::sexpr::Node;
use std::collections::HashMap;

fn section<'a>(root: &'a Node, name: &str, item: &'a str) -> impl Iterator<Item = &'a Node<'a>> + use<'a> {
    root.child(name).into_iter().flat_map(move |list| list.children(item))
}

fn part(comp: &Node) -> Part {
    let source = comp.child("libsource");
    let mut part =
        Part { symbol: source.map_or("", |source| source.value("part")).into(), ..Part::default() };
    for (field, name) in [("Reference", "ref"), ("Value", "value"), ("Footprint", "footprint")] {
        part.add_field(field, comp.value(name));
    }
    section(comp, "fields", "field").for_each(|field| part.add_field(field.value("name"), field.word(2)));
    part.add_field("Description", source.map_or("", |source| source.value("description")));
    part.is_unfitted =
        comp.children("property").any(|flag| matches!(flag.value("name"), "dnp" | "exclude_from_board"));
    part
}

pub(super) fn read(root: &Node) -> Board {
    let mut board =
        Board { parts: section(root, "components", "comp").map(part).collect(), ..Board::default() };
    let places: HashMap<String, usize> =
        board.parts.iter().enumerate().map(|(place, part)| (part.reference.clone(), place)).collect();
    // Version D names a pin only in its library's part.
    let mut pin_names: HashMap<(&str, &str), &str> = HashMap::new();
    let mut families: HashMap<&str, &str> = HashMap::new();
    for library_part in section(root, "libparts", "libpart") {
        let name = library_part.value("part");
        pin_names.extend(
            section(library_part, "pins", "pin").map(|pin| ((name, pin.value("num")), pin.value("name"))),
        );
        let family =
            section(library_part, "fields", "field").find(|field| field.value("name") == "Reference");
        families.insert(name, family.map_or("", |field| field.word(2)));
    }
    for part in &mut board.parts {
        part.family =
            families.get(part.symbol.as_str()).map_or("", |family| family).chars().take(8).collect();
    }
    for (net, entry) in section(root, "nets", "net").enumerate() {
        board.nets.push(vec![entry.value("name").into()]);
        for node in entry.children("node") {
            let Some(part) = places.get(node.value("ref")).map(|&place| &mut board.parts[place]) else {
                continue;
            };
            let number = node.value("pin");
            let name =
                pin_names.get(&(part.symbol.as_str(), number)).copied().unwrap_or(node.value("pinfunction"));
            let name = name.chars().take(40).collect();
            part.pins.push(Pin { number: number.into(), name, net });
        }
    }
    board
}

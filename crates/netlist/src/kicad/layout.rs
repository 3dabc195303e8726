//! KiCad's layout, from version 4 on. Each pad has its net.

use super::sexpr::{self, List};
use super::{expand, old_sheets, property};
use crate::board::{Board, Draft, Part, Pin, Place};
use crate::error::Error;
use crate::source::Source;

/// From this version on, a pad's function ends in its number.
const NUMBERED_FUNCTIONS: u32 = 20250901;
/// Up to this one, a footprint has none of its symbol's fields.
const KICAD_5: u32 = 20200000;

fn pin(pad: List, version: u32, draft: &mut Draft) -> Pin {
    let (number, net, function) = (pad.word(1), pad.child("net"), pad.value("pinfunction"));
    let bare = function.strip_suffix(&format!("_{number}")).filter(|_| version >= NUMBERED_FUNCTIONS);
    // KiCad 10 names a net without numbering it.
    let name = net.words().last().filter(|&name| name != "0").unwrap_or_default();
    Pin::new(number, bare.unwrap_or(function), draft.listed(name))
}

fn part(footprint: List, version: u32, draft: &mut Draft) -> Part {
    let mut part = Part::default();
    part.set("Footprint", &footprint.text(1));
    for item in footprint.lists() {
        match (item.word(0), item.word(1)) {
            ("fp_text", "reference") => part.set("Reference", &item.text(2)),
            ("fp_text", "value") => part.set("Value", &item.text(2)),
            ("property", _) => {
                Some(property(item)).into_iter().for_each(|(name, text)| part.set(name, &text))
            }
            ("at", _) => part.place = Place { sheet: 0, x: item.number(1), y: item.number(2) },
            ("attr", _) => {
                part.is_unfitted = item.has_flag("dnp");
                part.is_off_bom = item.has_flag("exclude_from_bom") || item.has_flag("virtual");
            }
            ("variant", _) => part.variant = Some(crate::board::name(item.value("name"))),
            ("pad", number) if !number.is_empty() => {
                let pin = pin(item, version, draft);
                // A thermal pad is many pads of one number.
                if part.pins.last() != Some(&pin) {
                    part.pins.push(pin);
                }
            }
            _ => {}
        }
    }
    part
}

pub(crate) fn read(source: &mut Source, path: &str) -> Result<Board, Error> {
    let (text, mut draft, mut variables) = (source.text(path)?, Draft::default(), Vec::new());
    let root = sexpr::parse(&text)?;
    let version = root.value("version").parse().unwrap_or(0);
    for item in root.lists() {
        match item.word(0) {
            "property" if variables.len() < super::hierarchy::MOST_VARIABLES => {
                variables.push((item.text(1), item.text(2)))
            }
            "footprint" | "module" => {
                let mut part = part(item, version, &mut draft);
                expand(&mut part, &variables);
                source.spend(part.size())?;
                draft.board.parts.push(part);
            }
            _ => {}
        }
    }
    if version < KICAD_5 {
        old_sheets::add_fields(source, path, &mut draft.board.parts)?;
    }
    Ok(Board { is_whole: true, ..draft.finish() })
}

//! To and from KiCad: [`import`] finds a design in a sheet or a netlist, and
//! [`Circuit::kicad_sheet`](crate::circuit::Circuit::kicad_sheet) writes one.

mod board;
mod driver;
pub(crate) mod export;
mod keys;
mod netlist;
mod sexpr;
mod sheet;
mod stage;
mod symbols;
#[cfg(test)]
mod tests;
mod values;
mod wires;

use crate::circuit::{edit, resolve};
use crate::design::{Cause, Design, Key, MAX_SERIES, Value};
use crate::support::text;
use board::Board;
use driver::Driver;
use keys::Keys;
use serde::{Deserialize, Serialize};
use stage::Stage;

/// Files are refused above this size.
pub const MAX_BYTES: usize = 16_000_000;

/// The driver's field that holds the design's link.
const LINK_FIELD: &str = "Boostlight";

/// Why a file gives no design.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, thiserror::Error)]
#[non_exhaustive]
pub enum ImportError {
    /// The file is above [`MAX_BYTES`].
    #[error("the file is larger than the limit of {} MB", MAX_BYTES / 1_000_000)]
    TooLarge,
    /// Its lists nest too deeply.
    #[error("its lists nest deeper than the limit of {}", sexpr::MOST_DEPTH)]
    TooDeep,
    /// Its symbols have too many pins.
    #[error("its symbols have more pins than the limit of {}", sheet::MOST_PINS)]
    TooManyPins,
    /// A list or a text is not closed.
    #[error("the file ends in the middle of a list; it may have been cut short")]
    CutShort,
    /// It is some other file.
    #[error("this is no KiCad sheet (.kicad_sch) and no netlist in KiCad's own format (.net)")]
    NotKiCad,
    /// It is a sheet of KiCad 5 or earlier.
    #[error(
        "this is a sheet of KiCad 5 or earlier. Open it in KiCad 6 or later and save it, which writes a .kicad_sch file, or export its netlist"
    )]
    OldSheet,
    /// No part is a chip that is built in.
    #[error(
        "no part on it is a driver that Boostlight has; a chip that is named only in a note does not count. For another maker's chip, name its designator"
    )]
    NoDriver,
    /// The sheet has no driver, but has sheets under it.
    #[error("this sheet has no driver. Use the sub-sheet that holds it, or the whole project's netlist")]
    OnAnotherSheet,
    /// Holds their designators.
    #[error("it has several drivers: {}. Say which one", .0.join(", "))]
    SeveralDrivers(Vec<String>),
    /// Holds the designator that was asked for.
    #[error("it has no chip called {0}")]
    NoSuchPart(String),
    /// Holds the pin's name.
    #[error("the driver's symbol has no {0} pin")]
    NoPin(String),
}

/// A part of the board, with what it does there.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Found {
    /// Such as `Output capacitor`.
    pub role: String,
    /// The board's own.
    pub designator: String,
    /// As the board has it.
    pub value: String,
}

/// The design that a board holds.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Imported {
    /// What is known of the design, as the fragment of its link.
    pub link: String,
    /// The parts that it was read from.
    pub found: Vec<Found>,
    /// The names of the keys that must still be given.
    pub missing: Vec<String>,
    /// The names of ratings that the board does not state. They are not checked, or assumed.
    pub unstated: Vec<String>,
    /// Keys that do not fit together.
    pub problems: Vec<String>,
    /// What else the designer should know, one sentence each.
    pub remarks: Vec<String>,
}

fn read_board(text: &str) -> Result<Board, ImportError> {
    let text = text.trim_start();
    if text.starts_with("EESchema Schematic") {
        return Err(ImportError::OldSheet);
    }
    let name = text.strip_prefix('(').ok_or(ImportError::NotKiCad)?.trim_start();
    if name.starts_with("kicad_sch") {
        sheet::read(&sexpr::parse(text)?)
    } else if name.starts_with("export") {
        Ok(netlist::read(&sexpr::parse(text)?))
    } else {
        Err(ImportError::NotKiCad)
    }
}

/// What the board states, and the link that its driver carries.
fn read_keys(text: &str, designator: Option<&str>) -> Result<(Keys, Option<Design>), ImportError> {
    let mut board = read_board(text)?;
    stage::close_links(&mut board);
    let driver = Driver::find(&board, designator)?;
    let linked = driver.part.field(LINK_FIELD).and_then(|link| Design::from_link(link).complete().ok());
    Ok((Keys::of(&driver, Stage::around(&board, &driver)?), linked))
}

/// An exported sheet's design, with whatever has been changed on the sheet since.
fn amended(linked: Design, now: &Design) -> Option<Design> {
    let exported = export::sheet(&resolve::circuit(&linked).ok()?);
    let was = read_keys(&exported, None).ok()?.0.design;
    let gone = was.keys().filter(|&key| !now.has(key));
    let changed = now.keys().filter(|&key| now.get(key) != was.get(key));
    let design = gone.fold(linked, |design, key| edit::changed(&design, key, None));
    Some(changed.fold(design, |design, key| edit::changed(&design, key, now.get(key).cloned())))
}

/// Naming another part drops what the board states of its own. Any other key just takes its place.
fn overlaid(design: Design, with: &Design) -> Design {
    let is_part = |key: Key| matches!(key, Key::Chip | Key::Inductor | Key::Capacitor | Key::Diode);
    let design = with
        .keys()
        .filter(|&key| is_part(key))
        .fold(design, |design, key| edit::changed(&design, key, with.get(key).cloned()));
    with.keys()
        .filter_map(|key| Some((key, with.get(key)?.clone())))
        .fold(design, |design, (key, value)| design.with(key, value))
}

/// Finds the design around the driver in a `.kicad_sch` sheet or a `.net` netlist. `driver` picks one
/// chip by its designator, and `with` gives what a schematic does not hold, such as the panel.
pub fn import(bytes: &[u8], driver: Option<&str>, with: &Design) -> Result<Imported, ImportError> {
    if bytes.len() > MAX_BYTES {
        return Err(ImportError::TooLarge);
    }
    let decoded = text::decode(bytes);
    let (keys, linked) = read_keys(&decoded, driver)?;
    let Keys { design, found, mut remarks, cathodes, .. } = keys;
    let amended = linked.and_then(|linked| amended(linked, &design));
    remarks.extend(
        amended
            .is_some()
            .then(|| "The driver carries its design's link, which gives what the parts do not state.".into()),
    );
    remarks.extend(
        decoded
            .contains(text::UNREADABLE)
            .then(|| "Some letters of the file are not UTF-8, and could not be read.".into()),
    );
    let mut design = overlaid(amended.unwrap_or(design), with);
    if let Some(Value::Spread(volts)) =
        design.get(Key::PanelV).filter(|_| cathodes > 1 && !design.has(Key::Leds))
    {
        let series = ((volts.centre() / crate::circuit::USUAL_VF).round() as u32).clamp(1, MAX_SERIES);
        design = design.with(Key::Leds, Value::Leds { series, strings: cathodes });
    }

    let (circuit, mut missing, mut problems) = (resolve::circuit(&design), Vec::new(), Vec::new());
    for problem in circuit.as_ref().err().iter().flat_map(|problems| &problems.0) {
        let key = match problem.key.filter(|_| problem.cause == Cause::Missing) {
            Some(Key::Leds | Key::Vf) if !design.has(Key::Leds) => Key::PanelV,
            Some(Key::PanelI) => design.driver().as_ref().map_or(Key::RSet, Key::resistor_of),
            Some(key) => key,
            None => {
                problems.push(problem.to_string());
                continue;
            }
        };
        missing.extend(Some(key.name().to_owned()).filter(|name| !missing.contains(name)));
    }
    let ratings = [(Key::DiodeVr, Key::Diode), (Key::COutV, Key::Capacitor), (Key::ISat, Key::Inductor)];
    let unstated =
        ratings.into_iter().filter(|&(rating, part)| !design.has(rating) && design.listed(part).is_none());
    let unstated = unstated.map(|(rating, _)| rating.name().into()).collect();
    Ok(Imported { link: design.to_link(), found, missing, unstated, problems, remarks })
}

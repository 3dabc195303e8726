//! From a board's parts and nets to its backlight: the driver, its stage, its wiring faults, and a design.

mod driver;
mod enable;
mod keys;
mod kinds;
mod load;
mod mesh;
mod outcome;
mod package;
mod sense;
mod stage;
#[cfg(test)]
mod tests;
mod values;
mod wiring;

use crate::circuit::{USUAL_VF, edit, resolve};
use crate::design::{Cause, Design, Key, MAX_SERIES, Value, board::FaultKind};
use crate::exchange::kicad::export;
use crate::support::text::{self, one_line, shortened};
use boostlight_netlist::{Board, Files};
use keys::Keys;
use mesh::Mesh;
pub use outcome::{Found, ImportError, Imported, MAX_BYTES};
use stage::Stage;

/// No more drivers than these are offered, nor files named.
const MOST_LISTED: usize = 20;

/// A board's text within a sentence.
fn printable(text: &str) -> String {
    one_line(shortened(text, 60))
}

/// The boards that some files hold.
#[derive(Debug)]
pub struct Project {
    boards: Vec<Board>,
    /// Why other files were not read.
    skipped: Vec<String>,
}

impl Project {
    /// Reads `entry` with the files that it names. Without one, or from a zip archive, it reads every board.
    pub fn read(files: &dyn Files, entry: Option<&str>) -> Result<Project, ImportError> {
        let mut reading = boostlight_netlist::read(files, entry, text::decode)?;
        reading.boards.iter_mut().for_each(mesh::close_links);
        let skipped = reading
            .skipped
            .iter()
            .take(MOST_LISTED)
            .map(|(path, error)| one_line(&format!("{path} was not read: {error}.")));
        Ok(Project { skipped: skipped.collect(), boards: reading.boards })
    }

    /// What the board states around its one driver, or around the one that is asked for.
    fn keys(&self, wanted: Option<&str>) -> Result<(&Board, Keys), ImportError> {
        // Among several boards, a designator may come after its file and a colon.
        let is_wanted = |board: &Board, reference: &str| {
            wanted.map(str::trim).is_none_or(|wanted| {
                [reference.into(), format!("{}:{reference}", board.file)]
                    .iter()
                    .any(|name| name.eq_ignore_ascii_case(wanted))
            })
        };
        let (mut found, mut refusal) = (Vec::new(), None);
        for board in &self.boards {
            let mesh = Mesh::of(board);
            for driver in driver::candidates(&mesh, wanted.is_some())
                .filter(|driver| is_wanted(board, &driver.part.reference))
                .take(200)
            {
                match Stage::around(&mesh, &driver) {
                    Ok(stage) if found.len() < MOST_LISTED => {
                        found.push((board, driver.part.reference.clone(), Keys::of(&mesh, &driver, &stage)))
                    }
                    Err(error) if wanted.is_some() || driver.chip.is_some() => refusal = Some(error),
                    _ => {}
                }
            }
        }
        if found.len() > 1 {
            let is_one_board = found.iter().all(|other| std::ptr::eq(other.0, found[0].0));
            let name = |(board, reference, _): &(&Board, String, Keys)| {
                one_line(&if is_one_board {
                    reference.clone()
                } else {
                    format!("{}:{reference}", board.file)
                })
            };
            return Err(ImportError::SeveralDrivers(found.iter().map(name).collect()));
        }
        found
            .pop()
            .map(|(board, _, keys)| (board, keys))
            .ok_or_else(|| refusal.unwrap_or_else(|| self.why_none(wanted)))
    }

    fn why_none(&self, wanted: Option<&str>) -> ImportError {
        match wanted {
            _ if self.boards.iter().any(|board| !board.missing.is_empty()) => ImportError::OnAnotherSheet,
            Some(wanted) => ImportError::NoSuchPart(printable(wanted)),
            None if self.skipped.is_empty() => ImportError::NoDriver,
            None => ImportError::Unreadable(format!(
                "no backlight was found in the files that were read. {}",
                self.skipped[0].trim_end_matches('.')
            )),
        }
    }

    fn remarks_on(&self, board: &Board) -> impl Iterator<Item = String> {
        let missing =
            board.missing.iter().take(MOST_LISTED).map(|file| printable(file)).collect::<Vec<_>>().join(", ");
        let missing = (!missing.is_empty())
            .then(|| format!("These sheets were not given, and are left out: {missing}."));
        let letters = board
            .has_unreadable_text
            .then(|| "Some letters of the file are not UTF-8, and could not be read.".into());
        missing.into_iter().chain(letters).chain(self.skipped.clone())
    }

    /// Finds the backlight. `driver` picks one of several by its designator, and `with` gives what a board does not
    /// hold, such as the panel.
    pub fn review(&self, driver: Option<&str>, with: &Design) -> Result<Imported, ImportError> {
        let (board, keys) = self.keys(driver)?;
        let (found, mut remarks) = (keys.found.clone(), keys.remarks.clone());
        let amended = keys.linked.clone().and_then(|linked| amended(linked, &keys.design));
        remarks.extend(amended.is_some().then(|| {
            "The driver carries its design's link, which gives what the parts do not state.".into()
        }));
        remarks.extend(self.remarks_on(board));
        let design =
            with_strings(overlaid(amended.unwrap_or_else(|| keys.design.clone()), with), &keys, with);
        let (faults, (missing, problems)) = (design.faults().unwrap_or_default(), lacking(&design));
        Ok(Imported {
            link: design.to_link(),
            file: one_line(&board.file),
            found,
            missing,
            unstated: unstated(&design),
            problems,
            remarks,
            faults: faults.into_iter().map(|fault| fault.message).collect(),
            conditions: design.items(Key::Unmodelled).map(String::from).collect(),
        })
    }
}

/// An exported sheet's design, with whatever has been changed on the sheet since.
fn amended(linked: Design, now: &Design) -> Option<Design> {
    let exported = vec![(String::new(), export::sheet(&resolve::circuit(&linked).ok()?))];
    let was = Project::read(&exported, None).ok()?.keys(None).ok()?.1.design;
    let gone = was.keys().filter(|&key| !now.has(key));
    let changed = now.keys().filter(|&key| now.get(key) != was.get(key));
    let design = gone.fold(linked, |design, key| edit::changed(&design, key, None));
    Some(changed.fold(design, |design, key| edit::changed(&design, key, now.get(key).cloned())))
}

/// Naming another part drops what the board states of its own. Any other key just takes its place.
fn overlaid(design: Design, with: &Design) -> Design {
    let is_part = |key: Key| matches!(key, Key::Chip | Key::Inductor | Key::Capacitor | Key::Diode);
    let is_other = |&key: &Key| is_part(key) && with.get(key) != design.get(key);
    let renamed = with
        .keys()
        .filter(is_other)
        .fold(design.clone(), |renamed, key| edit::changed(&renamed, key, with.get(key).cloned()));
    // The resistor is on the board, and does not follow another chip's reference.
    let kept = [Key::RSet, Key::RIset]
        .into_iter()
        .filter(|&key| renamed.has(key))
        .filter_map(|key| Some((key, design.get(key)?.clone())));
    let given = with.keys().filter_map(|key| Some((key, with.get(key)?.clone())));
    kept.chain(given).fold(renamed.clone(), |design, (key, value)| design.with(key, value))
}

/// What follows from the board and the panel together: its strings, and each one's share of a ballast.
fn with_strings(mut design: Design, keys: &Keys, with: &Design) -> Design {
    if let Some(Value::Spread(volts)) =
        design.get(Key::PanelV).filter(|_| keys.cathodes > 1 && !design.has(Key::Leds))
    {
        let series = ((volts.centre() / USUAL_VF).round() as u32).clamp(1, MAX_SERIES);
        design = design.with(Key::Leds, Value::Leds { series, strings: keys.cathodes });
    }
    match design
        .number(Key::Ballast)
        .filter(|_| keys.is_ballast_shared && keys.linked.is_none() && !with.has(Key::Ballast))
    {
        Some(ohms) => design.clone().with(Key::Ballast, Value::Number(ohms * f64::from(design.strings()))),
        None => design,
    }
}

/// The keys that must still be given, and what does not fit together.
fn lacking(design: &Design) -> (Vec<String>, Vec<String>) {
    let (mut missing, mut problems): (Vec<Key>, Vec<String>) = Default::default();
    for problem in resolve::circuit(design).err().into_iter().flat_map(|problems| problems.0) {
        match problem.key.filter(|_| problem.cause == Cause::Missing) {
            Some(Key::Leds | Key::Vf) if !design.has(Key::Leds) => missing.push(Key::PanelV),
            Some(Key::PanelI) => missing.push(design.driver().as_ref().map_or(Key::RSet, Key::resistor_of)),
            Some(key) => missing.push(key),
            None => problems.push(problem.to_string()),
        }
    }
    let faults = design.faults().unwrap_or_default();
    missing.extend(faults.iter().filter(|fault| fault.kind == FaultKind::Unreadable).map(|fault| fault.key));
    missing.sort_unstable();
    missing.dedup();
    (missing.into_iter().map(|key| key.name().into()).collect(), problems)
}

fn unstated(design: &Design) -> Vec<String> {
    let ratings = [(Key::DiodeVr, Key::Diode), (Key::COutV, Key::Capacitor), (Key::ISat, Key::Inductor)];
    let of_parts = ratings.into_iter().filter(|&(_, part)| design.listed(part).is_none()).map(|pair| pair.0);
    let applies = |key: &Key| design.driver().is_none_or(|chip| key.input().applies_to(&chip));
    let of_chip =
        [Key::ChipVin, Key::ChipIlim, Key::ChipOvp].into_iter().filter(|_| !design.has(Key::ChipLike));
    of_chip
        .chain(of_parts)
        .filter(applies)
        .filter(|&key| !design.has(key))
        .map(|key| key.name().into())
        .collect()
}

/// Finds the design in one file: a sheet, a layout, a netlist or a zip archive. See [`Project::review`].
pub fn import(bytes: &[u8], driver: Option<&str>, with: &Design) -> Result<Imported, ImportError> {
    if bytes.len() > MAX_BYTES {
        return Err(ImportError::TooLarge);
    }
    Project::read(&vec![(String::new(), bytes)], None)?.review(driver, with)
}

//! Altium's sheets, binary and ASCII, alone or as a project.

mod components;
mod records;
mod sheet;

use crate::board::{Board, Draft, name};
use crate::error::Error;
use crate::source::{Source, extension, file_name};
use records::Records;
use sheet::Scopes;

fn read(source: &mut Source, paths: &[String]) -> Result<Board, Error> {
    let (mut draft, mut sheets) = (Draft::default(), Vec::new());
    for path in paths {
        match source.bytes(path).and_then(|bytes| Records::of(&bytes, source.decode)) {
            Ok(records) => sheets.push((file_name(path).to_lowercase(), records)),
            Err(Error::Missing(_)) => draft.board.missing.push(path.clone()),
            Err(error) if paths.len() > 1 && !error.is_final() => {
                return Err(Error::In(path.clone(), error.into()));
            }
            Err(error) => return Err(error),
        }
    }
    let scopes = Scopes::of(&sheets);
    for (index, (_, records)) in sheets.iter().enumerate() {
        sheet::read(records, index + 1, &scopes, &mut draft, source)?;
    }
    Ok(draft.finish())
}

pub(crate) fn read_sheet(source: &mut Source, path: &str) -> Result<Board, Error> {
    read(source, &[path.into()])
}

/// A project lists its documents, and what each variant does to a part.
pub(crate) fn read_project(source: &mut Source, path: &str) -> Result<Board, Error> {
    const MOST_SHEETS: usize = 500;
    let (text, mut paths) = (source.text(path)?, Vec::new());
    let settings = || text.lines().filter_map(|line| line.trim().split_once('='));
    for (_, document) in settings()
        .filter(|(key, value)| *key == "DocumentPath" && extension(value) == "schdoc")
        .take(MOST_SHEETS)
    {
        paths.push(source.resolve(path, document)?);
    }
    let mut board = read(source, &paths)?;
    if board.missing.len() == paths.len() {
        return Err(paths.pop().map_or(Error::NoBoard, Error::Missing));
    }
    let (mut variant, mut varied) = ("", std::collections::HashMap::new());
    for (key, value) in settings() {
        match value.strip_prefix("Designator=") {
            Some(rest) if key.starts_with("Variation") => {
                _ = varied.insert(rest.split('|').next().unwrap_or_default(), variant)
            }
            _ if key == "Description" => variant = value,
            _ => {}
        }
    }
    board
        .parts
        .iter_mut()
        .for_each(|part| part.variant = varied.get(part.reference.as_str()).map(|variant| name(variant)));
    Ok(board)
}

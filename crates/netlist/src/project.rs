//! From one file, a folder or an archive to the boards that it holds.

use crate::archive::Archive;
use crate::board::Board;
use crate::error::{Error, MAX_FILES};
use crate::format::{self, Format, is_of_interest};
use crate::source::{Decode, Files, Source, folder_of, with_extension};
use crate::{altium, eagle, kicad};

/// What some files hold.
#[derive(Debug, Default)]
pub struct Reading {
    /// Never empty.
    pub boards: Vec<Board>,
    /// The files of a folder that may hold a board too, and why each was not read.
    pub skipped: Vec<(String, Error)>,
}

/// Reads `entry` with the files that it names. Without one it reads every board among the files.
pub fn read(files: &dyn Files, entry: Option<&str>, decode: Decode) -> Result<Reading, Error> {
    let mut source = Source::new(files, decode);
    let Some(path) = entry.map(String::from).or_else(|| only(&source.paths)) else {
        return read_all(&mut source, true);
    };
    match format::of(&path, &source.head(&path)?, decode)? {
        Format::Zip => read_archive(&mut source, &path),
        format => Ok(Reading { boards: vec![read_board(&mut source, &path, format)?], skipped: Vec::new() }),
    }
}

fn only(paths: &[String]) -> Option<String> {
    if let [path] = paths { Some(path.clone()) } else { None }
}

fn read_archive(source: &mut Source, path: &str) -> Result<Reading, Error> {
    let bytes = source.bytes(path)?;
    read_all(&mut Source::new(&Archive::open(&bytes)?, source.decode), false)
}

fn read_board(source: &mut Source, path: &str, format: Format) -> Result<Board, Error> {
    source.has_unreadable_text = false;
    let board = match format {
        Format::KicadProject | Format::KicadSheet => {
            kicad::read_schematic(source, path, format == Format::KicadProject)
        }
        Format::KicadLayout => kicad::read_layout(source, path),
        Format::KicadNetlist => kicad::read_netlist(source, path),
        Format::OldKicad => {
            layout_beside(source, path).and_then(|layout| kicad::read_layout(source, &layout))
        }
        Format::Eagle => eagle::read(source, path),
        Format::Altium => altium::read_sheet(source, path),
        Format::AltiumProject => altium::read_project(source, path),
        Format::Zip => Err(Error::NoBoard),
    };
    Ok(Board { file: path.into(), has_unreadable_text: source.has_unreadable_text, ..board? })
}

/// The layout of that name, or else the only one in the folder.
fn layout_beside(source: &Source, path: &str) -> Result<String, Error> {
    let is_beside = |other: &&String| {
        folder_of(other) == folder_of(path) && other.ends_with(".kicad_pcb") && is_of_interest(other)
    };
    let layouts = || only(&source.paths.iter().filter(is_beside).cloned().collect::<Vec<_>>());
    Some(with_extension(path, "kicad_pcb"))
        .filter(|own| source.has(own))
        .or_else(layouts)
        .ok_or(Error::NeedsLayout)
}

/// Whether a file only repeats what another has given: a layout or a netlist its schematic, or an old sheet its layout.
fn is_covered(path: &str, format: Format, boards: &[Board]) -> bool {
    let is_beside = |board: &Board| folder_of(path).starts_with(folder_of(&board.file));
    let is_namesake = |board: &Board| {
        with_extension(&board.file, "") == with_extension(path, "") && board.missing.is_empty()
    };
    match format {
        Format::KicadLayout => boards.iter().any(is_namesake),
        Format::OldKicad | Format::KicadNetlist => boards.iter().any(is_beside),
        _ => false,
    }
}

fn read_all(source: &mut Source, may_unpack: bool) -> Result<Reading, Error> {
    if source.paths.len() > MAX_FILES {
        return Err(Error::TooManyFiles);
    }
    let (mut reading, mut entries) = (Reading::default(), Vec::new());
    for path in source.paths.iter().filter(|path| is_of_interest(path)) {
        match source.head(path).and_then(|head| format::of(path, &head, source.decode)) {
            Ok(format) => entries.push((format, path.clone())),
            Err(Error::Unknown)
                if !["sch", "kicad_sch", "kicad_pcb", "schdoc"]
                    .contains(&crate::source::extension(path).as_str()) => {}
            Err(error) => reading.skipped.push((path.clone(), error)),
        }
    }
    entries.sort_unstable();
    let mut sub_sheets: Vec<String> = Vec::new();
    for (format, path) in entries {
        if format == Format::Zip && may_unpack && reading.boards.is_empty() {
            match read_archive(source, &path) {
                Err(Error::NoBoard) => {}
                unpacked => return unpacked,
            }
        }
        if format == Format::Zip
            || source.opened.contains(&path)
            || is_covered(&path, format, &reading.boards)
        {
            continue;
        }
        source.used.clear();
        match read_board(source, &path, format) {
            Ok(board) => reading.boards.push(board),
            Err(error) if error.is_final() => return Err(error),
            Err(error) => reading.skipped.push((path.clone(), error)),
        }
        sub_sheets.extend(source.used.drain(..).filter(|used| *used != path));
    }
    // A sheet may have been read alone before the one above it was met.
    reading.boards.retain(|board| !sub_sheets.contains(&board.file));
    // A layout that is not read, beside its schematic that is, leaves nothing out.
    let is_read = |path: &str| reading.boards.iter().any(|board| folder_of(&board.file) == folder_of(path));
    reading.skipped.retain(|(path, error)| !(matches!(error, Error::OtherFormat(_)) && is_read(path)));
    match reading.boards.is_empty() {
        true => Err(reading
            .skipped
            .into_iter()
            .next()
            .map_or(Error::NoBoard, |(path, error)| Error::In(path, error.into()))),
        false => Ok(reading),
    }
}

//! Reads a board from a file, a folder or standard input.

use crate::{Error, input};
use boostlight_engine::Design;
use boostlight_engine::board::{Files, ImportError, Imported, MAX_FILE_BYTES, MAX_FILES, Project};
use std::borrow::Cow;
use std::fs::File;
use std::io::Read;
use std::path::Path;
use walkdir::{DirEntry, WalkDir};

/// The files under a folder, to some depth.
struct Folder<'a> {
    root: &'a Path,
    depth: usize,
}

impl Files for Folder<'_> {
    fn paths(&self) -> Vec<String> {
        let is_shown =
            |entry: &DirEntry| entry.depth() == 0 || !entry.file_name().to_string_lossy().starts_with('.');
        let entries =
            WalkDir::new(self.root).max_depth(self.depth).into_iter().filter_entry(is_shown).flatten();
        let path = |entry: DirEntry| {
            Some(entry.path().strip_prefix(self.root).ok()?.to_str()?.replace(std::path::MAIN_SEPARATOR, "/"))
        };
        entries.filter(|entry| !entry.file_type().is_dir()).filter_map(path).take(MAX_FILES + 1).collect()
    }

    fn read(&self, path: &str, most: usize) -> Option<Cow<'_, [u8]>> {
        // A sheet may name a device or a pipe, which would never end.
        let (file, mut bytes) =
            (File::open(Some(self.root.join(path)).filter(|path| path.is_file())?).ok()?, Vec::new());
        file.take(most as u64).read_to_end(&mut bytes).ok()?;
        Some(bytes.into())
    }
}

fn project(argument: &str) -> Result<Result<Project, ImportError>, Error> {
    let path = Path::new(argument);
    if path.is_dir() {
        return Ok(Project::read(&Folder { root: path, depth: usize::MAX }, None));
    }
    let Some(name) = path.file_name().and_then(|name| name.to_str()).filter(|_| path.is_file()) else {
        return Ok(Project::read(&vec![(String::new(), input::read_bytes(argument, MAX_FILE_BYTES)?)], None));
    };
    let root = path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."));
    Ok(Project::read(&Folder { root, depth: 1 }, Some(name)))
}

/// Whether an argument of `check` is a board's, and not a design.
pub fn is_board(argument: &str) -> bool {
    let path = Path::new(argument);
    let is_design = path
        .extension()
        .is_none_or(|ending| ending.eq_ignore_ascii_case("toml") || ending.eq_ignore_ascii_case("txt"));
    let reads_as_design =
        || input::read_design(argument).is_ok_and(|reading| reading.design.keys().next().is_some());
    path.is_dir() || (path.is_file() && !is_design && !reads_as_design())
}

pub fn review(argument: &str, with: Option<&str>, driver: Option<&str>) -> Result<Imported, Error> {
    let with = Design::from_link(with.unwrap_or_default()).complete()?;
    let imported = project(argument)?.and_then(|project| project.review(driver, &with)).map_err(|error| {
        let asks = matches!(error, ImportError::SeveralDrivers(_) | ImportError::NoDriver);
        Error::Import { path: argument.into(), error, hint: if asks { " with --driver" } else { "" } }
    })?;
    if imported.problems.is_empty() {
        Ok(imported)
    } else {
        Err(Error::Imported(imported.problems.join("\n")))
    }
}

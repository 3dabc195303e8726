//! Tells a file's format from its first bytes and its name.

use crate::error::Error;
use crate::source::{Decode, extension};

/// In the order in which a folder's files are tried, so that a project comes before its sheets.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Format {
    KicadProject,
    AltiumProject,
    KicadSheet,
    KicadLayout,
    Eagle,
    Altium,
    OldKicad,
    KicadNetlist,
    Zip,
}

const READ: [&str; 11] =
    ["kicad_pro", "kicad_sch", "kicad_pcb", "pro", "sch", "lib", "net", "prjpcb", "schdoc", "zip", "brd"];

const EASYEDA: &str = "a file of EasyEDA. Export it for Altium Designer, and give the .schdoc file";
const BINARY_EAGLE: &str =
    "a file of Eagle 5 or earlier. Save it with Eagle 6 or later, or import it into KiCad";

/// Designs that are not read, by their extensions, each with what to do.
const OTHER_DESIGNS: [(&str, &str); 6] = [
    ("epro eprj esch epcb", EASYEDA),
    ("brd", "a layout of Eagle or Allegro. Give Eagle's .sch file, or import the layout into KiCad"),
    ("pcbdoc", "a layout of Altium. Give the .SchDoc file that holds the driver"),
    ("dsn opj", "a design of OrCAD. Import it into Altium or KiCad, and give that schematic"),
    ("dch dip", "a file of DipTrace. Export the schematic for Eagle, and give that .sch file"),
    ("fsch fbrd f3z", "a file of Fusion. Export the schematic for Eagle 9, and give that .sch file"),
];

/// The same for files that hold no design, and are passed over in a folder.
const NO_DESIGNS: [(&str, &str); 3] = [
    ("pdf png jpg jpeg svg", "a picture, which has no nets. Give the schematic's own file"),
    ("gbr gtl gbl ipc d356", "a file for production, which has no values. Give the schematic's own file"),
    ("kicad_sym kicad_mod lbr schlib", "a library. Give the schematic that uses it"),
];

fn advice_in(table: &[(&str, &'static str)], path: &str) -> Option<&'static str> {
    let extension = extension(path);
    table
        .iter()
        .find(|(endings, _)| endings.split(' ').any(|ending| ending == extension))
        .map(|other| other.1)
}

fn other(path: &str) -> Option<&'static str> {
    advice_in(&OTHER_DESIGNS, path).or_else(|| advice_in(&NO_DESIGNS, path))
}

/// Whether a file of a folder may be a board's, by its name. Pictures and backups are not.
pub fn is_of_interest(path: &str) -> bool {
    let is_copy = |step: &str| {
        let step = step.to_ascii_lowercase();
        step.ends_with("-backups")
            || ["history", "__macosx"].contains(&step.as_str())
            || step.starts_with("_autosave")
            || (step.starts_with('.') && step != "..")
    };
    let is_design = advice_in(&OTHER_DESIGNS, path).is_some();
    (READ.contains(&extension(path).as_str()) || is_design) && !path.split('/').any(is_copy)
}

pub(crate) fn of(path: &str, head: &[u8], decode: Decode) -> Result<Format, Error> {
    let (text, extension) = (decode(head), extension(path));
    let list = text.trim_start().strip_prefix('(').map_or("", str::trim_start);
    let begins = |start: &str| text.trim_start().starts_with(start);
    let advice = match extension.as_str() {
        _ if list.starts_with("kicad_sch") => return Ok(Format::KicadSheet),
        _ if list.starts_with("kicad_pcb") => return Ok(Format::KicadLayout),
        _ if list.starts_with("export") => return Ok(Format::KicadNetlist),
        _ if begins("EESchema Schematic") => return Ok(Format::OldKicad),
        _ if begins("|HEADER=") && text.contains("Schematic") => return Ok(Format::Altium),
        "kicad_pro" => return Ok(Format::KicadProject),
        "prjpcb" => return Ok(Format::AltiumProject),
        "pro" if text.contains("last_client") || text.contains("[pcbnew") => return Ok(Format::OldKicad),
        _ if other(path).is_some() => other(path),
        _ if begins("<") && text.contains("<eagle") => return Ok(Format::Eagle),
        _ if head.starts_with(b"\xd0\xcf\x11\xe0") => return Ok(Format::Altium),
        _ if head.starts_with(b"PK\x03\x04") => return Ok(Format::Zip),
        _ if begins("[\"DOCTYPE\"")
            || (begins("{") && (text.contains("\"docType\"") || text.contains("\"editorVersion\""))) =>
        {
            Some(EASYEDA)
        }
        _ if head.starts_with(b"\x10\x80") || head.starts_with(b"\x10\x00") => Some(BINARY_EAGLE),
        _ if begins("%PDF") => other(".pdf"),
        "sch" if begins("v 20") => Some("a sheet of gEDA. Import its layout into KiCad, and give that"),
        _ => None,
    };
    Err(advice.map_or(Error::Unknown, Error::OtherFormat))
}

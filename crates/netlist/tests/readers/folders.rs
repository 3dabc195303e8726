//! Folders, archives, other formats and the limits.

use crate::kicad::{sheet, sub_sheet};
use crate::*;
use boostlight_netlist::{MAX_FILE_BYTES, MAX_FILES};
use std::io::{Cursor, Write};

pub fn zipped(files: &Folder) -> Folder {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (path, bytes) in files {
        archive
            .start_file(format!("repository-main/{path}"), zip::write::SimpleFileOptions::default())
            .unwrap();
        archive.write_all(bytes).unwrap();
    }
    vec![("download.zip".into(), archive.finish().unwrap().into_inner())]
}

#[test]
fn a_folder_or_a_zip_gives_each_board_once() {
    let others = folder(&[
        ("p.kicad_pcb", "(kicad_pcb)"),
        ("p-backups/p.kicad_sch", "(kicad_sch)"),
        ("README.md", "(kicad_sch)"),
        ("e/p.sch", eagle::SHEET),
        ("e/p.brd", "<eagle>"),
    ]);
    let old = kicad::old_project().into_iter().map(|(path, bytes)| (format!("v1/{path}"), bytes)).collect();
    let files = [kicad::project(), others, old].concat();
    for files in [zipped(&files), files] {
        let reading = read(&files, None).unwrap();
        let names: Vec<&str> =
            reading.boards.iter().map(|board| board.file.trim_start_matches("repository-main/")).collect();
        assert_eq!((names, reading.skipped), (vec!["p.kicad_pro", "v1/old.kicad_pcb", "e/p.sch"], vec![]));
    }
}

#[test]
fn another_format_is_told_which_export_to_make() {
    for (path, text, words) in [
        ("a.json", r#"{"editorVersion": "6.5"}"#, "Export it for Altium"),
        ("a.epro", "PK\x03\x04", "Export it for Altium"),
        ("a.sch", "\x10\0\0\0\x01", "Eagle 5"),
        ("a.brd", "<eagle>", ".sch file"),
        ("a.PcbDoc", "x", ".SchDoc"),
        ("a.DSN", "x", "OrCAD"),
        ("scan", "%PDF-1.4", "no nets"),
        ("a.txt", "hello", "no schematic or layout"),
    ] {
        let message = read(&folder(&[(path, text)]), None).unwrap_err().to_string();
        assert!(message.contains(words), "{path}: {message}");
    }
}

#[test]
fn what_is_past_a_limit_is_refused() {
    let huge = vec![("a.kicad_sch".into(), [&b"(kicad_sch"[..], &vec![b' '; MAX_FILE_BYTES]].concat())];
    // Each sheet uses the next ten times.
    let level = |depth: u32| {
        (
            format!("{depth}.kicad_sch"),
            sheet(&sub_sheet("s", &format!("{}.kicad_sch", depth + 1), "").repeat(10)).into(),
        )
    };
    for (files, entry, words) in [
        (huge, None, "limit of 64 MB"),
        (folder(&[("a.kicad_sch", &format!("(kicad_sch {}", "(".repeat(100)))]), None, "limit of 64"),
        (folder(&[("a.sch", &format!("<eagle>{}", "<a>".repeat(100)))]), None, "limit of 64"),
        (folder(&[("a.kicad_sch", &sheet(&sub_sheet("s", "a.kicad_sch", "")))]), None, "limit of 64"),
        ((0..12).map(level).collect(), Some("0.kicad_sch"), "repeated"),
        (vec![Default::default(); MAX_FILES + 1], None, "limit of 50000"),
    ] {
        let message = read(&files, entry).unwrap_err().to_string();
        assert!(message.contains(words), "{words}: {message}");
    }
}

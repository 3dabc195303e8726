//! Each reader, on small files of its format.

mod altium;
mod damage;
mod eagle;
mod folders;
mod kicad;

use boostlight_netlist::{Board, Error, Part, Reading};
use std::collections::BTreeMap;

type Folder = Vec<(String, Vec<u8>)>;

fn folder(files: &[(&str, &str)]) -> Folder {
    files.iter().map(|(path, text)| (path.to_string(), text.as_bytes().into())).collect()
}

fn read(files: &Folder, entry: Option<&str>) -> Result<Reading, Error> {
    boostlight_netlist::read(files, entry, String::from_utf8_lossy)
}

/// The board of the first file.
fn board(files: &Folder) -> Board {
    read(files, Some(&files[0].0)).unwrap().boards.remove(0)
}

/// The nets of more than one pin: `R1.1 R2.2, R1.2 U1.3`.
fn nets(board: &Board) -> String {
    let mut nets: BTreeMap<usize, Vec<String>> = BTreeMap::new();
    for part in &board.parts {
        part.pins.iter().for_each(|pin| {
            nets.entry(pin.net).or_default().push(format!("{}.{}", part.reference, pin.number))
        });
    }
    nets.values_mut().for_each(|pins| pins.sort());
    let mut joined: Vec<String> =
        nets.into_values().filter(|pins| pins.len() > 1).map(|pins| pins.join(" ")).collect();
    joined.sort();
    joined.join(", ")
}

fn part<'a>(board: &'a Board, reference: &str) -> &'a Part {
    board.parts.iter().find(|part| part.reference == reference).expect(reference)
}

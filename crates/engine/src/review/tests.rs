//! The nets of the exported sheets, and the sheet reader against KiCad itself. The tests that need KiCad
//! are ignored by default, and `scripts/validate` runs them.

use super::import;
use crate::circuit::Circuit;
use crate::design::{Design, Example};
use crate::exchange::kicad::export;
use boostlight_netlist::{Board, Error, Part};
use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

fn read_board(text: &str) -> Result<Board, Error> {
    Ok(boostlight_netlist::read(&vec![(String::new(), text)], None, crate::support::text::decode)?
        .boards
        .remove(0))
}

type Nets = BTreeSet<BTreeSet<String>>;

/// Each net as its pins: `L1.2`.
fn nets(board: &Board) -> Nets {
    let mut nets: BTreeMap<usize, BTreeSet<String>> = BTreeMap::new();
    for part in board.parts.iter().filter(|part| !part.reference.starts_with('#')) {
        part.pins.iter().for_each(|pin| {
            _ = nets.entry(pin.net).or_default().insert(format!("{}.{}", part.reference, pin.number))
        });
    }
    nets.into_values().filter(|pins| pins.len() > 1).collect()
}

fn circuit(link: &str) -> Circuit {
    Design::from_link(link).circuit().unwrap()
}

const BIAS: &str = "chip=TPS65142&vin=9..13&panel_v=32&panel_i=80m&leds=10s4p&l=10u&bias=on";

/// Every example, and the variants of the drawing that they lack.
fn circuits() -> Vec<Circuit> {
    let more = [
        format!("{BIAS}&vgh_drive=sw&vgl_stages=2&avdd_freq=low&ballast=10&unused=open"),
        "chip=TPS61165&vin=5&panel_v=19.2&panel_i=40m&l=10u&package=WSON&duty=0.5&name=%22)${X}".into(),
        "chip=TPS61169&vin=3.3&panel_v=19.2&panel_i=40m&leds=6s2p&l=4.7u&ballast=5&designators=L1:L7;R1:R30"
            .into(),
        "chip=TPS61163A&vin=3.6&leds=3s1p&vf=3&riset=63.4k&l=10u&ballast=10&capacitor=GRM21BR71H105KA12L"
            .into(),
        "chip=TPS61165&vin=5&leds=4s2p&vf=3.1&rset=5&l=10u&clamp_v=16&disconnect=on".into(),
        "chip=TPS61163A&vin=3.6&panel_v=19.2&panel_i=20m&l=10u&clamp_v=24&diode=1N4148".into(),
    ];
    Example::all().iter().map(Example::circuit).chain(more.iter().map(|link| circuit(link))).collect()
}

#[test]
fn the_nets_are_those_of_the_datasheets_application_circuits() {
    for (link, wanted) in [
        (
            "chip=TPS61165&vin=5&leds=2s1p&vf=3.2&rset=1&l=10u",
            "U1.1 C1.1 L1.1, U1.3 L1.2 D1.2, D1.1 C2.1 LED1.2, LED1.1 LED2.2, LED2.1 U1.6 R1.1, U1.5 C3.1, U1.4 C1.2 C2.2 C3.2 R1.2",
        ),
        (
            "chip=TPS61169&vin=3.3&panel_v=19.2&panel_i=20m&l=4.7u&clamp_v=24&disconnect=on",
            "U1.5 C1.1 L1.1, U1.1 L1.2 D1.2, D1.1 C2.1 DZ1.1 Q1.1, Q1.2 J1.1, J1.2 DZ1.2 U1.3 R1.1, U1.2 C1.2 C2.2 R1.2",
        ),
        (
            "chip=TPS61169&vin=3.3&panel_v=19.2&panel_i=20m&l=4.7u",
            "U1.5 C1.1 L1.1, U1.1 L1.2 D1.2, D1.1 C2.1 J1.1, J1.2 U1.3 R1.1, U1.2 C1.2 C2.2 R1.2",
        ),
        (
            "chip=TPS61163A&vin=3.6&panel_v=19.2&panel_i=20m&l=10u",
            "U1.C2 C1.1 L1.1, U1.C3 L1.2 D1.2, D1.1 C2.1 J1.1, J1.2 U1.A3, U1.A1 R1.1, U1.B2 C3.1, U1.B3 U1.A2 C1.2 C2.2 C3.2 R1.2",
        ),
        (
            BIAS,
            "F1.2 C1.1 L1.1 U1.14, L1.2 U1.13 D1.2, D1.1 C2.1 U1.15 J1.1, J1.2 U1.18, J1.3 U1.19, J1.4 U1.20, J1.5 U1.9, U1.16 R1.1, \
             U1.2 U1.32 C4.1 L2.1 R8.1, L2.2 U1.1 D2.2, D2.1 U1.28 C9.1 C5.1 R2.1 R12.1 DP1.2, R2.2 R3.1 U1.31, R8.2 R9.1 U1.6, R10.2 U1.7, \
             R12.2 R13.1 U1.30, R14.1 U1.29, U1.8 C10.1 R5.2, U1.21 C6.1, U1.23 R11.1, \
             DP1.1 DP2.2 CP11.1, DP2.1 C71.1 DP3.2, DP3.1 DP4.2 CP12.1, DP4.1 C72.1 R6.1 U1.25, CP11.2 CP12.2 U1.27, R6.2 R7.1 U1.26, \
             DP5.2 DP6.1 CP2.1, DP6.2 C8.1 R4.1, CP2.2 U1.4, R4.2 R5.1 U1.5, \
             U1.3 U1.33 U1.10 U1.12 C1.2 C2.2 R1.2 C4.2 C5.2 C9.2 C10.2 C6.2 R3.2 R7.2 R9.2 R11.2 R13.2 C71.2 C72.2 C8.2 DP5.1",
        ),
    ] {
        let wanted: Nets = wanted.split(", ").map(|net| net.split(' ').map(String::from).collect()).collect();
        let found = nets(&read_board(&export::sheet_covering(&circuit(link), &[])).unwrap());
        assert!(found == wanted, "{link}: {:?}", found.symmetric_difference(&wanted).collect::<Vec<_>>());
    }
}

#[test]
fn the_sheet_has_the_bom_s_parts_and_every_pin_of_the_package() {
    for circuit in circuits() {
        let board = read_board(&export::sheet_covering(&circuit, &[])).unwrap();
        let sorted = |mut names: Vec<String>| (names.sort(), names).1;
        let listed = circuit.bom_covering(&[]).into_iter().flat_map(|line| line.designators).collect();
        assert_eq!(sorted(board.parts.iter().map(|part| part.reference.clone()).collect()), sorted(listed));
        let chip = board.parts.iter().find(|part| part.reference == "U1").unwrap();
        let drawn = sorted(chip.pins.iter().map(|pin| format!("{}:{}", pin.number, pin.name)).collect());
        assert!(
            circuit.chip.is_custom()
                || drawn == sorted(circuit.package().pins.split(' ').map(String::from).collect()),
            "{drawn:?}"
        );
    }
}

/// FNV-1a of each sheet, without the ratings that follow from a simulation.
fn fingerprints() -> String {
    let one = |circuit: Circuit| {
        let sheet = export::sheet_covering(&circuit, &[]);
        let bytes = sheet.lines().filter(|line| !line.contains("\"Required\"")).flat_map(str::bytes);
        let hash = bytes.fold(0xcbf2_9ce4_8422_2325_u64, |hash, byte| {
            (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3)
        });
        format!("{hash:016x} {}\n", circuit.design().to_link())
    };
    circuits().into_iter().map(one).collect()
}

const ACCEPTED: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data/kicad-accepted.txt");

#[test]
fn the_sheets_are_the_ones_that_kicad_accepted() {
    assert!(
        fs::read_to_string(ACCEPTED).unwrap() == fingerprints(),
        "the sheets have changed: run scripts/validate kicad"
    );
}

fn kicad(arguments: &str, sheet: &Path, output: &Path) -> String {
    let status = Command::new("kicad-cli")
        .args(arguments.split(' '))
        .arg("-o")
        .arg(output)
        .arg(sheet)
        .output()
        .unwrap()
        .status;
    let text = fs::read_to_string(output).unwrap_or_default();
    assert!(status.success(), "kicad-cli {arguments} {sheet:?}: {text}");
    text
}

#[test]
#[ignore = "needs KiCad"]
fn kicad_accepts_each_sheet_and_its_netlist_gives_the_design_back() {
    let folder = tempfile::tempdir().unwrap();
    let (sheet, output) = (folder.path().join("backlight.kicad_sch"), folder.path().join("output"));
    for circuit in circuits() {
        let text = export::sheet(&circuit);
        fs::write(&sheet, &text).unwrap();
        kicad("sch erc --severity-error --exit-code-violations", &sheet, &output);
        let netlist = kicad("sch export netlist", &sheet, &output);
        assert_eq!(nets(&read_board(&netlist).unwrap()), nets(&read_board(&text).unwrap()));
        assert_eq!(
            import(netlist.as_bytes(), None, &Design::default()).unwrap().link,
            circuit.design().to_link()
        );
        for (library, name) in
            circuit.bom_covering(&[]).iter().filter_map(|line| line.footprint.split_once(':'))
        {
            assert!(
                Path::new(&format!("/usr/share/kicad/footprints/{library}.pretty/{name}.kicad_mod")).exists(),
                "{name}"
            );
        }
    }
    fs::write(ACCEPTED, fingerprints()).unwrap();
    println!("KiCad accepts {} sheets.", circuits().len());
}

/// Each file under a folder, by its path from there.
fn files_under(root: &Path, path: PathBuf) -> Vec<(String, Vec<u8>)> {
    let name = path.strip_prefix(root).unwrap().to_str().unwrap().to_owned();
    match fs::read_dir(&path) {
        Ok(entries) => entries.flat_map(|entry| files_under(root, entry.unwrap().path())).collect(),
        Err(_) => Vec::from_iter(
            boostlight_netlist::is_of_interest(&name).then(|| (name, fs::read(&path).unwrap())),
        ),
    }
}

/// `KICAD_PROJECTS` names another folder of projects.
#[test]
#[ignore = "needs KiCad and its demos"]
fn kicad_finds_the_same_nets_in_its_demos() {
    let root = PathBuf::from(std::env::var("KICAD_PROJECTS").unwrap_or("/usr/share/kicad/demos".into()));
    let (files, folder) = (files_under(&root, root.clone()), tempfile::tempdir().unwrap());
    let (mut compared, mut count, mut wrong) = (0, 0, Vec::new());
    for project in files.iter().filter_map(|file| file.0.strip_suffix(".kicad_pro")) {
        let sheet = format!("{project}.kicad_sch");
        let Some(text) = files.iter().find(|file| file.0 == sheet) else { continue };
        let board = boostlight_netlist::read(&files, Some(&sheet), crate::support::text::decode)
            .unwrap()
            .boards
            .remove(0);
        // KiCad takes all parts that have no number yet for one, and reads no later version's files.
        if board.parts.iter().any(|part| part.reference.ends_with('?'))
            || String::from_utf8_lossy(&text.1).contains("(generator_version \"10")
        {
            continue;
        }
        let theirs =
            read_board(&kicad("sch export netlist", &root.join(&sheet), &folder.path().join("output")))
                .unwrap();
        let is_listed = |part: &Part| theirs.parts.iter().any(|other| other.reference == part.reference);
        let board =
            Board { parts: board.parts.iter().filter(|part| is_listed(part)).cloned().collect(), ..board };
        let (ours, theirs) = (nets(&board), nets(&theirs));
        (compared, count) = (compared + 1, count + theirs.len());
        let differences: Vec<_> =
            ours.symmetric_difference(&theirs).map(|net| net.iter().take(6).collect::<Vec<_>>()).collect();
        // KiCad leaves one overlined member of a bus unjoined there, against the labels on both sides.
        let known = if project.ends_with("RoyalBlue54L-Feather") { 2 } else { 0 };
        wrong.extend((differences.len() > known).then(|| {
            format!(
                "{project}: {} nets, such as {:?}",
                differences.len(),
                &differences[..differences.len().min(4)]
            )
        }));
    }
    println!("{compared} projects with {count} nets, of which {} projects differ.", wrong.len());
    assert!(compared > 5 && wrong.is_empty(), "{wrong:#?}");
}

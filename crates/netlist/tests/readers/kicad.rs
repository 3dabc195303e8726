use crate::*;

const LIBRARY: &str = r#"(lib_symbols
    (symbol "Device:R" (symbol "R_1_1" (pin passive line (at 0 5 270) (number "1")) (pin passive line (at 0 -5 90) (number "2"))))
    (symbol "power:GND" (power) (symbol "GND_1_1" (pin power_in line (at 0 0 270) (name "~") (number "1")))))"#;

pub fn sheet(items: &str) -> String {
    format!("(kicad_sch (version 20250114) (uuid root) {LIBRARY} {items})")
}

/// Its pins are at `y` 5 and 15.
fn resistor(x: u32, reference: &str, more: &str) -> String {
    format!(
        r#"(symbol (lib_id "Device:R") (at {x} 10 0) (uuid r{x}) (property "Reference" "{reference}") (property "Value" "1k") {more})"#
    )
}

pub fn sub_sheet(id: &str, file: &str, more: &str) -> String {
    format!(r#"(sheet (uuid {id}) (property "Sheetfile" "{file}") {more})"#)
}

const GROUND: &str =
    r##"(symbol (lib_id "power:GND") (at 10 15 0) (property "Reference" "#PWR") (property "Value" "GND"))"##;

/// A channel that is used twice, under a sheet in a folder.
pub fn project() -> Folder {
    let places = r#"(property "Value" "${OHMS}") (instances (project "p" (path "/root/m/a" (reference "R2")) (path "/root/m/b" (reference "R3"))))"#;
    let channel =
        sheet(&format!(r#"{} {GROUND} (hierarchical_label "IN" (at 10 5 0))"#, resistor(10, "R?", places)));
    let middle = sheet(&format!(
        r#"{} {} (hierarchical_label "X" (at 50 5 0)) (wire (pts (xy 50 5) (xy 60 5)))"#,
        sub_sheet("a", "channel.kicad_sch", r#"(pin "IN" input (at 60 5 0))"#),
        sub_sheet(
            "b",
            "channel.kicad_sch",
            r#"(dnp yes) (property "OHMS" "47R") (pin "IN" input (at 70 5 0))"#
        )
    ));
    let root = sheet(&format!(
        "{} {GROUND} {}",
        resistor(10, "R1", ""),
        sub_sheet("m", "sub/middle.kicad_sch", r#"(pin "X" input (at 10 5 0))"#)
    ));
    let settings = r#"{"text_variables": {"OHMS": "${BASE}R", "BASE": "10"}}"#;
    folder(&[
        ("p.kicad_pro", settings),
        ("p.kicad_sch", &root),
        ("sub/middle.kicad_sch", &middle),
        ("sub/channel.kicad_sch", &channel),
    ])
}

#[test]
fn a_reused_sheet_has_its_own_designators_variables_and_marks_in_each_place() {
    let board = board(&project());
    assert_eq!(nets(&board), "R1.1 R2.1, R1.2 R2.2 R3.2");
    let [first, second] = ["R2", "R3"].map(|reference| part(&board, reference));
    assert_eq!(
        [(first.value.as_str(), first.is_unfitted), (&second.value, second.is_unfitted)],
        [("10R", false), ("47R", true)]
    );
    assert!(board.is_whole);
}

#[test]
fn a_sheet_that_was_not_given_is_named_and_one_without_its_folder_is_found() {
    let mut files = project();
    files.iter_mut().for_each(|file| file.0 = file.0.replace("sub/", ""));
    assert_eq!(board(&files).parts.len(), 3);
    files.pop();
    assert_eq!((board(&files).missing, board(&files).is_whole), (vec!["channel.kicad_sch".into()], false));
}

#[test]
fn kicad_6_lists_the_designators_in_the_root() {
    let root = sheet(&format!(
        r#"{} (symbol_instances (path "/s/r10" (reference "R77") (unit 1) (value "5R1")))"#,
        sub_sheet("s", "s.kicad_sch", "")
    ));
    let board = board(&folder(&[("p.kicad_sch", &root), ("s.kicad_sch", &sheet(&resistor(10, "R?", "")))]));
    assert_eq!(part(&board, "R77").value, "5R1");
}

#[test]
fn labels_are_local_and_a_bus_carries_its_members_between_sheets() {
    let labels = |top: &str| format!(r#"(label "{top}" (at 10 5 0)) (label "SAME" (at 10 15 0))"#);
    for (outer, outer_bus, inner, inner_bus) in
        [("A5", "A[4..7]", "D1", "D[0..3]"), ("LCD.K", "LCD{A K}", "K", "{A K}")]
    {
        let pin = sub_sheet("s", "s.kicad_sch", &format!(r#"(pin "{inner_bus}" input (at 40 0 0))"#));
        let root = sheet(&format!(
            r#"{} {} {pin} (bus (pts (xy 30 0) (xy 40 0))) (label "{outer_bus}" (at 35 0 0))"#,
            resistor(10, "R1", ""),
            labels(outer)
        ));
        let under = sheet(&format!(
            r#"{} {} (hierarchical_label "{inner_bus}" (at 0 0 0))"#,
            resistor(10, "R2", ""),
            labels(inner)
        ));
        assert_eq!(nets(&board(&folder(&[("p.kicad_sch", &root), ("s.kicad_sch", &under)]))), "R1.1 R2.1");
    }
}

#[test]
fn kicad_10_s_areas_variants_and_private_fields_are_read() {
    let area = "(rule_area (dnp yes) (polyline (pts (xy 5 0) (xy 15 0) (xy 15 20) (xy 5 20))))";
    let more = r#"(property private "MPN" "X1") (instances (project "p" (path "/root" (reference "R2") (variant (name "Lite") (dnp yes)))))"#;
    let board = board(&folder(&[(
        "p.kicad_sch",
        &sheet(&format!("{area} {} {}", resistor(10, "R1", ""), resistor(20, "R2", more))),
    )]));
    let (inside, outside) = (part(&board, "R1"), part(&board, "R2"));
    assert_eq!(
        (inside.is_unfitted, outside.is_unfitted, outside.variant.as_deref(), outside.field("MPN")),
        (true, false, Some("Lite"), Some("X1"))
    );
}

pub fn old_project() -> Folder {
    let layout = r#"(kicad_pcb (version 4) (module HDR_0.1" (fp_text reference D1) (fp_text value SS14) (pad 1 smd (net 2 /OUT)) (pad 2 smd (net 3 "Net-(D1-Pad2)")))
        (module R (attr virtual) (fp_text reference R1) (fp_text value "10 k") (pad 1 smd (net 2 /OUT)) (pad 2 smd)))"#;
    let symbol = |reference: &str, value: &str| {
        format!(
            "$Comp\nL Device:D {reference}\nF 0 \"{reference}\" H\nF 1 \"{value}\" H\nF 4 \"SS14-E3\" H 0 0 \"MPN\"\n$EndComp\n"
        )
    };
    let sheet =
        format!("EESchema Schematic File Version 4\n{}{}", symbol("D1", "SS14"), symbol("R1", "older"));
    folder(&[
        ("old.sch", &sheet),
        ("old.kicad_pcb", layout),
        ("old-cache.lib", "EESchema-LIBRARY\nDEF Device_D D\nX K 1 0 0\nX A 2 0 0\nENDDEF\n"),
    ])
}

#[test]
fn an_old_sheet_is_read_from_its_layout_and_lends_it_fields_and_pin_names() {
    let board = board(&old_project());
    let (diode, resistor) = (part(&board, "D1"), part(&board, "R1"));
    assert_eq!(
        (nets(&board).as_str(), diode.field("MPN"), diode.pins[1].name.as_str()),
        ("D1.1 R1.1", Some("SS14-E3"), "A")
    );
    assert_eq!((resistor.field("MPN"), resistor.is_off_bom), (None, true));
    assert_eq!(board.nets, [vec!["/OUT".to_owned()], vec![], vec![]]);
    assert_eq!(read(&old_project()[..1].to_vec(), None).unwrap_err(), Error::NeedsLayout);
}

#[test]
fn a_layout_of_kicad_10_has_nets_without_numbers_and_numbers_after_pin_names() {
    let footprint = |reference: &str| {
        format!(
            r#"(footprint "x" (property "Reference" "{reference}") (property "Value" "${{V}}") (attr smd dnp) (pad "3" smd (net "FB") (pinfunction "FB_3")))"#
        )
    };
    let board = board(&folder(&[(
        "p.kicad_pcb",
        &format!(
            r#"(kicad_pcb (version 20260206) (property "V" "1u") {} {})"#,
            footprint("U1"),
            footprint("U2")
        ),
    )]));
    let chip = part(&board, "U1");
    assert_eq!(
        (nets(&board).as_str(), chip.pins[0].name.as_str(), chip.value.as_str(), chip.is_unfitted),
        ("U1.3 U2.3", "FB", "1u", true)
    );
}

pub const NETLIST: &str = r#"(export (version D) (components (comp (ref R1) (value 1k) (libsource (part R))) (comp (ref D1) (value SS14) (libsource (part D))))
    (libparts (libpart (part D) (pins (pin (num 1) (name K))))) (nets (net (name /OUT) (node (ref R1) (pin 2)) (node (ref D1) (pin 1)))))"#;

#[test]
fn a_netlist_names_its_pins_in_its_library() {
    let board = board(&folder(&[("p.net", NETLIST)]));
    assert_eq!((nets(&board).as_str(), part(&board, "D1").pins[0].name.as_str()), ("D1.1 R1.2", "K"));
}

//! Designs from KiCad's sheets and netlists, and back.

use crate::generate::{circuits, config, text_from};
use crate::*;
use boostlight_engine::kicad::{ImportError, Imported, MAX_BYTES, import};
use proptest::prelude::*;

const SHEET: &str = include_str!("../data/lcd.kicad_sch");
const NETLIST: &str = include_str!("../data/phone.net");

fn imported(text: &str, with: &str) -> Result<Imported, ImportError> {
    import(text.as_bytes(), None, &Design::from_link(with).complete().unwrap())
}

#[test]
fn a_sheet_s_parts_are_found_by_their_nets_and_its_findings_use_its_designators() {
    let found = imported(SHEET, "").unwrap();
    assert_eq!(
        found.link.split("&board_parts").next().unwrap(),
        "v=1&chip=TPS61165&vin=5&cin=4.7u&cin_v=16&package=SOT-23&ccomp=220n&rset=5&r_tol=0.01&inductor=NR4018T100M&l=10u&isat=0.9\
         &cout=1.47u&cout_v=50&diode=MBR0530&designators=U1:IC4;L1:C9;D1:D7;C2:C21/C22;C1:C20;C3:C24;R1:R31/R32"
    );
    assert_eq!(found.missing, ["panel_v"]);
    let whole = imported(SHEET, "panel_v=19.2").unwrap();
    let circuit = circuit(&whole.link, "");
    let first = circuit.findings().remove(0);
    assert_eq!((first.rule, circuit.designator(first.key.part())), ("diode-voltage", "D7"));
    assert_near(figure(&circuit, "i_out").0, 0.04, 1e-9);
}

#[test]
fn an_old_netlist_gives_its_cathodes_and_borrows_no_rating() {
    assert_eq!(imported(NETLIST, "").unwrap().missing, ["vin", "panel_v"]);
    let found = imported(NETLIST, "vin=3.3..4.2&panel_v=19.2").unwrap();
    assert!(found.link.starts_with("v=1&chip=TPS61163A&vin=3.3..4.2&cin=2.2u&ccomp=330n&panel_v=19.2&leds=6s2p&riset=63.4k&l=4.7u&isat=1.2&cout=1u&cout_size=0603&diode=unknown&diode_kind=schottky"), "{found:?}");
    assert_eq!(found.unstated, ["diode_vr", "cout_v"]);
    let open: Vec<_> =
        circuit(&found.link, "").conditions().iter().map(|condition| condition.key.name()).collect();
    assert!(open.contains(&"diode_vr") && open.contains(&"cout_v"), "{open:?}");
}

#[test]
fn a_value_means_the_same_on_a_sheet_as_in_a_field() {
    use boostlight_engine::Key::{Dcr, ISat, L, LTol};
    for text in ["10uH/0,3A", "10 µH / 1,4 A", "4,7uH,900mA", "1e-5H 2A", "22uH_0.8A_20%", "10u (1A, 150mR)"]
    {
        let typed = Design::default().edited(L, text).unwrap();
        let found = imported(&SHEET.replace("10uH-0.9A-NR4018T100M", text), "").unwrap();
        let drawn = Design::from_link(&found.link).design;
        assert!(typed.number(ISat).is_some(), "{text}");
        assert_eq!(
            [L, ISat, LTol, Dcr].map(|key| drawn.number(key)),
            [L, ISat, LTol, Dcr].map(|key| typed.number(key)),
            "{text}"
        );
    }
}

#[test]
fn values_are_read_as_boards_spell_them() {
    for (from, to, wanted) in [
        ("10uH-0.9A-NR4018T100M", "10u", "&l=10u&cout"),
        ("10uH-0.9A-NR4018T100M", "4R7", "&l=4.7u&cout"),
        ("10uH-0.9A-NR4018T100M", "22 µH 800mA 20%", "&l=22u&isat=0.8&l_tol=0.2"),
        ("10uH-0.9A-NR4018T100M", "LPS4018-103MRC", "&inductor=LPS4018-103MRC&l=10u&cout"),
        ("10uH-0.9A-NR4018T100M", "4.7uH-0.9A-LPS4018-472ML", "&inductor=LPS4018-472ML&l=4.7u&isat=0.9"),
        (
            "10uH-0.9A-NR4018T100M\"",
            "10uH\") (property \"MPN\" \"74404042100\"",
            "&inductor=74404042100&l=10u",
        ),
        ("10uH-0.9A-NR4018T100M", "2.2uH<0.1R/1.5A>", "&l=2.2u&isat=1.5&dcr=0.1&"),
        ("10uH-0.9A-NR4018T100M", "CD32_6.8uH", "&l=6.8u&cout"),
        (
            "10uH-0.9A-NR4018T100M\"",
            "10uH\") (property \"DCR (mOhm)\" \"120\") (property \"Rated Current\" \"0.8A\"",
            "&l=10u&dcr=0.12&irms=0.8&",
        ),
        ("10uH-0.9A-NR4018T100M\"", "10uH\") (property \"VALUE\" \"3.3uH/3.4A\"", "&l=10u&cout"),
        (
            "10uH-0.9A-NR4018T100M\"",
            "10uH\") (property private \"p/n\" \"74404042100\"",
            "&inductor=74404042100&",
        ),
        ("0,47 µF 50 V X7R", "C1uF", "&cout=2u&"),
        ("0,47 µF 50 V X7R", "104", "&cout=1.1u&"),
        ("0,47 µF 50 V X7R", "1uF25V", "&cout=2u&cout_v=25"),
        (
            "\"MBR0530\"",
            "\"D_Schottky\") (property \"Description\" \"0.2uA @ 25V, 40V\"",
            "&diode=unknown&diode_vr=40",
        ),
        ("\"10R\"", "\"R2R5\"", "&rset=2&"),
        ("\"10R\"", "\"R2512 2R5\"", "&rset=2&"),
        ("\"10R\"", "\"NA/R0603\"", "&rset=10&"),
        ("\"10R\"", "\"N.C.\"", "&rset=10&"),
        ("\"10R\")", "\"10R\") (in_bom no)", "&rset=10&"),
        ("\"10R\"", "\"2R5\"", "&rset=2&"),
        ("\"10R\"", "\"10 1/4W\"", "&rset=5&r_tol=0.01&r_power=200m"),
        ("\"10R\")", "\"10R\") (dnp yes)", "&rset=10&"),
        ("\"10R\")", "\"10R\") (property \"Config\" \"DNF\")", "&rset=10&"),
        ("\"220n\"", "\"220 nF\"", "&ccomp=220n"),
        ("0,47 µF 50 V X7R", "GRM21BR71E225KA73L", "&cout=3.2u&cout_v=25"),
        ("MBR0530", "1N5819WS 40V 1A", "&diode=1N5819WS&diode_vr=40&diode_if=1"),
        ("\"MBR0530\"", "\"D_Schottky\") (property \"Voltage\" \"30V\"", "&diode=unknown&diode_vr=30"),
        ("+5V", "3V3", "&vin=3.3&"),
        ("\"R32\"", "\"R31\"", "&rset=5&"),
        ("\"10R\")", "\"10R\") (instances (project \"\" (path \"/a\" (reference \"R77\"))))", "R77"),
        ("+5V", "VCC_12V0", "&vin=12&"),
        ("+5V", "+3.3VA", "&vin=3.3&"),
        ("+5V", "VBAT", "TPS61165&cin"),
        ("TPS61165DBVR", "TPS61165-Q1", "chip=TPS61165-Q1"),
    ] {
        let link = imported(&SHEET.replace(from, to), "").unwrap().link;
        assert!(link.contains(wanted), "{to}: {link}");
    }
}

#[test]
fn what_holds_no_design_says_what_to_do() {
    let driver = SHEET.lines().find(|line| line.contains("IC4")).unwrap();
    let twice = SHEET
        .replace(driver, &format!("{driver}{}", driver.replace("IC4", "IC5").replace("100 100", "300 300")));
    for (text, words) in [
        (twice.as_str(), "several drivers: IC4, IC5"),
        (&SHEET.replace(driver, "(sheet)"), "sub-sheet"),
        ("EESchema Schematic File Version 4\n", "Give the .kicad_pcb file"),
        ("(kicad_pcb (version 1))", "no backlight was found"),
        ("(kicad_wks)", "no schematic or layout"),
        (&SHEET[..2000], "cut short"),
        (&format!("(kicad_sch {}", "(".repeat(100_000)), "limit of 64"),
        (&" ".repeat(MAX_BYTES + 1), "limit of 16 MB"),
    ] {
        let message = imported(text, "").unwrap_err().to_string();
        assert!(message.contains(words), "{message}");
    }
    assert!(import(twice.as_bytes(), Some("ic4"), &Design::default()).unwrap().link.contains("rset=5"));
    let custom = Design::from_link("chip=custom&chip_vfb=0.3&chip_fsw=1M&panel_v=19.2").design;
    let other = import(SHEET.replace("TPS61165DBVR", "MT9284").as_bytes(), Some("IC4"), &custom).unwrap();
    assert_near(figure(&circuit(&other.link, ""), "i_out").0, 0.06, 1e-9);
}

#[test]
fn a_change_on_an_exported_sheet_wins_over_its_link() {
    let sheet = circuit(SENSE, "ta=60").kicad_sheet().replace("\"1.1R\"", "\"2.2\"");
    assert_eq!(imported(&sheet, "").unwrap().link, circuit(SENSE, "ta=60&rset=2.2").design().to_link());
}

#[test]
fn the_bom_names_each_placed_part_once_and_no_panel() {
    let csv = circuit(
        "chip=TPS61165-Q1&vin=12&panel_v=19.2&panel_i=40m&leds=6s2p&ballast=10&inductor=LPS4018-223ML",
        "",
    )
    .bom_csv();
    assert!(csv.contains(",Texas Instruments,TPS61165TDBVRQ1,Package_TO_SOT_SMD:SOT-23-6"), "{csv}");
    assert!(csv.contains(",Coilcraft,LPS4018-223MRC,Inductor_SMD:L_Coilcraft_LPS4018"));
    assert!(csv.contains("\"RB1,RB2\",2,") && csv.contains("\nJ1,1,Connector") && !csv.contains("\nLED"));
}

#[test]
fn the_layout_checklist_has_this_design_s_current_and_designators() {
    let items = circuit(SENSE, "designators=R1:R31").layout_checklist();
    // 204 mV over 99 % of 1.1 Ω.
    assert!(
        items.iter().any(|(subject, text)| *subject == "Sense" && text.starts_with("R31 carries 187 mA")),
        "{items:?}"
    );
}

const PIECES: &[&str] = &[
    "(",
    ")",
    "\"",
    "\\",
    " ",
    "(at 1e99 -1e99 45)",
    "(wire (pts (xy 0 0) (xy 7 3)))",
    "(unit 9)",
    "0",
    "Ω",
    "µ",
    "-",
    "/",
    "1,",
    "(power)",
    "?",
    "NaN",
];

proptest! {
    #![proptest_config(config(120))]

    #[test]
    fn any_design_comes_back_from_its_sheet(circuit in circuits()) {
        let bom = circuit.bom_covering(&[]);
        let names: std::collections::BTreeSet<_> = bom.iter().flat_map(|line| &line.designators).collect();
        prop_assert_eq!(names.len() as u32, bom.iter().map(|line| line.quantity).sum::<u32>());
        prop_assert!(circuit.schematic_svg(&[], true).ends_with("</svg>"));
        prop_assume!(names.len() < 100);
        prop_assert_eq!(imported(&circuit.kicad_sheet(), "").unwrap().link, circuit.design().to_link());
    }
}

proptest! {
    #![proptest_config(config(2000))]

    #[test]
    fn no_damage_to_a_file_panics_the_reader(is_sheet: bool, at in 0.0..1.0, cut in 0..40usize, noise in text_from(PIECES)) {
        let mut bytes = Vec::from(if is_sheet { SHEET } else { NETLIST });
        let from = (at * (bytes.len() - cut) as f64) as usize;
        bytes.splice(from..from + cut / 4, noise.bytes().take(cut));
        if let Ok(found) = import(&bytes, None, &Design::default()) {
            prop_assert!(Design::from_link(&found.link).complete().is_ok(), "{found:?}");
        }
    }
}

#[test]
fn a_stray_byte_is_reported_and_spoils_no_other_value() {
    let (head, tail) = SHEET.split_once("(symbol").unwrap();
    let found = import(
        &[head.as_bytes(), b"(text \"\xe4\") (symbol", tail.as_bytes()].concat(),
        None,
        &Design::default(),
    )
    .unwrap();
    assert_eq!(found.link, imported(SHEET, "").unwrap().link);
    assert!(found.remarks.iter().any(|remark| remark.contains("not UTF-8")));
}

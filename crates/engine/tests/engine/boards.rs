//! The review of a board: its driver, its circuit as drawn, and its wiring faults.

use crate::*;
use boostlight_engine::board::{ImportError, Imported, Project};
use boostlight_engine::{Key, Verdict};

/// Each part as its designator, its value, and the net at each pad from the first. `net:NAME` names a pin, and
/// `Field=text` adds a field.
const BOARD: &str = "U7 TPS61165DBVR +5V pwm sw GND comp k; L3 10uH/1.4A +5V sw; D2 MBR0540 a:K sw:A; C11 4.7uF +5V GND; \
    C12 1uF/50V a GND; C13 220nF comp GND; R9 10R k GND; J4 LCD a k pwm GND +5V";
const PANEL: &str = "panel_v=19.2";

/// A KiCad layout of `BOARD`, in which each change adds a part or takes the place of one. A designator alone removes it.
fn layout(changes: &str) -> String {
    let name = |part: &str| part.split_whitespace().next().unwrap_or_default().to_owned();
    let kept = BOARD.split(';').filter(|part| changes.split(';').all(|change| name(change) != name(part)));
    let footprint = |part: &str| {
        let [reference, value, rest @ ..] = &part.split_whitespace().collect::<Vec<_>>()[..] else {
            return String::new();
        };
        let item = |(index, word): (usize, &&str)| match (
            word.split_once('='),
            word.split_once(':').unwrap_or((word, "")),
        ) {
            (Some((field, text)), _) => format!("(property \"{field}\" \"{text}\")"),
            (None, (net, pin)) => {
                format!("(pad \"{}\" smd (net 1 \"{net}\") (pinfunction \"{pin}\"))", index + 1)
            }
        };
        let items: String = rest.iter().enumerate().map(item).collect();
        format!(
            "(footprint \"\" (property \"Reference\" \"{reference}\") (property \"Value\" \"{value}\") {items})\n"
        )
    };
    format!(
        "(kicad_pcb (version 20240108)\n{})",
        kept.chain(changes.split(';')).map(footprint).collect::<String>()
    )
}

fn review(changes: &str, driver: Option<&str>, with: &str) -> Result<Imported, ImportError> {
    Project::read(&vec![("board.kicad_pcb".to_owned(), layout(changes))], None)?
        .review(driver, &Design::from_link(with).design)
}

fn reviewed(changes: &str) -> Imported {
    review(changes, None, PANEL).unwrap_or_else(|error| panic!("{changes}: {error}"))
}

/// As it comes out of a design file, which is the way through a pipe.
fn piped(imported: &Imported) -> Circuit {
    Design::from_file(Design::from_link(&imported.link).design.to_toml().as_bytes()).circuit().unwrap()
}

fn key(changes: &str, key: Key) -> Option<String> {
    Design::from_link(&reviewed(changes).link).design.spelling(key)
}

#[test]
fn a_sound_board_has_no_fault_and_nothing_left_out() {
    let sound = reviewed("");
    assert_eq!((sound.faults.len(), sound.conditions.len(), sound.missing.len()), (0, 0, 0), "{sound:?}");
    assert_eq!(conditions::verdict(&piped(&sound)), Verdict::Conditional);
}

#[test]
fn the_sense_resistance_is_that_of_the_network_as_drawn() {
    for (changes, ohms) in [
        ("R9 1R k x; R10 2R x GND", "3"),
        ("R10 10R k GND", "5"),
        ("R9 2R k x; R10 6R x GND; R11 3R x GND", "4"),
        // A bridge, whose middle carries nothing.
        ("R9 2R k x; R10 4R x GND; R11 4R k y; R12 8R y GND; R13 5R x y", "4"),
        ("R9 0R k x; R10 12R x y; FB1 600R@100MHz y GND", "12"),
        ("R10 10R k x; JP1 J x GND Footprint=SolderJumper-2_Open", "10"),
        ("R10 10R k x; JP1 J x GND Footprint=SolderJumper-2_Bridged", "5"),
        ("R10 10R k x; JP1 J y GND x Footprint=SolderJumper-3_Bridged12", "10"),
        ("R10 NC k GND", "10"),
        // FB sees a half of what the LEDs' current drops across 10 Ω beside 2 kΩ.
        ("U7 TPS61165DBVR +5V pwm sw GND comp fb; R10 1k k fb; R11 1k fb GND", "4.97512"),
        ("U7 TPS61165DBVR +5V pwm sw GND comp fb; R10 2k2 k fb; R11 20k fb dac; R12 100k dac GND", "10"),
        ("R9 10k k GND", "10k"),
    ] {
        assert_eq!(key(changes, Key::RSet).as_deref(), Some(ohms), "{changes}");
    }
}

#[test]
fn a_clamp_a_ballast_the_leds_and_a_pull_are_read() {
    let leds = "J4 HDR pwm GND +5V n1 n2; LED1 white a:A b:K; LED2 white b:A c:K; R20 22R c k; LED3 white a:A d:K; LED4 white d:A e:K; R21 22R e k";
    for (changes, of, value) in [
        ("D5 BZT52C24 a:K k:A", Key::ClampV, "24"),
        ("D5 MM3Z5V6T1G a:K GND:A", Key::ClampV, "5.6"),
        ("D5 MM3Z24VT1G a:K GND:A", Key::ClampAcross, "output"),
        ("J4 LCD top k pwm GND +5V; R20 15R a top", Key::Ballast, "15"),
        (leds, Key::Leds, "2s2p"),
        (leds, Key::Ballast, "22"),
        ("", Key::EnPull, "none"),
        ("R20 100k pwm GND", Key::EnPull, "down"),
        ("R20 10k pwm +3V3", Key::EnPull, "up"),
        ("R20 100R pwm x; R21 10k x GND", Key::EnPull, "down"),
        ("U7 TPS61165DBVR +5V +5V sw GND comp k", Key::EnPull, "up"),
        ("C12 1uF/50V a k", Key::COut, "1u"),
    ] {
        assert_eq!(key(changes, of).as_deref(), Some(value), "{changes}");
    }
}

#[test]
fn what_the_model_lacks_is_a_condition_of_the_pass() {
    for (changes, words) in [
        ("C12 1uF/50V a k", "C12 returned to the LEDs' cathode"),
        ("U7 TPS61165DBVR +5V pwm sw GND comp fb; R10 2k2 k fb; R11 20k fb pwm", "reaches FB through R11"),
        (
            "R10 10R k x; JP1 J x GND Footprint=SolderJumper-2_Open",
            "JP1, which can change the current, stays open",
        ),
        ("C20 100nF sw pump", "C20, which the model leaves out"),
        ("C20 10uF k GND", "stable with C20 on FB"),
        ("C20 100nF a GND", "C20 is rated for 50 V"),
        ("D2 MBR0540 a sw", "D2's anode is at the switch"),
        ("D5 SMAJ33A a GND", "D5, which the model leaves out, conducts only above"),
        ("L3 10 +5V sw", "L3, whose value 10 has no unit, is 10 µH"),
        ("L3 10uH +12V sw; C11 4.7uF +12V GND", "U7's own supply, +5V"),
        ("C11", "U7's input"),
    ] {
        let conditions = piped(&reviewed(changes)).conditions();
        assert!(
            conditions.iter().any(|condition| condition.message.contains(words)),
            "{changes}: {conditions:#?}"
        );
    }
}

#[test]
fn a_wiring_fault_is_a_finding_with_the_board_s_designators_and_survives_a_pipe() {
    let leds = "J4 HDR pwm GND +5V n1 n2; LED1 white a:A b:K; LED2 white b:K k:A";
    let ap3031 = |ov: &str| format!("U7 AP3031KTR-G1 sw GND k pwm {ov} +5V; C13");
    for (changes, rule, words) in [
        ("D2 MBR0540 a:A sw:K", "wiring-reversed", "D2 is drawn with its anode at the output"),
        ("D2 MBR0540 sw a Footprint=Diode_SMD:D_SOD-123", "wiring-reversed", "D2"),
        (leds, "wiring-reversed", "LED2 is drawn"),
        ("D5 BZT52C24 a:A k:K", "wiring-reversed", "D5"),
        ("U7 TPS61165DBVR +5V lone sw GND comp k", "wiring-open-pin", "U7's CTRL pin"),
        ("U7 TPS61165DBVR +5V pwm sw lone comp k", "wiring-open-pin", "U7's GND pin"),
        (&ap3031("lone"), "wiring-open-pin", "U7's OV pin"),
        (&ap3031("+5V"), "wiring-wrong-net", "OV pin is not on the output, A"),
        ("U7 TPS61165DBVR +5V GND sw GND comp k", "wiring-wrong-net", "CTRL pin is joined to ground"),
        (
            "C12 1uF a GND DNP=yes",
            "wiring-missing-part",
            "C12, the output capacitor, is marked as not fitted",
        ),
        ("C12", "wiring-missing-part", "No output capacitor"),
        ("C13", "wiring-missing-part", "No capacitor on COMP"),
        ("D2", "wiring-missing-part", "No diode"),
        ("D2 DNP a:K sw:A", "wiring-missing-part", "D2, the diode"),
        ("C12 ${COUT} a GND", "wiring-unreadable-value", "C12's value, “${COUT}”"),
        (
            "U7 TPS61165DBVR +5V:VIN pwm:CTRL GND:GND sw:SW comp:COMP k:FB",
            "wiring-package",
            "GND on pin 3 in place of 4, SW on pin 4",
        ),
        (
            "U7 TPS61165DBVR +5V pwm sw GND comp k Footprint=WSON-6-1EP_2x2mm",
            "wiring-package",
            "does not take the TPS61165 in SOT-23",
        ),
        (
            "C12 1uF/50V a GND MPN=CL10A105KQ8NNNC",
            "wiring-part-number",
            "C12 says 50 V, but its part number CL10A105KQ8NNNC stands for 6.3 V",
        ),
        ("C12 1uF/50V a GND MPN=CL10A105KQ8NNNC", "capacitor-voltage", "6.3"),
        ("L3 10uH +5V sw MPN=NR4018T4R7M", "wiring-part-number", "stands for 4.7 µH"),
    ] {
        let imported =
            review(changes, None, if changes == leds { "vf=3.2" } else { "panel_v=12&rset=10" }).unwrap();
        let findings = piped(&imported).findings();
        let found = findings
            .iter()
            .find(|finding| finding.rule == rule)
            .unwrap_or_else(|| panic!("{changes}: {imported:?}"));
        assert!(found.message.contains(words) && found.severity != Severity::Note, "{changes}: {found:?}");
    }
}

#[test]
fn what_cannot_be_read_is_asked_for_and_no_default_stands_in() {
    for (changes, name) in [
        ("C12 C a GND", "cout"),
        ("C12 220 a GND", "cout"),
        ("C20 ${MORE} a GND", "cout"),
        ("C13 C comp GND", "ccomp"),
        ("L3 L +5V sw", "l"),
        ("R9 R k GND", "rset"),
        ("R9 10R k x; Q1 FET pwm GND x", "rset"),
        ("R9; RV1 100R k k GND", "rset"),
    ] {
        let imported = reviewed(changes);
        assert!(imported.missing == [name] && !imported.faults.is_empty(), "{changes}: {imported:?}");
    }
    let answered = review("C12 C a GND", None, "panel_v=19.2&cout=1u").unwrap();
    assert_eq!((answered.missing.len(), conditions::verdict(&piped(&answered))), (0, Verdict::Conditional));
}

#[test]
fn a_driver_is_found_by_its_circuit_whatever_it_is_called() {
    for (changes, has_diode) in [
        ("U7 XY1234 sw GND k pwm a +5V; C13", false),
        ("U7 XY1234 +5V:Pin_1 a:Pin_2 +5V:Pin_3 sw:Pin_4 GND:Pin_5 k:Pin_6; C13; D2", true),
        ("U7 XY1234 sw:1-LX GND:2-GND k:3-VFB pwm:4-EN +5V:5-VCC; C13", false),
        ("U7 XY1234 sw:OUTPUT GND:GND k:FB pwm:EN +5V:VIN; C13", false),
    ] {
        let imported = reviewed(changes);
        assert!(
            imported.link.contains("chip=custom&chip_name=XY1234") && imported.link.contains("rset=10&l=10u"),
            "{imported:?}"
        );
        assert_eq!(
            (imported.link.contains("chip_diode=internal"), &imported.missing[..]),
            (has_diode, &["chip_vfb", "chip_fsw"].map(String::from)[..])
        );
    }
    assert_eq!(key("U7 RT9293BGJ6 sw GND k pwm a +5V; C13", Key::ChipVfb).unwrap(), "0.3");
    assert_eq!(key("U7 TPS61160A k comp GND sw pwm +5V", Key::ChipName).unwrap(), "TPS61160A");
}

#[test]
fn a_voltage_boost_or_a_buck_is_no_backlight() {
    let voltage = "R9 10k k GND; R10 100k a k; J4 HDR a pwm GND +5V n1; C13";
    for (changes, why) in [
        (format!("U7 AP3031KTR-G1 sw GND k pwm a +5V; {voltage}"), "makes a voltage"),
        (format!("U7 XY1234 sw:SW GND:GND k:FB pwm:EN +5V:IN; {voltage}"), "makes a voltage"),
        (format!("U7 XY1234 sw GND k pwm +5V; {voltage}"), "sense resistor"),
        ("U7 XY1234 sw GND k pwm +5V; L3 47uH sw a; D2 SS14 sw:K GND:A; C13".into(), "steps down"),
        ("U7 XY1234 sw:SW GND:GND k:FB pwm:EN +5V:VIN; L3 47uH sw a; D2; C13".into(), "no diode"),
    ] {
        assert!(review(&changes, None, PANEL).is_err(), "{changes}");
        let message = review(&changes, Some("U7"), PANEL).unwrap_err().to_string();
        assert!(
            message.starts_with("U7 is no backlight driver") && message.contains(why),
            "{changes}: {message}"
        );
    }
}

#[test]
fn two_drivers_are_both_offered_and_one_that_is_not_fitted_is_not() {
    let second = |value: &str| {
        format!(
            "U8 {value} sw2 GND k2 pwm a2 +5V; L4 6.8uH +5V sw2; D3 SS14 a2:K sw2:A; C21 1uF a2 GND; R21 4R7 k2 GND; J5 KEYS a2 k2"
        )
    };
    assert_eq!(
        review(&second("AP3032KTR"), None, PANEL),
        Err(ImportError::SeveralDrivers(vec!["U7".into(), "U8".into()]))
    );
    assert!(review(&second("AP3032KTR"), Some("u8"), PANEL).unwrap().link.contains("rset=4.7"));
    assert!(reviewed(&second("NA(AP3032KTR)")).link.contains("rset=10"));
}

#[test]
fn each_of_the_board_s_parts_keeps_its_line_until_their_sum_is_changed() {
    let circuit = piped(&reviewed("C20 2.2uF/50V a GND MPN=GRM21BR71H225KA12L; R9 4R k x; R10 6R x GND"));
    let lines = |circuit: &Circuit| -> Vec<String> {
        circuit
            .bom_covering(&[])
            .iter()
            .map(|line| format!("{} {}", line.designators.join(","), line.value))
            .collect()
    };
    for line in ["C12 1 µF", "C20 2.2 µF", "R9 4 Ω", "R10 6 Ω"] {
        assert!(
            lines(&circuit).contains(&line.into()) && circuit.schematic_svg(&[], false).contains(line),
            "{line}"
        );
    }
    assert!(circuit.bom_csv().contains("GRM21BR71H225KA12L"));
    let changed = circuit.design().edited(Key::COut, "4.7").unwrap().circuit().unwrap();
    assert!(lines(&changed).contains(&"C12 4.7 µF".into()) && !changed.bom_csv().contains("GRM21"));
}

#[test]
fn a_diode_without_a_number_gets_none_in_the_bom() {
    let csv = piped(&reviewed("D2 D_Schottky a:K sw:A")).bom_csv();
    assert!(
        csv.contains("\nD2,1,Schottky diode,Schottky,") && !csv.contains("unknown") && !csv.contains("MBR"),
        "{csv}"
    );
}

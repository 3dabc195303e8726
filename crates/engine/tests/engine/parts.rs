//! Part numbers from real boards.

use crate::verdicts::finding;
use crate::*;
use boostlight_engine::Key;

const BOARD: &str = "chip=TPS61165&vin=5&leds=6s1p&vf=3.2&rset=10&inductor=LPS4018-103ML";

fn shown(changes: &str, keys: &[Key]) -> String {
    let circuit = circuit(BOARD, changes);
    keys.iter().map(|&key| circuit.shown(key).unwrap_or("?".into())).collect::<Vec<_>>().join(", ")
}

#[test]
fn an_inductor_s_code_gives_its_value_and_no_rating() {
    for (number, meaning) in [
        ("NR4018T100M", "10 µH, 20 %, ?"),
        ("SRN4018-100M", "10 µH, 20 %, ?"),
        ("FNR4030S220MT", "22 µH, 20 %, ?"),
        ("SWPA4018S4R7NT", "4.7 µH, 30 %, ?"),
        ("XFL4020-472MEC", "4.7 µH, 20 %, ?"),
        // The library's LPS4018-103ML, with another plating and on a reel.
        ("LPS4018-103MRC", "10 µH, 30 %, 1.3 A"),
    ] {
        assert_eq!(shown(&format!("inductor={number}"), &[Key::L, Key::LTol, Key::ISat]), meaning);
    }
    let problems = Design::from_link(&link(BOARD, "inductor=ACME1")).circuit().unwrap_err();
    assert_eq!(problems.to_string(), "l: is required");
}

#[test]
fn a_ceramic_s_code_gives_its_case_dielectric_voltage_and_capacitance() {
    for (number, meaning) in [
        ("GRM21BR71H105KA12L", "0805, X7R, 50 V, 1 µF, 10 %"),
        ("CC0805KKX7R9BB225", "0805, X7R, 50 V, 2.2 µF, 10 %"),
        ("C3225X7R1H475K250AB", "1210, X7R, 50 V, 4.7 µF, 10 %"),
        ("CL10A105MA8NNNC", "0603, X5R, 25 V, 1 µF, 20 %"),
    ] {
        let keys = [Key::COutSize, Key::COutType, Key::COutV, Key::COut, Key::COutTol];
        assert_eq!(shown(&format!("capacitor={number}"), &keys), meaning);
    }
}

#[test]
fn a_near_miss_keeps_its_own_ratings_and_its_fix_names_another_part() {
    assert_eq!(shown("diode=MBR0540T1G", &[Key::DiodeVr]), "40 V");
    assert_eq!(finding(BOARD, "diode=MBR0530", "diode-voltage").changes()[0].0, Key::Diode);
    assert_eq!(shown("diode=MBR0520", &[Key::DiodeVr, Key::DiodeIf]), "?, ?");
    let unchecked = finding(BOARD, "diode=MBR0520&capacitor=ACME2&cout=1u", "unchecked-ratings").message;
    assert!(
        ["MBR0520", "reverse rating and current rating", "ACME2", "its rating"]
            .iter()
            .all(|word| unchecked.contains(word)),
        "{unchecked}"
    );
}

#[test]
fn the_bom_keeps_each_number_as_it_was_written_and_as_text() {
    let csv = circuit(BOARD, "inductor=LPS4018-103MRC&diode=%3DB5819W").bom_csv();
    assert!(
        csv.contains("Coilcraft LPS4018-103MRC") && csv.contains(",'=B5819W,") && !csv.contains(",=B"),
        "{csv}"
    );
}

#[test]
fn suggest_keeps_to_a_height_limit() {
    let request = Design::from_link("vin=3..4.2&leds=7s2p&vf=3&height_max=1.2mm").design;
    let found = request.suggest(Some(0.02)).unwrap().designs;
    assert!(!found.is_empty());
    // Würth's 2010, 2512, 3012 and 4012 sizes.
    let low = ["74404020", "74404024", "74404041", "74405020", "74405024", "74405031"];
    assert!(found.iter().all(|design| low.iter().any(|series| design.parts.contains(series))), "{found:#?}");
    for design in found {
        let [value, size, number] =
            [" µH, ", " mm", "(7440"].map(|text| design.description.find(text).unwrap());
        assert!(value < size && size < number, "{}", design.description);
    }
}

#[test]
fn the_table_of_parts_says_of_each_what_the_design_then_says() {
    let board = circuit(BOARD, "rset=3.3");
    for (key, too_weak) in
        [(Key::Inductor, "744031150"), (Key::Diode, "MBR0530"), (Key::Capacitor, "885012207078")]
    {
        let trials = board.part_trials(key);
        let weak = trials.iter().find(|part| part.number == too_weak).unwrap();
        assert!(weak.margin < 0.0 && trials.iter().any(|part| part.deciding.is_none()), "{weak:?}");
        for part in trials {
            let findings = board.design().edited(key, &part.number).unwrap().circuit().unwrap().findings();
            let gravest =
                findings.iter().map(|finding| finding.severity).find(|&severity| severity != Severity::Note);
            assert_eq!(part.deciding.as_ref().map(|deciding| deciding.0), gravest, "{part:?}");
            assert!(part.margin >= 0.0 || gravest.is_some(), "{part:?}");
        }
    }
}

#[test]
fn a_value_is_not_taken_for_a_part_number() {
    let typed = |key: Key, text: &str| circuit(BOARD, "").design().edited(key, text).is_ok();
    assert!(
        !typed(Key::Inductor, "10uH")
            && !typed(Key::Inductor, "4.7 µH 1A")
            && !typed(Key::Capacitor, "1u")
            && !typed(Key::Diode, "40 V")
    );
    assert!(
        ["74404043100A", "10MQ060N", "1N5819", "1N", "7", "0805X475K500"]
            .iter()
            .all(|number| typed(Key::Diode, number))
    );
}

#[test]
fn no_fix_leaves_a_part_number_on_another_part_s_rating() {
    let stronger = finding(BOARD, "inductor=NR4018T100M&isat=0.2", "inductor-saturation");
    let fixed = stronger.fixed(circuit(BOARD, "inductor=NR4018T100M&isat=0.2").design());
    assert_ne!(fixed.spelling(Key::Inductor).unwrap(), "NR4018T100M");
    let diode = finding(BOARD, "diode=B5818W&diode_vr=30&diode_if=1", "diode-voltage");
    assert_eq!((diode.fix(), diode.changes()), ("Use a diode rated 40 V.", vec![]));
}

#[test]
fn a_height_that_no_inductor_meets_is_named_as_the_limit() {
    let found =
        Design::from_link("vin=3..4.2&leds=7s2p&vf=3&height_max=0.5mm").design.suggest(Some(0.02)).unwrap();
    assert_eq!((found.designs.len(), found.obstacle.unwrap().0.as_str()), (0, "inductor-height"));
}

#[test]
fn a_rating_never_outlives_its_part() {
    for (start, edits, rating) in [
        ("", &[(Key::Inductor, ""), (Key::Inductor, "ACME1")][..], Key::ISat),
        ("", &[(Key::Inductor, "ACME1")], Key::ISat),
        ("", &[(Key::L, "22")], Key::ISat),
        ("inductor=ACME1&l=10u&isat=2", &[(Key::Inductor, "ACME2")], Key::ISat),
        ("capacitor=885012209069", &[(Key::Capacitor, "")], Key::COutV),
        ("capacitor=885012209069", &[(Key::COut, "2.2")], Key::COutV),
        ("diode=ACME1&diode_vr=60", &[(Key::Diode, "ACME2")], Key::DiodeVr),
    ] {
        let design = circuit(BOARD, start).design().clone();
        let edited = edits.iter().fold(design, |design, (key, text)| design.edited(*key, text).unwrap());
        let circuit = edited.circuit().unwrap();
        assert!(circuit.number(rating).is_none() || circuit.is_assumed(rating), "{}", edited.to_link());
    }
}

#[test]
fn a_diode_is_judged_and_listed_by_its_kind() {
    let efficiency = |diode: &str| circuit(BOARD, diode).simulate().outcome().measurements.efficiency;
    let listed = |diode: &str| circuit(BOARD, diode).bom_covering(&[])[2].description;
    for slow in [
        "diode=1N4007&diode_vr=1000&diode_if=1&diode_vf=0.9",
        "diode=M7",
        "diode=S1M-13-F",
        "diode=X1&diode_kind=rectifier",
    ] {
        let found = finding(BOARD, slow, "diode-kind");
        let fixed = found.fixed(circuit(BOARD, slow).design()).circuit().unwrap();
        assert!(fixed.findings().iter().all(|finding| finding.severity == Severity::Note), "{found:?}");
        assert!(efficiency(slow) < 0.4 && listed(slow).starts_with("Rectifier"), "{slow}");
    }
    // Its peak of 0.3 A is within the 1N4148's rating, and it drops about twice what a Schottky does.
    assert!(
        circuit(BOARD, "diode=1N4148").findings().iter().all(|finding| finding.severity == Severity::Note)
    );
    let loss = |diode: &str| circuit(BOARD, diode).simulate().outcome().measurements.losses.diode;
    assert!(loss("diode=LL4148") > 2.0 * loss("diode=B5819W"));
    assert_eq!(
        [listed("diode=LL4148"), listed("diode=B5819W"), listed("diode=X1")],
        ["Small-signal diode", "Schottky diode", "Diode"]
    );
}

#[test]
fn what_dc_bias_leaves_must_be_enough_for_the_loop() {
    let small =
        "chip=TPS61165-Q1&inductor=74404052220&vin=5&leds=8s3p&vf=3.1&rset=3.32&capacitor=GRT188R61H105KE13";
    let found = finding(small, "", "capacitor-derating");
    assert!(found.severity == Severity::Warning && found.message.contains("164 nF"), "{found:?}");
    assert_eq!(found.changes()[0].0, Key::Capacitor);
    let tiny = finding(DUAL, "vin=3.4..4.35&cout_size=0402", "output-ripple");
    assert_eq!(tiny.changes(), [(Key::COutSize, "0805".into())]);
}

#[test]
fn a_value_steps_through_its_series() {
    let step = |changes: &str, key: Key| {
        [false, true].map(|is_up| circuit(DUAL, changes).stepped(key, is_up).unwrap_or_default())
    };
    assert_eq!(step("", Key::RIset), ["61.9", "64.9"]);
    assert_eq!(step("l=9u", Key::L), ["6.8", "10"]);
    assert_eq!(step("", Key::COut), ["0.68", "1.5"]);
    assert_eq!(step("ballast=10", Key::Ballast), ["9.1", "11"]);
    assert_eq!(
        [step("l=220u", Key::L), step("", Key::Vf), step("", Key::Ballast)],
        [["150", ""], ["", ""], ["", ""]]
    );
}

//! The BOM as an assembler takes it.

use crate::draws::{at_current, draw_any, parameter};
use crate::*;
use boostlight_engine::{BomLine, Example, Key};
use rand::SeedableRng;

fn has_only_notes(circuit: &Circuit) -> bool {
    circuit.objections().iter().all(|finding| finding.severity == Severity::Note)
}

fn line(circuit: &Circuit, designator: &str) -> BomLine {
    circuit.bom().into_iter().find(|line| line.designator == designator).unwrap()
}

#[test]
fn every_resistor_capacitor_inductor_diode_and_chip_has_an_order_code() {
    let by_value = [
        circuit(DUAL, ""),
        circuit(SENSE, "clamp_v=24&ballast=2.2&rset=10"),
        circuit(SIX, "bias=on"),
        circuit(SIX, "bias=on&avdd=15&avdd_load=0.1"),
        circuit(SENSE, "rset=1.33&leds=2s1p&ballast=36"),
        circuit(PT4103, ""),
        circuit(MP3302, ""),
    ];
    for circuit in Example::all().iter().map(Example::circuit).chain(by_value) {
        for line in circuit.bom().into_iter().filter(|line| !["LED", "F1", "Q1"].contains(&line.designator)) {
            assert!(
                line.part.is_some() && !line.comment.is_empty(),
                "{line:?} in {}",
                circuit.design().to_link()
            );
        }
    }
}

#[test]
fn the_design_with_the_ordered_parts_is_the_same_design_and_gets_no_warning() {
    for (base, changes) in
        [(DUAL, ""), (SENSE, ""), (SIX, ""), (PT4103, ""), (SENSE, "cout=2.2u&cout_size=1210")]
    {
        let given = circuit(base, changes);
        let mut design = given.design().clone();
        for (key, designator) in [(Key::Inductor, "L1"), (Key::Capacitor, "C2"), (Key::Diode, "D1")] {
            design = design.edited(key, &line(&given, designator).part.unwrap().name).unwrap();
        }
        let ordered = design.circuit().unwrap();
        assert_eq!(
            [Key::L, Key::COut].map(|key| ordered.number(key)),
            [Key::L, Key::COut].map(|key| given.number(key))
        );
        assert!(
            ordered.number(Key::ISat).is_some() && !ordered.is_assumed(Key::COutV),
            "{}",
            design.to_link()
        );
        assert!(
            ordered.findings().iter().all(|finding| finding.severity == Severity::Note),
            "{}",
            design.to_link()
        );
    }
}

#[test]
fn a_code_says_how_it_was_found() {
    let phone = circuit(DUAL, "inductor=LPS4018-103ML");
    let [l1, d1, r1, c2] = ["L1", "D1", "R1", "C2"].map(|designator| line(&phone, designator));
    assert_eq!(
        [&l1, &d1, &r1].map(|line| line.part.clone().unwrap().name),
        ["LPS4018-103MRC", "MBR0540T1G", "RC0603FR-0763K4L"]
    );
    assert!(
        r1.part.unwrap().source.contains("built by the scheme")
            && c2.part.unwrap().source.contains("picked from the library")
    );
    assert_eq!([r1.comment, c2.comment], ["63.4k 1% 0603", "1uF 50V 0805 X7R"]);
    let odd = line(&circuit(SENSE, "rset=0.57"), "R1").part.unwrap();
    assert!(odd.name.ends_with("0R576L") && odd.source.starts_with("576 mΩ in place of 570 mΩ"), "{odd:?}");
    assert!(
        line(&circuit(DUAL, "designators=L1:L7"), "L1").part.unwrap().source.contains("the board's pads")
    );
}

#[test]
fn every_e12_inductance_in_a_chip_s_range_is_ordered_as_it_is() {
    let steps = [10, 12, 15, 18, 22, 27, 33, 39, 47, 56, 68, 82].map(f64::from);
    for example in Example::all() {
        let (low, high) = parameter(example.circuit().driver(), "Inductor");
        let values = steps.iter().flat_map(|step| [step / 10.0, *step]);
        for micro in values.filter(|micro| (0.999 * low..1.001 * high).contains(&(micro * 1e-6))) {
            let design = example.circuit().design().edited(Key::L, &micro.to_string()).unwrap();
            let circuit = design.circuit().unwrap();
            let l1 = circuit.bom_covering(&[]).remove(1);
            assert!(l1.part.is_some() || !has_only_notes(&circuit), "{}", design.to_link());
            assert_eq!(l1.comment, format!("{micro}uH"));
        }
    }
}

#[test]
fn no_cell_is_a_formula_where_semicolons_part_the_cells() {
    let csv = circuit(DUAL, "name=x;%3D1%2B1;+@SUM(A1);%22-2&inductor=y;%2B3").bom_csv();
    assert!(csv.contains("x;'=1+1;"), "{csv}");
    assert!(
        csv.split([';', ',', '\n'])
            .all(|cell| !cell.trim_start_matches([' ', '"']).starts_with(['=', '+', '-', '@'])),
        "{csv}"
    );
}

#[test]
fn an_inductor_that_falls_short_of_the_typed_one_is_ordered_only_if_it_will_do_and_says_so() {
    let l1 = line(&circuit(DUAL, "isat=20&dcr=1m"), "L1");
    assert!(l1.part.unwrap().source.contains("gets no new warning") && !l1.rating.contains("DCR"));
    assert_eq!(line(&circuit(DUAL, "height_max=0.4m"), "L1").part, None);
}

#[test]
fn a_value_that_is_not_made_gets_the_bom_of_the_nearest_that_does_no_harm() {
    let numbers =
        |changes: &str| circuit(SENSE, changes).bom().iter().map(BomLine::part_number).collect::<Vec<_>>();
    assert_eq!(numbers("l=13u&clamp_v=23.5"), numbers("l=12u&clamp_v=24"));
    let l1 = line(&circuit(SENSE, "l=13u"), "L1");
    assert_eq!([l1.value, l1.comment], ["13 µH", "12uH"]);
    assert!(l1.part.unwrap().source.starts_with("12 µH in place of 13 µH"));
    // A 24 V Zener may conduct from 22.8 V. Seven LEDs need 22.05 V at worst if they are of 3 V, and 23.15 V if of 3.15 V.
    assert_eq!(line(&circuit(SENSE, "leds=7s1p&vf=3&rset=10&clamp_v=25.4"), "DZ1").comment, "24 V");
    assert_eq!(line(&circuit(SENSE, "leds=7s1p&vf=3.15&rset=10&clamp_v=25.4"), "DZ1").comment, "27 V");
    assert_eq!(line(&circuit(SENSE, "l=13u&inductor=ACME-1"), "L1").comment, "13uH");
}

#[test]
fn each_of_a_board_s_combined_parts_gets_a_code_for_its_own_value_and_case() {
    let parts = "R1=1.1|R7,2.2 Ω,,Resistor_SMD:R_1206_3216Metric|R8,2.2 Ω,,R_0201_0603Metric;C1=1.1u|C5,1 µF,,C0805|C6,100 nF,OWN-1,";
    let bom = circuit(SENSE, &format!("cin=1.1u&board_parts={parts}")).bom();
    let code = |name: &str| Some(bom.iter().find(|line| line.designators == [name])?.part.clone()?.name);
    assert_eq!(["R7", "R8", "C6"].map(code), [Some("RC1206FR-072R2L".into()), None, Some("OWN-1".into())]);
    assert_eq!(code("C5").unwrap(), "CC0805KKX7R7BB105");
}

#[test]
fn the_diode_is_ordered_for_the_current_that_the_ordered_inductor_passes_into_a_zener() {
    let design =
        "chip=TPS61162D&vin=2.91..3.33&leds=2s2p&vf=2.93&riset=42.2k&clamp_v=7.5&l=8.2u&isat=0.4&cout=2.2u";
    let [l1, d1] = ["L1", "D1"].map(|name| line(&circuit(design, ""), name).part.unwrap().name);
    let ordered = circuit(&design.replace("&isat=0.4", ""), &format!("inductor={l1}&diode={d1}"));
    assert_eq!(severity(&ordered, "clamp-current"), None, "{l1}, {d1}");
}

#[test]
fn the_next_smaller_output_capacitor_is_ordered_where_the_next_larger_would_stall_the_start() {
    let design =
        "chip=TPS61161&vin=4.62..5.09&leds=7s1p&vf=2.93&rset=3.97&inductor=74404032220&l_tol=0.1&cout=1.02u";
    assert_eq!(severity(&circuit(design, "cout=1.5u"), "peak-current"), Some(Severity::Warning));
    assert_eq!(line(&circuit(design, ""), "C2").comment, "1uF 50V 0805 X7R");
}

/// The lines of a passing design's BOM that lack a code. Panics if the ordered parts together raise a warning.
/// `None` if the seed gives no design that passes.
fn lines_without_a_code(seed: u64) -> Option<Vec<String>> {
    let kind = Chip::all().get(seed as usize % (Chip::all().len() + 1)).copied();
    let (design, chip) = draw_any(&mut rand_pcg::Pcg64Mcg::seed_from_u64(seed), kind);
    let most = if chip.sink_count() > 0 { 0.03 } else { 0.3 };
    let at = |step: i32| circuit(&at_current(&design, &chip, most * 0.7f64.powi(step)), "");
    let given = (0..12).map(at).find(has_only_notes)?;
    let bom = given.bom();
    let ordered =
        bom.iter().fold(given.design().clone(), |design, line| match (line.designator, &line.part) {
            ("L1", Some(part)) => design.edited(Key::Inductor, &part.name).unwrap(),
            ("D1", Some(part)) => design.edited(Key::Diode, &part.name).unwrap(),
            ("C2", Some(part)) => design.edited(Key::Capacitor, &part.name).unwrap(),
            ("DZ1", Some(_)) => design.edited(Key::ClampV, &line.comment).unwrap(),
            _ => design,
        });
    assert!(has_only_notes(&ordered.circuit().unwrap()), "{}", ordered.to_link());
    let lacks_code = |line: &&BomLine| line.part.is_none() && !["LED", "F1", "Q1"].contains(&line.designator);
    let describe =
        |line: &BomLine| format!("{} ({}) in {}", line.designator, line.rating, given.design().to_link());
    Some(bom.iter().filter(lacks_code).map(describe).collect())
}

/// `BOM_SEEDS=1000..2000` asks for others, and `--nocapture` prints the tally.
#[test]
fn the_ordered_parts_never_raise_a_warning_and_are_hardly_ever_missing() {
    let seeds = std::env::var("BOM_SEEDS").unwrap_or("0..60".into());
    let (first, end) = seeds.split_once("..").unwrap();
    let all: Vec<Vec<String>> =
        (first.parse().unwrap()..end.parse().unwrap()).filter_map(lines_without_a_code).collect();
    let incomplete = all.iter().filter(|lines| !lines.is_empty()).count();
    println!("{incomplete} of {} designs lack a code:\n{}", all.len(), all.concat().join("\n"));
    assert!(all.len() > 20 && 20 * incomplete <= all.len());
}

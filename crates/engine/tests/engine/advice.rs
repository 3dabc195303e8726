//! The ways out of a finding, and findings that share a cause.

use crate::generate::{circuits, config};
use crate::verdicts::{NOTEBOOK, TPS61165, finding};
use crate::*;
use boostlight_engine::RemedyKind::{self, Part, Requirement};
use boostlight_engine::{Key, Remedy};
use proptest::prelude::*;

fn led_count(circuit: &Circuit) -> u32 {
    circuit.arrangement().0 * circuit.arrangement().1
}

fn errors(circuit: &Circuit) -> Vec<&'static str> {
    circuit
        .findings()
        .iter()
        .filter(|finding| finding.severity == Severity::Error)
        .map(|finding| finding.rule)
        .collect()
}

/// Applies the first fix that there is, until none is left.
fn followed(mut circuit: Circuit) -> Circuit {
    for _ in 0..30 {
        let Some(next) = circuit.findings().into_iter().find(|finding| !finding.changes().is_empty()) else {
            return circuit;
        };
        circuit = next.fixed(circuit.design()).circuit().unwrap();
    }
    panic!("the fixes go on and on at {}", circuit.design().to_link());
}

#[test]
fn an_overloaded_panel_keeps_its_leds() {
    let end = followed(circuit(DUAL, "vin=3..4.2&leds=10s2p&vf=3.2&riset=42.2k&l=4.7u"));
    assert_eq!(led_count(&end), 20);
    assert!(end.findings().iter().all(|finding| finding.severity == Severity::Note), "{:#?}", end.findings());
}

#[test]
fn another_chip_comes_before_a_lower_current_which_says_what_it_gives_up() {
    let changes = "vin=5&leds=1s1p&vf=19.2&riset=31.6k";
    let found = finding(DUAL, changes, "led-current");
    assert_eq!(
        found.remedies().iter().map(Remedy::kind).collect::<Vec<_>>(),
        [RemedyKind::Chip, Requirement]
    );
    assert!(found.remedies()[1].text().starts_with("If the specification allows it, "));
    let fixed = found.fixed(circuit(DUAL, changes).design()).circuit().unwrap();
    assert_eq!(fixed.chip().name(), "TPS61165");
    assert_near(figure(&fixed, "i_led").0, 0.04, 0.01);
}

#[test]
fn a_larger_inductor_is_offered_only_with_enough_saturation_current() {
    let design = "vin=12&leds=6s1p&led=LXHL-BW02&rset=0.57&inductor=A915_Y-100M";
    let found = finding(TPS61165, design, "peak-current");
    let fixed = found.fixed(circuit(TPS61165, design).design()).circuit().unwrap();
    assert_eq!((found.remedies()[0].kind(), severity(&fixed, "inductor-saturation")), (Part, None));
}

#[test]
fn an_overloaded_bias_side_is_lightened_and_keeps_its_voltages() {
    for changes in ["avdd=12&avdd_load=400m&ta=60", "vgh_load=200m&vgl_load=200m&avdd_load=0"] {
        let (start, end) = (circuit(NOTEBOOK, changes), followed(circuit(NOTEBOOK, changes)));
        assert_eq!(errors(&end), [""; 0], "{}", end.design().to_link());
        assert!(
            [Key::Ta, Key::Vgl].into_iter().all(|key| end.shown(key) == start.shown(key)),
            "{}",
            end.design().to_link()
        );
    }
}

#[test]
fn too_small_a_duty_is_mended_by_a_ballast_before_the_leds_change() {
    // 18.7 V / 0.93 − 0.42 V is 19.7 V, which is 1.07 V more than the lowest string at its 18.7 mA.
    assert_eq!(finding(SIX, "leds=6s6p&vin=9..18.7", "min-duty").changes(), [(Key::Ballast, "59".into())]);
}

#[test]
fn an_overload_is_one_error_with_its_consequences() {
    let design = "vin=3.3&leds=3s13p&vf=3.3&rset=0.385&l=10u";
    assert_eq!(errors(&circuit(TPS61165, design)), ["peak-current"]);
    let consequences: Vec<_> =
        finding(TPS61165, design, "peak-current").consequences.iter().map(|c| c.rule).collect();
    assert!(
        consequences.contains(&"diode-current") && consequences.contains(&"max-duty"),
        "{consequences:?}"
    );
    // A diode that is too weak for any current is no consequence.
    assert_eq!(
        errors(&circuit(TPS61165, &format!("{design}&diode_if=50m"))),
        ["peak-current", "diode-current"]
    );
}

const PHONE: &str = "chip=TPS61163A&riset=63.4k&vf=3&inductor=LPS4018-103ML";
const CAR: &str = "chip=TPS61165-Q1&inductor=74404052220";

/// The design after each remedy of each finding.
fn outcomes(base: &str, changes: &str) -> Vec<(String, Circuit)> {
    let start = circuit(base, changes);
    let remedies: Vec<Remedy> = start.findings().iter().flat_map(Finding::remedies).cloned().collect();
    let applied =
        |remedy: &Remedy| (remedy.text().to_owned(), remedy.applied(start.design()).circuit().unwrap());
    remedies.iter().filter(|remedy| !remedy.changes().is_empty()).map(applied).collect()
}

#[test]
fn the_first_remedy_mends_the_cause() {
    let small = "chip=TPS61162D&vin=2.7..6.5&leds=7s2p&vf=3&riset=63.4k&inductor=LPS4018-472ML";
    for (base, changes, least) in
        [(DUAL, "l=1u&isat=1.3", 4.7e-6), (DUAL, "l=1u&isat=0.5", 4.7e-6), (small, "", 6.8e-6)]
    {
        for found in circuit(base, changes).findings().iter().filter(|found| found.severity != Severity::Note)
        {
            let fixed = found.fixed(circuit(base, changes).design()).circuit().unwrap();
            assert!(fixed.number(Key::L).unwrap() >= least, "{changes}: {found:?}");
        }
    }
}

#[test]
fn no_remedy_drops_a_grade_or_the_sinks_in_silence_or_wins_by_an_assumed_value() {
    let hot = outcomes(CAR, "vin=9..16&leds=9s&vf=3.1&rset=1.5&ta=85");
    assert!(!hot.is_empty() && hot.iter().all(|(_, fixed)| fixed.chip().name() == "TPS61165-Q1"));
    let phone = outcomes(PHONE, "vin=3..4.35&leds=8s2p");
    for (text, fixed) in &phone {
        assert!(fixed.chip().name() != "TPS61169", "{text}");
        assert_eq!(fixed.chip().sink_count() == 0, text.contains("no sink for each string"), "{text}");
    }
    assert!(phone.iter().any(|(text, _)| text.contains("3.2 V or above")), "{phone:?}");
    let uneven = outcomes(PHONE, "vin=3.4..4.35&leds=7s2p&vf_min=2.6&vf_max=3.4");
    assert!(uneven.iter().all(|(_, fixed)| fixed.chip().sink_count() > 0));
}

#[test]
fn the_saturation_current_that_is_asked_for_covers_the_simulated_peak() {
    let dark = circuit("chip=TPS61169&vin=5&panel_v=9.6&rset=10k&l=6.8u", "");
    let asked = dark.conditions().into_iter().find(|condition| condition.key == Key::ISat).unwrap().message;
    let amps = boostlight_engine::Unit::Amp.read(asked.trim_start_matches("L1 saturates above "), 0).unwrap();
    assert!(amps >= dark.simulate().outcome().measurements.i_l_peak, "{asked}");
}

proptest! {
    #![proptest_config(config(150))]

    #[test]
    fn remedies_are_in_order_raise_no_error_and_come_to_an_end(start in circuits()) {
        let (design, before) = (start.design(), errors(&start));
        let link = design.to_link();
        for finding in start.findings() {
            prop_assert!(finding.remedies().is_sorted_by_key(Remedy::kind), "{link}: {finding:?}");
            let mut recounts = Vec::new();
            for remedy in finding.remedies().iter().filter(|remedy| !remedy.changes().is_empty()) {
                let fixed = remedy.applied(design).circuit().unwrap();
                prop_assert!(errors(&fixed).iter().all(|rule| before.contains(rule)), "{link}: {remedy:?}");
                recounts.push(led_count(&fixed) != led_count(&start));
            }
            prop_assert!(recounts.is_sorted(), "{link}: {finding:?}");
        }
        followed(start);
    }

    /// A program that knows only `apply` writes its keys over the link's.
    #[test]
    fn a_fix_can_be_written_over_the_link(start in circuits()) {
        for finding in start.findings().into_iter().filter(|finding| !finding.changes().is_empty()) {
            let pairs: Vec<String> = finding.changes().iter().map(|(key, text)| format!("{}={}", key.name(), text.replace('%', "%25"))).collect();
            let merged = Design::from_link(&link(&start.design().to_link(), &pairs.join("&"))).circuit();
            let left = merged.as_ref().map(|merged| severity(merged, finding.rule));
            prop_assert!(left.is_ok_and(|left| left.is_none_or(|left| left > finding.severity)), "{}: {finding:?}", start.design().to_link());
        }
    }
}

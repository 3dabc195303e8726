//! What the parts meet at start-up, in faults and in shutdown.

use crate::verdicts::{NOTEBOOK, PHONE, TPS61165};
use crate::*;
use boostlight_engine::{Stress, Stressed};

const WEAK_INDUCTOR: &str = "vin=5&leds=9s1p&vf=3.2&rset=10&l=22u&isat=0.37";
const HIGH_INPUT: &str = "vin=16&leds=10s1p&vf=3.2&rset=1&inductor=LPS4018-223ML&package=WSON";
const TWO_STRINGS: &str = "vin=5&leds=8s2p&vf=3.1&rset=5&l=10u";

fn stress(circuit: &Circuit, what: Stressed) -> Stress {
    circuit.stresses().into_iter().find(|stress| stress.what == what).unwrap()
}

#[test]
fn an_open_string_stresses_the_inductor_the_switch_and_the_other_string() {
    let inductor = stress(&circuit(TPS61165, WEAK_INDUCTOR), Stressed::InductorCurrent);
    assert_near(inductor.typical.value, 0.752, 0.02);
    assert!(inductor.is_past_rating(&inductor.typical));

    let switch = stress(&circuit(TPS61165, HIGH_INPUT), Stressed::SwitchVoltage);
    assert_near(switch.typical.value, 39.7, 0.003);
    assert!(!switch.is_past_rating(&switch.typical) && switch.is_past_rating(&switch.worst));

    // The loop holds the sum at 200 mV / 5 Ω.
    assert_near(stress(&circuit(TPS61165, TWO_STRINGS), Stressed::LedCurrent).typical.value, 0.04, 0.01);
}

#[test]
fn each_peak_is_the_one_that_its_run_shows_on_the_scope() {
    for (base, changes) in
        [(PHONE, "duty=30%"), (TPS61165, WEAK_INDUCTOR), (TPS61165, TWO_STRINGS), (NOTEBOOK, "bias=on")]
    {
        let circuit = circuit(base, changes);
        for stress in circuit.stresses() {
            let signal = match stress.what {
                Stressed::SwitchVoltage => Signal::Switch,
                Stressed::InductorCurrent | Stressed::AvddInductorCurrent => Signal::Inductor,
                Stressed::CapacitorVoltage | Stressed::AvddVoltage => Signal::Output,
                _ => continue,
            };
            for peak in [&stress.typical, &stress.worst] {
                let run = peak.run_of(circuit.design()).circuit().unwrap().simulate();
                let seen = f64::from(span(&run, signal, 0.0, 1e3 * run.outcome().stop).max);
                assert!((seen / peak.value - 1.0).abs() < 0.01, "{changes}: {seen} against {stress:?}");
            }
        }
    }
}

fn rating_of(circuit: &Circuit, designator: &str) -> Option<String> {
    circuit.bom().into_iter().find(|line| line.designator == designator).map(|line| line.rating)
}

#[test]
fn the_bom_asks_for_parts_that_cover_the_stresses() {
    let weak = circuit(TPS61165, WEAK_INDUCTOR);
    let milliamps = (1e3 * stress(&weak, Stressed::InductorCurrent).worst.value).ceil();
    assert!(rating_of(&weak, "L1").unwrap().starts_with(&format!("I_SAT ≥ {milliamps} mA")));
    assert!(rating_of(&circuit(TPS61165, HIGH_INPUT), "D1").unwrap().starts_with("V_R ≥ 40."));
    assert!(rating_of(&circuit(TPS61165, TWO_STRINGS), "LED").unwrap().starts_with("≥ 41."));
}

#[test]
fn the_tps65142_s_bom_has_what_its_backlight_needs_to_start() {
    let (alone, whole) = (circuit(NOTEBOOK, ""), circuit(NOTEBOOK, "bias=on"));
    for designator in ["F1", "L2", "D2", "C4", "C5", "C9", "C10", "R2", "R3"] {
        assert!(rating_of(&alone, designator).is_some(), "{designator}");
    }
    assert_eq!(rating_of(&alone, "DP"), None);
    for designator in ["R12", "R13", "R14"] {
        assert!(rating_of(&whole, designator).is_some(), "{designator}");
    }
    assert!(
        rating_of(&whole, "L2").unwrap().contains("RMS") && rating_of(&whole, "DP").unwrap().contains("mean")
    );
    assert_near(whole.dividers()[4].typical, 4.5, 0.01);
}

#[test]
fn the_bom_never_contradicts_itself_and_lists_the_conditions() {
    let diode = |changes: &str| circuit(TPS61165, &format!("{HIGH_INPUT}&{changes}")).bom().remove(2);
    let (unnamed, named, weak) = (diode(""), diode("diode=MBR0540"), diode("diode=MBR0530"));
    assert!(
        unnamed.part.as_ref().is_some_and(|part| part.name == "MBR0560-TP")
            && unnamed.conditions[0].contains("is a Schottky diode rated for"),
        "{unnamed:?}"
    );
    assert!(named.rating.starts_with("V_R ≥ 39 V (a fault at worst case brings 40."), "{named:?}");
    assert!(weak.rating.contains("NOT MET: this part has 30 V"), "{weak:?}");
    assert!(circuit(DUAL, "").bom_csv().contains("C2 is rated for 40 V or more"));
}

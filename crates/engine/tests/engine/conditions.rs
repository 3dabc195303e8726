//! What a pass rests on.

use crate::draws::{at_current, draw};
use crate::*;
use boostlight_engine::{Condition, Example, Key, Unit, Verdict};
use rand::SeedableRng;

pub fn verdict(circuit: &Circuit) -> Verdict {
    Verdict::of(&circuit.objections(), &circuit.conditions())
}

fn message(base: &str, changes: &str, key: Key) -> Option<String> {
    let conditions = circuit(base, changes).conditions();
    conditions.into_iter().find(|condition| condition.key == key).map(|condition| condition.message)
}

/// The first quantity of a unit in a condition's words.
fn threshold(condition: &Condition, unit: Unit) -> Option<f64> {
    let words: Vec<&str> = condition.message.split(' ').map(|word| word.trim_end_matches(',')).collect();
    words
        .windows(2)
        .find_map(|pair| unit.read(&pair.concat(), 0).ok().filter(|_| pair[1].ends_with(unit.symbol())))
}

#[test]
fn parts_that_nobody_named_are_conditions() {
    let bare = circuit(DUAL, "");
    assert_eq!(verdict(&bare), Verdict::Conditional);
    assert_eq!(message(DUAL, "", Key::COutV).unwrap(), "C2 is rated for 40 V or more");
    assert_eq!(
        message(DUAL, "designators=C2:C14&chip=TPS61162A", Key::COutV).unwrap(),
        "C14 is rated for 29 V or more"
    );
    for key in [Key::COut, Key::COutDerate, Key::ISat, Key::Diode] {
        assert!(message(DUAL, "", key).is_some(), "{key:?}");
    }
    assert!(message(DUAL, "inductor=LPS4018-103ML&l=6.8u", Key::ISat).is_some());
    assert_eq!(message(DUAL, "diode=X1", Key::DiodeKind).unwrap(), "D1 is a Schottky diode");
}

#[test]
fn the_cold_is_a_condition_until_the_drift_is_given() {
    // 25 V less 0.09 V, a 0.51 V diode and 0.2 V of overshoot leaves 3.457 V an LED: 0.88 mV for each of 65 °C.
    let cold = "chip=TPS61162A&vin=3.4..4.35&leds=7s2p&vf=3.2&vf_max=3.4&riset=63.4k&inductor=LPS4018-103ML&ta_min=-40&cout_derate=0.3";
    let found =
        circuit(cold, "").conditions().into_iter().find(|condition| condition.key == Key::VfTc).unwrap();
    assert!(found.message.starts_with("V_F rises") && found.message.ends_with("in the cold"), "{found:?}");
    assert_near(threshold(&found, Unit::VoltPerCelsius).unwrap(), 0.88e-3, 0.1);
    assert_eq!(verdict(&circuit(cold, "vf_tc=-2m")), Verdict::Warnings);
    assert_eq!(message(cold, "vf_tc=-0.5m", Key::VfTc), None);
}

#[test]
fn strings_on_one_resistor_must_match_or_be_rated_for_their_share() {
    // 35 mA in one string and 18.1 mA in six: 3 · (88.7 mV · ln(35 / 18.1) + 17.6 Ω · 16.9 mA) is 1.07 V, which is
    // more than the assumed limits allow. LEDs of unknown rating get only 30 mA.
    let (strings, named) = ("vin=5&leds=3s7p&rset=1.43", "vin=5&leds=3s7p&rset=1.43&led=NSSW008");
    assert!(message(SENSE, strings, Key::VfMin).unwrap().starts_with("the strings match within"));
    assert_eq!(message(SENSE, named, Key::VfMin), None);
    assert_eq!(message(SENSE, &format!("{strings}&ballast=33"), Key::VfMin), None);
    let wide = format!("{strings}&vf_min=2.9&vf_max=3.5");
    assert!(message(SENSE, &wide, Key::PanelIMax).is_some());
    assert_eq!(
        severity(&circuit(SENSE, &format!("{wide}&panel_i_max=210m")), "led-rating"),
        Some(Severity::Warning)
    );
}

#[test]
fn what_no_plausible_value_could_break_is_not_listed() {
    let roomy = "chip=TPS61163A&vin=3.6..4.2&leds=5s2p&vf=3&riset=63.4k&inductor=LPS4018-103ML&capacitor=885012207103&diode=MBR0540";
    assert_eq!(circuit(roomy, "").conditions(), []);
    assert_eq!(verdict(&Example::all()[0].circuit()), Verdict::Passes);
}

/// The design with each condition met to the letter.
fn to_the_letter(circuit: &Circuit) -> Design {
    let mut design = circuit.design().clone();
    for condition in circuit.conditions() {
        let value = match (condition.key, condition.key.input().form_unit().as_str()) {
            (Key::COutDerate, _) => {
                threshold(&condition, Unit::Farad).map(|left| 1.0 - left / circuit.number(Key::COut).unwrap())
            }
            (Key::VfTc, _) => threshold(&condition, Unit::VoltPerCelsius).map(|drift| -drift),
            // Both limits of V_F together would also state a mismatch.
            (Key::VfMin | Key::PanelV | Key::PanelIMax, _) => None,
            (_, "V") => threshold(&condition, Unit::Volt),
            (_, "A" | "mA") => threshold(&condition, Unit::Amp),
            (_, "Ω") => threshold(&condition, Unit::Ohm),
            (_, "W") => threshold(&condition, Unit::Watt),
            (_, "°C") => threshold(&condition, Unit::Celsius),
            _ => None,
        };
        let is_fixed = condition.key == Key::COutV && !design.keys().any(|key| key == Key::COutDerate);
        // The assumed curve follows the rating, and must not move with it here.
        _ = is_fixed.then(|| design.set_number(Key::COutDerate, circuit.number(Key::COutDerate).unwrap()));
        _ = value.map(|value| design.set_number(condition.key, value));
    }
    design
}

#[test]
fn a_board_that_meets_every_condition_to_the_letter_has_no_warning() {
    let (mut rng, mut tried) = (rand_pcg::Pcg64Mcg::seed_from_u64(23), 0);
    for chip in Chip::all().iter().cycle().take(900) {
        let circuit = circuit(&at_current(&draw(&mut rng, chip), chip, 0.018), "");
        if verdict(&circuit) == Verdict::Conditional {
            let met = to_the_letter(&circuit).circuit().unwrap();
            assert!(
                verdict(&met) >= Verdict::Conditional,
                "{}: {:#?}",
                met.design().to_link(),
                met.objections()[0]
            );
            tried += 1;
        }
    }
    assert!(tried > 200, "{tried}");
}

#[test]
fn a_threshold_that_stands_alone_is_tight() {
    let named =
        link(DUAL, "capacitor=885012207103&diode=MBR0540&dcr=0.2&vf_min=2.9&vf_max=3.1&vf_tc=0&ta=25");
    let found =
        circuit(&named, "").conditions().into_iter().find(|condition| condition.key == Key::ISat).unwrap();
    let with = |share: f64| {
        verdict(&circuit(&named, &format!("isat={}&irms=2", share * threshold(&found, Unit::Amp).unwrap())))
    };
    assert_eq!([with(1.0), with(0.985)], [Verdict::Passes, Verdict::Warnings]);
}

#[test]
fn a_logic_level_that_no_datasheet_covers_is_a_condition() {
    let on_logic = |base: &str, changes: &str| {
        let conditions = circuit(base, changes).conditions();
        conditions.into_iter().find(|condition| condition.key.name() == "logic_v").map(|it| it.message)
    };
    assert_eq!(on_logic(SIX, "logic_v=5").unwrap(), "U1's control pins are rated for 5 V");
    assert_eq!(on_logic(TYPED, "logic_v=1.8").unwrap(), "U1 reads 1.8 V as high");
    assert_eq!([on_logic(SIX, "logic_v=3.3"), on_logic(SENSE, "logic_v=5")], [None, None]);
}

//! The map of what a PWM signal does, against the rules and the simulator.

use crate::*;
use boostlight_engine::PwmEffect::{self, *};
use boostlight_engine::{Example, Key};

fn dimmed(chip: &'static Chip, frequency: f64, duty: f64, more: &str) -> Circuit {
    let mut design = Example::circuit_for(Some(chip)).design().clone();
    [Key::Dim, Key::Code].into_iter().for_each(|key| design.remove(key));
    circuit(&design.to_link(), &format!("pwm_freq={frequency:e}&duty={duty:e}{more}"))
}

#[test]
fn the_regions_lie_where_the_datasheets_put_them() {
    for (name, frequency, duty, effect) in [
        ("TPS61165", 20e3, 0.5, Dims),
        ("TPS61165", 6.4e3, 0.5, Ripples),
        ("TPS61165", 101e3, 0.5, TooFast),
        ("TPS61165", 5e3, 0.19, MayEnterEasyScale),
        ("TPS61165", 2e3, 0.4, EntersEasyScale),
        ("TPS61165", 200.0, 0.49, ShutsDown),
        ("TPS61163A", 10e3, 0.009, BelowFloor),
        ("TPS61163A", 25.0, 0.49, ShutsDown),
        ("TPS61169", 20e3, 0.1, Lifted),
        ("TPS65142", 100.0, 0.001, Dims),
        ("TPS65142", 1e3, 0.009, BelowFloor),
    ] {
        assert_eq!(chip(name).pwm_effect(frequency, duty), Some(effect), "{name} {frequency} {duty}");
    }
    assert_eq!(circuit(TYPED, "").chip().pwm_effect(1e3, 0.5), None);
}

#[test]
fn the_map_and_the_rules_agree_on_both_sides_of_each_limit() {
    let limits = [50.0, 100.0, 400.0, 1e3, 2.8e3, 5e3, 6.25e3, 6.5e3, 10e3, 40e3, 100e3];
    let ranked = [ShutsDown, EntersEasyScale, BelowFloor, Ripples, Lifted].map(PwmEffect::rule);
    for &chip in Chip::all().iter().filter(|chip| !draws::chops(chip)) {
        for frequency in limits.into_iter().flat_map(|limit| [0.97 * limit, limit, 1.03 * limit]) {
            for duty in [0.001, 0.0099, 0.01, 0.2, 0.5, 0.99] {
                let found = dimmed(chip, frequency, duty, "").findings();
                let reported = |rule: &str| found.iter().find(|finding| finding.rule == rule);
                let first = ranked.into_iter().flatten().find_map(reported);
                let effect = chip.pwm_effect(frequency, duty).unwrap();
                assert_eq!(
                    first.map(|finding| (finding.rule, finding.severity == Severity::Error)),
                    effect.rule().map(|rule| (rule, effect <= EntersEasyScale)),
                    "{} {frequency} {duty}",
                    chip.name()
                );
            }
        }
    }
}

#[test]
fn on_a_chopped_converter_the_rule_that_the_map_names_speaks() {
    for &chip in Chip::all().iter().filter(|chip| draws::chops(chip)) {
        for (frequency, duty) in
            [(150.0, 0.5), (1e3, 0.01), (1e3, 0.1), (3e3, 0.5), (20e3, 0.3), (20e3, 0.9), (150e3, 0.5)]
        {
            let (effect, found) =
                (chip.pwm_effect(frequency, duty).unwrap(), dimmed(chip, frequency, duty, "").objections());
            let mut all = found.iter().flat_map(|finding| [finding].into_iter().chain(&finding.consequences));
            let context = format!("{} {frequency} {duty}: {effect:?}, {found:#?}", chip.name());
            match effect.rule() {
                Some(rule) => assert!(all.any(|finding| finding.rule == rule), "{context}"),
                None => assert!(all.all(|finding| finding.rule != "pwm-frequency"), "{context}"),
            }
        }
    }
}

#[test]
fn the_simulated_chip_does_what_the_map_says() {
    for (name, frequency, duty) in [
        ("TPS61165", 200.0, 0.49),
        ("TPS61165", 200.0, 0.51),
        ("TPS61165", 2e3, 0.4),
        ("TPS61165", 20e3, 0.4),
        ("TPS61169", 300.0, 0.2),
        ("TPS61169", 300.0, 0.3),
        ("TPS61163A", 25.0, 0.49),
        ("TPS61163A", 25.0, 0.51),
    ] {
        let run = dimmed(chip(name), frequency, duty, "&scenario=startup&stop=50m").simulate();
        let events = &run.outcome().events;
        let effect = chip(name).pwm_effect(frequency, duty).unwrap();
        let took_easyscale = events
            .iter()
            .any(|event| event.kind == "mode" && event.message.contains("EasyScale is selected"));
        assert_eq!(event_time(run.outcome(), "shutdown").is_some(), effect == ShutsDown, "{events:?}");
        assert_eq!(took_easyscale, effect == EntersEasyScale, "{events:?}");
    }
}

#[test]
fn every_remedy_names_the_one_recommended_frequency_and_no_rule_objects_to_it() {
    for &chip in Chip::all() {
        let recommended = chip.recommended_pwm().unwrap();
        let about_the_signal = |circuit: Circuit| -> Vec<Finding> {
            circuit.findings().into_iter().filter(|finding| finding.key == Key::PwmFreq).collect()
        };
        for frequency in [30.0, 200.0, 490.0, 5e3, 20e3, 300e3] {
            for finding in about_the_signal(dimmed(chip, frequency, 0.4, "")) {
                for remedy in finding.remedies().iter().filter(|remedy| !remedy.changes().is_empty()) {
                    let mended = remedy.applied(dimmed(chip, frequency, 0.4, "").design()).circuit().unwrap();
                    assert_eq!(mended.number(Key::PwmFreq), Some(recommended), "{} {finding:?}", chip.name());
                }
                assert!(!finding.fix().starts_with("No one change"), "{} {finding:?}", chip.name());
            }
        }
        for duty in [0.2, 0.5, 1.0] {
            let found = about_the_signal(dimmed(chip, recommended, duty, ""));
            assert!(
                found.iter().all(|finding| finding.severity == Severity::Note),
                "{} {found:?}",
                chip.name()
            );
        }
    }
}

#[test]
fn holding_the_pin_high_through_the_detection_window_keeps_a_slow_signal_from_selecting_easyscale() {
    let found = circuit(SENSE, "pwm_freq=980&duty=0.3").findings();
    let cures = found.iter().find(|finding| finding.rule == "pwm-enters-easyscale").unwrap().remedies();
    assert!(cures.last().unwrap().text().contains("hold CTRL high for 2 ms"), "{cures:?}");
    let mode = |changes: &str| {
        let run = circuit(SENSE, &format!("pwm_freq=980&scenario=startup&stop=6m&{changes}")).simulate();
        run.outcome().events.iter().find(|event| event.kind == "mode").unwrap().message.clone()
    };
    assert!(mode("duty=0.3").contains("EasyScale is selected"));
    assert!(mode("duty=1&events=0:enable;2m:duty:0.3").contains("PWM dimming is selected"));
}

#[test]
fn the_summary_says_where_the_lowest_duty_ends_in_soft_start() {
    let mentions =
        |base, changes| circuit(base, changes).dimming_plan().setup.unwrap().summary().contains("soft start");
    assert_eq!([mentions(PT4103, "pwm_freq=490"), mentions(SENSE, "")], [true, false]);
}

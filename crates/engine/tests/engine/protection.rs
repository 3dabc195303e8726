//! A switch in series with the LEDs, a Zener clamp, and a panel that is plugged into a charged output.

use crate::loads::SMALL;
use crate::verdicts::finding;
use crate::*;
use boostlight_engine::Severity::{Error, Note, Warning};
use boostlight_engine::{Key, Stressed, Unit};

#[test]
fn a_switch_in_series_is_the_cure_for_light_in_shutdown() {
    let design = "vin=10.8&leds=4s&vf=3.1&rset=2";
    let in_shutdown = |more: &str| {
        circuit(SMALL, &format!("{design}&scenario=shutdown&{more}")).simulate().outcome().measurements.i_out
    };
    assert!(in_shutdown("") > 5e-3 && in_shutdown("disconnect=on") == 0.0);
    assert_eq!(finding(SMALL, design, "shutdown-path").changes(), [(Key::Disconnect, "on".into())]);
    // It does nothing for a dimming setting below what the input drives.
    assert_eq!(
        severity(&circuit(SMALL, &format!("{design}&disconnect=on&duty=5%")), "shutdown-path"),
        Some(Warning)
    );
    let restarted = circuit(SMALL, &format!("{design}&disconnect=on&events=1m:disable;6m:enable&stop=25m"));
    assert_near(restarted.simulate().outcome().measurements.i_out, 0.1, 0.01);
}

#[test]
fn a_ballast_alone_does_not_mend_an_input_above_the_leds() {
    let design = "chip=TPS61165-Q1&inductor=74404052220&vin=9..16&leds=4s&vf=3.1&rset=2";
    assert_eq!(severity(&circuit(design, "ballast=44.2"), "shutdown-path"), Some(Error));
    let found = finding(design, "", "vin-above-leds");
    assert!(found.fix().contains("switch in series") && found.message.contains("buck-boost"), "{found:?}");
    let fixed = found.fixed(circuit(design, "").design()).circuit().unwrap();
    assert!(fixed.findings().iter().all(|finding| finding.severity == Note), "{:?}", fixed.findings());
}

const CLAMPED: &str = "chip=TPS61165&l=10u&isat=2&vin=5&leds=6s2p&vf=3.1&rset=5&clamp_v=24";

#[test]
fn a_zener_across_the_leds_takes_their_current_and_the_chip_never_latches() {
    let unplugged = circuit(CLAMPED, "scenario=open-all").simulate().outcome().clone();
    assert_eq!(
        ["latched-off", "zener-holds"].map(|kind| event_time(&unplugged, kind).is_some()),
        [false, true]
    );
    // 24 V, and 40 mA through the slope's 9.6 Ω and the 5 Ω resistor.
    assert_near(unplugged.measurements.v_out, 24.584, 0.002);
    assert!(finding(CLAMPED, "", "clamp-power").message.contains("975 mW"));
    assert_eq!(severity(&circuit(CLAMPED, "cout_v=35&diode=MBR0530"), "diode-voltage"), None);
    let above = circuit(CLAMPED, "clamp_v=43&scenario=open-all").simulate();
    assert!(event_time(above.outcome(), "latched-off").is_some());
}

#[test]
fn the_inductor_and_the_diode_must_last_while_a_zener_holds_the_output() {
    // Across the output the chip runs at its limit, and only that bounds the current: 1.44 A and 2 A at most.
    for (base, changes, limit) in [
        (CLAMPED, "", None),
        (CLAMPED, "clamp_across=output", Some(1.44)),
        (DUAL, "clamp_v=27&isat=3", Some(2.0)),
    ] {
        let design = link(base, changes);
        let runs =
            crate::flaws::everywhere(&design, &["typical", "worst", "fault"], "scenario=open-all&stop=20m");
        let runs: Vec<Run> = runs.map(|(_, circuit)| circuit.simulate()).collect();
        let highest =
            |signal| runs.iter().map(|run| f64::from(span(run, signal, 19.0, 20.0).mean)).fold(0.0, f64::max);
        // The RMS current is no less than the mean, and the ripple adds little to it.
        let mean = highest(Signal::Inductor);
        let rated = |amps: f64| severity(&circuit(&design, &format!("irms={amps}")), "clamp-current");
        assert_eq!(
            [rated(mean), rated(limit.unwrap_or(1.3 * mean))],
            [Some(Warning), None],
            "{design}: {mean}"
        );
    }
    let asks = |key: Key| {
        circuit(DUAL, "clamp_v=27").conditions().into_iter().find(|it| it.key == key).unwrap().message
    };
    assert!(asks(Key::IRms).contains(" A RMS"), "{}", asks(Key::IRms));
    assert!(finding(DUAL, "clamp_v=27&diode_if=0.1", "clamp-current").message.contains("D1 carries"));
    // The MBR0540 takes repeated peaks of 1 A, and the TPS61163A's limit is up to 2 A.
    assert!(finding(DUAL, "clamp_v=27&diode=MBR0540", "clamp-current").message.contains("in each pulse"));
}

#[test]
fn a_zener_that_meets_its_condition_lasts_with_any_inductor_that_meets_its_own() {
    let design = "chip=TPS61162A&vin=4.2&leds=2s1p&vf=2.94&riset=63.4k&clamp_v=6.8&l=5.6u";
    let asked =
        circuit(design, "").conditions().into_iter().find(|it| it.key == Key::ClampPower).unwrap().message;
    let watts = asked.split(' ').find(|word| word.parse::<f64>().is_ok()).unwrap();
    assert_eq!(severity(&circuit(design, &format!("isat=5&clamp_power={watts}")), "clamp-power"), Some(Note));
}

#[test]
fn the_rule_and_the_simulator_agree_on_a_zener_s_power() {
    for (base, changes) in
        [(CLAMPED, ""), (CLAMPED, "clamp_across=output"), (CLAMPED, "rset=1.5&l=22u"), (DUAL, "clamp_v=27")]
    {
        let stresses = circuit(base, changes).stresses();
        let watts = stresses.iter().find(|stress| stress.what == Stressed::ClampPower).unwrap().typical.value;
        let rated = |share: f64| {
            severity(&circuit(base, &format!("{changes}&clamp_power={}", share * watts)), "clamp-power")
        };
        // At its current limit the converter swings from cycle to cycle, and gives less than the rule counts.
        let spare = if changes.contains("clamp") { 1.3 } else { 1.02 };
        assert_eq!([rated(0.98), rated(spare)], [Some(Warning), Some(Note)], "{changes}: {watts} W");
    }
}

/// The figure that follows some words in a message, in base units.
fn figure_after(message: &str, words: &str, unit: Unit) -> f64 {
    let rest: Vec<&str> = message.split_once(words).unwrap().1.split([' ', ',']).take(2).collect();
    unit.read(rest.concat().trim_end_matches('.'), 0).unwrap()
}

#[test]
fn the_rule_and_the_simulator_agree_on_the_surge_of_a_panel_that_is_plugged_in_again() {
    let panel = "vin=5&panel_v=9.3..10.5&panel_i=140m&panel_i_max=175m&rset=1.5&cout=4.7u";
    for (base, changes, pin, signal) in [
        (SMALL, panel, "FB sees ", Signal::Fb),
        (SMALL, "vin=12&leds=8s3p&vf=3.1&rset=3.3&l=22u", "FB sees ", Signal::Fb),
        (FIXED_OFF, "leds=6s1p", "FB sees ", Signal::Fb),
        (DUAL, "vin=4.2&leds=4s2p", "IFB sees ", Signal::Ifb(1)),
    ] {
        let (run, found) = (
            circuit(base, &format!("{changes}&scenario=replug")).simulate(),
            finding(base, changes, "hot-plug"),
        );
        assert_eq!(found.severity, Note);
        assert_near(
            span(&run, Signal::Led(1), 2.9, 4.0).max,
            figure_after(&found.message, "then takes ", Unit::Amp),
            0.15,
        );
        assert_near(span(&run, signal, 2.9, 4.0).max, figure_after(&found.message, pin, Unit::Volt), 0.15);
    }
    assert!(finding(SMALL, panel, "hot-plug").message.contains("above its 3 V rating"));
    let meant = format!("{panel}&hot_plug=on");
    let cured = finding(SMALL, &meant, "hot-plug")
        .fixed(circuit(SMALL, &format!("{meant}&scenario=replug")).design());
    assert!(span(&cured.circuit().unwrap().simulate(), Signal::Load, 2.9, 4.0).max < 5.0 * 0.14);
}

#[test]
fn check_tells_of_a_shorted_led_that_latches_the_chip_off() {
    for (leds, latches) in [("leds=4s2p&vf=6", true), ("leds=7s2p&vf=3", false)] {
        let shorted = circuit(DUAL, &format!("{leds}&scenario=short-led"));
        assert_eq!(event_time(shorted.simulate().outcome(), "latched-off").is_some(), latches);
        assert_eq!(severity(&shorted, "shorted-led").is_some(), latches);
    }
}

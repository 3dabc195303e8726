//! A switch in series with the LEDs, a Zener clamp, and a panel that is plugged into a charged output.

use crate::loads::SMALL;
use crate::verdicts::finding;
use crate::*;
use boostlight_engine::Key;
use boostlight_engine::Severity::{Error, Note, Warning};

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

//! What the LEDs really carry: their curves, their share of the current, and too much or too little of it.

use crate::verdicts::finding;
use crate::*;
use boostlight_engine::RemedyKind;
use boostlight_engine::Severity::{Error, Warning};

pub const SMALL: &str = "chip=TPS61165&l=10u&isat=2";

#[test]
fn an_led_s_curve_scales_with_its_voltage() {
    // The same share of the string's voltage drives the same share of its current, whatever the kind of LED.
    let in_shutdown = |leds: &str| {
        let design = format!("vin=9.5&{leds}&rset=10&scenario=startup&events=0:disable&stop=2m");
        circuit(SMALL, &design).simulate().outcome().measurements.i_out
    };
    let white = in_shutdown("leds=4s&vf=3");
    assert!(white > 1e-6, "{white}");
    for other in ["leds=8s&vf=1.5", "leds=6s&vf=2", "leds=2s&vf=6"] {
        assert_near(in_shutdown(other), white, 0.01);
    }
    // Eight infrared LEDs pass next to nothing at 0.66 V each.
    assert_eq!(severity(&circuit(SMALL, "vin=5.3&leds=8s&vf=1.5&rset=2"), "shutdown-path"), None);
}

#[test]
fn a_panel_s_current_is_the_requirement_and_its_resistor_a_part() {
    for (changes, expected, rated) in [
        ("panel_i=20m&rset=1.33", Error, 0.02),
        ("panel_i=20m&rset=8.2", Warning, 0.02),
        ("panel_i=140m&rset=15", Warning, 0.14),
        ("panel_i=40m&rset=10k", Warning, 0.04),
        ("panel_i=80mA max", Error, 0.078),
    ] {
        let changes = format!("vin=5&panel_v=9.6&{changes}");
        let found = finding(SMALL, &changes, "panel-current");
        assert_eq!((found.severity, found.remedies()[0].kind()), (expected, RemedyKind::Part), "{changes}");
        let fixed = found.fixed(circuit(SMALL, &changes).design()).circuit().unwrap();
        assert_near(figure(&fixed, "i_out").0, rated, 0.02);
    }
    assert_eq!(severity(&circuit(SMALL, "vin=5&panel_v=9.6&panel_i=140m&rset=2"), "panel-current"), None);
    assert_eq!(severity(&circuit(SMALL, "vin=5&panel_v=19.2&rset=10k"), "led-current"), Some(Warning));
}

const UNEVEN: &str =
    "chip=TPS61165-Q1&inductor=74404052220&vin=9..16&leds=10s4p&led=NSSW008&vf_min=2.8&vf_max=3.6&rset=2.49";

#[test]
fn strings_on_one_resistor_split_the_current_by_their_voltages() {
    // 0.8 V = 88.7 mV · ln(I₁/I₂) + 17.6 Ω · (I₁ − I₂), with I₁ + 3·I₂ = 82.8 mA at worst.
    let (by_hand, uneven) = (0.0490, circuit(UNEVEN, "corner=mismatch"));
    assert_near(figure(&uneven, "i_led_highest").1, by_hand, 0.01);
    let found = finding(UNEVEN, "", "led-rating");
    assert!(found.severity == Warning && found.message.contains("8.00 V below"), "{found:?}");
    for changes in ["leds=8s4p", "leds=8s4p&ballast=100", "leds=3s9p&vin=5&rset=1.1&vf_min=3.15&vf_max=3.25"]
    {
        let uneven = circuit(UNEVEN, &format!("{changes}&corner=mismatch"));
        let run = uneven.simulate();
        let first = span(&run, Signal::Led(1), 0.0, 1e3 * run.outcome().stop).mean;
        assert_near(first, figure(&uneven, "i_led_highest").1, 0.01);
    }
}

#[test]
fn what_an_overdriven_panel_also_breaks_is_a_consequence() {
    let found = circuit(SMALL, "vin=5&panel_v=9.6&panel_i=20m&rset=1.2").findings();
    let grave: Vec<_> =
        found.iter().filter(|found| found.severity != Severity::Note).map(|found| found.rule).collect();
    assert_eq!((grave, found[0].consequences[0].rule), (vec!["panel-current"], "peak-current"));
}

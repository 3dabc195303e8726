//! A bought panel: its voltage and current, as its sheet gives them.

use crate::verdicts::finding;
use crate::*;
use boostlight_engine::Key;

const PANEL: &str = "chip=TPS61165&vin=5V±5%&panel_v=19.2 V (21 V at most)&panel_i=40mA&l=10u";

#[test]
fn a_panel_s_voltage_and_current_are_a_whole_load() {
    for (changes, v_out, worst, i_out) in [
        // FB adds 0.2 V, and 0.204 V at worst.
        ("", 19.4, 21.204, 0.04),
        ("panel_v=9.3..10.5&panel_i=140m", 10.1, 10.704, 0.14),
        ("panel_v=28.8±1.8", 29.0, 30.804, 0.04),
        ("chip=TPS61163A&leds=6S2P", 19.29, 21.09, 0.04),
    ] {
        let circuit = circuit(PANEL, changes);
        assert_near(figure(&circuit, "v_out").0, v_out, 1e-9);
        assert_near(figure(&circuit, "v_out").1, worst, 1e-9);
        assert_near(circuit.simulate().outcome().measurements.i_out, i_out, 0.012);
        assert_eq!(Design::from_link(&circuit.design().to_link()).circuit().unwrap(), circuit);
    }
}

#[test]
fn a_panel_needs_its_current_and_takes_no_led_voltage() {
    let refusal = |link: &str| Design::from_link(link).circuit().unwrap_err().to_string();
    assert_eq!(refusal("chip=TPS61165&vin=5&panel_v=19.2&l=10u"), "panel_i: is required");
    assert!(refusal(&link(PANEL, "vf=3")).starts_with("vf: describes one LED"));
}

#[test]
fn no_remedy_rewires_a_panel_and_one_cathode_moves_to_a_chip_that_carries_it() {
    assert_eq!(finding(PANEL, "chip=TPS61163A", "led-current").changes()[0], (Key::Chip, "TPS61165".into()));
    for changes in
        ["panel_v=38.4&leds=12s2p", "vin=12..18&panel_v=9.6&leds=3s4p", "vin=3&panel_v=32&panel_i=120m"]
    {
        let findings = circuit(PANEL, changes).findings();
        assert_eq!(findings[0].severity, Severity::Error);
        let changed: Vec<_> =
            findings.iter().flat_map(Finding::remedies).flat_map(|remedy| remedy.changes()).collect();
        assert!(changed.iter().all(|(key, _)| ![Key::Leds, Key::PanelV].contains(key)), "{changed:?}");
    }
}

#[test]
fn a_string_s_voltage_typed_for_one_led_is_asked_about_first() {
    let first = circuit(DUAL, "leds=6s2p&vf=19.2").findings().remove(0);
    assert_eq!((first.rule, first.changes()), ("vf-whole-string", vec![(Key::Vf, "3.2".into())]));
}

#[test]
fn a_supply_and_a_panel_are_enough_for_a_design_that_passes() {
    for (request, total) in [
        ("vin=5V±5%&panel_v=19.2 V (21 V at most)&panel_i=40m", 0.04),
        ("vin=5&panel_v=9.3..10.5&panel_i=140m", 0.14),
        ("vin=12&panel_v=28.8±1.8&panel_i=40m", 0.04),
        ("vin=3.3..4.2&panel_v=19.2&panel_i=40m&leds=6s2p", 0.04),
    ] {
        let asked = Design::from_link(request).complete().unwrap();
        let found = asked.suggest_rewired(None).unwrap().designs;
        assert!(
            found[0].warnings.is_empty() && found[0].margin >= 0.02 && !found[0].reasons.is_empty(),
            "{found:#?}"
        );
        for circuit in found.iter().map(|design| circuit(&design.link, "")) {
            assert_near(figure(&circuit, "i_out").0, total, 0.012);
            assert_eq!(circuit.design().spelling(Key::Leds), asked.spelling(Key::Leds));
            assert!(circuit.chip().sink_count() == 0 || figure(&circuit, "i_led").0 < 0.03);
        }
    }
}

#[test]
fn own_leds_keep_their_arrangement_and_rewiring_is_only_named() {
    let found = |request: &str| Design::from_link(request).design.suggest(Some(0.02)).unwrap();
    let kept = found("vin=5&leds=4s3p&vf=3").designs;
    assert!(!kept.is_empty() && kept.iter().all(|design| design.link.contains("leds=4s3p")));
    let too_long = found("vin=3..4.2&leds=14s1p&vf=3");
    assert!(too_long.designs.is_empty() && too_long.nearest.unwrap().0.ends_with("rewired"));
}

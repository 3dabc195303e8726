use crate::*;

#[test]
fn dividers_are_e96_pairs_that_give_the_wanted_voltages() {
    let is_e96 = |ohms: f64| (ohms.log10() * 96.0 - (ohms.log10() * 96.0).round()).abs() < 0.2;
    for (avdd, vgh, vgl, reset) in [(9.0, 24.0, -6.0, 2.7), (13.5, 30.0, -12.0, 2.5), (7.4, 18.0, -5.5, 2.9)]
    {
        let dividers = circuit(SIX, &format!("avdd={avdd}&vgh={vgh}&vgl={vgl}&reset={reset}")).dividers();
        for (d, (wanted, reference)) in
            dividers.iter().zip([(avdd, 1.24), (vgh, 1.24), (vgl, 3.12), (reset, 1.1)])
        {
            let ratio = d.r_high / d.r_low;
            assert_near(
                d.typical,
                if wanted > 0.0 { reference * (1.0 + ratio) } else { -reference * ratio },
                1e-12,
            );
            assert_near(d.typical, wanted, 0.012);
            assert!(is_e96(d.r_high) && is_e96(d.r_low) && reference / d.r_low >= 50e-6, "{d:?}");
            assert!(d.min < d.typical && d.typical < d.max);
        }
        let avdd = &dividers[0];
        assert_near(
            avdd.max,
            1.254 * (1.0 + avdd.r_high * 1.01 / (avdd.r_low * 0.99)) + 0.1e-6 * avdd.r_high,
            1e-12,
        );
    }
}

#[test]
fn ti_s_typical_panel_needs_a_tripler_and_an_inverter() {
    let panel = circuit(SIX, "avdd=9&avdd_load=300m&vgh=24&vgh_load=20m&vgl=-6&vgl_load=20m");
    assert_eq!((figure(&panel, "vgh_stages").0, figure(&panel, "vgl_stages").0), (2.0, 1.0));
    // 3·20 mA + 20 mA + 10 mA of VCOM + 2.8 mA into SUP, and five dividers' worth of 70 µA.
    // Gate shaping adds 1 nF · 23.92 V · (1 − e^(−2 µs / 1.013 µs)) · 50 kHz, three times over.
    assert_near(figure(&panel, "shaping_current").0, 1.0296e-3, 1e-3);
    assert_near(figure(&panel, "avdd_i_out").0, 0.3 + 0.09315 + 0.0031, 1e-3);
    assert_near(figure(&panel, "vdpm_delay").0, 47e-9 * 1.24 / 20e-6, 1e-9);
    assert_near(figure(&panel, "reset_rising").0 / figure(&panel, "reset_falling").0, 1.165 / 1.1, 1e-9);
    assert_eq!(figure(&circuit(SIX, "vgl=-12"), "vgl_stages").0, 2.0);
}

#[test]
fn the_avdd_equations_agree_with_its_simulation() {
    let circuit = circuit(SIX, "scenario=avdd-steady");
    let m = circuit.simulate().outcome().measurements;
    assert_near(m.v_out, figure(&circuit, "avdd").0, 2e-3);
    assert_near(m.i_l_peak, figure(&circuit, "avdd_i_peak").0, 0.05);
    assert_near(m.duty, figure(&circuit, "avdd_duty").0, 0.02);
}

#[test]
fn the_sequence_follows_the_design_s_values() {
    let [up, down] = circuit(SIX, "c_dpm=100n&vin_fall=10m").sequences().unwrap();
    let moment = |sequence: &boostlight_engine::Sequence, words: &str| {
        sequence.moments.iter().find(|m| m.1.contains(words)).unwrap().0
    };
    assert_near(moment(&up, "VGHM is enabled") - moment(&up, "AVDD is good"), 6.2e-3, 1e-9);
    assert_near(moment(&down, "XAO falls"), 10e-3 * (1.0 - 2.7 / 3.3), 0.02);
    let ends: Vec<f64> = up.rails.iter().map(|rail| rail.points.last().unwrap().1).collect();
    for (end, wanted) in ends.into_iter().zip([11.0, 3.3, 3.3, 9.0, 24.0, 24.0, -6.0]) {
        assert_near(end, wanted, 0.012);
    }
    assert!(circuit(SIX, "").sequences().is_none());
}

#[test]
fn bias_supplies_that_are_switched_on_start_without_a_warning() {
    let edited = circuit(SIX, "").design().edited(boostlight_engine::Key::Bias, "on").unwrap();
    assert!(edited.circuit().unwrap().objections().iter().all(|finding| finding.severity == Severity::Note));
}

#[test]
fn a_rail_that_needs_a_third_stage_is_told_what_to_change() {
    let findings = circuit(SIX, "vgh=29").findings();
    let stages = findings.iter().find(|finding| finding.rule == "pump-stages").unwrap();
    assert!(stages.fix().contains("raise AVDD"), "{stages:?}");
    assert_eq!(severity(&circuit(SIX, "vgh=29&avdd=12&avdd_load=100m"), "pump-stages"), None);
}

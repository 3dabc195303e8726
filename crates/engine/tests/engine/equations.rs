use crate::*;
use boostlight_engine::Key;

const WORKED: &str =
    "chip=TPS61163A&vin=3..4.2&leds=10s2p&vf=3&vf_max=3.2&riset=63.4k&l=4.7u&cout=1u&cout_derate=0";

#[test]
fn the_worked_example_matches_a_pocket_calculator() {
    let circuit = circuit(WORKED, "");
    for (name, typical, worst) in [
        ("i_led", 19.97e-3, 21.035e-3),
        ("v_out", 30.09, 32.09),
        ("i_dc", 392.7e-3, 562.5e-3),
        ("i_pp", 0.5619, 0.8266),
        ("i_peak", 0.6736, 0.9758),
        ("i_lim", 1.5, 1.0),
        ("v_ripple", 29.30e-3, 38.14e-3),
        // 3.6·(1.5 − 0.281)·0.85/30.09 and 3·(1 − 0.4133)·0.8/32.09
        ("i_out_max", 0.12397, 0.04388),
        // 37.5 − 30.09 − 0.469 and 36 − 32.09 − 0.615
        ("ovp_headroom", 6.941, 3.295),
    ] {
        assert_near(figure(&circuit, name).0, typical, 3e-4);
        assert_near(figure(&circuit, name).1, worst, 3e-4);
    }
}

#[test]
fn matching_adds_to_one_string_and_not_to_the_total() {
    let two = circuit(WORKED, "");
    assert_near(figure(&two, "i_led_highest").1, 21.035e-3 * 1.02, 1e-4);
    assert_near(figure(&two, "i_out").1, 2.0 * 21.035e-3, 1e-4);
    // 1.253 V · 1000 · 1.03 / (61.9 kΩ · 0.99)
    assert_near(figure(&circuit(SIX, ""), "i_led").1, 21.06e-3, 1e-4);
    assert!(circuit(WORKED, "leds=10s1p").figures().iter().all(|figure| figure.name != "i_led_highest"));
}

#[test]
fn equations_2_and_3_scale_the_current() {
    assert_near(
        figure(&circuit(WORKED, "dim=easyscale&code=128"), "i_led").0,
        19.966e-3 * 128.0 / 511.0,
        1e-4,
    );
    assert_near(figure(&circuit(WORKED, "dim=pwm&duty=25%"), "i_led").0, 19.966e-3 / 4.0, 1e-4);
    // SLVSB73B Table 2: code 14 is 50 mV.
    assert_near(figure(&circuit(SENSE, "code=14"), "i_led").0, 0.05 / 1.1, 1e-9);
}

#[test]
fn ti_s_two_examples_of_the_highest_output_current_hold() {
    assert_near(figure(&circuit(SENSE, "vin=3&leds=8s1p&vf=3.225&l=22u&rset=2"), "i_out_max").0, 0.110, 0.03);
    assert_near(figure(&circuit(SENSE, "vin=5&leds=10s1p&vf=3.18&l=22u&rset=2"), "i_out_max").0, 0.150, 0.03);
}

#[test]
fn in_discontinuous_conduction_the_true_peak_is_near_ngspice_s() {
    let circuit = circuit(DUAL, "chip=TPS61162D&vin=4.2&leds=5s1p&riset=127k&l=4.7u");
    assert_near(figure(&circuit, "i_peak_dcm").0, 0.2045, 0.05);
    assert!(figure(&circuit, "i_peak").0 > 0.3);
    assert_eq!(severity(&circuit, "discontinuous-conduction"), Some(Severity::Note));
}

#[test]
fn a_wanted_current_gives_the_nearest_e96_resistor() {
    let resistor = |base, key, amps| circuit(base, "").design().with_led_current(amps).spelling(key).unwrap();
    assert_eq!(resistor(DUAL, Key::RIset, 0.025), "51.1k");
    assert_eq!(resistor(SIX, Key::RIset, 0.02), "61.9k");
    assert_eq!(resistor(SENSE, Key::RSet, 0.35), "0.576");
}

#[test]
fn changing_chip_keeps_the_led_current_and_what_still_applies() {
    let start = circuit(DUAL, "isat=1.3&code=256&unused=open&ccomp=470n&ta=60");
    let sense = start.design().with_chip(chip("TPS61165"));
    // 0.2 V over 39.93 mA is 5.009 Ω, and half scale is 98 mV.
    assert_eq!(
        sense.to_link(),
        "v=1&chip=TPS61165&vin=3.3..4.2&ccomp=470n&leds=7s2p&vf=3&rset=4.99&l=10u&isat=1.3&code=22&ta=60"
    );
    for to in Chip::all() {
        assert_near(figure(&sense.with_chip(to).circuit().unwrap(), "i_led_full").0, 0.02, 0.015);
    }
}

#[test]
fn capacitors_lose_what_wurth_s_model_says() {
    // 0.1 + 0.9/cosh(21.09/24.99) and 0.1 + 0.9/cosh(21.09/11.16)
    assert_near(figure(&circuit(DUAL, ""), "c_out_effective").0, 0.7532e-6, 1e-3);
    assert_near(figure(&circuit(DUAL, "capacitor=885012208094"), "c_out_effective").0, 4.7e-6 * 0.3659, 1e-3);
    let choices = Key::Capacitor.input().choices(chip("TPS61163A"), Some(21.09)).unwrap();
    let one_microfarad = choices.iter().find(|choice| choice.name == "885012207103").unwrap();
    assert!(one_microfarad.detail.ends_with("753 nF left"), "{choices:?}");
}

#[test]
fn an_led_can_be_given_by_points_or_by_name_and_a_cold_start_counts() {
    let without_vf = DUAL.replace("&vf=3", "");
    assert_near(
        figure(&circuit(&without_vf, "vf_points=2.7@2m;2.9@10m;3.1@19.966m"), "v_out").0,
        7.0 * 3.1 + 0.09,
        2e-3,
    );
    assert_near(figure(&circuit(&without_vf, "led=NSSW008"), "v_out").0, 7.0 * 3.2 + 0.09, 2e-3);
    assert_near(figure(&circuit(DUAL, "vf_tc=-4m&ta_min=-25"), "v_out").1, 7.0 * (3.15 + 0.2) + 0.09, 1e-9);
}

#[test]
fn the_figures_the_margins_and_the_bom_have_one_worst_peak() {
    for (base, changes) in [
        (DUAL, "l=1u"),
        (DUAL, "l=10u"),
        (DUAL, "eta=1"),
        (SENSE, "eta=0.6"),
        (SIX, "l=4.7u"),
        (FIXED_OFF, "rset=10k"),
    ] {
        let circuit = circuit(base, &format!("{changes}&isat=5"));
        let worst = |name| Some(circuit.figure(name)?.worst?.value());
        let by_datasheet = worst("i_peak_dcm").or(worst("i_peak")).unwrap();
        let peak = by_datasheet.max(worst("i_peak_real").unwrap());
        let margins = circuit.margins();
        let on_bar = |rule| margins.iter().find(|margin| margin.rule == rule).unwrap().value;
        assert_near(on_bar("peak-current"), peak, 1e-12);
        assert_near(on_bar("inductor-saturation"), peak, 1e-12);
        let rating = &circuit.bom_covering(&[])[1].rating;
        let amps = Design::default().edited(Key::ISat, rating["I_SAT ≥ ".len()..].split(',').next().unwrap());
        // The least that the key takes is 50 mA.
        assert!(
            amps.map_or(peak < 0.05, |design| (1.0..1.011)
                .contains(&(design.number(Key::ISat).unwrap() / peak))),
            "{rating}"
        );
    }
}

#[test]
fn every_margin_has_an_equation() {
    let more =
        [circuit(SENSE, "clamp_v=24&supply_i=1&r_power=1&ripple_max=1&led=NSSW008"), circuit(MP3302, "")];
    for circuit in boostlight_engine::Example::all().iter().map(|example| example.circuit()).chain(more) {
        for margin in circuit.margins() {
            assert!(margin.figures.iter().any(|name| circuit.figure(name).is_some()), "{}", margin.rule);
        }
    }
}

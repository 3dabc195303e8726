use crate::*;
use boostlight_engine::analysis::{LoopPart, MapAxis, NoBode};

#[test]
fn the_monte_carlo_spread_is_the_root_sum_of_squares_and_the_seed_repeats() {
    let circuit = circuit(DUAL, "");
    let tolerances = circuit.tolerances(50_000, 7);
    let current = &tolerances.spreads[1];
    // With V_ISET the chip spreads by ±4.3 %, a bell with σ = 1.43 %; an even ±1 % has 0.577 %.
    assert_near(current.deviation / current.mean, 0.0143f64.hypot(0.00577), 0.02);
    assert_near(current.corners.1, 21.035e-3, 1e-4);
    assert_eq!(current.ranking[0].0, "Current accuracy");
    assert_near(current.ranking[0].1, 0.86, 0.03);
    assert_near(current.histogram.iter().map(|bin| bin.1).sum::<f64>(), 1.0, 1e-9);
    assert_eq!(tolerances.spreads[0].ranking[0].0, "Current limit");
    assert_near(tolerances.spreads[0].corners.1, figure(&circuit, "i_peak").1, 1e-9);
    assert_eq!(tolerances.failing, 0.0);
    assert!(tolerances == circuit.tolerances(50_000, 7) && tolerances != circuit.tolerances(50_000, 8));
}

#[test]
fn half_the_boards_fail_a_limit_that_the_typical_board_just_meets() {
    // 7·3.706 V + 0.09 V + 0.42 V is the typical 26.5 V threshold.
    let tolerances = circuit(DUAL, "chip=TPS61162A&leds=7s1p&vf=3.715").tolerances(50_000, 1);
    let failure = tolerances.failures.iter().find(|failure| failure.rule == "ovp-headroom").unwrap();
    assert!((failure.boards - 0.5).abs() < 0.02, "{failure:?}");
}

#[test]
fn the_map_agrees_with_the_rules_cell_by_cell() {
    let map = circuit(DUAL, "isat=0.8").operating_map(MapAxis::LedCount);
    let mut rules_seen = std::collections::BTreeSet::new();
    for (row, series) in map.loads.iter().enumerate() {
        for (column, vin) in map.inputs.iter().enumerate().step_by(5) {
            let findings = circuit(DUAL, &format!("isat=0.8&vin={vin}&leds={series}s2p")).findings();
            let gravest = findings
                .first()
                .map(|finding| finding.severity)
                .filter(|&severity| severity != Severity::Note);
            let cell = map.cells[row * map.inputs.len() + column];
            assert_eq!(cell.map(|cell| cell.severity), gravest, "{series}s at {vin}");
            if let Some(rule) = cell.map(|cell| &map.limits[cell.limit].0) {
                assert!(findings.iter().any(|finding| finding.rule == rule));
                rules_seen.insert(rule);
            }
        }
    }
    assert!(rules_seen.len() >= 4, "{rules_seen:?}");
}

#[test]
fn comparing_names_the_rule_that_rules_a_chip_out() {
    let verdicts = |circuit: Circuit| {
        circuit
            .compare_chips()
            .into_iter()
            .filter(|row| row.chip.maker() == "Texas Instruments")
            .map(|row| row.deciding.map(|finding| finding.rule))
            .collect::<Vec<_>>()
    };
    let (ovp, input) = (Some("ovp-headroom"), Some("vin-range"));
    assert_eq!(
        verdicts(circuit(DUAL, "leds=9s2p&vin=3.8..4.2")),
        [ovp, None, ovp, None, None, input, None, ovp, Some("peak-current")]
    );
    assert_eq!(
        verdicts(circuit(SIX, "bias=on")),
        [input, input, input, None, None, None, input, ovp, Some("peak-current")]
    );
}

fn suggest(request: &str, amps: f64) -> boostlight_engine::analysis::Suggestions {
    Design::from_link(request).complete().unwrap().suggest_rewired(Some(amps)).unwrap()
}

#[test]
fn suggestions_keep_the_led_count_and_the_current() {
    for (request, count, amps) in [
        ("vin=3..4.2&leds=14s1p&vf=3", 14, 0.02),
        ("vin=9..16&leds=10s6p&vf=3.2", 60, 0.02),
        ("vin=5&leds=3s1p&vf=3.2", 3, 0.3),
        ("vin=3..4.2&leds=6s2p&vf=3", 12, 0.03),
    ] {
        let found = suggest(request, amps);
        assert!(found.designs.len() >= 2 && found.designs[0].warnings.is_empty(), "{request}: {found:#?}");
        for suggestion in &found.designs {
            let circuit = circuit(&suggestion.link, "");
            assert_eq!(circuit.arrangement().0 * circuit.arrangement().1, count);
            assert_near(figure(&circuit, "i_led").0, amps, 0.015);
            assert!(
                (suggestion.led_efficiency - circuit.simulate().outcome().measurements.led_efficiency).abs()
                    < 0.015
            );
        }
    }
}

#[test]
fn where_nothing_works_the_limit_and_the_nearest_request_are_named() {
    for (request, amps, rule, nearest) in [
        ("vin=3.3&leds=3s13p&vf=3.3", 0.04, "peak-current", "39 LEDs at 2"),
        ("vin=30..36&leds=10s2p&vf=3", 0.02, "vin-range", "from 24 V"),
        ("vin=12&leds=13s1p&vf=3.2", 0.02, "ovp-headroom", "12 LEDs at 20 mA"),
    ] {
        let found = suggest(request, amps);
        assert!(found.designs.is_empty() && found.obstacle.as_ref().unwrap().0 == rule, "{found:#?}");
        assert!(found.nearest.as_ref().unwrap().0.contains(nearest), "{found:#?}");
    }
}

#[test]
fn the_dimming_plan_has_the_datasheets_steps_and_bands() {
    let (nine, five) = (circuit(DUAL, "").dimming_plan(), circuit(SENSE, "rset=1&r_tol=0").dimming_plan());
    assert_eq!((nine.by_code.len(), five.by_code.len()), (512, 32));
    assert!(
        nine.by_code[510].band.is_none()
            && nine.by_code[511].band.is_some()
            && five.by_code[5].band.is_none()
    );
    for (code, low, typical, high) in
        [(6, 0.017, 0.02, 0.023), (14, 0.047, 0.05, 0.053), (31, 0.196, 0.2, 0.204)]
    {
        let step = five.by_code[code];
        assert_near(step.band.unwrap().0, low, 1e-9);
        assert_near(step.current, typical, 1e-9);
        assert_near(step.band.unwrap().1, high, 1e-9);
    }
    assert_eq!(circuit(SIX, "pwm_freq=5k").dimming_plan().by_duty[0].setting, 0.05);
}

#[test]
fn a_larger_comp_capacitor_lowers_the_crossover_and_a_stepped_loop_has_no_plot() {
    let crossover = |scaled| circuit(SENSE, "").bode(scaled).unwrap().crossover.unwrap();
    // Well below the output pole the loop is an integrator.
    assert_near(crossover(None).0 / crossover(Some((LoopPart::CompCapacitor, 2.0))).0, 2.0, 0.01);
    assert!(crossover(Some((LoopPart::OutputCapacitor, 10.0))).1 < crossover(None).1);
    assert_eq!(circuit(SIX, "").bode(None), Err(NoBode::NotLinear));
    assert_eq!(circuit(DUAL, "duty=5%").bode(None), Err(NoBode::NotPeriodic));
}

#[test]
fn efficiency_rises_with_the_input_and_falls_at_low_brightness() {
    let curves = circuit(DUAL, "").efficiency_curves();
    assert!(curves.by_input[0].points.first().unwrap().1 < curves.by_input[0].points.last().unwrap().1);
    assert!(curves.battery_current.points.is_sorted_by(|a, b| a.1 > b.1));
    assert!(
        curves
            .by_brightness
            .iter()
            .all(|curve| curve.points.len() == 8 && curve.points[0].1 < curve.points[7].1)
    );
}

#[test]
fn a_request_with_bias_supplies_gets_only_chips_that_have_them() {
    let found = suggest("vin=8.4..13.2&leds=8s2p&vf=3.2&bias=on&avdd=9", 0.02);
    assert!(!found.designs.is_empty());
    assert!(found.designs.iter().all(|found| circuit(&found.link, "").has_bias_supplies()), "{found:#?}");
}

#[test]
fn the_first_suggestion_is_dark_in_shutdown() {
    let found = suggest("vin=9..16&leds=8s3p&vf=3.1&ta=100", 0.02);
    let off = circuit(&found.designs[0].link, "scenario=startup&events=0:disable&stop=0.3m&sim_vin=16");
    assert!(off.simulate().outcome().measurements.i_out < 50e-6, "{found:#?}");
}

#[test]
fn a_suggestion_s_parts_cover_every_fault_or_it_says_which_do_not() {
    use boostlight_engine::Stressed::{CapacitorVoltage, DiodeVoltage, InductorCurrent};
    let mut covered = 0;
    for (request, amps) in [
        ("vin=3..4.2&leds=7s2p&vf=3", 0.02),
        ("vin=9..16&leds=10s6p&vf=3.2", 0.02),
        ("vin=5&leds=9s1p&vf=3.2", 0.02),
        ("vin=12&leds=6s1p&vf=3.2", 0.35),
    ] {
        for found in suggest(request, amps).designs {
            covered += u32::from(found.uncovered.is_empty());
            for stress in circuit(&found.link, "").stresses() {
                let is_chosen = [InductorCurrent, DiodeVoltage, CapacitorVoltage].contains(&stress.what);
                let is_said = found.uncovered.iter().any(|words| words.starts_with(&stress.what.label()));
                assert!(
                    !is_chosen || stress.is_past_rating(&stress.worst) == is_said,
                    "{stress:?} of {found:#?}"
                );
            }
        }
    }
    assert!(covered >= 4);
}

#[test]
fn the_tolerance_corners_break_the_limits_that_the_rules_warn_of() {
    for (base, rule, inside, past) in [
        (
            SENSE,
            "max-duty",
            "vin=3.3&leds=7s1p&vf=3.1&rset=4.5&l=22u",
            "vin=3&leds=7s1p&vf=3.1&rset=3.33&l=22u&dcr=0.36",
        ),
        (DUAL, "output-ripple", "esr=0.3&ripple_max=0.16", "esr=0.3&ripple_max=0.145"),
        (DUAL, "inductor-saturation", "isat=0.6", "isat=0.55"),
        (DUAL, "ovp-headroom", "chip=TPS61162A&vf_max=3.45", "chip=TPS61162A&vf_max=3.47"),
    ] {
        for (changes, is_past) in [(inside, false), (past, true)] {
            let circuit = circuit(base, changes);
            let failures = circuit.tolerances(1, 0).failures;
            let corners = failures.iter().find(|failure| failure.rule == rule).unwrap().corners;
            assert_eq!((corners > 0.0, severity(&circuit, rule).is_some()), (is_past, is_past), "{changes}");
        }
    }
}

#[test]
fn the_assumed_loop_is_well_damped_with_ti_s_recommended_parts() {
    for parts in ["l=4.7u", "l=10u", "l=4.7u&cout=2.2u", "l=10u&cout=2.2u&ccomp=470n"] {
        for leds in ["5s2p", "7s2p", "10s2p", "6s1p"] {
            let margin =
                circuit(DUAL, &format!("{parts}&leds={leds}")).bode(None).unwrap().crossover.unwrap().1;
            assert!(margin > 60.0, "{parts} {leds}: {margin}°");
        }
    }
}

//! What the datasheets describe, seen in the simulated waveforms. Each test names its section:
//! §8.x is the TPS61162D datasheet's, which the A parts share; §7.x is SLVSB73B's.

use crate::*;
use boostlight_engine::sim::Steady;

fn run(base: &str, changes: &str) -> Run {
    circuit(base, changes).simulate()
}

/// The time of an event in milliseconds.
fn at(run: &Run, kind: &str) -> f64 {
    1e3 * event_time(run.outcome(), kind)
        .unwrap_or_else(|| panic!("no {kind} in {:#?}", run.outcome().events))
}

fn happens(run: &Run, kind: &str) -> bool {
    event_time(run.outcome(), kind).is_some()
}

fn switches(run: &Run, from: f64, to: f64) -> bool {
    span(run, Signal::Inductor, from, to).max > 0.02
}

fn final_current(run: &Run) -> f64 {
    run.outcome().measurements.i_out
}

const DUAL_CURRENT: f64 = 2.0 * 1.229 * 1030.0 / 63.4e3;
const SIX_STRING: f64 = 1229.0 / 61.9e3;

#[test]
fn s8_3_5_soft_start_follows_the_window_and_limits_the_current_for_5_ms() {
    let run = run(DUAL, "leds=9s2p&riset=43.2k&l=4.7u&vin=3.3&ccomp=150n&scenario=startup");
    assert!(!switches(&run, 0.0, 0.99) && switches(&run, 1.0, 1.1));
    assert_near(span(&run, Signal::Inductor, 0.0, 5.99).max, 0.7, 0.01);
    assert!(span(&run, Signal::Inductor, 6.01, 12.0).max > 0.8);
    assert_near(final_current(&run), DUAL_CURRENT * 63.4 / 43.2, 0.005);
}

#[test]
fn s9_2_the_recommended_circuits_start_and_settle() {
    for parts in ["l=4.7u", "l=10u", "l=4.7u&cout=2.2u", "l=10u&cout=2.2u&ccomp=470n"] {
        for leds in ["5s2p", "7s2p", "10s2p", "6s1p"] {
            let run = run(DUAL, &format!("{parts}&leds={leds}&scenario=startup&stop=16m"));
            let led = span(&run, Signal::Led(1), 15.0, 16.0);
            assert_near(led.mean, DUAL_CURRENT / 2.0, 0.005);
            assert!(led.max - led.min < 0.04 * led.mean && !happens(&run, "sw-ovp"), "{parts} {leds}");
        }
    }
}

#[test]
fn s8_3_4_en_low_for_2_5_ms_or_pwm_low_for_20_ms_shuts_down() {
    let by_enable = run(DUAL, "scenario=shutdown");
    assert!(switches(&by_enable, 3.45, 3.49) && !switches(&by_enable, 3.52, 8.0));
    assert!(!happens(&run(DUAL, "events=1m:disable;3.4m:enable"), "shutdown"));
    assert_near(at(&run(DUAL, "events=1m:duty:0&stop=23m"), "shutdown"), 21.0, 1e-3);
}

#[test]
fn s8_3_8_and_s7_3_3_lockout_has_hysteresis_and_restarts() {
    for (base, falling, rising) in [(DUAL, 2.2, 2.3), (SENSE, 2.2, 2.27), (SIX, 3.9, 4.45)] {
        let run = run(base, "scenario=brownout");
        let vin = |kind: &str| span(&run, Signal::InputVoltage, at(&run, kind), at(&run, kind) + 1e-4).mean;
        assert_near(vin("uvlo"), falling, 2e-3);
        assert_near(vin("uvlo-release"), rising, 2e-3);
        assert!(!switches(&run, 3.1, 5.0));
        assert_near(final_current(&run), figure(&circuit(base, ""), "i_out").0, 0.01);
    }
}

#[test]
fn s8_3_3_a_grounded_pin_is_left_out_and_two_stop_the_start() {
    let one = run(DUAL, "scenario=startup&events=0:ground:2;0:enable");
    assert!(happens(&one, "pin-grounded") && !happens(&one, "ifb-ovp"));
    assert_near(final_current(&one), DUAL_CURRENT / 2.0, 0.005);
    let both = run(DUAL, "scenario=startup&events=0:ground:1;0:ground:2;0:enable");
    assert!(happens(&both, "all-pins-grounded") && !switches(&both, 0.0, 12.0));
}

#[test]
fn s8_3_10_the_limit_cuts_every_pulse() {
    let run = run(SENSE, "vin=5&leds=2s1p&rset=0.2&package=WSON");
    assert_eq!(run.outcome().steady, Some(Steady::Overloaded));
    assert_near(run.outcome().measurements.i_l_peak, 1.2, 0.005);
    assert!(final_current(&run) < 0.9);
}

#[test]
fn s7_5_the_duty_stops_at_d_max_and_no_pulse_is_shorter_than_40_ns() {
    let starved = run(DUAL, "leds=10s1p&corner=worst&vin=2.7&riset=100k&l=22u");
    assert_near(starved.outcome().measurements.duty, 0.89, 1e-6);
    let light = run(SENSE, "vin=12&leds=5s1p&rset=10&code=1");
    let m = light.outcome().measurements;
    assert_eq!(light.outcome().steady, Some(Steady::PulseSkipping));
    assert_near(m.duty / m.frequency, 40e-9, 0.01);
    assert_near(m.i_out, 0.5e-3, 0.08);
}

#[test]
fn a_run_that_skips_pulses_starts_near_its_balance() {
    // At 2.4 mV the loop moves COMP by 3 V/s, so a poor first value would outlast the run.
    let run = run(SENSE, "vin=12&leds=7s1p&rset=10&cout=10u&duty=1.2%");
    assert_eq!(run.outcome().steady, Some(Steady::PulseSkipping));
    // The amplifier's 6 MΩ takes 0.54 V / (6 MΩ · 320 µS) = 0.28 mV off the reference.
    assert_near(final_current(&run), (2.4e-3 - 0.28e-3) / 10.0, 0.05);
}

#[test]
fn slvsc26_boost_converter_bursts_at_light_load_on_the_a_parts_only() {
    let bursts = run(DUAL, "vin=3.6&duty=10%");
    let pin = span(&bursts, Signal::Ifb(1), 7.0, 8.0);
    assert_eq!(bursts.outcome().steady, Some(Steady::Pfm));
    assert!((pin.max - 0.21).abs() < 0.01 && (pin.min - 0.17).abs() < 0.01, "{pin:?}");
    assert_near(final_current(&bursts), DUAL_CURRENT / 10.0, 0.01);
    assert_eq!(run(DUAL, "chip=TPS61162D&vin=3.6&duty=10%").outcome().steady, Some(Steady::Periodic));
}

#[test]
fn s8_3_9_an_open_string_is_dropped_and_the_other_stays_lit() {
    for (changes, trip) in [
        ("", "ifb-ovp"),
        ("chip=TPS61162D&leds=5s2p", "ifb-ovp"),
        ("leds=11s2p&vin=4.2", "sw-ovp"),
        ("chip=TPS61162D&leds=8s2p", "sw-ovp"),
    ] {
        let run = run(DUAL, &format!("scenario=open-string&stop=20m&{changes}"));
        assert!(at(&run, trip) == at(&run, "string-dropped") && !happens(&run, "latched-off"), "{changes}");
        assert!(span(&run, Signal::Ifb(2), 0.0, 20.0).max < 4.6);
        assert!(span(&run, Signal::Led(2), 0.0, 20.0).min > 0.015, "{changes}");
        assert_near(final_current(&run), DUAL_CURRENT / 2.0, 0.01);
    }
}

#[test]
fn s8_3_9_sw_ovp_latches_until_the_enable_pin_is_toggled() {
    for (name, threshold) in [("TPS61162A", 26.5), ("TPS61163A", 37.5)] {
        let run = run(
            DUAL,
            &format!("chip={name}&events=1m:open:all;4m:reconnect:all;6m:disable;9m:enable&stop=22m"),
        );
        assert_near(span(&run, Signal::Switch, 0.0, 9.0).max, threshold, 0.005);
        assert!(!switches(&run, at(&run, "latched-off") + 0.01, 9.9));
        assert_near(final_current(&run), DUAL_CURRENT, 0.005);
    }
    assert_eq!(run(DUAL, "chip=TPS61162A&leds=9s2p").outcome().steady, Some(Steady::LatchedOff));
}

#[test]
fn s8_3_9_one_shorted_led_is_tolerated_and_two_trip_ifb_ovp() {
    let one = run(DUAL, "scenario=short-led");
    assert_near(span(&one, Signal::Ifb(1), 7.0, 8.0).mean, 3.09, 0.01);
    assert_near(final_current(&one), DUAL_CURRENT, 0.005);
    let two = run(DUAL, "events=1m:short:1:2");
    assert!(at(&two, "ifb-ovp") < 1.01 && !switches(&two, 1.01, 13.0));
}

#[test]
fn s8_3_11_and_s7_3_4_thermal_shutdown_has_hysteresis() {
    for (base, trips, restarts) in [(DUAL, 160.0, 145.0), (SENSE, 160.0, 145.0), (SIX, 150.0, 136.0)] {
        let run = run(base, "scenario=overheat");
        let (off, on) = (at(&run, "thermal-shutdown"), at(&run, "thermal-release"));
        assert_near(span(&run, Signal::Junction, off, off + 1e-4).mean, trips, 1e-3);
        assert_near(span(&run, Signal::Junction, on, on + 1e-4).mean, restarts, 1e-3);
        assert!(!switches(&run, off + 0.01, on) && switches(&run, 30.0, 35.0));
    }
}

#[test]
fn s8_3_2_too_little_slope_compensation_gives_subharmonics() {
    assert_eq!(run(DUAL, "").outcome().steady, Some(Steady::Periodic));
    assert_eq!(run(DUAL, "slope=10%").outcome().steady, Some(Steady::Subharmonic));
    // Below half duty none is needed.
    assert_eq!(run(SENSE, "vin=7&slope=0").outcome().steady, Some(Steady::Periodic));
}

#[test]
fn s9_2_2_1_saturation_lifts_the_ripple() {
    let ripple = |changes: &str| {
        let m = run(SENSE, changes).outcome().measurements;
        m.i_l_peak - m.i_l_min
    };
    // At a mean of I_SAT, 70 % of the inductance is left.
    assert_near(ripple("rset=0.57&isat=0.76") / ripple("rset=0.57"), 1.0 / 0.7, 0.06);
}

#[test]
fn the_switch_node_rings_at_its_resonance_in_discontinuous_conduction() {
    let run = run(SENSE, "vin=12&leds=6s1p&rset=20");
    let view = run.view(&[Signal::Switch], 0.4e-6, 0.83e-6, 430);
    let rises: Vec<usize> = view.traces[0]
        .1
        .windows(2)
        .enumerate()
        .filter(|(_, p)| p[0].mean < 11.85 && p[1].mean >= 11.85)
        .map(|(n, _)| n)
        .collect();
    // 10 µH with 30 pF and the MBR0540's 53 pF: 181 ns.
    assert_near((rises[1] - rises[0]) as f64, 181.0, 0.03);
}

#[test]
fn s7_3_1_the_reference_climbs_in_32_steps_under_a_reduced_limit() {
    let gentle = run(SENSE, "scenario=startup");
    assert_near(at(&gentle, "soft-start-end") - at(&gentle, "soft-start"), 32.0 * 0.213, 1e-3);
    let fb = |time: f64| f64::from(span(&gentle, Signal::Fb, time, time + 0.213).mean);
    assert_near(fb(7.5) - fb(7.5 - 0.213), 0.2 / 32.0, 0.03);
    let heavy = run(SENSE, "rset=0.45&scenario=startup");
    assert_near(span(&heavy, Signal::Inductor, 0.0, 6.69).max, 0.7, 0.01);
    assert!(heavy.outcome().measurements.i_l_peak > 1.0);
}

#[test]
fn s7_3_2_open_leds_shut_the_chip_down_after_8_cycles() {
    let run = run(SENSE, "scenario=open-all");
    let stop = at(&run, "latched-off") * 1e-3;
    let cycles = run.view(&[Signal::Switch], stop - 20.0 / 1.2e6, stop, 20);
    assert_eq!(cycles.traces[0].1.iter().filter(|cycle| cycle.max > 38.0).count(), 8);
    assert!(!switches(&run, stop * 1e3 + 0.01, 12.0));
}

#[test]
fn s7_4_1_an_input_above_the_leds_lights_them_in_shutdown() {
    assert!(final_current(&run(SENSE, "scenario=shutdown&stop=20m")) < 1e-4);
    let lit = run(SENSE, "vin=9.8&scenario=shutdown");
    assert!(lit.outcome().measurements.duty == 0.0 && final_current(&lit) > 0.05);
}

#[test]
fn s7_5_3_pwm_is_filtered_into_a_steady_current() {
    let run = run(SENSE, "pwm_freq=20k&events=1m:duty:25%25&stop=8m");
    let led = span(&run, Signal::Led(1), 7.0, 8.0);
    assert_near(led.mean, 0.25 * 0.2 / 1.1, 0.015);
    assert!(led.min > 0.85 * led.mean && led.max < 1.15 * led.mean, "{led:?}");
    assert!(span(&run, Signal::Led(1), 1.05, 1.1).mean > 0.15, "the filter lags");
}

#[test]
fn a_dimmed_design_can_be_simulated_at_full_brightness() {
    assert_near(final_current(&run(SENSE, "duty=20%&sim_light=full")), 0.2 / 1.1, 0.005);
}

#[test]
fn s7_5_2_slow_pwm_is_taken_for_easyscale_or_cycles_the_chip() {
    let mistaken = run(SENSE, "pwm_freq=2k&duty=30%&scenario=startup");
    assert!(mistaken.outcome().events.iter().any(|event| event.message.contains("EasyScale is selected")));
    assert_near(final_current(&mistaken), 0.2 / 1.1, 0.01);
    let cycled = run(SENSE, "pwm_freq=100&duty=50%&scenario=startup&stop=30m");
    assert_eq!(cycled.outcome().events.iter().filter(|event| event.kind == "shutdown").count(), 3);
}

#[test]
fn slvsax5_the_output_dials_to_keep_the_lowest_sink_between_400_and_700_mv() {
    let window = |run: &Run, end: f64| (0.39..0.72).contains(&span(run, Signal::Ifb(1), end - 0.5, end).mean);
    assert!(window(&run(SIX, "scenario=startup"), 12.0));
    let shorted = run(SIX, "leds=10s1p&events=1m:short:1:1&stop=4m");
    assert!(window(&shorted, 4.0) && shorted.outcome().measurements.v_out < 29.6);
}

#[test]
fn slvsax5_the_output_is_not_regulated_below_16_v() {
    assert_near(run(SIX, "leds=4s6p&vin=9").outcome().measurements.v_out, 16.0, 0.005);
}

#[test]
fn slvsax5_an_open_unused_pin_takes_the_start_up_to_ovp_and_a_grounded_one_does_not() {
    let highest = |pins: &str| {
        let run = run(SIX, &format!("leds=10s4p&unused={pins}&scenario=startup&stop=14m"));
        assert_near(final_current(&run), 4.0 * SIX_STRING, 0.005);
        span(&run, Signal::Output, 0.0, 14.0).max
    };
    assert_near(highest("open"), 39.0, 0.01);
    assert!(highest("grounded") < 34.0);
}

#[test]
fn slvsax5_an_open_string_is_dropped_at_ovp_and_all_open_shuts_down() {
    let one = run(SIX, "scenario=open-string");
    assert_near(span(&one, Signal::Output, 0.0, 12.0).max, 39.0, 0.01);
    assert_near(span(&one, Signal::Led(2), 0.0, 12.0).min, SIX_STRING, 0.01);
    assert!(one.outcome().measurements.v_out < 32.8);
    assert!(!switches(&run(SIX, "scenario=open-all"), 4.0, 12.0));
}

#[test]
fn slvsax5_leds_above_the_threshold_are_held_at_ovp() {
    let run = run(SIX, "leds=12s6p&vf=3.35");
    assert_near(run.outcome().measurements.v_out, 39.0, 0.005);
    assert!(
        !happens(&run, "latched-off") && (0.3..0.95).contains(&(final_current(&run) / (6.0 * SIX_STRING)))
    );
}

#[test]
fn slvsax5_ifb_ovp_turns_one_sink_off() {
    assert!(!happens(&run(SIX, "events=1m:short:1:5"), "ifb-ovp"));
    let run = run(SIX, "events=1m:short:1:6");
    assert!(at(&run, "ifb-ovp") < 1.04);
    assert_near(final_current(&run), 5.0 * SIX_STRING, 0.005);
}

#[test]
fn slvsax5_overcurrent_latches_after_16_ms_until_en_is_toggled() {
    let run = run(SIX, "vin=18&leds=8s6p&events=1m:short-output:10;20m:disable;21m:enable&stop=24m");
    assert!(
        (at(&run, "overcurrent") - at(&run, "current-limit") - 16.0).abs() < 0.2,
        "{:#?}",
        run.outcome().events
    );
    assert_near(at(&run, "soft-start"), 21.1, 1e-3);
}

#[test]
fn slvsax5_a_short_circuit_is_found_but_not_in_the_first_32_ms() {
    assert!(at(&run(SIX, "events=1m:short-output:0.5&stop=2m"), "short-circuit") < 1.02);
    assert_near(
        at(&run(SIX, "scenario=startup&events=0:short-output:0.5;0:enable&stop=34m"), "short-circuit"),
        32.1,
        1e-3,
    );
}

#[test]
fn slvsax5_pwm_chops_the_led_current_and_ripples_the_output() {
    let run = run(SIX, "pwm_freq=1k&duty=20%");
    let (m, led) = (run.outcome().measurements, span(&run, Signal::Led(1), 6.0, 8.0));
    assert_eq!(run.outcome().steady, Some(Steady::Chopped));
    assert!(led.min < 1e-5);
    assert_near(led.max, SIX_STRING, 0.005);
    assert_near(m.i_out, 0.2 * 6.0 * SIX_STRING, 0.02);
    assert!(m.v_out_ripple > self::run(SIX, "").outcome().measurements.v_out_ripple);
}

#[test]
fn slvsax5_avdd_has_a_fixed_off_time_a_2_ms_soft_start_and_ovp() {
    let off_time = |changes: &str| {
        let m = run(SIX, &format!("scenario=avdd-steady&{changes}")).outcome().measurements;
        ((1.0 - m.duty) / m.frequency, m.frequency)
    };
    let (light, heavy) = (off_time("avdd_load=150m"), off_time("avdd_load=400m"));
    assert_near(light.0, 3.3 / 9.05 / 1.2e6, 0.01);
    assert_near(heavy.0, light.0, 0.005);
    assert!(heavy.1 < 0.99 * light.1);
    assert_near(off_time("avdd_freq=low").0, 3.3 / 9.05 / 625e3, 0.01);
    let start = run(SIX, "scenario=avdd-startup");
    assert_near(span(&start, Signal::Output, 1.49, 1.51).mean, 0.75 * 9.05, 0.02);
    assert!(span(&start, Signal::Output, 0.0, 3.0).max < 9.2);
    let open = run(SIX, "scenario=avdd-steady&avdd_load=20m&events=0.1m:open-feedback&stop=3m");
    assert_near(open.outcome().measurements.v_out, 18.0, 0.01);
}

#[test]
fn snvsa40b_the_off_time_is_fixed_so_losses_lower_the_frequency() {
    let cycle = |changes: &str| {
        let m = run(FIXED_OFF, &format!("leds=5s1p&l=10u&{changes}")).outcome().measurements;
        assert_near((1.0 - m.duty) / m.frequency, 3.6 / m.v_out / 1.2e6, 0.01);
        m.frequency
    };
    assert!(cycle("rset=2&dcr=0.5") < 0.95 * cycle("rset=5"));
}

#[test]
fn snvsa40b_figure_5_1_the_reference_has_a_floor() {
    // TI's part regulates 3 % high, at 210.1 mV.
    for (duty, millivolts) in [(0.01, 11.6), (0.05, 19.7), (0.1, 29.8), (0.5, 110.3)] {
        let dimmed = circuit(FIXED_OFF, &format!("duty={duty}"));
        let simulated = dimmed.simulate().outcome().measurements.i_out;
        assert_near(1e3 * 10.2 * simulated, millivolts, 0.035);
        assert_near(figure(&dimmed, "i_led").0, simulated, 0.005);
    }
}

#[test]
fn snvsa40b_the_start_up_limit_holds_for_6_5_ms() {
    let run = run(FIXED_OFF, "leds=4s1p&rset=0.9&l=10u&scenario=startup");
    assert_near(span(&run, Signal::Inductor, 0.0, 6.5).max, 0.72, 0.04);
    assert!(span(&run, Signal::Inductor, 7.0, 12.0).max > 0.85);
    assert_near(final_current(&run), 0.204 / 0.9, 0.005);
}

#[test]
fn snvsa40b_open_leds_shut_the_chip_down_after_3_cycles_until_ctrl_is_toggled() {
    let run = run(FIXED_OFF, "events=1m:open:all;2m:reconnect:all;3m:disable;6m:enable&stop=14m");
    let stop = at(&run, "latched-off") * 1e-3;
    let view = run.view(&[Signal::Switch], stop - 10e-6, stop, 1000);
    let crests = view.traces[0].1.windows(2).filter(|pair| pair[0].max <= 37.5 && pair[1].max > 37.5);
    assert_eq!(crests.count(), 3);
    assert!(!switches(&run, stop * 1e3 + 0.01, 5.9));
    assert_near(final_current(&run), 0.02, 0.005);
}

#[test]
fn snvsa40b_figure_5_2_the_current_limit_falls_with_temperature() {
    let limit = |ta: u32| figure(&circuit(FIXED_OFF, &format!("leds=3s1p&rset=200&ta={ta}")), "i_lim").1;
    // At 1 mA the junction lies about two degrees above the ambient.
    for (ta, amps) in [(25, 1.2), (83, 1.06), (98, 0.93)] {
        assert_near(limit(ta), amps, 0.015);
    }
    let overloaded = run(FIXED_OFF, "leds=8s1p&rset=1&ta=25");
    let (outcome, m) = (overloaded.outcome(), overloaded.outcome().measurements);
    assert!(m.t_j > 100.0 && outcome.i_lim < 1.8 * 0.93 / 1.2);
    assert_near(m.i_l_peak, outcome.i_lim, 0.03);
}

#[test]
fn slvs791_the_smaller_siblings_switch_at_600_khz_within_their_own_limits() {
    for (name, threshold) in [("TPS61160", 26.0), ("TPS61161", 38.0)] {
        let run = |changes: &str| run(SENSE, &format!("chip={name}&leds=5s1p&l=22u&{changes}"));
        assert_near(run("rset=10").outcome().measurements.frequency, 600e3, 1e-6);
        let overloaded = run("rset=1&scenario=startup&stop=12m");
        assert_near(span(&overloaded, Signal::Inductor, 0.0, 6.69).max, 0.4, 0.01);
        assert_near(span(&overloaded, Signal::Inductor, 10.0, 12.0).max, 0.7, 0.01);
        let open = run("rset=10&scenario=open-all");
        assert!(!switches(&open, at(&open, "latched-off") + 0.01, 12.0));
        assert!((threshold..threshold + 1.0).contains(&span(&open, Signal::Switch, 0.0, 12.0).max));
    }
}

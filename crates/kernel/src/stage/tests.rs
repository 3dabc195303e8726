//! The stage against circuits that have an exact solution.

use super::*;
use crate::load::Tail;

/// Without loss or parasitics; each test adds what it needs.
fn ideal() -> Parts {
    let diode = Junction { i_s: 1e-6, n_vt: 1e-12, r_s: 0.0 };
    Parts {
        l: 10e-6,
        i_sat: None,
        dcr: 0.0,
        g_core: 0.0,
        c: 1e-6,
        esr: 0.0,
        c_j: 0.0,
        c_sw: 1e-15,
        diode,
        v_knee: 0.0,
    }
}

const NEVER: Gate = Gate {
    command: 1e9,
    rate: 0.0,
    per_volt: 0.0,
    floor: f64::NEG_INFINITY,
    limit: 1e9,
    late_limit: 1e9,
    late_rate: 0.0,
    blanking: 0.0,
};

/// Steps until `length` has passed or an event comes, and returns the time.
fn run(stage: &mut Stage, shunt: f64, gate: Option<&Gate>, length: f64) -> f64 {
    let mut load = Load::new(stage.parts.diode, 0.0, Tail::Resistor(1.0), Vec::new(), 1.0);
    load.shunt = shunt;
    load.seek(stage.v);
    let (mut time, mut segment) = (0.0, Segment::default());
    while time < length * (1.0 - 1e-12) && segment.end == End::Time {
        stage.step(&mut load, gate, (length - time).min(1e-6), true, &mut segment);
        time += segment.length;
    }
    time
}

fn assert_near(value: f64, exact: f64, tolerance: f64) {
    assert!((value / exact - 1.0).abs() < tolerance, "{value} against {exact}");
}

#[test]
fn rl_current_rises_exponentially_and_the_limit_is_located_exactly() {
    let mut stage = Stage::new(Parts { dcr: 1.5, ..ideal() }, 5.0, 0.5);
    stage.close_switch();
    let time = run(&mut stage, 0.0, Some(&Gate { limit: 2.0, ..NEVER }), 1.0);
    // i = 2.5 A·(1 − e^(−t/5 µs)) reaches 2 A at 5 µs·ln 5.
    assert_near(time, 5e-6 * 5f64.ln(), 1e-6);
    assert_near(stage.i, 2.0, 1e-6);
}

#[test]
fn lc_charges_the_output_to_twice_the_input_in_half_a_period() {
    let mut stage = Stage::new(ideal(), 5.0, 0.3);
    stage.v = 0.0;
    let time = run(&mut stage, 0.0, None, 1.0);
    assert_near(time, std::f64::consts::PI * (10e-6f64 * 1e-6).sqrt(), 1e-5);
    assert_near(stage.v, 10.0, 1e-5);
}

#[test]
fn rc_output_decays_through_the_load_and_the_esr() {
    let mut stage = Stage::new(Parts { esr: 1.0, ..ideal() }, 1.0, 0.3);
    stage.v = 30.0;
    run(&mut stage, 1.0 / 9.0, None, 20e-6);
    assert_near(stage.v, 30.0 * (-2f64).exp(), 1e-7);
}

#[test]
fn the_free_node_rings_as_a_damped_rlc() {
    let (l, c, r) = (10e-6, 100e-12, 5.0);
    let mut stage = Stage::new(Parts { dcr: r, c_sw: c, ..ideal() }, 10.0, 0.3);
    stage.v = 30.0;
    stage.sw = 14.0;
    run(&mut stage, 0.0, None, 0.7e-6);
    let alpha = r / (2.0 * l);
    let (omega, t) = ((1.0 / (l * c) - alpha * alpha).sqrt(), 0.7e-6);
    assert_near(
        stage.sw - 10.0,
        4.0 * (-alpha * t).exp() * ((omega * t).cos() + alpha / omega * (omega * t).sin()),
        1e-9,
    );
}

#[test]
fn a_saturating_inductor_reaches_a_current_when_its_flux_does() {
    let mut stage = Stage::new(Parts { i_sat: Some(1.0), ..ideal() }, 5.0, 0.0);
    stage.close_switch();
    let time = run(&mut stage, 0.0, Some(&Gate { limit: 1.5, ..NEVER }), 1.0);
    let flux: f64 = (0..1500).map(|n| 10e-6 * inductance_left((f64::from(n) + 0.5) * 1e-3) * 1e-3).sum();
    assert_near(time, flux / 5.0, 2e-3);
    assert!(time < 0.8 * 10e-6 * 1.5 / 5.0);
}

#[test]
fn a_falling_limit_ends_the_pulse_where_it_meets_the_ramp() {
    // 0.5 A/µs meets 2 A − 1.5 A/µs·t after 1 µs, before it reaches the level limit.
    let gate = Gate { limit: 1.0, late_limit: 2.0, late_rate: -1.5e6, ..NEVER };
    let (mut stage, mut segment) = (Stage::new(ideal(), 5.0, 0.0), Segment::default());
    stage.close_switch();
    let mut load = Load::new(ideal().diode, 0.0, crate::load::Tail::Resistor(1.0), Vec::new(), 1.0);
    load.seek(stage.v);
    stage.step(&mut load, Some(&gate), 3e-6, true, &mut segment);
    assert_eq!(segment.end, End::CurrentLimit);
    assert!((segment.length / 1e-6 - 1.0).abs() < 1e-6);
}

#[test]
fn a_bipolar_switch_s_knee_slows_the_ramp() {
    let mut stage = Stage::new(Parts { v_knee: 1.0, ..ideal() }, 5.0, 0.0);
    stage.close_switch();
    let time = run(&mut stage, 0.0, Some(&Gate { limit: 2.0, ..NEVER }), 1.0);
    assert!((time / (10e-6 * 2.0 / 4.0) - 1.0).abs() < 1e-6);
}

//! The simulator against ngspice's reference runs and TI's measurements. `--nocapture` prints the
//! figures of `docs/validation.md`.

use crate::bench::{self, Reading};
use crate::*;
use boostlight_engine::sim::Steady;

fn rows(csv: &str) -> impl Iterator<Item = Vec<&str>> {
    csv.lines().skip(1).map(|line| line.split(',').collect())
}

#[test]
fn steady_states_agree_with_ngspice() {
    for row in rows(include_str!("../data/steady-state.csv")) {
        let (run, expected) =
            (circuit(row[0], "").simulate(), |column: usize| row[column].parse::<f64>().unwrap());
        let m = run.outcome().measurements;
        assert_eq!((run.outcome().steady, m.i_l_min < 0.0), (Some(Steady::Periodic), row[1] == "DCM"));
        let vin = circuit(row[0], "").simulated_vin();
        let pairs = [
            (m.v_out, expected(2), 0.015),
            (m.i_out, expected(3), 0.015),
            (m.duty, expected(4), 0.06),
            // Those circuits have no edge or core loss for the input to make up.
            (m.i_l_mean - (m.losses.switch_edges + m.losses.inductor_core) / vin, expected(5), 0.03),
            (m.i_l_peak, expected(6), 0.06),
            // The valley may lie near zero, so it is measured from the peak.
            (m.i_l_peak - m.i_l_min, expected(6) - expected(7), 0.06),
            (m.v_out_ripple, expected(8), 0.06),
        ];
        println!(
            "{} {:?}",
            row[0],
            pairs.map(|(ours, theirs, _)| format!("{:+.1} %", 100.0 * (ours / theirs - 1.0)))
        );
        pairs.into_iter().for_each(|(ours, theirs, tolerance)| assert_near(ours, theirs, tolerance));
    }
}

/// Each reading with its simulated value.
fn simulated(readings: Vec<Reading>) -> Vec<(Reading, f64)> {
    let one = |reading: Reading| {
        let value = (reading.read)(&circuit(&reading.link, "").simulate());
        (reading, value)
    };
    readings.into_iter().map(one).collect()
}

/// The number of points, and their mean and worst error.
fn efficiency_errors(readings: Vec<Reading>) -> (usize, f64, f64) {
    let errors: Vec<f64> =
        simulated(readings).iter().map(|(reading, ours)| (ours - reading.measured).abs()).collect();
    let (mean, worst) =
        (errors.iter().sum::<f64>() / errors.len() as f64, errors.iter().copied().fold(0.0, f64::max));
    println!("{} points: mean {mean:.2}, worst {worst:.2}", errors.len());
    (errors.len(), mean, worst)
}

/// What each reading is of, and how far the simulation lies from it as a share.
fn picture_errors(readings: Vec<Reading>) -> Vec<(&'static str, f64)> {
    let error = |(Reading { source, what, measured, .. }, ours): (Reading, f64)| {
        println!(
            "| {source} | {what} | {measured:.3e} | {ours:.3e} | {:+.0} % |",
            100.0 * (ours / measured - 1.0)
        );
        (what, (ours / measured - 1.0).abs())
    };
    simulated(readings).into_iter().map(error).collect()
}

#[test]
fn efficiency_agrees_with_slvs790e_figures_1_and_2() {
    let (count, mean, worst) = efficiency_errors(bench::tps61165_efficiency());
    assert!(count == 39 && mean < 1.0 && worst < 2.5);
}

#[test]
fn efficiency_agrees_with_snvsa40b_figures_7_3_and_7_5() {
    let (count, mean, worst) = efficiency_errors(bench::tps61169_efficiency());
    assert!(count == 84 && mean < 0.7 && worst < 2.0);
}

#[test]
fn the_waveforms_agree_with_snvsa40b_figures_7_6_to_7_14() {
    let errors = picture_errors(bench::tps61169_pictures());
    assert!(errors.iter().all(|(_, error)| *error < 0.15), "{errors:?}");
}

/// 5 V to about 10 V at 350 mA.
const BENCH: &str = "chip=TPS61165&vin=5&leds=3s1p&vf=3.27&rset=0.57&inductor=A915_Y-100M";

#[test]
fn switching_agrees_with_slvs790e_figure_5() {
    let m = circuit(BENCH, "").simulate().outcome().measurements;
    println!("duty {:.3}, {:.3} A to {:.3} A, ripple {:.3} V", m.duty, m.i_l_min, m.i_l_peak, m.v_out_ripple);
    assert!((m.duty - 0.54).abs() < 0.02);
    assert_near(m.i_l_min, 0.69, 0.1);
    assert_near(m.i_l_peak, 0.91, 0.1);
    assert_near(m.v_out_ripple, 0.17, 0.1);
}

#[test]
fn start_up_agrees_with_slvs790e_figure_6() {
    for (what, error) in picture_errors(bench::tps61165_start_up()) {
        let is_voltage = matches!(what, "COMP at the first pulse" | "final COMP");
        assert!(error < if is_voltage { 0.02 } else { 0.15 }, "{what}");
    }
    let run = circuit(BENCH, "scenario=startup").simulate();
    let (led, last) = (run.view(&[Signal::Led(1)], 0.0, 12e-3, 1200), run.outcome().measurements.i_out);
    assert!(led.traces[0].1.iter().all(|bin| f64::from(bin.mean) < 1.005 * last), "it overshoots");
}

/// More output capacitance makes the run longer, but ends it at a still higher current. Only a COMP
/// that rises more slowly gives both readings.
#[test]
fn a_larger_comp_capacitor_explains_the_open_led_of_slvs790e_figure_7() {
    let worst = |parts: &str| {
        println!("{parts}");
        picture_errors(bench::tps61165_open_led(parts)).iter().map(|(_, error)| *error).fold(0.0, f64::max)
    };
    assert!(worst("l=15u&cout=1u&cout_derate=0.1&ccomp=1u") < 0.15);
    for l in ["10u", "22u"] {
        for c_out in ["0.33u", "0.6u", "1u", "2.2u"] {
            assert!(worst(&format!("l={l}&cout={c_out}&cout_derate=0")) > 0.3);
        }
    }
}

const OPERATING_POINTS: [(&str, &str); 9] = [
    (DUAL, ""),
    (DUAL, "leds=10s2p&l=4.7u&isat=0.8&esr=30m"),
    (DUAL, "leds=5s1p&riset=127k&l=4.7u&vin=4.2"),
    (DUAL, "corner=worst&ballast=20"),
    (SENSE, "rset=0.57&isat=1.1"),
    (SENSE, "vin=12&leds=8s1p&rset=10"),
    (SENSE, "leds=3s7p&rset=1.43&esr=100m"),
    (SIX, ""),
    (SIX, "vin=18&leds=10s3p"),
];

#[test]
fn energy_balances_within_a_thousandth() {
    let transients = [
        (DUAL, "duty=5%"),
        (DUAL, "scenario=startup&stop=3m"),
        (SIX, "duty=30%&pwm_freq=1k"),
        (SIX, "scenario=avdd-steady"),
        (SENSE, "scenario=startup&stop=5m"),
    ];
    for (base, changes) in OPERATING_POINTS.into_iter().chain(transients) {
        let error = circuit(base, changes).simulate().outcome().measurements.energy_error;
        println!("{changes}: {error:.1e}");
        assert!(error.abs() < 1e-3, "{changes}: {error}");
    }
}

#[test]
fn the_closed_form_losses_agree_with_the_simulation() {
    for (base, changes) in OPERATING_POINTS.into_iter().filter(|(_, changes)| !changes.contains("worst")) {
        let circuit = circuit(base, changes);
        let (closed, simulated) = (circuit.losses(), circuit.simulate().outcome().measurements.losses);
        println!("{changes}: {:+.1} %", 100.0 * (closed.converter() / simulated.converter() - 1.0));
        assert_near(closed.converter(), simulated.converter(), 0.1);
        for (ours, theirs) in closed.items().into_iter().zip(simulated.items()) {
            assert!(
                (ours.2 - theirs.2).abs() < 0.15 * theirs.2 + 0.05 * simulated.converter(),
                "{changes}: {ours:?} against {theirs:?}"
            );
        }
    }
}

/// The switch burns the node's charge once it closes before the node has rung down. That makes a step
/// in efficiency at the edge of discontinuous conduction, in proportion to the diode's capacitance.
#[test]
fn the_step_in_efficiency_comes_from_the_diode_s_capacitance() {
    let largest_fall = |diode: &str| {
        let at = |percent: u32| {
            let changes = format!("vin=3.6&leds=10s2p&l=4.7u&diode={diode}&duty={percent}%");
            100.0 * circuit(DUAL, &changes).simulate().outcome().measurements.efficiency
        };
        let curve: Vec<f64> = (20..=100).step_by(5).map(at).collect();
        let fall = curve.windows(4).map(|points| points[0] - points[3]).fold(0.0, f64::max);
        println!("{diode}: {fall:.1} points");
        fall
    };
    // TI measures about half a point on the TPS61169 with the NSR0240.
    assert!(largest_fall("NSR0240") < 1.0 && largest_fall("MBR0540") > 2.0);
}

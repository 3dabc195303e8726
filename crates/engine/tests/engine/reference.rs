//! The simulator against ngspice's reference runs and TI's measurements. `--nocapture` prints the
//! figures of `docs/validation.md`.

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

#[test]
fn efficiency_agrees_with_slvs790e_figures_1_and_2() {
    let error = |row: Vec<&str>| {
        let [vin, v_out, _, milliamps, percent] =
            [1, 2, 3, 4, 5].map(|column| row[column].parse::<f64>().unwrap());
        let changes = format!(
            "vin={vin}&leds={}s1p&vf={}&rset={}&dcr=0.09",
            v_out / 3.0,
            3.0 - 0.6 / v_out,
            200.0 / milliamps
        );
        (100.0 * circuit(SENSE, &changes).simulate().outcome().measurements.efficiency - percent).abs()
    };
    let errors: Vec<f64> = rows(include_str!("../data/tps61165-efficiency.csv")).map(error).collect();
    let (mean, worst) =
        (errors.iter().sum::<f64>() / errors.len() as f64, errors.iter().copied().fold(0.0, f64::max));
    println!("{} points: mean {mean:.2}, worst {worst:.2}", errors.len());
    assert!(errors.len() == 39 && mean < 1.0 && worst < 2.5);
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
    let run = circuit(BENCH, "scenario=startup").simulate();
    let (outcome, view) = (run.outcome(), run.view(&[Signal::Comp, Signal::Led(1)], 0.0, 12e-3, 1200));
    let (comp, led) = (&view.traces[0].1, &view.traces[1].1);
    let rises = comp.iter().position(|bin| bin.max > 0.1).unwrap() as f64 * 1e-5;
    let settled = led.iter().position(|bin| f64::from(bin.mean) > 0.98 * outcome.measurements.i_out).unwrap()
        as f64
        * 1e-5;
    let switching = event_time(outcome, "switching").unwrap();
    println!(
        "COMP rises {rises:.5}, switching {switching:.5}, settled {settled:.5}, COMP {:.3}",
        outcome.measurements.v_comp
    );
    assert_near(rises, 1.7e-3, 0.15);
    assert_near(switching, 4.1e-3, 0.15);
    assert_near(settled, 8.6e-3, 0.15);
    assert_near(comp[(switching * 1e5) as usize].mean, 0.54, 0.02);
    assert_near(outcome.measurements.v_comp, 0.67, 0.02);
    assert!(led.iter().all(|bin| f64::from(bin.mean) < 1.005 * outcome.measurements.i_out), "it overshoots");
}

/// Nothing was fitted to this figure, and it does not state its L and C, so it is reported,
/// and held only to the published OVP limits.
#[test]
fn an_open_led_ends_as_in_slvs790e_figure_7() {
    for parts in ["l=10u", "l=10u&cout_derate=0", "l=22u&cout_derate=0"] {
        let run =
            circuit(SENSE, &format!("vin=3.6&leds=8s1p&vf=3.31&rset=10&dcr=0.09&scenario=open-all&{parts}"))
                .simulate();
        let stops = event_time(run.outcome(), "latched-off").unwrap() * 1e3;
        let (before, last) = (
            span(&run, Signal::Inductor, 0.0, 1.0).max,
            span(&run, Signal::Inductor, stops - 0.005, stops).max,
        );
        println!(
            "{parts}: {:.0} µs, {:.2} V, peak {before:.2} A then {last:.2} A",
            (stops - 1.0) * 1e3,
            run.outcome().measurements.v_out
        );
        assert!((37.0..39.0).contains(&run.outcome().measurements.v_out));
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

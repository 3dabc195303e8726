//! Views, exports and the cost of a run.

use crate::*;
use boostlight_engine::sim::Simulation;

#[test]
fn the_overview_and_a_replay_show_the_same_peaks() {
    let circuit = circuit(DUAL, "scenario=open-string&isat=1.3");
    let signals = [Signal::Switch, Signal::Inductor, Signal::Led(2)];
    let (kept, replayed) = (Simulation::new(&circuit).with_overview(&signals).finish(), circuit.simulate());
    assert_eq!(kept.outcome(), replayed.outcome());
    for (index, (_, bins)) in kept.view(&signals, 0.0, 12e-3, 300).traces.iter().enumerate() {
        let (wide, exact) = (Bin::merged(bins), span(&replayed, signals[index], 0.0, 12.0));
        assert_near(wide.max, exact.max.into(), 1e-5);
        assert_near(wide.mean, exact.mean.into(), 1e-3);
    }
    // From a checkpoint, down to one edge.
    assert_eq!(
        kept.view(&signals, 7.5e-3, 7.50002e-3, 100),
        replayed.view(&signals, 7.5e-3, 7.50002e-3, 100)
    );
}

#[test]
fn slices_give_the_same_run_as_one_go() {
    let circuit = circuit(SENSE, "scenario=startup");
    let mut simulation = Simulation::new(&circuit);
    assert!(!simulation.advance(300));
    assert!((0.1..0.9).contains(&simulation.progress()));
    while !simulation.advance(999) {}
    assert_eq!(simulation.finish().outcome(), circuit.simulate().outcome());
}

/// A slowdown fails here without a clock.
#[test]
fn a_cycle_takes_few_segments() {
    for (base, changes, most) in [
        (SENSE, "", 3.0),
        (DUAL, "isat=1.3", 3.0),
        (SIX, "", 3.0),
        (DUAL, "l=4.7u&leds=5s1p", 9.0),
        (SENSE, "scenario=startup", 2.7),
    ] {
        let run = Simulation::new(&circuit(base, changes)).cycle_by_cycle().finish();
        let per_cycle = run.outcome().segments as f64 / run.outcome().cycles as f64;
        assert!(per_cycle <= most, "{changes}: {per_cycle}");
    }
}

#[test]
fn the_csv_has_rising_times_and_the_measured_peak() {
    let run = circuit(DUAL, "l=4.7u&leds=5s1p").simulate();
    let mut text = String::new();
    run.csv(0.0, 1.0, &mut |line| text += line);
    assert!(text.starts_with("time,sw,i_l,v_out,i_led1,i_out,ifb1,comp,i_in,v_in,en,pwm,t_j\n"));
    let rows: Vec<Vec<f64>> = text
        .lines()
        .skip(1)
        .map(|line| line.split(',').map(|cell| cell.parse().unwrap()).collect())
        .collect();
    assert!(rows.windows(2).all(|pair| pair[1][0] > pair[0][0]));
    assert_near(rows.iter().map(|row| row[2]).fold(0.0, f64::max), run.outcome().measurements.i_l_peak, 2e-3);
}

#[test]
fn a_name_stays_text_in_the_netlist_and_the_bom() {
    let circuit = circuit(
        DUAL,
        "capacitor=885012207103&name=%3D1%2B1,%22x%22%0A.control%0Ashell+ls&notes=%0A.include+x",
    );
    let netlist = circuit.netlist().unwrap();
    assert!(
        netlist
            .lines()
            .filter(|line| line.contains("control") || line.contains("include"))
            .all(|line| line.starts_with("* Design: "))
    );
    let bom = circuit.bom_csv();
    assert!(bom.starts_with("\u{feff}Designator,Quantity,"));
    assert!(bom.contains("C2,1,Output capacitor,1 µF,\"≥ 50 V, X5R or X7R\",Würth 885012207103,\"'=1+1,\"\"x\"\" .control shell ls\",Würth,885012207103,"), "{bom}");
}

/// The operators and functions that ngspice's manual and LTspice's help both list for a behavioural source.
#[test]
fn the_netlist_keeps_to_what_ngspice_and_ltspice_share() {
    const FUNCTIONS: [&str; 8] = ["", "v", "i", "abs", "exp", "max", "min", "tanh"];
    for example in boostlight_engine::Example::all() {
        for scenario in ["steady&isat=1", "open-string&stop=1.1m", "startup&stop=0.1m"] {
            let netlist = circuit(example.link, &format!("scenario={scenario}")).netlist().unwrap();
            for (_, expression) in netlist
                .lines()
                .filter(|line| line.starts_with('b'))
                .map(|line| line.split_once(" = ").unwrap())
            {
                assert!(
                    expression.chars().all(|c| c.is_ascii_alphanumeric() || " .,()+-*/<>=".contains(c)),
                    "{expression}"
                );
                let mut called = expression.match_indices('(').map(|(at, _)| {
                    expression[..at].rsplit(|c: char| !c.is_ascii_alphabetic()).next().unwrap()
                });
                assert!(called.all(|name| FUNCTIONS.contains(&name)), "{expression}");
            }
            assert!(!netlist.contains("area="));
        }
    }
}

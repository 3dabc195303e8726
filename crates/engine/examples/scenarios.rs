//! Times the built-in transient scenarios as the page runs them. It uses only what the first release
//! has, so that `scripts/bench` can build it against an earlier commit too.

use boostlight_engine::Design;
use boostlight_engine::sim::{Signal, Simulation};
use std::time::Instant;

/// The median of some runs in milliseconds, and the cycles that one computed.
fn time(link: &str) -> (f64, u64) {
    let circuit = Design::from_link(link).circuit().expect("the link is a whole design");
    let signals = [Signal::Switch, Signal::Inductor, Signal::Output, Signal::Led(1)];
    let once = |_| {
        let start = Instant::now();
        let run = Simulation::new(&circuit).with_overview(&signals).finish();
        (1e3 * start.elapsed().as_secs_f64(), run.outcome().cycles)
    };
    let mut runs: Vec<(f64, u64)> = (0..5).map(once).collect();
    runs.sort_by(|a, b| a.0.total_cmp(&b.0));
    runs[2]
}

/// Prints one line for each link on the command line.
fn main() {
    for link in std::env::args().skip(1) {
        let (milliseconds, cycles) = time(&link);
        println!("{milliseconds:.3} {cycles}");
    }
}

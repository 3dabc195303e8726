//! Simulates a panel that is unplugged, and prints what the chip does and how high the output goes.
//!
//! Run it with `cargo run --example unplugged`.

use boostlight_engine::sim::Signal;
use boostlight_engine::{Design, Problems, Unit};

fn main() -> Result<(), Problems> {
    let link = "chip=TPS61165&vin=5&leds=6s1p&vf=3.2&rset=10&l=10u&scenario=open-all";
    let run = Design::from_link(link).circuit()?.simulate();
    for event in &run.outcome().events {
        println!("{:>9}  {}", Unit::Second.show_digits(event.time, 4), event.message);
    }
    // One column across the whole run holds the signal's extremes.
    for (signal, columns) in run.view(&[Signal::Output, Signal::Inductor], 0.0, run.outcome().stop, 1).traces
    {
        println!("{} reaches {}", signal.label(run.chip()), signal.unit().show(columns[0].max.into()));
    }
    Ok(())
}

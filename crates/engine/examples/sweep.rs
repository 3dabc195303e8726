//! Sweeps the inductance of one design, and prints the peak current and the verdict for each value.
//!
//! Run it with `cargo run --example sweep`.

use boostlight_engine::{Design, Key, Problems, Severity, Unit};

fn main() -> Result<(), Problems> {
    let mut design =
        Design::from_link("chip=TPS61163A&vin=3.3..4.2&leds=7s2p&vf=3&riset=63.4k").complete()?;
    for inductance in [2.2e-6, 3.3e-6, 4.7e-6, 6.8e-6, 10e-6, 15e-6] {
        design.set_number(Key::L, inductance)?;
        let circuit = design.circuit()?;
        let peak =
            circuit.figure("i_peak").and_then(|figure| figure.worst).map_or(f64::NAN, |worst| worst.value());
        let objection = circuit.findings().into_iter().find(|finding| finding.severity != Severity::Note);
        let verdict = objection.map_or("passes", |finding| finding.rule);
        println!("{:>7}  {:>7}  {verdict}", Unit::Henry.show_short(inductance), Unit::Amp.show(peak));
    }
    Ok(())
}

//! Realistic designs, drawn at random.

use crate::*;
use boostlight_engine::Key;
use rand::{Rng, seq::IndexedRandom};
use rand_pcg::Pcg64Mcg;

fn between(rng: &mut Pcg64Mcg, low: f64, high: f64) -> f64 {
    low * (high / low).powf(rng.random())
}

fn parameter(chip: &Chip, name: &str) -> (f64, f64) {
    let row = chip.parameters().into_iter().find(|row| row.name == name).expect(name);
    (row.min.unwrap(), row.max.unwrap())
}

/// A design within the chip's recommended ranges, without its resistor.
pub fn draw(rng: &mut Pcg64Mcg, chip: &Chip) -> String {
    let range = |name| parameter(chip, name);
    let ((low, high), (l_low, l_high), (c_low, c_high)) =
        (range("Input voltage"), range("Inductor"), range("Output capacitor"));
    // Most supplies lie near the bottom of the range, where the converter works hardest.
    let vin = low * (high / low).powf(rng.random::<f64>().powi(2));
    let vin_max = (vin * rng.random_range(1.0..1.5)).min(high);
    let vf = rng.random_range(2.8..3.4);
    let longest = (range("OVP threshold V_OVP").0 / (1.05 * vf)) as u32;
    let series = rng.random_range(((1.3 * vin_max / vf) as u32 + 1).min(longest)..=longest);
    let strings = rng.random_range(1..=if chip.sink_count() > 0 { chip.sink_count() } else { 4 });
    let (l, c_out) = (between(rng, l_low, l_high), between(rng, c_low, c_high));
    let mut design = format!(
        "chip={}&vin={vin:.2}..{vin_max:.2}&leds={series}s{strings}p&vf={vf:.2}&l={l:.2e}&dcr={:.2}&cout={c_out:.2e}&ta={}",
        chip.name(),
        between(rng, 0.06, 0.6),
        [25, 25, 60, 85].choose(rng).unwrap()
    );
    let extras = [
        (0.6, format!("isat={:.2}", between(rng, 0.5, 2.5))),
        (0.3, format!("esr={:.3}", between(rng, 0.005, 0.3))),
        (0.4, format!("ripple_max={:.3}", between(rng, 0.03, 0.3))),
        (0.3, format!("l_tol={}", [0.1, 0.2].choose(rng).unwrap())),
        (0.3, format!("diode={}", ["NSR05F40", "MSS1P4", "PMEG6010AED"].choose(rng).unwrap())),
        (0.2, format!("eta={0}&eta_typ={0}", [0.9, 1.0].choose(rng).unwrap())),
        (1.0, format!("duty={:.3}", between(rng, 0.03, 0.7))),
    ];
    for (chance, extra) in extras {
        if rng.random_bool(chance) {
            design += &format!("&{extra}");
        }
    }
    if Key::Package.input().choices(chip, None).unwrap().len() > 1 && rng.random_bool(0.5) {
        design += "&package=WSON";
    }
    design
}

/// The design with a current in each string, from a resistor of any value.
pub fn at_current(design: &str, chip: &Chip, amps: f64) -> String {
    let key = Key::resistor_of(chip).name();
    let with_1k = Design::from_link(&format!("{design}&{key}=1k")).design.led_current().unwrap();
    format!("{design}&{key}={:e}", 1e3 * with_1k / amps)
}

//! Realistic designs, drawn at random.

use crate::*;
use boostlight_engine::{Key, Parameter};
use rand::{Rng, seq::IndexedRandom};
use rand_pcg::Pcg64Mcg;

fn between(rng: &mut Pcg64Mcg, low: f64, high: f64) -> f64 {
    low * (high / low).powf(rng.random())
}

/// The ends of a value, published or assumed.
pub fn parameter(chip: &Chip, name: &str) -> (f64, f64) {
    let is_meant = |row: &Parameter| row.name == name || row.name.starts_with(&format!("{name}, not "));
    let rows = chip.parameters().into_iter().filter(is_meant);
    let numbers: Vec<f64> = rows.flat_map(|row| [row.min, row.typical, row.max]).flatten().collect();
    (numbers.iter().copied().reduce(f64::min).expect(name), numbers.iter().copied().fold(f64::MIN, f64::max))
}

/// Whether the dimming signal stops and starts its converter.
pub fn chops(chip: &Chip) -> bool {
    chip.parameters().iter().any(|row| row.name.starts_with("Soft start, with I_LIM"))
}

/// Each of some keys is added by its own chance.
fn with_some(rng: &mut Pcg64Mcg, design: String, extras: impl IntoIterator<Item = (f64, String)>) -> String {
    let chosen = extras.into_iter().filter(|(chance, _)| rng.random_bool(*chance));
    chosen.fold(design, |design, (_, extra)| format!("{design}&{extra}"))
}

/// A design within the chip's recommended ranges, without its resistor.
pub fn draw(rng: &mut Pcg64Mcg, chip: &Chip) -> String {
    let range = |name| parameter(chip, name);
    let ((low, high), (l_low, l_high), (c_low, c_high)) =
        (range("Input voltage"), range("Inductor"), range("Output capacitor"));
    // Most supplies lie near the bottom of the range, where the converter works hardest.
    let vin = low * (high / low).powf(rng.random::<f64>().powi(2));
    let vin_max = (vin * rng.random_range(1.0..1.5)).min(high);
    let (highest_threshold, (slowest, fastest)) = (range("OVP threshold V_OVP").1, range("PWM frequency"));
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
        (
            0.3 * f64::from(Key::Diode.input().applies_to(chip)),
            format!("diode={}", ["NSR05F40", "MSS1P4", "PMEG6010AED"].choose(rng).unwrap()),
        ),
        (0.2, format!("eta={0}&eta_typ={0}", [0.9, 1.0].choose(rng).unwrap())),
        (1.0, format!("duty={:.3}", between(rng, 0.03, 0.7))),
        (0.3, format!("cout_v={:.1}", highest_threshold * rng.random_range(1.0..1.3))),
        (0.7 * f64::from(chops(chip)), format!("pwm_freq={:.0}", between(rng, slowest, fastest))),
    ];
    design = with_some(rng, design, extras);
    let packages = Key::Package.input().choices(chip, None).unwrap_or_default();
    if packages.len() > 1 {
        design += &format!("&package={}", packages.choose(rng).unwrap().name);
    }
    design
}

/// A chip that is typed in, as the keys of a link.
fn custom_chip(rng: &mut Pcg64Mcg) -> String {
    let numbers = format!(
        "chip=custom&chip_vin={:.1}..{:.1}&chip_vfb={:.3}&chip_fsw={:.2e}&chip_ilim={:.2}&chip_ovp={:.0}&chip_dmax={:.2}&chip_rds={:.2}",
        between(rng, 2.3, 3.5),
        between(rng, 5.5, 16.0),
        between(rng, 0.095, 0.6),
        between(rng, 500e3, 1.6e6),
        between(rng, 0.35, 2.5),
        between(rng, 24.0, 42.0),
        between(rng, 0.86, 0.95),
        between(rng, 0.1, 0.8),
    );
    let behaviours = [
        (0.7, format!("chip_ovp_action={}", ["latch", "clamp"].choose(rng).unwrap())),
        (0.5, format!("chip_ovp_pin={}", ["sw", "output"].choose(rng).unwrap())),
        (0.5, "chip_dimming=chopped".into()),
        (0.2, "chip_diode=internal".into()),
        (0.3, format!("chip_iq={:.4}", between(rng, 0.3e-3, 4e-3))),
    ];
    with_some(rng, numbers, behaviours)
}

fn without(design: &str, keys: &[&str]) -> String {
    let is_kept = |pair: &&str| keys.iter().all(|key| pair.split('=').next() != Some(key));
    design.split('&').filter(is_kept).collect::<Vec<_>>().join("&")
}

/// A library part in place of the typed values, with a nominal value that the chip takes.
fn with_library_part(rng: &mut Pcg64Mcg, design: &str, chip: &Chip, part: Key) -> String {
    let (value, range, typed): (Key, &str, &[&str]) = match part {
        Key::Inductor => (Key::L, "Inductor", &["l", "dcr", "isat"]),
        _ => (Key::COut, "Output capacitor", &["cout"]),
    };
    let (low, high) = parameter(chip, range);
    let named =
        |name: &str| format!("{}&{}={}", without(design, typed), part.name(), name.replace('+', "%2B"));
    let fits = |design: &String| {
        (low..=high).contains(&circuit(&at_current(design, chip, 0.02), "").number(value).unwrap())
    };
    let choices = part.input().choices(chip, None).unwrap();
    (0..20).map(|_| named(choices.choose(rng).unwrap().name)).find(fits).unwrap_or_else(|| design.into())
}

/// What can stand around the LEDs: their limits, the cold, a ballast, a clamp and a switch, or a panel in their place.
fn with_load(rng: &mut Pcg64Mcg, design: &str, chip: &Chip) -> String {
    let plain = circuit(&at_current(design, chip, 0.02), "");
    let (vf, (series, strings)) = (plain.number(Key::Vf).unwrap(), plain.arrangement());
    let (volts, spread) = (vf * f64::from(series), rng.random_range(0.01..0.08));
    let (low, high) = (1.0 - spread, 1.0 + spread);
    let leds = match rng.random_range(0..10) {
        0..2 if strings > 1 && chip.sink_count() > 0 => {
            format!("{}&panel_v={volts:.1}", without(design, &["vf"]))
        }
        0..2 => {
            format!("{}&panel_v={:.1}..{:.1}", without(design, &["vf", "leds"]), low * volts, high * volts)
        }
        2..4 => format!("{design}&vf_min={:.2}&vf_max={:.2}", low * vf, high * vf),
        4 => format!("{design}&led=NSSW008&vf_min={:.2}&vf_max={:.2}", low * vf, high * vf),
        _ => design.into(),
    };
    let has_resistor = f64::from(chip.sink_count() == 0);
    let extras = [
        (0.25, format!("ta_min=-40&vf_tc=-{:.1}m", between(rng, 1.5, 4.0))),
        (0.2, format!("ballast={:.1}", between(rng, 2.0, 50.0))),
        (0.15, format!("clamp_v={:.1}", volts * rng.random_range(1.12..1.4))),
        (0.15 * has_resistor, "disconnect=on".into()),
        (0.05, "hot_plug=on".into()),
    ];
    with_some(rng, leds, extras)
}

fn with_bias(rng: &mut Pcg64Mcg, design: &str) -> String {
    let avdd = rng.random_range(7.5..13.0);
    format!(
        "{design}&bias_vin={}&avdd={avdd:.1}&avdd_load={:.3}&vgh={:.0}&vgh_drive=sw&vgh_load=5m&vgl=-6&avdd_isat={:.1}",
        ["3..3.6", "4.5..5.5"].choose(rng).unwrap(),
        between(rng, 0.05, 0.5),
        avdd * rng.random_range(1.5..2.3),
        between(rng, 1.0, 3.0),
    )
}

/// A design of any kind, without its resistor. `None` is a custom chip.
pub fn draw_any(rng: &mut Pcg64Mcg, chip: Option<&Chip>) -> (String, Chip) {
    let keys = chip.map_or_else(|| custom_chip(rng), |chip| format!("chip={}", chip.name()));
    let chip = Design::from_link(&keys).design.driver().unwrap();
    let mut design = format!("{keys}&{}", without(&draw(rng, &chip), &["chip"]));
    for part in [Key::Inductor, Key::Capacitor] {
        if rng.random_bool(0.35) {
            design = with_library_part(rng, &design, &chip, part);
        }
    }
    design = with_load(rng, &design, &chip);
    if let Some(protocol) = chip.protocol().filter(|_| rng.random_bool(0.3)) {
        let codes = protocol.top_code() / 10..protocol.top_code();
        design = format!("{}&code={}", without(&design, &["duty"]), rng.random_range(codes));
    }
    if Key::Bias.input().applies_to(&chip) && rng.random_bool(0.4) {
        design = with_bias(rng, &design);
    }
    (design, chip)
}

/// The design with a current in each string, from a resistor of any value.
pub fn at_current(design: &str, chip: &Chip, amps: f64) -> String {
    let key = Key::resistor_of(chip).name();
    let with_1k = Design::from_link(&format!("{design}&{key}=1k")).design.led_current().unwrap();
    format!("{design}&{key}={:e}", 1e3 * with_1k / amps)
}

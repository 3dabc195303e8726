//! Seeded generators for the property tests.

use boostlight_engine::{Chip, Circuit, Design, Key};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

/// `PROPTEST_CASES` asks for more.
pub fn config(cases: u32) -> Config {
    let cases = std::env::var("PROPTEST_CASES").ok().and_then(|text| text.parse().ok()).unwrap_or(cases);
    Config {
        cases,
        rng_seed: RngSeed::Fixed(0x61163),
        failure_persistence: None,
        max_shrink_iters: 200,
        ..Config::default()
    }
}

/// Spread evenly over the decades, and often at an end.
fn between(low: f64, high: f64) -> impl Strategy<Value = f64> {
    prop_oneof![1 => Just(low), 1 => Just(high), 6 => (low.ln()..high.ln()).prop_map(f64::exp)]
}

/// Each numeric key with the whole of its accepted range.
const RANGES: &[(&str, f64, f64)] = &[
    ("cin", 10e-9, 10e-3),
    ("irms", 0.05, 50.0),
    ("r_power", 0.01, 10.0),
    ("panel_i_max", 0.2e-3, 10.0),
    ("connector_v", 1.0, 1000.0),
    ("height_max", 0.3e-3, 0.1),
    ("cout_tol", 0.01, 0.8),
    ("ccomp", 10e-9, 4.7e-6),
    ("r_tol", 1e-4, 0.2),
    ("vf_tc", -0.05, -1e-5),
    ("ballast", 0.01, 1e4),
    ("clamp_v", 2.4, 100.0),
    ("clamp_power", 0.05, 50.0),
    ("diode_ipk", 0.01, 200.0),
    ("vf_min", 1.0, 40.0),
    ("vf_max", 1.0, 40.0),
    ("isat", 0.05, 50.0),
    ("dcr", 1e-3, 10.0),
    ("l_tol", 0.01, 0.6),
    ("cout", 0.1e-6, 470e-6),
    ("cout_v", 2.5, 1000.0),
    ("cout_derate", 0.01, 0.95),
    ("esr", 1e-3, 5.0),
    ("ripple_max", 1e-3, 10.0),
    ("diode_vf", 0.2, 1.5),
    ("pwm_freq", 1.0, 1e6),
    ("duty", 1e-4, 1.0),
    ("ta", 1.0, 150.0),
    ("eta", 0.3, 1.0),
    ("sim_vin", 0.5, 40.0),
    ("slope", 0.01, 4.0),
    ("bias_vin", 1.0, 12.0),
    ("avdd", 2.0, 30.0),
    ("avdd_load", 1e-4, 3.0),
    ("avdd_l", 0.47e-6, 220e-6),
    ("avdd_cout", 1e-6, 470e-6),
    ("vgh", 2.0, 60.0),
    ("vgl", -40.0, -0.5),
    ("vgh_load", 1e-5, 0.2),
    ("pump_cfly", 10e-9, 100e-6),
    ("reset", 1.2, 12.0),
    ("c_dpm", 1e-12, 10e-6),
    ("v_xao", 0.5, 12.0),
    ("chip_vin", 0.5, 40.0),
    ("chip_vfb", 0.02, 2.5),
    ("chip_fsw", 50e3, 5e6),
    ("chip_ilim", 0.05, 10.0),
    ("chip_ovp", 3.0, 100.0),
    ("chip_dmax", 0.3, 0.99),
    ("chip_rds", 0.01, 5.0),
    ("chip_iq", 1e-6, 0.05),
    ("chip_clamp", 3.0, 150.0),
    ("chip_pwm", 1.0, 1e6),
    ("chip_soft_start", 1e-6, 0.1),
    ("chip_theta", 5.0, 1000.0),
];

const WORDS: &[(&str, &[&str])] = &[
    ("corner", &["worst", "mismatch"]),
    ("disconnect", &["on"]),
    ("chip_like", &["AP3019A", "CAT4237", "PT4110", "TPS61165", "TPS61169"]),
    ("chip_ovp_action", &["latch", "clamp"]),
    ("chip_ovp_pin", &["sw", "output"]),
    ("chip_dimming", &["filtered", "chopped"]),
    ("chip_diode", &["internal"]),
    ("hot_plug", &["on"]),
    ("clamp_across", &["output"]),
    ("unused", &["open"]),
    ("diode", &["NSR05F40", "MSS1P4", "PMEG6010AED", "B5819W", "SS24", "1N4148", "1N4007"]),
    ("capacitor", &["GRM188R61E105KA12", "885012209071"]),
    ("inductor", &["CDRH4D22/HP", "A915_Y-100M", "NR4018T100M", "74404020100"]),
    ("led", &["NSSW008", "LXHL-BW02"]),
    ("code", &["0", "1", "31"]),
    ("vf_points", &["2.7@1m;3@20m", "1@1u;2@1m;40@3"]),
    (
        "scenario",
        &[
            "startup",
            "shutdown",
            "dimming-step",
            "line-step",
            "brownout",
            "open-all",
            "replug",
            "short-led",
            "avdd-steady",
            "avdd-startup",
        ],
    ),
    (
        "events",
        &[
            "0:enable;0.1m:short-output:0.1",
            "0:vin:0:0;50u:vin:40:0",
            "10u:short:1:1;0.1m:open:all;0.2m:reconnect:1",
            "0:duty:0;1u:ambient:250",
        ],
    ),
];

fn optional_pair() -> impl Strategy<Value = (&'static str, String)> {
    let number = proptest::sample::select(RANGES).prop_flat_map(|(key, a, b)| {
        between(a.abs().min(b.abs()), a.abs().max(b.abs()))
            .prop_map(move |v| (key, format!("{:e}", v.copysign(a))))
    });
    let word = proptest::sample::select(WORDS).prop_flat_map(|(key, words)| {
        proptest::sample::select(words).prop_map(move |word| (key, word.to_owned()))
    });
    prop_oneof![3 => number, 2 => word]
}

/// Any accepted design: half of them with a plausible core, half from the whole of each range.
pub fn circuits() -> impl Strategy<Value = Circuit> {
    let wild = (
        between(0.5, 40.0),
        between(1.0, 40.0),
        between(1.0, 64.0),
        between(1.0, 40.0),
        between(1e-4, 4.0),
        between(0.47e-6, 220e-6),
    )
        .boxed();
    let plausible = (3.0..14.0, 2.0..12.0, 1.0..3.0, 2.7..3.5, 5e-3..30e-3, 4.7e-6..22e-6).boxed();
    let extras = proptest::collection::vec(optional_pair(), 0..12);
    let custom =
        (between(0.02, 2.5), between(50e3, 5e6), between(0.05, 10.0)).prop_map(|(volts, hertz, amps)| {
            format!("custom&chip_vfb={volts}&chip_fsw={hertz}&chip_ilim={amps}")
        });
    let chips = prop_oneof![5 => proptest::sample::select(Chip::all()).prop_map(|chip| chip.name().to_owned()), 1 => custom];
    (chips, prop_oneof![wild, plausible], 1.0..2.0, extras).prop_map(|(chip, core, spread, extras)| {
        let (vin, series, strings, vf, current, l): (f64, f64, f64, f64, f64, f64) = core;
        let core = format!(
            "chip={chip}&vin={vin}..{}&leds={series:.0}s{strings:.0}p&vf={vf}&l={l:e}",
            f64::min(vin * spread, 40.0)
        );
        let mut design = Design::from_link(&core).design.with_led_current(current);
        for (name, text) in extras {
            let mut extended = design.clone();
            if extended.set(Key::named(name).unwrap(), &text).is_ok() && extended.circuit().is_ok() {
                design = extended;
            }
        }
        let circuit = design.circuit().unwrap();
        // About one in five is described as a panel.
        if spread > 1.8 { circuit.as_panel().circuit().unwrap_or(circuit) } else { circuit }
    })
}

/// Text that is mostly made of the format's own pieces, which gets further into a parser than noise.
pub fn text_from(pieces: &'static [&'static str]) -> impl Strategy<Value = String> {
    let piece = prop_oneof![8 => proptest::sample::select(pieces).prop_map(String::from), 1 => any::<char>().prop_map(String::from)];
    proptest::collection::vec(piece, 0..60).prop_map(|pieces| pieces.concat())
}

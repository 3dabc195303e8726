use crate::*;
use boostlight_engine::Severity::{Error, Note, Warning};
use boostlight_engine::{Example, Key, RULES};

/// Rule, base design, a change just inside the limit, one just past it, and what that gives. The
/// limits are worked out by hand from the datasheets' values.
const CASES: &[(&str, &str, &str, &str, Severity)] = &[
    ("wiring-open-pin", DUAL, "", "wiring=open chip: U1's SW is open.", Error),
    ("wiring-wrong-net", DUAL, "", "wiring=misjoined l: L1 is not at SW.", Error),
    ("wiring-reversed", DUAL, "", "wiring=reversed diode: D1 is reversed.", Error),
    ("wiring-missing-part", DUAL, "", "wiring=missing cout: C2 is not fitted.", Error),
    (
        "wiring-unreadable-value",
        DUAL,
        "wiring=unreadable cout: C2 has none.&cout=1u",
        "wiring=unreadable cout: C2 has none.",
        Error,
    ),
    ("wiring-package", DUAL, "", "wiring=package chip: U1 has SW on pin 2.", Error),
    ("wiring-part-number", DUAL, "", "wiring=number cout: C2 says 35 V.", Warning),
    ("vin-range", DUAL, "vin=2.7..6.5", "vin=2.69..6.5", Warning),
    ("vin-range", DUAL, "vin=2.7..6.5", "vin=3..6.51", Error),
    ("vin-range", SENSE, "vin=3..5", "vin=2.1..5", Error),
    // 2·2.85 + 0.09 = 5.79 V at worst case, 6.09 V typically.
    ("vin-above-leds", DUAL, "leds=2s2p&vin=3..5.78", "leds=2s2p&vin=3..5.8", Warning),
    ("vin-above-leds", DUAL, "leds=2s2p&vin=3..6.08&vf_min=3", "leds=2s2p&vin=3..6.1", Error),
    ("vin-above-leds", SENSE, "vin=9.1", "vin=9.2", Warning),
    // 1265.87 V / 30 mA = 42.196 kΩ
    // 10 · 3.45 V + 215 mV and the diode's drop stay under 36 V.
    ("output-range", MP3302, "leds=10s1p&vf=3.3&vf_max=3.45", "leds=10s1p&vf=3.3&vf_max=3.6", Warning),
    ("start-overshoot", PT4103, "leds=6s1p", "leds=8s1p&vf_max=3.47", Warning),
    ("open-protection", PT4103, "chip=PT4110&cout=2.2u", "chip=PT4110&cout=2.2u&vin=4.4", Warning),
    (
        "start-stall",
        MP3302,
        "vin=3&leds=3s2p&vf=3.03&rset=4.22&l=12u&dcr=0.57",
        "vin=2.54&leds=3s2p&vf=3.03&rset=4.22&l=12u&dcr=0.57",
        Warning,
    ),
    ("pwm-brightness", PT4103, "pwm_freq=200&duty=0.5", "pwm_freq=1k&duty=0.02", Warning),
    ("pwm-brightness", PT4103, "pwm_freq=200&duty=0.5", "pwm_freq=30k&duty=0.5", Error),
    ("led-current", DUAL, "riset=42.2k", "riset=42.1k", Error),
    ("led-current", SIX, "riset=49.2k", "riset=49.1k", Warning),
    ("led-current", SIX, "riset=49.2k", "riset=43.8k", Error),
    ("led-current", SENSE, "rset=199", "rset=201", Warning),
    // 204 mV over 99 % of 5.89 Ω is the NSSW008's 35 mA.
    ("led-rating", SENSE, "led=NSSW008&rset=5.9", "led=NSSW008&rset=5.87", Warning),
    ("led-rating", SENSE, "led=NSSW008&rset=5.9", "led=NSSW008&rset=2", Error),
    ("string-count", DUAL, "leds=5s2p", "leds=5s3p", Error),
    ("string-count", SIX, "leds=8s6p", "leds=8s7p", Error),
    // 7·ΔV_F + 0.09 against 4.2 V: 0.587 V an LED.
    ("string-mismatch", DUAL, "vf_min=2.7&vf_max=3.28", "vf_min=2.7&vf_max=3.29", Warning),
    // At 3 V, 10s2p of 3.2 V: 0.976 A with 4.7 µH, and 1 A with 4.44 µH.
    (
        "peak-current",
        DUAL,
        "vin=3..4.2&leds=10s2p&vf_max=3.2&l=4.5u",
        "vin=3..4.2&leds=10s2p&vf_max=3.2&l=4.4u",
        Warning,
    ),
    // The peak is 1.0 A at worst, and Figure 5-2's limit falls below that at a junction of 92 °C.
    ("peak-current", FIXED_OFF, "leds=5s1p&rset=2.4&ta=0", "leds=5s1p&rset=2.4&ta=50", Warning),
    ("peak-current", SENSE, "rset=0.7", "rset=0.4", Error),
    (
        "inductor-saturation",
        DUAL,
        "vin=3..4.2&leds=10s2p&vf_max=3.2&l=4.7u&isat=0.98",
        "vin=3..4.2&leds=10s2p&vf_max=3.2&l=4.7u&isat=0.97",
        Warning,
    ),
    // Typically 0.300 + 0.116 A at 3.3 V.
    ("inductor-saturation", DUAL, "isat=0.6", "isat=0.41", Error),
    ("inductor-margin", DUAL, "isat=0.67", "isat=0.65", Note),
    // (34.2 V − 2 · 4.6 V) / (2 · 1.8 A/µs) is 6.9 µH, which is 70 % of 9.9 µH.
    ("subharmonic", SENSE, "leds=10s1p&rset=3.3&l=10.5u", "leds=10s1p&rset=3.3&l=9.5u", Warning),
    // 0.36 A and a 0.4 A swing make 0.38 A RMS at worst.
    ("inductor-heating", DUAL, "irms=0.39", "irms=0.36", Warning),
    (
        "inductor-height",
        DUAL,
        "inductor=74404042100&height_max=1.8mm",
        "inductor=74404042100&height_max=1.7mm",
        Warning,
    ),
    ("capacitor-dielectric", DUAL, "cout_type=X7R", "cout_type=Y5V", Warning),
    ("input-capacitor", DUAL, "cin=1u", "cin=0.68u", Warning),
    ("input-capacitor", SIX, "cin=4.7uF 16V", "cin=4.7uF 10V", Error),
    // 0.2 V across 1.1 Ω is 36 mW.
    ("resistor-power", SENSE, "r_power=40m", "r_power=35m", Error),
    ("unchecked-ratings", DUAL, "diode=B5819W&diode_vr=40&diode_if=1", "diode=B5819W", Note),
    ("unchecked-chip", SENSE, "", "chip=custom&chip_vfb=0.2&chip_fsw=1M", Note),
    // 2 · 21.04 mA at worst.
    ("panel-current", DUAL, "panel_i_max=42.2m", "panel_i_max=42m", Warning),
    // 7 · 3.15 V, 0.09 V and half of the ripple are 95 % of 23.35 V.
    ("clamp-voltage", DUAL, "clamp_v=23.4", "clamp_v=23.3", Warning),
    ("clamp-voltage", SENSE, "clamp_v=11", "clamp_v=9.1", Error),
    ("clamp-current", DUAL, "irms=0.6", "irms=0.6&clamp_v=27", Warning),
    ("clamp-power", SENSE, "clamp_v=43", "clamp_v=12", Note),
    ("clamp-power", SENSE, "clamp_v=43", "clamp_v=12&clamp_power=2", Warning),
    ("hot-plug", SENSE, "clamp_v=11", "", Note),
    ("hot-plug", SENSE, "hot_plug=on&clamp_v=11", "hot_plug=on", Warning),
    // 4.2 V less 0.09 V.
    ("shorted-led", DUAL, "leds=5s2p&vf=4.1", "leds=5s2p&vf=4.12", Note),
    ("connector-voltage", DUAL, "connector_v=39", "connector_v=30", Error),
    ("vf-whole-string", DUAL, "leds=1s2p&vf=19.2", "leds=6s2p&vf=19.2", Error),
    ("inductor-range", DUAL, "l=4.7u", "l=4.6u", Warning),
    ("inductor-range", SENSE, "l=22u", "l=23u", Warning),
    ("inductor-stability", DUAL, "l=22u&leds=8s2p", "l=22u&leds=9s2p", Warning),
    // At the highest L and frequency the simulator runs at 88.8 % from 3.15 V, and is overloaded from 3.1 V.
    ("max-duty", DUAL, "leds=8s2p&vin=3.15..4.2", "leds=8s2p&vin=3.1..4.2", Warning),
    ("max-duty", SENSE, "vin=3.9&leds=10s1p&rset=10", "vin=3&leds=11s1p&rset=2&dcr=0.5", Error),
    // 7 % of 19.0 V is 1.33 V.
    ("min-duty", SIX, "leds=6s6p&vin=9..17.6", "leds=6s6p&vin=9..17.8", Warning),
    ("min-duty", SIX, "leds=6s6p&vin=9..17.6", "leds=6s6p&vin=9..18.7", Error),
    ("min-output-voltage", SIX, "leds=5s6p&vf_min=3.13", "leds=5s6p&vf_min=3.11", Warning),
    ("min-output-voltage", SIX, "leds=5s6p&vf=3.13&vf_min=3.13", "leds=5s6p&vf=3.11", Error),
    // 25 V less 0.09 V, a 0.51 V diode and 0.2 V of overshoot leaves 3.457 V an LED.
    ("ovp-headroom", DUAL, "chip=TPS61162A&vf_max=3.45", "chip=TPS61162A&vf_max=3.47", Warning),
    ("ovp-headroom", DUAL, "chip=TPS61162A", "chip=TPS61162A&leds=9s2p", Error),
    ("ovp-headroom", SIX, "vf_max=3.75", "vf_max=3.77", Warning),
    ("ovp-headroom", SIX, "vf_max=3.6&vf_tc=-2m", "vf_max=3.6&vf_tc=-4m", Warning),
    // The simulated worst corner ripples by 41.6 mV with the whole 1 µF, and by 188 mV with 22 % of it.
    ("output-ripple", DUAL, "cout_derate=0.76", "cout_derate=0.78", Warning),
    ("output-ripple", DUAL, "cout_derate=0&ripple_max=43m", "cout_derate=0&ripple_max=27m", Error),
    ("capacitor-range", DUAL, "cout=2.2u", "cout=2.3u", Warning),
    ("capacitor-range", SIX, "cout=2.2u", "cout=2u", Warning),
    ("comp-range", DUAL, "ccomp=330n", "ccomp=10n", Warning),
    ("comp-range", DUAL, "ccomp=470n", "ccomp=4.7u", Warning),
    ("comp-range", SENSE, "ccomp=220n", "ccomp=100n", Warning),
    ("capacitor-voltage", DUAL, "cout_v=39", "cout_v=38.9", Error),
    ("capacitor-voltage", DUAL, "chip=TPS61162A&cout_v=28", "chip=TPS61162A&cout_v=25", Error),
    ("capacitor-voltage", SENSE, "chip=TPS61160&cout_v=27", "chip=TPS61160&cout_v=25", Error),
    ("capacitor-range", SENSE, "chip=TPS61161&cout=0.47u", "cout=0.47u", Warning),
    ("capacitor-derating", DUAL, "cout_derate=0.49", "cout_derate=0.51", Note),
    ("capacitor-derating", DUAL, "cout_derate=0.49", "cout_derate=0.67", Warning),
    ("diode-voltage", DUAL, "diode_vr=39", "diode_vr=38.9", Error),
    ("diode-current", SENSE, "vin=8&rset=0.42", "vin=8&rset=0.41", Warning),
    // The worst peak is 0.56 A, and the typical one 0.42 A.
    ("diode-peak", DUAL, "diode_ipk=0.6", "diode_ipk=0.5", Warning),
    ("diode-peak", DUAL, "diode=MBR0540", "diode=1N4148", Error),
    ("diode-kind", DUAL, "diode=1N4148", "diode=1N4007", Error),
    ("diode-current", DUAL, "diode_if=43m", "diode_if=39m", Error),
    ("fault-voltage", SENSE, "vin=16&leds=10s1p&cout=10u", "vin=16&leds=10s1p&l=22u", Note),
    ("fault-voltage", SENSE, "vin=16&leds=10s1p&cout=10u", "vin=16&leds=10s1p&cout_derate=0.8", Warning),
    // One shorted LED puts its whole voltage on an IFB pin, which is rated 7 V.
    (
        "fault-voltage",
        DUAL,
        "leds=3s2p&vf=6&vf_min=6&vf_max=6",
        "leds=3s2p&vf=7.2&vf_min=7.2&vf_max=7.2",
        Warning,
    ),
    // Two strings share twice 16 mA or 18 mA, and the NSSW008 is rated 35 mA.
    ("fault-current", SENSE, "leds=8s2p&led=NSSW008&rset=6.2", "leds=8s2p&led=NSSW008&rset=5.5", Warning),
    (
        "fault-saturation",
        SENSE,
        "leds=9s1p&rset=10&l=22u&isat=1.2",
        "leds=9s1p&rset=10&l=22u&isat=0.37",
        Note,
    ),
    ("junction-temperature", SENSE, "rset=0.57&ta=85&package=WSON", "rset=0.57&ta=85", Warning),
    ("junction-temperature", DUAL, "ta=100", "ta=120", Error),
    ("ambient-range", SENSE, "chip=TPS61165-Q1&ta=105", "ta=86", Warning),
    ("ambient-range", DUAL, "ta=85", "ta=105", Warning),
    ("ambient-range", DUAL, "ta=-40", "ta=-55", Warning),
    ("ambient-range", SIX, "ta_min=-40", "ta_min=-41", Warning),
    ("discontinuous-conduction", DUAL, "l=10u", "l=4.7u", Note),
    // 3.04 V at 176 mA is 2.34 V at 352 µA and 2.09 V at 10 µA, on the assumed curve.
    ("shutdown-path", SENSE, "vin=6.2", "vin=6.4", Note),
    ("shutdown-path", SENSE, "vin=6.2", "vin=7.2", Warning),
    ("shutdown-path", SENSE, "led=LXHL-BW02&vin=6.2", "led=LXHL-BW02&vin=8.2", Error),
    ("sense-resistor-power", SENSE, "rset=0.85", "rset=0.83", Note),
    ("current-sharing", SENSE, "leds=3s1p", "leds=3s2p", Note),
    ("unused-pins", SIX, "leds=10s6p", "leds=10s5p", Note),
    ("lifecycle", DUAL, "chip=TPS61162A", "chip=TPS61162D", Note),
    ("pwm-frequency", DUAL, "pwm_freq=10k", "chip=TPS61162D&pwm_freq=39k", Warning),
    ("pwm-frequency", SENSE, "pwm_freq=6.5k", "pwm_freq=6.4k", Warning),
    ("pwm-frequency", SIX, "pwm_freq=1k", "pwm_freq=1.1k", Warning),
    ("pwm-enters-easyscale", SENSE, "pwm_freq=5k&duty=21%", "pwm_freq=5k&duty=19%", Warning),
    ("pwm-enters-easyscale", SENSE, "pwm_freq=2k&duty=70%", "pwm_freq=2k&duty=40%", Error),
    ("pwm-shutdown", SENSE, "pwm_freq=200&duty=51%", "pwm_freq=200&duty=49%", Error),
    ("pwm-shutdown", DUAL, "pwm_freq=25&duty=51%", "pwm_freq=25&duty=49%", Error),
    // Without a duty, the whole period counts: 2.5 ms, 20 ms and 160 µs.
    ("pwm-shutdown", SENSE, "pwm_freq=401", "pwm_freq=399", Warning),
    ("pwm-shutdown", DUAL, "pwm_freq=51", "pwm_freq=49", Warning),
    ("pwm-enters-easyscale", SENSE, "pwm_freq=6.3k", "pwm_freq=6.2k", Warning),
    ("pwm-shutdown", SENSE, "pwm_freq=10k&duty=1%", "pwm_freq=10k&duty=0%", Warning),
    ("dimming-method", DUAL, "duty=50%", "duty=50%&code=100", Warning),
    ("dimming-method", DUAL, "code=100", "dim=easyscale&duty=50%&code=100", Note),
    ("dimming-ratio", DUAL, "duty=1%", "duty=0.9%", Warning),
    ("dimming-ratio", SIX, "pwm_freq=100&duty=0.1%", "pwm_freq=1k&duty=0.9%", Warning),
    ("dimming-ratio", SIX, "pwm_freq=20k&duty=15%", "pwm_freq=20k&duty=14%", Warning),
    // 9.7 mV on top of 32 % of 204 mV is a tenth more.
    ("dimming-floor", FIXED_OFF, "duty=33%", "duty=32%", Note),
    // Codes 2 and 3 give 8 mV and 11 mV.
    ("easyscale-from-zero", SENSE, "code=3", "code=2", Warning),
    ("easyscale-from-zero", SENSE, "code=3", "code=0", Warning),
    // 1.8 W of LEDs and their losses take about 0.45 A from 5 V at worst case, and an open string more.
    ("supply-current", SENSE, "supply_i=1.5", "supply_i=0.55", Warning),
    ("supply-current", SENSE, "supply_i=1.5", "supply_i=0.42", Error),
    ("audible-ripple", SIX, "duty=1", "duty=0.5", Note),
    ("audible-ripple", BIPOLAR, "pwm_freq=20k&duty=0.5", "pwm_freq=5k&duty=0.5", Note),
    ("flicker", BIPOLAR, "pwm_freq=3k&duty=0.3", "pwm_freq=1k&duty=0.3", Note),
    ("flicker", SIX, "pwm_freq=3k&duty=0.5", "pwm_freq=2.9k&duty=0.5", Note),
    ("enable-level", SENSE, "logic_v=1.2", "logic_v=1.19", Warning),
    ("enable-level", SENSE, "logic_v=20", "logic_v=0.4", Error),
    ("enable-level", SIX, "logic_v=2", "logic_v=1.8", Warning),
    ("enable-level", DUAL, "logic_v=7", "logic_v=7.1", Error),
    // The PT4103's pin takes 0.3 V more than its supply.
    ("enable-level", PT4103, "vin=3..4.2&logic_v=3.3", "vin=2.9..4.2&logic_v=3.3", Error),
    ("enable-at-reset", PT4103, "en_pull=down", "en_pull=none", Warning),
    ("enable-at-reset", SENSE, "en_pull=none", "en_pull=up", Note),
    ("enable-at-reset", DUAL, "en_pull=up&duty=0.5", "en_pull=up&code=100", Note),
    ("bias-required", SIX, "bias=on", "bias=off", Note),
    ("bias-required", SIX, "ta=85&bias=on", "ta=85", Warning),
    ("bias-vin-range", SIX, "bias_vin=2.3..6", "bias_vin=2.3..6.1", Error),
    ("avdd-range", SIX, "avdd=7", "avdd=6.8", Warning),
    ("avdd-range", SIX, "avdd=16", "avdd=18.2", Error),
    // The simulated worst corner holds AVDD with 335 mA, and not with 350 mA.
    ("avdd-peak-current", SIX, "avdd_load=335m", "avdd_load=350m", Warning),
    ("avdd-peak-current", SIX, "avdd_load=300m", "avdd_load=700m", Error),
    ("avdd-inductor-range", SIX, "avdd_l=10u", "avdd_l=11u", Warning),
    ("avdd-inductor-saturation", SIX, "avdd_isat=1.7", "avdd_isat=1.62", Warning),
    ("avdd-capacitor-range", SIX, "avdd_cout=20u", "avdd_cout=19u", Warning),
    ("vgh-range", SIX, "vgh=30", "vgh=31.5", Warning),
    ("vgh-range", SIX, "vgh=10", "vgh=8", Error),
    ("vgh-reach", SIX, "vgh=16&vgh_stages=1", "vgh=18&vgh_stages=1", Error),
    ("vgl-range", SIX, "vgl=-13", "vgl=-14.2", Error),
    ("vgl-reach", SIX, "vgl=-7&vgl_stages=1", "vgl=-7.7&vgl_stages=1", Warning),
    ("pump-stages", SIX, "vgh=20&vgh_stages=2", "vgh=20&vgh_stages=3", Warning),
    // 10.07 mA for half a period of 450 kHz is 2 % of 6 V on 93 nF.
    ("pump-ripple", SIX, "pump_cout=95n", "pump_cout=91n", Warning),
    ("vgh-reach", SIX, "vgh=20", "vgh=20&r_re=10&c_vghm=1u", Warning),
    ("vcom-range", SIX, "vcom=2", "vcom=1.9", Error),
    ("vcom-range", SIX, "vcom=6.7", "vcom=6.9", Warning),
    ("vcom-load", SIX, "vcom_load=140m", "vcom_load=141m", Error),
    ("reset-threshold", SIX, "reset=2.2", "reset=2.15", Warning),
    ("reset-threshold", SIX, "reset=2.95", "reset=3.2", Error),
    // 3.3 V / 1 mA and 1.3 V / 2 µA.
    ("xao-pull-up", SIX, "r_xao=3.31k", "r_xao=3.29k", Warning),
    ("xao-pull-up", SIX, "r_xao=649k", "r_xao=651k", Warning),
    ("vin-before-vbat", SIX, "vbat_delay=0", "vbat_delay=0.1m", Warning),
    ("vdpm-delay", SIX, "c_dpm=47n", "c_dpm=1n", Warning),
];

#[test]
fn each_rule_is_quiet_inside_its_limit_and_speaks_past_it() {
    let mut wrong = Vec::new();
    for &(rule, base, inside, past, expected) in CASES {
        let found = (severity(&circuit(base, inside), rule), severity(&circuit(base, past), rule));
        if found != (None, Some(expected)) {
            wrong.push(format!("{rule}: {inside} / {past} gave {found:?}"));
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
    let untested: Vec<_> = RULES.iter().filter(|rule| CASES.iter().all(|case| case.0 != rule.0)).collect();
    assert!(untested.is_empty(), "{untested:?}");
}

#[test]
fn each_finding_has_a_source_and_a_fix_that_eases_it() {
    for &(rule, base, _, past, _) in CASES {
        let circuit = circuit(base, past);
        let Some(finding) = circuit.findings().into_iter().find(|finding| finding.rule == rule) else {
            continue;
        };
        if circuit.chip().is_custom() {
            continue;
        }
        assert!(
            ["SLV", "SNV", circuit.chip().name()].iter().any(|document| finding.source.contains(document)),
            "{finding:?}"
        );
        assert!(
            finding.message.contains(|c: char| c.is_ascii_digit()) && !finding.fix().is_empty(),
            "{finding:?}"
        );
        if !finding.changes().is_empty() {
            let left = severity(&finding.fixed(circuit.design()).circuit().unwrap(), rule);
            // These rules have a note short of their warning.
            let may_stay = |left: Severity| {
                left == Note
                    && [
                        "dimming-method",
                        "pwm-brightness",
                        "shutdown-path",
                        "fault-voltage",
                        "fault-current",
                        "clamp-power",
                        "capacitor-derating",
                    ]
                    .contains(&rule)
            };
            assert!(
                left.is_none_or(may_stay) || (finding.severity, left) == (Error, Some(Warning)),
                "{finding:?}"
            );
        }
    }
}

#[test]
fn designs_from_the_field_report_what_they_must() {
    for (design, rule, expected, words) in [
        ("vin=3..4.2&leds=3s1p&vf=3.1&rset=1.33&l=15u&diode_vr=20", "diode-voltage", Error, "39 V"),
        (
            "vin=3.3&leds=3s13p&vf=3.3&rset=0.385&l=10u",
            "peak-current",
            Error,
            "519 mA asked, 289 mA possible",
        ),
        ("vin=3.3&leds=3s13p&vf=3.3&rset=50&l=10u", "led-current", Warning, "308 µA a string"),
        ("vin=12&leds=12s4p&vf=3&rset=1&l=22u", "ovp-headroom", Warning, "37.0 V"),
        (
            "vin=5&leds=3s1p&vf=3.2&rset=1.1&l=10u&dim=pwm&pwm_freq=5k&duty=0.2%",
            "pwm-enters-easyscale",
            Warning,
            "200 µs",
        ),
        ("vin=12&leds=6s1p&vf=3.2&rset=0.57&l=10u&cout_v=25", "capacitor-voltage", Error, "39 V"),
    ] {
        let finding = circuit("chip=TPS61165", design)
            .findings()
            .into_iter()
            .find(|finding| finding.rule == rule)
            .expect(rule);
        assert!(finding.severity == expected && finding.message.contains(words), "{finding:?}");
    }
    assert_near(figure(&circuit(SENSE, "vin=3.3&leds=3s13p&vf=3.3&rset=50"), "i_out").0, 0.004, 1e-9);
}

#[test]
fn the_examples_are_sound_and_cover_every_chip() {
    for example in Example::all() {
        let objections: Vec<_> =
            example.circuit().findings().into_iter().filter(|finding| finding.severity != Note).collect();
        assert!(objections.is_empty(), "{}: {objections:#?}", example.title);
    }
    assert!(Chip::all().iter().all(|&chip| Example::circuit_for(Some(chip)).chip() == chip));
}

#[test]
fn each_example_has_a_tenth_to_spare_and_four_points_of_duty() {
    for example in Example::all() {
        for margin in example.circuit().margins() {
            let has_room = if margin.rule == "max-duty" {
                margin.limit - margin.value >= 0.03
            } else {
                margin.worst_usage <= 0.9
            };
            assert!(has_room, "{}: {margin:?}", example.title);
        }
    }
    let notebook = Example::circuit_for(Some(chip("TPS65142")));
    let with_rails = notebook.design().edited(Key::Bias, "on").unwrap().circuit().unwrap();
    for circuit in [notebook, with_rails] {
        assert!(circuit.findings().iter().all(|finding| finding.severity == Note));
        assert!(circuit.stresses().iter().all(|stress| !stress.is_past_rating(&stress.worst)));
    }
}

#[test]
fn no_two_rules_share_a_title() {
    let titles: std::collections::BTreeSet<&str> =
        RULES.iter().map(|rule| boostlight_engine::rule_title(rule.0)).collect();
    assert_eq!(titles.len(), RULES.len());
    assert!(titles.iter().all(|title| title.starts_with(char::is_uppercase)), "{titles:?}");
}

#[test]
fn a_finding_marks_the_part_that_it_is_about() {
    for (rule, part) in [
        ("max-duty", "U1"),
        ("min-duty", "U1"),
        ("vin-range", "U1"),
        ("ambient-range", "U1"),
        ("bias-vin-range", "U1"),
        ("input-capacitor", "C1"),
        ("capacitor-voltage", "C2"),
        ("inductor-saturation", "L1"),
    ] {
        for &(_, base, _, past, _) in CASES.iter().filter(|case| case.0 == rule) {
            let circuit = circuit(base, past);
            let mut found = circuit.findings();
            found.retain(|finding| finding.rule == rule);
            assert_eq!(found[0].part(), part, "{rule}");
            let mark = format!("class=\"part {}\" data-part=\"{part}\"", found[0].severity.name());
            let drawing = circuit.schematic_svg(&found, false) + &circuit.bias_schematic_svg(&found, false);
            assert!(found[0].severity == Note || drawing.contains(&mark), "{rule}");
        }
    }
}

/// A key such as `diode_vr` or `isat`, or a code such as `open-string`. Symbols such as `t_on` are neither.
fn raw_word_in(text: &str) -> Option<&str> {
    let is_key = |word: &str| {
        let is_english = [
            "chip",
            "led",
            "leds",
            "inductor",
            "capacitor",
            "diode",
            "package",
            "bias",
            "ballast",
            "duty",
            "code",
            "dim",
            "reset",
            "name",
            "notes",
            "stop",
            "slope",
            "events",
            "corner",
            "scenario",
            "unused",
            "disconnect",
            "wiring",
        ];
        Key::named(word).is_some_and(|key| key.name() == word) && !is_english.contains(&word)
    };
    let is_code = |word: &str| {
        ["open-string", "open-all", "short-led", "as-set", "high-l-f", "high-l", "high-f"].contains(&word)
    };
    text.split(|c: char| !c.is_alphanumeric() && !"_-".contains(c)).find(|word| is_key(word) || is_code(word))
}

#[test]
fn what_the_page_shows_has_no_raw_key() {
    let mut texts: Vec<String> = RULES.iter().map(|rule| rule.1.into()).collect();
    // The help of these two shows what to type.
    let inputs = boostlight_engine::Input::all()
        .iter()
        .filter(|input| ![Key::Events, Key::Wiring].contains(&input.key()));
    for input in inputs {
        let choices = input.choices(chip("TPS65142"), None).unwrap_or_default();
        texts.extend(choices.iter().map(|choice| input.key().in_words(choice.name).to_owned()));
        texts.push(input.help().into());
    }
    texts.extend(boostlight_engine::analysis::distributions().map(|(_, shape)| shape.into()));
    texts.extend(Chip::all().iter().flat_map(|chip| chip.parameters()).map(|row| row.source));
    for &(_, base, _, past, _) in CASES {
        let circuit = circuit(base, past);
        for finding in circuit.findings() {
            texts.extend(finding.remedies().iter().map(|remedy| remedy.text().to_owned()));
            texts.extend([finding.message, finding.source]);
        }
    }
    for example in Example::all() {
        texts.extend(example.circuit().conditions().into_iter().map(|condition| condition.message));
        texts.extend(example.circuit().figures().into_iter().map(|figure| figure.source));
    }
    let raw: std::collections::BTreeSet<_> =
        texts.iter().filter_map(|text| Some((raw_word_in(text)?, text))).collect();
    assert!(raw.is_empty(), "{raw:#?}");
}

#[test]
fn a_finding_cites_the_section_on_its_own_part_and_says_whose_limit_it_is() {
    for (changes, rule, source) in [
        ("inductor=ACME1", "unchecked-ratings", "SLVSC26 Inductor Selection"),
        ("capacitor=ACME1&cout=1u", "unchecked-ratings", "SLVSC26 Output Capacitor Selection"),
        ("diode=ACME1", "unchecked-ratings", "SLVSC26 Schottky Diode Selection"),
        ("supply_i=0.1", "supply-current", "Your own limit. Background: SLVSC26"),
        ("connector_v=30", "connector-voltage", "The connector's rating. Background: SLVSC26 Overvoltage"),
    ] {
        let found =
            circuit(DUAL, changes).findings().into_iter().find(|finding| finding.rule == rule).unwrap();
        assert!(found.source.starts_with(source), "{found:?}");
    }
}

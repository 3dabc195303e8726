//! Designs on which the datasheet's equations alone give a wrong answer. Where the simulator can show
//! the failure, the test has it do so.

use crate::*;
use boostlight_engine::Severity::{Error, Warning};
use boostlight_engine::sim::Steady;
use boostlight_engine::{Finding, Key};

pub const PHONE: &str = "chip=TPS61163A&vin=3.2..4.2&leds=8s2p&vf=3&riset=63.4k&inductor=LPS4018-103ML";
pub const NOTEBOOK: &str = "chip=TPS65142&vin=8.4..13.2&leds=10s6p&vf=3.2&riset=61.9k&l=6.8u";
pub const TPS61165: &str = "chip=TPS61165";

#[track_caller]
pub fn finding(base: &str, changes: &str, rule: &str) -> Finding {
    let findings = circuit(base, changes).findings();
    findings
        .iter()
        .find(|finding| finding.rule == rule)
        .unwrap_or_else(|| panic!("no {rule} in {findings:#?}"))
        .clone()
}

fn simulated(base: &str, changes: &str) -> Outcome {
    circuit(base, changes).simulate().outcome().clone()
}

#[test]
fn losses_above_the_assumed_efficiency_overload_the_converter() {
    for (base, changes, run, rule, expected) in [
        (
            TPS61165,
            "vin=3&leds=7s1p&vf=3.1&rset=3.33&inductor=LPS4018-223ML",
            "corner=worst",
            "max-duty",
            Warning,
        ),
        (
            DUAL,
            "vin=2.83..3.61&leds=9s2p&vf=3.18&riset=171k&l=6.8u&cout=2.2u",
            "corner=high-l-f",
            "max-duty",
            Warning,
        ),
        (NOTEBOOK, "avdd_dcr=1", "scenario=avdd-steady", "avdd-peak-current", Error),
        (NOTEBOOK, "avdd_load=376m", "scenario=avdd-steady&corner=worst", "avdd-peak-current", Warning),
    ] {
        assert_eq!(simulated(&link(base, changes), run).steady, Some(Steady::Overloaded), "{changes}");
        assert_eq!(finding(base, changes, rule).severity, expected, "{changes}");
    }
}

#[test]
fn the_esr_steps_by_the_peak_current() {
    let changes = "esr=0.3&ripple_max=80m";
    let margin = circuit(PHONE, changes).margins().into_iter().find(|m| m.rule == "output-ripple").unwrap();
    assert_eq!(margin.severity, Some(Error));
    assert_near(
        margin.typical_usage * 0.08,
        simulated(&link(PHONE, changes), "sim_vin=3.2").measurements.v_out_ripple,
        0.03,
    );
}

#[test]
fn the_lowest_duty_is_the_discontinuous_one() {
    let changes = "vin=12..21&leds=8s2p&l=4.7u";
    assert_eq!(simulated(&link(NOTEBOOK, changes), "corner=light").steady, Some(Steady::PulseSkipping));
    assert_eq!(finding(NOTEBOOK, changes, "min-duty").severity, Warning);
}

#[test]
fn dimmed_figures_follow_the_led_curve_and_pfm() {
    let (dimmed, run) = (circuit(PHONE, "duty=10%"), simulated(PHONE, "duty=10%"));
    assert_eq!(run.steady, Some(Steady::Pfm));
    assert_near(figure(&dimmed, "v_out").0, run.measurements.v_out, 0.01);
    assert_near(figure(&dimmed, "v_ripple").0, run.measurements.v_out_ripple, 0.15);
    assert_eq!(severity(&circuit(PHONE, "leds=4s1p&ripple_max=45m"), "output-ripple"), None);
    assert_eq!(finding(PHONE, "leds=4s1p&ripple_max=45m&duty=10%", "output-ripple").severity, Warning);
}

#[test]
fn a_low_setting_has_its_published_tolerance() {
    // 23 mV and 53 mV across 6.8 Ω less 1 %.
    for (setting, volts) in [("duty=10%", 0.023), ("code=14", 0.053)] {
        let dimmed = circuit(TPS61165, &format!("vin=3.3&leds=8s1p&vf=3.1&rset=6.8&l=10u&{setting}"));
        assert_near(figure(&dimmed, "i_led").1, volts / 6.732, 1e-9);
    }
}

#[test]
fn a_chip_that_is_off_has_no_duty_and_no_boosted_output() {
    for base in [SENSE, DUAL, SIX] {
        let off = circuit(base, "vin=5&duty=0");
        assert_eq!(figure(&off, "duty"), (0.0, 0.0));
        assert_eq!(figure(&off, "i_out"), (0.0, 0.0));
        assert_near(figure(&off, "v_out").0, 5.0, 1e-9);
    }
}

#[test]
fn the_worst_junction_is_never_cooler_than_the_typical_nor_past_thermal_shutdown() {
    let (typical, worst) = figure(&circuit(TPS61165, "vin=5&leds=9s1p&vf=3.2&rset=10&l=22u&duty=80%"), "t_j");
    assert!(worst > typical);
    let overloaded = circuit(TPS61165, "vin=3.3&leds=3s13p&vf=3.3&rset=0.385&l=10u");
    assert!(figure(&overloaded, "t_j").1 <= 160.0);
}

#[test]
fn an_input_just_below_the_leds_lights_them_in_shutdown() {
    let design = "vin=12&leds=4s1p&vf=3.2&rset=0.57&inductor=A915_Y-100M";
    let lit = simulated(&link(TPS61165, design), "scenario=shutdown").measurements.i_out;
    let found = finding(TPS61165, design, "shutdown-path");
    assert_near(lit, 0.098, 0.01);
    assert!(found.severity == Error && found.message.contains(&format!("{:.0} mA", 1e3 * lit)), "{found:?}");
}

#[test]
fn a_loop_that_oscillates_is_not_called_pfm() {
    assert_eq!(simulated(PHONE, "ccomp=10n&l=22u").steady, Some(Steady::Unsettled));
}

#[test]
fn a_start_needs_both_supplies_above_their_rising_thresholds() {
    for (changes, lights) in [
        ("leds=6s2p&sim_vin=4.5&scenario=startup", true),
        ("leds=6s2p&sim_vin=4.2&scenario=startup", false),
        ("leds=6s2p&sim_vin=4.2", true),
        ("bias_vin=1.5", false),
        ("bias_vin=2.1&scenario=startup", false),
    ] {
        let run = simulated(NOTEBOOK, changes);
        assert_eq!(
            (run.measurements.i_out > 0.03, event_time(&run, "uvlo").is_none()),
            (lights, lights),
            "{changes}"
        );
    }
    assert_eq!(finding(NOTEBOOK, "leds=6s2p&vin=4.2..6", "vin-range").severity, Error);
}

#[test]
fn the_bias_side_and_the_backlight_heat_one_die() {
    let junction = |changes: &str| simulated(NOTEBOOK, changes).measurements.t_j;
    assert!((junction("bias=on&scenario=avdd-steady") - junction("bias=on")).abs() < 1.0);
    // Unloaded, SUP still takes 2.8 mA from 9 V.
    assert_near(junction("") - 25.0, figure(&circuit(NOTEBOOK, ""), "t_j").0 - 25.0, 0.1);
    let cooled = simulated(NOTEBOOK, "bias=on&stop=60m&events=1m:ambient:180;10m:ambient:125");
    assert!(event_time(&cooled, "thermal-release").is_some());
}

#[test]
fn a_dimmed_chip_gets_the_time_to_find_an_open_string_or_the_run_says_so() {
    let kinds = |changes: &str| {
        let run = simulated(&link(NOTEBOOK, "duty=10%&scenario=open-string"), changes);
        ["string-dropped", "no-reaction-yet"].map(|kind| event_time(&run, kind).is_some())
    };
    assert_eq!(kinds(""), [true, false]);
    assert_eq!(kinds("stop=12m"), [false, true]);
}

#[test]
fn the_ifb_pins_stay_within_their_rating_in_shutdown() {
    let run = circuit(PHONE, "scenario=shutdown").simulate();
    assert_near(span(&run, Signal::Ifb(1), 3.0, 8.0).max, 5.0, 0.01);
    // By then 50 µA is left in each string: the pin's 5 V, and eight times 2.17 V on the assumed curve.
    assert!(run.outcome().measurements.i_out < 1e-3);
    assert_near(run.outcome().measurements.v_out, 22.37, 0.005);
}

#[test]
fn ti_s_typical_gate_supply_is_a_tripler_at_any_load_and_keeps_its_voltage() {
    for load in ["1m", "10m", "20m", "40m"] {
        assert_eq!(figure(&circuit(NOTEBOOK, &format!("vgh_load={load}")), "vgh_stages").0, 2.0);
    }
    let found = finding(NOTEBOOK, "vgh=24&vgh_load=20m", "vgh-reach");
    assert!(found.severity == Warning && found.message.contains("assumed"), "{found:?}");
    assert!(found.remedies().iter().flat_map(|remedy| remedy.changes()).all(|(key, _)| key != Key::Vgh));
    assert_eq!(finding(NOTEBOOK, "bias=on", "vgh-reach").changes(), [(Key::VghDrive, "sw".into())]);
}

#[test]
fn a_start_up_overshoot_that_latches_the_chip_is_warned_of() {
    for changes in [
        "vin=5.18&leds=10s1p&vf=3.37&riset=158k&l=6.58u&dcr=80m&cout=1.61u",
        // Without PFM: a light load, and a load that the start-up limit holds down while COMP winds up.
        "chip=TPS61162D&vin=3.2&leds=8s2p&vf=2.88&riset=909k&l=5.39u&cout=1.64u",
        "chip=TPS61162D&vin=6.5&leds=7s2p&vf=3.23&riset=42.2k&l=4.7u",
    ] {
        let outcome = simulated(DUAL, &format!("{changes}&scenario=startup&corner=worst"));
        assert!(event_time(&outcome, "latched-off").is_some(), "{changes}");
        assert!(finding(DUAL, changes, "ovp-headroom").message.contains("overshoot at start-up"));
    }
}

#[test]
fn a_chopped_load_that_sticks_at_the_current_limit_is_warned_of() {
    let full = "vin=4.51&leds=7s6p&vf=3.26&riset=49.4k&l=7.56u&isat=2.23&dcr=0.44&cout=2.86u&diode=NSR05F40";
    let (dimmed, lit) = (format!("{full}&duty=56%"), |run: &str| simulated(SIX, run).measurements.i_out);
    assert!(lit(&format!("{dimmed}&corner=worst")) < 0.95 * 0.56 * lit(&format!("{full}&corner=worst")));
    assert_eq!(severity(&circuit(SIX, full), "peak-current"), None);
    assert_eq!(finding(SIX, &dimmed, "peak-current").severity, Warning);
}

#[test]
fn a_chip_in_lockout_stays_at_the_ambient() {
    for run in ["bias_vin=1.5", "bias_vin=1.5&scenario=avdd-startup"] {
        assert_near(simulated(NOTEBOOK, run).measurements.t_j, 25.0, 0.02);
    }
}

#[test]
fn a_large_ripple_costs_power_and_can_overload_the_converter() {
    let design = "chip=custom&chip_vin=2.5..12&chip_vfb=0.2&chip_fsw=600k&chip_ilim=2&chip_ovp=30&chip_dmax=0.93&chip_rds=0.1\
        &vin=2.92&leds=2s4p&vf=3.29&l=10.25u&dcr=0.37&cout=0.37u&isat=1.63&rset=0.6";
    assert_eq!(simulated(design, "corner=worst&stop=30m").steady, Some(Steady::Overloaded));
    assert_eq!(finding(design, "", "peak-current").severity, Warning);
    let (asked, run) = (circuit(design, "chip_ilim=2.6"), simulated(design, "chip_ilim=2.6&corner=worst"));
    assert_near(figure(&asked, "i_peak_real").1, run.measurements.i_l_peak, 0.01);
}

#[test]
fn pulses_that_differ_by_the_phase_of_the_ringing_are_not_called_subharmonic() {
    let design = "chip=TPS61169&vin=3.33&leds=4s2p&vf=3.4&l=5.78u&dcr=0.09&cout=7.84u&isat=2.3&esr=0.287&cout_size=0805\
        &diode=10MQ060N&rset=8.48";
    let run = simulated(design, "");
    assert_eq!((run.steady, severity(&circuit(design, ""), "subharmonic")), (Some(Steady::Ringing), None));
    assert_near(run.measurements.i_out, 0.204 / 8.48, 0.005);
}

#[test]
fn ordinary_designs_have_no_warning_and_four_notes_at_most() {
    for design in [
        "chip=TPS61163A&vin=3.3..4.2&leds=6s2p&vf=3&riset=63.4k&l=4.7u",
        "chip=TPS61165&vin=5&leds=3s6p&vf=3.1&rset=1.65&l=10u",
        "chip=TPS61161&vin=5&leds=3s3p&vf=3.1&rset=3.3&l=10u&isat=0.8",
        "chip=TPS65142&vin=9..13&leds=8s3p&vf=3.2&riset=61.9k&l=10u",
        "chip=TPS65142&vin=7..21&leds=9s4p&vf=3.2&riset=61.9k&l=4.7u&isat=2",
    ] {
        let all = all_findings(&circuit(design, ""));
        let mut shown = all.clone();
        Finding::thin_out(&mut shown);
        assert!(all.iter().all(|finding| finding.severity == Severity::Note), "{design}");
        assert_eq!(shown.len(), all.len().min(4), "{design}");
    }
}

//! Runs the exported netlists in ngspice and compares. These take minutes, so they are ignored by
//! default: `scripts/test` runs the `quick` set, and `scripts/validate` all.

use boostlight_engine::sim::Signal;
use boostlight_engine::{Circuit, Design, Key, Stressed};
use std::collections::HashMap;
use std::process::Command;

const MEAN: f64 = 0.01;
const PEAK: f64 = 0.02;
const TIME: f64 = 0.03;

fn ngspice(netlist: &str) -> HashMap<String, f64> {
    ngspice_in(&tempfile::tempdir().unwrap(), netlist)
}

fn ngspice_in(folder: &tempfile::TempDir, netlist: &str) -> HashMap<String, f64> {
    std::fs::write(folder.path().join("run.cir"), netlist).unwrap();
    let output = Command::new("ngspice")
        .args(["-b", "run.cir"])
        .current_dir(folder)
        .output()
        .expect("ngspice is installed");
    let text = String::from_utf8_lossy(&output.stdout);
    let measurement = |line: &str| {
        let (name, rest) = line.split_once('=')?;
        Some((name.trim().to_owned(), rest.split_whitespace().next()?.parse().ok()?))
    };
    let results: HashMap<String, f64> = text.lines().filter_map(measurement).collect();
    let errors: String = String::from_utf8_lossy(&output.stderr)
        .split(['\r', '\n'])
        .filter(|l| !l.contains("Reference value"))
        .collect();
    assert!(results.contains_key("v_out") && !errors.contains("too small"), "ngspice failed: {errors}");
    results
}

fn compare(name: &str, link: &str) {
    let circuit = Design::from_link(link).circuit().unwrap();
    let theirs = ngspice(&circuit.netlist().unwrap());
    agreement(name, &circuit, &theirs).unwrap();
}

/// Prints the largest differences as a table's row. An error has the figures that are past a limit.
fn agreement(name: &str, circuit: &Circuit, theirs: &HashMap<String, f64>) -> Result<(), String> {
    let (run, link) = (circuit.simulate(), circuit.design().to_link());
    let (outcome, m) = (run.outcome(), run.outcome().measurements);
    let highest = |signal| f64::from(run.view(&[signal], 0.0, outcome.stop, 1).traces[0].1[0].max);
    let is_chopped = circuit.number(Key::Duty).is_some_and(|duty| duty < 1.0);
    let mut means = vec![("v_out", m.v_out)];
    let mut peaks = vec![("v_out_highest", highest(Signal::Output))];
    // A chip that is off leaves only leakage to compare.
    if m.duty > 0.0 {
        means.extend([("i_out", m.i_out), ("i_l_mean", m.i_l_mean), ("duty", m.duty)]);
        peaks.push(("i_l_peak", m.i_l_peak));
        // A chopped converter ends its run at rest, and its ripple is that of the dimming signal.
        peaks.push(if is_chopped {
            ("v_out_ripple", m.v_out_ripple)
        } else {
            let last =
                run.view(&[Signal::Output], outcome.stop - 3.0 / m.frequency, outcome.stop, 1).traces[0].1[0];
            ("v_out_cycle_ripple", f64::from(last.max - last.min))
        });
    }
    if outcome.steady.is_none() {
        peaks.push(("i_l_highest", highest(Signal::Inductor)));
    }
    let worst = |pairs: &[(&'static str, f64)]| {
        let errors = pairs.iter().map(|&(key, ours)| ((ours / theirs[key] - 1.0).abs(), key));
        errors.max_by(|a, b| a.0.total_cmp(&b.0)).unwrap()
    };
    // A fault's consequences are timed from the fault, which is the stricter test.
    let first = |kind: &str| outcome.events.iter().find(|event| event.kind == kind).map(|event| event.time);
    let cause = first("stimulus").unwrap_or(0.0);
    let mut time = (0.0, "");
    for (kind, key) in [
        ("switching", "t_switching"),
        ("string-dropped", "t_string_dropped"),
        ("latched-off", "t_latched_off"),
    ] {
        let ours = first(kind).filter(|_| kind != "switching" || link.contains("startup"));
        assert_eq!(ours.is_some(), theirs.contains_key(key), "{key}: {ours:?} against {:?}", theirs.get(key));
        let error = ours.map(|ours| (((ours - cause) / (theirs[key] - cause) - 1.0).abs(), key));
        time = error.filter(|error| error.0 > time.0).unwrap_or(time);
    }
    let (mean, peak) = (worst(&means), worst(&peaks));
    let cell = |(error, key): (f64, &str)| {
        if key.is_empty() { String::new() } else { format!("{:.2} % (`{key}`)", 100.0 * error) }
    };
    println!("| {} | {} | {} | {} |", name.replace('_', " "), cell(mean), cell(peak), cell(time));
    let agrees = mean.0 < MEAN && peak.0 < PEAK && time.0 < TIME;
    if agrees { Ok(()) } else { Err(format!("{means:?} {peaks:?} against {theirs:?}")) }
}

/// The means of the output, the LED current and the inductor current over each clock cycle from a time on.
fn cycle_means(circuit: &Circuit, period: f64, from: f64) -> Vec<[f64; 3]> {
    let folder = tempfile::tempdir().unwrap();
    let dump = ".control\nrun\nwrdata waves v(out) i(vload) i(vl)\nquit\n.endc\n.end";
    ngspice_in(&folder, &circuit.netlist().unwrap().replace("\n.end\n", &format!("\n{dump}\n")));
    let text = std::fs::read_to_string(folder.path().join("waves")).unwrap();
    let rows: Vec<Vec<f64>> = text
        .lines()
        .map(|line| line.split_whitespace().map(|word| word.parse().unwrap()).collect())
        .collect();
    // The time and the three integrals of each cycle.
    let mut cycles: Vec<[f64; 4]> = Vec::new();
    for pair in rows.windows(2).filter(|pair| pair[0][0] >= from) {
        let (cycle, step) = (((pair[0][0] - from) / period) as usize, pair[1][0] - pair[0][0]);
        cycles.resize(cycle + 1, [0.0; 4]);
        cycles[cycle][3] += step;
        (0..3).for_each(|k| cycles[cycle][k] += 0.5 * (pair[0][2 * k + 1] + pair[1][2 * k + 1]) * step);
    }
    cycles
        .iter()
        .filter(|sums| sums[3] > 0.9 * period)
        .map(|sums| [0, 1, 2].map(|k| sums[k] / sums[3]))
        .collect()
}

/// Prints a table's row.
fn assert_agree(name: &str, figure: &str, ours: f64, theirs: f64) {
    const SWING: f64 = 0.05;
    let error = (ours / theirs - 1.0).abs();
    println!("| {} | {figure} | {ours:.4} | {theirs:.4} | {:.2} % |", name.replace('_', " "), 100.0 * error);
    assert!(error < SWING, "{figure}: {ours} against {theirs}");
}

/// The ripple and the modulation from `from` on.
fn compare_swing(name: &str, link: &str, clock: f64, from: f64) {
    let circuit = Design::from_link(link).circuit().unwrap();
    let (ours, cycles) = (circuit.swing(), cycle_means(&circuit, 1.0 / clock, from));
    let range =
        |k: usize| [f64::min, f64::max].map(|pick| cycles.iter().map(|cycle| cycle[k]).reduce(pick).unwrap());
    let ([low, high], [dark, bright]) = (range(0), range(1));
    assert_agree(name, "ripple", ours.ripple, high - low);
    if !ours.is_bursting {
        assert_agree(name, "modulation", ours.modulation, (bright - dark) / (bright + dark));
    }
}

/// The least supply is the highest mean over any stretch, less what the capacitor gives in it.
fn compare_surge(name: &str, link: &str, clock: f64, what: Stressed, stop: &str) {
    let circuit = Design::from_link(link).circuit().unwrap();
    let ours = circuit.stresses().into_iter().find(|stress| stress.what == what).unwrap().typical;
    let mut run = ours.run_of(circuit.design());
    run.set(Key::Stop, stop).unwrap();
    let cycles = cycle_means(&run.circuit().unwrap(), 1.0 / clock, 0.0);
    let bridged = 0.05 * ours.vin * circuit.number(Key::CIn).unwrap() * clock;
    let from = |first: usize| {
        let sums = cycles[first..].iter().scan(-bridged, |sum, cycle| {
            *sum += cycle[2];
            Some(*sum)
        });
        sums.zip(1..).map(|(sum, count)| sum / f64::from(count)).fold(0.0, f64::max)
    };
    assert_agree(name, "surge", ours.value, (0..cycles.len()).map(from).fold(0.0, f64::max));
}

macro_rules! checks {
    ($($name:ident: $compare:ident($base:ident $extra:literal, $($more:expr),*),)*) => {$(
        #[test]
        #[ignore = "needs ngspice and minutes"]
        fn $name() {
            super::$compare(stringify!($name), &format!("{}&{}", super::$base, $extra), $($more),*);
        }
    )*};
}

/// For `scripts/bench`: ngspice's time for the link in `TIMED`, at the coarsest step at which it agrees.
#[test]
#[ignore = "needs ngspice and minutes"]
fn time_at_the_coarsest_step() {
    let link = std::env::var("TIMED").unwrap_or(format!("{SENSE}&vin=5&leds=3s1p&rset=0.57&stop=0.2m"));
    let circuit = Design::from_link(&link).circuit().unwrap();
    let netlist = circuit.netlist().unwrap();
    let timed = |step: u32| {
        let (start, coarser) = (std::time::Instant::now(), netlist.replace(" 6n ", &format!(" {step}n ")));
        let theirs = ngspice(&coarser);
        let seconds = start.elapsed().as_secs_f64();
        agreement(&format!("{step} ns"), &circuit, &theirs).is_ok().then_some((step, seconds))
    };
    let (step, seconds) = [800, 200, 50, 6].into_iter().find_map(timed).expect("6 ns agrees");
    println!("ngspice agrees at {step} ns in {seconds} s");
}

macro_rules! cases {
    ($($name:ident: $base:ident $extra:literal,)*) => {$(
        #[test]
        #[ignore = "needs ngspice and minutes"]
        fn $name() {
            super::compare(stringify!($name), &format!("{}&{}", super::$base, $extra));
        }
    )*};
}

const DUAL: &str = "chip=TPS61163A&vin=3.6&vf=3&dcr=0.2";
const DUAL_D: &str = "chip=TPS61162D&vin=4.2&vf=3&dcr=0.125";
const SENSE: &str = "chip=TPS61165&vf=3.2&l=10u&dcr=0.09";
const SIX: &str = "chip=TPS65142&vf=3.2&riset=61.9k&l=10u&dcr=0.2";

const SMALL: &str = "chip=TPS61161&vin=3.6&vf=3.2&l=22u&dcr=0.36";
const FIXED_OFF: &str = "chip=TPS61169&vin=3.6&vf=3&inductor=LPS4018-472ML&diode=NSR0240";

const BIPOLAR: &str = "chip=AP3031&vin=5&vf=3.2&leds=3s7p&rset=1.43&l=6.8u&dcr=0.06";
const OWN_DIODE: &str = "chip=AP3019A&vin=3.6&vf=3.2&leds=5s1p&rset=10&l=22u&dcr=0.4&cout=220n";
const CREEPING: &str = "chip=CAT4238&vin=5&vf=3.2&leds=8s1p&rset=15&l=47u&dcr=0.42&cout=220n";
const FALLING: &str = "chip=MP3302&vin=3.6&vf=3.2&l=10u&dcr=0.1&cout=1u";
const STEPPED: &str = "chip=PT4103&vin=4.2&vf=3.2&leds=5s1p&rset=5.2&l=22u&dcr=0.5&cout=470n";

mod quick {
    checks! {
        pt4103_swing_when_chopped: compare_swing(STEPPED "pwm_freq=1k&duty=0.5&stop=2m", 1.25e6, 1e-3),
        pt4103_surge_at_start: compare_surge(STEPPED "cin=10u", 1.25e6, super::Stressed::SupplyAtStart, "0.6m"),
    }
    cases! {
        ap3031_bipolar_switch: BIPOLAR "stop=0.4m",
        ap3019a_own_diode: OWN_DIODE "stop=0.4m",
        cat4238_clamp_that_creeps: CREEPING "events=0.05m:open:all&stop=2m",
        pt4103_chopped: STEPPED "pwm_freq=1k&duty=0.3&stop=2m",
        pt4103_latch_at_the_output: STEPPED "events=0.05m:open:all&stop=0.4m",
        tps61163a_continuous: DUAL "leds=7s2p&riset=63.4k&l=10u&stop=1m",
        tps61162d_discontinuous: DUAL_D "leds=5s1p&riset=127k&l=4.7u&stop=1m",
        tps61163a_startup: DUAL "leds=5s2p&riset=63.4k&l=10u&scenario=startup&stop=7m",
        tps61163a_open_string: DUAL "leds=7s2p&riset=63.4k&l=10u&events=0.1m:open:1&stop=3m",
        tps61165_continuous: SENSE "vin=5&leds=3s1p&rset=0.57&stop=1m",
        tps61165_discontinuous: SENSE "vin=12&leds=8s1p&rset=10&stop=1m",
        tps61165_startup: SENSE "vin=5&leds=3s1p&rset=0.57&scenario=startup&stop=10m",
        tps61165_open_string: SENSE "vin=3.6&leds=8s1p&rset=10&events=0.1m:open:1&stop=1m",
        tps61165_uneven_strings: SENSE "vin=12&leds=6s3p&vf_min=2.9&vf_max=3.4&rset=3.3&corner=mismatch&stop=0.5m",
        tps61165_zener_across_open_leds: SENSE "vin=5&leds=6s1p&rset=5&clamp_v=24&events=0.1m:open:1&stop=1.5m",
        tps61169_continuous: FIXED_OFF "leds=6s1p&rset=3.4&stop=1m",
        tps61169_discontinuous: FIXED_OFF "leds=10s1p&rset=20&stop=1m",
        tps61169_startup: FIXED_OFF "leds=10s1p&rset=10.2&scenario=startup&stop=4m",
        tps61169_open_string: FIXED_OFF "leds=10s1p&rset=10.2&events=0.1m:open:1&stop=0.3m",
        tps65142_continuous: SIX "vin=8&leds=10s6p&stop=1m",
        tps65142_discontinuous: SIX "vin=18&leds=10s3p&stop=1m",
        tps65142_startup: SIX "vin=10.8&leds=6s6p&scenario=startup&stop=5m",
        tps65142_open_string: SIX "vin=10.8&leds=11s6p&events=0.1m:open:1&stop=3.5m",
    }
}

mod full {
    checks! {
        ap3031_swing_in_standby: compare_swing(BIPOLAR "pwm_freq=10k&duty=0.5&stop=1m", 1e6, 0.8e-3),
        tps61163a_swing_in_bursts: compare_swing(DUAL "leds=7s2p&riset=63.4k&l=10u&duty=0.01&stop=2m", 1.2e6, 1e-3),
        tps61169_swing_of_a_slow_signal: compare_swing(FIXED_OFF "leds=6s1p&rset=3.4&pwm_freq=2k&duty=0.6&events=0:duty:0.6&stop=6m", 2e5, 5e-3),
        tps65142_swing_when_chopped: compare_swing(SIX "vin=10.8&leds=10s6p&pwm_freq=1k&duty=0.5&stop=6m", 1e6, 5e-3),
        pt4103_surge_at_pulses: compare_surge(STEPPED "pwm_freq=1k&duty=0.5&cin=4.7u", 1.25e6, super::Stressed::SupplyAtPulses, "2m"),
        tps61165_surge_unplugged: compare_surge(SENSE "vin=3.6&leds=8s1p&rset=10&cin=22u", 1.2e6, super::Stressed::SupplyUnplugged, "1.6m"),
    }
    cases! {
        ap3031_clamp: BIPOLAR "events=0.05m:open:all&stop=0.5m",
        ap3031_chopped_in_standby: BIPOLAR "pwm_freq=5k&duty=0.5&stop=1m",
        ap3031_startup: BIPOLAR "scenario=startup&stop=1m",
        cat4238_chopped: CREEPING "pwm_freq=2k&duty=0.5&stop=1m",
        mp3302_limit_that_falls_with_the_duty: FALLING "leds=9s4p&rset=1.5&stop=0.6m",
        mp3302_latch_on_sw: FALLING "leds=8s1p&rset=10&events=0.05m:open:all&stop=0.5m",
        pt4103_startup: STEPPED "scenario=startup&stop=1m",
        tps61163a_long_strings_worst_corner: DUAL "leds=8s2p&riset=63.4k&l=10u&corner=worst&stop=2m",
        tps61163a_saturating_inductor_and_esr: DUAL "leds=10s2p&riset=63.4k&l=4.7u&isat=0.7&esr=20m&stop=2m",
        tps61163a_long_startup: DUAL "leds=10s2p&riset=63.4k&l=4.7u&scenario=startup&stop=12m",
        tps61163a_all_open: DUAL "leds=7s2p&riset=63.4k&l=10u&events=0.1m:open:all&stop=1m",
        tps61163a_one_led_shorted: DUAL "leds=7s2p&riset=63.4k&l=10u&events=0.1m:short:1:1&stop=1m",
        tps61163a_line_step: DUAL "leds=7s2p&riset=63.4k&l=10u&events=0.1m:vin:3&stop=3m",
        tps61163a_zener_across_the_output: DUAL "leds=5s2p&riset=63.4k&l=10u&clamp_v=20&events=0.1m:open:all&stop=1m",
        tps61162d_open_string: DUAL_D "leds=5s2p&riset=63.4k&l=6.8u&events=0.1m:open:2&stop=5m",
        tps61162d_dimming_step: DUAL_D "leds=6s2p&riset=63.4k&l=10u&events=0.1m:duty:60%25&stop=6m",
        tps61165_parallel_strings_one_open: SENSE "vin=5&leds=3s4p&rset=2.5&events=0.1m:open:2&stop=2m",
        tps61165_easyscale_step: SENSE "vin=5&leds=3s1p&rset=0.57&code=31&events=0.1m:code:23&stop=4m",
        tps61165_restart_with_a_switch: SENSE "vin=8.5&leds=3s1p&rset=2&disconnect=on&events=0.1m:disable;3m:enable&stop=13m",
        tps61165_replug: SENSE "vin=5&leds=3s1p&rset=1.5&events=0.1m:open:all;1m:reconnect:all&stop=1.01m",
        tps61161_continuous: SMALL "leds=8s1p&rset=10&stop=2m",
        tps61161_open_string: SMALL "leds=8s1p&rset=10&events=0.1m:open:1&stop=1m",
        tps61169_dimming_step: FIXED_OFF "leds=10s1p&rset=10.2&events=0.1m:duty:10%25&stop=6m",
        tps65142_all_open: SIX "vin=10.8&leds=11s6p&events=0.1m:open:all&stop=2m",
        tps65142_long_startup: SIX "vin=10.8&leds=10s6p&scenario=startup&stop=10m",
        tps65142_avdd_continuous: SIX "vin=10.8&leds=10s6p&scenario=avdd-steady&stop=1m",
        tps65142_avdd_discontinuous: SIX "vin=10.8&leds=10s6p&scenario=avdd-steady&avdd_freq=low&avdd_load=10m&vgh_load=1m&vgl_load=1m&stop=1m",
        tps65142_avdd_startup: SIX "vin=10.8&leds=10s6p&scenario=avdd-startup",
    }
}

//! The fast path against the one that computes every cycle.

use crate::draws::{at_current, chops, draw};
use crate::*;
use boostlight_engine::sim::{Bin, Run, Signal, Simulation};
use rand::{Rng, SeedableRng, seq::IndexedRandom};
use rand_pcg::Pcg64Mcg;

const CLOSE: f64 = 2e-3;
const SIGNALS: [Signal; 6] =
    [Signal::Switch, Signal::Inductor, Signal::Output, Signal::Load, Signal::Comp, Signal::Junction];
/// At most this share of the runs may differ from the plain path, and be held only to that path's own spread.
const MOST_CHAOTIC: f64 = 0.03;
/// The same for the chips that chop their converter: each start runs into the current limit, where chaos lives.
const MOST_CHAOTIC_IF_CHOPPED: f64 = 0.08;
const CORNERS: [&str; 7] = ["typical", "worst", "high-f", "high-l", "high-l-f", "light", "fault"];
const SCENARIOS: [&str; 9] = [
    "startup",
    "shutdown",
    "dimming-step",
    "line-step",
    "brownout",
    "open-string",
    "open-all",
    "short-led",
    "overheat",
];

fn both(circuit: &Circuit, signals: &[Signal]) -> [Run; 2] {
    let start = || Simulation::new(circuit).with_overview(signals);
    [start().finish(), start().cycle_by_cycle().finish()]
}

fn kinds(run: &Run) -> Vec<&str> {
    run.outcome().events.iter().map(|event| event.kind.as_str()).collect()
}

/// Each with its name, and the size against which it is judged: the most that the signal reaches in the run.
fn figures(run: &Run) -> Vec<(String, f64, f64)> {
    let outcome = run.outcome();
    // Events fall on clock edges, which are up to 0.2 % of a millisecond apart.
    let mut all: Vec<_> =
        outcome.events.iter().map(|event| (event.kind.clone(), event.time, event.time.max(1e-3))).collect();
    for (signal, bins) in run.view(&SIGNALS, 0.0, outcome.stop, 40).traces {
        let (whole, last) = (Bin::merged(&bins), outcome.measurements);
        let scale = f64::from(whole.max).max(5e-3);
        let more: Vec<f64> = match signal {
            Signal::Inductor => vec![last.i_l_peak, last.i_l_mean],
            Signal::Load => vec![last.i_out],
            Signal::Output | Signal::Junction => bins.iter().map(|bin| bin.mean.into()).collect(),
            _ => Vec::new(),
        };
        let values = [whole.max.into(), whole.mean.into()].into_iter().chain(more);
        all.extend(values.enumerate().map(|(index, value)| (format!("{signal:?} {index}"), value, scale)));
    }
    all
}

/// The first figure that is further than 0.2 % from all of the references, beyond their own spread.
fn difference(fast: &Run, references: &[Run]) -> Option<String> {
    let alike: Vec<_> = references.iter().filter(|run| kinds(run) == kinds(fast)).map(figures).collect();
    if alike.is_empty() {
        return Some(format!("events {:?} against {:?}", kinds(fast), kinds(&references[0])));
    }
    figures(fast).into_iter().enumerate().find_map(|(index, (name, value, scale))| {
        let [low, high] =
            [f64::min, f64::max].map(|pick| alike.iter().map(|all| all[index].1).reduce(pick).unwrap());
        let slack = CLOSE * scale + (high - low);
        (value < low - slack || value > high + slack)
            .then(|| format!("{name}: {value} against {low} to {high}"))
    })
}

/// Plain runs with the inductance changed by some parts in 100,000. At the current limit or between
/// skipped pulses the circuit is chaotic, and these differ among themselves.
fn nudged(circuit: &Circuit) -> Vec<Run> {
    let henries = 1e-6 * circuit.form_text(boostlight_engine::Key::L).unwrap().parse::<f64>().unwrap();
    let run = |step: i32| {
        let change = format!("l={:e}", henries * (1.0 + 1e-5 * f64::from(step)));
        let circuit = crate::circuit(&circuit.design().to_link(), &change);
        Simulation::new(&circuit).with_overview(&SIGNALS).cycle_by_cycle().finish()
    };
    (-5..=5).map(run).collect()
}

/// `LEAP_DESIGNS=2000` asks for more.
#[test]
fn leaps_keep_the_events_the_peaks_and_the_means() {
    let count: u64 = std::env::var("LEAP_DESIGNS").map_or(150, |text| text.parse().unwrap());
    // The runs and the chaotic ones among them, of the other chips and of those that chop.
    let (mut wrong, mut tally) = (Vec::new(), [[0u32; 2]; 2]);
    for seed in 0..count {
        let mut rng = Pcg64Mcg::seed_from_u64(seed);
        let chip = *Chip::all().choose(&mut rng).unwrap();
        let design = at_current(&draw(&mut rng, chip), chip, rng.random_range(5e-3..25e-3));
        let light = if rng.random_bool(0.6) { "&sim_light=full" } else { "" };
        let (scenario, corner) = (SCENARIOS.choose(&mut rng).unwrap(), CORNERS.choose(&mut rng).unwrap());
        let circuit = circuit(&design, &format!("scenario={scenario}&corner={corner}{light}"));
        let [fast, plain] = both(&circuit, &SIGNALS);
        let [runs, chaotic] = &mut tally[usize::from(chops(chip))];
        *runs += 1;
        if difference(&fast, &[plain]).is_some() {
            *chaotic += 1;
            let found = difference(&fast, &nudged(&circuit));
            wrong.extend(found.map(|found| format!("{found}\n    {}", circuit.design().to_link())));
        }
    }
    println!(
        "Runs, and those held only to the spread of the plain path, without and with chopping: {tally:?}"
    );
    assert!(wrong.is_empty(), "{} wrong:\n{}", wrong.len(), wrong.join("\n"));
    for ([runs, chaotic], most) in tally.into_iter().zip([MOST_CHAOTIC, MOST_CHAOTIC_IF_CHOPPED]) {
        assert!(f64::from(chaotic) <= most * f64::from(runs), "{chaotic} of {runs} runs are chaotic");
    }
}

#[test]
fn a_close_view_inside_a_leap_shows_the_true_cycles() {
    let runs = both(&circuit(DUAL, "scenario=dimming-step"), &SIGNALS);
    let [fast, plain] = runs.each_ref().map(|run| run.view(&[Signal::Inductor], 14.5e-3, 14.503e-3, 60));
    let swing = Bin::merged(&plain.traces[0].1);
    assert!(swing.max - swing.min > 0.1);
    for (a, b) in fast.traces[0].1.iter().zip(&plain.traces[0].1) {
        assert!(f64::from((a.mean - b.mean).abs() / swing.max) < CLOSE, "{a:?} {b:?}");
    }
}

#[test]
fn the_overview_has_the_pwm_edges_that_a_leap_passes() {
    let [run, _] = both(&circuit(DUAL, "duty=0.5&pwm_freq=10k&scenario=line-step"), &[Signal::Pwm]);
    let bins = run.view(&[Signal::Pwm], 6e-3, 7e-3, 100).traces.remove(0).1;
    let rises = bins.windows(2).filter(|pair| pair[0].mean < 0.5 && pair[1].mean >= 0.5).count();
    assert!((9..=10).contains(&rises), "{rises}");
    assert_near(f64::from(Bin::merged(&bins).mean), 0.5, 0.02);
}

/// A slowdown fails here without a clock. The plain path takes 1,000 to 1,200 cycles a millisecond.
#[test]
fn a_run_computes_few_of_its_cycles() {
    for (base, changes, most) in [
        (DUAL, "scenario=startup", 3000),
        (DUAL, "scenario=dimming-step", 5500),
        (DUAL, "scenario=line-step&duty=0.25", 1800),
        (SENSE, "scenario=startup", 3300),
        (SENSE, "scenario=startup&stop=1", 4200),
        (SENSE, "scenario=open-all", 650),
        (SIX, "scenario=shutdown", 250),
        (FIXED_OFF, "scenario=line-step", 5500),
    ] {
        let cycles = circuit(base, changes).simulate().outcome().cycles;
        assert!(cycles <= most, "{base}&{changes}: {cycles}");
    }
}

/// Runs in which no two cycles are alike: a signal on the reference, on the sinks or on the converter, and bursts.
const REPEATING: [(&str, &str); 8] = [
    (SENSE, "pwm_freq=20k&duty=0.5&scenario=startup"),
    (SENSE, "pwm_freq=7.3k&duty=0.3&scenario=dimming-step"),
    (SIX, "pwm_freq=490&duty=0.4"),
    (PT4103, "pwm_freq=980&duty=0.5"),
    (MP3302, "pwm_freq=200&duty=0.3&scenario=startup"),
    (BIPOLAR, "pwm_freq=25k&duty=0.5"),
    (DUAL, "duty=0.02"),
    (DUAL, "code=4&events=150m:vin:3.3;290m:code:300"),
];

#[test]
fn a_state_that_repeats_is_computed_once_and_keeps_the_events_the_peaks_and_the_means() {
    for (base, changes) in REPEATING {
        let circuit = circuit(&link(base, changes), "stop=0.3");
        let [fast, plain] = both(&circuit, &SIGNALS);
        assert_eq!(difference(&fast, &[plain]), None, "{base}&{changes}");
        let long = crate::circuit(&link(base, changes), "stop=2").simulate().outcome().cycles;

        assert!(long < 100_000, "{base}&{changes}: {long} cycles");
    }
}

#[test]
fn a_close_view_of_a_repeated_stretch_shows_the_true_cycles() {
    let [fast, plain] = both(&circuit(SENSE, "pwm_freq=20k&duty=0.5&scenario=startup&stop=0.2"), &[]);
    assert!(2 * fast.outcome().cycles < plain.outcome().cycles);
    let [fast, plain] =
        [fast, plain].map(|run| run.view(&[Signal::Inductor, Signal::Enable], 0.12, 0.16, 8000));
    for ((_, fast), (_, plain)) in fast.traces.iter().zip(&plain.traces) {
        let most = Bin::merged(plain).max;
        assert!(fast.iter().zip(plain).all(|(a, b)| f64::from((a.mean - b.mean).abs() / most) < CLOSE));
    }
}

/// `REPEAT_DESIGNS=300` asks for more.
#[test]
fn random_dimmed_runs_of_a_quarter_second_agree_with_every_cycle() {
    let count: u64 = std::env::var("REPEAT_DESIGNS").map_or(6, |text| text.parse().unwrap());
    let (mut wrong, mut chaotic) = (Vec::new(), 0);
    for seed in 0..count {
        let mut rng = Pcg64Mcg::seed_from_u64(seed);
        let chip = *Chip::all().choose(&mut rng).unwrap();
        let design = at_current(&draw(&mut rng, chip), chip, rng.random_range(5e-3..25e-3));
        let frequency = (chip.recommended_pwm().unwrap() * rng.random_range(0.5..1.0f64)).round();
        let duty = 0.01f64.powf(rng.random_range(0.0..1.0));
        let circuit = circuit(
            &design,
            &format!("dim=pwm&pwm_freq={frequency}Hz&duty={:.1}%25&stop=0.25", 100.0 * duty),
        );
        let [fast, plain] = both(&circuit, &SIGNALS);
        if difference(&fast, &[plain]).is_some() {
            chaotic += 1;
            let found = difference(&fast, &nudged(&circuit));
            wrong.extend(found.map(|found| format!("{found}\n    {}", circuit.design().to_link())));
        }
    }
    println!("Held only to the spread of the plain path: {chaotic} of {count}");
    assert!(wrong.is_empty(), "{} wrong:\n{}", wrong.len(), wrong.join("\n"));
}

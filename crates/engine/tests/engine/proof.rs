//! Green means that the board works. Realistic designs are raised to the highest current that passes,
//! and the simulator is asked whether they do work, and whether they would with a tenth more.
//! `PROOF_DESIGNS=10000` asks for more, and `--nocapture` prints the tally.

use crate::*;
use boostlight_engine::sim::{Signal, Steady};
use boostlight_engine::{Key, Margin};
use rand::{Rng, SeedableRng, seq::IndexedRandom};
use rand_pcg::Pcg64Mcg;
use std::collections::BTreeMap;

const CORNERS: [&str; 6] = ["typical", "worst", "high-f", "high-l", "high-l-f", "light"];
/// How far the simulated current may fall short of what the corner sets.
const CURRENT: f64 = 0.01;
/// The share of full scale that counts as dark.
const DARK: f64 = 2e-3;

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

fn passes(design: &str) -> bool {
    let circuit = circuit(design, "");
    // The margins are quicker than the findings, which also look for remedies.
    circuit.margins().iter().all(|margin| margin.severity.is_none())
        && circuit.findings().iter().all(|finding| finding.severity == Severity::Note)
}

/// The highest current that passes, within 0.1 %.
fn edge(design: &str, chip: &Chip) -> Option<f64> {
    let top = if chip.sink_count() > 0 { 0.031 } else { 0.5 };
    let mut low = (0..30)
        .map(|step| top * 0.8f64.powi(step))
        .take_while(|&amps| amps > 2e-3)
        .find(|&amps| passes(&at_current(design, chip, amps)))?;
    let mut high = low / 0.8;
    while high / low > 1.001 {
        let middle = (low * high).sqrt();
        if passes(&at_current(design, chip, middle)) { low = middle } else { high = middle }
    }
    Some(low)
}

/// What one run shows to be wrong, if anything, at full brightness.
fn flaw(circuit: &Circuit, corner: &str) -> Option<String> {
    let run = circuit.simulate();
    let (outcome, m) = (run.outcome(), run.outcome().measurements);
    let strings = f64::from(circuit.arrangement().1);
    let (typical, worst) = figure(circuit, "i_led_full");
    let least = circuit.dimming_plan().by_duty.last().unwrap().band.unwrap().0;
    let set = strings
        * match corner {
            "typical" => typical,
            "light" => least,
            _ => worst,
        };
    let limit = |key: Key| circuit.design().spelling(key).map(|_| value_of(circuit, key));
    match outcome.steady.unwrap() {
        Steady::Overloaded | Steady::LatchedOff | Steady::Off if m.i_out < (1.0 - CURRENT) * set => {
            Some("current".into())
        }
        // Ripple that uses up the sinks' headroom costs a little current too.
        _ if m.i_out < (1.0 - 2.0 * CURRENT) * set => Some("current".into()),
        _ if limit(Key::RippleMax).is_some_and(|most| m.v_out_ripple > most) => Some("ripple".into()),
        _ if outcome.i_sat.is_some_and(|i_sat| m.i_l_peak > 1.005 * i_sat) => Some("saturation".into()),
        _ => None,
    }
    .map(|flaw: String| {
        format!(
            "{flaw}: {:?}, {} of {set} A, ripple {}, peak {}",
            outcome.steady, m.i_out, m.v_out_ripple, m.i_l_peak
        )
    })
}

fn value_of(circuit: &Circuit, key: Key) -> f64 {
    let in_form: f64 = circuit.form_text(key).unwrap().parse().unwrap();
    if key.input().form_unit().starts_with('m') { 1e-3 * in_form } else { in_form }
}

fn ends(design: &str) -> Vec<String> {
    circuit(design, "").design().spelling(Key::Vin).unwrap().split("..").map(String::from).collect()
}

/// The design at each corner and each end of its input range.
fn everywhere<'a>(
    design: &'a str,
    corners: &'a [&str],
    changes: &'a str,
) -> impl Iterator<Item = (&'a str, Circuit)> {
    corners.iter().flat_map(move |&corner| {
        ends(design)
            .into_iter()
            .map(move |vin| (corner, circuit(design, &format!("{changes}&corner={corner}&sim_vin={vin}"))))
    })
}

fn dimmed_flaw(circuit: &Circuit, corner: &str) -> Option<String> {
    let (m, duty) = (circuit.simulate().outcome().measurements, value_of(circuit, Key::Duty) / 100.0);
    let (typical, worst) = figure(circuit, "i_led_full");
    // SNVSA40B Figure 5-1: FB starts from 9.7 mV.
    let floor = if circuit.chip() == chip("TPS61169") { 9.7 / 204.0 } else { 0.0 };
    let share = duty + floor * (1.0 - duty);
    let set = f64::from(circuit.arrangement().1) * share * if corner == "typical" { typical } else { worst };
    // The TPS61165's amplifier loses 0.3 mV of its reference, and a chopped load the start of each pulse.
    let is_off = (m.i_out / set - 1.0).abs() > 2.0 * CURRENT + 0.002 / duty;
    let ripples = circuit.design().spelling(Key::RippleMax).is_some()
        && m.v_out_ripple > value_of(circuit, Key::RippleMax);
    (is_off || ripples).then(|| format!("dimmed: {} of {set} A, ripple {}", m.i_out, m.v_out_ripple))
}

/// The output starts from rest, so that no charge left in the capacitor lights the LEDs.
fn dark_flaw(circuit: &Circuit) -> Option<String> {
    let lit = circuit.simulate().outcome().measurements.i_out / f64::from(circuit.arrangement().1);
    (lit > DARK * figure(circuit, "i_led_full").0).then(|| format!("shut down: {lit} A"))
}

fn start_flaw(circuit: &Circuit) -> Option<String> {
    let run = circuit.simulate();
    if let Some(latch) = run.outcome().events.iter().find(|event| event.kind == "latched-off") {
        return Some(format!("start-up: latched off at {} s", latch.time));
    }
    // The current limit has no slope compensation, and can hold a converter that has once run into it.
    let (lit, set) = (
        run.outcome().measurements.i_out,
        f64::from(circuit.arrangement().1) * figure(circuit, "i_led_full").1,
    );
    let is_short = |amps: f64| amps < (1.0 - 2.0 * CURRENT) * set;
    // A dialled output may still be stepping about its goal.
    let lasting = || f64::from(run.view(&[Signal::Load], 40e-3, 60e-3, 1).traces[0].1[0].mean);
    (is_short(lit) && is_short(lasting())).then(|| format!("start-up: ends at {lit} of {set} A"))
}

fn flaws(design: &str) -> Vec<String> {
    let located = |circuit: &Circuit, flaw: Option<String>| {
        flaw.map(|flaw| format!("{flaw}\n    {}", circuit.design().to_link()))
    };
    let full = everywhere(design, &CORNERS, "sim_light=full")
        .filter_map(|(corner, c)| located(&c, flaw(&c, corner)));
    let dimmed =
        everywhere(design, &CORNERS[..2], "").filter_map(|(corner, c)| located(&c, dimmed_flaw(&c, corner)));
    let shut_down =
        everywhere(design, &["typical", "worst", "light"], "scenario=startup&events=0:disable&stop=0.3m");
    let started = everywhere(design, &CORNERS[1..2], "sim_light=full&scenario=startup&stop=60m")
        .filter_map(|(_, c)| located(&c, start_flaw(&c)));
    full.chain(dimmed)
        .chain(started)
        .chain(shut_down.filter_map(|(_, c)| located(&c, dark_flaw(&c))))
        .collect()
}

/// Whether a run breaks the limit that a margin is about.
fn breaks(margin: &Margin, circuit: &Circuit) -> bool {
    let outcome = circuit.simulate().outcome().clone();
    let is_past = match margin.rule {
        "output-ripple" => outcome.measurements.v_out_ripple > margin.limit,
        "inductor-saturation" => outcome.measurements.i_l_peak > margin.limit,
        _ => false,
    };
    is_past || matches!(outcome.steady, Some(Steady::Overloaded | Steady::LatchedOff))
}

/// What one design shows.
#[derive(Default)]
struct Verdict {
    /// The rule that stops the current from rising.
    stopped_by: &'static str,
    flaws: Vec<String>,
    /// Where the real losses alone object: whether the simulator fails with a tenth more current.
    confirmed: Option<bool>,
}

fn judge_seed(seed: u64) -> (String, Verdict) {
    let mut rng = Pcg64Mcg::seed_from_u64(seed);
    let chip = Chip::all()[seed as usize % Chip::all().len()];
    let (design, amps) = loop {
        let design = draw(&mut rng, chip);
        if let Some(amps) = edge(&design, chip) {
            break (design, amps);
        }
    };
    judge(&design, chip, amps)
}

fn judge(design: &str, chip: &Chip, amps: f64) -> (String, Verdict) {
    let (at_edge, past) =
        (at_current(design, chip, amps), circuit(&at_current(design, chip, 1.002 * amps), ""));
    let Some(objection) = past.findings().into_iter().find(|finding| finding.severity != Severity::Note)
    else {
        // Ringing can leave a narrow band of currents that fail between two that pass.
        return (
            at_edge.clone(),
            Verdict { stopped_by: "a narrow band", flaws: flaws(&at_edge), confirmed: None },
        );
    };
    let alone = past.margins().into_iter().find(|margin| {
        margin.rule == objection.rule
            && margin.usage_by_equations <= 1.0
            && objection.message.contains("real losses")
            // These two rest on the assumed loop, and hardly move with the current.
            && margin.rule != "subharmonic"
            && !objection.message.contains("overshoot")
    });
    let confirmed = alone.map(|margin| {
        let more = at_current(design, chip, 1.1 * amps);
        everywhere(&more, &CORNERS, "sim_light=full").any(|(_, circuit)| breaks(&margin, &circuit))
    });
    (at_edge.clone(), Verdict { stopped_by: objection.rule, flaws: flaws(&at_edge), confirmed })
}

#[test]
fn what_passes_works_and_what_the_losses_refuse_does_not() {
    let count: u64 = std::env::var("PROOF_DESIGNS").map_or(120, |text| text.parse().unwrap());
    let threads = std::thread::available_parallelism().map_or(1, usize::from);
    let verdicts: Vec<(String, Verdict)> = std::thread::scope(|scope| {
        let share = |first: u64| {
            scope.spawn(move || (first..count).step_by(threads).map(judge_seed).collect::<Vec<_>>())
        };
        (0..threads as u64)
            .map(share)
            .collect::<Vec<_>>()
            .into_iter()
            .flat_map(|thread| thread.join().unwrap())
            .collect()
    });
    let mut tally: BTreeMap<&str, [u32; 2]> = BTreeMap::new();
    let mut wrong = Vec::new();
    for (design, verdict) in &verdicts {
        let [stopped, by_losses] = tally.entry(verdict.stopped_by).or_default();
        *stopped += 1;
        *by_losses += u32::from(verdict.confirmed.is_some());
        wrong.extend(verdict.flaws.first().cloned());
        if verdict.confirmed == Some(false) {
            wrong.push(format!("too cautious about {}\n    {design}", verdict.stopped_by));
        }
    }
    println!(
        "{count} designs. For each rule, how many it stops, and how many by the losses alone: {tally:?}"
    );
    assert!(wrong.is_empty(), "{} wrong:\n{}", wrong.len(), wrong.join("\n"));
    assert!(
        tally.values().map(|counts| counts[1]).sum::<u32>() as u64 > count / 10,
        "the losses hardly ever decide"
    );
}

/// At a light load the duty hardly moves with the current, so any caution about it counts many times.
#[test]
fn a_level_duty_is_refused_only_where_it_soon_reaches_its_limit() {
    for design in [
        "chip=TPS61162A&vin=2.83..3.16&leds=8s2p&vf=2.86&l=6.51u&dcr=0.06&cout=1.12u&isat=0.74&esr=0.25",
        "chip=TPS61163A&vin=3.37..3.91&leds=9s2p&vf=3.03&l=8.12u&dcr=0.08&cout=1.39u&isat=1.22&eta=1&eta_typ=1",
        "chip=TPS61163A&vin=3.76..5.5&leds=11s2p&vf=2.85&l=6.1u&dcr=0.11&cout=1.81u",
    ] {
        let (design, chip) = (format!("{design}&duty=0.5"), Design::from_link(design).design.chip().unwrap());
        let (link, verdict) = judge(&design, chip, edge(&design, chip).unwrap());
        let found = (verdict.stopped_by, verdict.confirmed, verdict.flaws);
        assert_eq!(found, ("max-duty", Some(true), Vec::new()), "{link}");
    }
}

#[test]
fn a_start_up_that_sticks_at_the_current_limit_does_not_pass() {
    let design = "chip=TPS61161&vin=2.7..3.25&leds=8s2p&vf=3.03&rset=5.69&l=20.8u&isat=1.11&dcr=0.16&l_tol=0.1&cout=8.05u&ta=85&eta=1";
    let started = circuit(design, "scenario=startup&corner=worst&sim_vin=2.7&stop=60m");
    assert!(start_flaw(&started).is_some_and(|flaw| flaw.contains("ends at")));
    assert_eq!(severity(&started, "peak-current"), Some(Severity::Warning));
}

#[test]
fn ti_s_own_circuits_have_no_error() {
    let sense = "chip=TPS61165&vf=3.2&inductor=A915_Y-100M";
    for (base, changes) in [
        // SLVS790E Figures 8, 17 and 18.
        (sense, "vin=5&leds=3s1p&rset=0.57"),
        (sense, "vin=3..6&leds=3s9p&rset=1.1"),
        (sense, "vin=12&leds=6s1p&rset=0.57"),
        // SLVSC26's typical application.
        (DUAL, "chip=TPS61162A&vin=2.7..6.5&leds=7s2p&l=4.7u"),
        (DUAL, "chip=TPS61162D&vin=2.7..6.5&leds=7s2p&l=4.7u"),
        (DUAL, "vin=2.7..6.5&leds=10s2p&l=4.7u"),
        // SNVSA40B Figure 7-1.
        (FIXED_OFF, "vin=2.7..5.5"),
        // SLVSAX5's.
        (SIX, "vin=10.8&bias_vin=3.3&avdd=9&avdd_load=300m&vgh=24&vgh_load=20m&vgl=-6&vgl_load=20m"),
    ] {
        let findings = circuit(base, changes).findings();
        assert!(
            findings.iter().all(|finding| finding.severity != Severity::Error),
            "{changes}: {findings:#?}"
        );
    }
}

//! Green means that the board works. Realistic designs are raised to the highest current that passes,
//! and the simulator is asked whether they do work, and whether they would with a tenth more.
//! `PROOF_DESIGNS=10000` asks for more, and `--nocapture` prints the tally. The rules are tuned on the seeds from 0 up.
//! `PROOF_FIRST_SEED` picks others, for a figure that is to be published.

use crate::draws::{at_current, chops, draw_any};
use crate::flaws::{CORNERS, everywhere, flaws, inductor_rms, start_flaw};
use crate::*;
use boostlight_engine::Margin;
use boostlight_engine::sim::Steady;
use rand::SeedableRng;
use rand_pcg::Pcg64Mcg;
use std::collections::BTreeMap;

fn passes(design: &str) -> bool {
    let circuit = circuit(design, "");
    // The margins are quicker than the objections.
    circuit.margins().iter().all(|margin| margin.severity.is_none())
        && circuit.objections().iter().all(|finding| finding.severity == Severity::Note)
}

/// The highest current that passes, within 0.1 %.
fn edge(design: &str, chip: &Chip) -> Option<f64> {
    // A low reference would need too small a resistor for more.
    let top = if chip.sink_count() > 0 {
        0.031
    } else if chip.is_custom() || chops(chip) {
        0.3
    } else {
        0.5
    };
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

/// Whether a run breaks the limit that a margin is about.
fn breaks(margin: &Margin, circuit: &Circuit) -> bool {
    let outcome = circuit.simulate().outcome().clone();
    let is_past = match margin.rule {
        "output-ripple" => outcome.measurements.v_out_ripple > margin.limit,
        "inductor-saturation" | "diode-peak" => outcome.measurements.i_l_peak > margin.limit,
        "inductor-heating" => inductor_rms(&outcome) > margin.limit,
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
    // After the last chip comes a custom one.
    let kind = Chip::all().get(seed as usize % (Chip::all().len() + 1)).copied();
    loop {
        let (design, chip) = draw_any(&mut rng, kind);
        if let Some(amps) = edge(&design, &chip) {
            break judge(&design, &chip, amps);
        }
    }
}

fn judge(design: &str, chip: &Chip, amps: f64) -> (String, Verdict) {
    let (at_edge, past) =
        (at_current(design, chip, amps), circuit(&at_current(design, chip, 1.002 * amps), ""));
    let Some(objection) = past.objections().into_iter().find(|finding| finding.severity != Severity::Note)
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
    let setting = |name: &str, usual: u64| std::env::var(name).map_or(usual, |text| text.parse().unwrap());
    let (count, start) = (setting("PROOF_DESIGNS", 120), setting("PROOF_FIRST_SEED", 0));
    let threads = std::thread::available_parallelism().map_or(1, usize::from);
    let verdicts: Vec<(String, Verdict)> = std::thread::scope(|scope| {
        let share = |first: u64| {
            scope.spawn(move || {
                (start + first..start + count).step_by(threads).map(judge_seed).collect::<Vec<_>>()
            })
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

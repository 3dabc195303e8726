//! The engine through its public interface.

mod advice;
mod analyses;
mod behaviour;
mod bench;
mod bias;
mod boards;
mod captures;
mod conditions;
mod custom;
mod draws;
mod drivers;
mod easyscale;
mod equations;
mod firmware;
mod flaws;
mod foreign;
mod format;
mod generate;
mod instruments;
mod kicad;
mod leaps;
mod loads;
mod manual;
mod neighbours;
mod ordering;
mod other_makers;
mod panels;
mod parts;
mod proof;
mod protection;
mod pwm;
mod recordings;
mod reference;
mod robustness;
mod rules;
mod scope;
mod sources;
mod stresses;
mod suggest;
mod verdicts;
mod written;

use boostlight_engine::sim::{Bin, Outcome, Run, Signal};
use boostlight_engine::{Chip, Circuit, Design, Finding, Severity};

const DUAL: &str = "chip=TPS61163A&vin=3.3..4.2&leds=7s2p&vf=3&riset=63.4k&l=10u";
const SENSE: &str = "chip=TPS61165&vin=5&leds=3s1p&vf=3.2&rset=1.1&l=10u";
const SIX: &str = "chip=TPS65142&vin=9..13&leds=10s6p&vf=3.2&riset=61.9k&l=10u";
const FIXED_OFF: &str = "chip=TPS61169&vin=3.6&leds=10s1p&vf=3&rset=10.2&l=4.7u";
const BIPOLAR: &str = "chip=AP3031&vin=5&vf=3.2&leds=3s7p&rset=1.43&l=6.8u";
const MP3302: &str = "chip=MP3302&vin=5&leds=6s1p&vf=3.2&rset=10&l=10u";
const PT4103: &str = "chip=PT4103&vin=5&leds=6s1p&vf=3.2&rset=10.4&l=22u";
/// SLVS790E's electrical table, typed in.
const TYPED: &str = "chip=custom&chip_vin=3..18&chip_vfb=196m..200m..204m&chip_fsw=1M..1.2M..1.5M\
    &chip_ilim=0.96..1.2..1.44&chip_ovp=37..38..39&chip_dmax=0.9..0.93..0.93&chip_rds=0.3..0.3..0.6\
    &vin=5&leds=3s1p&vf=3.2&rset=1.1&l=10u";

/// A link with some keys added or replaced.
fn link(base: &str, changes: &str) -> String {
    let changed =
        |pair: &&str| changes.split('&').any(|change| change.split('=').next() == pair.split('=').next());
    base.split('&').filter(|pair| !changed(pair)).chain([changes]).collect::<Vec<_>>().join("&")
}

fn circuit(base: &str, changes: &str) -> Circuit {
    Design::from_link(&link(base, changes))
        .circuit()
        .unwrap_or_else(|problems| panic!("{changes}: {problems}"))
}

fn chip(name: &str) -> &'static Chip {
    Chip::named(name).unwrap()
}

/// A figure's typical and worst value.
fn figure(circuit: &Circuit, name: &str) -> (f64, f64) {
    let figure = circuit.figure(name).expect(name);
    let value =
        |working: Option<boostlight_engine::Working>| working.map_or(f64::NAN, |working| working.value());
    (value(figure.typical), value(figure.worst))
}

/// The findings, with the notes on faults.
fn all_findings(circuit: &Circuit) -> Vec<Finding> {
    let findings = circuit.findings();
    let notes = circuit.fault_notes(&circuit.stresses(), &findings);
    [findings, notes].concat()
}

fn severity(circuit: &Circuit, rule: &str) -> Option<Severity> {
    let findings = if ["fault", "flicker", "audible"].iter().any(|slow| rule.starts_with(slow)) {
        all_findings(circuit)
    } else {
        circuit.findings()
    };
    findings.iter().find(|finding| finding.rule == rule).map(|finding| finding.severity)
}

fn event_time(outcome: &Outcome, kind: &str) -> Option<f64> {
    outcome.events.iter().find(|event| event.kind == kind).map(|event| event.time)
}

/// A signal between two times in milliseconds.
fn span(run: &Run, signal: Signal, from: f64, to: f64) -> Bin {
    run.view(&[signal], from * 1e-3, to * 1e-3, 1).traces[0].1[0]
}

#[track_caller]
fn assert_near(value: impl Into<f64>, expected: f64, tolerance: f64) {
    let value = value.into();
    assert!((value / expected - 1.0).abs() <= tolerance, "{value} is not within {tolerance} of {expected}");
}

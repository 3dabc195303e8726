//! Finds the chips' fitted values from their makers' measurements. `scripts/fit` runs it, and prints each value
//! beside the one in the chip's table.

#[path = "../../tests/engine/bench.rs"]
#[expect(dead_code, reason = "the tests use the rest")]
mod bench;

use crate::catalog::chips::{Chip, ChipData, DimmingKind, Regulation, SoftStart, Spec};
use crate::circuit::resolve;
use crate::design::Design;
use bench::Reading;

/// A value of a chip that the fit may move, with its name.
type Knob = (&'static str, fn(&mut ChipData) -> Option<&mut Spec>);

/// How far a simulated value lies from a measured one.
type Error = fn(f64, f64) -> f64;
const IN_POINTS: Error = |simulated, measured| simulated - measured;
const IN_PERCENT: Error = |simulated, measured| 100.0 * (simulated / measured - 1.0);

const SWITCHING_LOSSES: [Knob; 3] = [
    ("c_sw", |chip| Some(&mut chip.parasitics.c_sw)),
    ("t_edge", |chip| Some(&mut chip.parasitics.t_edge)),
    ("tau_core", |chip| Some(&mut chip.parasitics.tau_core)),
];

fn errors(chip: &ChipData, readings: &[&Reading], error: Error) -> Vec<f64> {
    let chip = &Chip::new(chip.clone());
    let of_one_run = |readings: &[&Reading]| -> Vec<f64> {
        let run = resolve::circuit_on(&Design::from_link(&readings[0].link).design, chip).unwrap().simulate();
        readings.iter().map(|reading| error((reading.read)(&run), reading.measured)).collect()
    };
    readings.chunk_by(|a, b| a.link == b.link).flat_map(of_one_run).collect()
}

/// Least squares by compass search: each value in turn moves by a factor for as long as that helps, and
/// the factor shrinks from 2 to 1.01. The ringing makes the errors too rough for a method that needs slopes.
fn fitted(start: &ChipData, knobs: &[Knob], readings: &[&Reading], error: Error) -> ChipData {
    let cost = |chip: &ChipData| errors(chip, readings, error).iter().map(|error| error * error).sum::<f64>();
    let (mut best, mut least, mut factor) = (start.clone(), cost(start), 2f64);
    while factor > 1.01 {
        let before = least;
        for ((_, knob), by) in knobs.iter().flat_map(|knob| [(knob, factor), (knob, 1.0 / factor)]) {
            let mut tried = best.clone();
            let spec = knob(&mut tried).unwrap();
            spec.typ = (spec.typ * by).min(spec.max);
            let cost = cost(&tried);
            if cost < least {
                (best, least) = (tried, cost);
            }
        }
        if least > 0.9995 * before {
            factor = factor.sqrt();
        }
    }
    best
}

fn mean_and_worst(errors: &[f64]) -> [f64; 2] {
    let sizes = || errors.iter().map(|error| error.abs());
    [sizes().sum::<f64>() / errors.len() as f64, sizes().fold(0.0, f64::max)]
}

fn summary(errors: &[f64]) -> String {
    let [mean, worst] = mean_and_worst(errors);
    format!("mean error {mean:.2}, worst {worst:.2}")
}

/// Fails if the table's values leave a fifth more error than the fit does.
fn report(name: &str, knobs: &[Knob], readings: &[Reading], error: Error) {
    let (mut table, all) = (ChipData::clone(Chip::named(name).unwrap()), readings.iter().collect::<Vec<_>>());
    let mut best = fitted(&table, knobs, &all, error);
    let [was, is] = [&table, &best].map(|chip| errors(chip, &all, error));
    println!("{name}: the table has {}; the fit has {}", summary(&was), summary(&is));
    for (label, knob) in knobs {
        println!(
            "  {label}: table {:.3e}, fit {:.3e}",
            knob(&mut table).unwrap().typ,
            knob(&mut best).unwrap().typ
        );
    }
    let rms = |errors: &[f64]| errors.iter().map(|error| error * error).sum::<f64>().sqrt();
    assert!(rms(&was) < 1.2 * rms(&is), "the {name}'s table is out of date");
}

/// Fits with each curve left out in turn, and holds that curve to limits on its mean and its worst error. The fits
/// start from `neutral`, round values that owe nothing to any curve: the table's values have seen them all.
fn cross_validate(name: &str, knobs: &[Knob], neutral: &[f64], readings: &[Reading], limits: [f64; 2]) {
    let mut start = ChipData::clone(Chip::named(name).unwrap());
    assert_eq!(knobs.len(), neutral.len());
    knobs.iter().zip(neutral).for_each(|((_, knob), &value)| knob(&mut start).unwrap().typ = value);
    let mut missed = Vec::new();
    for curve in readings.chunk_by(|a, b| a.source == b.source) {
        let (own, others): (Vec<&Reading>, Vec<&Reading>) =
            readings.iter().partition(|reading| reading.source == curve[0].source);
        let errors = errors(&fitted(&start, knobs, &others, IN_POINTS), &own, IN_POINTS);
        println!("  left out, {}: {}", curve[0].source, summary(&errors));
        let [mean, worst] = mean_and_worst(&errors);
        missed.extend((mean > limits[0] || worst > limits[1]).then_some(&curve[0].source));
    }
    assert!(missed.is_empty(), "{missed:?} are further off than {limits:?}");
}

#[test]
#[ignore = "takes minutes"]
fn tps61165_losses() {
    let more: [Knob; 2] = [("i_q", |chip| Some(&mut chip.i_q)), ("r_ds_3v", |chip| chip.r_ds_3v.as_mut())];
    let (knobs, readings) = ([&SWITCHING_LOSSES[..], &more].concat(), bench::tps61165_efficiency());
    report("TPS61165", &knobs, &readings, IN_POINTS);
    cross_validate("TPS61165", &knobs, &[10e-12, 1e-9, 1e-9, 1e-3, 0.3], &readings, [1.0, 2.5]);
}

#[test]
#[ignore = "takes minutes"]
fn tps61165_start_up() {
    let knobs: [Knob; 4] = [
        ("t_start", |chip| Some(&mut chip.t_start)),
        ("gain", |chip| Some(&mut chip.control.gain)),
        ("v_zero", |chip| Some(&mut chip.control.v_zero)),
        ("v_low", |chip| Some(&mut chip.control.v_low)),
    ];
    report("TPS61165", &knobs, &bench::tps61165_start_up(), IN_PERCENT);
}

#[test]
#[ignore = "takes minutes"]
fn tps61169_losses() {
    let more: [Knob; 2] = [
        ("c_gate", |chip| chip.c_gate.as_mut()),
        ("reference below which the period grows", |chip| Some(&mut chip.fixed_off_time.as_mut()?.v_nominal)),
    ];
    let (knobs, readings) = ([&SWITCHING_LOSSES[..], &more].concat(), bench::tps61169_efficiency());
    report("TPS61169", &knobs, &readings, IN_POINTS);
    cross_validate("TPS61169", &knobs, &[10e-12, 1e-9, 1e-9, 100e-12, 0.1], &readings, [0.7, 2.0]);
}

#[test]
#[ignore = "takes minutes"]
fn tps61169_control() {
    let knobs: [Knob; 5] = [
        ("reference at the longest period", |chip| Some(&mut chip.fixed_off_time.as_mut()?.v_longest)),
        ("longest period", |chip| Some(&mut chip.fixed_off_time.as_mut()?.t_longest)),
        ("c_comp", |chip| Some(&mut chip.control.c_comp)),
        ("reference held", |chip| match &mut chip.regulation {
            Regulation::Sense { soft_start: SoftStart::Held(time), .. } => Some(time),
            _ => None,
        }),
        ("reference filter", |chip| match &mut chip.dimming.kind {
            DimmingKind::FilteredReference { tau, .. } => Some(tau),
            _ => None,
        }),
    ];
    report("TPS61169", &knobs, &bench::tps61169_pictures(), IN_PERCENT);
}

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

/// What it costs to lie a factor of e from the value that a fit starts with, in points squared. A few points cannot tell
/// every loss from every other, and this keeps those that they leave open at a usual size.
const PULL: f64 = 0.25;

/// Least squares by compass search: each value in turn moves by a factor for as long as that helps, and
/// the factor shrinks from 2 to 1.01. The ringing makes the errors too rough for a method that needs slopes.
fn fitted(start: &ChipData, knobs: &[Knob], readings: &[&Reading], error: Error, pull: f64) -> ChipData {
    let cost = |chip: &ChipData| {
        let moved = |(_, knob): &Knob| {
            (knob(&mut chip.clone()).unwrap().typ / knob(&mut start.clone()).unwrap().typ).ln()
        };
        let squares = errors(chip, readings, error).into_iter().map(|error| error * error);
        squares.chain(knobs.iter().map(|knob| pull * moved(knob).powi(2))).sum::<f64>()
    };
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
    let all: Vec<&Reading> = readings.iter().collect();
    compare(fitted(Chip::named(name).unwrap(), knobs, &all, error, 0.0), knobs, &all, error);
}

fn compare(mut best: ChipData, knobs: &[Knob], all: &[&Reading], error: Error) {
    let (name, mut table) = (best.name, ChipData::clone(Chip::named(best.name).unwrap()));
    let [was, is] = [&table, &best].map(|chip| errors(chip, all, error));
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

/// A chip with round values that owe nothing to any curve. The table's values have seen them all.
fn neutral(name: &str, knobs: &[Knob], values: &[f64]) -> ChipData {
    let mut chip = ChipData::clone(Chip::named(name).unwrap());
    assert_eq!(knobs.len(), values.len());
    knobs.iter().zip(values).for_each(|((_, knob), &value)| knob(&mut chip).unwrap().typ = value);
    chip
}

/// Fits with each curve left out in turn, and holds that curve to limits on its mean and its worst error.
fn cross_validate(start: &ChipData, knobs: &[Knob], readings: &[Reading], pull: f64, limits: [f64; 2]) {
    let mut missed = Vec::new();
    for curve in readings.chunk_by(|a, b| a.source == b.source) {
        let (own, others): (Vec<&Reading>, Vec<&Reading>) =
            readings.iter().partition(|reading| reading.source == curve[0].source);
        let errors = errors(&fitted(start, knobs, &others, IN_POINTS, pull), &own, IN_POINTS);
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
    cross_validate(
        &neutral("TPS61165", &knobs, &[10e-12, 1e-9, 1e-9, 1e-3, 0.3]),
        &knobs,
        &readings,
        0.0,
        [1.0, 2.5],
    );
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
    cross_validate(
        &neutral("TPS61169", &knobs, &[10e-12, 1e-9, 1e-9, 100e-12, 0.1]),
        &knobs,
        &readings,
        0.0,
        [0.7, 2.0],
    );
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

const BETA: (Knob, f64) = (("beta", |chip| Some(&mut chip.bipolar.as_mut()?.beta)), 40.0);
const GATE_THRESHOLD: (Knob, f64) =
    (("v_threshold", |chip| Some(&mut chip.gate_drive.as_mut()?.v_threshold)), 1.0);
const GATE_CAPACITANCE: (Knob, f64) = (("c_gate", |chip| chip.c_gate.as_mut()), 100e-12);
const EXTRA_RESISTANCE: (Knob, f64) = (("r_extra", |chip| chip.parasitics.r_extra.as_mut()), 0.3);

/// Fits the switching losses and some more values, each from a usual size: those of the switching losses lie between
/// the TPS61165's and the TPS61169's.
fn other_maker(name: &str, more: &[(Knob, f64)]) {
    let (knobs, usual): (Vec<Knob>, Vec<f64>) =
        SWITCHING_LOSSES.into_iter().zip([20e-12, 5e-9, 2e-9]).chain(more.iter().copied()).unzip();
    let (start, mut readings) = (neutral(name, &knobs, &usual), bench::efficiency_of(name));
    let all: Vec<&Reading> = readings.iter().collect();
    let best = fitted(&start, &knobs, &all, IN_POINTS, PULL);
    compare(best, &knobs, &all, IN_POINTS);
    // Of a chip's only curve, each third is left out in turn.
    let own = readings[0].source.clone();
    let count = readings.iter().filter(|reading| reading.source == own).count();
    if readings.len() - count < 3 {
        for (index, reading) in readings.iter_mut().take(count).enumerate() {
            reading.source += [", first third", ", second third", ", last third"][3 * index / count];
        }
    }
    cross_validate(&start, &knobs, &readings, PULL, [1.2, 4.0]);
}

macro_rules! other_makers {
    ($($test:ident: $name:literal $more:expr,)*) => {$(
        #[test]
        #[ignore = "takes minutes"]
        fn $test() {
            other_maker($name, &$more);
        }
    )*};
}

other_makers! {
    ap3019a_losses: "AP3019A" [BETA],
    ap3031_losses: "AP3031" [BETA],
    cat4237_losses: "CAT4237" [GATE_CAPACITANCE, GATE_THRESHOLD, EXTRA_RESISTANCE],
    cat4238_losses: "CAT4238" [GATE_CAPACITANCE, GATE_THRESHOLD, EXTRA_RESISTANCE],
    mp3302_losses: "MP3302" [GATE_THRESHOLD],
    pt4101_losses: "PT4101" [GATE_CAPACITANCE, EXTRA_RESISTANCE],
    pt4103_losses: "PT4103" [GATE_CAPACITANCE, EXTRA_RESISTANCE],
}

//! The few library parts that are worth trying in a circuit. Judging every one would take too long.

use super::Circuit;
use super::board::Board;
use crate::catalog::diodes::DiodeKind;
use crate::catalog::parts::{Capacitor, Diode, Inductor, LIBRARY};
use crate::circuit::{board, point};
use crate::design::{Corner, Key};
use crate::support::eseries::{e6_from, is_in};
use boostlight_kernel::devices::capacitance_left;

/// How far above the worst peak an inductor's I_SAT should lie.
const HEADROOM: f64 = 1.15;

/// The part with the least of each cost, each once.
fn cheapest<T>(parts: &[&'static T], costs: &[&dyn Fn(&T) -> f64]) -> Vec<&'static T> {
    let mut chosen: Vec<&'static T> = Vec::new();
    for cost in costs {
        let least = parts.iter().copied().min_by(|a, b| cost(a).total_cmp(&cost(b)));
        chosen.extend(least.filter(|&part| !chosen.iter().any(|&known| std::ptr::eq(known, part))));
    }
    chosen
}

/// The peak and the RMS current of another inductance, at worst case.
fn currents_with(c: &Circuit, l: f64) -> (f64, f64) {
    let point = point::solve(c, Board { l: l * (1.0 - c.l_tol), i_sat: None, ..board::at(c, Corner::Worst) });
    (point.peak(), point.equations.i_rms())
}

/// Whether an inductor is known to keep within any height limit.
pub(crate) fn is_low_enough(c: &Circuit, part: &Inductor) -> bool {
    c.design()
        .number(Key::HeightMax)
        .is_none_or(|most| part.height.is_some_and(|height| height <= most * (1.0 + 1e-9)))
}

/// The same, and whether it is in the chip's range. Advice keeps to E6 values, which every maker has.
fn has_room_for(c: &Circuit, part: &Inductor) -> bool {
    (c.chip.l.min..=c.chip.l.max).contains(&part.l) && is_in(e6_from, part.l) && is_low_enough(c, part)
}

/// For each inductance: of the parts that carry the load and `i_sat`, the best trade of size
/// and loss, the smallest, and the least lossy for its size. Where none does, the strongest.
pub(crate) fn inductors(c: &Circuit, i_sat: f64) -> Vec<&'static Inductor> {
    let mut parts: Vec<&Inductor> = LIBRARY.inductors.iter().filter(|part| has_room_for(c, part)).collect();
    parts.sort_by(|a, b| b.l.total_cmp(&a.l));
    let of_one_value = |parts: &[&'static Inductor]| {
        let (peak, rms) = currents_with(c, parts[0].l);
        let carries = |part: &&Inductor| {
            part.i_sat >= i_sat.max(HEADROOM * peak) && part.i_rms.is_none_or(|most| most >= rms)
        };
        let adequate: Vec<&Inductor> = parts.iter().copied().filter(carries).collect();
        if adequate.is_empty() {
            return cheapest(parts, &[&|part| -part.i_sat]);
        }
        // As in Suggest's balance, a point of efficiency is worth 5 mm².
        let power = point::output_voltage(c) * c.i_full * f64::from(c.strings);
        let trade = |part: &Inductor| rms * rms * part.dcr / power + 2e3 * part.footprint();
        cheapest(&adequate, &[&trade, &Inductor::footprint, &|part| part.dcr * part.footprint()])
    };
    parts.chunk_by(|a, b| a.l == b.l).flat_map(of_one_value).collect()
}

/// Of the Schottky diodes that carry the load and block `volts`: the one that loses least, and the same with
/// 5 V more to spare. One in SMC, which is larger than most inductors, counts only where no other will do.
pub(crate) fn diodes(c: &Circuit, volts: f64) -> Vec<&'static Diode> {
    let point = point::at(c, Corner::Worst);
    let (v_out, i_out) = (point.boost.v_out, point.boost.i_out);
    let loss = |part: &Diode| {
        part.model.curve.voltage(point.equations.i_dc) * i_out
            + 0.5 * part.model.capacitance(v_out) * v_out * v_out * point.board.f
    };
    let mut adequate: Vec<&Diode> = LIBRARY
        .diodes
        .iter()
        .filter(|part| {
            c.chip.diode.is_none()
                && part.kind == DiodeKind::Schottky
                && part.v_r >= volts
                && part.i_avg >= i_out
                && part.safe_peak() >= point.peak()
        })
        .collect();
    let is_small = |part: &&Diode| part.style != "SMC";
    if adequate.iter().any(is_small) {
        adequate.retain(is_small);
    }
    cheapest(&adequate, &[&loss, &|part| loss(part) + if part.v_r >= volts + 5.0 { 0.0 } else { 1e3 }])
}

/// Of the capacitors in the chip's range that are rated for `volts`: the one that keeps most for its
/// size, and the one that keeps most.
pub(crate) fn capacitors(c: &Circuit, volts: f64) -> Vec<&'static Capacitor> {
    let (range, v_out) = (c.chip.c_out.min..=c.chip.c_out.max, point::output_voltage(c));
    let kept = |part: &Capacitor| part.c * capacitance_left(v_out, part.v_th);
    let adequate: Vec<&Capacitor> =
        LIBRARY.capacitors.iter().filter(|part| part.rating >= volts && range.contains(&part.c)).collect();
    cheapest(&adequate, &[&|part| part.area / kept(part), &|part| -kept(part)])
}

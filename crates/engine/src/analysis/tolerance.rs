//! Every corner of the tolerances, and a Monte Carlo sample between them.

use crate::catalog::chips::Spec;
use crate::checks::rules::{Limit, Rule, Survey};
use crate::circuit::board::Board;
use crate::circuit::point::Point;
use crate::circuit::{Circuit, board, clamp, point};
use crate::design::Corner;
use crate::support::units::Unit;
use rand::{RngCore, SeedableRng};
use rand_pcg::Pcg64Mcg;
use serde::{Deserialize, Serialize};

const MOST_BOARDS: u32 = 1_000_000;
/// The usage from which a limit is checked on every board.
const WATCHED_FROM: f64 = 0.97;
const BINS: usize = 48;

/// What varies from board to board, and the distribution assumed for it. A bell is the sum of three
/// even draws: centred on the typical value, it ends at the limits, which lie at three standard
/// deviations. All are independent.
pub const DISTRIBUTIONS: [(&str, &str); FACTORS] = [
    ("LED forward voltage", "a bell from the lowest V_F to the highest, drawn once for each string"),
    ("Temperature", "even, from the lowest ambient to the highest"),
    ("Current accuracy", "a bell within the chip's accuracy and the limits of V_ISET together"),
    ("Setting resistor", "even, within its tolerance"),
    ("Inductance", "a bell within its tolerance"),
    ("Output capacitance", "a bell within its tolerance"),
    ("Switching frequency", "a bell within the chip's limits"),
    ("Current limit", "a bell within the chip's limits"),
    ("OVP thresholds", "a bell within the chip's limits"),
    ("Switch, diode and D_max", "half a bell from typical to the published limits"),
    ("Efficiency", "half a bell from the typical efficiency down to the worst"),
];

/// Each tolerance with its assumed distribution, as in [`DISTRIBUTIONS`]. A later release may add to them.
pub fn distributions() -> impl Iterator<Item = (&'static str, &'static str)> {
    DISTRIBUTIONS.into_iter()
}

const FACTORS: usize = 11;
// The place of each in that table, and in a board's positions.
const VF: usize = 0;
const TEMPERATURE: usize = 1;
const ACCURACY: usize = 2;
const RESISTOR: usize = 3;
const INDUCTANCE: usize = 4;
const CAPACITANCE: usize = 5;
const FREQUENCY: usize = 6;
const CURRENT_LIMIT: usize = 7;
const OVP: usize = 8;
const LOSSES: usize = 9;
const EFFICIENCY: usize = 10;
/// Those that are drawn evenly.
const EVEN: [usize; 2] = [TEMPERATURE, RESISTOR];

/// How one quantity spreads over the boards.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Spread {
    /// What the quantity is called.
    pub label: String,
    /// The unit of every value here.
    pub unit: Unit,
    /// The least and greatest value over all corners.
    pub corners: (f64, f64),
    /// The mean over the boards.
    pub mean: f64,
    /// The standard deviation over the boards.
    pub deviation: f64,
    /// The centre of each bin, and the share of boards in it.
    pub histogram: Vec<(f64, f64)>,
    /// The limits to draw beside it, each with its name.
    pub limits: Vec<(String, f64)>,
    /// Each tolerance's share of the variance of the margin, largest first.
    pub ranking: Vec<(String, f64)>,
}

/// How often one rule is broken.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Failure {
    /// The rule's stable name.
    pub rule: String,
    /// The shares of the boards, and of the corners, that break the rule at an end of the input range.
    pub boards: f64,
    /// The share of the corners that break it.
    pub corners: f64,
}

/// The result of a Monte Carlo analysis.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Tolerances {
    /// How many boards were drawn.
    pub boards: u32,
    /// How many corners were solved.
    pub corners: u32,
    /// Peak current, LED current and OVP headroom, at the lowest input.
    pub spreads: Vec<Spread>,
    /// One entry for each limit that the design has.
    pub failures: Vec<Failure>,
    /// The share of boards that break any rule.
    pub failing: f64,
}

/// A value from −1, its low limit, through 0, typical, to 1.
fn between(low: f64, typical: f64, high: f64, position: f64) -> f64 {
    typical + position * if position < 0.0 { typical - low } else { high - typical }
}

fn within(spec: &Spec, position: f64) -> f64 {
    between(spec.low(), spec.typ, spec.high(), position)
}

/// One board's three quantities, their margins, and the limits that it breaks as bits.
struct Verdict {
    values: [f64; 3],
    margins: [f64; 3],
    broken: u32,
}

struct Factory<'a> {
    circuit: &'a Circuit,
    typical: Board,
    /// The limits that a board may break, each with its bit.
    watched: Vec<(usize, &'static Limit)>,
    needs_high_input: bool,
}

impl Factory<'_> {
    /// `lowest_string` is the position of the lowest string's V_F; `position[VF]` is the highest's.
    fn judge(&self, position: &[f64; FACTORS], lowest_string: f64) -> Verdict {
        let (c, chip) = (self.circuit, &self.circuit.chip);
        let ta = between(c.ta_min.min(c.ta), 0.5 * (c.ta_min.min(c.ta) + c.ta), c.ta, position[TEMPERATURE]);
        let vf = |of_string: f64| {
            (between(c.vf_min, c.vf, c.vf_max, of_string) + c.vf_tc * (ta - 25.0)).max(0.5 * c.vf_min)
        };
        let (least, most) = chip.current_limits();
        let weak = if position[LOSSES] > 0.0 { position[LOSSES] } else { 0.0 };
        let board = Board {
            vin: c.vin_min,
            vf: vf(position[VF]),
            mismatch: c
                .shared_mismatch
                .unwrap_or(self.typical.series * (vf(position[VF]) - vf(lowest_string))),
            i_led: c.i_full * between(least, 1.0, most, position[ACCURACY])
                / (1.0 + c.r_tol * position[RESISTOR]),
            l: c.l * (1.0 + c.l_tol * position[INDUCTANCE]),
            c_share: 1.0 + c.c_tol * position[CAPACITANCE],
            f: within(&chip.f_sw, position[FREQUENCY]),
            v_reg: within(&chip.v_reg, position[ACCURACY]),
            i_lim: within(&chip.i_lim, position[CURRENT_LIMIT]),
            v_ovp: within(&chip.v_ovp, position[OVP]),
            v_ovp_ifb: chip.sinks().map_or(f64::INFINITY, |sinks| within(&sinks.v_ovp, position[OVP])),
            clamp_share: 1.0 + clamp::TOLERANCE * position[OVP],
            d_max: within(&chip.d_max, -weak),
            loss_grade: weak,
            eta: between(c.eta, c.eta_typ, c.eta_typ, position[EFFICIENCY]),
            ta,
            ..self.typical
        };
        let low = point::solve(c, board);
        let high = self.needs_high_input.then(|| point::solve(c, Board { vin: c.vin_max, ..board }));
        let breaks = |&(bit, limit): &(usize, &Limit)| {
            let fails = |point: &Point| (limit.usage)(c, point).is_some_and(|usage| usage.fails());
            u32::from(fails(&low) || high.as_ref().is_some_and(fails)) << bit
        };
        let peak = low.peak();
        let headroom = board.v_ovp - low.v_sensed;
        Verdict {
            values: [peak, board.i_led, headroom],
            margins: [low.boost.i_lim - peak, board.i_led, headroom],
            broken: self.watched.iter().map(breaks).sum(),
        }
    }

    fn corners(&self) -> Vec<Verdict> {
        let corner = |bits: u32| {
            let position: [f64; FACTORS] =
                std::array::from_fn(|k| if bits >> k & 1 == 1 { 1.0 } else { -1.0 });
            self.judge(&position, if self.circuit.strings > 1 { -1.0 } else { position[VF] })
        };
        (0..1 << FACTORS).map(corner).collect()
    }

    fn draw(&self, rng: &mut Pcg64Mcg) -> ([f64; FACTORS], f64) {
        const THIRD: u64 = (1 << 21) - 1;
        let mut next = |even: bool| {
            let bits = rng.next_u64();
            let sum = if even {
                3 * (bits & THIRD)
            } else {
                (bits & THIRD) + (bits >> 21 & THIRD) + (bits >> 42 & THIRD)
            };
            f64::from(sum as u32) * (2.0 / (3 * THIRD) as f64) - 1.0
        };
        let mut position: [f64; FACTORS] = std::array::from_fn(|k| next(EVEN.contains(&k)));
        let mut lowest = position[VF];
        let is_uneven = board::shares_unevenly(self.circuit);
        for _ in
            1..self.circuit.strings.min(if is_uneven { u32::MAX } else { self.circuit.chip.sink_count() })
        {
            let string = next(false);
            if string > position[VF] {
                position[VF] = string
            } else if string < lowest {
                lowest = string
            }
        }
        (position, lowest)
    }
}

/// Running sums for one quantity, taken about its first value to keep their precision.
#[derive(Clone)]
struct Tally {
    corners: (f64, f64),
    counts: [u32; BINS],
    value: [f64; 2],
    margin: f64,
    with_factor: [f64; FACTORS],
}

impl Tally {
    fn width(&self) -> f64 {
        ((self.corners.1 - self.corners.0) / BINS as f64).max(1e-12)
    }

    fn spread(
        &self,
        label: &str,
        unit: Unit,
        limits: Vec<(&str, Option<f64>)>,
        factors: &[[f64; 2]; FACTORS],
        count: f64,
    ) -> Spread {
        let offset = self.value[0] / count;
        // The squared covariance over a factor's variance is the variance that it explains.
        let explained = |k: usize| {
            let (mean, square) = (factors[k][0] / count, factors[k][1] / count);
            (self.with_factor[k] / count - mean * self.margin / count).powi(2)
                / (square - mean * mean).max(1e-12)
        };
        let total: f64 = (0..FACTORS).map(explained).sum::<f64>().max(1e-30);
        let mut ranking: Vec<(String, f64)> =
            (0..FACTORS).map(|k| (DISTRIBUTIONS[k].0.into(), explained(k) / total)).collect();
        ranking.sort_by(|a, b| b.1.total_cmp(&a.1));
        ranking.retain(|(_, share)| *share >= 0.005);
        let bin = |(index, &boards): (usize, &u32)| {
            (self.corners.0 + (index as f64 + 0.5) * self.width(), f64::from(boards) / count)
        };
        Spread {
            label: label.into(),
            unit,
            corners: self.corners,
            mean: self.corners.0 + offset,
            deviation: (self.value[1] / count - offset * offset).max(0.0).sqrt(),
            histogram: self.counts.iter().enumerate().map(bin).collect(),
            limits: limits.into_iter().filter_map(|(name, value)| Some((name.into(), value?))).collect(),
            ranking,
        }
    }
}

pub(crate) fn of(c: &Circuit, boards: u32, seed: u64) -> Tolerances {
    let (boards, typical) = (boards.clamp(1, MOST_BOARDS), board::at(c, Corner::Typical));
    let at_typical = point::solve(c, typical);
    let limits: Vec<(Rule, &Limit)> =
        Rule::limits().filter(|(_, limit)| (limit.usage)(c, &at_typical).is_some()).collect();
    // Only a limit that the worst board comes near is worth the time on every board.
    let [low, high] = [c.vin_min, c.vin_max].map(|vin| Survey::at(c, &[vin], |board| board));
    let is_near = |survey: &Survey, rule| survey.worst(rule).is_some_and(|at| at.usage.share > WATCHED_FROM);
    let watched = (limits.iter().enumerate())
        .filter(|&(_, &(rule, _))| is_near(&low, rule) || is_near(&high, rule))
        .map(|(bit, &(_, limit))| (bit, limit))
        .collect();
    let needs_high_input = c.vin_max > c.vin_min && limits.iter().any(|&(rule, _)| is_near(&high, rule));
    let factory = Factory { circuit: c, typical, watched, needs_high_input };
    let corners = factory.corners();
    let mut tallies = [0, 1, 2].map(|k| {
        let ends = corners.iter().fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), v| {
            (low.min(v.values[k]), high.max(v.values[k]))
        });
        Tally { corners: ends, counts: [0; BINS], value: [0.0; 2], margin: 0.0, with_factor: [0.0; FACTORS] }
    });
    let per_width = [0, 1, 2].map(|k| 1.0 / tallies[k].width());
    let (mut rng, mut factors, mut failed, mut failing) =
        (Pcg64Mcg::seed_from_u64(seed), [[0.0; 2]; FACTORS], vec![0u32; limits.len()], 0);
    let mut build_one = || {
        let (position, lowest) = factory.draw(&mut rng);
        let verdict = factory.judge(&position, lowest);
        for (k, tally) in tallies.iter_mut().enumerate() {
            let (value, margin) = (verdict.values[k] - tally.corners.0, verdict.margins[k]);
            tally.counts[((value * per_width[k]) as usize).min(BINS - 1)] += 1;
            tally.value = [tally.value[0] + value, tally.value[1] + value * value];
            tally.margin += margin;
            tally.with_factor.iter_mut().zip(position).for_each(|(sum, at)| *sum += margin * at);
        }
        factors.iter_mut().zip(position).for_each(|(sums, at)| *sums = [sums[0] + at, sums[1] + at * at]);
        failed.iter_mut().enumerate().for_each(|(bit, count)| *count += verdict.broken >> bit & 1);
        failing += u32::from(verdict.broken != 0);
    };
    let build_one = crate::support::tiering::not_inlined::<dyn FnMut()>(&mut build_one);
    (0..boards).for_each(|_| build_one());
    let count = f64::from(boards);
    let failure = |(bit, (rule, _)): (usize, &(Rule, &Limit))| Failure {
        rule: rule.name().into(),
        boards: f64::from(failed[bit]) / count,
        corners: corners.iter().filter(|verdict| verdict.broken >> bit & 1 == 1).count() as f64
            / corners.len() as f64,
    };
    let peak_limits =
        vec![("lowest I_LIM", Some(point::at(c, Corner::Worst).boost.i_lim)), ("I_SAT", c.i_sat)];
    let current_limits =
        vec![("set", Some(c.i_full)), ("sink's most", c.chip.sinks().map(|sinks| sinks.i_max.min))];
    Tolerances {
        boards,
        corners: corners.len() as u32,
        spreads: vec![
            tallies[0].spread("Peak current", Unit::Amp, peak_limits, &factors, count),
            tallies[1].spread("LED current", Unit::Amp, current_limits, &factors, count),
            tallies[2].spread("OVP headroom", Unit::Volt, vec![("OVP trips", Some(0.0))], &factors, count),
        ],
        failures: limits.iter().enumerate().map(failure).collect(),
        failing: f64::from(failing) / count,
    }
}

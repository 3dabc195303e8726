//! A design at every corner and across its input range, and how near it comes to each limit.

use super::{Limit, Rule, Severity, Usage};
use crate::circuit::board::Board;
use crate::circuit::point::Point;
use crate::circuit::{Circuit, board, dimmed, point};
use crate::design::Corner;
use crate::support::units::Unit;

/// The corners at which a board must work. [`Corner::Fault`] is easier than `Worst` for each limit.
pub(crate) const CORNERS: [Corner; 6] =
    [Corner::Typical, Corner::Worst, Corner::HighF, Corner::HighL, Corner::HighLF, Corner::Light];

pub(crate) struct Survey<'a> {
    pub circuit: &'a Circuit,
    points: Vec<(Corner, Point)>,
    /// The same at the design's brightness, where the designer limits the ripple.
    dimmed: Vec<(Corner, Point)>,
}

/// Where a design comes nearest to a limit, or goes furthest past it.
#[derive(Clone, Copy)]
pub(crate) struct Approach<'a> {
    pub usage: Usage,
    pub corner: Corner,
    pub point: &'a Point,
}

impl<'a> Survey<'a> {
    pub fn of(circuit: &'a Circuit) -> Self {
        let inputs: Vec<f64> = board::vin_samples(circuit).collect();
        Survey::at(circuit, &inputs, |board| board)
    }

    /// The ends of the input range only, which is quicker and nearly always the same.
    pub fn of_ends(circuit: &'a Circuit) -> Self {
        let ends = [circuit.vin_min, circuit.vin_max];
        Survey::at(circuit, &ends[..if ends[0] < ends[1] { 2 } else { 1 }], |board| board)
    }

    /// At some input voltages, with each corner's board changed by `adjust`.
    pub fn at(circuit: &'a Circuit, inputs: &[f64], adjust: impl Fn(Board) -> Board) -> Self {
        let mut points = Vec::with_capacity(CORNERS.len() * inputs.len());
        for corner in CORNERS {
            let board = board::at(circuit, corner);
            points.extend(
                inputs.iter().map(|&vin| (corner, point::solve(circuit, adjust(Board { vin, ..board })))),
            );
        }
        let is_dimmed = circuit.ripple_max.is_some() && circuit.lit_share() < 1.0;
        let dim = |(corner, point): &(Corner, Point)| {
            (*corner, point::solve(circuit, dimmed::board(circuit, point.board)))
        };
        let dimmed = points.iter().filter(|_| is_dimmed).map(dim).collect();
        Survey { circuit, points, dimmed }
    }

    fn approaches(&self, rule: Rule) -> impl Iterator<Item = Approach<'_>> {
        let dimmed = self.dimmed.iter().filter(move |_| rule == Rule::OutputRipple);
        let tried = self
            .points
            .iter()
            .chain(dimmed)
            .filter(move |(corner, _)| rule.limit().is_none_or(|limit| limit.is_tried_at(*corner)));
        tried.map_while(move |(corner, point)| {
            Some(Approach { usage: (rule.limit()?.usage)(self.circuit, point)?, corner: *corner, point })
        })
    }

    fn nearest(&self, rule: Rule, among: impl Fn(Corner) -> bool) -> Option<Approach<'_>> {
        let approaches = self.approaches(rule).filter(|approach| among(approach.corner));
        approaches.reduce(|most, next| if next.usage.share > most.usage.share { next } else { most })
    }

    pub fn typical(&self, rule: Rule) -> Option<Approach<'_>> {
        self.nearest(rule, |corner| corner == Corner::Typical)
    }

    /// The typical board counts too, so that the worst is never better than it.
    pub fn worst(&self, rule: Rule) -> Option<Approach<'_>> {
        self.nearest(rule, |_| true)
    }

    /// How a rule's limit is broken, if it is, and where.
    pub fn breach(&self, rule: Rule) -> Option<(Severity, Approach<'_>)> {
        let limit = rule.limit()?;
        let rank = |(severity, at): &(Severity, Approach)| {
            (*severity, at.corner != Corner::Typical, -at.usage.share)
        };
        self.approaches(rule)
            .filter(|at| at.usage.fails())
            .map(|at| (limit.severity(self.circuit, at.corner, &at.usage), at))
            .reduce(|gravest, next| if rank(&next) < rank(&gravest) { next } else { gravest })
    }

    /// Whether a rule has a warning or an error. Of a rule with a limit, only that is asked.
    pub fn objects(&self, rule: Rule) -> bool {
        match rule.limit() {
            Some(_) => self.approaches(rule).any(|at| at.usage.fails()),
            None => (rule.definition().check)(self.circuit, self)
                .is_some_and(|found| found.severity != Severity::Note),
        }
    }

    /// The highest peak current of a working board.
    pub fn highest_peak(&self) -> f64 {
        self.highest(Point::peak)
    }

    pub fn highest_duty(&self) -> f64 {
        self.highest(|point| point.equations.duty_in_mode.max(point.asked.highest_duty())).min(0.99)
    }

    pub fn highest(&self, value: impl Fn(&Point) -> f64) -> f64 {
        self.points.iter().map(|(_, point)| value(point)).fold(0.0, f64::max)
    }
}

/// How near a design comes to one limit, over the whole input range.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Margin {
    /// The stable name of the rule that guards the limit.
    pub rule: &'static str,
    /// What the limit is called.
    pub label: &'static str,
    /// The unit of `value` and `limit`.
    pub unit: Unit,
    /// The worst-case value and limit.
    pub value: f64,
    /// The limit at the worst corner.
    pub limit: f64,
    /// Share of the limit that is used; above one it is broken.
    pub typical_usage: f64,
    /// The share that the worst corner uses.
    pub worst_usage: f64,
    /// The worst usage by the datasheet's equations alone, without the real losses.
    pub usage_by_equations: f64,
    /// How grave the finding is, if the limit is broken.
    pub severity: Option<Severity>,
    /// Whether a short list of margins has it: it is one that always matters, or the design is near it.
    #[doc(hidden)]
    pub is_notable: bool,
    /// The names of the figures whose equations stand behind it.
    #[doc(hidden)]
    pub figures: &'static [&'static str],
}

pub(crate) fn margins(c: &Circuit) -> Vec<Margin> {
    let survey = Survey::of(c);
    let margin = |(rule, limit): (Rule, &Limit)| {
        let worst = survey.worst(rule)?.usage;
        let by_equations = survey.approaches(rule).map(|approach| approach.usage.share_by_equations);
        Some(Margin {
            rule: rule.name(),
            label: limit.label,
            figures: limit.figures,
            unit: limit.unit,
            is_notable: limit.is_always_shown || worst.share > 0.8,
            value: worst.value,
            limit: worst.bound,
            typical_usage: survey.typical(rule)?.usage.share,
            worst_usage: worst.share,
            usage_by_equations: by_equations.fold(0.0, f64::max),
            severity: survey.breach(rule).map(|(severity, _)| severity),
        })
    };
    Rule::limits().filter_map(margin).collect()
}

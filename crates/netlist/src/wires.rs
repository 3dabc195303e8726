//! Which points of a sheet are joined, by wires.

use crate::board::{Joins, Net};
use std::collections::HashMap;

/// In the finest step of a sheet's format.
pub(crate) type Point = (i64, i64);

/// Wires in further directions join only at their ends. Real sheets have two to four.
const MOST_DIRECTIONS: usize = 16;

#[derive(Default)]
pub(crate) struct Wires {
    points: HashMap<Point, Net>,
    segments: Vec<[Point; 2]>,
    /// Points that also join a wire between its ends, as a junction does.
    taps: Vec<Point>,
}

fn greatest_divisor(a: i64, b: i64) -> i64 {
    if b == 0 { a.abs() } else { greatest_divisor(b, a % b) }
}

fn direction([from, to]: [Point; 2]) -> Point {
    let (dx, dy) = (to.0 - from.0, to.1 - from.1);
    let divisor = greatest_divisor(dx, dy);
    (dx / divisor, dy / divisor)
}

impl Wires {
    pub fn node(&mut self, joins: &mut Joins, point: Point) -> Net {
        *self.points.entry(point).or_insert_with(|| joins.add())
    }

    fn join(&mut self, joins: &mut Joins, a: Point, b: Point) {
        let (a, b) = (self.node(joins, a), self.node(joins, b));
        joins.join(a, b);
    }

    pub fn wire(&mut self, joins: &mut Joins, a: Point, b: Point) {
        self.join(joins, a, b);
        self.segments.extend((a != b).then_some([a.min(b), a.max(b)]));
    }

    pub fn tap(&mut self, joins: &mut Joins, point: Point) -> Net {
        self.taps.push(point);
        self.node(joins, point)
    }

    /// Sweeps along each line on which wires of one direction lie.
    fn join_taps(&mut self, joins: &mut Joins, along: Point) {
        let line = |(x, y): Point| i128::from(x) * i128::from(along.1) - i128::from(y) * i128::from(along.0);
        let starts = self
            .segments
            .iter()
            .filter(|&&ends| direction(ends) == along)
            .map(|&[from, to]| (line(from), from, false, to));
        let mut stops: Vec<_> = starts.chain(self.taps.iter().map(|&at| (line(at), at, true, at))).collect();
        stops.sort_unstable();
        for on_line in stops.chunk_by(|a, b| a.0 == b.0) {
            let mut ends: Vec<Point> = Vec::new();
            for &(_, at, is_tap, end) in on_line {
                if !is_tap {
                    ends.push(end);
                    continue;
                }
                ends.retain(|&end| end >= at);
                ends.iter().for_each(|&end| self.join(joins, at, end));
                // They are one net now, so the longest stands for all.
                ends = ends.into_iter().max().into_iter().collect();
            }
        }
    }

    pub fn finish(mut self, joins: &mut Joins) {
        let mut directions = vec![(1, 0), (0, 1)];
        for along in self.segments.iter().map(|&ends| direction(ends)) {
            if directions.len() < MOST_DIRECTIONS && !directions.contains(&along) {
                directions.push(along);
            }
        }
        directions.into_iter().for_each(|along| self.join_taps(joins, along));
    }
}

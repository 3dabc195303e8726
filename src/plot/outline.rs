//! Turns an envelope into the outline of a trace.

/// The most, in pixels, by which leaving a point out may move the outline.
const UNSEEN: f64 = 0.05;

/// The outline, left to right along the top and back along the bottom, of columns `(x, top, bottom)`
/// drawn with a pen of some radius. Filling it is far quicker than stroking a zigzag, and every
/// column's extremes stay inside it.
pub fn outline(columns: &[(f64, f64, f64)], radius: f64) -> Vec<(f64, f64)> {
    let pitch = if let [first, second, ..] = columns { second.0 - first.0 } else { 0.0 };
    let reach = if pitch > 0.0 { (radius / pitch).round().clamp(0.0, 4.0) as usize } else { 0 };
    let near = |index: usize| &columns[index.saturating_sub(reach)..(index + reach + 1).min(columns.len())];
    let mut top = (0..columns.len()).map(|index| {
        (columns[index].0, near(index).iter().map(|c| c.1).fold(f64::INFINITY, f64::min) - radius)
    });
    let mut bottom = (0..columns.len()).rev().map(|index| {
        (columns[index].0, near(index).iter().map(|c| c.2).fold(f64::NEG_INFINITY, f64::max) + radius)
    });
    let mut points = corners(&mut top);
    points.extend(corners(&mut bottom));
    points
}

/// Each point is a call into JavaScript, so a straight run keeps only its ends.
fn corners(line: &mut dyn Iterator<Item = (f64, f64)>) -> Vec<(f64, f64)> {
    const ANY: (f64, f64) = (f64::NEG_INFINITY, f64::INFINITY);
    // The slopes from the run's start that pass all of its points closely enough.
    let (mut kept, mut slopes) = (Vec::<(f64, f64)>::new(), ANY);
    for point in line {
        let slope_from = |start: (f64, f64), up: f64| (point.1 + up - start.1) / (point.0 - start.0).abs();
        if matches!(kept[..], [.., start, _] if (slopes.0..=slopes.1).contains(&slope_from(start, 0.0))) {
            kept.pop();
        } else {
            slopes = ANY;
        }
        if let Some(&start) = kept.last() {
            slopes = (slopes.0.max(slope_from(start, -UNSEEN)), slopes.1.min(slope_from(start, UNSEEN)));
        }
        kept.push(point);
    }
    kept
}

#[cfg(test)]
mod tests {
    use super::outline;

    #[test]
    fn a_peak_one_column_wide_stays_and_level_runs_shrink() {
        let columns: Vec<_> =
            (0..1000).map(|x| (f64::from(x), if x == 400 { 10.0 } else { 50.0 }, 50.0)).collect();
        let points = outline(&columns, 0.75);
        assert!(points.len() <= 10, "{points:?}");
        assert_eq!(points.iter().map(|p| p.1).fold(f64::INFINITY, f64::min), 9.25);
    }

    #[test]
    fn a_curve_keeps_few_points_and_moves_by_no_more_than_a_twentieth_of_a_pixel() {
        let curve = |x: f64| 100.0 * (-x / 200.0).exp() + if x > 700.0 { 30.0 } else { 0.0 };
        let columns: Vec<_> = (0..1000).map(f64::from).map(|x| (x, curve(x), curve(x) + 5.0)).collect();
        let points = outline(&columns, 0.0);
        assert!(points.len() < 80, "{}", points.len());
        for (x, top, bottom) in columns {
            let spans = points.windows(2).filter(|ends| (x - ends[0].0) * (x - ends[1].0) <= 0.0);
            let heights: Vec<f64> = spans
                .map(|ends| ends[0].1 + (ends[1].1 - ends[0].1) * (x - ends[0].0) / (ends[1].0 - ends[0].0))
                .collect();
            assert!([top, bottom].iter().all(|y| heights.iter().any(|at| (at - y).abs() < 0.0501)), "{x}");
        }
    }
}

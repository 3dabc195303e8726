//! Standard resistor and capacitor values (IEC 60063).

use crate::support::units::round_digits;

/// E96 follows its formula exactly: 10^(n/96) to three digits.
fn e96_value(index: i32) -> f64 {
    let digits = (100.0 * 10f64.powf(f64::from(index.rem_euclid(96)) / 96.0)).round();
    // Dividing by an exact power of ten gives the same bits as reading the decimal.
    match index.div_euclid(96) - 2 {
        exponent if exponent >= 0 => digits * 10f64.powi(exponent),
        exponent => digits / 10f64.powi(-exponent),
    }
}

fn e96_index(value: f64) -> i32 {
    (value.log10() * 96.0).round() as i32
}

/// The candidate whose ratio to `value` is nearest one.
fn nearest(value: f64, candidates: impl Iterator<Item = f64>) -> f64 {
    let error = |candidate: &f64| (candidate / value).ln().abs();
    candidates.min_by(|a, b| error(a).total_cmp(&error(b))).unwrap_or(value)
}

pub(crate) fn nearest_e96(value: f64) -> f64 {
    let index = e96_index(value);
    nearest(value, (index - 1..=index + 1).map(e96_value))
}

/// The nearest value of E24 and E96 together.
pub(crate) fn nearest_resistor(value: f64) -> f64 {
    nearest(value, e24_from(0.9 * value).take(3).chain([nearest_e96(value)]))
}

/// E96 values from `value` upward, without end.
pub(crate) fn e96_from(value: f64) -> impl Iterator<Item = f64> {
    (e96_index(value) - 1..).map(e96_value).skip_while(move |&candidate| candidate < value)
}

/// E24 values from `value` upward, without end.
pub(crate) fn e24_from(value: f64) -> impl Iterator<Item = f64> {
    const STEPS: [u8; 24] =
        [10, 11, 12, 13, 15, 16, 18, 20, 22, 24, 27, 30, 33, 36, 39, 43, 47, 51, 56, 62, 68, 75, 82, 91];
    (value.log10().floor() as i32 - 1..)
        .flat_map(|decade| STEPS.map(|step| round_digits(f64::from(step) * 10f64.powi(decade), 2)))
        .skip_while(move |&candidate| candidate < value)
}

/// E12 values from `value` upward, without end.
pub(crate) fn e12_from(value: f64) -> impl Iterator<Item = f64> {
    e24_from(10f64.powf(value.log10().floor() - 0.01))
        .step_by(2)
        .skip_while(move |&candidate| candidate < value)
}

/// E6 values from `value` upward, without end.
pub(crate) fn e6_from(value: f64) -> impl Iterator<Item = f64> {
    (value.log10().floor() as i32..)
        .flat_map(|decade| {
            [1.0, 1.5, 2.2, 3.3, 4.7, 6.8].map(|step| round_digits(step * 10f64.powi(decade), 2))
        })
        .skip_while(move |&candidate| candidate < value)
}

/// Whether two nominal values are one, however they were rounded.
pub(crate) fn is_same(a: f64, b: f64) -> bool {
    (a / b - 1.0).abs() < 1e-3
}

/// Whether a value is one of a series.
pub(crate) fn is_in<Values: Iterator<Item = f64>>(from: fn(f64) -> Values, value: f64) -> bool {
    from(0.999 * value).next().is_some_and(|standard| is_same(standard, value))
}

/// The next value of a series above or below one that need not be in it.
pub(crate) fn step<Values: Iterator<Item = f64>>(
    from: fn(f64) -> Values,
    value: f64,
    is_up: bool,
) -> Option<f64> {
    match is_up {
        true => from(1.001 * value).next(),
        false => from(0.5 * value).take_while(|&lower| lower < 0.999 * value).last(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn series_match_the_standard() {
        let start: Vec<f64> = e96_from(953.0).take(8).collect();
        assert_eq!(start, [953.0, 976.0, 1000.0, 1020.0, 1050.0, 1070.0, 1100.0, 1130.0]);
        assert_eq!(nearest_e96(63293.5), 63400.0);
        assert_eq!(nearest_e96(0.5714), 0.576);
        assert_eq!(e12_from(5e-6).take(5).collect::<Vec<_>>(), [5.6e-6, 6.8e-6, 8.2e-6, 10e-6, 12e-6]);
        assert_eq!(e6_from(5e-6).take(3).collect::<Vec<_>>(), [6.8e-6, 10e-6, 15e-6]);
    }
}

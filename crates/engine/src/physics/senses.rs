//! What the ear and the eye make of a swing.

use serde::{Deserialize, Serialize};

pub(crate) const HEARING: std::ops::Range<f64> = 20.0..20e3;
/// Less ripple than this, peak to peak, is not mentioned. Assumed.
pub(crate) const LEAST_RIPPLE: f64 = 0.01;
/// From this frequency on, no depth of modulation has an observable effect.
pub(crate) const ALWAYS_STEADY: f64 = 3e3;

pub(crate) const FLICKER_SOURCE: &str = "IEEE Std 1789-2015, recommended practices 1 and 2";

pub(crate) fn is_audible(frequency: f64, ripple: f64) -> bool {
    HEARING.contains(&frequency) && ripple >= LEAST_RIPPLE
}

/// `(max − min) / (max + min)`
pub(crate) fn modulation(least: f64, most: f64) -> f64 {
    if most > 0.0 { (most - least) / (most + least) } else { 0.0 }
}

/// CIE 1976 L*, from 0 to 100, of a share of the full light: `116·∛Y − 16`, and a straight line in the dark.
pub(crate) fn lightness(share: f64) -> f64 {
    if share > 216.0 / 24389.0 { 116.0 * share.cbrt() - 16.0 } else { share * 24389.0 / 27.0 }
}

pub(crate) fn luminance(lightness: f64) -> f64 {
    if lightness > 8.0 { ((lightness + 16.0) / 116.0).powi(3) } else { lightness * 27.0 / 24389.0 }
}

/// Where a light's modulation falls against the two lines of IEEE Std 1789-2015.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Flicker {
    /// Within the line of no observable effect.
    NoEffect,
    /// Between the two lines.
    LowRisk,
    /// Beyond the line of low risk.
    BeyondLowRisk,
}

impl Flicker {
    /// The deepest modulation that has no observable effect, and the deepest of low risk.
    ///
    /// In per cent they are `0.01·f` and `0.025·f` below 90 Hz, and `0.0333·f` and `0.08·f` from there on.
    /// Any depth is of low risk from 1250 Hz, and without effect from 3 kHz.
    pub fn lines(frequency: f64) -> [f64; 2] {
        let per_hertz = if frequency < 90.0 { [0.01, 0.025] } else { [0.0333, 0.08] };
        per_hertz
            .map(|slope| if frequency >= ALWAYS_STEADY { 1.0 } else { (0.01 * slope * frequency).min(1.0) })
    }

    /// Of a modulation depth, as a share of one, at a frequency.
    pub fn of(frequency: f64, modulation: f64) -> Flicker {
        match Flicker::lines(frequency) {
            [no_effect, _] if modulation <= no_effect => Flicker::NoEffect,
            [_, low_risk] if modulation <= low_risk => Flicker::LowRisk,
            _ => Flicker::BeyondLowRisk,
        }
    }

    /// A few words for a table.
    pub fn label(self) -> &'static str {
        match self {
            Flicker::NoEffect => "no effect",
            Flicker::LowRisk => "low risk",
            Flicker::BeyondLowRisk => "beyond low risk",
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{Flicker::*, *};

    #[test]
    fn the_lines_lie_where_the_standard_puts_them() {
        // At 120 Hz they are 4 % and 9.6 %, and at 60 Hz 0.6 % and 1.5 %.
        for (frequency, depth, expected) in [
            (120.0, 0.039, NoEffect),
            (120.0, 0.041, LowRisk),
            (120.0, 0.095, LowRisk),
            (120.0, 0.097, BeyondLowRisk),
            (60.0, 0.005, NoEffect),
            (60.0, 0.014, LowRisk),
            (60.0, 0.016, BeyondLowRisk),
            (1240.0, 1.0, BeyondLowRisk),
            (1251.0, 1.0, LowRisk),
            (2990.0, 1.0, LowRisk),
            (3000.0, 1.0, NoEffect),
        ] {
            assert_eq!(Flicker::of(frequency, depth), expected, "{frequency} {depth}");
        }
    }

    #[test]
    fn middle_grey_is_half_as_light_as_white_and_luminance_undoes_lightness() {
        assert!((lightness(0.184) - 50.0).abs() < 0.05);
        assert!(
            [0.001, 0.0089, 0.5, 1.0]
                .iter()
                .all(|&share| (luminance(lightness(share)) - share).abs() < 1e-12)
        );
    }

    #[test]
    fn modulation_is_the_amplitude_over_the_middle() {
        assert_eq!([modulation(0.75, 1.25), modulation(0.0, 3.0), modulation(0.0, 0.0)], [0.25, 1.0, 0.0]);
    }
}

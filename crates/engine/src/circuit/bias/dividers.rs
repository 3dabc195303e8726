//! Feedback dividers as pairs of E96 resistors.

use crate::catalog::chips::{BiasSupplies, Spec};
use crate::circuit::Circuit;
use crate::support::eseries::{e96_from, nearest_e96};

/// Two resistors and the voltage that they set, over the reference's limits, the resistors'
/// tolerance and the pin's bias current.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Divider {
    /// The rail or threshold that it sets.
    pub name: &'static str,
    /// Of `r_high` and `r_low`.
    pub designators: [&'static str; 2],
    /// From the rail to the feedback pin.
    pub r_high: f64,
    /// From the feedback pin to ground, or to REF for VGL.
    pub r_low: f64,
    /// The lowest voltage.
    pub min: f64,
    /// The typical voltage.
    pub typical: f64,
    /// The highest voltage.
    pub max: f64,
}

/// The pair nearest `ratio` whose current lies between the datasheet's least and 1.3 times its usual.
fn best_pair(ratio: f64, v_low: f64, spec: &BiasSupplies) -> (f64, f64) {
    let lows =
        e96_from(v_low / (1.3 * spec.i_divider.typ)).take_while(|&low| low <= v_low / spec.i_divider.min);
    let pairs = lows.map(|low| (nearest_e96(low * ratio), low));
    let error = |(high, low): &(f64, f64)| (high / low - ratio).abs();
    pairs.min_by(|a, b| error(a).total_cmp(&error(b))).unwrap_or((ratio, 1.0))
}

impl Divider {
    /// `V = V_ref·(1 + R_high/R_low)`
    pub(super) fn positive(
        name: &'static str,
        designators: [&'static str; 2],
        wanted: f64,
        reference: &Spec,
        spec: &BiasSupplies,
        tolerance: f64,
    ) -> Self {
        let (r_high, r_low) = best_pair(wanted / reference.typ - 1.0, reference.typ, spec);
        let (ratio, skew, leak) =
            (r_high / r_low, (1.0 + tolerance) / (1.0 - tolerance), spec.i_fb.max * r_high);
        Divider {
            name,
            designators,
            r_high,
            r_low,
            min: reference.min * (1.0 + ratio / skew) - leak,
            typical: reference.typ * (1.0 + ratio),
            max: reference.max * (1.0 + ratio * skew) + leak,
        }
    }

    /// `V_COM = AVDD·R_low/(R_high + R_low)`, on the buffer's input.
    pub(super) fn of_avdd(wanted: f64, avdd: &Divider, spec: &BiasSupplies, tolerance: f64) -> Self {
        let wanted = wanted.clamp(0.01 * avdd.typical, 0.99 * avdd.typical);
        let (r_high, r_low) = best_pair(avdd.typical / wanted - 1.0, wanted, spec);
        let (ratio, skew) = (r_high / r_low, (1.0 + tolerance) / (1.0 - tolerance));
        let leak = spec.i_opi.max * r_high / (1.0 + ratio);
        Divider {
            name: "VCOM",
            designators: ["R12", "R13"],
            r_high,
            r_low,
            min: avdd.min / (1.0 + ratio * skew) - leak,
            typical: avdd.typical / (1.0 + ratio),
            max: avdd.max / (1.0 + ratio / skew) + leak,
        }
    }

    /// `V_GL = V_FBN − (V_REF − V_FBN)·R4/R5`
    pub(super) fn negative(wanted: f64, spec: &BiasSupplies, tolerance: f64) -> Self {
        let (r_high, r_low) = best_pair(-wanted / spec.v_ref.typ, spec.v_ref.typ, spec);
        let (ratio, skew, leak) =
            (r_high / r_low, (1.0 + tolerance) / (1.0 - tolerance), spec.i_fb.max * r_high);
        let output = |v_ref: f64, v_fbn: f64, ratio: f64| v_fbn - (v_ref - v_fbn) * ratio;
        Divider {
            name: "VGL",
            designators: ["R4", "R5"],
            r_high,
            r_low,
            min: output(spec.v_ref.max, spec.v_fbn.min, ratio * skew) - leak,
            typical: output(spec.v_ref.typ, spec.v_fbn.typ, ratio),
            max: output(spec.v_ref.min, spec.v_fbn.max, ratio / skew) + leak,
        }
    }
}

pub(crate) fn dividers(c: &Circuit) -> Vec<Divider> {
    c.bias
        .iter()
        .flat_map(|bias| [&bias.avdd, &bias.vgh, &bias.vgl, &bias.reset, &bias.vcom_divider])
        .cloned()
        .collect()
}

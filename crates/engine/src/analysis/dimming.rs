//! LED current against duty or code.

use super::Curve;
use crate::catalog::chips::DimmingKind;
use crate::circuit::{Brightness, Circuit};
use crate::design::Corner;
use crate::sim::chopped;
use serde::{Deserialize, Serialize};

/// One setting and the current of each string that it gives.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct DimmingStep {
    /// A code, or a duty as a share of one.
    pub setting: f64,
    /// The typical current of one string.
    pub current: f64,
    /// The least and greatest current, where the datasheet gives a tolerance.
    pub band: Option<(f64, f64)>,
}

/// The LED current at each dimming setting that the chip has.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct DimmingPlan {
    /// From the lowest duty at the design's frequency. Where the signal chops the converter, each step is simulated.
    pub by_duty: Vec<DimmingStep>,
    /// Empty on a chip without EasyScale.
    pub by_code: Vec<DimmingStep>,
    /// The lowest duty against frequency, where it depends on it.
    pub lowest_duty: Option<Curve>,
    /// The design's frequency and duty, if it is dimmed by PWM.
    pub pwm: Option<(f64, f64)>,
}

/// The least and greatest current at a share of full scale, as multiples of the typical one.
fn accuracy_at(c: &Circuit, share: f64) -> Option<(f64, f64)> {
    let chip = &c.chip;
    match &chip.dimming.kind {
        DimmingKind::FilteredReference { low_settings, .. } if !low_settings.is_empty() => {
            let volts = share * chip.v_reg.typ;
            let error = chip.reference_error(share)? / volts;
            (volts >= low_settings[0].typ - 1e-9).then_some((1.0 - error, 1.0 + error))
        }
        // Chopping leaves the current while lit as accurate as at full scale.
        DimmingKind::Chopped => Some(chip.current_limits()),
        _ => (share == 1.0).then(|| chip.current_limits()),
    }
}

/// The duties at which a chopped converter is simulated.
const SIMULATED_PERCENT: [f64; 18] =
    [1.0, 2.0, 3.0, 5.0, 7.0, 10.0, 15.0, 20.0, 25.0, 30.0, 40.0, 50.0, 60.0, 70.0, 80.0, 90.0, 99.0, 100.0];

fn simulated(c: &Circuit, duty: f64) -> f64 {
    let mut dimmed = c.clone();
    dimmed.brightness = Brightness::Pwm { frequency: c.pwm_frequency, duty };
    chopped::brightness(&dimmed, Corner::Typical).unwrap_or(duty)
}

pub(crate) fn plan(c: &Circuit) -> DimmingPlan {
    let step = |setting: f64, share: f64| {
        let current = c.i_full * share;
        let band =
            |(least, most): (f64, f64)| (current * least / (1.0 + c.r_tol), current * most / (1.0 - c.r_tol));
        DimmingStep { setting, current, band: accuracy_at(c, share).map(band) }
    };
    let dimming = &c.chip.dimming;
    let lowest = dimming.lowest_duty_at(c.pwm_frequency).unwrap_or(0.01);
    let duties = (1..=100).map(|percent| f64::from(percent) / 100.0).filter(|&duty| duty > lowest);
    let by_duty = match dimming.chops_converter() {
        true => {
            SIMULATED_PERCENT.map(|percent| percent / 100.0).map(|duty| step(duty, simulated(c, duty))).into()
        }
        false => {
            [lowest].into_iter().chain(duties).map(|duty| step(duty, c.chip.share_at_duty(duty))).collect()
        }
    };
    let codes =
        c.chip.protocol().into_iter().flat_map(|p| (0..=p.top_code()).map(move |code| (code, p.share(code))));
    DimmingPlan {
        by_duty,
        pwm: if let Brightness::Pwm { frequency, duty } = c.brightness {
            Some((frequency, duty))
        } else {
            None
        },
        by_code: codes.map(|(code, share)| step(code.into(), share)).collect(),
        lowest_duty: (dimming.lowest_duty.len() > 1)
            .then(|| Curve::new("Lowest duty", dimming.lowest_duty.iter().copied())),
    }
}

//! LED current against duty or code.

use super::{Curve, PwmSetup, UsualSignal, pwm_setup, usual_signals};
use crate::catalog::chips::DimmingKind;
use crate::checks::rules::{PwmEffect, pwm_effect};
use crate::circuit::{Brightness, Circuit};
use crate::design::Key;
use crate::physics::senses::lightness;
use crate::sim::{Swing, swing};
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
    /// The simulated swing at some duties, at the design's frequency or else at the recommended one.
    /// A duty at which the chip shuts down, or takes the signal for EasyScale, is left out.
    #[serde(default)]
    pub swings: Vec<(f64, Swing)>,
    /// `None` for a custom chip whose PWM range is not known, and where no duty dims the LEDs.
    #[serde(default)]
    pub setup: Option<PwmSetup>,
    /// What the chip does with the defaults of common firmware.
    #[serde(default)]
    pub usual_signals: Vec<UsualSignal>,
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

const SIMULATED_PERCENT: [f64; 18] =
    [1.0, 2.0, 3.0, 5.0, 7.0, 10.0, 15.0, 20.0, 25.0, 30.0, 40.0, 50.0, 60.0, 70.0, 80.0, 90.0, 99.0, 100.0];

const MOST_REFINEMENTS: u32 = 10;

/// Whether the current is far from in step with the duty between two points that look far apart.
fn hides_a_bend((low, dim): (f64, Swing), (high, bright): (f64, Swing)) -> bool {
    let slope = (bright.share - dim.share) / (high - low);
    !(0.8..1.25).contains(&slope)
        && lightness(bright.share) - lightness(dim.share) > 4.0
        && high - low > 0.002
}

/// Simulates from the chip's lowest duty up, and more closely where the curve bends.
fn sweep(c: &Circuit, frequency: f64) -> Vec<(f64, Swing)> {
    let lowest = c.chip.dimming.lowest_duty_at(frequency).unwrap_or(0.01);
    let higher = SIMULATED_PERCENT.into_iter().map(|percent| percent / 100.0).filter(|&duty| duty > lowest);
    let dims = |duty: &f64| {
        let effect = pwm_effect::of(&c.chip, frequency, *duty);
        !matches!(effect, Some(PwmEffect::ShutsDown | PwmEffect::EntersEasyScale))
    };
    let mut dimmed = c.clone();
    let mut simulated = |duty: f64| {
        (dimmed.brightness, dimmed.pwm_frequency) = (Brightness::Pwm { frequency, duty }, frequency);
        (duty, swing::of(&dimmed))
    };
    let mut steps: Vec<(f64, Swing)> =
        [lowest].into_iter().chain(higher).filter(dims).map(&mut simulated).collect();
    for _ in 0..MOST_REFINEMENTS {
        let Some(place) = steps.windows(2).position(|pair| hides_a_bend(pair[0], pair[1])) else { break };
        steps.insert(place + 1, simulated(0.5 * (steps[place].0 + steps[place + 1].0)));
    }
    steps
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
    let for_firmware = pwm_setup::frequency(c);
    let own = for_firmware.filter(|_| !c.design().has(Key::PwmFreq)).unwrap_or(c.pwm_frequency);
    let swings = sweep(c, own);
    let setup = for_firmware.and_then(|frequency| match frequency == own {
        true => pwm_setup::of(c, frequency, &swings),
        false => pwm_setup::of(c, frequency, &sweep(c, frequency)),
    });
    let by_duty = match dimming.chops_converter() {
        true => {
            let simulated = |&(duty, swing): &(f64, Swing)| DimmingStep {
                current: c.i_full * swing.share,
                ..step(duty, duty)
            };
            swings.iter().map(simulated).collect()
        }
        false => {
            [lowest].into_iter().chain(duties).map(|duty| step(duty, c.chip.share_at_duty(duty))).collect()
        }
    };
    let codes =
        c.chip.protocol().into_iter().flat_map(|p| (0..=p.top_code()).map(move |code| (code, p.share(code))));
    DimmingPlan {
        by_duty,
        swings,
        setup,
        usual_signals: usual_signals::on(&c.chip),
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

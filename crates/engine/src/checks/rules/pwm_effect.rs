//! What a chip makes of any dimming signal, by the limits that the dimming rules judge with.

use super::Rule;
use crate::catalog::chips::{Chip, Column};
use crate::easyscale::Receiver;

/// What a PWM signal does to a chip. Where several hold, the first of these counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum PwmEffect {
    /// A low time turns the chip off.
    ShutsDown,
    /// A low time is taken for the detection pulse.
    EntersEasyScale,
    /// A low time is longer than the datasheet allows, but no whole detection pulse.
    MayEnterEasyScale,
    /// The duty is below the chip's lowest.
    BelowFloor,
    /// The frequency is below the recommended range.
    Ripples,
    /// The frequency is above the recommended range.
    TooFast,
    /// The reference's floor lifts the current by more than a tenth.
    Lifted,
    /// The current follows the duty.
    Dims,
    /// Each pulse ends before the chip has started. This counts before all others.
    Dark,
    /// Each pulse starts the chip anew, and ends within its soft start. This counts before `Dims`.
    CutShort,
}

impl PwmEffect {
    /// A few words for a legend.
    pub fn label(self) -> &'static str {
        match self {
            PwmEffect::ShutsDown => "Shuts down",
            PwmEffect::EntersEasyScale => "Enters EasyScale",
            PwmEffect::MayEnterEasyScale => "May enter EasyScale",
            PwmEffect::BelowFloor => "Below its floor",
            PwmEffect::Ripples => "Ripples",
            PwmEffect::TooFast => "Too fast",
            PwmEffect::Lifted => "Brighter than its duty",
            PwmEffect::Dims => "Dims",
            PwmEffect::Dark => "Stays dark",
            PwmEffect::CutShort => "Ends in soft start",
        }
    }

    /// The rule that reports it.
    pub fn rule(self) -> Option<&'static str> {
        match self {
            PwmEffect::ShutsDown => Some(Rule::PwmShutdown.name()),
            PwmEffect::EntersEasyScale | PwmEffect::MayEnterEasyScale => {
                Some(Rule::PwmEntersEasyscale.name())
            }
            PwmEffect::BelowFloor => Some(Rule::DimmingRatio.name()),
            PwmEffect::Ripples | PwmEffect::TooFast => Some(Rule::PwmFrequency.name()),
            PwmEffect::Lifted => Some(Rule::DimmingFloor.name()),
            PwmEffect::Dark | PwmEffect::CutShort => Some(Rule::PwmBrightness.name()),
            PwmEffect::Dims => None,
        }
    }
}

pub(crate) fn of(chip: &Chip, frequency: f64, duty: f64) -> Option<PwmEffect> {
    let (dimming, low) = (&chip.dimming, (1.0 - duty) / frequency);
    let ends_within = |time: f64| dimming.restarts(frequency, duty) && duty / frequency <= time;
    let effect = if ends_within(chip.t_start.typ) {
        PwmEffect::Dark
    } else if dimming.shutdown_low().is_some_and(|limit| low > limit.min) {
        PwmEffect::ShutsDown
    } else if dimming.longest_pwm_low().is_some_and(|limit| low > limit.max) {
        match Receiver::takes_pwm_for_detection(chip, frequency, duty) {
            true => PwmEffect::EntersEasyScale,
            false => PwmEffect::MayEnterEasyScale,
        }
    } else if dimming.lowest_duty_at(frequency).is_some_and(|lowest| duty < lowest) {
        PwmEffect::BelowFloor
    } else if frequency < dimming.frequency.min && !dimming.frequency.assumes(Column::Min) {
        PwmEffect::Ripples
    } else if frequency > dimming.frequency.max {
        PwmEffect::TooFast
    } else if ends_within(chip.starting_time()) {
        PwmEffect::CutShort
    } else if chip.floor_lifts(duty) {
        PwmEffect::Lifted
    } else {
        PwmEffect::Dims
    };
    dimming.frequency.is_stated().then_some(effect)
}

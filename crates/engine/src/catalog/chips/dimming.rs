//! What a chip's values mean for its dimming.

use super::{Chip, Dimming, DimmingKind, Spec};
use crate::support::units::round_digits;

impl Dimming {
    /// A low longer than `max` can be taken for the EasyScale detection pulse.
    pub(crate) fn longest_pwm_low(&self) -> Option<Spec> {
        self.easyscale?.t_pwm_low_max
    }

    /// A low of the dimming signal that is longer than `min` shuts the chip down.
    pub(crate) fn shutdown_low(&self) -> Option<Spec> {
        match self.kind {
            DimmingKind::DutyDetector { t_pwm_off, .. } => Some(t_pwm_off),
            DimmingKind::FilteredReference { .. } => Some(self.t_enable_off),
            DimmingKind::Chopped | DimmingKind::ChoppedConverter => None,
        }
        .filter(Spec::is_stated)
    }

    /// Whether the current is switched on and off, at the LEDs or at the converter.
    pub(crate) fn is_chopped(&self) -> bool {
        matches!(self.kind, DimmingKind::Chopped | DimmingKind::ChoppedConverter)
    }

    pub(crate) fn chops_converter(&self) -> bool {
        matches!(self.kind, DimmingKind::ChoppedConverter)
    }

    /// Whether each pulse of a signal starts the chip anew.
    pub(crate) fn restarts(&self, frequency: f64, duty: f64) -> bool {
        self.chops_converter() && duty < 1.0 && (1.0 - duty) / frequency >= self.t_enable_off.min
    }

    /// Whether a signal of a frequency reaches the output. A filter is taken to keep out all of the chip's own range.
    pub(crate) fn passes_on(&self, frequency: f64) -> bool {
        match self.kind {
            DimmingKind::Chopped | DimmingKind::ChoppedConverter => true,
            DimmingKind::FilteredReference { .. } => frequency < self.frequency.min,
            DimmingKind::DutyDetector { .. } => false,
        }
    }

    /// The default of `pwm_freq`; part of the design format.
    pub(crate) fn usual_frequency(&self) -> f64 {
        match self.kind {
            DimmingKind::ChoppedConverter if self.t_enable_off.min > 0.0 => 20e3,
            DimmingKind::Chopped | DimmingKind::ChoppedConverter => 200.0,
            _ => 40e3,
        }
    }

    /// The frequencies that the chip takes at every duty: its range, less those at which a low time has a meaning of its own.
    pub(crate) fn window(&self) -> (f64, f64) {
        let lows = [self.longest_pwm_low().map(|low| low.max), self.shutdown_low().map(|low| low.min)];
        (
            lows.into_iter().flatten().fold(self.frequency.min, |least, low| least.max(1.0 / low)),
            self.frequency.max,
        )
    }

    /// The one frequency that all advice names. It lies above hearing where the chip can follow that. Sinks are
    /// chopped near the line of low risk for flicker, and a converter that starts anew needs long pulses.
    pub(crate) fn recommended_frequency(&self) -> f64 {
        const ABOVE_HEARING: f64 = 25e3;
        let wanted = match self.kind {
            DimmingKind::ChoppedConverter if self.t_enable_off.min == 0.0 => 200.0,
            DimmingKind::Chopped => 1e3,
            _ => ABOVE_HEARING,
        };
        let (least, most) = self.window();
        // A timer that runs a little slow must not take a filtered signal out of the window.
        let margin = if self.is_chopped() { 1.0 } else { 1.25 };
        wanted.max(margin * least).min(most)
    }

    /// The lowest duty at a frequency: straight lines between the stated points on log–log axes.
    pub(crate) fn lowest_duty_at(&self, frequency: f64) -> Option<f64> {
        let (first, last) = (self.lowest_duty.first()?, self.lowest_duty.last()?);
        let Some(&[(f0, d0), (f1, d1)]) = self.lowest_duty.windows(2).find(|pair| frequency <= pair[1].0)
        else {
            // Past the last of several points, the shortest pulse stays the same.
            return Some(if first == last { last.1 } else { (last.1 * frequency / last.0).min(1.0) });
        };
        Some(round_digits(d0 * (d1 / d0).powf(((frequency / f0).ln() / (f1 / f0).ln()).max(0.0)), 3))
    }
}

impl Chip {
    /// The PWM frequency to dim it with. `None` for a custom chip whose PWM range is not known.
    pub fn recommended_pwm(&self) -> Option<f64> {
        self.dimming.frequency.is_stated().then(|| self.dimming.recommended_frequency())
    }

    /// The name of the pin that takes the dimming signal.
    pub(crate) fn dimming_pin(&self) -> &'static str {
        self.pins.pwm.unwrap_or(self.pins.enable)
    }
    /// From the rise of the enable pin until a soft start that raises the current limit has ended.
    pub(crate) fn starting_time(&self) -> f64 {
        self.t_start.typ + self.rising_limit().map_or(0.0, |(_, time)| time)
    }

    /// The share of full scale that the lowest duty still gives.
    pub(crate) fn dimming_floor(&self) -> f64 {
        match self.dimming.kind {
            DimmingKind::FilteredReference { floor: Some(floor), .. } => floor.typ / self.v_reg.typ,
            _ => 0.0,
        }
    }

    /// The share of full scale at a PWM duty, while the chip is enabled.
    pub(crate) fn share_at_duty(&self, duty: f64) -> f64 {
        duty + self.dimming_floor() * (1.0 - duty)
    }

    /// Whether the reference's floor shows in the current at a duty.
    pub(crate) fn floor_lifts(&self, duty: f64) -> bool {
        self.share_at_duty(duty) > 1.1 * duty
    }

    /// How far a sense chip's reference can lie from typical at a share of full scale: straight lines
    /// between the published settings, and level below the lowest. `None` where no lower setting is published.
    pub(crate) fn reference_error(&self, share: f64) -> Option<f64> {
        let DimmingKind::FilteredReference { low_settings, .. } = &self.dimming.kind else {
            return None;
        };
        low_settings.first()?;
        let volts = share * self.v_reg.typ;
        let mut settings =
            low_settings.iter().chain([&self.v_reg]).map(|spec| (spec.typ, spec.max - spec.typ));
        let mut below = settings.next()?;
        for above in settings {
            if volts <= above.0 {
                return Some(
                    below.1 + (above.1 - below.1) * (volts - below.0).max(0.0) / (above.0 - below.0),
                );
            }
            below = above;
        }
        Some(below.1)
    }
}

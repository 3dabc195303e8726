//! All that firmware needs to dim a design by PWM.

use crate::catalog::chips::Chip;
use crate::checks::rules::{PwmEffect, pwm_effect, starting};
use crate::circuit::{Brightness, Circuit, Settings};
use crate::design::Key;
use crate::physics::senses::{lightness, luminance};
use crate::sim::record::extremes;
use crate::sim::{Scenario, Swing};
use crate::support::units::Unit::{Fraction, Hertz};
use crate::support::units::round_up;
use serde::{Deserialize, Serialize};

/// The lit levels of the table.
const LEVELS: u32 = 32;

/// One step of brightness.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Level {
    /// The PWM duty, as a share of one.
    pub duty: f64,
    /// The simulated mean current of one string.
    pub current: f64,
}

/// A PWM signal that the chip takes, with its delays and a table of levels.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct PwmSetup {
    /// The chip's part number.
    pub chip: String,
    /// The pin that takes the signal.
    pub signal_pin: String,
    /// The enable pin, where that is another.
    pub enable_pin: Option<String>,
    /// The lowest and the highest frequency that the chip takes at every duty.
    pub window: (f64, f64),
    /// The frequency that every remedy names.
    pub recommended: f64,
    /// The design's own frequency if it lies in the window, and else the recommended one.
    pub frequency: f64,
    /// The lowest duty that works at that frequency.
    pub lowest_duty: f64,
    /// From the first rising edge until the LEDs have nine tenths of their current, by simulation.
    pub start_time: f64,
    /// How long the pins must stay low after switching off, before the chip is started again.
    pub off_time: f64,
    /// From the lowest duty to full, in equal steps of lightness (CIE L*).
    pub levels: Vec<Level>,
}

impl PwmSetup {
    /// The window, the recommended frequency and the lowest duty, in words.
    pub fn summary(&self) -> String {
        let [least, most, recommended, frequency] =
            [self.window.0, self.window.1, self.recommended, self.frequency].map(|f| Hertz.show_short(f));
        let at_lowest =
            Chip::named(&self.chip).and_then(|chip| pwm_effect::of(chip, self.frequency, self.lowest_duty));
        let caveat = match at_lowest {
            Some(PwmEffect::CutShort) => {
                " Pulses that short end in soft start, so the current is not in proportion there; the levels allow for that."
            }
            _ => "",
        };
        format!(
            "The {} takes {least} to {most} on {}, and {recommended} is recommended. At {frequency} it dims down to a duty of {}.{caveat}",
            self.chip,
            self.signal_pin,
            Fraction.show_short(self.lowest_duty)
        )
    }
}

/// The frequency for the firmware. `None` for a custom chip whose PWM range is not known.
pub(super) fn frequency(c: &Circuit) -> Option<f64> {
    let (recommended, (least, most)) = (c.chip.recommended_pwm()?, c.chip.dimming.window());
    let is_own = c.design().has(Key::PwmFreq) || matches!(c.brightness, Brightness::Pwm { .. });
    Some(if is_own && (least..=most).contains(&c.pwm_frequency) { c.pwm_frequency } else { recommended })
}

/// The sweep from the lowest duty that works upward, with each current above the one before.
fn usable(c: &Circuit, frequency: f64, sweep: &[(f64, Swing)]) -> Vec<(f64, f64)> {
    let full = sweep.last().map_or(1.0, |(_, swing)| swing.share);
    let works = |(duty, swing): &&(f64, Swing)| {
        swing.share >= 0.5 * duty * full && (*duty > 0.25 || !starting::is_too_dim(c, frequency, *duty))
    };
    let mut points: Vec<(f64, f64)> = Vec::new();
    for (duty, swing) in sweep.iter().rev().take_while(works) {
        if points.last().is_none_or(|&(_, brighter)| swing.share < brighter) {
            points.push((*duty, swing.share));
        }
    }
    points.reverse();
    points
}

fn levels(c: &Circuit, points: &[(f64, f64)]) -> Option<Vec<Level>> {
    let (&(lowest, dimmest), &(_, full)) = (points.first()?, points.last()?);
    let darkest = lightness(dimmest / full);
    let level = |step: u32| {
        let share = full * luminance(darkest + (100.0 - darkest) * f64::from(step) / f64::from(LEVELS - 1));
        let duty = match points.windows(2).find(|pair| share < pair[1].1) {
            Some(&[(d0, s0), (d1, s1)]) => d0 + (d1 - d0) * (share - s0) / (s1 - s0),
            _ => 1.0,
        };
        Level { duty: if step + 1 == LEVELS { 1.0 } else { duty.max(lowest) }, current: share * c.i_full }
    };
    Some((0..LEVELS).map(level).collect())
}

fn start_time(c: &Circuit) -> f64 {
    let mut circuit = c.clone();
    circuit.simulation =
        Settings { scenario: Scenario::Startup, full_brightness: true, ..Settings::TYPICAL_STEADY };
    let cycles = extremes::trace(&circuit).cycles;
    let last = cycles.last().map_or(0.0, |last| last.light);
    cycles.iter().find(|cycle| cycle.light >= 0.9 * last).map_or(0.0, |lit| round_up(lit.time, 2))
}

/// From a sweep at [`frequency`].
pub(super) fn of(c: &Circuit, frequency: f64, sweep: &[(f64, Swing)]) -> Option<PwmSetup> {
    let (chip, points) = (&c.chip, usable(c, frequency, sweep));
    let pauses = [Some(chip.dimming.t_enable_off), chip.dimming.t_restart];
    Some(PwmSetup {
        chip: chip.part_number().into(),
        signal_pin: chip.dimming_pin().into(),
        enable_pin: chip.pins.pwm.map(|_| chip.pins.enable.into()),
        window: chip.dimming.window(),
        recommended: chip.recommended_pwm()?,
        frequency,
        lowest_duty: points.first().filter(|(_, share)| *share > 0.0 && points.len() > 1)?.0,
        start_time: start_time(c),
        off_time: pauses.into_iter().flatten().map(|pause| pause.min).sum(),
        levels: levels(c, &points)?,
    })
}

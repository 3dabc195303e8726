//! What a capture does and does not show, beyond the edges on the enable pin.

use super::{Decoding, Mode, TimeBase, Waveform, timing};
use crate::catalog::chips::{Chip, DimmingKind};
use crate::support::severity::Severity;
use crate::support::units::Unit::{Hertz, Second};

/// A low at the start that lasts this long is no part of a dimming signal. Assumed.
const HELD_LOW: f64 = 1e-3;

/// The stretches in which the PWM pin holds the chip off.
pub(super) fn held_off(chip: &Chip, waveform: &Waveform) -> Vec<(f64, f64)> {
    let (DimmingKind::DutyDetector { t_pwm_off, .. }, Some(pin)) = (&chip.dimming.kind, &waveform.pwm_pin)
    else {
        return Vec::new();
    };
    let low = |count: usize| {
        let until = pin.edges.get(count).copied().unwrap_or(f64::INFINITY);
        match count.checked_sub(1) {
            Some(fall) => {
                Some((pin.edges[fall] + t_pwm_off.min, until)).filter(|off| off.0 < until.min(pin.end))
            }
            None => (until - pin.start > HELD_LOW).then_some((pin.start, until)),
        }
    };
    (0..=pin.edges.len()).filter(|&count| !pin.level_after(count)).filter_map(low).collect()
}

/// Where the samples are so far apart that pulses may be lost, if they are.
pub(super) fn too_coarse_at(waveform: &Waveform, has_frames: bool) -> Option<f64> {
    let period = waveform.sample_period;
    let shortest = waveform.edges.windows(2).min_by(|a, b| (a[1] - a[0]).total_cmp(&(b[1] - b[0])));
    let coarse = shortest.filter(|pair| period > 0.51 * timing::SHORTEST && pair[1] - pair[0] < 2.5 * period);
    // Samples further apart than the shortest legal level can miss a whole frame.
    coarse.map(|pair| pair[0]).or((period > timing::SHORTEST && !has_frames).then_some(waveform.start))
}

/// The message and the fix for times that are too coarse.
pub(super) fn coarseness(waveform: &Waveform) -> (String, &'static str) {
    let (step, rate) = (Second.show(waveform.sample_period), Hertz.show(1.0 / waveform.sample_period));
    match waveform.time_base {
        TimeBase::Rounded => (
            format!(
                "The file's times have a resolution of {step}, which is too coarse to judge. A spreadsheet may have rounded them."
            ),
            "Use the file as the instrument wrote it.",
        ),
        _ => (
            format!(
                "The sample rate, {rate}, is too low to judge: each time is uncertain by {step}, and pulses may be lost."
            ),
            "Capture again at 4 MHz or more.",
        ),
    }
}

impl Decoding {
    /// Takes back what was held against the firmware before a time.
    pub(super) fn acquit_before(&mut self, time: f64) {
        self.findings.retain(|finding| finding.time >= time || finding.severity == Severity::Note);
        self.frames.retain(|frame| frame.time >= time || frame.valid);
    }

    /// When the chip is first seen to be shut down.
    pub(super) fn first_off(&self) -> f64 {
        self.modes.iter().find(|(_, mode)| *mode == Mode::Shutdown).map_or(f64::INFINITY, |(time, _)| *time)
    }

    /// Whether a command, or a shutdown that resets the code, shows what the chip holds.
    pub(super) fn shows_code(&self, chip: &Chip) -> bool {
        let keeps_code = chip.dimming.easyscale.is_some_and(|easyscale| easyscale.keeps_code);
        self.frames.iter().any(|frame| frame.valid) || (!keeps_code && self.first_off().is_finite())
    }
}

//! The signals that a scope shows unless others are chosen.

use boostlight_engine::sim::Signal;

/// The last stands in for the LED current on a rail without LEDs.
pub const USUAL_SIGNALS: [Signal; 5] =
    [Signal::Switch, Signal::Inductor, Signal::Output, Signal::Led(1), Signal::Load];

pub fn usual_signals(available: &[Signal]) -> Vec<Signal> {
    let has_leds = available.contains(&Signal::Led(1));
    USUAL_SIGNALS
        .into_iter()
        .filter(|&signal| signal != if has_leds { Signal::Load } else { Signal::Led(1) })
        .collect()
}

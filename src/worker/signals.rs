//! The signals that a scope shows unless others are chosen.

use boostlight_engine::sim::{Scenario, Signal};

/// A run keeps an overview of these. The last stands in for the LED current on a rail without LEDs.
pub const USUAL_SIGNALS: [Signal; 5] =
    [Signal::Switch, Signal::Inductor, Signal::Output, Signal::Led(1), Signal::Load];

pub fn usual_signals(scenario: Scenario, available: &[Signal]) -> Vec<Signal> {
    let load = if available.contains(&Signal::Led(1)) { Signal::Led(1) } else { Signal::Load };
    let under_leds = if available.contains(&Signal::Fb) { Signal::Fb } else { Signal::Ifb(1) };
    match scenario {
        // The surge strains the pin under the LEDs, while the switch is idle.
        Scenario::Replug => vec![Signal::Inductor, Signal::Output, load, under_leds],
        _ => vec![Signal::Switch, Signal::Inductor, Signal::Output, load],
    }
}

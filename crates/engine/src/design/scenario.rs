//! What can be simulated.

use crate::catalog::chips::Chip;

/// What a simulation starts from, and what happens in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Scenario {
    /// The state that the backlight settles into.
    Steady,
    /// From enable until the LEDs are lit.
    Startup,
    /// The enable pin goes low.
    Shutdown,
    /// The brightness changes, and changes back.
    DimmingStep,
    /// The input jumps from one end of its range to the other.
    LineStep,
    /// The input dips below the lockout, and returns.
    Brownout,
    /// One string opens.
    OpenString,
    /// Every string opens, as when the panel is unplugged.
    OpenAll,
    /// One LED is shorted.
    ShortLed,
    /// The ambient rises until the chip shuts down, and falls again.
    Overheat,
    /// The state that the AVDD converter settles into.
    AvddSteady,
    /// The AVDD converter starts.
    AvddStartup,
    /// The panel is unplugged, and plugged in again while the output is charged.
    Replug,
}

impl Scenario {
    /// Every scenario.
    pub fn all() -> &'static [Scenario] {
        use Scenario::*;
        &[
            Steady,
            Startup,
            Shutdown,
            DimmingStep,
            LineStep,
            Brownout,
            OpenString,
            OpenAll,
            Replug,
            ShortLed,
            Overheat,
            AvddSteady,
            AvddStartup,
        ]
    }

    /// The spelling of the `scenario` key: `open-all`.
    pub fn name(self) -> &'static str {
        match self {
            Scenario::Steady => "steady",
            Scenario::Startup => "startup",
            Scenario::Shutdown => "shutdown",
            Scenario::DimmingStep => "dimming-step",
            Scenario::LineStep => "line-step",
            Scenario::Brownout => "brownout",
            Scenario::OpenString => "open-string",
            Scenario::OpenAll => "open-all",
            Scenario::Replug => "replug",
            Scenario::ShortLed => "short-led",
            Scenario::Overheat => "overheat",
            Scenario::AvddSteady => "avdd-steady",
            Scenario::AvddStartup => "avdd-startup",
        }
    }

    pub(crate) fn is_avdd(self) -> bool {
        matches!(self, Scenario::AvddSteady | Scenario::AvddStartup)
    }

    /// Every other scenario begins in the steady state.
    pub(crate) fn starts_off(self) -> bool {
        matches!(self, Scenario::Startup | Scenario::AvddStartup)
    }

    pub(crate) fn suits(self, chip: &Chip) -> bool {
        !self.is_avdd() || chip.bias.is_some()
    }
}

//! What can be simulated.

use crate::catalog::chips::Chip;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Scenario {
    Steady,
    Startup,
    Shutdown,
    DimmingStep,
    LineStep,
    Brownout,
    OpenString,
    OpenAll,
    ShortLed,
    Overheat,
    AvddSteady,
    AvddStartup,
}

impl Scenario {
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
            ShortLed,
            Overheat,
            AvddSteady,
            AvddStartup,
        ]
    }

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

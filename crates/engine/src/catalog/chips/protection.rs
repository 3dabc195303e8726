//! What a chip's values mean for open LEDs and a shorted output.

use super::{ChipData, Creep, Overvoltage, OvpAction, Protection, SensedOn, Spec};

impl ChipData {
    /// Whether the datasheet leaves a shorted output to a fuse at the input.
    pub(crate) fn needs_fuse(&self) -> bool {
        matches!(self.protection, Protection::OutputClamp(_))
    }

    pub(crate) fn senses_switch_node(&self) -> bool {
        match self.protection {
            Protection::SwitchLatch | Protection::OpenLed { .. } => true,
            Protection::OutputClamp(_) => false,
            Protection::Overvoltage(Overvoltage { pin, .. }) => pin == SensedOn::Switch,
        }
    }

    /// Where it senses overvoltage, as a message says it.
    pub(crate) fn sensed_node(&self) -> &'static str {
        if self.senses_switch_node() { "SW" } else { "the output" }
    }

    pub(crate) fn overvoltage(&self) -> Option<&Overvoltage> {
        if let Protection::Overvoltage(overvoltage) = &self.protection { Some(overvoltage) } else { None }
    }

    /// Whether the enable pin cannot end its latch.
    pub(crate) fn latches_until_power_cycle(&self) -> bool {
        self.overvoltage().is_some_and(|overvoltage| matches!(overvoltage.action, OvpAction::Latch { .. }))
    }

    pub(crate) fn creep(&self) -> Option<Creep> {
        if let OvpAction::Clamp { creep, .. } = self.overvoltage()?.action { creep } else { None }
    }

    /// Where the output comes to rest with the LEDs open, but for the overshoot of the last pulses.
    pub(crate) fn open_output(&self) -> Spec {
        self.creep().map_or(self.v_ovp, |creep| creep.settles)
    }
}

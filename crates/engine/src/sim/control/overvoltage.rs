//! Overvoltage protection that acts on the voltage alone: it latches, or it clamps.

use crate::catalog::chips::{Overvoltage, OvpAction, SensedOn};
use crate::sim::power::plant::Plant;
use boostlight_kernel::converter::Cycle;

/// What the protection does about the next pulse.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) enum Response {
    #[default]
    Allows,
    Pauses,
    /// The output is on its way up from the threshold, and only some pulses come.
    Creeps {
        pulse: bool,
    },
    Latches,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Watch {
    cycles_above: u32,
    /// When the switch last opened.
    opened: f64,
    pub response: Response,
}

impl Watch {
    #[inline]
    pub fn respond(
        &mut self,
        plant: &Plant,
        protection: &Overvoltage,
        now: f64,
        last: &Cycle,
        v_out: f64,
    ) -> Response {
        let sensed = if protection.pin == SensedOn::Switch { last.sw_peak.max(v_out) } else { v_out };
        self.cycles_above = if sensed > plant.v_ovp { self.cycles_above.saturating_add(1) } else { 0 };
        if last.on_time > 0.0 {
            self.opened = now - last.length + last.on_time;
        }
        self.response = match (protection.action, plant.creep_gap()) {
            _ if self.cycles_above == 0 => Response::Allows,
            (OvpAction::Latch { cycles }, _) if self.cycles_above < cycles => Response::Allows,
            (OvpAction::Latch { .. }, _) => Response::Latches,
            (_, Some(gap)) if v_out < plant.v_open => Response::Creeps { pulse: now - self.opened >= gap },
            _ => Response::Pauses,
        };
        self.response
    }

    /// When the next sparse pulse may come.
    pub fn quiet_until(&self, plant: &Plant) -> f64 {
        match (self.response, plant.creep_gap()) {
            (Response::Creeps { .. }, Some(gap)) => self.opened + gap,
            _ => f64::INFINITY,
        }
    }
}

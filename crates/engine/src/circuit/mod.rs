//! A design with every default filled in and every part looked up.

pub mod bias;
pub mod board;
pub mod clamp;
pub mod designators;
pub mod dimmed;
pub mod edit;
pub mod feed_through;
pub mod heat;
pub mod leds;
pub mod open_fault;
pub mod opening;
pub mod overshoot;
pub mod parts;
pub mod point;
pub mod replug;
pub mod resolve;
mod resolver;
pub mod script;
pub mod shortlist;

use crate::catalog::chips::{Chip, Package};
use crate::catalog::codes::ceramic;
use crate::catalog::diodes::DiodeKind;
use crate::design::{Design, Fallback, Group, Input, Key, Notation, Scenario, Value};
use crate::support::units::round_digits;
use bias::BiasCircuit;
use boostlight_kernel::devices::{Junction, Schottky, capacitance_left};
use boostlight_kernel::load::Zener;
pub(crate) use leds::USUAL_VF;
pub(crate) use resolver::Resolver;
pub(crate) use script::Settings;

/// How brightness is set.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Brightness {
    Full,
    Pwm { frequency: f64, duty: f64 },
    Code(u16),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Derating {
    /// The share that is lost, whatever the voltage.
    Fixed(f64),
    Curve {
        v_th: f64,
    },
}

/// A design that is complete and consistent. Everything is computed from this.
#[derive(Clone, Debug, PartialEq)]
pub struct Circuit {
    design: Design,
    defaults: Vec<(Key, Value)>,
    pub(crate) chip: Chip,
    package: usize,
    pub(crate) vin_min: f64,
    pub(crate) vin_nom: f64,
    pub(crate) vin_max: f64,
    pub(crate) series: u32,
    pub(crate) strings: u32,
    pub(crate) unused_open: bool,
    pub(crate) vf: f64,
    pub(crate) vf_min: f64,
    pub(crate) vf_max: f64,
    pub(crate) vf_tc: f64,
    /// On one resistor: the mismatch of the strings that the rules count, which is none until both limits of V_F are given.
    pub(crate) shared_mismatch: Option<f64>,
    /// One typical LED.
    pub(crate) led: Junction,
    /// The most that one LED may carry for long, where that is known.
    pub(crate) led_rating: Option<f64>,
    pub(crate) ballast: f64,
    pub(crate) clamp: Option<Zener>,
    /// Whether a switch takes the LEDs off the output in shutdown.
    pub(crate) has_disconnect: bool,
    /// R_ISET or R_SET.
    pub(crate) r_set: f64,
    pub(crate) r_tol: f64,
    /// Typical full-scale current of one string.
    pub(crate) i_full: f64,
    pub(crate) l: f64,
    pub(crate) l_tol: f64,
    pub(crate) dcr: f64,
    pub(crate) i_sat: Option<f64>,
    pub(crate) i_rms: Option<f64>,
    pub(crate) c_out: f64,
    pub(crate) c_out_rating: f64,
    pub(crate) derating: Derating,
    pub(crate) c_tol: f64,
    pub(crate) c_in: f64,
    pub(crate) esr: f64,
    pub(crate) ripple_max: Option<f64>,
    pub(crate) c_comp: f64,
    pub(crate) diode: Schottky,
    /// This and the next are infinite where they are not known.
    pub(crate) diode_vr: f64,
    pub(crate) diode_if: f64,
    pub(crate) diode_ipk: Option<f64>,
    pub(crate) diode_kind: Option<DiodeKind>,
    pub(crate) eta: f64,
    pub(crate) eta_typ: f64,
    pub(crate) ta: f64,
    pub(crate) ta_min: f64,
    pub(crate) brightness: Brightness,
    pub(crate) pwm_frequency: f64,
    pub(crate) bias: Option<BiasCircuit>,
    pub(crate) simulation: Settings,
}

impl Circuit {
    /// The inputs as they were given.
    pub fn design(&self) -> &Design {
        &self.design
    }

    /// The driver.
    pub fn driver(&self) -> &Chip {
        &self.chip
    }

    /// As [`driver`](Circuit::driver), at the price that a custom chip is never freed.
    pub fn chip(&self) -> &'static Chip {
        self.chip.kept_for_good()
    }

    /// LEDs in series, and strings in parallel.
    pub fn arrangement(&self) -> (u32, u32) {
        (self.series, self.strings)
    }

    /// Whether the design includes the panel's bias supplies.
    pub fn has_bias_supplies(&self) -> bool {
        self.bias.is_some()
    }

    /// What [`simulate`](Circuit::simulate) runs.
    pub fn scenario(&self) -> Scenario {
        self.simulation.scenario
    }

    /// What the board calls a part that is usually called `usual`: `L3`, or `C12/C13` for parts in parallel.
    pub fn designator<'a>(&'a self, usual: &'a str) -> &'a str {
        self.design().board_name(usual)
    }

    /// The value in force for a key, given or default, with its unit.
    pub fn shown(&self, key: Key) -> Option<String> {
        self.value(key).map(|value| key.input().show(&value))
    }

    /// As [`shown`](Circuit::shown), in words where a link has a code.
    #[doc(hidden)]
    pub fn in_words(&self, key: Key) -> Option<String> {
        match key {
            Key::Events => script::events_in_words(self),
            _ if Design::OF_THE_BOARD.contains(&key) && self.design.has(key) => Some(
                self.design.board_notes(key).into_iter().map(|note| note.text).collect::<Vec<_>>().join(" "),
            ),
            _ => self.shown(key).map(|text| key.in_words(&text).into()),
        }
    }

    /// The number in force for a key, given or default, in base SI units.
    pub fn number(&self, key: Key) -> Option<f64> {
        if let Value::Number(number) = self.value(key)? { Some(number) } else { None }
    }

    /// The value in force for a key as a form field would show it.
    #[doc(hidden)]
    pub fn form_text(&self, key: Key) -> Option<String> {
        let value = match self.value(key)? {
            Value::Number(number) if !self.design.has(key) => Value::Number(round_digits(number, 3)),
            value => value,
        };
        Some(key.input().write(&value, Notation::Form))
    }

    /// Whether the value in force is a stand-in that nobody looked up.
    pub fn is_assumed(&self, key: Key) -> bool {
        if let Some(Value::Spread(given)) = self.design.get(key) {
            // The value is given, and a limit that counts is the stand-in.
            return match key {
                Key::PanelV | Key::ChipRds | Key::ChipIq | Key::ChipClamp => given.most.is_none(),
                Key::ChipDmax => given.least.is_none(),
                _ => given.least.is_none() || given.most.is_none(),
            };
        }
        let stand_in = match (key, key.input().fallback) {
            (Key::COutDerate, _) => self.design.listed(Key::Capacitor).is_none(),
            (Key::COutV, _) => {
                let stated = self.design.unlisted(Key::Capacitor).and_then(|number| ceramic(number).rating);
                self.design.listed(Key::Capacitor).is_none() && stated.is_none()
            }
            (Key::Dcr, _) => self.design.listed(Key::Inductor).is_none(),
            (Key::DiodeVf, _) => self.design.unlisted(Key::Diode).is_some(),
            _ if key.input().group() == Group::Chip => true,
            (Key::TaMin, _) => self.vf_tc != 0.0,
            (Key::VfMin | Key::VfMax, _) | (_, Fallback::Assumed(_)) => true,
            _ => false,
        };
        stand_in && self.defaults.iter().any(|(known, _)| *known == key)
    }

    /// The inputs that describe the hardware and have a value, given or default.
    pub fn hardware_keys(&self) -> impl Iterator<Item = Key> + '_ {
        let hardware = |input: &&Input| !matches!(input.group(), Group::Simulation | Group::About);
        Input::all().iter().filter(hardware).map(Input::key).filter(|&key| self.value(key).is_some())
    }

    pub(crate) fn value(&self, key: Key) -> Option<Value> {
        let default = || self.defaults.iter().find(|(known, _)| *known == key).map(|(_, value)| value);
        self.design.get(key).or_else(default).cloned()
    }

    pub(crate) fn package(&self) -> &Package {
        &self.chip.packages[self.package]
    }

    /// The share of the output capacitance that is left at a voltage.
    pub(crate) fn capacitance_left(&self, voltage: f64) -> f64 {
        match self.derating {
            Derating::Fixed(lost) => 1.0 - lost,
            Derating::Curve { v_th } => capacitance_left(voltage, v_th),
        }
    }

    /// The mean LED current that the setting asks for, as a share of full scale.
    pub(crate) fn brightness_share(&self) -> f64 {
        match (self.brightness, self.chip.protocol()) {
            (Brightness::Pwm { duty: 0.0, .. }, _) => 0.0,
            (Brightness::Pwm { duty, .. }, _) => self.chip.share_at_duty(duty),
            (Brightness::Code(code), Some(protocol)) => protocol.share(code),
            _ => 1.0,
        }
    }

    /// The share of full scale that flows while the LEDs are lit.
    pub(crate) fn lit_share(&self) -> f64 {
        if self.chip.dimming.is_chopped() { 1.0 } else { self.brightness_share() }
    }

    /// Whether the LED's curve below its full-scale current was given, and not assumed.
    pub(crate) fn led_curve_is_known(&self) -> bool {
        let has_points =
            matches!(self.design.get(Key::VfPoints), Some(Value::Points(points)) if points.len() > 1);
        has_points || self.design.has(Key::Led)
    }

    /// The highest V_F, at a cold start.
    pub(crate) fn vf_highest(&self) -> f64 {
        self.vf_max + self.vf_tc * (self.ta_min - 25.0).min(0.0)
    }

    /// The lowest V_F, in the highest ambient.
    pub(crate) fn vf_lowest(&self) -> f64 {
        (self.vf_min + self.vf_tc * (self.ta - 25.0).max(0.0)).max(0.5 * self.vf_min)
    }
}

//! The signals that a scope can show.

use crate::catalog::chips::Chip;
use crate::sim::machine::Sample;
use crate::sim::power::plant::Plant;
use crate::support::units::Unit;
use boostlight_kernel::stage::{Phase, Segment};
use serde::{Deserialize, Serialize};

/// Only this many strings have traces of their own.
const TRACED_STRINGS: u32 = 6;

/// One quantity that a run records.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Signal {
    /// The voltage on the switch pin.
    Switch,
    /// The inductor's current.
    Inductor,
    /// The output voltage.
    Output,
    /// The current of one string, numbered from 1.
    Led(u8),
    /// The current of all strings, or of the load on AVDD.
    Load,
    /// The voltage on one sink's pin, numbered from 1.
    Ifb(u8),
    /// The voltage on the sense resistor.
    Fb,
    /// The error amplifier's output.
    Comp,
    /// The current from the supply.
    InputCurrent,
    /// The supply's voltage.
    InputVoltage,
    /// The enable pin, as 0 or 1.
    Enable,
    /// The dimming pin, as 0 or 1.
    Pwm,
    /// The junction temperature.
    Junction,
}

impl Signal {
    /// Its name in a CSV's heading and in a link: `i_l`.
    #[doc(hidden)]
    pub fn column_name(self, chip: &Chip) -> String {
        self.label(chip).to_ascii_lowercase()
    }

    /// With `_` before a subscript: `I_L`.
    pub fn label(self, chip: &Chip) -> String {
        match self {
            Signal::Switch => "SW".into(),
            Signal::Inductor => "I_L".into(),
            Signal::Output => "V_OUT".into(),
            Signal::Led(number) => format!("I_LED{number}"),
            Signal::Load => "I_OUT".into(),
            Signal::Ifb(number) => format!("IFB{number}"),
            Signal::Fb => "FB".into(),
            Signal::Comp => "COMP".into(),
            Signal::InputCurrent => "I_IN".into(),
            Signal::InputVoltage => "V_IN".into(),
            Signal::Enable => chip.pins.enable.into(),
            Signal::Pwm => chip.pins.pwm.unwrap_or("PWM").into(),
            Signal::Junction => "T_J".into(),
        }
    }

    /// The unit of its values.
    pub fn unit(self) -> Unit {
        match self {
            Signal::Inductor | Signal::Led(_) | Signal::Load | Signal::InputCurrent => Unit::Amp,
            Signal::Enable | Signal::Pwm => Unit::Plain,
            Signal::Junction => Unit::Celsius,
            _ => Unit::Volt,
        }
    }

    pub(crate) fn all_of(plant: &Plant) -> Vec<Signal> {
        let strings = 1..=plant.strings.min(TRACED_STRINGS) as u8;
        let mut signals = vec![Signal::Switch, Signal::Inductor, Signal::Output];
        signals.extend(strings.clone().map(Signal::Led).chain([Signal::Load]));
        if plant.chip.sinks().is_some() {
            signals.extend(strings.map(Signal::Ifb))
        } else {
            signals.push(Signal::Fb)
        }
        signals.extend([Signal::Comp, Signal::InputCurrent, Signal::InputVoltage]);
        if plant.controller.has_pins() {
            signals.extend(
                [Signal::Enable]
                    .into_iter()
                    .chain(plant.chip.pins.pwm.map(|_| Signal::Pwm))
                    .chain([Signal::Junction]),
            );
        }
        signals
    }
}

/// Within a segment, each signal is `offset + scale·wave` for one of [`Sample::waves`].
#[derive(Clone, Copy)]
pub(crate) struct Readout {
    pub wave: usize,
    pub offset: f64,
    pub scale: f64,
    /// A straight piece of the load's curve may run past zero; the signal cannot.
    pub least: f64,
}

impl Readout {
    #[inline(always)]
    pub fn of(&self, wave_value: f64) -> f64 {
        boostlight_kernel::wave::greater(self.offset + self.scale * wave_value, self.least)
    }
}

impl Sample<'_> {
    pub fn waves(&self) -> [&boostlight_kernel::wave::Wave; 3] {
        [&self.segment.sw, &self.segment.i_l, &self.segment.v_out]
    }

    pub fn quiescent_current(&self) -> f64 {
        if self.supervisor.state == crate::sim::control::supervisor::State::Off {
            0.0
        } else {
            self.plant.own_current(self.converter) + self.base_current()
        }
    }

    /// The mean current into the base of a bipolar switch.
    fn base_current(&self) -> f64 {
        let Segment { phase, i_l, length, .. } = self.segment;
        let is_driven = *phase == Phase::On && self.plant.chip.bipolar.is_some();
        if is_driven { self.plant.chip.base_share() * i_l.poly.mean(*length) } else { 0.0 }
    }

    #[inline(always)]
    pub fn readout(&self, signal: Signal) -> Readout {
        let (load, pins) = (&self.converter.load, &self.supervisor.pins);
        let wave = |wave: usize, offset: f64| Readout { wave, offset, scale: 1.0, least: f64::NEG_INFINITY };
        let constant = |value: f64| Readout { scale: 0.0, ..wave(0, value) };
        let line = |line: boostlight_kernel::load::Affine| Readout {
            wave: 2,
            offset: line.offset,
            scale: line.slope,
            least: 0.0,
        };
        match signal {
            Signal::Switch => wave(0, 0.0),
            Signal::Inductor => wave(1, 0.0),
            Signal::Output => wave(2, 0.0),
            Signal::Led(number) => {
                line(load.branch(number.into()).map(|branch| branch.current).unwrap_or_default())
            }
            Signal::Load => line(load.total),
            Signal::Ifb(number) => {
                line(load.branch(number.into()).map(|branch| branch.pin).unwrap_or_default())
            }
            Signal::Fb => line(load.lowest),
            Signal::Comp => constant(self.converter.comp_node(&self.plant.modulator)),
            Signal::InputCurrent => wave(1, self.quiescent_current()),
            Signal::InputVoltage => constant(self.converter.stage.vin),
            Signal::Enable => constant(u8::from(pins.enable.high).into()),
            Signal::Pwm => constant(u8::from(pins.pwm.high).into()),
            Signal::Junction => constant(self.supervisor.junction),
        }
    }
}

//! The highest voltage and current that each part meets at start-up, in a fault and in shutdown.
//! They come from the simulator, so each can be looked at on the scope.

use super::surges::{self, Surge};
use crate::circuit::{Circuit, Settings, board};
use crate::design::{Corner, Design, Group, Key, Value};
use crate::sim::record::extremes;
use crate::sim::{Extremes, Scenario, Start};
use crate::support::units::Unit;
use serde::{Deserialize, Serialize};

/// What is stressed, and how.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Stressed {
    /// On the switch pin.
    SwitchVoltage,
    /// On an IFB pin, or on FB.
    PinVoltage,
    /// The inductor's peak.
    InductorCurrent,
    /// The diode's reverse voltage.
    DiodeVoltage,
    /// The diode's peak.
    DiodePeakCurrent,
    /// The diode's mean current once the chip has dealt with a fault.
    DiodeCurrent,
    /// On the output capacitor.
    CapacitorVoltage,
    /// The peak in the highest string.
    LedPeakCurrent,
    /// The mean current of the highest string once the chip has dealt with a fault.
    LedCurrent,
    /// The AVDD inductor's peak.
    AvddInductorCurrent,
    /// On the AVDD capacitor.
    AvddVoltage,
    /// The mean power in a Zener clamp once the chip has dealt with a fault.
    ClampPower,
    /// The steady current from the supply at full brightness.
    SupplySteady,
    /// What the supply must give at start-up, while the input capacitor sags by no more than 5 %.
    SupplyAtStart,
    /// The same with the panel unplugged.
    SupplyUnplugged,
    /// The same at each pulse of a signal that chops the load.
    SupplyAtPulses,
}

/// The highest value of a stress, and the run that shows it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Peak {
    /// In the unit of what is stressed.
    pub value: f64,
    /// As the `scenario` and `corner` keys spell them.
    pub scenario: String,
    /// The run's corner.
    pub corner: String,
    /// The run's input voltage.
    pub vin: f64,
    /// The run's PWM duty, where it is not at full brightness.
    #[serde(default)]
    pub duty: Option<f64>,
}

/// One stress of one part, beside its rating.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Stress {
    /// Which part meets it, and how.
    pub what: Stressed,
    /// The highest with typical parts.
    pub typical: Peak,
    /// The highest at any corner that was run.
    pub worst: Peak,
    /// `None` where it is not known.
    pub rating: Option<f64>,
}

impl Stressed {
    const BACKLIGHT: [Stressed; 10] = {
        use Stressed::*;
        [
            SwitchVoltage,
            PinVoltage,
            InductorCurrent,
            DiodeVoltage,
            DiodePeakCurrent,
            DiodeCurrent,
            CapacitorVoltage,
            LedPeakCurrent,
            LedCurrent,
            ClampPower,
        ]
    };

    fn about(self) -> (&'static str, Key, &'static str, Unit) {
        use Stressed::*;
        use Unit::{Amp, Volt};
        match self {
            SwitchVoltage => ("switch_voltage", Key::Chip, "SW voltage", Volt),
            PinVoltage => ("pin_voltage", Key::Chip, "feedback voltage", Volt),
            InductorCurrent => ("inductor_current", Key::ISat, "peak current", Amp),
            DiodeVoltage => ("diode_voltage", Key::DiodeVr, "reverse voltage", Volt),
            DiodePeakCurrent => ("diode_peak_current", Key::Diode, "peak current", Amp),
            DiodeCurrent => ("diode_current", Key::DiodeIf, "lasting current", Amp),
            CapacitorVoltage => ("capacitor_voltage", Key::COutV, "voltage", Volt),
            LedPeakCurrent => ("led_peak_current", Key::Led, "peak current", Amp),
            LedCurrent => ("led_current", Key::Led, "lasting current", Amp),
            AvddInductorCurrent => ("avdd_inductor_current", Key::AvddISat, "peak current", Amp),
            ClampPower => ("clamp_power", Key::ClampPower, "lasting power", Unit::Watt),
            AvddVoltage => ("avdd_voltage", Key::AvddCOut, "voltage", Volt),
            SupplySteady => ("supply_steady", Key::SupplyI, "current, steady", Amp),
            SupplyAtStart => ("supply_at_start", Key::SupplyI, "current at start-up", Amp),
            SupplyUnplugged => ("supply_unplugged", Key::SupplyI, "current, panel unplugged", Amp),
            SupplyAtPulses => ("supply_at_pulses", Key::SupplyI, "current at each PWM pulse", Amp),
        }
    }

    /// A stable name: `switch_voltage`.
    pub fn name(self) -> &'static str {
        self.about().0
    }

    /// The input that it concerns most; [`Key::part`] gives the designator.
    pub fn key(self) -> Key {
        self.about().1
    }

    /// The part and what it meets: `L1 peak current`.
    pub fn label(self) -> String {
        self.label_of(self.key().part())
    }

    /// As [`label`](Self::label), with the designator that the part has on a board.
    pub fn label_on(self, circuit: &Circuit) -> String {
        self.label_of(circuit.designator(self.key().part()))
    }

    fn label_of(self, part: &str) -> String {
        format!("{} {}", if self.key() == Key::SupplyI { "Supply" } else { part }, self.about().2)
    }

    /// Volts, amperes or watts.
    pub fn unit(self) -> Unit {
        self.about().3
    }

    pub(crate) fn value_in(self, extremes: &Extremes) -> f64 {
        match self {
            Stressed::SwitchVoltage => extremes.v_sw,
            Stressed::PinVoltage => extremes.v_pin,
            Stressed::InductorCurrent | Stressed::DiodePeakCurrent | Stressed::AvddInductorCurrent => {
                extremes.i_l
            }
            Stressed::DiodeVoltage | Stressed::CapacitorVoltage | Stressed::AvddVoltage => extremes.v_out,
            Stressed::DiodeCurrent => extremes.i_out_lasting,
            Stressed::ClampPower => extremes.p_zener_lasting,
            Stressed::LedPeakCurrent => extremes.i_led,
            Stressed::LedCurrent => extremes.i_led_lasting,
            // These have runs of their own.
            Stressed::SupplySteady
            | Stressed::SupplyAtStart
            | Stressed::SupplyUnplugged
            | Stressed::SupplyAtPulses => f64::NAN,
        }
    }

    pub(crate) fn rating(self, circuit: &Circuit) -> Option<f64> {
        match self {
            Stressed::SwitchVoltage => Some(circuit.chip.v_sw_abs_max?.max),
            Stressed::PinVoltage => circuit.chip.pin_rating(),
            Stressed::InductorCurrent => circuit.i_sat,
            Stressed::DiodeVoltage => circuit.number(Key::DiodeVr),
            Stressed::DiodeCurrent => circuit.number(Key::DiodeIf),
            Stressed::CapacitorVoltage => Some(circuit.c_out_rating),
            Stressed::LedCurrent => circuit.led_rating,
            Stressed::ClampPower => circuit.number(Key::ClampPower),
            Stressed::AvddInductorCurrent => circuit.bias.as_ref()?.i_sat,
            Stressed::SupplySteady
            | Stressed::SupplyAtStart
            | Stressed::SupplyUnplugged
            | Stressed::SupplyAtPulses => circuit.number(Key::SupplyI),
            // The diode's peak in a fault comes once, so its repetitive rating does not apply.
            Stressed::DiodePeakCurrent | Stressed::LedPeakCurrent | Stressed::AvddVoltage => None,
        }
    }
}

impl Stress {
    /// Whether a value of this stress is above the part's rating.
    pub fn is_past_rating(&self, peak: &Peak) -> bool {
        self.rating.is_some_and(|rating| peak.value > rating)
    }
}

impl Peak {
    /// The design, set up to simulate the run that this value comes from.
    pub fn run_of(&self, design: &Design) -> Design {
        let own: Vec<Key> = design.keys().filter(|key| key.input().group() == Group::Simulation).collect();
        let mut run = design.clone().without(&own).with(Key::SimVin, Value::Number(self.vin));
        let is_dimmed = [Key::Duty, Key::Code].into_iter().any(|key| design.has(key));
        if let Some(duty) = self.duty {
            run = run.with(Key::Duty, Value::Number(duty));
        }
        let light = (is_dimmed && self.duty.is_none()).then_some((Key::SimLight, "full"));
        for (key, word) in
            [(Key::Scenario, self.scenario.as_str()), (Key::Corner, &self.corner)].into_iter().chain(light)
        {
            // A word that the engine did not write leaves the default.
            _ = run.set(key, word);
        }
        run
    }
}

/// One run of the simulator.
#[derive(Clone, Copy)]
pub(crate) struct Trial {
    pub scenario: Scenario,
    pub corner: Corner,
    pub vin: f64,
}

fn extremes_in(c: &Circuit, Trial { scenario, corner, vin }: Trial, start: Start) -> Extremes {
    let mut circuit = c.clone();
    circuit.simulation =
        Settings { scenario, corner, vin: Some(vin), full_brightness: true, ..Settings::TYPICAL_STEADY };
    extremes::of(&circuit, start)
}

/// The faults in which the chip drives its output up. The lowest input gives the most current, and
/// the highest the most overshoot.
fn open_trials(c: &Circuit, corner: Corner) -> Vec<Trial> {
    let mut trials = vec![Trial { scenario: Scenario::OpenAll, corner, vin: c.vin_min }];
    trials.extend((c.vin_max > c.vin_min).then_some(Trial { vin: c.vin_max, ..trials[0] }));
    trials.extend((c.strings > 1).then_some(Trial { scenario: Scenario::OpenString, ..trials[0] }));
    trials
}

fn backlight_trials(c: &Circuit) -> Vec<Trial> {
    let mut trials = Vec::new();
    for corner in [Corner::Typical, Corner::Fault] {
        trials.push(Trial { scenario: Scenario::Startup, corner, vin: c.vin_min });
        trials.extend(open_trials(c, corner));
        trials.push(Trial { scenario: Scenario::Shutdown, corner, vin: c.vin_max });
    }
    // Shorting the only LED of a string shorts the output, which no part is chosen for. Where the
    // input can feed the LEDs that are left, the lowest V_F is the worst.
    let light = c.chip.sinks().is_none().then_some(Corner::Light);
    let corners = [Corner::Typical, Corner::Fault].into_iter().chain(light).filter(|_| c.series > 1);
    trials.extend(corners.map(|corner| Trial { scenario: Scenario::ShortLed, corner, vin: c.vin_max }));
    let uneven = Trial { scenario: Scenario::Steady, corner: Corner::Mismatch, vin: c.vin_max };
    trials.extend(board::shares_unevenly(c).then_some(uneven));
    trials.retain(|trial| trial.scenario.suits(&c.chip));
    trials
}

/// Without a typical trial, the typical values are the worst.
pub(crate) fn in_trials(c: &Circuit, trials: Vec<Trial>, start: Start, stressed: &[Stressed]) -> Vec<Stress> {
    let runs: Vec<(Trial, Extremes)> =
        trials.into_iter().map(|trial| (trial, extremes_in(c, trial, start))).collect();
    let highest = |what: Stressed, typical_only: bool| {
        let tried = runs.iter().filter(|(trial, _)| !typical_only || trial.corner == Corner::Typical);
        let (trial, value) = tried
            .map(|(trial, extremes)| (trial, what.value_in(extremes)))
            .reduce(|most, next| if next.1 > most.1 { next } else { most })?;
        Some(Peak {
            value,
            scenario: trial.scenario.name().into(),
            corner: trial.corner.name().into(),
            vin: trial.vin,
            duty: None,
        })
    };
    let stress = |&what: &Stressed| {
        let worst = highest(what, false)?;
        let typical = highest(what, true).unwrap_or_else(|| worst.clone());
        Some(Stress { what, typical, worst, rating: what.rating(c) })
    };
    stressed.iter().filter_map(stress).collect()
}

fn of_supply(c: &Circuit) -> Vec<Stress> {
    let peak = |value: f64, scenario: Scenario, corner: Corner, duty: Option<f64>| Peak {
        value,
        scenario: scenario.name().into(),
        corner: corner.name().into(),
        vin: c.vin_min,
        duty,
    };
    let stress = |what: Stressed, typical: Peak, others: Vec<Peak>| {
        let worst = others
            .into_iter()
            .fold(typical.clone(), |most, next| if next.value > most.value { next } else { most });
        Stress { what, typical, worst, rating: what.rating(c) }
    };
    let steady = |corner: Corner| peak(surges::steady(c, corner), Scenario::Steady, corner, None);
    let of_surge = |surge: &Surge| peak(surge.current(c), surge.scenario, surge.corner, surge.duty);
    let (typical, worst) = (surges::of(c, false), surges::of(c, true));
    let surging = typical.iter().zip(&worst).map(|(typical, worst)| {
        let what = match typical.scenario {
            Scenario::Startup => Stressed::SupplyAtStart,
            Scenario::OpenAll => Stressed::SupplyUnplugged,
            _ => Stressed::SupplyAtPulses,
        };
        stress(what, of_surge(typical), vec![of_surge(worst)])
    });
    let heavy = Corner::HEAVY.map(steady);
    [stress(Stressed::SupplySteady, steady(Corner::Typical), heavy.into())]
        .into_iter()
        .chain(surging)
        .collect()
}

pub(crate) fn of(c: &Circuit) -> Vec<Stress> {
    let mut stresses = in_trials(c, backlight_trials(c), Start::AtZero, &Stressed::BACKLIGHT);
    stresses.retain(|stress| stress.what != Stressed::ClampPower || c.clamp.is_some());
    stresses.retain(|stress| stress.what.key().part() != "D1" || c.chip.diode.is_none());
    if let Some(bias) = &c.bias {
        let start = |corner| Trial { scenario: Scenario::AvddStartup, corner, vin: bias.vin.0 };
        let trials = vec![start(Corner::Typical), start(Corner::Fault)];
        stresses.extend(in_trials(
            c,
            trials,
            Start::AtZero,
            &[Stressed::AvddInductorCurrent, Stressed::AvddVoltage],
        ));
    }
    stresses.extend(of_supply(c));
    stresses
}

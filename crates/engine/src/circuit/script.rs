//! The script of a scenario: where a run starts, how long it lasts, and what happens in it.

use crate::catalog::chips::Chip;
use crate::circuit::board::Board;
use crate::circuit::{Brightness, Circuit, Resolver, board, open_fault};
use crate::design::{Action, Corner, DEFAULT_RAMP, Key, MAX_STOP, Notation, Scenario, Timed, Value};
use crate::support::units::round_digits;

/// The simulation keys of a design.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Settings {
    pub scenario: Scenario,
    pub corner: Corner,
    pub full_brightness: bool,
    pub vin: Option<f64>,
    pub stop: Option<f64>,
    pub slope: f64,
    pub events: Option<Vec<Timed>>,
}

impl Settings {
    pub const TYPICAL_STEADY: Settings = Settings {
        scenario: Scenario::Steady,
        corner: Corner::Typical,
        full_brightness: false,
        vin: None,
        stop: None,
        slope: 1.0,
        events: None,
    };

    pub fn resolve(r: &mut Resolver, chip: &Chip, series: u32, strings: u32) -> Self {
        let name = r.word(Key::Scenario);
        let scenario = Scenario::all().iter().copied().find(|s| s.name() == name).unwrap_or(Scenario::Steady);
        if scenario.is_avdd() && r.design.word(Key::Bias) == Some("off") {
            r.conflict(Key::Scenario, "needs the bias supplies, which are off".into());
        }
        let events = if let Some(Value::Events(events)) = r.design.get(Key::Events) {
            Some(events.clone())
        } else {
            None
        };
        if let Some(reason) = events.iter().flatten().find_map(|event| event.misfit(chip, strings, series)) {
            r.conflict(Key::Events, reason);
        }
        let name = r.word(Key::Corner);
        let corner = Corner::ALL.into_iter().find(|corner| corner.name() == name).unwrap_or(Corner::Typical);
        let (vin, stop) = (r.design.number(Key::SimVin), r.design.number(Key::Stop));
        Settings {
            scenario,
            corner,
            full_brightness: r.word(Key::SimLight) == "full",
            vin,
            stop,
            slope: r.number(Key::Slope),
            events,
        }
    }
}

pub(crate) fn typical_steady(c: &Circuit) -> Circuit {
    let mut circuit = c.clone();
    circuit.simulation = Settings::TYPICAL_STEADY;
    circuit
}

/// The circuit at the brightness that the simulation asks for.
pub(crate) fn as_simulated(c: &Circuit) -> Circuit {
    let mut circuit = c.clone();
    if c.simulation.full_brightness {
        circuit.brightness = Brightness::Full;
    }
    circuit
}

pub(crate) fn simulated_vin(c: &Circuit) -> f64 {
    let Settings { scenario, corner, vin, .. } = c.simulation;
    vin.unwrap_or(match c.bias.as_ref().filter(|_| scenario.is_avdd()) {
        Some(bias) => bias.boost(corner).v_in,
        None => board::at(c, corner).vin,
    })
}

pub(crate) fn events_text(c: &Circuit) -> String {
    Key::Events.input().write(&Value::Events(of(&as_simulated(c)).0), Notation::Form)
}

/// `None` if nothing happens in the run.
pub(super) fn events_in_words(c: &Circuit) -> Option<String> {
    let sentences: Vec<String> = of(&as_simulated(c)).0.iter().map(|event| event.in_words(&c.chip)).collect();
    (!sentences.is_empty()).then(|| sentences.join(". "))
}

/// The events of the run, and its length unless that is left to the steady-state search.
pub(crate) fn of(c: &Circuit) -> (Vec<Timed>, Option<f64>) {
    let (own, length) = scenario_script(c);
    let own = own
        .into_iter()
        .map(|(milliseconds, action)| Timed { time: round_digits(milliseconds * 1e-3, 3), action });
    let Some(events) = c.simulation.events.clone() else {
        return (own.collect(), c.simulation.stop.or(length));
    };
    let after_last = events.last().map_or(0.0, |last| last.time + 12e-3);
    (events, c.simulation.stop.or(Some(length.unwrap_or(0.0).max(after_last).min(MAX_STOP))))
}

/// Times are in milliseconds, and the length in seconds.
fn scenario_script(c: &Circuit) -> (Vec<(f64, Action)>, Option<f64>) {
    let vin = simulated_vin(c);
    let to = |volts: f64, ramp: f64| Action::Vin { volts: round_digits(volts.min(40.0), 4), ramp };
    // A chip that chops its LEDs starts up, and finds an open string, only while they are lit.
    let while_lit = (12e-3 * (c.lit_share() / c.brightness_share()).max(1.0)).min(0.25);
    let until_held = || {
        let creeping = open_fault::creeping_time(c, Board { vin, ..board::at(c, c.simulation.corner) });
        if creeping > 0.0 { round_digits(while_lit + creeping, 2).min(0.25) } else { while_lit }
    };
    let (events, length) = match c.scenario() {
        Scenario::Steady | Scenario::AvddSteady => return (Vec::new(), None),
        Scenario::Startup => (vec![(0.0, Action::Enable)], while_lit),
        Scenario::AvddStartup => (Vec::new(), 3e-3),
        Scenario::Shutdown => (vec![(1.0, Action::Disable)], 8e-3),
        Scenario::DimmingStep => {
            let now =
                if let Brightness::Pwm { duty, .. } = c.brightness { duty } else { c.brightness_share() };
            let set = |share: f64| match (c.brightness, c.chip.protocol()) {
                (Brightness::Code(_), Some(protocol)) => Action::Code(protocol.nearest_code(share)),
                _ => Action::Duty(share),
            };
            (vec![(1.0, set(if now > 0.5 { 0.25 } else { 1.0 })), (13.0, set(now))], 28e-3)
        }
        Scenario::LineStep => {
            let (low, high) =
                if c.vin_max > c.vin_min { (c.vin_min, c.vin_max) } else { (0.9 * vin, 1.1 * vin) };
            (vec![(1.0, to(low, DEFAULT_RAMP)), (4.0, to(high, DEFAULT_RAMP))], 8e-3)
        }
        Scenario::Brownout => (vec![(1.0, to(0.8 * c.chip.uvlo.typ, 2e-3)), (5.0, to(vin, 2e-3))], 22e-3),
        Scenario::OpenString => {
            (vec![(1.0, Action::Open(Some(1)))], if c.strings > 1 { while_lit } else { until_held() })
        }
        Scenario::OpenAll => (vec![(1.0, Action::Open(None))], until_held()),
        Scenario::Replug => {
            // A dialled output climbs in small steps, and so does one that creeps.
            let back =
                if c.chip.dial().is_some() || c.chip.creep().is_some() { 1e3 * until_held() } else { 3.0 };
            (vec![(1.0, Action::Open(None)), (back, Action::Reconnect(None))], 1e-3 * (back + 1.0))
        }
        Scenario::ShortLed => (vec![(1.0, Action::Short { string: 1, leds: 1 })], 8e-3),
        Scenario::Overheat => (vec![(1.0, Action::Ambient(180.0)), (15.0, Action::Ambient(c.ta))], 35e-3),
    };
    (events, Some(length))
}

//! Rules on what the parts meet at start-up and in faults.
//!
//! The warnings are part of the verdict, so they must be quick: they simulate only the short run that
//! a bound cannot rule out. The notes are read off the whole table of stresses.

use super::definition::{Concession::*, Definition, PartChange, SlowNote};
use super::wording::{Objection, opening};
use super::{Remedy, Rule, Severity, Survey};
use crate::catalog::chips::Section;
use crate::checks::stresses::{self, Peak, Stress, Stressed, Trial};
use crate::circuit::board::Board;
use crate::circuit::{Circuit, board, feed_through, open_fault, point};
use crate::design::{Corner, Key};
use crate::sim::{Scenario, Start};
use crate::support::units::Unit::*;
use boostlight_kernel::devices::bisect;

const VOLTAGES: [Stressed; 4] =
    [Stressed::SwitchVoltage, Stressed::DiodeVoltage, Stressed::CapacitorVoltage, Stressed::PinVoltage];

fn fault_words(peak: &Peak) -> &'static str {
    match Scenario::all().iter().find(|scenario| scenario.name() == peak.scenario) {
        Some(Scenario::OpenAll) => "with the panel unplugged",
        Some(Scenario::OpenString) => "with one string open",
        Some(Scenario::ShortLed) => "with one LED shorted",
        Some(Scenario::Shutdown) => "in shutdown",
        Some(Scenario::Steady) => "with the strings at the limits of V_F",
        _ => "at start-up",
    }
}

/// `the L1 peak current reaches 752 mA with the panel unplugged, above its 370 mA rating`
fn clause(c: &Circuit, stress: &Stress, peak: &Peak) -> String {
    let (unit, rating) = (stress.what.unit(), stress.rating.unwrap_or_default());
    let (value, rating) = (unit.show_beside(peak.value, rating), unit.show_short(rating));
    format!(
        "the {} reaches {value} {}, above its {rating} rating",
        stress.what.label_on(c),
        fault_words(peak)
    )
}

fn loop_basis(c: &Circuit) -> &'static str {
    if c.chip.has_bench_data() && c.chip.control.c_comp.is_stated() {
        "(simulated with the fitted loop)"
    } else {
        "(simulated with an assumed loop)"
    }
}

/// The first of some stresses that passes its rating, in words.
fn first_passed<'a>(c: &Circuit, stresses: &'a [Stress], among: &[Stressed]) -> Option<(&'a Stress, String)> {
    let stress = stresses
        .iter()
        .find(|stress| among.contains(&stress.what) && stress.is_past_rating(&stress.worst))?;
    let is_typical = stress.is_past_rating(&stress.typical);
    let peak = if is_typical { &stress.typical } else { &stress.worst };
    Some((stress, format!("{} {}", opening(Corner::of_column(!is_typical)), clause(c, stress, peak))))
}

pub(super) const FAULT_VOLTAGE: Definition = Definition {
    name: "fault-voltage",
    title: "Voltage in a fault",
    explanation: "In a fault no pin, diode or capacitor passes its voltage rating. A note where only the worst case does.",
    section: Section::Protection,
    check: fault_voltage,
    slow_note: Some(SlowNote {
        note: |c, found| voltage_finding(c, found.stresses, Severity::Note),
        unless: &[],
    }),
    parts: &[PartChange::Capacitor, PartChange::Diode],
    may_take_another_chip: true,
    ..Definition::USUAL
};

fn fault_voltage(c: &Circuit, _: &Survey) -> Option<Objection> {
    let trial = |scenario| Trial { scenario, corner: Corner::Typical, vin: c.vin_max };
    let reach = typical_reach(c);
    let lasting = open_fault::output_to_withstand(c);
    let may_pass = |what: &Stressed| what.rating(c).is_some_and(|rating| (lasting..reach).contains(&rating));
    let mut trials = Vec::new();
    trials.extend(VOLTAGES[..3].iter().any(may_pass).then(|| trial(Scenario::OpenAll)));
    let pin_may_pass = c.series > 1 && c.chip.pin_rating().is_some_and(|rating| pin_bound(c) > rating);
    trials.extend(pin_may_pass.then(|| trial(Scenario::ShortLed)));
    voltage_finding(c, &stresses::in_trials(c, trials, Start::AtFirstEvent, &VOLTAGES), Severity::Warning)
}

fn typical_reach(c: &Circuit) -> f64 {
    let point = point::solve(c, Board { vin: c.vin_max, ..board::at(c, Corner::Typical) });
    open_fault::output_reach(c, &point, c.chip.i_lim.typ)
}

/// The whole volts for which the diode and the output capacitor must be rated: above where an open string leaves the
/// output, and above its overshoot with typical parts.
pub(crate) fn open_peak(c: &Circuit) -> f64 {
    let lasting = open_fault::output_to_withstand(c).floor() + 1.0;
    let trials = (typical_reach(c) > lasting).then_some(Trial {
        scenario: Scenario::OpenAll,
        corner: Corner::Typical,
        vin: c.vin_max,
    });
    let stresses =
        stresses::in_trials(c, Vec::from_iter(trials), Start::AtFirstEvent, &[Stressed::CapacitorVoltage]);
    stresses.iter().fold(lasting, |most, stress| most.max(stress.typical.value.ceil()))
}

/// A rating below the OVP threshold has an error of its own.
fn is_judged(c: &Circuit, stress: &Stress) -> bool {
    let is_on_output = matches!(stress.what, Stressed::DiodeVoltage | Stressed::CapacitorVoltage);
    !is_on_output || stress.rating.is_some_and(|rating| rating >= open_fault::output_to_withstand(c))
}

/// More than a feedback pin can reach when one LED is shorted.
fn pin_bound(c: &Circuit) -> f64 {
    let others = f64::from(c.series - 1);
    let share =
        if c.chip.sinks().is_some() { 1.0 } else { c.r_set / (c.r_set + others * c.led.r_s + c.ballast) };
    c.chip.v_reg.typ + 0.2 + share * c.vf
}

fn voltage_finding(c: &Circuit, stresses: &[Stress], severity: Severity) -> Option<Objection> {
    let is_typical = severity == Severity::Warning;
    let peak_of = |stress: &Stress| if is_typical { stress.typical.clone() } else { stress.worst.clone() };
    let passed: Vec<&Stress> = (stresses.iter())
        .filter(|stress| {
            VOLTAGES.contains(&stress.what) && is_judged(c, stress) && stress.is_past_rating(&peak_of(stress))
        })
        .collect();
    let first = passed.first()?.what;
    let clauses: Vec<String> = passed.iter().map(|stress| clause(c, stress, &peak_of(stress))).collect();
    let message =
        format!("{} {} {}.", opening(Corner::of_column(!is_typical)), clauses.join("; "), loop_basis(c));
    let (key, advice) = match first {
        Stressed::PinVoltage => {
            (Key::Vf, "Use LEDs of fewer dies, so that one short takes less voltage away.")
        }
        Stressed::SwitchVoltage => (Key::COut, "More output capacitance overshoots less."),
        _ => (first.key(), "Use a part with a higher rating, or more output capacitance."),
    };
    let is_pin = matches!(first, Stressed::PinVoltage | Stressed::SwitchVoltage);
    let objection = Objection::new(severity, key, message, Remedy::advice(advice));
    Some(Objection { part: if is_pin { Key::Chip } else { key }, ..objection })
}

pub(super) const FAULT_CURRENT: Definition = Definition {
    name: "fault-current",
    title: "Current in a fault",
    explanation: "In a fault no LED passes its rating. A note where only the worst case does, or the diode.",
    section: Section::Current,
    limit_from: Some("The LED's rating"),
    check: fault_current,
    slow_note: Some(SlowNote {
        note: |c, found| current_note(c, found.stresses),
        unless: &[Rule::LedRating, Rule::DiodeCurrent],
    }),
    parts: &[PartChange::Ballast],
    may_take_another_chip: true,
    concessions: &[Rewired, LessCurrent],
    ..Definition::USUAL
};

fn fault_current(c: &Circuit, _: &Survey) -> Option<Objection> {
    let rating = c.led_rating.filter(|&rating| c.chip.sinks().is_none() && c.i_full <= rating)?;
    let (current, fault) = Some(overloaded_string(c)).filter(|&(current, _)| current > rating)?;
    let message = format!(
        "With typical parts a string carries {} {fault}, above the {} that its LEDs are rated for.",
        Amp.show(current),
        Amp.show_short(rating)
    );
    Some(Objection::new(Severity::Warning, Key::Led, message, led_advice()))
}

/// With a sense resistor the loop holds only the sum, so a fault shifts current to one string.
/// Returns that string's current and the fault.
fn overloaded_string(c: &Circuit) -> (f64, &'static str) {
    let board = Board { vin: c.vin_max, ..board::at(c, Corner::Typical) };
    let (total, others) = (board.i_led * f64::from(c.strings), f64::from(c.strings - 1));
    let open = (if others > 0.0 { total / others } else { 0.0 }, "with one string open");
    if c.series == 1 {
        return open;
    }
    let string =
        |leds: f64, current: f64| leds * feed_through::led_voltage(c, &board, current) + current * c.ballast;
    let hogs_more = |own: f64| {
        others == 0.0 || string(board.series - 1.0, own) < string(board.series, (total - own) / others)
    };
    let fed = feed_through::current(c, &Board { series: board.series - 1.0, ..board }, 1);
    let shorted = bisect(board.i_led, total, 16, hogs_more).max(fed);
    if shorted > open.0 { (shorted, "with one LED shorted") } else { open }
}

fn led_advice() -> Remedy {
    Remedy::advice("Use a chip with a sink for each string, or LEDs with a higher rating.")
}

fn current_note(c: &Circuit, stresses: &[Stress]) -> Option<Objection> {
    let (stress, words) = first_passed(c, stresses, &[Stressed::LedCurrent, Stressed::DiodeCurrent])?;
    let remedy = match stress.what {
        Stressed::LedCurrent => led_advice(),
        _ => Remedy::advice(format!("A diode rated for {} covers it.", Amp.show(stress.worst.value))),
    };
    Some(Objection::new(Severity::Note, stress.what.key(), words + ".", remedy))
}

pub(super) const FAULT_SATURATION: Definition = Definition {
    name: "fault-saturation",
    title: "Saturation in a fault",
    explanation: "Note: at start-up or in a fault an inductor passes I_SAT, while the current limit protects the switch.",
    section: Section::Inductor,
    slow_note: Some(SlowNote {
        note: |c, found| saturation_note(c, found.stresses),
        unless: &[Rule::InductorSaturation, Rule::AvddInductorSaturation],
    }),
    ..Definition::USUAL
};

fn saturation_note(c: &Circuit, stresses: &[Stress]) -> Option<Objection> {
    let (stress, words) =
        first_passed(c, stresses, &[Stressed::InductorCurrent, Stressed::AvddInductorCurrent])?;
    let message = format!("{words} {}. The chip's current limit protects the switch.", loop_basis(c));
    let remedy = Remedy::advice(format!("An I_SAT of {} covers it.", Amp.show(stress.worst.value)));
    Some(Objection::new(Severity::Note, stress.what.key(), message, remedy))
}

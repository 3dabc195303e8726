//! Conditions on ratings that nobody has given, and on limits that a chip's numbers leave open.

use super::trial::Trial;
use super::{Condition, chip};
use crate::catalog::chips::Chip;
use crate::catalog::parts::{LEAST_PEAK_RATIO, LIBRARY};
use crate::checks::rules::{Survey, USUAL_RESERVE, open_peak};
use crate::circuit::point::Point;
use crate::circuit::{Circuit, board, clamp, heat, open_fault, point};
use crate::design::{Corner, Key};
use crate::support::units::{Unit::*, round_up};
use std::borrow::Cow;

// The lowest ratings that are plausible. All are assumed.
const LEAST_CAPACITOR_VOLTS: f64 = 6.3;
const LEAST_CONNECTOR_VOLTS: f64 = 30.0;
const LEAST_RESISTOR_WATTS: f64 = 0.0625;
const LEAST_ZENER_WATTS: f64 = 0.1;
const LEAST_DIODE_AMPS: f64 = 0.1;
/// A heating current as a share of I_SAT. The library's lowest is 0.48.
const LEAST_HEATING_SHARE: f64 = 0.45;

struct Rating {
    key: Key,
    /// What it must be, if it is unknown and a plausible part could have less. It gets the circuit and its survey.
    needed: fn(&Circuit, &Survey) -> Option<f64>,
    /// Gets the part's designator and the value with its unit.
    wording: fn(&Circuit, &str, &str) -> String,
}

fn rated_for(_: &Circuit, part: &str, value: &str) -> String {
    format!("{part} is rated for {value} or more")
}

/// A library inductor's ratings do not hold for another inductance.
fn knows_inductor(c: &Circuit, rating: Key) -> bool {
    let is_own = LIBRARY.inductor(c.design().part_number(Key::Inductor)).is_some_and(|part| part.l == c.l);
    c.design().has(rating) || (is_own && c.value(rating).is_some())
}

/// The default diode only stands in for one that is not named.
fn knows_diode(c: &Circuit, rating: Key) -> bool {
    c.design().has(rating) || (c.design().has(Key::Diode) && c.value(rating).is_some())
}

/// While a Zener holds the output, an inductor that saturates passes less power. One that is not known may not.
fn for_the_zener(c: &Circuit) -> Cow<'_, Circuit> {
    match c.clamp.is_some() && !knows_inductor(c, Key::ISat) {
        true => Cow::Owned(saturating_at(c, None)),
        false => Cow::Borrowed(c),
    }
}

fn diode_mean(c: &Circuit, survey: &Survey) -> f64 {
    survey.highest(|point| point.boost.i_out).max(clamp::lasting_currents(&for_the_zener(c)).diode_mean)
}

fn diode_peak(c: &Circuit, survey: &Survey) -> f64 {
    survey.highest_peak().max(clamp::lasting_currents(&for_the_zener(c)).peak)
}

fn unless_given(c: &Circuit, key: Key, needed: f64, least: f64) -> Option<f64> {
    (!c.design().has(key) && needed > least).then_some(needed)
}

fn highest_rms(c: &Circuit, survey: &Survey) -> f64 {
    let gain = |point: &Point| (heat::input_current(c, point) / point.equations.i_dc.max(1e-12)).max(1.0);
    survey.highest(|point| point.equations.i_rms() * gain(point))
}

const RATINGS: &[Rating] = &[
    Rating {
        key: Key::ChipVin,
        needed: |c, _| (!c.chip.vin.is_stated()).then_some(c.vin_max),
        wording: |c, part, _| {
            format!("{part} is made for an input of {}", c.shown(Key::Vin).unwrap_or_default())
        },
    },
    Rating {
        key: Key::ChipIlim,
        needed: |c, survey| c.chip.i_lim.min.is_nan().then(|| survey.highest_peak()),
        wording: |_, part, value| format!("{part}'s current limit is {value} or more"),
    },
    Rating {
        key: Key::ChipOvp,
        needed: |c, survey| (!c.chip.v_ovp.is_stated()).then(|| survey.highest(|point| point.v_sensed)),
        wording: |_, part, value| {
            format!(
                "{part} stops for open LEDs above {value}, and below what the diode and the output capacitor are rated for"
            )
        },
    },
    Rating {
        key: Key::ChipDmax,
        needed: |c, survey| {
            // A built-in chip without a limit is trusted as far as every other one of its maker goes.
            let is_peer = |chip: &&&Chip| chip.d_max.is_stated() && chip.maker() == c.chip.maker();
            let limits = Chip::all().iter().filter(is_peer).map(|chip| chip.d_max.low());
            let least = if c.chip.is_custom() { 0.7 } else { limits.fold(1.0, f64::min) };
            Some(survey.highest_duty()).filter(|&duty| !c.chip.d_max.is_stated() && duty > least)
        },
        wording: |c, part, value| {
            let why = if c.chip.is_custom() { "" } else { ", of which its datasheet says nothing" };
            format!("{part} reaches a duty of {value}{why}")
        },
    },
    Rating {
        key: Key::COut,
        needed: |c, _| (!c.design().has(Key::COut) && !c.design().has(Key::Capacitor)).then_some(c.c_out),
        wording: |_, part, value| format!("{part} is a {value} ceramic capacitor"),
    },
    Rating {
        key: Key::COutV,
        needed: |c, _| open_fault::lasting_output(c).filter(|_| c.is_assumed(Key::COutV)),
        wording: rated_for,
    },
    Rating {
        key: Key::ISat,
        needed: |c, survey| (!knows_inductor(c, Key::ISat)).then(|| survey.highest_peak()),
        wording: |_, part, value| format!("{part} saturates above {value}"),
    },
    Rating {
        key: Key::IRms,
        needed: |c, survey| {
            let i_sat = c.i_sat.filter(|_| knows_inductor(c, Key::ISat)).unwrap_or(0.0);
            Some(highest_rms(c, survey).max(clamp::lasting_currents(&for_the_zener(c)).inductor_rms))
                .filter(|&rms| !knows_inductor(c, Key::IRms) && rms > LEAST_HEATING_SHARE * i_sat)
        },
        wording: |_, part, value| format!("{part} is rated for {value} RMS or more"),
    },
    Rating {
        key: Key::Diode,
        needed: |c, survey| {
            (!c.design().has(Key::Diode) && !c.design().has(Key::DiodeVr)).then(|| survey.highest_peak())
        },
        wording: |c, part, _| {
            let survey = Survey::of_ends(c);
            let volts = open_fault::lasting_output(c).map(|_| format!("{}, ", Volt.show_short(open_peak(c))));
            format!(
                "{part} is a Schottky diode rated for {}{} and peaks of {}",
                volts.unwrap_or_default(),
                Amp.show_at_least(diode_mean(c, &survey)),
                Amp.show_at_least(diode_peak(c, &survey))
            )
        },
    },
    Rating {
        key: Key::DiodeKind,
        needed: |c, _| (c.diode_kind.is_none()).then_some(1.0),
        wording: |_, part, _| format!("{part} is a Schottky diode"),
    },
    Rating {
        key: Key::DiodeVr,
        needed: |c, _| open_fault::lasting_output(c).filter(|_| !knows_diode(c, Key::DiodeVr)),
        wording: rated_for,
    },
    Rating {
        key: Key::DiodeIf,
        needed: |c, survey| {
            Some(diode_mean(c, survey))
                .filter(|&mean| !knows_diode(c, Key::DiodeIf) && mean > LEAST_DIODE_AMPS)
        },
        wording: |_, part, value| format!("{part} is rated for a mean of {value} or more"),
    },
    Rating {
        key: Key::DiodeIpk,
        needed: |c, survey| {
            let mean = if knows_diode(c, Key::DiodeIf) { c.diode_if } else { LEAST_DIODE_AMPS };
            Some(diode_peak(c, survey))
                .filter(|&peak| c.diode_ipk.is_none() && peak > LEAST_PEAK_RATIO * mean)
        },
        wording: |_, part, value| format!("{part} is rated for repeated peaks of {value} or more"),
    },
    Rating {
        key: Key::PanelIMax,
        needed: |c, _| {
            let is_unrated =
                c.led_rating.is_none() && c.shared_mismatch.is_none() && board::shares_unevenly(c);
            let fullest = is_unrated.then(|| board::fullest_string(c, &board::at(c, Corner::Worst)))?;
            unless_given(c, Key::PanelIMax, fullest, USUAL_RESERVE * c.i_full)
        },
        wording: |_, _, value| {
            format!("each LED is rated for {value}, which the string with the lowest V_F takes")
        },
    },
    Rating {
        key: Key::CInV,
        needed: |c, _| unless_given(c, Key::CInV, c.vin_max, LEAST_CAPACITOR_VOLTS),
        wording: rated_for,
    },
    Rating {
        key: Key::RPower,
        needed: |c, _| {
            let worst = Some(point::at(c, Corner::Worst)).filter(|_| c.chip.sinks().is_none())?;
            unless_given(c, Key::RPower, worst.board.v_reg * worst.boost.i_out, LEAST_RESISTOR_WATTS)
        },
        wording: rated_for,
    },
    Rating {
        key: Key::ConnectorV,
        needed: |c, _| {
            let volts = open_fault::lasting_output(c).filter(|_| c.design().is_panel())?;
            unless_given(c, Key::ConnectorV, volts, LEAST_CONNECTOR_VOLTS)
        },
        wording: |_, _, value| format!("the panel's connector and cable are rated for {value} or more"),
    },
    Rating {
        key: Key::ClampPower,
        needed: |c, _| {
            unless_given(
                c,
                Key::ClampPower,
                c.clamp.map(|_| clamp::highest_power(&for_the_zener(c)))?,
                LEAST_ZENER_WATTS,
            )
        },
        wording: rated_for,
    },
    Rating {
        key: Key::AvddISat,
        needed: |c, _| unless_given(c, Key::AvddISat, c.bias.as_ref()?.highest_peak(), 0.0),
        wording: |_, part, value| format!("{part} saturates above {value}"),
    },
    Rating {
        key: Key::VbatDelay,
        needed: |c, _| c.bias.as_ref().and_then(|_| unless_given(c, Key::VbatDelay, 1.0, 0.0)),
        wording: |_, _, _| "VBAT is present before VIN rises".into(),
    },
];

/// Each rating that matters, with what it must be. A diode that is not named has one condition for all its ratings.
fn needs<'a>(c: &'a Circuit, survey: &'a Survey) -> impl Iterator<Item = (&'static Rating, f64)> + 'a {
    let has_no_diode = !c.design().has(Key::Diode) && !c.design().has(Key::DiodeVr);
    let is_said = move |key: Key| match c.chip.diode {
        Some(_) => key.part() == "D1",
        None => has_no_diode && matches!(key, Key::DiodeVr | Key::DiodeIf | Key::DiodeIpk),
    };
    RATINGS
        .iter()
        .filter(move |rating| !is_said(rating.key))
        .filter_map(|rating| Some((rating, (rating.needed)(c, survey)?)))
}

pub(super) fn unknown(c: &Circuit) -> Vec<Key> {
    let survey = Survey::of_ends(c);
    let of_chip = chip::conditions(c, &survey).into_iter().map(|condition| condition.key);
    needs(c, &survey).map(|(rating, _)| rating.key).chain(of_chip).collect()
}

fn saturating_at(c: &Circuit, i_sat: Option<f64>) -> Circuit {
    let mut changed = c.clone();
    changed.i_sat = i_sat;
    changed
}

/// The lowest I_SAT that breaks nothing. Saturation lifts the peak, so it lies above the peak of a linear inductor.
fn least_saturation(c: &Circuit) -> f64 {
    /// No threshold is looked for above this multiple of the peak.
    const MOST: f64 = 4.0;
    let linear = saturating_at(c, None);
    let (peak, trial) = (Survey::of_ends(&linear).highest_peak(), Trial::of(&linear, &[]));
    let at = |share: f64| peak * MOST.powf(1.0 - share);
    if trial.has_error { peak } else { at(trial.reach(&[], |share| saturating_at(c, Some(at(share))))) }
}

/// An inductor of unknown I_SAT is given one with room to spare, so that the other conditions allow for its saturation.
pub(super) fn with_ample_inductor(c: &Circuit) -> Circuit {
    saturating_at(c, if knows_inductor(c, Key::ISat) { c.i_sat } else { Some(1.4 * least_saturation(c)) })
}

/// `strained` is the circuit with its stand-ins at their thresholds.
pub(super) fn conditions(c: &Circuit, strained: &Circuit) -> Vec<Condition> {
    let i_sat =
        if knows_inductor(c, Key::ISat) { c.i_sat } else { Some(round_up(least_saturation(strained), 3)) };
    let strained = &saturating_at(strained, i_sat);
    let condition = |(rating, needed): (&Rating, f64)| {
        let threshold = match rating.key {
            Key::ISat => i_sat.unwrap_or(needed),
            Key::COutV | Key::DiodeVr => open_peak(strained),
            _ => round_up(needed, 3),
        };
        let key = if rating.key.input().applies_to(&c.chip) { rating.key } else { Key::Chip };
        let value = rating.key.input().scale().map_or(Plain, |scale| scale.unit).show_short(threshold);
        Condition { key, message: (rating.wording)(strained, c.designator(key.part()), &value) }
    };
    let survey = Survey::of_ends(strained);
    needs(strained, &survey).map(condition).chain(chip::conditions(strained, &survey)).collect()
}

//! Rules on the reset, and on the order in which the rails rise.

use super::definition::Definition;
use super::wording::Objection;
use super::{Remedy, Severity, Survey};
use crate::catalog::chips::Section;
use crate::circuit::Circuit;
use crate::design::Key;
use crate::support::eseries::{e6_from, nearest_e96};
use crate::support::units::Unit::*;
use crate::support::units::truncated;

pub(super) const RESET_THRESHOLD: Definition = Definition {
    name: "reset-threshold",
    title: "Reset threshold",
    explanation: "The reset trips above UVLO, and releases below the lowest VIN.",
    section: Section::Reset,
    check: reset_threshold,
    ..Definition::USUAL
};

fn reset_threshold(c: &Circuit, _: &Survey) -> Option<Objection> {
    let b = c.bias.as_ref()?;
    let (uvlo, reset) = (b.spec().uvlo_falling, &b.reset);
    let error = reset.typical < uvlo.typ || b.reset_release(false) > b.vin.0;
    let severity = Severity::of(error, reset.min < uvlo.max || b.reset_release(true) > b.vin.0)?;
    let message = format!(
        "The reset may trip as low as {} and release as high as {}. It must trip above UVLO ({}) and release below the lowest VIN ({}).",
        Volt.show(reset.min),
        Volt.show(b.reset_release(true)),
        Volt.show_short(uvlo.max),
        Volt.show_short(b.vin.0)
    );
    let (low, high) = (uvlo.max * reset.typical / reset.min, b.vin.0 * reset.typical / b.reset_release(true));
    let remedy = if high > low + 0.06 {
        Remedy::number(Key::Reset, truncated(0.5 * (low + high), 100.0), "Set the threshold to {}.")
    } else {
        Remedy::advice("Raise the lowest VIN: no threshold fits between it and UVLO.")
    };
    Some(Objection::new(severity, Key::Reset, message, remedy))
}

pub(super) const XAO_PULL_UP: Definition = Definition {
    name: "xao-pull-up",
    title: "XAO pull-up",
    explanation: "XAO can sink the pull-up's current, and its leakage leaves a high level.",
    section: Section::Reset,
    check: xao_pull_up,
    ..Definition::USUAL
};

fn xao_pull_up(c: &Circuit, _: &Survey) -> Option<Objection> {
    let b = c.bias.as_ref()?;
    let (least, most) = Some(b.xao_range()).filter(|&(least, most)| b.r_xao < least || b.r_xao > most)?;
    let (message, remedy) = if most > least {
        let text = format!(
            "The XAO pull-up of {} lies outside {} to {}.",
            Ohm.show_short(b.r_xao),
            Ohm.show(least),
            Ohm.show(most)
        );
        (text, Remedy::number(Key::RXao, nearest_e96((least * most).sqrt()), "Use {}."))
    } else {
        let text = format!("A pull-up to {} cannot give XAO a high level of 2 V.", Volt.show_short(b.v_xao));
        (text, Remedy::number(Key::VXao, 3.3, "Pull XAO up to {}."))
    };
    Some(Objection::new(Severity::Warning, Key::RXao, message, remedy))
}

pub(super) const VIN_BEFORE_VBAT: Definition = Definition {
    name: "vin-before-vbat",
    title: "VIN before VBAT",
    explanation: "VBAT is present before VIN rises.",
    section: Section::Timing,
    check: vin_before_vbat,
    is_about_the_chip: true,
    ..Definition::USUAL
};

fn vin_before_vbat(c: &Circuit, _: &Survey) -> Option<Objection> {
    let b = c.bias.as_ref().filter(|b| b.vbat_delay > 0.0)?;
    let message =
        format!("VIN rises {} before VBAT, so the chip may not start properly.", Second.show(b.vbat_delay));
    let remedy = Remedy::number(Key::VbatDelay, -1e-3, "Bring VBAT up first: a delay of {}.");
    Some(Objection::new(Severity::Warning, Key::VbatDelay, message, remedy))
}

pub(super) const VDPM_DELAY: Definition = Definition {
    name: "vdpm-delay",
    title: "Gate-shaping delay",
    explanation: "The gate-shaping delay ends after both pumps are ready.",
    section: Section::Sequence,
    check: vdpm_delay,
    ..Definition::USUAL
};

fn vdpm_delay(c: &Circuit, _: &Survey) -> Option<Objection> {
    let b = c.bias.as_ref()?;
    // A pump that never gets there has a finding of its own.
    let ready = b.pumps_ready_at(true).or_else(|| b.pumps_ready_at(false))?;
    let ends = Some(b.power_good_at() + b.shaping_delay(true)).filter(|&ends| ends < ready)?;
    let message = format!(
        "The gate-shaping delay can end {} after VIN rises, before the pumps are ready at {} (power good assumed at 90 %).",
        Second.show(ends),
        Second.show(ready)
    );
    let needed = (ready - b.power_good_at()) * b.spec().i_dpm.max / b.spec().v_dpm.typ;
    let remedy = Remedy::number(Key::CDpm, e6_from(needed).next()?, "Use {} on VDPM.");
    Some(Objection::new(Severity::Warning, Key::CDpm, message, remedy))
}

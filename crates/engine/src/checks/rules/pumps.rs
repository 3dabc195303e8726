//! Rules on the gate supplies and on VCOM.

use super::definition::{Concession::*, Definition, PartChange};
use super::wording::{Objection, opening};
use super::{Remedy, Severity, Survey};
use crate::catalog::chips::Section;
use crate::circuit::Circuit;
use crate::circuit::bias::{Pump, USUAL_STAGES};
use crate::design::{Corner, Key};
use crate::support::eseries::e6_from;
use crate::support::units::Unit::*;
use crate::support::units::truncated;

pub(super) const VGH_RANGE: Definition = Definition {
    name: "vgh-range",
    title: "VGH range",
    explanation: "VGH lies between AVDD and its maximum.",
    check: vgh_range,
    ..Definition::USUAL
};

fn vgh_range(c: &Circuit, _: &Survey) -> Option<Objection> {
    let b = c.bias.as_ref()?;
    let (vgh, most) = (&b.vgh, b.spec().vgh.max);
    let too_low = vgh.typical < b.avdd.typical;
    let severity = Severity::of(too_low || vgh.typical > most * 1.005, vgh.max > most)?;
    let message = format!(
        "VGH is {} and may reach {}. It must lie between AVDD and {}.",
        Volt.show(vgh.typical),
        Volt.show(vgh.max),
        Volt.show_short(most)
    );
    let fitting = if too_low {
        truncated(b.avdd.max + 1.0, 1.0)
    } else {
        truncated(most * vgh.typical / vgh.max - 0.1, 2.0)
    };
    let remedy = Remedy::number(Key::Vgh, fitting, "Set VGH to {}.");
    Some(Objection::new(severity, Key::Vgh, message, remedy).citing(c.chip.source(&b.spec().vgh)))
}

pub(super) const VGL_RANGE: Definition = Definition {
    name: "vgl-range",
    title: "VGL range",
    explanation: "VGL is not below its minimum.",
    check: vgl_range,
    ..Definition::USUAL
};

fn vgl_range(c: &Circuit, _: &Survey) -> Option<Objection> {
    let b = c.bias.as_ref()?;
    let (vgl, least) = (&b.vgl, b.spec().vgl.min);
    let severity = Severity::of(vgl.typical < least * 1.005, vgl.min < least)?;
    let message = format!(
        "VGL is {} and may reach {}, past {}.",
        Volt.show(vgl.typical),
        Volt.show(vgl.min),
        Volt.show_short(least)
    );
    let remedy =
        Remedy::number(Key::Vgl, truncated(least * vgl.typical / vgl.min + 0.1, 2.0), "Set VGL to {}.");
    Some(Objection::new(severity, Key::Vgl, message, remedy).citing(c.chip.source(&b.spec().vgl)))
}

pub(super) const VGH_REACH: Definition = Definition {
    name: "vgh-reach",
    title: "VGH under load",
    explanation: "The positive pump reaches VGH under load.",
    section: Section::Pumps,
    check: |c, _| reach(c, 0, [Key::Vgh, Key::VghStages]),
    parts: &[PartChange::FirstStageOnSwitch, PartChange::GentlerShaping],
    concessions: &[LessPumpLoad],
    ..Definition::USUAL
};

pub(super) const VGL_REACH: Definition = Definition {
    name: "vgl-reach",
    title: "VGL under load",
    explanation: "The negative pump reaches VGL under load.",
    section: Section::Pumps,
    check: |c, _| reach(c, 1, [Key::Vgl, Key::VglStages]),
    concessions: &[LessPumpLoad],
    ..Definition::USUAL
};

fn reach(c: &Circuit, index: usize, [voltage, stages]: [Key; 2]) -> Option<Objection> {
    let b = c.bias.as_ref()?;
    let pump = b.pumps[index];
    let severity = Severity::of(b.ideal_reach(pump) < pump.target, b.pump_reach(pump, true) < pump.target)?;
    let worst_only = b.pump_reach(pump, false) >= pump.target;
    let sign = if pump.positive { 1.0 } else { -1.0 };
    let shaping = Some(b.shaping_current()).filter(|&current| pump.positive && current > 0.2 * pump.load);
    let message = format!(
        "{} the {} reaches {} under {}, short of {} ({}).{}",
        opening(Corner::of_column(worst_only)),
        pump.name(),
        Volt.show(sign * b.pump_reach(pump, worst_only).max(0.0)),
        Amp.show(pump.load),
        Volt.show(sign * pump.target),
        b.pump_assumptions(),
        shaping.map_or_else(String::new, |current| format!(
            " Gate shaping takes {} of that.",
            Amp.show(current)
        ))
    );
    let reachable = truncated(b.pump_reach(pump, true) * 0.995, 2.0);
    let remedy = if pump.stages < USUAL_STAGES {
        Remedy::number(stages, USUAL_STAGES.into(), "Use {} stages.")
    } else if severity == Severity::Error && reachable >= 1.0 {
        Remedy::number(voltage, sign * reachable, "Ask for {}.")
    } else {
        Remedy::advice("Lighten the load or raise AVDD, and measure the rail under load.")
    };
    Some(Objection::new(severity, stages, message, remedy))
}

pub(super) const PUMP_STAGES: Definition = Definition {
    name: "pump-stages",
    title: "Pump stages",
    explanation: "Neither pump has more than the datasheet's two stages.",
    section: Section::Pumps,
    check: pump_stages,
    ..Definition::USUAL
};

fn pump_stages(c: &Circuit, _: &Survey) -> Option<Objection> {
    let pump = c.bias.as_ref()?.pumps.into_iter().find(|pump| pump.stages > USUAL_STAGES)?;
    let (key, most) =
        if pump.positive { (Key::VghStages, "tripler") } else { (Key::VglStages, "negative doubler") };
    let message = format!(
        "The pump has {} stages. The datasheet goes no further than a {most}, which has two.",
        pump.stages
    );
    let remedy = match c.design().has(key) {
        true => Remedy::number(key, USUAL_STAGES.into(), "Use {} stages."),
        false => Remedy::advice(
            "Ask this rail for less voltage or less current, or raise AVDD, until two stages reach it.",
        ),
    };
    Some(Objection::new(Severity::Warning, key, message, remedy))
}

pub(super) const PUMP_RIPPLE: Definition = Definition {
    name: "pump-ripple",
    title: "Pump ripple",
    explanation: "VGH and VGL ripple by less than 2 % (assumed).",
    section: Section::Pumps,
    check: pump_ripple,
    ..Definition::USUAL
};

fn pump_ripple(c: &Circuit, _: &Survey) -> Option<Objection> {
    /// The share of its voltage by which a gate rail may ripple. Assumed.
    const ALLOWED: f64 = 0.02;
    let b = c.bias.as_ref()?;
    let share = |pump: Pump| b.pump_ripple(pump, true) / pump.target;
    let pump = if share(b.pumps[0]) > share(b.pumps[1]) { b.pumps[0] } else { b.pumps[1] };
    let needed = e6_from(Some(share(pump)).filter(|&share| share > ALLOWED)? / ALLOWED * b.c_pump).next()?;
    let message = format!(
        "At worst case {} ripples by {} on {}, more than {} of it (assumed limit).",
        if pump.positive { "VGH" } else { "VGL" },
        Volt.show(b.pump_ripple(pump, true).min(pump.target)),
        Farad.show_short(b.c_pump),
        Fraction.show_short(ALLOWED)
    );
    let remedy = Remedy::number(Key::PumpCOut, needed, "Use {} on each pump.");
    Some(Objection::new(Severity::Warning, Key::PumpCOut, message, remedy))
}

pub(super) const VCOM_RANGE: Definition = Definition {
    name: "vcom-range",
    title: "VCOM range",
    explanation: "VCOM stays 2 V away from ground and from AVDD.",
    check: vcom_range,
    ..Definition::USUAL
};

fn vcom_range(c: &Circuit, _: &Survey) -> Option<Objection> {
    let b = c.bias.as_ref()?;
    let margin = b.spec().vcom_margin;
    let severity = Severity::of(
        b.vcom < margin.min || b.vcom > b.avdd.typical - margin.min,
        b.vcom > b.avdd.min - margin.min,
    )?;
    let highest = truncated(b.avdd.min - margin.min, 10.0);
    let message = format!(
        "VCOM is {}; the buffer takes {} to {}.",
        Volt.show(b.vcom),
        Volt.show(margin.min),
        Volt.show(highest)
    );
    let remedy = Remedy::number(Key::Vcom, b.vcom.min(highest).max(margin.min), "Set VCOM to {}.");
    Some(Objection::new(severity, Key::Vcom, message, remedy).citing(c.chip.source(&margin)))
}

pub(super) const VCOM_LOAD: Definition = Definition {
    name: "vcom-load",
    title: "VCOM load",
    explanation: "The VCOM load is within the buffer's output current.",
    check: vcom_load,
    ..Definition::USUAL
};

fn vcom_load(c: &Circuit, _: &Survey) -> Option<Objection> {
    let b = c.bias.as_ref().filter(|b| b.vcom_load > b.spec().i_vcom.typ)?;
    let most = b.spec().i_vcom;
    let message =
        format!("The VCOM load of {} is above the buffer's {}.", Amp.show(b.vcom_load), Amp.show(most.typ));
    let remedy = Remedy::number(Key::VcomLoad, most.typ, "Keep the load at or below {}.");
    Some(Objection::new(Severity::Error, Key::VcomLoad, message, remedy).citing(c.chip.source(&most)))
}

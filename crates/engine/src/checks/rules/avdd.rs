//! Rules on the input of the bias supplies, and on the AVDD converter.

use super::definition::{Definition, PartChange};
use super::wording::{Objection, basis, opening, outside, range_text};
use super::{Remedy, Rule, Severity, Survey, Usage};
use crate::catalog::chips::Section;
use crate::circuit::bias::BiasCircuit;
use crate::circuit::{Circuit, bias};
use crate::design::{Corner, Key, Value};
use crate::physics::boost::Boost;
use crate::support::units::Unit::*;
use crate::support::units::truncated;

pub(super) const BIAS_REQUIRED: Definition = Definition {
    name: "bias-required",
    title: "Backlight needs AVDD",
    explanation: "Note: the backlight needs AVDD even with `bias` off. A warning where a typical panel on the bias supplies would overheat the chip.",
    section: Section::Sequence,
    check: bias_required,
    ..Definition::USUAL
};

/// REF is fed from AVDD, and the backlight waits for REF.
fn bias_required(c: &Circuit, _: &Survey) -> Option<Objection> {
    c.chip.bias_supplies().filter(|_| c.bias.is_none())?;
    let junction = |circuit: &Circuit| Some(Survey::of_ends(circuit).worst(Rule::JunctionTemperature)?.usage);
    let (alone, with_panel) = (junction(c)?, junction(&bias::with_defaults(c, &[])?)?);
    let message = format!(
        "The backlight starts only once AVDD is up, so the board needs VIN and the AVDD converter. They are \
         counted unloaded in the junction temperature and the BOM. With a typical panel on the bias supplies \
         the junction would reach {}, not {}.",
        Celsius.show(with_panel.value),
        Celsius.show(alone.value)
    );
    let severity = if with_panel.fails() && !alone.fails() { Severity::Warning } else { Severity::Note };
    let remedy = Remedy::advice("Turn the bias supplies on and enter their loads, which may be zero.");
    Some(Objection::new(severity, Key::Bias, message, remedy))
}

pub(super) const BIAS_VIN_RANGE: Definition = Definition {
    name: "bias-vin-range",
    title: "VIN range",
    explanation: "VIN lies within the bias supplies' range, and below AVDD.",
    check: bias_vin_range,
    is_about_the_chip: true,
    ..Definition::USUAL
};

fn bias_vin_range(c: &Circuit, _: &Survey) -> Option<Objection> {
    let b = c.bias.as_ref()?;
    let (range, (low, high)) = (b.spec().vin, b.vin);
    let severity = Severity::of(
        high > range.max.min(b.avdd.typical) || low < b.spec().uvlo_rising.typ,
        low < range.min,
    )?;
    let message = format!(
        "VIN, {}, must lie within {} and below AVDD.",
        c.shown(Key::BiasVin)?,
        range_text(&range, Volt)
    );
    let inside = |vin: f64| vin.min(truncated(b.avdd.typical, 10.0)).clamp(range.min, range.max);
    let remedy = Remedy::set(Key::BiasVin, Value::Range(inside(low), inside(high)), "Keep VIN at {}.");
    Some(Objection::new(severity, Key::BiasVin, message, remedy).citing(c.chip.source(&range)))
}

pub(super) const AVDD_RANGE: Definition = Definition {
    name: "avdd-range",
    title: "AVDD range",
    explanation: "AVDD lies within its range, and below its OVP threshold.",
    check: avdd_range,
    ..Definition::USUAL
};

fn avdd_range(c: &Circuit, _: &Survey) -> Option<Objection> {
    let b = c.bias.as_ref()?;
    let (spec, avdd) = (b.spec(), &b.avdd);
    // The E96 pair may miss the wanted value by a little, which is no reason to warn.
    let outside = avdd.typical < spec.avdd.min * 0.995 || avdd.typical > spec.avdd.max * 1.005;
    let severity = Severity::of(avdd.typical > spec.v_ovp.typ, outside || avdd.max > spec.v_ovp.min)?;
    let message = format!(
        "AVDD is {} and may reach {}. Its range is {}, and OVP may trip from {}.",
        Volt.show(avdd.typical),
        Volt.show(avdd.max),
        range_text(&spec.avdd, Volt),
        Volt.show_short(spec.v_ovp.min)
    );
    let highest =
        truncated(spec.v_ovp.min * avdd.typical / avdd.max - 0.1, 10.0).clamp(spec.avdd.min, spec.avdd.max);
    let remedy = Remedy::number(
        Key::Avdd,
        if avdd.typical < spec.avdd.min { spec.avdd.min } else { highest },
        "Set AVDD to {}.",
    );
    Some(Objection::new(severity, Key::Avdd, message, remedy).citing(c.chip.source(&spec.avdd)))
}

/// The AVDD converter at one corner, with how much of a current limit its peak uses.
struct AvddPeak {
    corner: Corner,
    boost: Boost,
    usage: Usage,
}

impl BiasCircuit {
    /// The peak current at the lowest input, against a bound.
    fn peak(&self, corner: Corner, bound: &impl Fn(&Boost) -> f64) -> AvddPeak {
        let boost = Boost { v_in: self.vin.0, ..self.boost(corner) };
        let (real, bound) = (self.true_peak(&boost), bound(&boost));
        let usage = Usage::at_most(boost.solve().peak, bound).or_with_losses(Usage::at_most(real, bound));
        AvddPeak { corner, boost, usage }
    }

    fn worst_peak(&self, bound: &impl Fn(&Boost) -> f64) -> AvddPeak {
        let stricter =
            |most: AvddPeak, next: AvddPeak| if next.usage.share > most.usage.share { next } else { most };
        Corner::HEAVY
            .into_iter()
            .map(|corner| self.peak(corner, bound))
            .fold(self.peak(Corner::Typical, bound), stricter)
    }

    fn peak_breach(&self, bound: impl Fn(&Boost) -> f64) -> Option<(Severity, AvddPeak)> {
        let typical = Some(self.peak(Corner::Typical, &bound)).filter(|peak| peak.usage.fails());
        let worst = || Some(self.worst_peak(&bound)).filter(|peak| peak.usage.fails());
        typical.map(|peak| (Severity::Error, peak)).or_else(|| Some((Severity::Warning, worst()?)))
    }

    /// The load that is left for the panel, by the equations or with the losses, whichever is less.
    fn available(&self, boost: &Boost) -> f64 {
        boost.solve().i_out_max.min(self.stage(boost).most(boost.i_lim, 1.0)) - self.internal_load()
    }
}

pub(super) const AVDD_PEAK_CURRENT: Definition = Definition {
    name: "avdd-peak-current",
    title: "AVDD peak current",
    explanation: "The AVDD peak current, pumps and VCOM counted, stays below the current limit.",
    section: Section::Electrical,
    check: avdd_peak_current,
    parts: &[PartChange::AvddParts, PartChange::GentlerShaping],
    ..Definition::USUAL
};

fn avdd_peak_current(c: &Circuit, _: &Survey) -> Option<Objection> {
    let b = c.bias.as_ref()?;
    let (severity, AvddPeak { corner, boost, usage }) = b.peak_breach(|boost| boost.i_lim)?;
    let (taken, i_lim) = (Amp.show(b.internal_load()), Amp.show(boost.i_lim));
    let shortfall = match b.available(&boost) {
        left if left > 0.0 => format!(
            "the AVDD converter has {} left for the panel's {}: the pumps and VCOM take {taken}, and I_LIM is {i_lim}",
            Amp.show(left),
            Amp.show(b.avdd_load)
        ),
        _ => format!(
            "the pumps and VCOM alone take {taken}, more than the AVDD converter gives within I_LIM = {i_lim}"
        ),
    };
    let message = format!("{} {shortfall}.{}", opening(corner), basis(&c.chip, &usage));
    let least =
        Corner::HEAVY.map(|corner| b.available(&b.boost(corner))).into_iter().fold(f64::INFINITY, f64::min);
    let remedy = match truncated(0.995 * least, 1e3) {
        available if available > 0.0 => {
            Remedy::number(Key::AvddLoad, available, "Keep the panel's load at or below {}.")
        }
        _ => Remedy::advice("Raise VIN, or lighten the pumps' loads."),
    };
    Some(Objection::new(severity, Key::AvddL, message, remedy))
}

pub(super) const AVDD_INDUCTOR_RANGE: Definition = Definition {
    name: "avdd-inductor-range",
    title: "AVDD inductance",
    explanation: "The AVDD inductance is in the recommended range.",
    check: |c, _| outside(c, Key::AvddL, c.bias.as_ref()?.l, &c.chip.bias_supplies()?.l),
    ..Definition::USUAL
};

pub(super) const AVDD_INDUCTOR_SATURATION: Definition = Definition {
    name: "avdd-inductor-saturation",
    title: "AVDD inductor saturation",
    explanation: "The AVDD peak current stays below the inductor's I_SAT.",
    section: Section::Avdd,
    check: avdd_inductor_saturation,
    ..Definition::USUAL
};

fn avdd_inductor_saturation(c: &Circuit, _: &Survey) -> Option<Objection> {
    let b = c.bias.as_ref()?;
    let i_sat = b.i_sat?;
    let (severity, AvddPeak { corner, usage, .. }) = b.peak_breach(|_| i_sat)?;
    let message = format!(
        "{} the AVDD inductor peaks at {}, above I_SAT = {}.{}",
        opening(corner),
        Amp.show(usage.value),
        Amp.show(i_sat),
        basis(&c.chip, &usage)
    );
    let remedy = Remedy::number(
        Key::AvddISat,
        truncated(b.highest_peak() + 0.1, 10.0),
        "Use an inductor with I_SAT of at least {}.",
    );
    Some(Objection::new(severity, Key::AvddISat, message, remedy))
}

pub(super) const AVDD_CAPACITOR_RANGE: Definition = Definition {
    name: "avdd-capacitor-range",
    title: "AVDD capacitance",
    explanation: "The AVDD capacitance is at least the recommended value.",
    check: avdd_capacitor_range,
    ..Definition::USUAL
};

fn avdd_capacitor_range(c: &Circuit, _: &Survey) -> Option<Objection> {
    let b = c.bias.as_ref().filter(|b| b.c_out < b.spec().c_out.typ)?;
    let wanted = b.spec().c_out;
    let message = format!(
        "{} on AVDD is below the recommended {}.",
        Farad.show_short(b.c_out),
        Farad.show_short(wanted.typ)
    );
    let remedy = Remedy::number(Key::AvddCOut, wanted.typ, "Use {}.");
    Some(Objection::new(Severity::Warning, Key::AvddCOut, message, remedy).citing(c.chip.source(&wanted)))
}

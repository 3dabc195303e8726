//! Rules on the bias supplies.

use super::{Finding, Limit, Remedy, Rule, Severity, Survey, Usage, basis, opening, range_text};
use crate::catalog::chips::Section;
use crate::checks::rules::ranges;
use crate::circuit::bias::{BiasCircuit, Pump, USUAL_STAGES};
use crate::circuit::{Circuit, bias};
use crate::design::{Corner, Key, Value};
use crate::physics::boost::Boost;
use crate::support::eseries::e6_from;
use crate::support::units::Unit::*;

pub(crate) const RULES: &[Rule] = &[
    bias_required,
    vin_range,
    avdd_range,
    peak_current,
    |c| ranges::outside(c, "avdd-inductor-range", Key::AvddL, c.bias.as_ref()?.l, &c.chip.bias_supplies()?.l),
    saturation,
    capacitor_range,
    vgh_range,
    vgl_range,
    |c| reach(c, 0, "vgh-reach", [Key::Vgh, Key::VghStages]),
    |c| reach(c, 1, "vgl-reach", [Key::Vgl, Key::VglStages]),
    pump_stages,
    pump_ripple,
    vcom_range,
    vcom_load,
    reset_threshold,
    xao_pull_up,
    vin_before_vbat,
    vdpm_delay,
];

/// Rounds toward zero to a multiple of `1 / per_unit`.
fn truncated(value: f64, per_unit: f64) -> f64 {
    (value * per_unit).trunc() / per_unit
}

/// The AVDD converter at one corner, with how much of a current limit its peak uses.
struct Peak {
    corner: Corner,
    boost: Boost,
    usage: Usage,
}

impl BiasCircuit {
    /// The peak current at the lowest input, against a bound.
    fn peak(&self, corner: Corner, bound: &impl Fn(&Boost) -> f64) -> Peak {
        let boost = Boost { v_in: self.vin.0, ..self.boost(corner) };
        let (real, bound) = (self.true_peak(&boost), bound(&boost));
        let usage = Usage::at_most(boost.solve().peak, bound).or_with_losses(Usage::at_most(real, bound));
        Peak { corner, boost, usage }
    }

    fn worst_peak(&self, bound: &impl Fn(&Boost) -> f64) -> Peak {
        let stricter = |most: Peak, next: Peak| if next.usage.share > most.usage.share { next } else { most };
        Corner::HEAVY
            .into_iter()
            .map(|corner| self.peak(corner, bound))
            .fold(self.peak(Corner::Typical, bound), stricter)
    }

    fn peak_breach(&self, bound: impl Fn(&Boost) -> f64) -> Option<(Severity, Peak)> {
        let typical = Some(self.peak(Corner::Typical, &bound)).filter(|peak| peak.usage.fails());
        let worst = || Some(self.worst_peak(&bound)).filter(|peak| peak.usage.fails());
        typical.map(|peak| (Severity::Error, peak)).or_else(|| Some((Severity::Warning, worst()?)))
    }

    /// The load that is left for the panel, by the equations or with the losses, whichever is less.
    fn available(&self, boost: &Boost) -> f64 {
        boost.solve().i_out_max.min(self.stage(boost).most(boost.i_lim, 1.0)) - self.internal_load()
    }
}

/// REF is fed from AVDD, and the backlight waits for REF.
fn bias_required(c: &Circuit) -> Option<Finding> {
    c.chip.bias_supplies().filter(|_| c.bias.is_none())?;
    let junction = |circuit: &Circuit| Some(Survey::of_ends(circuit).worst(Limit::Junction)?.usage);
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
    Some(Finding::new("bias-required", severity, Key::Bias, message, c.chip.cite(Section::Sequence), remedy))
}

fn vin_range(c: &Circuit) -> Option<Finding> {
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
    Some(Finding::new("bias-vin-range", severity, Key::BiasVin, message, c.chip.source(&range), remedy))
}

fn avdd_range(c: &Circuit) -> Option<Finding> {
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
    Some(Finding::new("avdd-range", severity, Key::Avdd, message, c.chip.source(&spec.avdd), remedy))
}

fn peak_current(c: &Circuit) -> Option<Finding> {
    let b = c.bias.as_ref()?;
    let (severity, Peak { corner, boost, usage }) = b.peak_breach(|boost| boost.i_lim)?;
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
    Some(Finding::new(
        "avdd-peak-current",
        severity,
        Key::AvddL,
        message,
        c.chip.cite(Section::Electrical),
        remedy,
    ))
}

fn saturation(c: &Circuit) -> Option<Finding> {
    let b = c.bias.as_ref()?;
    let i_sat = b.i_sat?;
    let (severity, Peak { corner, usage, .. }) = b.peak_breach(|_| i_sat)?;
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
    Some(Finding::new(
        "avdd-inductor-saturation",
        severity,
        Key::AvddISat,
        message,
        c.chip.cite(Section::Avdd),
        remedy,
    ))
}

fn capacitor_range(c: &Circuit) -> Option<Finding> {
    let b = c.bias.as_ref().filter(|b| b.c_out < b.spec().c_out.typ)?;
    let wanted = b.spec().c_out;
    let message = format!(
        "{} on AVDD is below the recommended {}.",
        Farad.show_short(b.c_out),
        Farad.show_short(wanted.typ)
    );
    let remedy = Remedy::number(Key::AvddCOut, wanted.typ, "Use {}.");
    Some(Finding::new(
        "avdd-capacitor-range",
        Severity::Warning,
        Key::AvddCOut,
        message,
        c.chip.source(&wanted),
        remedy,
    ))
}

fn vgh_range(c: &Circuit) -> Option<Finding> {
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
    Some(Finding::new("vgh-range", severity, Key::Vgh, message, c.chip.source(&b.spec().vgh), remedy))
}

fn vgl_range(c: &Circuit) -> Option<Finding> {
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
    Some(Finding::new("vgl-range", severity, Key::Vgl, message, c.chip.source(&b.spec().vgl), remedy))
}

fn reach(c: &Circuit, index: usize, rule: &'static str, [voltage, stages]: [Key; 2]) -> Option<Finding> {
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
    Some(Finding::new(rule, severity, stages, message, c.chip.cite(Section::Pumps), remedy))
}

fn pump_stages(c: &Circuit) -> Option<Finding> {
    let pump = c.bias.as_ref()?.pumps.into_iter().find(|pump| pump.stages > USUAL_STAGES)?;
    let (key, most) =
        if pump.positive { (Key::VghStages, "tripler") } else { (Key::VglStages, "negative doubler") };
    let message = format!(
        "The pump has {} stages. The datasheet goes no further than a {most}, which has two.",
        pump.stages
    );
    let remedy = Remedy::number(key, USUAL_STAGES.into(), "Use {} stages.");
    Some(Finding::new("pump-stages", Severity::Warning, key, message, c.chip.cite(Section::Pumps), remedy))
}

fn pump_ripple(c: &Circuit) -> Option<Finding> {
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
    Some(Finding::new(
        "pump-ripple",
        Severity::Warning,
        Key::PumpCOut,
        message,
        c.chip.cite(Section::Pumps),
        remedy,
    ))
}

fn vcom_range(c: &Circuit) -> Option<Finding> {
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
    Some(Finding::new("vcom-range", severity, Key::Vcom, message, c.chip.source(&margin), remedy))
}

fn vcom_load(c: &Circuit) -> Option<Finding> {
    let b = c.bias.as_ref().filter(|b| b.vcom_load > b.spec().i_vcom.typ)?;
    let most = b.spec().i_vcom;
    let message =
        format!("The VCOM load of {} is above the buffer's {}.", Amp.show(b.vcom_load), Amp.show(most.typ));
    let remedy = Remedy::number(Key::VcomLoad, most.typ, "Keep the load at or below {}.");
    Some(Finding::new("vcom-load", Severity::Error, Key::VcomLoad, message, c.chip.source(&most), remedy))
}

fn reset_threshold(c: &Circuit) -> Option<Finding> {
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
    Some(Finding::new("reset-threshold", severity, Key::Reset, message, c.chip.cite(Section::Reset), remedy))
}

fn xao_pull_up(c: &Circuit) -> Option<Finding> {
    let b = c.bias.as_ref()?;
    let (least, most) = Some(b.xao_range()).filter(|&(least, most)| b.r_xao < least || b.r_xao > most)?;
    let (message, remedy) = if most > least {
        let text = format!(
            "The XAO pull-up of {} lies outside {} to {}.",
            Ohm.show_short(b.r_xao),
            Ohm.show(least),
            Ohm.show(most)
        );
        (
            text,
            Remedy::number(Key::RXao, crate::support::eseries::nearest_e96((least * most).sqrt()), "Use {}."),
        )
    } else {
        let text = format!("A pull-up to {} cannot give XAO a high level of 2 V.", Volt.show_short(b.v_xao));
        (text, Remedy::number(Key::VXao, 3.3, "Pull XAO up to {}."))
    };
    Some(Finding::new(
        "xao-pull-up",
        Severity::Warning,
        Key::RXao,
        message,
        c.chip.cite(Section::Reset),
        remedy,
    ))
}

fn vin_before_vbat(c: &Circuit) -> Option<Finding> {
    let b = c.bias.as_ref().filter(|b| b.vbat_delay > 0.0)?;
    let message =
        format!("VIN rises {} before VBAT, so the chip may not start properly.", Second.show(b.vbat_delay));
    let remedy = Remedy::number(Key::VbatDelay, -1e-3, "Bring VBAT up first: a delay of {}.");
    Some(Finding::new(
        "vin-before-vbat",
        Severity::Warning,
        Key::VbatDelay,
        message,
        c.chip.cite(Section::Timing),
        remedy,
    ))
}

fn vdpm_delay(c: &Circuit) -> Option<Finding> {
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
    Some(Finding::new(
        "vdpm-delay",
        Severity::Warning,
        Key::CDpm,
        message,
        c.chip.cite(Section::Sequence),
        remedy,
    ))
}

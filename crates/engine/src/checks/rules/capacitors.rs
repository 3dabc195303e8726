//! Rules on the output, input and compensation capacitors.

use super::definition::{Concession::*, Corners, Definition, Limit, PartChange};
use super::wording::{Breach, Objection, outside, range_text};
use super::{Remedy, Severity, Survey, Usage};
use crate::catalog::ceramics::voltage_rating;
use crate::catalog::chips::Section;
use crate::circuit::dimmed::LightLoad;
use crate::circuit::point::Point;
use crate::circuit::{Circuit, dimmed, point};
use crate::design::{Corner, Key, Value};
use crate::support::eseries::e6_from;
use crate::support::units::Unit::*;

pub(super) const OUTPUT_RIPPLE: Definition = Definition {
    name: "output-ripple",
    title: "Output ripple",
    explanation: "Half the ripple stays within the sinks' headroom, and all of it within the ripple that you allow.",
    section: Section::Capacitor,
    limit: Some(Limit {
        label: "Output ripple",
        figures: &["v_ripple", "v_ripple_real"],
        unit: Volt,
        corners: Corners::All,
        usage: ripple_usage,
        // Ripple past the headroom costs accuracy but lights the panel, and it rests on a derating that is usually
        // assumed. Only the designer's own limit makes it an error, and not at a light load, whose ripple is assumed.
        is_mild: |c, usage| usage.light_load.is_some() || c.ripple_max.is_none_or(|most| usage.value <= most),
        wording: ripple_wording,
        advice: "Use a capacitor with a lower ESR, or one that loses less to DC bias, or allow more ripple.",
        ..Limit::USUAL
    }),
    parts: &[PartChange::Capacitor, PartChange::Inductor],
    concessions: &[LessCurrent],
    ..Definition::USUAL
};

fn ripple_usage(c: &Circuit, point: &Point) -> Option<Usage> {
    let headroom = c.chip.sinks().map(|_| 2.0 * point.board.v_reg);
    let bound = headroom.into_iter().chain(c.ripple_max).reduce(f64::min)?;
    // The closed form can be short of the simulator by this much, and more so without a clock.
    let allowance = if c.chip.fixed_off_time.is_some() { 1.025 } else { 1.005 };
    let cycle =
        Usage::of_both(point.equations.v_ripple, allowance * point.stage.ripple(&point.running), bound);
    let light = c.ripple_max.filter(|_| !cycle.fails()).and_then(|most| {
        let (kind, ripple) = dimmed::light_load_ripple(c, point)?;
        Some(Usage { light_load: Some(kind), ..Usage::at_most(ripple, most) })
    });
    Some(light.map_or(cycle, |light| cycle.or_with_losses(light)))
}

fn ripple_wording(at @ Breach { c, value, bound, usage, point, .. }: &Breach) -> Option<Objection> {
    let Some(light_load) = usage.light_load else {
        let is_own = c.ripple_max == Some(usage.bound);
        let reason =
            if is_own { "that you allow" } else { "at which its valleys use up the sinks' headroom" };
        let left = Farad.show(point.stage.c_out);
        let text = format!("the {left} left under bias ripples by {value}, above the {bound} {reason}.");
        return Some(at.objection(Key::COut, text));
    };
    let why = match light_load {
        LightLoad::Bursts => "switches in bursts (PFM)",
        LightLoad::SkippedPulses => "skips pulses",
        _ => "switches the LEDs on and off",
    };
    let text = format!(
        "the chip {why} at {} a string, and the output ripples by up to {value}, above the {bound} that you allow.",
        Amp.show(point.board.i_led)
    );
    Some(at.objection(Key::RippleMax, text).citing(c.chip.cite(Section::Boost)))
}

pub(super) const CAPACITOR_RANGE: Definition = Definition {
    name: "capacitor-range",
    title: "Output capacitance",
    explanation: "The nominal output capacitance is in the recommended range.",
    check: |c, _| outside(c, Key::COut, c.c_out, &c.chip.c_out),
    parts: &[PartChange::Capacitor],
    ..Definition::USUAL
};

pub(super) const CAPACITOR_DERATING: Definition = Definition {
    name: "capacitor-derating",
    title: "Capacitance under DC bias",
    explanation: "DC bias leaves the loop at least a third of the least recommended capacitance. A note where it takes more than half of the part's.",
    section: Section::Capacitor,
    limit: Some(Limit {
        label: "Capacitance left",
        figures: &["c_out_effective"],
        unit: Farad,
        usage: |c, point| {
            c.chip
                .c_out
                .is_stated()
                .then(|| Usage::at_least(point.boost.c_out, LEAST_LEFT * c.chip.c_out.min))
        },
        is_mild: |_, _| true,
        wording: |at @ Breach { c, value, bound, point, .. }| {
            let text = format!(
                "DC bias at {} leaves {value} of the {}{}. {} asks for {}, and the loop is taken to need {bound} of that.",
                Volt.show(point.boost.v_out),
                Farad.show_short(c.c_out),
                curve_basis(c),
                c.chip.maker.short,
                Farad.show_short(c.chip.c_out.min)
            );
            Some(at.objection(Key::COut, text))
        },
        advice: "Use a larger case or a higher voltage rating, which loses less.",
        ..Limit::USUAL
    }),
    check: capacitor_derating,
    parts: &[PartChange::Capacitor],
    ..Definition::USUAL
};

/// The share of the least recommended capacitance that the loop needs under bias. Assumed: the datasheets' ranges are
/// nominal and allow for bias, and the TPS61169's own board works on 36 %.
const LEAST_LEFT: f64 = 1.0 / 3.0;

fn curve_basis(c: &Circuit) -> &'static str {
    if c.is_assumed(Key::COutDerate) { " (assumed curve)" } else { "" }
}

fn capacitor_derating(c: &Circuit, _: &Survey) -> Option<Objection> {
    let v_out = point::output_voltage(c);
    let left = Some(c.capacitance_left(v_out)).filter(|&left| left < 0.5)?;
    let basis = curve_basis(c);
    let message = format!(
        "DC bias at {} leaves {} of the {}{basis}.",
        Volt.show(v_out),
        Farad.show(c.c_out * left),
        Farad.show_short(c.c_out)
    );
    let advice = Remedy::advice("A larger case or a higher voltage rating loses less.");
    Some(Objection::new(Severity::Note, Key::COut, message, advice))
}

pub(super) const CAPACITOR_DIELECTRIC: Definition = Definition {
    name: "capacitor-dielectric",
    title: "Capacitor dielectric",
    explanation: "The output capacitor is not a Y5V or Z5U part.",
    section: Section::Capacitor,
    check: capacitor_dielectric,
    ..Definition::USUAL
};

fn capacitor_dielectric(c: &Circuit, _: &Survey) -> Option<Objection> {
    let dielectric = c.shown(Key::COutType).filter(|name| name == "Y5V" || name == "Z5U")?;
    let message = format!(
        "A {dielectric} capacitor loses far more to DC bias and temperature than the figures here count."
    );
    let remedy = match c.design().has(Key::Capacitor) {
        true => Remedy::advice("Use an X7R part."),
        false => Remedy::set(Key::COutType, Value::Word("X7R"), "Use an {} part."),
    };

    Some(Objection::new(Severity::Warning, Key::COutType, message, remedy))
}

/// Every chip's datasheet asks for this much at the input.
const LEAST_C_IN: f64 = 1e-6;

/// An input ripple above this share of the input is worth a note. Assumed: no datasheet gives a figure.
const INPUT_RIPPLE: f64 = 0.02;

pub(super) const INPUT_CAPACITOR: Definition = Definition {
    name: "input-capacitor",
    title: "Input capacitor",
    explanation: "The input capacitor is at least 1 µF and withstands the input. A note marks less than the maker names, or an input ripple above 2 %.",
    section: Section::Recommended,
    check: input_capacitor,
    ..Definition::USUAL
};

fn input_capacitor(c: &Circuit, _: &Survey) -> Option<Objection> {
    let found = |severity, key, message, remedy| Some(Objection::new(severity, key, message, remedy));
    if let Some(rating) = c.design().number(Key::CInV).filter(|&rating| rating < c.vin_max) {
        let message = format!(
            "The input reaches {}, above the input capacitor's {} rating.",
            Volt.show_short(c.vin_max),
            Volt.show_short(rating)
        );
        let remedy = Remedy::number(Key::CInV, voltage_rating(1.25 * c.vin_max), "Use one rated {}.");
        return found(Severity::Error, Key::CInV, message, remedy);
    }
    if c.c_in < LEAST_C_IN {
        let message = format!("{} at the input is below the recommended 1 µF.", Farad.show_short(c.c_in));
        return found(Severity::Warning, Key::CIn, message, Remedy::number(Key::CIn, LEAST_C_IN, "Use {}."));
    }
    if let Some(named) = c.chip.c_in.filter(|named| named.is_stated() && c.c_in < named.typ) {
        let [given, wanted] = [c.c_in, named.typ].map(|farads| Farad.show_short(farads));
        let message =
            format!("{given} at the input is less than the {wanted} that {} names.", c.chip.maker.short);
        let note = found(Severity::Note, Key::CIn, message, Remedy::number(Key::CIn, named.typ, "Use {}."));
        return note.map(|note| note.citing(c.chip.source(&named)));
    }
    let most = INPUT_RIPPLE * c.vin_min;
    let ripple =
        Some(point::input_ripple(c, &point::at(c, Corner::Worst))).filter(|&ripple| ripple > most)?;
    let message = format!(
        "At worst case the input ripples by {}, if the supply itself gives none of the ripple current. Ripple on {} can upset the loop.",
        Volt.show(ripple),
        c.chip.pins.supply
    );
    let larger = e6_from(c.c_in * ripple / most).next()?;
    let text = format!("Use {{}} at the input, or feed the {} pin through an RC filter.", c.chip.pins.supply);
    found(Severity::Note, Key::CIn, message, Remedy::number(Key::CIn, larger, &text))
}

pub(super) const COMP_RANGE: Definition = Definition {
    name: "comp-range",
    title: "Compensation capacitor",
    explanation: "The compensation capacitor has a value that the chip's maker recommends.",
    check: comp_range,
    ..Definition::USUAL
};

fn comp_range(c: &Circuit, _: &Survey) -> Option<Objection> {
    let range = c.chip.control.c_comp;
    let nearest = Some(c.c_comp.clamp(range.low(), range.high())).filter(|&nearest| nearest != c.c_comp)?;
    let named =
        if range.low() < range.high() { range_text(&range, Farad) } else { Farad.show_short(range.typ) };
    let risk = if c.c_comp < nearest {
        "The loop is faster, and may ring or oscillate."
    } else {
        "The LEDs take longer to light and to follow the dimming signal."
    };
    let message = format!(
        "C_COMP is {}, where {} recommends {named}. {risk}",
        Farad.show_short(c.c_comp),
        c.chip.maker.short
    );
    let remedy = Remedy::number(Key::CComp, nearest, "Use {}.");
    Some(Objection::new(Severity::Warning, Key::CComp, message, remedy).citing(c.chip.source(&range)))
}

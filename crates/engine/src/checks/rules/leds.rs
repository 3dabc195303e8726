//! Rules on the strings, their voltage and their connector.

use super::definition::{Concession::*, Definition, Limit, PartChange};
use super::wording::{Breach, Objection};
use super::{Remedy, Severity, Survey, Usage};
use crate::catalog::ceramics::voltage_rating;
use crate::catalog::chips::{Protection, Section};
use crate::circuit::point::Point;
use crate::circuit::{Circuit, open_fault, overshoot};
use crate::design::{Key, Value};
use crate::support::units::{Unit::*, round_digits};

pub(super) const VF_WHOLE_STRING: Definition = Definition {
    name: "vf-whole-string",
    title: "Forward voltage of one LED",
    explanation: "The forward voltage is one LED's, and not the whole string's.",
    section: Section::Boost,
    limit_from: Some("The LEDs' curve"),
    check: vf_whole_string,
    ..Definition::USUAL
};

/// It comes before every other finding, since those then describe a board that nobody meant.
fn vf_whole_string(c: &Circuit, _: &Survey) -> Option<Objection> {
    let series = f64::from(c.series);
    let each = Some(c.vf / series)
        .filter(|each| c.series > 1 && c.design().has(Key::Vf) && (2.4..=4.0).contains(each))?;
    // There are LEDs of two or three dies, so this is an error only where no string could be that high.
    let severity = if series * c.vf > c.chip.v_ovp.high() { Severity::Error } else { Severity::Note };
    let message = format!(
        "Is {} the whole string? V_F is one LED's voltage, so {series} in series would need {}.",
        Volt.show_short(c.vf),
        Volt.show(series * c.vf)
    );
    let given = [Key::Vf, Key::VfMin, Key::VfMax]
        .into_iter()
        .filter_map(|key| Some((key, Value::Number(round_digits(c.design().number(key)? / series, 4)))));
    let remedy = Remedy::setting(given, format!("If it is, each LED has {}.", Volt.show(each)));
    Some(Objection::new(severity, Key::Vf, message, remedy))
}

pub(super) const STRING_COUNT: Definition = Definition {
    name: "string-count",
    title: "Number of strings",
    explanation: "There are no more strings than sinks.",
    section: Section::Current,
    check: string_count,
    excludes_the_chip: true,
    may_take_another_chip: true,
    concessions: &[Rewired],
    ..Definition::USUAL
};

fn string_count(c: &Circuit, _: &Survey) -> Option<Objection> {
    let sinks = c.chip.sinks().filter(|sinks| c.strings > sinks.count)?.count;
    let remedy = Remedy::advice("Use a chip with more sinks, or one with a sense resistor.");
    let message = format!("{} strings need a sink each, and the chip has {sinks}.", c.strings);
    Some(Objection::new(Severity::Error, Key::Leds, message, remedy))
}

pub(super) const OVP_HEADROOM: Definition = Definition {
    name: "ovp-headroom",
    title: "Overvoltage headroom",
    explanation: "The sensed voltage stays below the OVP threshold, at a cold start too.",
    section: Section::Protection,
    limit: Some(Limit {
        label: "Overvoltage",
        figures: &["ovp_headroom", "v_out"],
        unit: Volt,
        is_always_shown: true,
        usage: ovp_usage,
        wording: ovp_wording,
        advice: "Use shorter strings, or LEDs with a lower V_F.",
        ..Limit::USUAL
    }),
    parts: &[PartChange::Inductor, PartChange::TighterBin],
    may_take_another_chip: true,
    concessions: &[Rewired, FewerLeds],
    ..Definition::USUAL
};

fn ovp_usage(c: &Circuit, point: &Point) -> Option<Usage> {
    // This protection alone trips on a single cycle's crest.
    let crest = match c.chip.protection {
        _ if !c.chip.v_ovp.is_stated() => return None,
        Protection::SwitchLatch if !point.is_overloaded() => {
            point.stage.highest_switch_voltage(&point.asked) + overshoot::at_start(c, point)
        }
        _ => 0.0,
    };
    Some(Usage::of_both(point.v_sensed, crest, point.board.v_ovp))
}

fn ovp_wording(at @ Breach { c, value, usage, point, .. }: &Breach) -> Option<Objection> {
    let bound = at.bound_from(&c.chip.v_ovp);
    let mut text = format!("{} reaches {value}", c.chip.sensed_node());
    if point.board.vf > c.vf_max {
        text += &format!(" on a cold start at {}", Celsius.show_short(c.ta_min));
    }
    if usage.rests_on_losses() && point.board.loss_grade > 0.0 {
        let overshoot = Volt.show_digits(overshoot::at_start(c, point), 2);
        text += &format!(", with an assumed {overshoot} of overshoot at start-up");
    }
    Some(at.objection(Key::Leds, format!("{text}, above the {bound} OVP threshold.")))
}

pub(super) const OUTPUT_RANGE: Definition = Definition {
    name: "output-range",
    title: "Output range",
    explanation: "The output stays within the recommended range, where that ends below the OVP threshold.",
    section: Section::Recommended,
    limit: Some(Limit {
        label: "Output range",
        figures: &["v_out"],
        unit: Volt,
        usage: |c, point| {
            let most = c.chip.v_out.filter(|range| range.max < c.chip.v_ovp.low())?.max;
            Some(Usage::at_most(point.v_sensed, most))
        },
        is_mild: |_, _| true,
        wording: |at @ Breach { c, value, bound, .. }| {
            let text = format!("{} reaches {value}, above the recommended {bound}.", c.chip.sensed_node());
            Some(at.objection(Key::Leds, text))
        },
        advice: "Use shorter strings, or LEDs with a lower V_F.",
        ..Limit::USUAL
    }),
    parts: &[PartChange::TighterBin],
    may_take_another_chip: true,
    concessions: &[Rewired, FewerLeds],
    ..Definition::USUAL
};

pub(super) const STRING_MISMATCH: Definition = Definition {
    name: "string-mismatch",
    title: "String mismatch",
    explanation: "The difference between strings keeps every IFB pin below its OVP threshold.",
    section: Section::Protection,
    limit: Some(Limit {
        label: "String mismatch",
        figures: &["v_out"],
        unit: Volt,
        usage: |c, Point { board, .. }| {
            c.chip.sinks().filter(|_| c.strings > 1)?;
            let lowest_pin = c.chip.dial().map_or(board.v_reg, |dial| dial.v_down.typ);
            Some(Usage::at_most(board.mismatch + lowest_pin, board.v_ovp_ifb))
        },
        wording: |at @ Breach { value, bound, point, .. }| {
            let text = format!(
                "the strings differ by {}, which puts {value} on an IFB pin, above its {bound} OVP threshold.",
                Volt.show(point.board.mismatch)
            );
            Some(at.objection(Key::VfMax, text))
        },
        advice: "Use LEDs from one V_F bin.",
        ..Limit::USUAL
    }),
    parts: &[PartChange::TighterBin],
    may_take_another_chip: true,
    concessions: &[Rewired, FewerLeds],
    ..Definition::USUAL
};

pub(super) const CONNECTOR_VOLTAGE: Definition = Definition {
    name: "connector-voltage",
    title: "Connector voltage",
    explanation: "The connector and cable withstand an open string.",
    section: Section::Protection,
    limit_from: Some("The connector's rating"),
    check: connector_voltage,
    may_take_another_chip: true,
    ..Definition::USUAL
};

fn connector_voltage(c: &Circuit, _: &Survey) -> Option<Objection> {
    let highest = open_fault::lasting_output(c)?;
    let rating = c.design().number(Key::ConnectorV).filter(|&rating| rating < highest)?;
    let (severity, basis) = super::ratings::severity_past(c, rating);
    let message = format!(
        "With the panel unplugged the connector gets up to {}{basis}, and it is rated {}.",
        Volt.show_short(highest),
        Volt.show_short(rating)
    );
    let remedy =
        Remedy::number(Key::ConnectorV, voltage_rating(highest), "Use a connector and cable rated {}.");
    Some(Objection::new(severity, Key::ConnectorV, message, remedy))
}

pub(super) const UNUSED_PINS: Definition = Definition {
    name: "unused-pins",
    title: "Unused pins",
    explanation: "Note: how to wire the sinks that have no string.",
    section: Section::UnusedPins,
    check: unused_pins,
    ..Definition::USUAL
};

fn unused_pins(c: &Circuit, _: &Survey) -> Option<Objection> {
    let unused = c.chip.sink_count().checked_sub(c.strings).filter(|&unused| unused > 0)?;
    let pins = if unused == 1 { "1 IFB pin is".into() } else { format!("{unused} IFB pins are") };
    let (message, remedy) = if c.unused_open {
        let text =
            format!("{pins} left open, so each start drives the output up until OVP finds the open string.");
        (text, Remedy::set(Key::Unused, Value::Word("grounded"), "Tie the unused pins to ground."))
    } else {
        (
            format!("{pins} unused."),
            Remedy::advice("Tie them to ground: the chip then drops them before it starts."),
        )
    };
    Some(Objection::new(Severity::Note, Key::Unused, message, remedy))
}

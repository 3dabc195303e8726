//! Rules on the panel or the LEDs, and on their connector.

use super::{Finding, Limit, Remedy, Rule, Severity, Survey, voltage_rating};
use crate::catalog::chips::Section;
use crate::circuit::Circuit;
use crate::design::{Key, Value};
use crate::support::units::{Unit::*, round_digits};

pub(super) const RULES: &[Rule] = &[above_rated, connector_voltage];

/// How far the set current may lie above the rated one: more than any standard resistor's miss.
const ABOVE_RATED: f64 = 1.05;

fn above_rated(c: &Circuit) -> Option<Finding> {
    let total = c.i_full * f64::from(c.strings);
    let rated = c.design().number(Key::PanelI).filter(|&rated| total > ABOVE_RATED * rated)?;
    // Passing the most that the panel may carry is the graver finding of this rule.
    if Survey::of_ends(c).breach(Limit::PanelCurrent).is_some() {
        return None;
    }
    let message = format!(
        "The resistor sets {}, and the panel is rated for {}.",
        Amp.show(total),
        Amp.show_short(rated)
    );
    let (key, source) = (Key::resistor_of(&c.chip), c.chip.cite(Section::Current));
    let remedy = Remedy::advice("Lower the current.");
    Some(Finding::new("panel-current", Severity::Warning, key, message, source, remedy))
}

fn connector_voltage(c: &Circuit) -> Option<Finding> {
    let highest = Some(c.chip.v_ovp).filter(|v_ovp| v_ovp.is_stated())?.high();
    let rating = c.design().number(Key::ConnectorV).filter(|&rating| rating < highest)?;
    let message = format!(
        "With the panel unplugged the connector gets up to {}, and it is rated {}.",
        Volt.show_short(highest),
        Volt.show_short(rating)
    );
    let remedy =
        Remedy::number(Key::ConnectorV, voltage_rating(highest), "Use a connector and cable rated {}.");
    Some(Finding::new(
        "connector-voltage",
        Severity::Error,
        Key::ConnectorV,
        message,
        c.chip.cite(Section::Protection),
        remedy,
    ))
}

/// It comes before every other finding, since those then describe a board that nobody meant.
pub(super) fn vf_whole_string(c: &Circuit) -> Option<Finding> {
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
    Some(Finding::new("vf-whole-string", severity, Key::Vf, message, c.chip.cite(Section::Boost), remedy))
}

//! Each library part of one kind, tried in a design.

use crate::catalog::parts::{LIBRARY, Listing};
use crate::checks::rules::{self, Rule, Severity, Survey};
use crate::circuit::{Circuit, edit, heat, open_fault, resolve};
use crate::design::{Key, Value};
use crate::support::units::Unit::{self, Amp, Farad, Henry, Volt};
use serde::{Deserialize, Serialize};

/// A library part, and what it does in a design.
#[doc(hidden)]
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct PartTrial {
    pub number: String,
    pub maker: String,
    /// Its value, its rating and its size, each in words and as a number to sort by.
    pub cells: [(String, f64); 3],
    /// The share of its nearest rating that is left at worst case.
    pub margin: f64,
    pub led_efficiency: f64,
    /// The design's gravest error or warning with this part, and its rule.
    pub deciding: Option<(Severity, String)>,
}

fn cell(unit: Unit, value: f64) -> (String, f64) {
    (unit.show_short(value), value)
}

fn listed(key: Key) -> Vec<(&'static Listing, [(String, f64); 3])> {
    match key {
        Key::Inductor => (LIBRARY.inductors.iter())
            .map(|part| {
                let height = part
                    .height
                    .map_or_else(String::new, |height| format!(", {} tall", Unit::Metre.show_short(height)));
                let size = part
                    .size_text()
                    .map_or(("not known".into(), f64::INFINITY), |text| (text + &height, part.footprint()));
                (&part.listing, [cell(Henry, part.l), cell(Amp, part.i_sat), size])
            })
            .collect(),
        Key::Capacitor => (LIBRARY.capacitors.iter())
            .map(|part| {
                (
                    &part.listing,
                    [cell(Farad, part.c), cell(Volt, part.rating), (part.style.clone(), part.area)],
                )
            })
            .collect(),
        Key::Diode => (LIBRARY.diodes.iter())
            .map(|part| {
                (&part.listing, [cell(Amp, part.i_avg), cell(Volt, part.v_r), (part.style.clone(), 0.0)])
            })
            .collect(),
        _ => Vec::new(),
    }
}

fn usage(c: &Circuit, key: Key) -> f64 {
    let (survey, open) = (Survey::of(c), open_fault::output_to_withstand(c));
    let (limits, of_voltage): (&[Rule], f64) = match key {
        Key::Inductor => (&[Rule::InductorSaturation, Rule::InductorHeating], 0.0),
        Key::Diode => (&[Rule::DiodeCurrent, Rule::DiodePeak], open / c.diode_vr),
        _ => (&[], open / c.c_out_rating),
    };
    limits.iter().filter_map(|&rule| Some(survey.worst(rule)?.usage.share)).fold(of_voltage, f64::max)
}

pub(crate) fn of(c: &Circuit, key: Key) -> Vec<PartTrial> {
    let trial = |(listing, cells): (&'static Listing, _)| {
        let with_it =
            resolve::circuit(&edit::changed(c.design(), key, Some(Value::Word(&listing.name)))).ok()?;
        let gravest = rules::objections(&with_it)
            .findings
            .into_iter()
            .find(|finding| finding.severity != Severity::Note);
        Some(PartTrial {
            number: listing.name.clone(),
            maker: listing.maker.clone(),
            cells,
            margin: 1.0 - usage(&with_it, key),
            led_efficiency: heat::led_efficiency(&with_it),
            deciding: gravest.map(|finding| (finding.severity, finding.rule.into())),
        })
    };
    listed(key).into_iter().filter_map(trial).collect()
}

//! Rules on the ratings of the diode and the output capacitor, and on ratings that are not known.

use super::definition::{Concession::*, Definition, Limit, PartChange};
use super::wording::{Breach, Objection};
use super::{Remedy, Severity, Survey, Usage};
use crate::catalog::ceramics::voltage_rating;
use crate::catalog::chips::Section;
use crate::catalog::diodes::DiodeKind;
use crate::circuit::{Circuit, open_fault, parts, shortlist};
use crate::design::{Group, Key, Value};
use crate::support::units::Unit::*;

/// How grave it is that an open string passes a rating, and what a message says of that voltage.
pub(super) fn severity_past(c: &Circuit, rating: f64) -> (Severity, &'static str) {
    match open_fault::is_assumed_past(c, rating) {
        true => (Severity::Warning, " (assumed limit)"),
        false => (Severity::Error, ""),
    }
}

/// An open string drives the output up to where the chip holds it, or to a Zener's voltage.
fn open_string(c: &Circuit, key: Key, rating: f64, usual_rating: fn(f64) -> f64) -> Option<Objection> {
    let highest = open_fault::lasting_output(c).filter(|&highest| rating < highest)?;
    let (severity, basis) = severity_past(c, rating);
    let part = if key == Key::COutV { "capacitor" } else { "diode" };
    let message = format!(
        "An open string puts up to {}{basis} across the {part}, which is rated {}.",
        Volt.show_short(highest),
        Volt.show_short(rating)
    );
    let mut remedy = Remedy::number(key, usual_rating(highest), &format!("Use a {part} rated {{}}."));
    // A part number cannot stay on a part with another rating.
    let named = if key == Key::COutV { Key::Capacitor } else { Key::Diode };
    if c.design().has(named) && !c.design().has(key) {
        let other = match named {
            Key::Diode => {
                shortlist::diodes(c, highest).first().map(|part| (&part.listing.name, part.summary()))
            }
            _ => {
                shortlist::capacitors(c, highest).first().map(|part| (&part.listing.name, part.summary(None)))
            }
        };
        remedy = other.map_or(remedy, |(name, summary)| {
            Remedy::set(named, Value::Word(name), &format!("Use the {{}} ({summary})."))
        });
    }
    Some(Objection::new(severity, key, message, remedy))
}

pub(super) const CAPACITOR_VOLTAGE: Definition = Definition {
    name: "capacitor-voltage",
    title: "Capacitor voltage",
    explanation: "The output capacitor withstands an open string.",
    section: Section::Protection,
    check: |c, _| open_string(c, Key::COutV, c.c_out_rating, |volts| voltage_rating(volts).max(50.0)),
    ..Definition::USUAL
};

pub(super) const DIODE_VOLTAGE: Definition = Definition {
    name: "diode-voltage",
    title: "Diode voltage",
    explanation: "The diode withstands an open string.",
    section: Section::Diode,
    check: |c, _| open_string(c, Key::DiodeVr, c.diode_vr, |volts| (volts / 10.0).ceil() * 10.0),
    ..Definition::USUAL
};

pub(super) const DIODE_CURRENT: Definition = Definition {
    name: "diode-current",
    title: "Diode current",
    explanation: "The output current stays within the diode's average rating.",
    section: Section::Diode,
    limit: Some(Limit {
        label: "Diode current",
        figures: &["i_out"],
        unit: Amp,
        usage: |c, point| c.diode_if.is_finite().then(|| Usage::at_most(point.boost.i_out, c.diode_if)),
        wording: |at @ Breach { value, bound, point, .. }| {
            let text = format!(
                "the diode carries {value} on average (peak {}), above its {bound} rating.",
                Amp.show(point.peak())
            );
            Some(at.objection(Key::Diode, text))
        },
        advice: "Use a diode with a higher average rating.",
        ..Limit::USUAL
    }),
    parts: &[PartChange::Diode, PartChange::StrongerDiode],
    concessions: &[LessCurrent],
    ..Definition::USUAL
};

pub(super) const DIODE_PEAK: Definition = Definition {
    name: "diode-peak",
    title: "Diode's peak current",
    explanation: "The inductor's peak current stays within the diode's repetitive peak rating, where that is known.",
    section: Section::Diode,
    limit: Some(Limit {
        label: "Diode's peak",
        figures: &["i_peak", "i_peak_dcm", "i_peak_real"],
        unit: Amp,
        usage: |c, point| Some(Usage::of_both(point.equations.peak, point.true_peak, c.diode_ipk?)),
        wording: |at @ Breach { value, bound, vin, .. }| {
            let text = format!(
                "the diode carries a peak of {value} in each cycle with {vin} in, above its {bound} rating."
            );
            Some(at.objection(Key::Diode, text))
        },
        advice: "Use a diode with a higher peak rating.",
        ..Limit::USUAL
    }),
    parts: &[PartChange::Diode, PartChange::Inductor],
    concessions: &[LessCurrent],
    ..Definition::USUAL
};

pub(super) const DIODE_KIND: Definition = Definition {
    name: "diode-kind",
    title: "Kind of diode",
    explanation: "The diode is not a silicon rectifier, which recovers too slowly. A small-signal diode is judged by its ratings and its loss.",
    section: Section::Diode,
    check: diode_kind,
    parts: &[PartChange::Diode],
    ..Definition::USUAL
};

fn diode_kind(c: &Circuit, _: &Survey) -> Option<Objection> {
    c.diode_kind.filter(|&kind| kind == DiodeKind::Rectifier)?;
    let message = format!(
        "The {} is a silicon rectifier, far too slow for {}: each time the switch closes, it still conducts backward and drains the output.",
        c.design().part_number(Key::Diode).unwrap_or("diode"),
        Hertz.show_short(c.chip.f_sw.typ)
    );
    Some(Objection::new(Severity::Error, Key::Diode, message, Remedy::advice("Use a Schottky diode.")))
}

pub(super) const UNCHECKED_RATINGS: Definition = Definition {
    name: "unchecked-ratings",
    title: "Unchecked ratings",
    explanation: "Note: a part is not in the library, and its ratings are conditions until they are entered.",
    check: unchecked_ratings,
    ..Definition::USUAL
};

fn section_on(rating: Key) -> Section {
    match rating.input().group() {
        Group::Inductor => Section::Inductor,
        Group::Capacitor => Section::Capacitor,
        _ => Section::Diode,
    }
}

fn unchecked_ratings(c: &Circuit, _: &Survey) -> Option<Objection> {
    let (mut sentences, mut missing) = (Vec::new(), Vec::new());
    for part in [Key::Diode, Key::Capacitor, Key::Inductor] {
        let keys = parts::unknown_ratings(c, part);
        let names: Vec<String> = keys.iter().map(|key| key.input().label().to_ascii_lowercase()).collect();
        if let Some(number) = c.design().unlisted(part).filter(|_| !keys.is_empty()) {
            let verb = if keys.len() == 1 { "is" } else { "are" };
            sentences.push(format!(
                "{number} is not in the library, so its {} {verb} not known.",
                names.join(" and ")
            ));
        }
        missing.extend(keys);
    }
    let remedy = Remedy::advice("Enter what is missing from the part's datasheet.");
    let mut sources: Vec<String> = missing.iter().map(|key| c.chip.cite(section_on(*key))).collect();
    sources.dedup();
    Some(
        Objection::new(Severity::Note, *missing.first()?, sentences.join(" "), remedy)
            .citing(sources.join("; ")),
    )
}

//! Rules on nominal values: recommended ranges and the parts' ratings.

use super::{Finding, Remedy, Rule, Severity};
use crate::catalog::chips::{Chip, Section, Spec};
use crate::circuit::{Circuit, shortlist};
use crate::design::{Key, Value};
use crate::support::eseries::e96_from;
use crate::support::units::Unit::{self, *};

pub(super) const RULES: &[Rule] = &[
    vin_range,
    string_count,
    led_current,
    inductor_range,
    inductor_stability,
    capacitor_range,
    comp_range,
    capacitor_voltage,
    diode_voltage,
    ambient_range,
];

pub(crate) fn range_text(spec: &Spec, unit: Unit) -> String {
    format!("{} to {}", unit.show_short(spec.min), unit.show_short(spec.max))
}

/// The lowest usual rating that withstands `voltage`.
pub(crate) fn voltage_rating(voltage: f64) -> f64 {
    [6.3, 10.0, 16.0, 25.0, 35.0, 50.0].into_iter().find(|&rating| rating >= voltage).unwrap_or(100.0)
}

/// How grave it is to run a chip from an input range. Above its own range lies the absolute maximum;
/// below it the chip still starts, down to its lockout.
pub(crate) fn input_severity(chip: &Chip, low: f64, high: f64) -> Option<Severity> {
    let is_locked_out = chip.uvlo.is_stated() && low < chip.starting_voltage();
    Severity::of(high > chip.vin.max || is_locked_out, low < chip.vin.min).filter(|_| chip.vin.is_stated())
}

/// How grave it is to set a current in each string.
pub(crate) fn sink_severity(chip: &Chip, current: f64) -> Option<Severity> {
    let sinks = chip.sinks()?;
    Severity::of(current > sinks.i_max.min, sinks.i_advised.is_some_and(|advised| current > advised.max))
}

fn vin_range(c: &Circuit) -> Option<Finding> {
    let (range, severity) = (c.chip.vin, input_severity(&c.chip, c.vin_min, c.vin_max)?);
    let starts_from = c
        .chip
        .uvlo_rising
        .map_or(0.0, |rising| rising.high())
        .max(c.chip.uvlo.high() + c.chip.uvlo_hysteresis.typ);
    let given = c.shown(Key::Vin)?;
    let lockout = if c.vin_min < starts_from && c.chip.uvlo.is_stated() {
        format!(" It may not start below {}.", Volt.show_short(starts_from))
    } else {
        String::new()
    };
    let message =
        format!("The input, {given}, leaves the chip's range of {}.{lockout}", range_text(&range, Volt));
    let inside = |vin: f64| vin.clamp(range.min, range.max);
    let kept = Value::Range(inside(c.vin_min), inside(c.vin_max));
    let nominal = c.design().has(Key::VinNom).then(|| (Key::VinNom, Value::Number(inside(c.vin_nom))));
    let text = format!("Keep the input at {}.", Key::Vin.input().show(&kept));
    let remedy = Remedy::setting([(Key::Vin, kept)].into_iter().chain(nominal), text);
    Some(Finding::new("vin-range", severity, Key::Vin, message, c.chip.source(&range), remedy))
}

fn string_count(c: &Circuit) -> Option<Finding> {
    let sinks = c.chip.sinks().filter(|sinks| c.strings > sinks.count)?.count;
    let remedy = Remedy::advice("Use a chip with more sinks, or one with a sense resistor.");
    let message = format!("{} strings need a sink each, and the chip has {sinks}.", c.strings);
    Some(Finding::new(
        "string-count",
        Severity::Error,
        Key::Leds,
        message,
        c.chip.cite(Section::Current),
        remedy,
    ))
}

fn led_current(c: &Circuit) -> Option<Finding> {
    let key = Key::resistor_of(&c.chip);
    let (label, current) = (key.input().label(), Amp.show_digits(c.i_full, 4));
    let set_to = |wanted: f64| {
        let ohms = e96_from(c.r_set * c.i_full / wanted).next().unwrap_or(c.r_set);
        Remedy::number(
            key,
            ohms,
            &format!("{label} = {{}} gives {} a string.", Amp.show(c.i_full * c.r_set / ohms)),
        )
    };
    if c.i_full < 1e-3 {
        let message =
            format!("{label} sets only {} a string, which looks like a mistake.", Amp.show(c.i_full));
        return Some(Finding::new(
            "led-current",
            Severity::Note,
            key,
            message,
            c.chip.cite(Section::Current),
            set_to(0.02),
        ));
    }
    let sinks = c.chip.sinks()?;
    let advised = sinks.i_advised.map_or(sinks.i_max.min, |spec| spec.max);
    let severity = sink_severity(&c.chip, c.i_full)?;
    let most = if severity == Severity::Error { sinks.i_max.min } else { advised };
    let message = format!(
        "{label} sets {current} a string, above the {} that a sink is made for.",
        Amp.show_short(most)
    );
    Some(Finding::new("led-current", severity, key, message, c.chip.cite(Section::Current), set_to(advised)))
}

/// A warning for a nominal value outside its recommended range.
pub(crate) fn outside(
    c: &Circuit,
    rule: &'static str,
    key: Key,
    value: f64,
    range: &Spec,
) -> Option<Finding> {
    let nearest =
        Some(value.clamp(range.min, range.max)).filter(|&nearest| nearest != value && range.is_stated())?;
    let unit = key.input().scale()?.unit;
    let message =
        format!("{} lies outside the recommended {}.", unit.show_short(value), range_text(range, unit));
    let remedy = Remedy::number(key, nearest, "Use {}.");
    Some(Finding::new(rule, Severity::Warning, key, message, c.chip.source(range), remedy))
}

fn inductor_range(c: &Circuit) -> Option<Finding> {
    let mut finding = outside(c, "inductor-range", Key::L, c.l, &c.chip.l)?;
    match c.chip.long_string.filter(|_| c.l > c.chip.l.max) {
        Some(long) if c.series <= long.leds => {
            let (maker, l) = (&c.chip.maker.short, Henry.show_short(long.l));
            finding.message += &format!(" {maker} allows {l} with short strings, if checked on the bench.")
        }
        Some(_) => finding.message += " With strings this long it also risks the loop's stability.",
        None => {}
    }
    Some(finding)
}

fn inductor_stability(c: &Circuit) -> Option<Finding> {
    let long = c.chip.long_string.filter(|long| c.series > long.leds && c.l > c.chip.l.max)?;
    let message = format!(
        "{} with {} LEDs in series may make the loop unstable; {} warns of {} with more than {}.",
        Henry.show_short(c.l),
        c.series,
        c.chip.maker.short,
        Henry.show_short(long.l),
        long.leds
    );
    let remedy = Remedy::number(Key::L, c.chip.l.max, "Use {}.");
    Some(Finding::new(
        "inductor-stability",
        Severity::Warning,
        Key::L,
        message,
        c.chip.cite(Section::Inductor),
        remedy,
    ))
}

fn capacitor_range(c: &Circuit) -> Option<Finding> {
    outside(c, "capacitor-range", Key::COut, c.c_out, &c.chip.c_out)
}

fn comp_range(c: &Circuit) -> Option<Finding> {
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
    Some(Finding::new("comp-range", Severity::Warning, Key::CComp, message, c.chip.source(&range), remedy))
}

/// An open string drives the output up to the OVP threshold.
fn open_string(c: &Circuit, rule: &'static str, key: Key, rating: f64, needed: f64) -> Option<Finding> {
    let highest = c.chip.v_ovp.high();
    let (part, section) =
        if key == Key::COutV { ("capacitor", Section::Protection) } else { ("diode", Section::Diode) };
    let message = format!(
        "An open string puts up to {} across the {part}, which is rated {}.",
        Volt.show_short(highest),
        Volt.show_short(rating)
    );
    let mut remedy = Remedy::number(key, needed, &format!("Use a {part} rated {{}}."));
    // A part number cannot stay on a part with another rating.
    let named = if key == Key::COutV { Key::Capacitor } else { Key::Diode };
    if rating < highest && c.design().has(named) && !c.design().has(key) {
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
    (rating < highest && c.chip.v_ovp.is_stated())
        .then(|| Finding::new(rule, Severity::Error, key, message, c.chip.cite(section), remedy))
}

fn capacitor_voltage(c: &Circuit) -> Option<Finding> {
    open_string(
        c,
        "capacitor-voltage",
        Key::COutV,
        c.c_out_rating,
        voltage_rating(c.chip.v_ovp.high()).max(50.0),
    )
}

fn diode_voltage(c: &Circuit) -> Option<Finding> {
    open_string(c, "diode-voltage", Key::DiodeVr, c.diode_vr, (c.chip.v_ovp.high() / 10.0).ceil() * 10.0)
}

fn ambient_range(c: &Circuit) -> Option<Finding> {
    let range = Some(c.chip.t_a).filter(Spec::is_stated)?;
    let outside = |(_, celsius): &(Key, f64)| !(range.min..=range.max).contains(celsius);
    let ends: Vec<(Key, f64)> =
        [(Key::Ta, c.ta), (Key::TaMin, c.ta_min)].into_iter().filter(outside).collect();
    let &(key, celsius) = ends.first()?;
    let message = format!(
        "An ambient of {} lies outside the chip's range of {}.",
        Celsius.show_short(celsius),
        range_text(&range, Celsius)
    );
    let changes =
        ends.iter().map(|&(key, celsius)| (key, Value::Number(celsius.clamp(range.min, range.max))));
    let remedy =
        Remedy::setting(changes, format!("Keep the ambient within {}.", range_text(&range, Celsius)));
    Some(Finding::new("ambient-range", Severity::Warning, key, message, c.chip.source(&range), remedy))
}

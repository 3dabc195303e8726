//! `boostlight suggest`.

use crate::output::pretty;
use crate::{Error, Report, input};
use boostlight_engine::analysis::{Latitude, Suggestion};
use boostlight_engine::{Design, Unit};
use serde_json::{Value, json};

pub fn suggest(
    design: &str,
    current: Option<&str>,
    latitude: Latitude,
    as_json: bool,
) -> Result<Report, Error> {
    let current = current.map(|text| Design::read_current(text, false)).transpose()?;
    let design = input::read_design(design)?.complete()?;
    let found = design.suggest_with(current, latitude)?;
    let text = if as_json {
        pretty(&json!({
            "designs": found.designs.iter().map(to_json).collect::<Value>(),
            "limit": found.obstacle.as_ref().map(|(rule, message)| json!({ "rule": rule, "message": message })),
            "nearest": found.nearest.as_ref().map(|(request, design)| json!({ "request": request, "design": to_json(design) })),
        }))
    } else if found.designs.is_empty() {
        let limit = found.obstacle.iter().map(|(rule, message)| format!("The limit is {rule}: {message}\n"));
        let nearest = found.nearest.iter().map(|(request, design)| {
            format!("\nThe nearest request that works is {request}:\n{}", to_text(design))
        });
        ["No design meets this request.\n".to_owned()].into_iter().chain(limit).chain(nearest).collect()
    } else {
        let reasons = found.designs[0].reasons.iter().map(|reason| format!("  {reason}\n"));
        let designs = found.designs.iter().map(to_text).collect::<Vec<_>>().join("\n");
        format!("{designs}\nWhy the first:\n{}", reasons.collect::<String>())
    };
    Ok(Report { text, failed: found.designs.is_empty() })
}

fn to_json(s: &Suggestion) -> Value {
    json!({
           "link": format!("#{}", s.link),
           "parts": s.parts,
           "description": s.description,
           "i_led": s.i_led,
           "led_efficiency": s.led_efficiency,
           "area": s.area,
           "margin": s.margin,
           "regulates_each_string": s.regulates_each_string,
           "merits": s.merits,
           "warnings": s.warnings,
       "uncovered": s.uncovered,
       "reasons": s.reasons,
    "conditions": s.conditions,
    "needs": s.needs,
    "way_out": s.way_out,
       })
}

fn to_text(s: &Suggestion) -> String {
    let list = |label: &str, items: &[String]| {
        if items.is_empty() { String::new() } else { format!("; {label}{}", items.join(", ")) }
    };
    let conditions =
        (!s.conditions.is_empty()).then(|| format!("It rests on this: {}.", s.conditions.join("; ")));
    let needs = s.needs.as_ref().map(|needs| format!("It also needs {needs}."));
    let way_out = s.way_out.as_ref().map(|way_out| format!("To clear the warning: {way_out}"));
    let remarks = [needs, way_out, conditions].into_iter().flatten().map(|remark| format!("  {remark}\n"));
    format!(
        "{}\n  {} a string, LED efficiency {}, about {:.0} mm², margin {}{}{}{}{}\n{}  #{}\n",
        s.description,
        Unit::Amp.show(s.i_led),
        Unit::Fraction.show(s.led_efficiency),
        s.area * 1e6,
        Unit::Fraction.show_digits(s.margin, 2),
        list("", &s.merits),
        list("warns of ", &s.warnings),
        list("no library part covers the ", &s.uncovered),
        if s.regulates_each_string { "" } else { "; the strings share one sense resistor" },
        remarks.collect::<String>(),
        s.link
    )
}

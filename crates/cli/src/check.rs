//! `boostlight check` and `boostlight keys`.

use crate::output::{findings_json, findings_text, pretty, table};
use crate::{Error, Report, input};
use boostlight_engine::{Circuit, Divider, Figure, Input, Peak, Severity, Stress, Unit, Working, counted};
use serde_json::{Value, json};

pub fn check(design: &str, deny_warnings: bool, as_json: bool) -> Result<Report, Error> {
    let circuit = input::read_design(design)?.circuit()?;
    let (figures, stresses) = ([circuit.figures(), circuit.bias_figures()].concat(), circuit.stresses());
    let mut findings = circuit.findings();
    findings.extend(circuit.fault_notes(&stresses, &findings));
    let text = if as_json {
        let column = |pick: fn(&Figure) -> &Option<Working>| -> Value {
            figures.iter().filter_map(|figure| Some((figure.name, pick(figure).as_ref()?.value()))).collect()
        };
        pretty(&json!({
            "link": circuit.design().to_link(),
            "typical": column(|figure| &figure.typical),
            "worst": column(|figure| &figure.worst),
            "dividers": circuit.dividers().iter().map(divider_json).collect::<Value>(),
            "stresses": stresses.iter().map(|stress| stress_json(&circuit, stress)).collect::<Value>(),
            "assumed": assumed(&circuit).map(|(name, _)| name).collect::<Value>(),
            "findings": findings_json(&circuit, &findings),
        }))
    } else {
        let count =
            |severity: Severity| findings.iter().filter(|finding| finding.severity == severity).count();
        let assumed: Vec<String> =
            assumed(&circuit).map(|(name, value)| format!("{name} = {value}")).collect();
        format!(
            "{}{}\n{}\nAssumed: {}\n\n{}{}, {}\n",
            figures_table(&figures),
            dividers_table(&circuit.dividers()),
            stresses_table(&circuit, &stresses),
            if assumed.is_empty() { "nothing".into() } else { assumed.join(", ") },
            findings_text(&circuit, &findings),
            counted(count(Severity::Error), "error"),
            counted(count(Severity::Warning), "warning")
        )
    };
    let worst = if deny_warnings { Severity::Warning } else { Severity::Error };
    Ok(Report { text, failed: findings.iter().any(|finding| finding.severity <= worst) })
}

fn assumed(circuit: &Circuit) -> impl Iterator<Item = (&'static str, String)> {
    circuit
        .hardware_keys()
        .filter(|&key| circuit.is_assumed(key))
        .map(|key| (key.name(), circuit.shown(key).unwrap_or_default()))
}

fn figures_table(figures: &[Figure]) -> String {
    let row = |figure: &Figure| {
        let show =
            |working: &Option<Working>| figure.unit.show(working.as_ref().map_or(f64::NAN, Working::value));
        [figure.name.into(), figure.label.into(), show(&figure.typical), show(&figure.worst)]
    };
    table([["figure", "", "typical", "worst"].map(String::from)].into_iter().chain(figures.iter().map(row)))
}

fn dividers_table(dividers: &[Divider]) -> String {
    let row = |d: &Divider| {
        let pair = format!(
            "{} = {}, {} = {}",
            d.designators[0],
            Unit::Ohm.show_short(d.r_high),
            d.designators[1],
            Unit::Ohm.show_short(d.r_low)
        );
        [d.name.into(), pair, Unit::Volt.show(d.min), Unit::Volt.show(d.typical), Unit::Volt.show(d.max)]
    };
    let header = ["divider", "", "min", "typical", "max"].map(String::from);
    if dividers.is_empty() {
        String::new()
    } else {
        format!("\n{}", table([header].into_iter().chain(dividers.iter().map(row))))
    }
}

fn divider_json(d: &Divider) -> Value {
    json!({ "name": d.name, "r_high": d.r_high, "r_low": d.r_low, "min": d.min, "typical": d.typical, "max": d.max })
}

fn stresses_table(circuit: &Circuit, stresses: &[Stress]) -> String {
    let row = |stress: &Stress| {
        let unit = stress.what.unit();
        let shown = |peak: &Peak| format!("{} ({})", unit.show(peak.value), peak.scenario);
        let rating = stress.rating.map_or_else(String::new, |rating| unit.show_short(rating));
        [stress.what.label_on(circuit), shown(&stress.typical), shown(&stress.worst), rating]
    };
    table(
        [["highest stress", "typical", "worst", "rating"].map(String::from)]
            .into_iter()
            .chain(stresses.iter().map(row)),
    )
}

fn stress_json(circuit: &Circuit, stress: &Stress) -> Value {
    let peak = |peak: &Peak| {
        let link = format!("#{}", peak.run_of(circuit.design()).to_link());
        json!({ "value": peak.value, "scenario": peak.scenario, "corner": peak.corner, "vin": peak.vin, "link": link })
    };
    json!({
        "name": stress.what.name(),
        "part": circuit.designator(stress.what.key().part()),
        "rating": stress.rating,
        "typical": peak(&stress.typical),
        "worst": peak(&stress.worst),
    })
}

pub fn keys() -> String {
    let entry = |input: &Input| {
        format!(
            "{}\n  {}\n  default: {}; accepts: {}\n",
            input.name(),
            input.help(),
            input.default_text(),
            input.limits_text()
        )
    };
    Input::all().iter().map(entry).collect()
}

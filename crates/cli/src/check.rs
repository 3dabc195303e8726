//! `boostlight check` and `boostlight keys`.

use crate::arguments::CheckArguments;
use crate::output::{findings_json, findings_text, pretty, table};
use crate::{Error, Report, board, import, input};
use boostlight_engine::board::Imported;
use boostlight_engine::{
    Circuit, Condition, Design, Divider, Figure, Finding, Input, Key, Peak, Severity, Stress, Unit, Verdict,
    Working, counted,
};
use serde_json::{Value, json};

/// The circuit of a design, or of a board with what was found on it.
fn subject(
    CheckArguments { design, with, driver, .. }: &CheckArguments,
) -> Result<(Circuit, Option<Imported>), Error> {
    if with.is_none() && driver.is_none() && !board::is_board(design) {
        return Ok((input::read_design(design)?.circuit()?, None));
    }
    let imported = board::review(design, with.as_deref(), driver.as_deref())?;
    if imported.missing.is_empty() {
        return Ok((Design::from_link(&imported.link).circuit()?, Some(imported)));
    }
    let asked = format!(
        "{design}: the board does not say these, so give them with --with: {}",
        imported.missing.join(", ")
    );
    Err(Error::Imported([imported.faults, imported.remarks, vec![asked]].concat().join("\n")))
}

pub fn check(arguments: &CheckArguments, as_json: bool) -> Result<Report, Error> {
    let (circuit, board) = subject(arguments)?;
    let (figures, stresses) = ([circuit.figures(), circuit.bias_figures()].concat(), circuit.stresses());
    let mut findings = circuit.findings();
    findings.extend(circuit.fault_notes(&stresses, &findings));
    Finding::thin_out(&mut findings);
    let conditions = circuit.conditions();
    let verdict = Verdict::of(&findings, &conditions);
    let text = if as_json {
        let column = |pick: fn(&Figure) -> &Option<Working>| -> Value {
            figures.iter().filter_map(|figure| Some((figure.name, pick(figure).as_ref()?.value()))).collect()
        };
        let mut report = json!({
            "link": circuit.design().to_link(),
            "verdict": verdict.name(),
            "conditions": conditions.iter().map(|condition| condition_json(&circuit, condition)).collect::<Value>(),
            "typical": column(|figure| &figure.typical),
            "worst": column(|figure| &figure.worst),
            "dividers": circuit.dividers().iter().map(divider_json).collect::<Value>(),
            "stresses": stresses.iter().map(|stress| stress_json(&circuit, stress)).collect::<Value>(),
            "assumed": circuit.hardware_keys().filter(|&key| circuit.is_assumed(key)).map(Key::name).collect::<Value>(),
            "findings": findings_json(&circuit, &findings),
        });
        board.iter().for_each(|board| report["board"] = import::to_json(board));
        pretty(&report)
    } else {
        let count =
            |severity: Severity| findings.iter().filter(|finding| finding.severity == severity).count();
        format!(
            "{}{}{}\n{}\n{}{}{}, {}, {}\n",
            board.as_ref().map_or_else(String::new, |board| import::summary(board) + "\n"),
            figures_table(&figures),
            dividers_table(&circuit.dividers()),
            stresses_table(&circuit, &stresses),
            findings_text(&circuit, &findings),
            conditions_text(verdict, &conditions),
            counted(count(Severity::Error), "error"),
            counted(count(Severity::Warning), "warning"),
            counted(conditions.len(), "condition")
        )
    };
    let denied = match arguments {
        CheckArguments { deny_unknown: true, .. } => Verdict::Conditional,
        CheckArguments { deny_warnings: true, .. } => Verdict::Warnings,
        _ => Verdict::Fails,
    };
    Ok(Report { text, failed: verdict <= denied })
}

fn conditions_text(verdict: Verdict, conditions: &[Condition]) -> String {
    let heading = match verdict {
        _ if conditions.is_empty() => return String::new(),
        Verdict::Conditional => "It passes if:",
        _ => "It also needs that:",
    };
    let lines =
        conditions.iter().map(|condition| format!("  {} ({})\n", condition.message, condition.key.name()));
    format!("{heading}\n{}", lines.collect::<String>())
}

fn condition_json(circuit: &Circuit, condition: &Condition) -> Value {
    json!({ "key": condition.key.name(), "part": circuit.designator(condition.part()), "message": condition.message })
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

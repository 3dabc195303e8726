//! Tables and JSON.

use boostlight_engine::{Circuit, Finding, Remedy, Severity};
use serde_json::{Value, json};

/// Keeps a file's control characters from acting on the terminal.
pub fn printable(text: &str) -> String {
    text.chars().map(|c| if c.is_control() { ' ' } else { c }).collect()
}

/// Left-aligned columns, two spaces apart.
pub fn table<const N: usize>(rows: impl IntoIterator<Item = [String; N]>) -> String {
    let rows: Vec<[String; N]> = rows.into_iter().collect();
    let widths: [usize; N] =
        std::array::from_fn(|column| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0));
    let line = |row: &[String; N]| {
        let padded: String = row.iter().zip(widths).map(|(cell, width)| format!("{cell:width$}  ")).collect();
        format!("{}\n", padded.trim_end())
    };
    rows.iter().map(line).collect()
}

pub fn pretty(value: &Value) -> String {
    format!("{value:#}\n")
}

pub fn finding_text(severity: Severity, heading: &str, message: &str, fix: &str, source: &str) -> String {
    format!("{} {heading}: {message}\n  fix: {fix}\n  source: {source}\n", severity.name())
}

pub fn findings_text<'a>(circuit: &Circuit, findings: impl IntoIterator<Item = &'a Finding>) -> String {
    let one = |f: &Finding| {
        let consequences = f.consequences.iter().map(|c| format!("\n  so {}: {}", c.rule, c.message));
        let message: String = [f.message.clone()].into_iter().chain(consequences).collect();
        let fixes: Vec<&str> = f.remedies().iter().map(Remedy::text).collect();
        finding_text(
            f.severity,
            &format!("{} ({})", f.rule, circuit.designator(f.part())),
            &message,
            &fixes.join("\n  or: "),
            &f.source,
        )
    };
    findings.into_iter().map(one).collect()
}

fn changes_json(remedy: &Remedy) -> Value {
    Value::Object(remedy.changes().into_iter().map(|(key, text)| (key.name().into(), text.into())).collect())
}

pub fn findings_json(circuit: &Circuit, findings: &[Finding]) -> Value {
    let remedy = |remedy: &Remedy| json!({ "kind": remedy.kind().name(), "fix": remedy.text(), "apply": changes_json(remedy) });
    let consequence = |c: &Finding| json!({ "rule": c.rule, "severity": c.severity.name(), "part": circuit.designator(c.part()), "message": c.message });
    let one = |finding: &Finding| {
        json!({
            "rule": finding.rule,
            "severity": finding.severity.name(),
            "part": circuit.designator(finding.part()),
            "message": finding.message,
            "source": finding.source,
            "fix": finding.fix(),
            "apply": changes_json(&finding.remedies()[0]),
            "remedies": finding.remedies().iter().map(remedy).collect::<Value>(),
            "consequences": finding.consequences.iter().map(consequence).collect::<Value>(),
        })
    };
    findings.iter().map(one).collect()
}

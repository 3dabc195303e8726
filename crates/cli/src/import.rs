//! `boostlight import`.

use crate::Report;
use crate::output::{pretty, printable, table};
use boostlight_engine::Design;
use boostlight_engine::board::{Found, Imported};
use serde_json::{Value, json};

pub fn import(imported: &Imported, as_json: bool) -> Report {
    Report::new(if as_json { pretty(&to_json(imported)) } else { to_text(imported) }, [])
}

pub fn to_json(imported: &Imported) -> Value {
    let found =
        |part: &Found| json!({ "role": part.role, "designator": part.designator, "value": part.value });
    json!({
        "link": format!("#{}", imported.link),
        "missing": imported.missing,
        "unstated": imported.unstated,
        "found": imported.found.iter().map(found).collect::<Value>(),
        "remarks": imported.remarks,
        "faults": imported.faults,
        "conditions": imported.conditions,
        "file": imported.file,
    })
}

/// The parts that were found, and the remarks.
pub fn summary(imported: &Imported) -> String {
    let parts = table(
        imported.found.iter().map(|part| [part.role.clone(), part.designator.clone(), part.value.clone()]),
    );
    parts + &imported.remarks.iter().map(|remark| printable(remark) + "\n").collect::<String>()
}

/// A design file that `check` reads, with all else in comments.
fn to_text(imported: &Imported) -> String {
    let parts = summary(imported);
    let listed = |heading: &str, keys: &[String]| {
        (!keys.is_empty()).then(|| format!("{heading}: {}", keys.join(", ")))
    };
    let comments = (parts.lines().map(String::from))
        .chain(imported.faults.iter().map(|fault| format!("Fault: {fault}")))
        .chain(listed("Not stated on the board", &imported.unstated))
        .chain(listed("Missing, and to be given with --with", &imported.missing))
        .chain([format!("Link: #{}", imported.link)]);
    let comments: String = comments.map(|line| format!("# {}\n", printable(&line))).collect();
    format!("{}\n{comments}", Design::from_link(&imported.link).design.to_toml())
}

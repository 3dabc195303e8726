//! `boostlight import`.

use crate::output::{pretty, printable, table};
use crate::{Error, Report, input};
use boostlight_engine::Design;
use boostlight_engine::kicad::{self, Found, ImportError, Imported};
use serde_json::{Value, json};

pub fn import(path: &str, with: Option<&str>, driver: Option<&str>, as_json: bool) -> Result<Report, Error> {
    let with = Design::from_link(with.unwrap_or_default()).complete()?;
    let imported =
        kicad::import(&input::read_bytes(path, kicad::MAX_BYTES)?, driver, &with).map_err(|error| {
            let asks = matches!(error, ImportError::SeveralDrivers(_) | ImportError::NoDriver);
            Error::Import { path: path.into(), error, hint: if asks { " with --driver" } else { "" } }
        })?;
    if !imported.problems.is_empty() {
        return Err(Error::Imported(imported.problems.join("\n")));
    }
    Ok(Report::new(if as_json { pretty(&to_json(&imported)) } else { to_text(&imported) }, []))
}

fn to_json(imported: &Imported) -> Value {
    let found =
        |part: &Found| json!({ "role": part.role, "designator": part.designator, "value": part.value });
    json!({
        "link": format!("#{}", imported.link),
        "missing": imported.missing,
        "unstated": imported.unstated,
        "found": imported.found.iter().map(found).collect::<Value>(),
        "remarks": imported.remarks,
    })
}

/// A design file that `check` reads, with all else in comments.
fn to_text(imported: &Imported) -> String {
    let parts = table(
        imported.found.iter().map(|part| [part.role.clone(), part.designator.clone(), part.value.clone()]),
    );
    let listed = |heading: &str, keys: &[String]| {
        (!keys.is_empty()).then(|| format!("{heading}: {}", keys.join(", ")))
    };
    let comments = (parts.lines().map(String::from))
        .chain(imported.remarks.iter().cloned())
        .chain(listed("Not stated on the board", &imported.unstated))
        .chain(listed("Missing, and to be given with --with", &imported.missing))
        .chain([format!("Link: #{}", imported.link)]);
    let comments: String = comments.map(|line| format!("# {}\n", printable(&line))).collect();
    format!("{}\n{comments}", Design::from_link(&imported.link).design.to_toml())
}

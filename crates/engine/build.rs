//! Turns the libraries in `data/` into Rust tables, so that a program needs no TOML parser to use them.

use std::error::Error;
use std::fmt::Write;
use std::path::Path;
use std::{env, fs};
use toml::de::{DeTable, DeValue};

const LIBRARIES: [&str; 1] = ["parts"];

/// `&[(kind, &[(key, text)])]`, one row for each `[[kind]]` table.
fn rows(toml: &str) -> Result<String, Box<dyn Error>> {
    let mut code = String::from("&[\n");
    for (kind, list) in DeTable::parse(toml)?.get_ref() {
        for entry in list.get_ref().as_array().ok_or("every entry needs a [[heading]]")? {
            write!(code, "({:?}, &[", kind.get_ref())?;
            for (key, value) in entry.get_ref().as_table().ok_or("every entry needs a [[heading]]")? {
                let text = match value.get_ref() {
                    DeValue::String(text) => text,
                    DeValue::Float(number) => number.as_str(),
                    DeValue::Integer(number) => number.as_str(),
                    _ => return Err(format!("{key} is neither a text nor a number").into()),
                };
                write!(code, "({:?}, {text:?}), ", key.get_ref())?;
            }
            code += "]),\n";
        }
    }
    Ok(code + "]")
}

fn main() -> Result<(), Box<dyn Error>> {
    for name in LIBRARIES {
        let path = format!("data/{name}.toml");
        println!("cargo::rerun-if-changed={path}");
        let code = rows(&fs::read_to_string(&path)?).map_err(|error| format!("{path}: {error}"))?;
        fs::write(Path::new(&env::var("OUT_DIR")?).join(format!("{name}.rs")), code)?;
    }
    Ok(())
}

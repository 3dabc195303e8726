//! Flattens the libraries in `data/`, so that a program needs no TOML parser to use them. Each entry
//! becomes one line: its kind, then each key and its value, with tabs between.

use std::error::Error;
use std::path::Path;
use std::{env, fs};
use toml::de::{DeTable, DeValue};

const LIBRARIES: [&str; 1] = ["parts"];

fn lines(toml: &str) -> Result<String, Box<dyn Error>> {
    let mut flat = String::new();
    for (kind, list) in DeTable::parse(toml)?.get_ref() {
        for entry in list.get_ref().as_array().ok_or("every entry needs a [[heading]]")? {
            flat += kind.get_ref();
            for (key, value) in entry.get_ref().as_table().ok_or("every entry needs a [[heading]]")? {
                let text = match value.get_ref() {
                    DeValue::String(text) if !text.contains(['\t', '\n']) => text,
                    DeValue::Float(number) => number.as_str(),
                    DeValue::Integer(number) => number.as_str(),
                    _ => return Err(format!("{key} is neither one line of text nor a number").into()),
                };
                flat += &format!("\t{key}\t{text}");
            }
            flat.push('\n');
        }
    }
    Ok(flat)
}

fn main() -> Result<(), Box<dyn Error>> {
    for name in LIBRARIES {
        let path = format!("data/{name}.toml");
        println!("cargo::rerun-if-changed={path}");
        let flat = lines(&fs::read_to_string(&path)?).map_err(|error| format!("{path}: {error}"))?;
        fs::write(Path::new(&env::var("OUT_DIR")?).join(format!("{name}.tsv")), flat)?;
    }
    Ok(())
}

//! Lists the files in `data/chips`, so that a new chip needs no Rust.

use std::error::Error;
use std::path::Path;
use std::{env, fs};

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=data/chips");
    let mut includes = Vec::new();
    for entry in fs::read_dir("data/chips")? {
        let path = format!("/data/chips/{}", entry?.file_name().display());
        if path.ends_with(".toml") {
            includes.push(format!("include_str!(concat!(env!(\"CARGO_MANIFEST_DIR\"), {path:?}))"));
        }
    }
    includes.sort();
    Ok(fs::write(
        Path::new(&env::var("OUT_DIR")?).join("chip_files.rs"),
        format!("[{}]", includes.join(",")),
    )?)
}

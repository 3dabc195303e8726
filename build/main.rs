//! Gives both modules one fingerprint of their sources, and turns the manual into HTML. The large module's
//! files have no hash in their names, so the page must be able to tell that it got the right ones.

mod manual;

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;
use std::{fs, io};

fn add(path: &Path, hasher: &mut DefaultHasher) -> io::Result<()> {
    if path.is_file() {
        return fs::read(path).map(|bytes| bytes.hash(hasher));
    }
    let mut entries = fs::read_dir(path)?.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()?;
    entries.sort();
    entries.iter().try_for_each(|entry| add(entry, hasher))
}

fn main() -> io::Result<()> {
    let mut hasher = DefaultHasher::new();
    for path in ["src", "crates/kernel/src", "crates/engine/src", "crates/engine/data", "Cargo.lock"] {
        println!("cargo::rerun-if-changed={path}");
        add(Path::new(path), &mut hasher)?;
    }
    println!("cargo::rustc-env=BOOSTLIGHT_BUILD={:x}", hasher.finish());
    manual::write(&Path::new(&std::env::var_os("OUT_DIR").unwrap_or_default()).join("manual.rs"))
}

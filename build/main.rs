//! Turns the manual into HTML.

mod manual;

fn main() -> std::io::Result<()> {
    manual::write(&std::path::Path::new(&std::env::var_os("OUT_DIR").unwrap_or_default()).join("manual.rs"))
}

//! Exports the screen file as Rust, and links with `memory.x` and the Cortex-M start-up code.

use std::{env, error::Error, fs, path::Path};

use mtv_files::osd::{Overrides, export};

/// Replace this with your own design.
const SCREEN: &str = "../pi/menu.toml";

fn main() -> Result<(), Box<dyn Error>> {
    let ui = export(SCREEN, &Overrides::default())?;
    fs::write(Path::new(&env::var("OUT_DIR")?).join("ui.rs"), ui.rust)?;
    for warning in ui.warnings {
        println!("cargo::warning={warning}");
    }
    for path in ui.sources.paths().chain([Path::new("memory.x")]) {
        println!("cargo::rerun-if-changed={}", path.to_string_lossy());
    }
    println!("cargo::rustc-link-search={}", env!("CARGO_MANIFEST_DIR"));
    println!("cargo::rustc-link-arg=--nmagic");
    println!("cargo::rustc-link-arg=-Tlink.x");
    Ok(())
}

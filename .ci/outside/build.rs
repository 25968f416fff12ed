//! Exports a screen file, for the program to include.

use std::{env, error::Error, fs, path::Path};

use mtv_files::osd::{Overrides, export};

fn main() -> Result<(), Box<dyn Error>> {
    let ui = export("screen.toml", &Overrides::default())?;
    fs::write(Path::new(&env::var("OUT_DIR")?).join("ui.rs"), ui.rust)?;
    Ok(())
}

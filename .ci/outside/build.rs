//! Reads a screen file, and passes the glyph codes of its first row to the program.

use std::{env, error::Error, fs, path::Path};

use mtv_files::osd::Panel;
use mtv121::Position;

fn main() -> Result<(), Box<dyn Error>> {
    let mut panel = Panel::open("screen.toml")?;
    let mut glyphs = Vec::new();
    for column in 0..5 {
        let at = Position::new(0, column)?;
        glyphs.push(panel.design().screen().cell(at).glyph);
    }
    fs::write(Path::new(&env::var("OUT_DIR")?).join("glyphs"), glyphs)?;
    Ok(())
}

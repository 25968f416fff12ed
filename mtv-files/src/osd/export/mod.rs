//! A screen file as Rust source, for firmware that runs it on the driver's engine.

mod layout;
mod names;
mod pages;
mod values;

use std::path::Path;

use super::panel::history_length;
use super::{Overrides, Panel, Sources};
use crate::Result;
use layout::{indented, list};
use names::Names;

/// `include!` takes no inner attributes, so the items go in a module that has them on the outside.
const MODULE_START: &str = "\
#[allow(unreachable_pub, unused_imports)]
pub use self::exported::*;

#[allow(dead_code, unreachable_pub, unused_imports)]
#[rustfmt::skip]
mod exported {";

const IMPORTS: &str = "\
use core::time::Duration;
use mtv121::ui::{Bar, Button, Codes, Design, Element, Entry, Key, Page, PageMenu, Place};
use mtv121::ui::{Selector, Slider, Slot, Text};
use mtv121::{Align, Area, CharHeight, CharMap, Color, Config, Edge, FastBlanking, Field, Frame};
use mtv121::{Geometry, GlyphRun, IdleOutputs, Menu, Polarity, Position, PwmClock, Row, RowSize};
use mtv121::{RowSpacing, ShadowSize, SharedPin, Style, Window, WindowId};";

/// What [`export`] gives.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Export {
    /// The body of a module. It needs only `mtv121`, and no `std`.
    pub rust: String,
    /// The screen file and its map.
    pub sources: Sources,
    /// As [`Panel::warnings`].
    pub warnings: Vec<String>,
}

/// The screen file at `path` as `const` Rust, as `mtvctl osd export` writes it. In a `build.rs`:
///
/// ```no_run
/// use std::{env, fs, path::Path};
/// use mtv_files::osd::{Overrides, export};
///
/// let ui = export("screen.toml", &Overrides::default())?;
/// for path in ui.sources.paths() {
///     println!("cargo::rerun-if-changed={}", path.display());
/// }
/// fs::write(Path::new(&env::var("OUT_DIR")?).join("ui.rs"), ui.rust)?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// The program then has `mod ui { include!(concat!(env!("OUT_DIR"), "/ui.rs")); }`.
///
/// # Errors
/// A file cannot be read, or has a mistake.
pub fn export(path: impl AsRef<Path>, overrides: &Overrides) -> Result<Export> {
    let (path, mut sources) = (path.as_ref(), Sources::default());
    let panel = Panel::read(path, overrides, &mut sources)?;
    let name = path.file_name().unwrap_or_default();
    let heading =
        format!("// Exported from {name:?}. To change it, edit that file and export it again.");
    Ok(Export {
        rust: heading + "\n\n" + &rust(&panel),
        sources,
        warnings: panel.warnings().to_vec(),
    })
}

fn rust(panel: &Panel) -> String {
    let (design, names) = (panel.pages(), Names::of(panel.ids()));
    let (slots, places) = (panel.ids().slot_count(), history_length(&design));
    let constants = Vec::from_iter(names.pages.iter().map(|page| format!("{page}_PAGE")));
    let (map, pages) = (values::char_map(&design.map), list(&constants));
    let mut items = vec![IMPORTS.to_owned()];
    items.extend(names.modules(panel.ids()));
    items.extend([
        format!(
            "/// The engine, with the memory that this design needs.\n\
             pub type Engine = mtv121::ui::Engine<'static, [Slot; {slots}], [Place; {places}]>;"
        ),
        format!(
            "/// The design, running from its start.\n\
             #[must_use]\n\
             pub const fn engine() -> Engine {{\n    \
             Engine::new(DESIGN, [Slot::EMPTY; {slots}], [Place::START; {places}])\n}}"
        ),
        "/// The pages and the character map.\n\
         pub const DESIGN: Design<'static> = Design::new(PAGES, MAP);"
            .to_owned(),
        format!("const PAGES: &[Page<'static>] = {pages};"),
    ]);
    for (constant, page) in constants.iter().zip(design.pages) {
        let page = names.page(page);
        items.push(format!("const {constant}: Page<'static> = {page};"));
    }
    items.push(format!("const MAP: CharMap<'static> = {map};"));
    format!("{MODULE_START}{}\n}}\n", indented(&items.join("\n\n")))
}

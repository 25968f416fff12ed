//! Screen files, and the designs that the driver's engine runs for them.

mod frame;
mod ids;
mod items;
mod menu;
mod page;

use std::path::{Path, PathBuf};

use bumpalo::Bump;
use mtv121::CharMap;
use mtv121::ui::{self, Page};
use toml::Spanned;

pub(super) use frame::Frame;
pub(super) use ids::{Ids, Kind, TURN_PAGE, choice};

use super::design::Design;
use super::map::Map;
use super::mode::Mode;
use super::sources::{Source, Sources};
use crate::Result;
use page::PageTable;

/// More would make the first hard to find, and each costs a pass over the file to find its line.
const MOST_WARNINGS: usize = 10;

/// A screen file whose TOML has been checked. [`Panel::new`](super::Panel::new) checks the rest.
#[derive(derive_more::Debug)]
#[debug("ScreenFile({:?})", source.path)]
pub struct ScreenFile {
    source: Source,
    top: PageTable,
}

/// What goes with a file's design.
#[derive(Debug, Default)]
pub(super) struct Details {
    pub(super) ids: Ids,
    /// Of each page.
    pub(super) frames: Vec<Frame>,
    pub(super) warnings: Vec<String>,
}

/// What the parts of a file are checked against, and kept in.
struct Compiler<'a, 'b> {
    source: &'b Source,
    arena: &'a Bump,
    map: CharMap<'a>,
    details: &'b mut Details,
}

impl Compiler<'_, '_> {
    fn warn<T>(&mut self, item: &Spanned<T>, why: &str) {
        if self.details.warnings.len() < MOST_WARNINGS {
            let warning = self.source.error(item, why);
            self.details.warnings.push(warning.to_string());
        }
    }
}

impl ScreenFile {
    /// Reads the file at `path`, and adds it to `sources`.
    ///
    /// # Errors
    /// It cannot be read, or has a mistake.
    pub fn read(path: &Path, sources: &mut Sources) -> Result<Self> {
        Self::parse(sources.read(path)?)
    }

    pub(super) fn parse(source: Source) -> Result<Self> {
        let top: PageTable = source.parse()?;
        top.check_layout(&source)?;
        Ok(Self { source, top })
    }

    /// A file with no `[[page]]` is one page.
    fn pages(&self) -> Vec<&PageTable> {
        match &self.top.page[..] {
            [] => vec![&self.top],
            pages => pages.iter().map(Spanned::get_ref).collect(),
        }
    }

    pub(super) fn map(&self, sources: &mut Sources) -> Result<Map> {
        let tables = [&self.top].into_iter().chain(self.pages());
        let names: Vec<&Spanned<PathBuf>> = tables.filter_map(|it| it.map.as_ref()).collect();
        let Some(&name) = names.first() else {
            return Ok(Map::ascii());
        };
        if let Some(other) = names.iter().find(|it| it.get_ref() != name.get_ref()) {
            let why = "the chip has one font, so every page must have the same `map`";
            return Err(self.source.error(other, why));
        }
        let folder = self.source.path.parent().unwrap_or(Path::new(""));
        Map::find(name.get_ref(), folder, sources).map_err(|error| self.source.locate(name, error))
    }

    /// The first page's frame settings, for `mode` in place of the file's own if there is one.
    pub(super) fn frame(&self, mode: Option<Mode>, map: &Map) -> Result<Frame> {
        self.frame_of(self.pages()[0], mode, map)
    }

    fn frame_of(&self, page: &PageTable, mode: Option<Mode>, map: &Map) -> Result<Frame> {
        let table = page.frame.or(&self.top.frame);
        let mode = mode.or(table.mode);
        if let Some(wide) = &table.double_width
            && *wide.get_ref()
            && mode.is_some_and(|mode| !mode.timing.h_total.is_multiple_of(2))
        {
            let why = "double width needs a mode with an even number of clocks in a line";
            return Err(self.source.error(wide, why));
        }
        table.resolve(mode, map)
    }

    /// The file as the engine takes it, with the map and the first page's frame of `blank`.
    pub(super) fn compile<'a>(
        &self,
        blank: &Design,
        arena: &'a Bump,
        details: &mut Details,
    ) -> Result<ui::Design<'a>> {
        let (source, tables) = (&self.source, self.pages());
        details.frames.push(blank.frame);
        for table in &tables[1..] {
            let frame = self.frame_of(table, blank.mode_override, &blank.map)?;
            details.frames.push(frame);
        }
        for id in tables.iter().filter_map(|table| table.id.as_ref()) {
            details.ids.declare(id, Kind::Page, source)?;
        }
        (tables.iter()).try_for_each(|table| table.declare_values(&mut details.ids, source))?;
        details.ids.make_room_for_lines();

        let map = blank.map.char_map_in(arena);
        let compiler = &mut Compiler {
            source,
            arena,
            map,
            details,
        };
        // A menu on any page may give the value that a text or bar starts with.
        let menus = tables.iter().map(|table| table.menu(compiler));
        let menus: Vec<_> = menus.collect::<Result<_>>()?;
        let mut pages: Vec<Page<'a>> = Vec::new();
        for (table, menu) in tables.iter().zip(menus) {
            pages.push(table.compile(menu, &pages, compiler)?);
        }
        Ok(ui::Design::new(arena.alloc_slice_clone(&pages), map))
    }
}

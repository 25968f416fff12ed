//! Screen files.

mod frame;
mod items;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use anyhow::Result;
use mtv121::{Fit, Row, RowSize, Screen, WindowId};
use serde::Deserialize;
use toml::Spanned;

pub(super) use frame::Frame;

use super::map::Map;
use super::mode::Mode;
use super::sources::{Source, Sources};
use super::values::Word;
use frame::FrameTable;
use items::{BarItem, Drawable, TextItem, WindowItem};

/// More would only bury the first, and each costs a pass over the file to find its line.
const MOST_WARNINGS: usize = 10;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Tables {
    #[serde(rename = "version")]
    _version: Option<i64>,
    map: Option<Spanned<PathBuf>>,
    #[serde(default)]
    frame: FrameTable,
    #[serde(default)]
    rows: BTreeMap<Spanned<String>, Word<RowSize>>,
    #[serde(default)]
    window: Vec<Spanned<WindowItem>>,
    #[serde(default)]
    text: Vec<Spanned<TextItem>>,
    #[serde(default)]
    bar: Vec<Spanned<BarItem>>,
}

pub(super) struct ScreenFile {
    source: Source,
    tables: Tables,
}

impl ScreenFile {
    pub(super) fn read(path: &Path, sources: &mut Sources) -> Result<Self> {
        Self::parse(sources.read(path)?)
    }

    pub(super) fn parse(source: Source) -> Result<Self> {
        let tables = source.parse()?;
        Ok(Self { source, tables })
    }

    pub(super) fn map(&self, sources: &mut Sources) -> Result<Map> {
        let Some(name) = &self.tables.map else {
            return Ok(Map::ascii());
        };
        let folder = self.source.path.parent().unwrap_or(Path::new(""));
        Map::find(name.get_ref(), folder, sources)
            .map_err(|error| self.source.error(name, format_args!("{error:#}")))
    }

    /// The frame settings, for `mode` in place of the file's own if there is one.
    pub(super) fn frame(&self, mode: Option<Mode>, map: &Map) -> Result<Frame> {
        let table = &self.tables.frame;
        let mode = mode.or(table.mode);
        if let Some(wide) = &table.double_width
            && *wide.get_ref()
            && mode.is_some_and(|mode| !mode.allows_double_width)
        {
            let why = "double width needs a mode with an even number of clocks in a line";
            return Err(self.source.error(wide, why));
        }
        table.resolve(mode, map)
    }

    pub(super) fn draw(&self, screen: &mut Screen<'_>) -> Result<()> {
        let Self { source, tables } = self;
        for (key, &Word(size)) in &tables.rows {
            let row = (key.get_ref().parse().ok()).and_then(|row| Row::new(row).ok());
            let row = row.ok_or_else(|| source.error(key, "a key of [rows] is a row, 0 to 14"))?;
            screen.set_row_size(row, size);
        }
        if let Some(fifth) = tables.window.get(WindowId::ALL.len()) {
            let why = "the chip has only four windows; use text with a background for the rest";
            return Err(source.error(fifth, why));
        }
        for (id, item) in WindowId::ALL.into_iter().zip(&tables.window) {
            let window = item.get_ref().window();
            screen.set_window(id, Some(window.map_err(|why| source.error(item, why))?));
        }

        let mut items: Vec<_> = drawables(&tables.text)
            .chain(drawables(&tables.bar))
            .collect();
        items.sort_by_key(|item| item.span().start);
        let mut clipped = Vec::new();
        for item in &items {
            let fit = item.get_ref().draw(screen);
            if fit.map_err(|why| source.error(item, why))? == Fit::Clipped {
                clipped.push(item);
            }
        }
        for item in clipped.into_iter().take(MOST_WARNINGS) {
            warn!(
                "{}",
                source.error(item, "the text does not fit, so its end is cut off")
            );
        }
        Ok(())
    }
}

fn drawables<T: Drawable>(items: &[Spanned<T>]) -> impl Iterator<Item = Spanned<&dyn Drawable>> {
    items.iter().map(|item| {
        let span = item.get_ref().place().unwrap_or_else(|| item.span());
        Spanned::new(span, item.get_ref() as &dyn Drawable)
    })
}

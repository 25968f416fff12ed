//! Screen files.

mod frame;
mod items;
mod live;
mod menu;
mod navigation;

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::{Path, PathBuf};

use mtv121::{Fit, Row, RowSize, Screen, WindowId};
use serde::Deserialize;
use toml::Spanned;

pub(super) use frame::Frame;
pub use navigation::Key;

use super::map::Map;
use super::mode::Mode;
use super::sources::{Source, Sources};
use crate::Result;
use crate::words::Word;
use frame::FrameTable;
use items::{BarItem, Drawable, TextItem, WindowItem};
use live::{Takes, Values};
use menu::{Context, MenuTable};
use navigation::Navigation;

/// More would make the first hard to find, and each costs a pass over the file to find its line.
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
    #[serde(default)]
    menu: Vec<Spanned<MenuTable>>,
}

/// What changes while a screen is showing.
#[derive(Debug)]
pub(super) struct LiveState {
    pub(super) values: Values,
    menu: Option<Navigation>,
}

impl LiveState {
    pub(super) fn has_menu(&self) -> bool {
        self.menu.is_some()
    }

    /// Gives the `id=value` line for whatever the key changed.
    pub(super) fn press(&mut self, key: Key) -> Option<String> {
        self.menu.as_mut()?.press(key, &mut self.values)
    }
}

/// A screen file whose TOML has been checked. [`Panel::new`](super::Panel::new) checks the rest.
#[derive(derive_more::Debug)]
#[debug("ScreenFile({:?})", source.path)]
pub struct ScreenFile {
    source: Source,
    tables: Tables,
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
        let tables = source.parse()?;
        Ok(Self { source, tables })
    }

    pub(super) fn map(&self, sources: &mut Sources) -> Result<Map> {
        let Some(name) = &self.tables.map else {
            return Ok(Map::ascii());
        };
        let folder = self.source.path.parent().unwrap_or(Path::new(""));
        Map::find(name.get_ref(), folder, sources).map_err(|error| self.source.locate(name, error))
    }

    /// The frame settings, for `mode` in place of the file's own if there is one.
    pub(super) fn frame(&self, mode: Option<Mode>, map: &Map) -> Result<Frame> {
        let table = &self.tables.frame;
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

    /// The state in which the file starts.
    pub(super) fn start(&self, map: &Map) -> Result<LiveState> {
        let Self { source, tables } = self;
        let mut values = Values::default();
        let texts = tables
            .text
            .iter()
            .map(|text| (&text.get_ref().id, Takes::Text));
        let bars = tables
            .bar
            .iter()
            .map(|bar| (&bar.get_ref().id, Takes::Number));
        for (id, takes) in texts.chain(bars) {
            id.iter()
                .for_each(|id| values.declare(id, takes.clone(), None));
        }
        let menu = match &tables.menu[..] {
            [] => None,
            [table] => {
                let (map, values) = (map.char_map(), &mut values);
                let widget = table
                    .get_ref()
                    .widget(&map)
                    .map_err(|why| source.locate(table, why))?;
                let entries = table.get_ref().entries(&mut Context {
                    source,
                    map,
                    values,
                })?;
                Some(Navigation::new(widget, entries))
            }
            [_, second, ..] => {
                return Err(source.error(second, "a screen has one [[menu]]; make this a submenu"));
            }
        };
        Ok(LiveState { values, menu })
    }

    /// Gives the places in the file of what was cut off.
    pub(super) fn draw(
        &self,
        screen: &mut Screen<'_>,
        state: &mut LiveState,
    ) -> Result<Vec<Range<usize>>> {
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
        let mut free = WindowId::ALL.into_iter().zip(1..);
        for item in &tables.window {
            let wanted = item.get_ref().number;
            let found = free.find(|&(_, number)| wanted.is_none_or(|it| it.0 == number));
            let (id, _) = found.ok_or_else(|| {
                source.error(item, "windows go in the order of their numbers, up to 4")
            })?;
            let window = item.get_ref().window();
            screen.set_window(id, Some(window.map_err(|why| source.locate(item, why))?));
        }

        let mut items: Vec<_> = drawables(&tables.text)
            .chain(drawables(&tables.bar))
            .collect();
        items.sort_by_key(|item| item.span().start);
        let mut clipped = Vec::new();
        for item in &items {
            let fit = item.get_ref().draw(screen, &state.values);
            if fit.map_err(|why| source.locate(item, why))? == Fit::Clipped {
                clipped.push(item.span());
            }
        }
        if let (Some(menu), [table]) = (&mut state.menu, &tables.menu[..])
            && menu.draw(screen, &state.values)? == Fit::Clipped
        {
            clipped.push(table.span());
        }
        Ok(clipped)
    }

    pub(super) fn warnings(&self, clipped: Vec<Range<usize>>) -> Vec<String> {
        let why = "the text does not fit, so its end is cut off";
        let warning = |place| self.source.error(&Spanned::new(place, ()), why).to_string();
        clipped
            .into_iter()
            .take(MOST_WARNINGS)
            .map(warning)
            .collect()
    }
}

fn drawables<T: Drawable>(items: &[Spanned<T>]) -> impl Iterator<Item = Spanned<&dyn Drawable>> {
    items.iter().map(|item| {
        let span = item.get_ref().place().unwrap_or_else(|| item.span());
        Spanned::new(span, item.get_ref() as &dyn Drawable)
    })
}

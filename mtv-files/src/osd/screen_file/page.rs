//! `[[page]]`, and the top of a file, which has the same keys.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::time::Duration;

use mtv121::ui::{Design, Element, Engine, Key, Page, PageMenu, Place, Slot, TextId};
use mtv121::{Fit, ROWS, Row, RowSize, Screen, Window, WindowId};
use serde::Deserialize;
use toml::Spanned;

use super::Compiler;
use super::frame::FrameTable;
use super::ids::{Id, Ids, Kind};
use super::items::{BarItem, TextItem, WindowItem};
use super::menu::MenuTable;
use crate::Result;
use crate::osd::sources::Source;
use crate::words::{Named, Word};

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct PageTable {
    version: Option<Spanned<i64>>,
    pub(super) map: Option<Spanned<PathBuf>>,
    pub(super) frame: FrameTable,
    rows: BTreeMap<Spanned<String>, Word<RowSize>>,
    window: Vec<Spanned<WindowItem>>,
    text: Vec<Spanned<TextItem>>,
    bar: Vec<Spanned<BarItem>>,
    menu: Vec<Spanned<MenuTable>>,
    #[serde(alias = "pages")]
    pub(super) page: Vec<Spanned<PageTable>>,
    pub(super) id: Option<Spanned<Id>>,
    timeout: Option<Spanned<Timeout>>,
    open_on_keys: Vec<Spanned<Word<Key>>>,
    open_on_values: Vec<Spanned<Id>>,
}

#[derive(Deserialize)]
#[serde(try_from = "toml::Value")]
struct Timeout(Duration);

impl TryFrom<toml::Value> for Timeout {
    type Error = &'static str;

    fn try_from(value: toml::Value) -> Result<Self, Self::Error> {
        match value.try_into::<f64>() {
            Ok(seconds @ 0.001..=86_400.0) => {
                Ok(Self(Duration::from_millis((seconds * 1e3).round() as u64)))
            }
            _ => Err("a `timeout` is a number of seconds from 0.001 to 86400"),
        }
    }
}

/// Fails with `why` at the first of `items`, if there is one.
fn refuse<'a, T: 'a>(
    items: impl IntoIterator<Item = &'a Spanned<T>>,
    why: &str,
    source: &Source,
) -> Result<()> {
    (items.into_iter().next()).map_or(Ok(()), |item| Err(source.error(item, why)))
}

impl PageTable {
    /// Checks that each key of a whole file is at the level where it belongs.
    pub(super) fn check_layout(&self, source: &Source) -> Result<()> {
        let why = "this key belongs to a page; put it under a [[page]]";
        refuse(&self.id, why, source)?;
        refuse(&self.timeout, why, source)?;
        refuse(&self.open_on_keys, why, source)?;
        refuse(&self.open_on_values, why, source)?;
        for spanned in &self.page {
            let page = spanned.get_ref();
            refuse(
                &page.version,
                "`version` goes at the top of the file",
                source,
            )?;
            refuse(&page.page, "a page cannot hold pages", source)?;
            if page.id.is_none() {
                return Err(source.error(spanned, "a page needs an `id`"));
            }
        }
        if !self.page.is_empty() {
            let why = "this is on no page; under a [[page]], a heading is like [[page.text]]";
            refuse(self.rows.keys(), why, source)?;
            refuse(&self.window, why, source)?;
            refuse(&self.text, why, source)?;
            refuse(&self.bar, why, source)?;
            refuse(&self.menu, why, source)?;
        }
        Ok(())
    }

    /// Those of the texts and bars.
    pub(super) fn declare_values(&self, ids: &mut Ids, source: &Source) -> Result<()> {
        for text in self.text.iter().map(Spanned::get_ref) {
            if let Some(id) = &text.id {
                let place = ids.declare(id, Kind::Text, source)?;
                let lines = &mut ids.values[place].lines;
                *lines = text.line_count().clamp((*lines).into(), ROWS.into()) as u8;
            }
        }
        for id in self.bar.iter().filter_map(|bar| bar.get_ref().id.as_ref()) {
            ids.declare(id, Kind::Number, source)?;
        }
        Ok(())
    }

    pub(super) fn menu<'a>(&self, compiler: &mut Compiler<'a, '_>) -> Result<Option<PageMenu<'a>>> {
        let why = "a screen has one [[menu]]; make this a submenu";
        refuse(self.menu.get(1), why, compiler.source)?;
        let table = self.menu.first();
        table.map(|it| MenuTable::compile(it, compiler)).transpose()
    }

    /// The page that follows the `earlier` ones.
    pub(super) fn compile<'a>(
        &self,
        menu: Option<PageMenu<'a>>,
        earlier: &[Page<'a>],
        compiler: &mut Compiler<'a, '_>,
    ) -> Result<Page<'a>> {
        let (source, arena) = (compiler.source, compiler.arena);
        let blank = Page::EMPTY.with_row_sizes(arena.alloc_slice_copy(&self.row_sizes(source)?));
        let mut page = (blank.clone())
            .with_frame(compiler.details.frames[earlier.len()].for_driver())
            .with_windows(arena.alloc_slice_copy(&self.windows(source)?))
            .with_elements(arena.alloc_slice_copy(&self.elements(&blank, compiler)?))
            .with_opening_keys(arena.alloc_slice_copy(&self.opening_keys(earlier, source)?))
            .with_opening_values(arena.alloc_slice_copy(&self.opening_values(earlier, compiler)?));
        if let (Some(menu), [table]) = (menu, &self.menu[..]) {
            compiler.try_out(blank.with_menu(menu.clone()), table)?;
            page = page.with_menu(menu);
        }
        match &self.timeout {
            Some(timeout) if earlier.is_empty() => {
                compiler.warn(
                    timeout,
                    "the first page is where time-outs lead, so it stays",
                );
            }
            Some(timeout) => page = page.with_timeout(timeout.get_ref().0),
            None => {}
        }
        Ok(page)
    }

    fn row_sizes(&self, source: &Source) -> Result<Vec<(Row, RowSize)>> {
        let size = |(key, &Word(size)): (&Spanned<String>, _)| {
            let row = (key.get_ref().parse().ok()).and_then(|row| Row::new(row).ok());
            let row = row.ok_or_else(|| source.error(key, "a key of [rows] is a row, 0 to 14"))?;
            Ok((row, size))
        };
        self.rows.iter().map(size).collect()
    }

    fn windows(&self, source: &Source) -> Result<Vec<(WindowId, Window)>> {
        let why = "the chip has only four windows; use text with a background for the rest";
        refuse(self.window.get(WindowId::ALL.len()), why, source)?;
        let mut free = WindowId::ALL.into_iter().zip(1..);
        let window = |item: &Spanned<WindowItem>| {
            let wanted = item.get_ref().number;
            let found = free.find(|&(_, number)| wanted.is_none_or(|it| it.0 == number));
            let (id, _) = found.ok_or_else(|| {
                source.error(item, "windows go in the order of their numbers, up to 4")
            })?;
            let window = item.get_ref().window();
            Ok((id, window.map_err(|why| source.locate(item, why))?))
        };
        self.window.iter().map(window).collect()
    }

    /// The texts and bars, in the file's order.
    fn elements<'a>(
        &self,
        blank: &Page<'a>,
        compiler: &mut Compiler<'a, '_>,
    ) -> Result<Vec<Element<'a>>> {
        let texts = self.text.iter().map(|item| {
            let place = item.get_ref().place().unwrap_or_else(|| item.span());
            Spanned::new(place, item.get_ref().elements(compiler))
        });
        let bars =
            (self.bar.iter()).map(|it| Spanned::new(it.span(), it.get_ref().elements(compiler)));
        let mut items: Vec<_> = texts.chain(bars).collect();
        items.sort_by_key(|item| item.span().start);
        let mut all = Vec::new();
        for item in &items {
            let elements = item.get_ref().clone();
            let elements = elements.map_err(|why| compiler.source.locate(item, why))?;
            compiler.try_out(blank.clone().with_elements(&elements), item)?;
            all.extend(elements);
        }
        Ok(all)
    }

    fn opening_keys(&self, earlier: &[Page<'_>], source: &Source) -> Result<Vec<Key>> {
        let key = |item: &Spanned<Word<Key>>| {
            let Word(key) = *item.get_ref();
            match earlier.iter().any(|page| page.opening_keys.contains(&key)) {
                true => Err(source.error(item, format!("`{}` opens another page", key.word()))),
                false => Ok(key),
            }
        };
        self.open_on_keys.iter().map(key).collect()
    }

    fn opening_values(
        &self,
        earlier: &[Page<'_>],
        compiler: &Compiler<'_, '_>,
    ) -> Result<Vec<TextId>> {
        let value = |item: &Spanned<Id>| {
            let id = item.get_ref();
            let why = match compiler
                .details
                .ids
                .value(id.as_str())
                .map(|it| it.as_text())
            {
                None => format!("no text, bar, slider or choice has the id `{id}`"),
                Some(value) if earlier.iter().any(|it| it.opening_values.contains(&value)) => {
                    format!("`{id}` opens another page")
                }
                Some(value) => return Ok(value),
            };
            Err(compiler.source.error(item, why))
        };
        self.open_on_values.iter().map(value).collect()
    }
}

impl Compiler<'_, '_> {
    /// Draws a page that has only `item` on it, to find missing glyphs and text that is cut off.
    fn try_out<T>(&mut self, page: Page<'_>, item: &Spanned<T>) -> Result<()> {
        let pages = [page];
        let design = Design::new(&pages, self.map);
        let engine = Engine::new(design, [Slot::EMPTY; 0], [Place::START; 0]);
        let fit = engine.draw(&mut Screen::new());
        if fit.map_err(|why| self.source.locate(item, why.into()))? == Fit::Clipped {
            self.warn(item, "the text does not fit, so its end is cut off");
        }
        Ok(())
    }
}

//! `[[menu]]`.

use mtv121::ui::{ActionId, Button, Choice, ChoiceId, Entry, NumberId, PageMenu, Selector, Slider};
use mtv121::{Color, Menu, ROWS, Style};
use serde::Deserialize;
use toml::Spanned;

use super::Compiler;
use super::ids::{self, Id, Kind, Value};
use super::items::{self, Column, Height, RowNumber, Width};
use crate::ErrorKind::Invalid;
use crate::Result;
use crate::osd::map;
use crate::osd::values::{self, Background, Within};
use crate::words::Word;

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct MenuTable {
    row: RowNumber,
    #[serde(alias = "column")]
    col: Column,
    width: Width,
    height: Option<Height>,
    value_width: Option<Width>,
    #[serde(alias = "colour")]
    color: Option<Word<Color>>,
    background: Option<Word<Background>>,
    #[serde(alias = "selected_colour")]
    selected_color: Option<Word<Color>>,
    selected_background: Option<Word<Background>>,
    #[serde(alias = "items")]
    item: Vec<Spanned<ItemTable>>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
struct ItemTable {
    label: String,
    id: Option<Spanned<Id>>,
    value: Option<toml::Value>,
    min: Option<i32>,
    max: Option<i32>,
    step: Option<u16>,
    unit: Option<String>,
    #[serde(alias = "colour")]
    color: Option<Word<Color>>,
    #[serde(alias = "track_colour")]
    track_color: Option<Word<Color>>,
    choices: Option<Vec<String>>,
    page: Option<Spanned<Id>>,
    #[serde(alias = "items")]
    item: Option<Vec<Spanned<ItemTable>>>,
}

impl MenuTable {
    pub(super) fn compile<'a>(
        table: &Spanned<Self>,
        compiler: &mut Compiler<'a, '_>,
    ) -> Result<PageMenu<'a>> {
        let layout = table.get_ref().layout(compiler);
        let layout = layout.map_err(|why| compiler.source.locate(table, why))?;
        Ok(PageMenu::new(
            layout,
            compiler.entries(&table.get_ref().item)?,
        ))
    }

    /// With no `height`, it has room for the longest list.
    fn layout(&self, compiler: &Compiler<'_, '_>) -> Result<Menu> {
        let needed = longest(&self.item).min((ROWS - self.row.0).into()) as u8;
        let height = self.height.unwrap_or(Within(needed.max(1)));
        let menu = Menu::new(items::area(self.row, self.col, self.width, height)?);
        let usual = menu.selected_style();
        let color = self.selected_color.map_or(usual.color(), |word| word.0);
        let selected = match self.selected_background {
            Some(Word(background)) => values::style(color, Some(background), false),
            None => Style::new(color).on(Color::Blue),
        };
        let mut menu = menu.with_selected_style(selected);
        menu = menu.with_style(items::style(self.color, self.background, false));
        if let Some(Within(columns)) = self.value_width {
            ensure!(
                columns < self.width.0,
                Invalid,
                "`value_width` leaves no room for the labels"
            );
            menu = menu.with_value_width(columns);
        }
        // The map's replacement glyph would make a poor mark.
        let plain = mtv121::CharMap::new(compiler.map.runs());
        let marks = [("▲", "▼"), ("^", "v")].into_iter();
        let mut marks = marks.filter(|(up, down)| {
            up.chars()
                .chain(down.chars())
                .all(|c| plain.glyph(c).is_ok())
        });
        Ok(match marks.next() {
            Some((up, down)) if longest(&self.item) > height.0.into() => {
                menu.with_scroll_marks(up, down)
            }
            _ => menu,
        })
    }
}

fn longest(items: &[Spanned<ItemTable>]) -> usize {
    let below = items
        .iter()
        .filter_map(|item| item.get_ref().item.as_deref());
    below.map(longest).fold(items.len(), usize::max)
}

impl<'a> Compiler<'a, '_> {
    fn entries(&mut self, items: &[Spanned<ItemTable>]) -> Result<&'a [Entry<'a>]> {
        let arena = self.arena;
        let entry = |item: &Spanned<ItemTable>| {
            // An error that has its own line keeps it.
            self.entry(item.get_ref()).map_err(|why| match why.line() {
                Some(_) => why,
                None => self.source.locate(item, why),
            })
        };
        let entries: Vec<_> = items.iter().map(entry).collect::<Result<_>>()?;
        Ok(arena.alloc_slice_copy(&entries))
    }

    /// The keys that an item has decide its kind.
    fn entry(&mut self, item: &ItemTable) -> Result<Entry<'a>> {
        let label = self.checked(&item.label)?;
        let has_slider_keys = item.min.or(item.max).is_some()
            || item.color.or(item.track_color).is_some()
            || item.step.is_some()
            || item.unit.is_some();
        let has_value = has_slider_keys || item.value.is_some() || item.choices.is_some();
        Ok(match (&item.item, &item.page, &item.id, &item.choices) {
            (Some(below), None, ..) if !has_value => {
                ensure!(
                    !below.is_empty(),
                    Invalid,
                    "a submenu needs at least one item"
                );
                Entry::Submenu(label, self.entries(below)?)
            }
            (Some(_), ..) => bail!(Invalid, "a submenu has only a `label` and its items"),
            (_, Some(_), ..) if has_value => bail!(
                Invalid,
                "an item that opens a `page` has only a `label`, and perhaps an `id`"
            ),
            (_, None, None, _) => bail!(
                Invalid,
                "this item needs an `id`, which is printed when it is used, or a `page` to open"
            ),
            (.., Some(_)) if has_slider_keys => bail!(
                Invalid,
                "`min`, `max`, `step`, `unit` and colours are for sliders, not `choices`"
            ),
            (.., Some(id), Some(words)) => Entry::Selector(self.selector(label, id, words, item)?),
            (.., Some(id), None) if has_value => Entry::Slider(self.slider(label, id, item)?),
            _ => Entry::Button(self.button(label, item)?),
        })
    }

    fn button(&mut self, label: &'a str, item: &ItemTable) -> Result<Button<'a>> {
        let (mut button, ids) = (Button::new(label), &mut self.details.ids);
        if let Some(id) = &item.id {
            button.action = Some(ActionId::new(ids.declare(id, Kind::Action, self.source)?));
        }
        if let Some(id) = &item.page {
            let page = ids.page(id.get_ref().as_str());
            button.page = Some(page.map_err(|why| self.source.error(id, why))?);
        }
        Ok(button)
    }

    fn selector(
        &mut self,
        label: &'a str,
        id: &Spanned<Id>,
        words: &[String],
        item: &ItemTable,
    ) -> Result<Selector<'a>> {
        let words = words.iter().map(|word| self.checked(word));
        let words: Vec<_> = words.collect::<Result<_>>()?;
        let own = match &item.value {
            Some(value) => value.as_str().and_then(|word| ids::choice(&words, word)),
            None => Some(0),
        };
        let Some(own) = own.and_then(|nth| words.get(nth)) else {
            bail!(
                Invalid,
                "`choices` must be a list of words, and `value` one of them"
            );
        };
        let arena = self.arena;
        let value = self.value(id, Kind::Choice)?;
        let initial = value.initial.get_or_insert_with(|| (*own).to_owned());
        let initial = ids::choice(&words, initial).unwrap_or(0);
        let choices = words.iter().map(|&word| {
            let next = value.words.len();
            let index = *value.words.entry(word.to_owned()).or_insert(next);
            Choice::new(ChoiceId::new(value.slot), index, word)
        });
        Ok(Selector::new(label, arena.alloc_slice_fill_iter(choices)).with_initial(initial))
    }

    fn slider(&mut self, label: &'a str, id: &Spanned<Id>, item: &ItemTable) -> Result<Slider<'a>> {
        let (min, max) = (item.min.unwrap_or(0), item.max.unwrap_or(100));
        let step = item.step.unwrap_or(1);
        ensure!(
            max > min && step > 0,
            Invalid,
            "a slider's `step` must be at least 1, and its `max` at least 1 over its `min` of {min}"
        );
        ensure!(
            min >= -1_000_000 && max <= 1_000_000 && max - min <= u16::MAX.into(),
            Invalid,
            "a slider's `min` and `max` are within a million of 0, and within 65535 of each other"
        );
        let own = match &item.value {
            Some(value) => value.as_integer().and_then(|it| it.try_into().ok()),
            None => Some(0.clamp(min, max)),
        };
        let Some(own) = own.filter(|value| (min..=max).contains(value)) else {
            bail!(
                Invalid,
                "a slider's `value` is a whole number from {min} to its `max` of {max}"
            );
        };
        self.checked(if min < 0 { "0123456789-" } else { "0123456789" })?;
        let unit = self.checked(item.unit.as_deref().unwrap_or(""))?;
        let value = self.value(id, Kind::Number)?;
        let initial = value.initial.get_or_insert_with(|| own.to_string());
        let mut slider = Slider::new(label, NumberId::new(value.slot))
            .with_initial(initial.parse().unwrap_or(own))
            .with_min(min)
            .with_max(max)
            .with_step(step)
            .with_unit(unit);
        slider.color = item.color.map(|word| word.0);
        slider.track_color = item.track_color.map(|word| word.0);
        Ok(slider)
    }

    fn value(&mut self, id: &Spanned<Id>, kind: Kind) -> Result<&mut Value> {
        let place = self.details.ids.declare(id, kind, self.source)?;
        Ok(&mut self.details.ids.values[place])
    }

    /// Checks the glyphs now, since the item may not be drawn until it is scrolled to.
    fn checked(&self, text: &str) -> Result<&'a str> {
        let text = map::characters(text);
        ensure!(
            !text.contains(['\n', '\r']),
            Invalid,
            "a menu item takes only one row"
        );
        text.chars().try_for_each(|c| self.map.glyph(c).map(drop))?;
        Ok(self.arena.alloc_str(&text))
    }
}

//! `[[menu]]`, as the file has it.

use mtv121::{CharMap, Color, Menu, ROWS, Style};
use serde::Deserialize;
use toml::Spanned;

use super::items::{self, Column, Height, RowNumber, Width};
use super::live::{self, Id, Takes, Values};
use crate::ErrorKind::Invalid;
use crate::Result;
use crate::osd::map;
use crate::osd::sources::Source;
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
    id: Option<Id>,
    value: Option<toml::Value>,
    max: Option<u16>,
    step: Option<u16>,
    choices: Option<Vec<String>>,
    #[serde(alias = "items")]
    item: Option<Vec<Spanned<ItemTable>>>,
}

#[derive(Clone, Debug)]
pub(super) struct Entry {
    pub(super) label: String,
    pub(super) kind: Kind,
}

#[derive(Clone, Debug)]
pub(super) enum Kind {
    Slider { id: Id, max: u16, step: u16 },
    Choice { id: Id, choices: Vec<String> },
    Action(Id),
    Submenu(Vec<Entry>),
}

/// What the items of a menu are checked against, and declared in.
pub(super) struct Context<'a> {
    pub(super) source: &'a Source,
    pub(super) map: CharMap<'a>,
    pub(super) values: &'a mut Values,
}

impl MenuTable {
    /// The driver's widget. With no `height`, it has room for the longest list.
    pub(super) fn widget(&self, map: &CharMap<'_>) -> Result<Menu> {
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
        if !map.bar().is_empty() {
            menu = menu.with_bar_style(items::style(
                Some(Word(Color::Green)),
                self.background,
                false,
            ));
        }
        let marks = [("▲", "▼"), ("^", "v")].into_iter();
        let mut marks =
            marks.filter(|(up, down)| up.chars().chain(down.chars()).all(|c| map.glyph(c).is_ok()));
        Ok(match marks.next() {
            Some((up, down)) if longest(&self.item) > height.0.into() => {
                menu.with_scroll_marks(up, down)
            }
            _ => menu,
        })
    }

    pub(super) fn entries(&self, context: &mut Context<'_>) -> Result<Vec<Entry>> {
        entries(&self.item, context)
    }
}

fn longest(items: &[Spanned<ItemTable>]) -> usize {
    let below = items
        .iter()
        .filter_map(|item| item.get_ref().item.as_deref());
    below.map(longest).fold(items.len(), usize::max)
}

fn entries(items: &[Spanned<ItemTable>], context: &mut Context<'_>) -> Result<Vec<Entry>> {
    let entry = |spanned: &Spanned<ItemTable>| {
        let item = spanned.get_ref();
        let below = item
            .item
            .as_deref()
            .map(|below| entries(below, context))
            .transpose()?;
        (item.entry(below, context)).map_err(|why| context.source.locate(spanned, why))
    };
    items.iter().map(entry).collect()
}

impl ItemTable {
    /// The keys that an item has decide its kind.
    fn entry(&self, below: Option<Vec<Entry>>, context: &mut Context<'_>) -> Result<Entry> {
        let label = context.checked(&self.label)?;
        let has_range = self.max.is_some() || self.step.is_some();
        let has_value = has_range || self.value.is_some();
        let kind = match (below, self.id.clone(), &self.choices) {
            (Some(below), _, None) if !has_value => {
                ensure!(
                    !below.is_empty(),
                    Invalid,
                    "a submenu needs at least one item"
                );
                Kind::Submenu(below)
            }
            (Some(_), ..) => bail!(Invalid, "a submenu has only a `label` and its items"),
            (_, None, _) => bail!(
                Invalid,
                "this item needs an `id`, which is printed when it is used"
            ),
            (_, _, Some(_)) if has_range => {
                bail!(Invalid, "`max` and `step` are for sliders, not `choices`")
            }
            (_, Some(id), Some(choices)) => self.choice(id, choices, context)?,
            (_, Some(id), None) if has_value => self.slider(id, context)?,
            (_, Some(id), None) => {
                context.values.declare(&id, Takes::Nothing, None);
                Kind::Action(id)
            }
        };
        Ok(Entry { label, kind })
    }

    fn choice(&self, id: Id, choices: &[String], context: &mut Context<'_>) -> Result<Kind> {
        let choices = choices.iter().map(|choice| context.checked(choice));
        let choices: Vec<_> = choices.collect::<Result<_>>()?;
        let first = match &self.value {
            Some(value) => value.as_str().and_then(|word| live::choice(&choices, word)),
            None => Some(0),
        };
        let Some(first) = first.and_then(|nth| choices.get(nth)).cloned() else {
            bail!(
                Invalid,
                "`choices` must be a list of words, and `value` one of them"
            );
        };
        context
            .values
            .declare(&id, Takes::OneOf(choices.clone()), Some(first));
        Ok(Kind::Choice { id, choices })
    }

    fn slider(&self, id: Id, context: &mut Context<'_>) -> Result<Kind> {
        let (max, step) = (self.max.unwrap_or(100), self.step.unwrap_or(1));
        ensure!(
            max > 0 && step > 0,
            Invalid,
            "a slider's `max` and `step` must be at least 1"
        );
        let first = self.value.as_ref().map_or(Some(0), toml::Value::as_integer);
        let Some(first) = first.filter(|value| (0..=max.into()).contains(value)) else {
            bail!(
                Invalid,
                "a slider's `value` is a whole number from 0 to its `max` of {max}"
            );
        };
        context.checked("0123456789")?;
        context
            .values
            .declare(&id, Takes::Number, Some(first.to_string()));
        Ok(Kind::Slider { id, max, step })
    }
}

impl Context<'_> {
    /// Checks the glyphs now, since the item may not be drawn until it is scrolled to.
    fn checked(&self, text: &str) -> Result<String> {
        let text = map::characters(text);
        ensure!(
            !text.contains(['\n', '\r']),
            Invalid,
            "a menu item takes only one row"
        );
        text.chars().try_for_each(|c| self.map.glyph(c).map(drop))?;
        Ok(text.into_owned())
    }
}

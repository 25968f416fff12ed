//! `[[window]]`, `[[text]]` and `[[bar]]`.

use std::borrow::Cow;
use std::ops::Range;

use mtv121::ui::{Bar, Codes, Element, NumberId, Text};
use mtv121::{Align, Area, COLUMNS, Color, Field, Position, ROWS, ShadowSize, Style, Window};
use serde::Deserialize;
use toml::Spanned;

use super::Compiler;
use super::ids::{Id, Value};
use crate::ErrorKind::Invalid;
use crate::Result;
use crate::osd::lines::lines;
use crate::osd::values::{self, Background, Code, Within};
use crate::words::Word;

pub(super) type RowNumber = Within<0, 14>;
pub(super) type Column = Within<0, 29>;
pub(super) type Width = Within<1, 30>;
pub(super) type Height = Within<1, 15>;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct WindowItem {
    row: RowNumber,
    #[serde(alias = "column")]
    col: Column,
    width: Width,
    height: Height,
    #[serde(alias = "colour")]
    color: Word<Color>,
    shadow: Option<Shadow>,
    /// Which of the chip's it is, if not the one after the last.
    pub(super) number: Option<Within<1, 4>>,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(try_from = "toml::Value")]
struct Shadow(ShadowSize, ShadowSize);

impl TryFrom<toml::Value> for Shadow {
    type Error = &'static str;

    fn try_from(value: toml::Value) -> Result<Self, Self::Error> {
        let size = |value: &toml::Value| ShadowSize::new(value.as_integer()?.try_into().ok()?).ok();
        let (width, height) = match value.as_array().map(Vec::as_slice) {
            Some([width, height]) => (width, height),
            _ => (&value, &value),
        };
        (size(width).zip(size(height)))
            .map(|(width, height)| Self(width, height))
            .ok_or("a shadow is 2, 4, 6 or 8, or a pair of those like [8, 4]")
    }
}

impl WindowItem {
    pub(super) fn window(&self) -> Result<Window> {
        let area = area(self.row, self.col, self.width, self.height)?;
        let plain = Window::new(area, self.color.0);
        Ok((self.shadow).map_or(plain, |Shadow(width, height)| {
            plain.with_shadow(width, height)
        }))
    }
}

pub(super) fn area(row: RowNumber, col: Column, width: Width, height: Height) -> Result<Area> {
    let bottom = row.0 + height.0 - 1;
    ensure!(
        bottom < ROWS,
        Invalid,
        "this would end in row {bottom}, and the last row is 14"
    );
    Ok(Area::new(
        Position::new(row.0, col.0)?,
        Position::new(bottom, last_column(col, width)?)?,
    ))
}

fn last_column(first: Column, width: Width) -> Result<u8> {
    let last = first.0 + width.0 - 1;
    ensure!(
        last < COLUMNS,
        Invalid,
        "this would end in column {last}, and the last column is 29"
    );
    Ok(last)
}

pub(super) fn style(
    color: Option<Word<Color>>,
    background: Option<Word<Background>>,
    blink: bool,
) -> Style {
    let color = color.map_or(Color::White, |word| word.0);
    values::style(color, background.map(|word| word.0), blink)
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct TextItem {
    pub(super) id: Option<Spanned<Id>>,
    row: RowNumber,
    #[serde(alias = "column")]
    col: Option<Column>,
    text: Option<Spanned<String>>,
    codes: Option<Vec<Code>>,
    #[serde(default)]
    every_column: bool,
    width: Option<Width>,
    align: Option<Word<Align>>,
    #[serde(alias = "colour")]
    color: Option<Word<Color>>,
    background: Option<Word<Background>>,
    #[serde(default)]
    blink: bool,
}

impl TextItem {
    /// Where in the file an error should point, if not at the item's start.
    pub(super) fn place(&self) -> Option<Range<usize>> {
        self.text.as_ref().map(Spanned::span)
    }

    /// How many rows a live value may take.
    pub(super) fn line_count(&self) -> usize {
        (self.text.as_ref()).map_or(1, |text| text.get_ref().lines().count().max(1))
    }

    /// One for each line.
    pub(super) fn elements<'a>(&self, compiler: &Compiler<'a, '_>) -> Result<Vec<Element<'a>>> {
        let col = self.col.unwrap_or(Within(0));
        let start = Position::new(self.row.0, col.0)?;
        let style = style(self.color, self.background, self.blink);
        let is_field = self.width.is_some() || self.align.is_some();
        let value = compiler.value_of(&self.id);
        let initial = value.and_then(|value| value.initial.as_ref());
        let text = match (
            initial.or(self.text.as_ref().map(Spanned::get_ref)),
            &self.codes,
        ) {
            (Some(text), None) => text,
            (None, None) if self.id.is_some() => "",
            (_, Some(_)) if self.id.is_some() => {
                bail!(Invalid, "an `id` is for `text`, not `codes`")
            }
            (None, Some(_)) if is_field => {
                bail!(Invalid, "`width` and `align` are for `text`, not `codes`")
            }
            (None, Some(codes)) => {
                let codes = (compiler.arena).alloc_slice_fill_iter(codes.iter().map(|code| code.0));
                let codes = Codes::at(start, codes).with_every_column(self.every_column);
                return Ok(vec![Element::Codes(codes.with_style(style))]);
            }
            _ => bail!(Invalid, "a [[text]] needs either `text` or `codes`"),
        };
        let width = self.width.unwrap_or(Within(COLUMNS - col.0));
        last_column(col, width)?;
        let align = self.align.map_or(Align::Left, |word| word.0);
        let element = |(line, (at, text)): (u8, (Position, Cow<'_, str>))| {
            let text = compiler.arena.alloc_str(&text);
            let mut text = match is_field {
                true => Text::in_field(Field::new(at, width.0).aligned(align), text),
                false => Text::at(at, text),
            };
            if let Some(value) = value {
                text = text.with_value(value.as_text()).with_line(line);
            }
            Element::Text(text.with_style(style))
        };
        Ok((0..).zip(lines(start, text)?).map(element).collect())
    }
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct BarItem {
    pub(super) id: Option<Spanned<Id>>,
    row: RowNumber,
    #[serde(alias = "column")]
    col: Column,
    width: Width,
    value: Option<u16>,
    max: Option<u16>,
    track: Option<char>,
    #[serde(alias = "colour")]
    color: Option<Word<Color>>,
    background: Option<Word<Background>>,
    #[serde(default)]
    blink: bool,
}

impl BarItem {
    pub(super) fn elements<'a>(&self, compiler: &Compiler<'a, '_>) -> Result<Vec<Element<'a>>> {
        ensure!(
            self.value.is_some() || self.id.is_some(),
            Invalid,
            "missing field `value`"
        );
        let (value, max) = (self.value.unwrap_or(0), self.max.unwrap_or(100));
        ensure!(max > 0, Invalid, "a bar's `max` must be at least 1");
        ensure!(
            value <= max,
            Invalid,
            "the value {value} is over the bar's `max` of {max}"
        );
        last_column(self.col, self.width)?;
        let style = style(self.color, self.background, self.blink);
        ensure!(
            !compiler.map.bar().is_empty() || style.color() != Color::Black && !style.blinks(),
            Invalid,
            "a bar can be black or blink only if the character map has `bar` glyphs"
        );
        let field = Field::new(Position::new(self.row.0, self.col.0)?, self.width.0);
        let mut bar = Bar::new(field, value, max).with_style(style);
        bar.track = self.track;
        if let Some(value) = compiler.value_of(&self.id) {
            bar = bar.with_value(NumberId::new(value.slot));
            if let Some(Ok(initial)) = value.initial.as_deref().map(str::parse::<f64>) {
                bar.initial = initial as u16;
            }
        }
        Ok(vec![Element::Bar(bar)])
    }
}

impl Compiler<'_, '_> {
    fn value_of(&self, id: &Option<Spanned<Id>>) -> Option<&Value> {
        self.details.ids.value(id.as_ref()?.get_ref().as_str())
    }
}

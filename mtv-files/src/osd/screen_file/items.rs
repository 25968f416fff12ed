//! `[[window]]`, `[[text]]` and `[[bar]]`.

use std::ops::Range;

use mtv121::{
    Align, Area, COLUMNS, Cell, CharMap, Color, Field, Fit, Level, Position, ROWS, RowSize, Screen,
    ShadowSize, Style, Window,
};
use serde::Deserialize;
use toml::Spanned;

use super::live::{Id, Values};
use crate::ErrorKind::Invalid;
use crate::Result;
use crate::osd::lines::draw_lines;
use crate::osd::map;
use crate::osd::values::{self, Background, Code, Within};
use crate::words::Word;

pub(super) type RowNumber = Within<0, 14>;
pub(super) type Column = Within<0, 29>;
pub(super) type Width = Within<1, 30>;
pub(super) type Height = Within<1, 15>;

pub(super) trait Drawable {
    fn draw(&self, screen: &mut Screen<'_>, values: &Values) -> Result<Fit>;

    /// Where in the file an error should point, if not at the item's start.
    fn place(&self) -> Option<Range<usize>> {
        None
    }
}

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
    pub(super) id: Option<Id>,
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
    /// The live value, with no more lines than the file left room for and no glyph that is missing.
    fn live_text(&self, map: &CharMap<'_>, values: &Values) -> Option<String> {
        let value = values.get(self.id.as_ref()?)?;
        let room = self
            .text
            .as_ref()
            .map(|text| text.get_ref().lines().count());
        let mut text = String::with_capacity(value.len() + 1);
        for line in value.lines().take(room.unwrap_or(1).max(1)) {
            text.extend(map::characters(line).chars().map(|c| map::drawable(map, c)));
            text.push('\n');
        }
        Some(text)
    }
}

impl Drawable for TextItem {
    fn draw(&self, screen: &mut Screen<'_>, values: &Values) -> Result<Fit> {
        let col = self.col.unwrap_or(Within(0));
        let start = Position::new(self.row.0, col.0)?;
        let style = style(self.color, self.background, self.blink);
        let is_field = self.width.is_some() || self.align.is_some();
        let live = self.live_text(screen.map(), values);
        let text = match (
            live.as_ref().or(self.text.as_ref().map(Spanned::get_ref)),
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
                let size = if self.every_column {
                    RowSize::Normal
                } else {
                    screen.row_size(start.row())
                };
                return Ok(draw_codes(screen, start, codes, style, size));
            }
            _ => bail!(Invalid, "a [[text]] needs either `text` or `codes`"),
        };
        let width = self.width.unwrap_or(Within(COLUMNS - col.0));
        last_column(col, width)?;
        let align = self.align.map_or(Align::Left, |word| word.0);
        draw_lines(screen, start, text, |screen, at, line| {
            if is_field {
                screen.text_in(Field::new(at, width.0).aligned(align), line, style)
            } else {
                screen.text(at, line, style)
            }
        })
    }

    fn place(&self) -> Option<Range<usize>> {
        self.text.as_ref().map(Spanned::span)
    }
}

fn draw_codes(
    screen: &mut Screen<'_>,
    start: Position,
    codes: &[Code],
    style: Style,
    size: RowSize,
) -> Fit {
    let step = size.columns_per_character();
    let mut columns = (start.column().next_multiple_of(step)..).step_by(step.into());
    for code in codes {
        match columns
            .next()
            .map(|column| Position::new(start.row().get(), column))
        {
            Some(Ok(at)) => screen.set_cell(at, Cell::new(code.0, style)),
            _ => return Fit::Clipped,
        }
    }
    Fit::Whole
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct BarItem {
    pub(super) id: Option<Id>,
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

impl Drawable for BarItem {
    fn draw(&self, screen: &mut Screen<'_>, values: &Values) -> Result<Fit> {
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
            !screen.map().bar().is_empty() || style.color() != Color::Black && !style.blinks(),
            Invalid,
            "a bar can be black or blink only if the character map has `bar` glyphs"
        );
        let field = Field::new(Position::new(self.row.0, self.col.0)?, self.width.0);
        let value = self
            .id
            .as_ref()
            .and_then(|id| values.number(id))
            .unwrap_or(value.into());
        // As finely as a level can, so that a fraction of a small `max` shows.
        let scale = u16::MAX / max;
        screen.bar(
            field,
            Level::new((value * f64::from(scale)).round() as u16, max * scale),
            style,
        );
        if let Some(track) = self.track {
            let empty = Cell::new(screen.map().blank(), style);
            let track = Cell::new(screen.map().glyph(track)?, style);
            for column in self.col.0..self.col.0 + self.width.0 {
                let at = Position::new(self.row.0, column)?;
                if screen.cell(at) == empty {
                    screen.set_cell(at, track);
                }
            }
        }
        Ok(Fit::Whole)
    }
}

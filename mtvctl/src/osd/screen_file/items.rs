//! `[[window]]`, `[[text]]` and `[[bar]]`.

use std::ops::Range;

use anyhow::{Result, bail, ensure};
use mtv121::{
    Align, Area, COLUMNS, Cell, Color, Field, Fit, Level, Position, ROWS, Screen, ShadowSize,
    Style, Window,
};
use serde::Deserialize;
use toml::Spanned;

use crate::osd::design::draw_lines;
use crate::osd::values::{self, Background, Code, Within, Word};

type RowNumber = Within<0, 14>;
type Column = Within<0, 29>;
type Width = Within<1, 30>;

pub(super) trait Drawable {
    fn draw(&self, screen: &mut Screen<'_>) -> Result<Fit>;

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
    height: Within<1, 15>,
    #[serde(alias = "colour")]
    color: Word<Color>,
    shadow: Option<Shadow>,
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
        let bottom = self.row.0 + self.height.0 - 1;
        ensure!(
            bottom < ROWS,
            "this would end in row {bottom}, and the last row is 14"
        );
        let area = Area::new(
            Position::new(self.row.0, self.col.0)?,
            Position::new(bottom, last_column(self.col, self.width)?)?,
        );
        let plain = Window::new(area, self.color.0);
        Ok((self.shadow).map_or(plain, |Shadow(width, height)| {
            plain.with_shadow(width, height)
        }))
    }
}

fn last_column(first: Column, width: Width) -> Result<u8> {
    let last = first.0 + width.0 - 1;
    ensure!(
        last < COLUMNS,
        "this would end in column {last}, and the last column is 29"
    );
    Ok(last)
}

fn style(color: Option<Word<Color>>, background: Option<Word<Background>>, blink: bool) -> Style {
    let color = color.map_or(Color::White, |word| word.0);
    values::style(color, background.map(|word| word.0), blink)
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct TextItem {
    row: RowNumber,
    #[serde(alias = "column")]
    col: Option<Column>,
    text: Option<Spanned<String>>,
    codes: Option<Vec<Code>>,
    width: Option<Width>,
    align: Option<Word<Align>>,
    #[serde(alias = "colour")]
    color: Option<Word<Color>>,
    background: Option<Word<Background>>,
    #[serde(default)]
    blink: bool,
}

impl Drawable for TextItem {
    fn draw(&self, screen: &mut Screen<'_>) -> Result<Fit> {
        let col = self.col.unwrap_or(Within(0));
        let start = Position::new(self.row.0, col.0)?;
        let style = style(self.color, self.background, self.blink);
        let is_field = self.width.is_some() || self.align.is_some();
        let text = match (&self.text, &self.codes) {
            (Some(text), None) => text.get_ref(),
            (None, Some(_)) if is_field => bail!("`width` and `align` are for `text`, not `codes`"),
            (None, Some(codes)) => return Ok(draw_codes(screen, start, codes, style)),
            _ => bail!("a [[text]] needs either `text` or `codes`"),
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

fn draw_codes(screen: &mut Screen<'_>, start: Position, codes: &[Code], style: Style) -> Fit {
    let step = screen.row_size(start.row()).columns_per_character();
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
    row: RowNumber,
    #[serde(alias = "column")]
    col: Column,
    width: Width,
    value: u16,
    max: Option<u16>,
    track: Option<char>,
    #[serde(alias = "colour")]
    color: Option<Word<Color>>,
    background: Option<Word<Background>>,
    #[serde(default)]
    blink: bool,
}

impl Drawable for BarItem {
    fn draw(&self, screen: &mut Screen<'_>) -> Result<Fit> {
        let (value, max) = (self.value, self.max.unwrap_or(100));
        ensure!(max > 0, "a bar's `max` must be at least 1");
        ensure!(
            value <= max,
            "the value {value} is over the bar's `max` of {max}"
        );
        last_column(self.col, self.width)?;
        let style = style(self.color, self.background, self.blink);
        ensure!(
            !screen.map().bar().is_empty() || style.color() != Color::Black && !style.blinks(),
            "a bar can be black or blink only if the character map has `bar` glyphs"
        );
        let field = Field::new(Position::new(self.row.0, self.col.0)?, self.width.0);
        screen.bar(field, Level::new(value, max), style);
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

//! The look of the menu and the notices.

use mtv121::{
    Align, Area, Cell, Color, DrawError, Field, Level, Position, RowSize, Screen, ShadowSize,
    Style, Window, WindowId,
};

use crate::menu::{Item, Menu, Stage};
use crate::{Knob, Signal};

/// A monitor's name, padded with spaces. An EDID holds 13 characters.
pub(crate) type Name = [u8; 13];

pub(crate) const fn padded(mut text: &[u8]) -> Name {
    let mut name = [b' '; size_of::<Name>()];
    let mut unfilled: &mut [u8] = &mut name;
    while let ([slot, slots @ ..], [byte, bytes @ ..]) = (unfilled, text) {
        *slot = *byte;
        (unfilled, text) = (slots, bytes);
    }
    name
}

const FIRST_ITEM_ROW: u8 = 2;
const BAR_COLUMN: u8 = 14;
const BAR_WIDTH: u8 = 11;

/// What surrounds the menu's items.
pub(crate) struct Page<'a> {
    pub(crate) name: &'a Name,
    pub(crate) signal: &'a Signal,
    /// How many the picture has room for.
    pub(crate) rows: u8,
    pub(crate) warning: Option<&'a str>,
}

pub(crate) fn menu(
    screen: &mut Screen<'_>,
    page: &Page<'_>,
    menu: &Menu,
    items: impl Iterator<Item = Item> + Clone,
) -> Result<(), DrawError> {
    let count = items.clone().count();
    let shown = count.min(page.rows.saturating_sub(FIRST_ITEM_ROW + 1).into());
    let first = (menu.selected + 1).saturating_sub(shown);
    let footer = FIRST_ITEM_ROW + shown as u8;
    screen.set_window(WindowId::Four, panel(0, footer));
    screen.set_window(WindowId::Three, const { Some(band(0, 1, Color::Blue)) });
    title(screen, page.name);
    rates(screen, 1, page.signal)?;

    let mut hint = page.warning.unwrap_or("▲▼ Select   MENU Adjust");
    for (row, (index, item)) in (FIRST_ITEM_ROW..footer).zip(items.enumerate().skip(first)) {
        let (label, color, adjusting) = match item {
            Item::Knob(knob, _) => (knob.label, knob.color, "▲▼ Adjust   MENU Done"),
            Item::Degauss => ("± Degauss", Color::White, hint),
            Item::FactoryReset => (
                "⏻ Factory reset",
                Color::White,
                "MENU Reset all  EXIT Cancel",
            ),
        };
        let (mut text, mut bar) = (Style::new(Color::White), Style::new(color));
        if index == menu.selected {
            let highlight = if menu.stage == Stage::Adjusting {
                (text, bar, hint) = (
                    Style::new(Color::Yellow),
                    Style::new(Color::Yellow),
                    adjusting,
                );
                Color::Red
            } else {
                bar = text;
                Color::Blue
            };
            screen.set_window(WindowId::One, Some(band(row, row, highlight)));
        }
        screen.text_in(field(row, 1, 28), label, text)?;
        if let Item::Knob(_, value) = item {
            slider(screen, row, value, bar, text)?;
        }
    }

    let cyan = Style::new(Color::Cyan);
    for (is_more, row, mark) in [
        (first > 0, FIRST_ITEM_ROW, "▲"),
        (first + shown < count, footer - 1, "▼"),
    ] {
        if is_more {
            screen.text_in(field(row, 29, 1), mark, cyan)?;
        }
    }
    screen.text_in(centered(footer), hint, cyan).map(drop)
}

pub(crate) fn notice(
    screen: &mut Screen<'_>,
    headline: &str,
    advice: &str,
    signal: Option<&Signal>,
) -> Result<(), DrawError> {
    screen.set_window(WindowId::Four, const { panel(5, 9) });
    screen.set_window(WindowId::Three, const { Some(band(5, 5, Color::Red)) });
    screen.set_row_size(at(5, 0).row(), RowSize::Double);
    screen.text_in(centered(5), headline, Style::new(Color::White))?;
    screen.text_in(centered(7), advice, Style::new(Color::White))?;
    signal.map_or(Ok(()), |signal| rates(screen, 8, signal))
}

/// The name may come from any EDID, so it is bytes, and what is not ASCII shows as `?`.
fn title(screen: &mut Screen<'_>, name: &Name) {
    screen.set_row_size(at(0, 0).row(), RowSize::Double);
    let name = name.trim_ascii_end();
    let mut column = (15 - name.len() as u8) / 2 * 2;
    for &byte in name {
        let is_printable = matches!(byte, b' '..=b'~');
        let character = char::from(if is_printable { byte } else { b'?' });
        let glyph = screen.map().glyph(character).unwrap_or_default();
        screen.set_cell(at(0, column), Cell::new(glyph, Style::new(Color::White)));
        column += 2;
    }
}

/// Such as `1024x768  48.5 kHz  60 Hz`.
fn rates(screen: &mut Screen<'_>, row: u8, signal: &Signal) -> Result<(), DrawError> {
    let mut line = screen.writer(centered(row), Style::new(Color::Cyan));
    let mut v_hz = (signal.v.millihertz() + 500) / 1000;
    if let Some(mode) = signal.mode {
        line.number(mode.width().into())?.text("x")?;
        line.number(mode.height().into())?;
        line.text(if mode.is_interlaced() { "i " } else { "  " })?;
        v_hz = mode.refresh_hz();
    }
    let tenths = (signal.h.hz() + 50) / 100;
    line.number((tenths / 10) as i32)?.text(".")?;
    line.number((tenths % 10) as i32)?.text(" kHz  ")?;
    line.number(v_hz as i32)?.text(" Hz")?;
    Ok(())
}

fn slider(
    screen: &mut Screen<'_>,
    row: u8,
    value: u8,
    bar: Style,
    text: Style,
) -> Result<(), DrawError> {
    let level = Level::new(value.into(), Knob::MAX.into());
    screen.bar(field(row, BAR_COLUMN, BAR_WIDTH), level, bar);
    let track = Cell::new(screen.map().glyph('─')?, bar);
    for column in BAR_COLUMN..BAR_COLUMN + BAR_WIDTH {
        if screen.cell(at(row, column)) == Cell::new(screen.map().blank(), bar) {
            screen.set_cell(at(row, column), track);
        }
    }
    let number = field(row, BAR_COLUMN + BAR_WIDTH, 4).aligned(Align::Right);
    screen.number(number, value.into(), text).map(drop)
}

const fn panel(top: u8, bottom: u8) -> Option<Window> {
    Some(band(top, bottom, Color::Black).with_shadow(ShadowSize::Four, ShadowSize::Four))
}

const fn band(top: u8, bottom: u8, color: Color) -> Window {
    Window::new(Area::new(at(top, 0), at(bottom, 29)), color)
}

const fn centered(row: u8) -> Field {
    field(row, 0, 30).aligned(Align::Center)
}

const fn field(row: u8, column: u8, width: u8) -> Field {
    Field::new(at(row, column), width)
}

/// The layout is fixed and fits the screen, so the fallback is never used.
const fn at(row: u8, column: u8) -> Position {
    match Position::new(row, column) {
        Ok(position) => position,
        Err(_) => Position::at::<0, 0>(),
    }
}

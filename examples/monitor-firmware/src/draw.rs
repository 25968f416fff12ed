//! The look of the menu and the notices.

use mtv121::{
    Align, Area, Cell, CharMap, Color, DrawError, Field, GlyphRun, Level, Position, RowSize,
    Screen, ShadowSize, Style, Window, WindowId,
};

use crate::menu::{Menu, Stage};
use crate::settings::Settings;
use crate::{Adjustment, Signal, adjustment};

/// The map of the stand-in font in `chip-models`, with every symbol that the firmware draws.
///
/// A real chip's ROM will differ. Whatever its map lacks is left blank.
pub const STAND_IN_FONT: CharMap<'static> = CharMap::new(&[
    GlyphRun::new(' ', 0x20..=0x7E),
    GlyphRun::single('─', 0x86),
    GlyphRun::single('▲', 0x89),
    GlyphRun::single('▼', 0x8A),
    GlyphRun::single('•', 0x8E),
    GlyphRun::single('☀', 0x90),
    GlyphRun::single('◐', 0x91),
    GlyphRun::new('↔', 0x92..=0x93),
    GlyphRun::single('□', 0x94),
    GlyphRun::single('⏻', 0x96),
])
.with_bar(&[0x80, 0x81, 0x82, 0x83, 0x84, 0x85]);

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

/// Each item's icon and label, and the colour of its bar.
const ITEMS: [(&str, Color); adjustment::COUNT + 1] = [
    ("☀ Brightness", Color::Yellow),
    ("◐ Contrast", Color::Yellow),
    ("↔ Width", Color::Cyan),
    ("↔ H position", Color::Cyan),
    ("↕ Height", Color::Cyan),
    ("↕ V position", Color::Cyan),
    ("□ Pincushion", Color::Cyan),
    ("□ Keystone", Color::Cyan),
    ("• Red", Color::Red),
    ("• Green", Color::Green),
    ("• Blue", Color::Blue),
    ("⏻ Factory reset", Color::White),
];
const FIRST_ITEM_ROW: u8 = 2;
const FOOTER_ROW: u8 = 14;
const BAR_COLUMN: u8 = 14;
const BAR_WIDTH: u8 = 11;

pub(crate) fn menu(
    screen: &mut Screen<'_>,
    menu: &Menu,
    settings: &Settings,
    name: &Name,
    signal: &Signal,
    warning: Option<&str>,
) -> Result<(), DrawError> {
    screen.set_window(WindowId::Four, const { panel(0, FOOTER_ROW) });
    screen.set_window(WindowId::Three, const { Some(band(0, 1, Color::Blue)) });
    title(screen, name);
    rates(screen, 1, signal)?;

    for (index, &(label, color)) in (0..u8::MAX).zip(&ITEMS) {
        let row = FIRST_ITEM_ROW + index;
        let (mut text, mut bar) = (Style::new(Color::White), Style::new(color));
        if index == menu.selected {
            let highlight = if menu.stage == Stage::Adjusting {
                (text, bar) = (Style::new(Color::Yellow), Style::new(Color::Yellow));
                Color::Red
            } else {
                bar = text;
                Color::Blue
            };
            screen.set_window(WindowId::One, Some(band(row, row, highlight)));
        }
        screen.text_in(field(row, 1, 28), label, text)?;
        if let Some(&adjustment) = Adjustment::ALL.get(usize::from(index)) {
            slider(screen, row, settings.get(adjustment), bar, text)?;
        }
    }

    let hint = match (menu.stage, usize::from(menu.selected)) {
        (Stage::Adjusting, adjustment::COUNT) => "MENU Reset all  EXIT Cancel",
        (Stage::Adjusting, _) => "▲▼ Adjust   MENU Done",
        _ => warning.unwrap_or("▲▼ Select   MENU Adjust"),
    };
    screen.text_in(centered(FOOTER_ROW), hint, Style::new(Color::Cyan))?;
    Ok(())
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
    let level = Level::new(value.into(), Adjustment::MAX.into());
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

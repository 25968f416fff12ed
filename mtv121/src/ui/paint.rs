//! Drawing the page that is showing.

use super::number::Number;
use super::slot::Values;
use super::{Bar, Button, Codes, Element, Engine, Entry, Place, Slider, Slot, Text};
use crate::draw::MenuRow;
use crate::{
    Cell, Color, DrawError, Field, Fit, Level, Menu, Position, Row, RowSize, Screen, Style,
};

// What a menu is drawn with: of each list, the first that the font has.
const TRACKS: &[char] = &['─', '-', '.'];
const BAR_SEGMENTS: &[char] = &['|', 'I'];
const ARROWS: &[char] = &['▶', '>'];

impl<'a, S, H> Engine<'a, S, H>
where
    S: AsRef<[Slot]> + AsMut<[Slot]>,
    H: AsRef<[Place]> + AsMut<[Place]>,
{
    /// Replaces the screen with the page that is showing, and gives it the design's map.
    ///
    /// # Errors
    /// [`DrawError::MissingGlyph`] for the design's own text, and what came before it stays drawn.
    /// An exported design has been checked, and never fails.
    pub fn draw(&self, screen: &mut Screen<'a>) -> Result<Fit, DrawError> {
        screen.reset(self.design.map);
        self.draw_over(screen)
    }

    /// Draws the page over what the screen holds, with the screen's own map. Values that were set
    /// keep the glyphs of the design's.
    ///
    /// # Errors
    /// As [`draw`](Self::draw).
    pub fn draw_over(&self, screen: &mut Screen<'_>) -> Result<Fit, DrawError> {
        let (page, values) = (self.page(), self.values());
        for &(row, size) in page.row_sizes {
            screen.set_row_size(row, size);
        }
        for &(id, window) in page.windows {
            screen.set_window(id, Some(window));
        }
        let mut fit = Fit::Whole;
        for element in page.elements {
            fit = fit.and(match element {
                Element::Text(text) => draw_text(screen, text, values)?,
                Element::Codes(codes) => draw_codes(screen, codes),
                Element::Bar(bar) => draw_bar(screen, bar, values)?,
            });
        }
        let Some(mut layout) = self.layout() else {
            return Ok(fit);
        };
        let bar_color = layout.bar_style().color();
        let arrow = screen.map().first_glyph(ARROWS);
        let menu_fit = screen.menu_rows(&mut layout, self.entries(), |screen, entry, row| {
            let arrow = arrow.filter(|_| self.is_like_submenu(entry));
            draw_entry(screen, entry, row, arrow, bar_color, values)
        })?;
        Ok(fit.and(menu_fit))
    }

    /// The selected entry and its row, if a menu is showing: for a hint, or a window behind it.
    pub fn selection(&self) -> Option<(Row, &'a Entry<'a>)> {
        let (mut layout, entries) = (self.layout()?, self.entries());
        layout.scroll(entries.len());
        let offset = layout.selected.wrapping_sub(layout.first_shown) as u8;
        let row = Row::new(layout.area().top_left().row + offset).ok()?;
        Some((row, entries.get(layout.selected)?))
    }

    /// The menu's layout, with the present selection.
    pub(super) fn layout(&self) -> Option<Menu> {
        let menu = self.page().menu.as_ref()?;
        let mut layout = menu.layout.clone();
        (layout.selected, layout.first_shown) = (self.place.selected, self.place.first_shown);
        Some(match self.is_engaged {
            true => layout.with_selected_style(menu.engaged_style),
            false => layout,
        })
    }
}

fn draw_text(
    screen: &mut Screen<'_>,
    text: &Text<'_>,
    values: Values<'_>,
) -> Result<Fit, DrawError> {
    let start = text.field.start();
    let Some(id) = text.value.filter(|&id| values.is_set(id)) else {
        return match text.fills_field {
            true => screen.text_in(text.field, text.text, text.style),
            false => screen.text(start, text.text, text.style),
        };
    };
    Ok(match values.line(id, text.line) {
        Some(line) if text.fills_field => screen.glyphs_in(text.field, line.glyphs(), text.style),
        Some(line) => draw_codes(
            screen,
            &Codes::at(start, line.glyphs()).with_style(text.style),
        ),
        None => Fit::Whole,
    })
}

fn draw_codes(screen: &mut Screen<'_>, codes: &Codes<'_>) -> Fit {
    let size = match codes.every_column {
        true => RowSize::Normal,
        false => screen.row_size(codes.start.row()),
    };
    let step = size.columns_per_character();
    let mut column = codes.start.column + (codes.start.column & (step - 1));
    for &code in codes.codes {
        let Ok(at) = Position::new(codes.start.row, column) else {
            return Fit::Clipped;
        };
        screen.set_cell(at, Cell::new(code, codes.style));
        column += step;
    }
    Fit::Whole
}

fn draw_bar(screen: &mut Screen<'_>, bar: &Bar, values: Values<'_>) -> Result<Fit, DrawError> {
    let map = *screen.map();
    let number = bar.value.and_then(|id| values.number(id));
    let level = (number.unwrap_or(Number::whole(bar.initial.into()))).level(bar.max);
    let track = bar.track.map_or(Ok(map.blank()), |it| map.glyph(it))?;
    let track = Cell::new(track, bar.style);
    screen.bar_on_track(bar.field, level, bar.style, map.bar(), track);
    Ok(Fit::Whole)
}

fn draw_entry(
    screen: &mut Screen<'_>,
    entry: &Entry<'_>,
    row: MenuRow,
    arrow: Option<u8>,
    bar_color: Color,
    values: Values<'_>,
) -> Result<Fit, DrawError> {
    match entry {
        Entry::Slider(slider) => {
            let (fit, field) = row.draw_label(screen, slider.label)?;
            let position = values.position(slider);
            let (bar, number) = screen.split_characters(field, longest_text(slider) + 1);
            draw_slider_bar(screen, bar, slider, position, row, bar_color);
            let mut number = screen.writer(number, row.style);
            Ok(fit.and(number.number(position)?.text(slider.unit)?.fit()))
        }
        Entry::Selector(selector) => {
            let (fit, field) = row.draw_label(screen, selector.label)?;
            let choice = selector.choices.get(values.chosen(selector));
            Ok(fit.and(screen.text_in(field, choice.map_or("", |it| it.word), row.style)?))
        }
        &(Entry::Button(Button { label, .. }) | Entry::Submenu(label, _)) => {
            let (label_field, arrow_field) =
                screen.split_characters(row.field, arrow.is_some().into());
            screen.glyphs_in(arrow_field, arrow.as_slice(), row.style);
            screen.text_in(label_field, label, row.style)
        }
    }
}

/// The most characters that a slider's number and unit take.
fn longest_text(slider: &Slider<'_>) -> u8 {
    let length = |number: i32| {
        let (mut rest, mut length) = (number.unsigned_abs(), 1 + u8::from(number < 0));
        while rest >= 10 {
            (rest, length) = (rest / 10, length + 1);
        }
        length
    };
    let unit = slider.unit.chars().take(crate::COLUMNS.into()).count() as u8;
    length(slider.min).max(length(slider.max)) + unit
}

/// Glyphs are used where the font has any that suit, because the cell backgrounds of sliders in
/// neighbouring rows would join into one block.
fn draw_slider_bar(
    screen: &mut Screen<'_>,
    field: Field,
    slider: &Slider<'_>,
    position: i32,
    row: MenuRow,
    usual_color: Color,
) {
    let (map, background) = (*screen.map(), row.style.background());
    let text_color = row.style.color();
    let visible = |color: Color| match Some(color) == background {
        true => text_color,
        false => color,
    };
    let on_row = |color| Style::new(color).on(background.unwrap_or(Color::Black));
    let default_color = match row.is_selected {
        true => text_color,
        false => usual_color,
    };
    let color = visible(slider.color.unwrap_or(default_color));
    let unlike_bar = |second: Color| {
        let mut colors = slider.track_color.into_iter().chain([Color::Blue, second]);
        let found = colors.find(|&it| Some(it) != background && it != color);
        found.unwrap_or(Color::White)
    };
    let segment = map.first_glyph(BAR_SEGMENTS);
    let track = match (map.first_glyph(TRACKS), segment) {
        (Some(glyph), _) => Cell::new(glyph, on_row(visible(slider.track_color.unwrap_or(color)))),
        (None, Some(glyph)) => Cell::new(glyph, on_row(unlike_bar(Color::Black))),
        (None, None) => Cell::new(map.blank(), on_row(color).on(unlike_bar(Color::Cyan))),
    };
    let glyphs = match map.bar() {
        [] => segment.as_slice(),
        glyphs => glyphs,
    };
    let from_min = |number: i32| number.abs_diff(slider.min).try_into().unwrap_or(u16::MAX);
    let level = Level::new(from_min(position), from_min(slider.max));
    screen.bar_on_track(field, level, on_row(color), glyphs, track);
}

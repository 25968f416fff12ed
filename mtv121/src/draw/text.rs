//! Text and numbers.

use super::field::Slots;
use crate::{Align, COLUMNS, Cell, DrawError, Field, Fit, Position, Screen, Style};

impl Screen<'_> {
    /// Draws text from a position, and leaves the cells after it alone. It is clipped at the edge
    /// of the screen. In a double-width row it starts at the first even column.
    ///
    /// # Errors
    /// [`DrawError::MissingGlyph`], and nothing is drawn.
    pub fn text(&mut self, at: Position, text: &str, style: Style) -> Result<Fit, DrawError> {
        let mut line = Line::new(self, Field::new(at, COLUMNS), style);
        line.padded = false;
        line.text(text).map(|line| line.fit())
    }

    /// Replaces a field with text, aligned, clipped and padded.
    ///
    /// # Errors
    /// [`DrawError::MissingGlyph`], and nothing is drawn.
    pub fn text_in(&mut self, field: Field, text: &str, style: Style) -> Result<Fit, DrawError> {
        Line::new(self, field, style)
            .text(text)
            .map(|line| line.fit())
    }

    /// Replaces a field with a decimal number, without `core::fmt`.
    ///
    /// # Errors
    /// [`DrawError::MissingGlyph`], and nothing is drawn.
    pub fn number(&mut self, field: Field, number: i32, style: Style) -> Result<Fit, DrawError> {
        Line::new(self, field, style)
            .number(number)
            .map(|line| line.fit())
    }

    /// Replaces a field with glyphs, aligned, clipped and padded.
    pub(crate) fn glyphs_in(&mut self, field: Field, glyphs: &[u8], style: Style) -> Fit {
        let mut line = Line::new(self, field, style);
        for (slot, &glyph) in line.glyphs.iter_mut().zip(glyphs) {
            *slot = glyph;
        }
        line.commit(glyphs.len()).fit()
    }
}

/// The text of one field, kept so that it can be aligned again as it grows.
#[derive(Debug)]
pub(super) struct Line<'screen, 'map> {
    align: Align,
    style: Style,
    padded: bool,
    pub(super) screen: &'screen mut Screen<'map>,
    pub(super) slots: Slots,
    /// How many characters there are, counting no further than one more than fits.
    pub(super) len: usize,
    glyphs: [u8; COLUMNS as usize],
}

impl<'screen, 'map> Line<'screen, 'map> {
    pub(super) fn new(screen: &'screen mut Screen<'map>, field: Field, style: Style) -> Self {
        let slots = Slots::of(field, screen);
        let glyphs = [0; COLUMNS as usize];
        Self {
            screen,
            slots,
            align: field.align(),
            style,
            padded: true,
            len: 0,
            glyphs,
        }
    }

    /// Adds text. After an error, none of it is drawn.
    pub(super) fn text(&mut self, text: &str) -> Result<&mut Self, DrawError> {
        let mut len = self.len;
        for character in text.chars() {
            len = self.put(len, character)?;
        }
        Ok(self.commit(len))
    }

    pub(super) fn number(&mut self, number: i32) -> Result<&mut Self, DrawError> {
        let mut len = self.len;
        if number < 0 {
            len = self.put(len, '-')?;
        }
        let len = self.put_digits(len, number.unsigned_abs())?;
        Ok(self.commit(len))
    }

    pub(super) fn fit(&self) -> Fit {
        if self.len > self.slots.count {
            Fit::Clipped
        } else {
            Fit::Whole
        }
    }

    fn put_digits(&mut self, mut len: usize, number: u32) -> Result<usize, DrawError> {
        if number >= 10 {
            len = self.put_digits(len, number / 10)?;
        }
        self.put(len, char::from(b'0' + (number % 10) as u8))
    }

    /// Stores a character after the first `len`, and returns the new length.
    pub(super) fn put(&mut self, len: usize, character: char) -> Result<usize, DrawError> {
        let glyph = self.screen.map().glyph(character)?;
        if let Some(slot) = self.glyphs.get_mut(len) {
            *slot = glyph;
        }
        Ok(len.min(self.slots.count) + 1)
    }

    pub(super) fn commit(&mut self, len: usize) -> &mut Self {
        self.len = len;
        self.draw();
        self
    }

    pub(super) fn draw(&mut self) {
        let spare = self.slots.count.saturating_sub(self.len);
        let indent = match self.align {
            Align::Left => 0,
            Align::Center => spare / 2,
            Align::Right => spare,
        };
        let shown = self.slots.count - spare;
        let end = if self.padded {
            self.slots.count
        } else {
            indent + shown
        };
        for slot in 0..end {
            // Before the indent, this wraps to far beyond the text.
            let index = slot.wrapping_sub(indent);
            let glyph = match self.glyphs.get(index) {
                Some(&glyph) if index < shown => glyph,
                _ => self.screen.map().blank(),
            };
            self.slots
                .set(self.screen, slot, Cell::new(glyph, self.style));
        }
    }
}

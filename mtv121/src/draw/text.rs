//! Text and numbers.

use core::fmt;

use super::field::Slots;
use crate::{Align, COLUMNS, Cell, DrawError, Field, Fit, Position, Screen, Style};

impl<'map> Screen<'map> {
    /// Draws text from a position, and leaves the cells after it alone. It is clipped at the edge
    /// of the screen. In a double-width row it starts at the first even column.
    ///
    /// # Errors
    /// [`DrawError::MissingGlyph`], and nothing is drawn.
    pub fn text(&mut self, at: Position, text: &str, style: Style) -> Result<Fit, DrawError> {
        let mut writer = Writer::new(self, Field::new(at, COLUMNS), style);
        writer.padded = false;
        writer.text(text).map(|writer| writer.fit())
    }

    /// Replaces a field with text, aligned, clipped and padded.
    ///
    /// # Errors
    /// [`DrawError::MissingGlyph`], and nothing is drawn.
    pub fn text_in(&mut self, field: Field, text: &str, style: Style) -> Result<Fit, DrawError> {
        Writer::new(self, field, style)
            .text(text)
            .map(|writer| writer.fit())
    }

    /// Replaces a field with a decimal number, without `core::fmt`.
    ///
    /// # Errors
    /// [`DrawError::MissingGlyph`], and nothing is drawn.
    pub fn number(&mut self, field: Field, number: i32, style: Style) -> Result<Fit, DrawError> {
        Writer::new(self, field, style)
            .number(number)
            .map(|writer| writer.fit())
    }

    /// Empties a field and starts a text in it that is put together from pieces.
    ///
    /// ```
    /// use mtv121::{Align, Color, Field, Row, Screen, Style};
    ///
    /// let mut screen = Screen::new();
    /// let field = Field::row(Row::new(7)?).aligned(Align::Center);
    /// write!(screen.writer(field, Style::new(Color::Cyan)), "{}x{}", 1024, 768)?;
    ///
    /// // The same, without linking `core::fmt`.
    /// let mut small = Screen::new();
    /// small.writer(field, Style::new(Color::Cyan)).number(1024)?.text("x")?.number(768)?;
    /// assert_eq!(small, screen);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn writer(&mut self, field: Field, style: Style) -> Writer<'_, 'map> {
        let mut writer = Writer::new(self, field, style);
        writer.draw();
        writer
    }
}

/// Adds pieces to the text of a field, keeping the whole aligned. It implements
/// [`core::fmt::Write`]. [`Screen::writer`] makes one.
///
/// # Newlines
///
/// In `write!` and `writeln!`, `\n` or `\r\n` moves the field down one row. Each line replaces the
/// field in its row, and is aligned, clipped and padded by itself. A final newline leaves the row
/// below alone, and text below the last row is [`DrawError::PastLastRow`]. After a lone `\r`, the
/// next text replaces the line.
///
/// If a run of the character map has a glyph for `\n` or `\r`, that is drawn instead. For text that
/// wraps and scrolls, use a [`Console`](crate::Console).
#[derive(Debug)]
pub struct Writer<'screen, 'map> {
    field: Field,
    cursor: Cursor,
    /// Of the lines that have ended.
    earlier_fit: Fit,
    style: Style,
    padded: bool,
    screen: &'screen mut Screen<'map>,
    slots: Slots,
    /// How many characters there are, counting no further than one more than fits.
    len: usize,
    glyphs: [u8; COLUMNS as usize],
}

/// Where a [`Writer`]'s present line starts.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Cursor {
    NewRow,
    /// On a row that has been drawn, and keeps its text unless more comes.
    AfterReturn,
    PastLastRow,
}

impl<'screen, 'map> Writer<'screen, 'map> {
    fn new(screen: &'screen mut Screen<'map>, field: Field, style: Style) -> Self {
        let slots = Slots::of(field, screen);
        let glyphs = [0; COLUMNS as usize];
        Self {
            screen,
            slots,
            field,
            cursor: Cursor::NewRow,
            earlier_fit: Fit::Whole,
            style,
            padded: true,
            len: 0,
            glyphs,
        }
    }

    /// Adds text to the present line. Only `write!` takes newlines.
    ///
    /// # Errors
    /// [`DrawError::MissingGlyph`], even in a part that is clipped, or [`DrawError::PastLastRow`].
    /// None of this piece is drawn.
    pub fn text(&mut self, text: &str) -> Result<&mut Self, DrawError> {
        let mut len = self.len;
        for character in text.chars() {
            len = self.put(len, character)?;
        }
        Ok(self.commit(len))
    }

    /// Adds a decimal number, without `core::fmt`.
    ///
    /// # Errors
    /// [`DrawError::MissingGlyph`] for a digit or the minus sign, or [`DrawError::PastLastRow`].
    /// None of the number is drawn.
    pub fn number(&mut self, number: i32) -> Result<&mut Self, DrawError> {
        let mut len = self.len;
        if number < 0 {
            len = self.put(len, '-')?;
        }
        let len = self.put_digits(len, number.unsigned_abs())?;
        Ok(self.commit(len))
    }

    /// Adds formatted text. `write!` calls this, and so names a missing glyph, which
    /// [`fmt::Write`] cannot.
    ///
    /// # Errors
    /// [`DrawError::MissingGlyph`], [`DrawError::PastLastRow`] or [`DrawError::Format`]. The
    /// pieces and lines before it stay drawn.
    pub fn write_fmt(&mut self, arguments: fmt::Arguments<'_>) -> Result<(), DrawError> {
        let mut adapter = KeepError {
            writer: self,
            error: DrawError::Format,
        };
        fmt::write(&mut adapter, arguments).map_err(|fmt::Error| adapter.error)
    }

    /// Whether everything added so far is shown.
    #[must_use]
    pub fn fit(&self) -> Fit {
        if self.len > self.slots.count {
            Fit::Clipped
        } else {
            self.earlier_fit
        }
    }

    /// Adds text that may hold line endings.
    fn lines(&mut self, text: &str) -> Result<(), DrawError> {
        let mut len = self.len;
        for character in text.chars() {
            len = match character {
                '\n' | '\r' if self.screen.map().mapped_glyph(character).is_none() => {
                    self.end_line(len, character);
                    0
                }
                _ => self.put(len, character)?,
            };
        }
        if len > 0 {
            self.commit(len);
        }
        Ok(())
    }

    /// Draws the line's `len` characters, and moves as `ending` says.
    fn end_line(&mut self, len: usize, ending: char) {
        if len > 0 || self.cursor == Cursor::NewRow {
            self.commit(len);
        }
        (self.earlier_fit, self.len) = (self.fit(), 0);
        match (self.cursor, ending, self.field.below()) {
            (Cursor::PastLastRow, ..) => {}
            (_, '\r', _) => self.cursor = Cursor::AfterReturn,
            (_, _, Some(field)) => {
                (self.cursor, self.field) = (Cursor::NewRow, field);
                self.slots = Slots::of(field, self.screen);
            }
            (_, _, None) => (self.cursor, self.slots.count) = (Cursor::PastLastRow, 0),
        }
    }

    fn put_digits(&mut self, mut len: usize, number: u32) -> Result<usize, DrawError> {
        if number >= 10 {
            len = self.put_digits(len, number / 10)?;
        }
        self.put(len, char::from(b'0' + (number % 10) as u8))
    }

    /// Stores a character after the first `len`, and returns the new length.
    fn put(&mut self, len: usize, character: char) -> Result<usize, DrawError> {
        if self.cursor == Cursor::PastLastRow {
            return Err(DrawError::PastLastRow);
        }
        let glyph = self.screen.map().glyph(character)?;
        if let Some(slot) = self.glyphs.get_mut(len) {
            *slot = glyph;
        }
        Ok(len.min(self.slots.count) + 1)
    }

    fn commit(&mut self, len: usize) -> &mut Self {
        self.len = len;
        self.draw();
        self
    }

    fn draw(&mut self) {
        let spare = self.slots.count.saturating_sub(self.len);
        let indent = match self.field.align() {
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

impl fmt::Write for Writer<'_, '_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        Ok(self.lines(text)?)
    }
}

/// Keeps the cause that [`fmt::Error`] has no room for.
struct KeepError<'writer, 'screen, 'map> {
    writer: &'writer mut Writer<'screen, 'map>,
    error: DrawError,
}

impl fmt::Write for KeepError<'_, '_, '_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.writer
            .lines(text)
            .inspect_err(|error| self.error = *error)?;
        Ok(())
    }
}

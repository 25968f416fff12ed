//! Text that is put together from pieces, on one line or several.

use core::fmt;

use super::field::Slots;
use super::text::Line;
use crate::{DrawError, Field, Fit, Screen, Style};

impl<'map> Screen<'map> {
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
        let mut line = Line::new(self, field, style);
        line.draw();
        Writer {
            line,
            field,
            cursor: Cursor::NewRow,
            earlier_fit: Fit::Whole,
        }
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
    line: Line<'screen, 'map>,
    field: Field,
    cursor: Cursor,
    /// Of the lines that have ended.
    earlier_fit: Fit,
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
    /// Adds text to the present line. Only `write!` takes newlines.
    ///
    /// # Errors
    /// [`DrawError::MissingGlyph`], even in a part that is clipped, or [`DrawError::PastLastRow`].
    /// None of this piece is drawn.
    pub fn text(&mut self, text: &str) -> Result<&mut Self, DrawError> {
        if !text.is_empty() {
            self.line_on_screen()?.text(text)?;
        }
        Ok(self)
    }

    /// Adds a decimal number, without `core::fmt`.
    ///
    /// # Errors
    /// [`DrawError::MissingGlyph`] for a digit or the minus sign, or [`DrawError::PastLastRow`].
    /// None of the number is drawn.
    pub fn number(&mut self, number: i32) -> Result<&mut Self, DrawError> {
        self.line_on_screen()?.number(number)?;
        Ok(self)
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
        self.earlier_fit.and(self.line.fit())
    }

    fn line_on_screen(&mut self) -> Result<&mut Line<'screen, 'map>, DrawError> {
        match self.cursor {
            Cursor::PastLastRow => Err(DrawError::PastLastRow),
            _ => Ok(&mut self.line),
        }
    }

    /// Adds text that may hold line endings.
    fn lines(&mut self, text: &str) -> Result<(), DrawError> {
        let mut len = self.line.len;
        for character in text.chars() {
            len = match character {
                '\n' | '\r' if self.line.screen.map().mapped_glyph(character).is_none() => {
                    self.end_line(len, character);
                    0
                }
                _ => self.line_on_screen()?.put(len, character)?,
            };
        }
        if len > 0 {
            self.line.commit(len);
        }
        Ok(())
    }

    /// Draws the line's `len` characters, and moves as `ending` says.
    fn end_line(&mut self, len: usize, ending: char) {
        if len > 0 || self.cursor == Cursor::NewRow {
            self.line.commit(len);
        }
        (self.earlier_fit, self.line.len) = (self.fit(), 0);
        self.cursor = match (self.cursor, ending, self.field.below()) {
            (Cursor::PastLastRow, ..) | (_, '\n', None) => Cursor::PastLastRow,
            (_, '\n', Some(field)) => {
                (self.field, self.line.slots) = (field, Slots::of(field, self.line.screen));
                Cursor::NewRow
            }
            _ => Cursor::AfterReturn,
        };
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

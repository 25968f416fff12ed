//! Text that wraps and scrolls.

use core::fmt;

use crate::{Area, Cell, Color, Position, Screen, Style};

const TAB_WIDTH: u8 = 8;
const FORM_FEED: char = '\x0C';

/// A log in an area of a [`Screen`]: text wraps at its right edge and scrolls at its bottom.
///
/// It keeps only a cursor and a style. The area's rows should be of normal width.
///
/// ```
/// use core::fmt::Write;
/// use mtv121::{Area, Console, Position, Screen};
///
/// let mut screen = Screen::new();
/// let mut log = Console::new(Area::new(Position::new(13, 0)?, Position::new(14, 29)?));
/// for step in 1..=3 {
///     writeln!(log.on(&mut screen), "{step} of 3")?;
/// }
/// assert_eq!(screen.cell(Position::new(13, 0)?).glyph, b'2');
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Console {
    area: Area,
    style: Style,
    /// The cursor, within the area. It may be one past the last row or column: scrolling and
    /// wrapping wait for more text, so that no row is left empty for the cursor.
    row: u8,
    column: u8,
}

impl Console {
    /// A console that writes in white from the top left of `area`.
    #[must_use]
    pub const fn new(area: Area) -> Self {
        Self {
            area,
            style: Style::new(Color::White),
            row: 0,
            column: 0,
        }
    }

    /// The style of the text to come.
    pub const fn style(&self) -> Style {
        self.style
    }

    /// Changes the style of the text to come.
    pub const fn set_style(&mut self, style: Style) {
        self.style = style;
    }

    /// Writes a character.
    ///
    /// A line feed starts a new line, a carriage return goes back to the start of this one, a tab
    /// goes to the next multiple of 8 columns, and a form feed clears the area. Other control
    /// characters are dropped. One that has no glyph and no replacement is left blank.
    pub fn put(&mut self, screen: &mut Screen<'_>, character: char) {
        match character {
            '\n' => self.new_line(screen),
            '\r' => self.column = 0,
            '\t' => {
                let stop = (self.column + 1).next_multiple_of(TAB_WIDTH);
                self.column = stop.min(self.area.columns());
            }
            FORM_FEED => {
                screen.fill(self.area, Cell::BLANK.style);
                (self.row, self.column) = (0, 0);
            }
            _ if character.is_control() => {}
            _ => {
                if self.column == self.area.columns() {
                    self.new_line(screen);
                }
                self.scroll_to_cursor(screen);
                let map = screen.map();
                let glyph = map.glyph(character).unwrap_or(map.blank());
                screen.set_cell(self.at(self.row, self.column), Cell::new(glyph, self.style));
                self.column += 1;
            }
        }
    }

    /// Writes each character with [`put`](Self::put).
    pub fn write(&mut self, screen: &mut Screen<'_>, text: &str) {
        text.chars()
            .for_each(|character| self.put(screen, character));
    }

    /// A [`fmt::Write`] that draws on `screen`, for `write!`.
    pub const fn on<'a, 'map>(
        &'a mut self,
        screen: &'a mut Screen<'map>,
    ) -> ConsoleWriter<'a, 'map> {
        ConsoleWriter {
            console: self,
            screen,
        }
    }

    fn new_line(&mut self, screen: &mut Screen<'_>) {
        self.scroll_to_cursor(screen);
        (self.row, self.column) = (self.row + 1, 0);
    }

    fn scroll_to_cursor(&mut self, screen: &mut Screen<'_>) {
        if self.row < self.area.rows() {
            return;
        }
        self.row -= 1;
        for column in 0..self.area.columns() {
            let mut from_below = Cell::new(screen.map().blank(), Cell::BLANK.style);
            for row in (0..=self.row).rev() {
                let at = self.at(row, column);
                let above = screen.cell(at);
                screen.set_cell(at, from_below);
                from_below = above;
            }
        }
    }

    fn at(&self, row: u8, column: u8) -> Position {
        let corner = self.area.top_left();
        Position {
            row: corner.row + row,
            column: corner.column + column,
        }
    }
}

/// A [`Console`] and its screen, as a [`fmt::Write`] that never fails.
#[derive(Debug)]
pub struct ConsoleWriter<'a, 'map> {
    console: &'a mut Console,
    screen: &'a mut Screen<'map>,
}

impl fmt::Write for ConsoleWriter<'_, '_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.console.write(self.screen, text);
        Ok(())
    }
}

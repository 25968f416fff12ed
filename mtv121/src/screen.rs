//! The picture, as a plain value.

use crate::char_map::ASCII_RUNS;
use crate::location::{Location, Plane, SIZE_COLUMN};
use crate::{Area, COLUMNS, Cell, CharMap, Position, ROWS, Row, RowSize, Style, Window, WindowId};

const CELLS: usize = ROWS as usize * COLUMNS as usize;

/// What the display should show: the cells, the row sizes and the windows.
///
/// Drawing touches no bus. It is fine to clear a screen and draw it afresh for every frame,
/// because `show` compares the result with the chip. Frame settings and PWM duties are not part of
/// a screen; they belong to the driver.
///
/// The lifetime is that of the character map's tables: `'static` for a constant map.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Screen<'map> {
    map: CharMap<'map>,
    pub(crate) windows: [Window; 4],
    sizes: [RowSize; ROWS as usize],
    glyphs: [u8; CELLS],
    attributes: [u8; CELLS],
}

impl<'map> Screen<'map> {
    /// An empty screen that draws text with [`CharMap::ASCII`].
    #[must_use]
    pub const fn new() -> Self {
        Self::with_map(CharMap::new(ASCII_RUNS))
    }

    /// An empty screen that draws text with this map.
    #[must_use]
    pub const fn with_map(map: CharMap<'map>) -> Self {
        Self {
            map,
            windows: [Window::OFF; 4],
            sizes: [RowSize::Normal; ROWS as usize],
            glyphs: [map.blank(); CELLS],
            attributes: [Cell::BLANK.style.attribute(); CELLS],
        }
    }

    /// The character map.
    pub const fn map(&self) -> &CharMap<'map> {
        &self.map
    }

    /// The same picture, on which text is drawn with another map from now on.
    #[must_use]
    pub const fn remapped(self, map: CharMap<'_>) -> Screen<'_> {
        Screen {
            map,
            windows: self.windows,
            sizes: self.sizes,
            glyphs: self.glyphs,
            attributes: self.attributes,
        }
    }

    /// Empties every cell, makes every row normal and removes the windows.
    pub fn clear(&mut self) {
        self.glyphs.fill(self.map.blank());
        self.attributes.fill(Cell::BLANK.style.attribute());
        self.sizes.fill(RowSize::Normal);
        self.windows = [Window::OFF; 4];
    }

    /// Clears the screen, and draws text with `map` from now on.
    pub(crate) fn reset(&mut self, map: CharMap<'map>) {
        self.map = map;
        self.clear();
    }

    /// Empties the cells of an area and gives them a style, whose background then fills it.
    pub fn fill(&mut self, area: Area, style: Style) {
        let blank = Cell::new(self.map.blank(), style);
        let first = area.top_left();
        for row in first.row..first.row + area.rows() {
            for column in first.column..first.column + area.columns() {
                self.set_cell(Position { row, column }, blank);
            }
        }
    }

    /// What a cell holds.
    #[must_use]
    pub fn cell(&self, at: Position) -> Cell {
        let index = cell_index(usize::from(at.row), usize::from(at.column));
        match (self.glyphs.get(index), self.attributes.get(index)) {
            (Some(&glyph), Some(&attribute)) => Cell::new(glyph, Style::from_attribute(attribute)),
            _ => Cell::BLANK,
        }
    }

    /// Puts any glyph in a cell, by its code.
    pub fn set_cell(&mut self, at: Position, cell: Cell) {
        self.set_cell_at_index(
            cell_index(usize::from(at.row), usize::from(at.column)),
            cell,
        );
    }

    pub(crate) fn set_cell_at_index(&mut self, index: usize, cell: Cell) {
        if let (Some(glyph), Some(attribute)) =
            (self.glyphs.get_mut(index), self.attributes.get_mut(index))
        {
            (*glyph, *attribute) = (cell.glyph, cell.style.attribute());
        }
    }

    /// The size of a row's characters.
    #[must_use]
    pub fn row_size(&self, row: Row) -> RowSize {
        self.sizes
            .get(usize::from(row.get()))
            .copied()
            .unwrap_or_default()
    }

    /// Sets the size of a row's characters. Do it before drawing in the row: drawing skips the
    /// odd columns that a double-width row hides.
    pub fn set_row_size(&mut self, row: Row, size: RowSize) {
        if let Some(slot) = self.sizes.get_mut(usize::from(row.get())) {
            *slot = size;
        }
    }

    /// A window, if it is shown.
    #[must_use]
    pub fn window(&self, id: WindowId) -> Option<Window> {
        self.windows
            .get(id as usize)
            .copied()
            .filter(|window| *window != Window::OFF)
    }

    /// Shows a window, or with `None` removes it.
    pub fn set_window(&mut self, id: WindowId, window: Option<Window>) {
        if let Some(slot) = self.windows.get_mut(id as usize) {
            *slot = window.unwrap_or(Window::OFF);
        }
    }

    /// The cells' bytes in a line. Row 15 has none.
    pub(crate) fn line(&self, line: usize) -> &[u8] {
        let start = Location::new(line, 0);
        let plane = match start.plane() {
            Plane::Address => &self.glyphs,
            Plane::Attribute => &self.attributes,
        };
        plane
            .get(cell_index(start.row(), 0)..cell_index(start.row() + 1, 0))
            .unwrap_or(&[])
    }

    /// The byte for a location in rows 0 to 14. Column 30 is the row's size in both planes, and
    /// column 31 takes a dummy.
    pub(crate) fn byte(&self, at: Location) -> u8 {
        let byte = match at.column() {
            SIZE_COLUMN => self.sizes.get(at.row()).map(|&size| size as u8),
            column => self.line(at.line()).get(column).copied(),
        };
        byte.unwrap_or(0)
    }
}

pub(crate) fn cell_index(row: usize, column: usize) -> usize {
    row * usize::from(COLUMNS) + column
}

impl Default for Screen<'_> {
    fn default() -> Self {
        Self::new()
    }
}

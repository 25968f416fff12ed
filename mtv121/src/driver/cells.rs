//! Initialising, and direct writes to the display's RAM.

use super::transfer::Data;
use super::{Mode, Mtv121};
use crate::control::columns;
use crate::flags::Switches;
use crate::location::{Location, Plane, SIZE_COLUMN};
use crate::{
    COLUMNS, Cell, CharMap, Error, Interface, Position, ROWS, RangeError, Row, RowSize, Style,
    Window, WindowId,
};
#[cfg(feature = "async")]
use crate::{InterfaceAsync, Mtv121Async};

const ROW_CELLS: usize = COLUMNS as usize;

#[maybe_async_cfg::maybe(sync(keep_self), async(feature = "async", idents(Interface)))]
impl<I: Interface, M: Mode> Mtv121<I, M> {
    /// Writes every register: blank cells, normal rows, no windows, and the driver's settings and
    /// PWM duties. The display goes off first and comes on last, so no rubbish shows. Call it again
    /// after XIN or power was lost.
    ///
    /// # Errors
    /// [`Error::Bus`]. A failed or cancelled call must be repeated.
    pub async fn init(&mut self) -> Result<(), Error<I::Error>> {
        self.control.held_dark = true;
        if let Some(buffered) = self.mode.buffered() {
            buffered.0.forget();
        }
        for id in WindowId::ALL {
            self.control.set_window(id, Window::OFF);
        }
        self.write_control(columns::URGENT).await?;
        // RAMCLR would be shorter, but it leaves the colours and row sizes unknown.
        for row in 0..usize::from(ROWS) {
            let blanks = [0, Cell::BLANK.style.attribute()];
            for (plane, blank) in Plane::BOTH.into_iter().zip(blanks) {
                let mut line = [blank; ROW_CELLS + 1];
                line[SIZE_COLUMN] = RowSize::Normal as u8;
                let start = Location::new(plane.line(row), 0);
                self.write_run(start, line.len(), Data::Bytes(&line))
                    .await?;
            }
        }
        self.write_control(columns::ALL & !columns::URGENT).await?;
        self.control.held_dark = false;
        self.write_control(columns::SWITCHES).await
    }

    /// Writes one cell's glyph and style.
    ///
    /// # Errors
    /// [`Error::Bus`]. A failed or cancelled call may have written the style only.
    pub async fn write_cell(&mut self, at: Position, cell: Cell) -> Result<(), Error<I::Error>> {
        self.write_style(at, 1, cell.style).await?;
        self.write_glyphs(at, &[cell.glyph]).await
    }

    /// Writes glyph codes along a row, and keeps the cells' styles.
    ///
    /// # Errors
    /// [`RangeError::PastEndOfRow`], or [`Error::Bus`]. A failed or cancelled call may have written
    /// the first few.
    pub async fn write_glyphs(
        &mut self,
        at: Position,
        glyphs: &[u8],
    ) -> Result<(), Error<I::Error>> {
        check_fits(at, glyphs.len())?;
        self.write_run(
            Location::of(at, Plane::Address),
            glyphs.len(),
            Data::Bytes(glyphs),
        )
        .await
    }

    /// Gives `count` cells along a row one style, and keeps their glyphs.
    ///
    /// # Errors
    /// [`RangeError::PastEndOfRow`], or [`Error::Bus`]. A failed or cancelled call may have written
    /// the first few.
    pub async fn write_style(
        &mut self,
        at: Position,
        count: usize,
        style: Style,
    ) -> Result<(), Error<I::Error>> {
        check_fits(at, count)?;
        self.write_run(
            Location::of(at, Plane::Attribute),
            count,
            Data::Repeated(style.attribute()),
        )
        .await
    }

    /// Writes text along a row, a character to each column. For alignment, clipping and
    /// double-width rows, draw on a [`Screen`](crate::Screen).
    ///
    /// # Errors
    /// [`Error::Draw`] or [`RangeError::PastEndOfRow`] before anything is sent, or [`Error::Bus`].
    /// A failed or cancelled call may have written part of the text.
    pub async fn write_text(
        &mut self,
        at: Position,
        text: &str,
        style: Style,
        map: &CharMap<'_>,
    ) -> Result<(), Error<I::Error>> {
        let mut glyphs = [0; ROW_CELLS];
        let mut count = 0;
        for character in text.chars() {
            *glyphs.get_mut(count).ok_or(RangeError::PastEndOfRow)? = map.glyph(character)?;
            count += 1;
        }
        self.write_style(at, count, style).await?;
        self.write_glyphs(at, glyphs.get(..count).unwrap_or(&[]))
            .await
    }

    /// Sets the size of a row's characters.
    ///
    /// # Errors
    /// [`Error::Bus`]. A failed or cancelled call leaves the old size or the new.
    pub async fn set_row_size(&mut self, row: Row, size: RowSize) -> Result<(), Error<I::Error>> {
        // The datasheet does not say which plane reaches it.
        for plane in Plane::BOTH {
            let at = Location::new(plane.line(row.get().into()), SIZE_COLUMN);
            self.write_run(at, 1, Data::Repeated(size as u8)).await?;
        }
        Ok(())
    }

    /// Has the chip set every glyph to 0 and remove backgrounds and blinking (RAMCLR). Character
    /// colours and windows stay. The next `show` rewrites every cell.
    ///
    /// The datasheet leaves it open whether the green of a background goes too, and whether row
    /// sizes stay. [`init`](Self::init) clears everything for certain.
    ///
    /// # Errors
    /// [`Error::Bus`]. A failed or cancelled call may leave the chip clearing whatever is written,
    /// until it is repeated or `show` is called.
    pub async fn clear_ram(&mut self) -> Result<(), Error<I::Error>> {
        self.strobe(Switches::RAMCLR).await
    }

    /// Sets RAMCLR or WENCLR and then resets it, since the chip may not reset it itself.
    pub(super) async fn strobe(&mut self, bit: Switches) -> Result<(), Error<I::Error>> {
        self.write_control_with(columns::SWITCHES, bit).await?;
        self.write_control(columns::SWITCHES).await
    }
}

fn check_fits(at: Position, count: usize) -> Result<(), RangeError> {
    if count <= usize::from(at.cells_left()) {
        Ok(())
    } else {
        Err(RangeError::PastEndOfRow)
    }
}

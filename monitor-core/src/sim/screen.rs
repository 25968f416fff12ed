//! What the simulated monitor shows, as dots or as text. Both come from the MTV121 model.

use chip_models::mtv121::{self, COLUMNS, Color, Frame, FrameNumber, ROWS, Raster};

use super::{Bench, video};

/// One character of the on-screen display.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TextCell {
    /// The nearest character to the glyph. The second half of a double-width glyph is a space.
    pub character: char,
    /// The glyph's colour.
    pub color: Color,
    /// The colour of the window behind it, or `None` where the video shows.
    pub window: Option<Color>,
}

impl<F> Bench<F> {
    /// The MTV121's output, or `None` while the screen is dark. Each line is 640 dots long.
    #[must_use]
    pub fn render(&self) -> Option<Frame> {
        if !self.switches().video {
            return None;
        }
        let raster = if self.sync_chip().self_test().running {
            Raster::VGA
        } else {
            video::raster(self.sync_chip().sync())?
        };
        Some(self.osd_chip().render(&raster, FrameNumber::SETTLED))
    }

    /// The on-screen display by row and column, or `None` while it or the screen is dark.
    #[must_use]
    pub fn cells(&self) -> Option<[[TextCell; COLUMNS]; ROWS]> {
        let cell = |cell: mtv121::TextCell| TextCell {
            character: cell.character,
            color: cell.color,
            window: cell.window,
        };
        let rows = self.osd_chip().cells().filter(|_| self.switches().video)?;
        Some(rows.map(|row| row.map(cell)))
    }

    /// The lines of the on-screen display that are not blank, with single spaces between words.
    #[must_use]
    pub fn text(&self) -> Vec<String> {
        let lines = self.osd_chip().text().into_iter();
        (lines.filter(|line| self.switches().video && !line.is_empty()))
            .map(|line| line.split_whitespace().collect::<Vec<_>>().join(" "))
            .collect()
    }
}

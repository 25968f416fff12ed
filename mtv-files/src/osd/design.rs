//! Everything that a screen puts on the chip.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use mtv121::{
    Area, Buffered, COLUMNS, CharMap, Config, Fit, Interface, Mtv121, Position, ROWS, Screen, Style,
};

use super::lines::lines;
use super::map::Map;
use super::mode::Mode;
use super::screen_file::{Frame, ScreenFile};
use super::sources::Sources;
use crate::Result;

/// Settings to use in place of a screen file's own.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Overrides {
    /// A map file, or `ascii`, `alphanumeric` or `stand-in`.
    pub map: Option<PathBuf>,
    /// The video mode to centre and scale the display for.
    pub mode: Option<Mode>,
}

/// A screen and its frame settings, ready for the driver.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Design {
    pub(super) map: Arc<Map>,
    pub(super) frame: Frame,
    /// It applies to the other pages of a file too.
    pub(super) mode_override: Option<Mode>,
    #[cfg(feature = "preview")]
    pub(super) font: Option<Arc<chip_models::mtv121::Font>>,
    /// It is kept without its map, which it would have to borrow from this very value.
    pub(super) screen: Screen<'static>,
}

impl Design {
    pub(super) fn new(map: Map, frame: Frame) -> Self {
        Self {
            screen: Screen::with_map(map.char_map()).remapped(CharMap::ASCII),
            map: Arc::new(map),
            frame,
            mode_override: None,
            #[cfg(feature = "preview")]
            font: None,
        }
    }

    /// A blank screen, with the map and frame settings of `file` if there is one. A map file is
    /// added to `sources`.
    ///
    /// # Errors
    /// The map cannot be read or has a mistake, or the settings do not suit the video mode.
    pub fn blank(
        file: Option<&ScreenFile>,
        overrides: &Overrides,
        sources: &mut Sources,
    ) -> Result<Self> {
        let map = match (&overrides.map, file) {
            (Some(name), _) => Map::find(name, Path::new(""), sources)?,
            (None, Some(file)) => file.map(sources)?,
            (None, None) => Map::ascii(),
        };
        let frame = match file {
            Some(file) => file.frame(overrides.mode, &map)?,
            None => Frame::for_mode(overrides.mode, &map)?,
        };
        Ok(Self {
            mode_override: overrides.mode,
            ..Self::new(map, frame)
        })
    }

    /// The frame settings, for [`Mtv121::with_config`].
    pub fn config(&self) -> Config {
        self.frame.config
    }

    /// The same with the blanking of the video, for [`Mtv121::stage_frame`].
    #[must_use]
    pub fn frame(&self) -> mtv121::Frame {
        self.frame.for_driver()
    }

    /// Replaces the frame settings.
    pub fn set_config(&mut self, config: Config) {
        self.frame.config = config;
    }

    /// The cells, row sizes and windows, for [`Mtv121::show`].
    #[must_use]
    pub fn screen(&self) -> &Screen<'static> {
        &self.screen
    }

    /// The character map that text is drawn with.
    pub fn char_map(&self) -> CharMap<'_> {
        self.map.char_map()
    }

    /// The video mode, if one was named.
    #[must_use]
    pub fn mode(&self) -> Option<Mode> {
        self.frame.mode
    }

    /// The cells that end inside that mode's picture, if no row is tall.
    #[must_use]
    pub fn visible(&self) -> Area {
        self.frame.visible()
    }

    /// Sends whichever settings and cells differ from what `osd` last sent.
    ///
    /// # Errors
    /// The bus failed. The next call sends what is left.
    pub fn show_on<I: Interface>(
        &self,
        osd: &mut Mtv121<I, Buffered>,
    ) -> Result<(), mtv121::Error<I::Error>> {
        osd.stage_frame(self.frame());
        osd.show(&self.screen)
    }

    /// Replaces the screen with what `draw` makes of a blank one.
    pub fn draw<T>(&mut self, draw: impl FnOnce(&mut Screen<'_>) -> T) -> T {
        self.edit(|screen| {
            screen.clear();
            draw(screen)
        })
    }

    /// Lets `edit` draw over the screen, with this design's map.
    pub fn edit<T>(&mut self, edit: impl FnOnce(&mut Screen<'_>) -> T) -> T {
        let mut screen = self.screen.clone().remapped(self.map.char_map());
        let result = edit(&mut screen);
        self.screen = screen.remapped(CharMap::ASCII);
        result
    }

    /// Replaces the screen with `text`, each line under the one before.
    ///
    /// # Errors
    /// The text runs below the last row, or has a character that the map lacks.
    pub fn set_text(&mut self, at: Position, text: &str, style: Style) -> Result<Fit> {
        self.draw(|screen| {
            let mut fit = Fit::Whole;
            for (at, line) in lines(at, text)? {
                if screen.text(at, &line, style)? == Fit::Clipped {
                    fit = Fit::Clipped;
                }
            }
            Ok(fit)
        })
    }

    /// A sentence, if a glyph lies outside the [`visible`](Self::visible) cells. A 15 kHz picture
    /// has no room for them all.
    #[must_use]
    pub fn cut_off_warning(&self) -> Option<String> {
        let (visible, blank) = (self.visible(), self.char_map().blank());
        let (rows, columns) = (visible.rows(), visible.columns());
        let is_lost = |row, column| {
            let cell = Position::new(row, column).map(|at| self.screen.cell(at));
            (row >= rows || column >= columns) && cell.is_ok_and(|cell| cell.glyph != blank)
        };
        ((0..ROWS).any(|row| (0..COLUMNS).any(|column| is_lost(row, column))))
            .then(|| format!("this mode shows only the first {rows} rows and {columns} columns"))
    }
}

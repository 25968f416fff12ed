//! Everything that a drawing command puts on the chip, checked before any device is opened.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result, bail};
use chip_models::mtv121::Font;
use mtv121::{COLUMNS, CharMap, Config, Fit, Position, ROWS, Screen, Style};

use super::lines::draw_lines;
use super::map::Map;
use super::mode::Mode;
use super::screen_file::{Frame, ScreenFile};
use super::sources::Sources;

#[derive(Clone, Debug, Default, clap::Args)]
pub(super) struct DesignOptions {
    /// The order of the chip's font: a map file, or ascii, alphanumeric or stand-in [default: ascii]
    #[arg(long)]
    map: Option<PathBuf>,

    /// Centre and scale for a video mode, such as 800x600@75, 240p or a modeline
    #[arg(long)]
    mode: Option<Mode>,

    /// Write a picture of the screen; no device is needed
    #[arg(long, value_name = "FILE", value_parser = crate::args::output_file)]
    pub(super) png: Option<PathBuf>,

    /// Draw the picture with this font file in place of the stand-in font
    #[arg(long, value_name = "FILE", requires = "png")]
    font: Option<PathBuf>,

    /// Draw the screen in the terminal; no device is needed [default with --sim in a terminal]
    #[arg(long)]
    pub(super) terminal: bool,
}

/// A screen and its frame settings, ready for the driver.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Design {
    pub(super) map: Arc<Map>,
    pub(super) frame: Frame,
    /// The user's own, for previews.
    pub(super) font: Option<Arc<Font>>,
    /// It is kept without its map, which it would have to borrow from this very value.
    screen: Screen<'static>,
}

impl Design {
    /// The frame settings, for [`Mtv121::with_config`](mtv121::Mtv121::with_config).
    pub fn config(&self) -> Config {
        self.frame.config
    }

    pub(super) fn blank(map: Map, frame: Frame, font: Option<Font>) -> Self {
        Self {
            screen: Screen::with_map(map.char_map()).remapped(CharMap::ASCII),
            map: Arc::new(map),
            frame,
            font: font.map(Arc::new),
        }
    }

    /// A blank screen, with the map and frame settings of the screen file at `path` if there is one.
    pub(super) fn empty(path: Option<&Path>, options: &DesignOptions) -> Result<Self> {
        let sources = &mut Sources::default();
        let file = path
            .map(|path| ScreenFile::read(path, sources))
            .transpose()?;
        Self::framed(file.as_ref(), options, sources)
    }

    pub(super) fn framed(
        file: Option<&ScreenFile>,
        options: &DesignOptions,
        sources: &mut Sources,
    ) -> Result<Self> {
        let map = match (&options.map, file) {
            (Some(name), _) => Map::find(name, Path::new(""), sources)?,
            (None, Some(file)) => file.map(sources)?,
            (None, None) => Map::ascii(),
        };
        let frame = match file {
            Some(file) => file.frame(options.mode, &map)?,
            None => Frame::for_mode(options.mode, &map)?,
        };
        let font = options.font.as_deref().map(|path| {
            Font::parse(&sources.read(path)?.text).with_context(|| path.display().to_string())
        });
        if let Some(png) = options.png.as_deref().filter(|png| sources.contains(png)) {
            let png = png.display();
            bail!("--png would overwrite {png}, which is an input; give the picture another name");
        }
        Ok(Self::blank(map, frame, font.transpose()?))
    }

    /// The cells, row sizes and windows, for [`Mtv121::show`](mtv121::Mtv121::show).
    #[must_use]
    pub fn screen(&self) -> &Screen<'static> {
        &self.screen
    }

    /// Replaces the screen with what `draw` makes of a blank one.
    pub(super) fn draw<T>(&mut self, draw: impl FnOnce(&mut Screen<'_>) -> T) -> T {
        self.edit(|screen| {
            screen.clear();
            draw(screen)
        })
    }

    pub(super) fn edit<T>(&mut self, edit: impl FnOnce(&mut Screen<'_>) -> T) -> T {
        let mut screen = self.screen.clone().remapped(self.map.char_map());
        let result = edit(&mut screen);
        self.screen = screen.remapped(CharMap::ASCII);
        result
    }

    /// A 15 kHz picture has no room for every cell.
    pub(super) fn warn_if_cut_off(&self) {
        let (visible, blank) = (self.frame.visible(), self.map.char_map().blank());
        let (rows, columns) = (visible.rows(), visible.columns());
        let is_lost = |row, column| {
            let cell = Position::new(row, column).map(|at| self.screen.cell(at));
            (row >= rows || column >= columns) && cell.is_ok_and(|cell| cell.glyph != blank)
        };
        if (0..ROWS).any(|row| (0..COLUMNS).any(|column| is_lost(row, column))) {
            warn!("this mode shows only the first {rows} rows and {columns} columns");
        }
    }

    pub(super) fn set_text(&mut self, at: Position, text: &str, style: Style) -> Result<()> {
        self.draw(|screen| {
            if draw_lines(screen, at, text, |screen, at, line| {
                screen.text(at, line, style)
            })? == Fit::Clipped
            {
                warn!("the text runs past column 29, so its end is cut off");
            }
            anyhow::Ok(())
        })?;
        self.warn_if_cut_off();
        Ok(())
    }
}

//! Everything that a drawing command puts on the chip, checked before any device is opened.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use chip_models::mtv121::Font;
use mtv121::{COLUMNS, Fit, Position, ROWS, Row, Screen, Style, WindowId};

use super::map::{self, Map};
use super::mode::Mode;
use super::screen_file::{Frame, ScreenFile};
use super::sources::Sources;

#[derive(Debug, Default, clap::Args)]
pub(super) struct DesignOptions {
    /// The order of the chip's font: a map file, or ascii, alphanumeric or stand-in [default: ascii]
    #[arg(long)]
    map: Option<PathBuf>,

    /// Centre and scale for a video mode, such as 1024x768 or a modeline
    #[arg(long)]
    mode: Option<Mode>,

    /// Write a picture of the screen; no device is needed
    #[arg(long, value_name = "FILE", value_parser = crate::args::output_file)]
    pub(super) png: Option<PathBuf>,

    /// Draw the picture with this font file in place of the stand-in font
    #[arg(long, value_name = "FILE", requires = "png")]
    font: Option<PathBuf>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Design {
    pub(super) map: Map,
    pub(super) frame: Frame,
    /// The user's own, for previews.
    pub(super) font: Option<Font>,
    /// It is kept without its map, which it would have to borrow from this very value.
    screen: Screen<'static>,
}

impl Design {
    pub(super) fn load(
        path: &Path,
        options: &DesignOptions,
        sources: &mut Sources,
    ) -> Result<Self> {
        let file = ScreenFile::read(path, sources)?;
        let mut design = Self::framed(Some(&file), options, sources)?;
        design.draw(|screen| file.draw(screen))?;
        Ok(design)
    }

    /// A blank screen, with the map and frame settings of the screen file at `path` if there is one.
    pub(super) fn empty(path: Option<&Path>, options: &DesignOptions) -> Result<Self> {
        let sources = &mut Sources::default();
        let file = path
            .map(|path| ScreenFile::read(path, sources))
            .transpose()?;
        Self::framed(file.as_ref(), options, sources)
    }

    fn framed(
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
        Ok(Self {
            map,
            frame,
            font: font.transpose()?,
            screen: Screen::new(),
        })
    }

    pub(super) fn screen(&self) -> &Screen<'static> {
        &self.screen
    }

    /// Replaces the screen with what `draw` makes of a blank one.
    pub(super) fn draw(&mut self, draw: impl FnOnce(&mut Screen<'_>) -> Result<()>) -> Result<()> {
        let mut drawn = Screen::with_map(self.map.char_map());
        draw(&mut drawn)?;
        for row in 0..ROWS {
            let size = drawn.row_size(Row::new(row)?);
            self.screen.set_row_size(Row::new(row)?, size);
            for column in 0..COLUMNS {
                let at = Position::new(row, column)?;
                self.screen.set_cell(at, drawn.cell(at));
            }
        }
        for id in WindowId::ALL {
            self.screen.set_window(id, drawn.window(id));
        }
        Ok(())
    }

    pub(super) fn set_text(&mut self, at: Position, text: &str, style: Style) -> Result<()> {
        self.draw(|screen| {
            if draw_lines(screen, at, text, |screen, at, line| {
                screen.text(at, line, style)
            })? == Fit::Clipped
            {
                warn!("the text runs past column 29, so its end is cut off");
            }
            Ok(())
        })
    }
}

/// Draws each line of `text` under the one before.
pub(super) fn draw_lines(
    screen: &mut Screen<'_>,
    start: Position,
    text: &str,
    mut draw: impl FnMut(&mut Screen<'_>, Position, &str) -> Result<Fit, mtv121::DrawError>,
) -> Result<Fit> {
    let mut fit = Fit::Whole;
    // Empty text is still one line, so that it can fill a field with its background.
    let lines = text.lines().chain(text.is_empty().then_some(""));
    for (row, line) in (start.row().get()..).zip(lines) {
        let Ok(at) = Position::new(row, start.column()) else {
            bail!("the text runs below row 14; start it higher up");
        };
        if draw(screen, at, &map::characters(line).collect::<String>())? == Fit::Clipped {
            fit = Fit::Clipped;
        }
    }
    Ok(fit)
}

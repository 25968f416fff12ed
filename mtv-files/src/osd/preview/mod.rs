//! Pictures of a design, drawn by the driver on the MTV121's model.

mod font;
mod picture;

use std::path::Path;
use std::sync::Arc;

use chip_models::Sim;
use chip_models::mtv121::{Font, Mtv121Model, Raster};
use mtv121::Mtv121;

pub use picture::encode_png;

use super::{Design, Sources};
use crate::ErrorKind::Invalid;
use crate::{Error, Result};

/// Reads a font that is drawn in text, as [`Font::parse`] describes.
///
/// # Errors
/// The file cannot be read, or has a mistake.
pub fn read_font(path: &Path, sources: &mut Sources) -> Result<Font> {
    Font::parse(&sources.read(path)?.text)
        .map_err(|error| (Error::new(Invalid, error.reason).at_line(error.line)).in_file(path))
}

impl Design {
    /// Draws pictures with `font` in place of the stand-in font.
    #[must_use]
    pub fn with_font(mut self, font: Font) -> Self {
        self.font = Some(Arc::new(font));
        self
    }

    /// A model of the chip that has been sent this design.
    ///
    /// # Errors
    /// The driver broke a rule of the model, which would be a fault of ours.
    pub fn on_model(&self) -> Result<Mtv121Model> {
        let sim = Sim::new();
        let (chip, spi) = Mtv121Model::spi_pair(&sim);
        let mut osd = Mtv121::new_spi(spi).with_pwm_left_alone().buffered();
        (self.show_on(&mut osd)).map_err(|error| Error::new(Invalid, error))?;
        if let Some(violation) = sim.take_violations().first() {
            bail!(Invalid, "the preview broke a rule of the chip: {violation}");
        }
        Ok(chip)
    }

    /// The timing of the design's video mode, or VGA's if it names none.
    #[must_use]
    pub fn raster(&self) -> Raster {
        picture::raster(self.mode())
    }

    /// What `chip` shows, in this design's font and over a backdrop, as a PNG file.
    ///
    /// # Errors
    /// `raster` has no active picture.
    pub fn png(&self, chip: Mtv121Model, raster: &Raster) -> Result<Vec<u8>> {
        let font = self.font.as_deref().cloned();
        let chip = chip.with_font(font.unwrap_or_else(|| self.map.preview_font()));
        picture::png(&chip, raster)
    }

    /// What a terminal can show in one column for the glyph `code`.
    #[must_use]
    pub fn character(&self, code: u8) -> char {
        self.map.character(code)
    }
}

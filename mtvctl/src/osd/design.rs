//! The flags of the drawing commands. Their files are checked before any device is opened.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use mtv_files::osd::{Design, Mode, Overrides, Panel, ScreenFile, Sources, preview};
use mtv_files::printable;

#[derive(Clone, Debug, Default, clap::Args)]
pub(super) struct OverrideOptions {
    /// The order of the chip's font: a map file, or ascii, alphanumeric or stand-in [default: ascii]
    #[arg(long)]
    map: Option<PathBuf>,

    /// Centre and scale for a video mode, such as 800x600@75, 240p or a modeline
    #[arg(long)]
    mode: Option<Mode>,
}

impl OverrideOptions {
    pub(super) fn overrides(&self) -> Overrides {
        let mut overrides = Overrides::default();
        (overrides.map, overrides.mode) = (self.map.clone(), self.mode);
        overrides
    }
}

#[derive(Clone, Debug, Default, clap::Args)]
pub(super) struct DesignOptions {
    #[command(flatten)]
    overrides: OverrideOptions,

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

impl DesignOptions {
    /// With no preview.
    pub(super) fn with(overrides: &OverrideOptions) -> Self {
        let overrides = overrides.clone();
        Self {
            overrides,
            ..Self::default()
        }
    }

    /// A blank screen, with the map and frame settings of the screen file at `path` if there is one.
    pub(super) fn blank_design(&self, path: Option<&Path>) -> Result<Design> {
        let sources = &mut Sources::default();
        let file = path.map(|path| ScreenFile::read(path, sources));
        self.blank_design_for(file.transpose()?.as_ref(), sources)
    }

    /// The screen file at `path`. Its warnings are printed.
    pub(super) fn panel(&self, path: &Path, sources: &mut Sources) -> Result<Panel> {
        let file = ScreenFile::read(path, sources)?;
        let design = self.blank_design_for(Some(&file), sources)?;
        Ok(with_warnings_printed(Panel::new(file, design)?))
    }

    fn blank_design_for(&self, file: Option<&ScreenFile>, sources: &mut Sources) -> Result<Design> {
        let design = Design::blank(file, &self.overrides.overrides(), sources)?;
        let font = (self.font.as_deref()).map(|path| preview::read_font(path, sources));
        if let Some(png) = self.png.as_deref().filter(|png| sources.contains(png)) {
            let png = printable::path(png);
            bail!("--png would overwrite {png}, which is an input; give the picture another name");
        }
        Ok(match font {
            Some(font) => design.with_font(font?),
            None => design,
        })
    }
}

pub(crate) fn with_warnings_printed(panel: Panel) -> Panel {
    (panel.warnings().iter()).for_each(|warning| warn!("{warning}"));
    panel
}

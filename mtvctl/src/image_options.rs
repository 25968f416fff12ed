//! The flags that say how to read a firmware file.

use std::path::Path;

use mtv_files::image::{Format, Image, ReadOptions};

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
pub(crate) enum FormatName {
    /// Intel HEX
    Hex,
    /// Motorola S-records
    Srec,
    /// Raw bytes
    Binary,
}

/// How to read a firmware file. The default goes by its content.
#[derive(Clone, Copy, Debug, Default, clap::Args)]
pub(crate) struct ImageOptions {
    /// The file's format, if its content should not decide
    #[arg(long)]
    pub(crate) format: Option<FormatName>,

    /// Where a raw binary file starts in the flash [default: 0]
    #[arg(long, value_name = "ADDRESS", value_parser = crate::args::number::<u16>)]
    pub(crate) offset: Option<u16>,
}

impl ImageOptions {
    pub(crate) fn read(self, path: &Path) -> mtv_files::Result<(Image, Format)> {
        let mut options = ReadOptions::default();
        options.offset = self.offset;
        options.format = self.format.map(|name| match name {
            FormatName::Hex => Format::Hex,
            FormatName::Srec => Format::Srec,
            FormatName::Binary => Format::Binary,
        });
        Image::read(path, options)
    }
}

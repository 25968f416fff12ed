//! What the commands need to know of each flash.
//!
//! A font is held in 64 KiB like the code, with erased bytes after its end.

use std::path::Path;

use anyhow::{Context, Result, bail};
use isp_client::Memory;
use mtv_files::edid::right_header_bytes;
use mtv_files::image::{Format, Image};
use mtv_files::printable;

use super::font_file::{self, FontLikeness};
use crate::image_options::ImageOptions;

/// The flags that choose it, each after a space.
pub(crate) fn flags(memory: Memory) -> &'static str {
    match memory {
        Memory::Mtv230mFont => " --chip mtv230m --font",
        Memory::Mtv230mCode => " --chip mtv230m",
        _ => "",
    }
}

/// The flash that a job's command is for, which ends in those flags.
pub(super) fn of_command(command: &str) -> Memory {
    let mut chosen = [Memory::Mtv230mFont, Memory::Mtv230mCode].into_iter();
    chosen
        .find(|&memory| command.ends_with(flags(memory)))
        .unwrap_or_default()
}

/// Reads `file` as `memory` would hold it.
pub(super) fn read_image(
    memory: Memory,
    file: &Path,
    options: ImageOptions,
) -> Result<(Image, Format)> {
    let (image, format) = options.read(file)?;
    let checked = match memory {
        Memory::Mtv230mFont => font_file::in_our_form(image),
        _ => check_is_code(&image, options).map(|()| image),
    };
    Ok((checked.with_context(|| printable::path(file))?, format))
}

/// Refuses the other things that an owner of these chips has in raw binary.
fn check_is_code(image: &Image, options: ImageOptions) -> Result<()> {
    const FONT: &str = "it is an MTV230M's font and not firmware; add --chip mtv230m --font";
    match font_file::likeness(image) {
        Some(FontLikeness::Whole) => bail!(FONT),
        Some(FontLikeness::Part) if options.format.is_none() => {
            bail!("it seems that {FONT}. If it is meant for the code, name its --format")
        }
        _ => {}
    }
    let start = image.over(&[]).first_chunk().map(right_header_bytes);
    if start == Some(8) && image.len() <= ddc_edid::edid::MAX_LEN {
        bail!("it is an EDID and not firmware; `mtvctl edid write` takes it");
    }
    Ok(())
}

//! The user's files, or the built-in ones.

use std::path::Path;

use anyhow::{Result, bail, ensure};
use ddc_edid::Edid;
use ddc_edid::edid::{BLOCK_LEN, Warning};
use mtv_files::image::Image;
use mtv_files::printable;

use crate::image_options::ImageOptions;
use crate::isp;

/// The blocks for the monitor to serve, all of them sound.
pub(super) fn edid(path: Option<&Path>) -> Result<Vec<u8>> {
    let Some(path) = path else {
        return Ok(monitor_firmware::ddc::EDID.to_vec());
    };
    let bytes = mtv_files::edid::read(path, None)?;
    let (view, path) = (Edid::new(&bytes)?, printable::path(path));
    let blocks = match view.check() {
        Ok(()) => view.declared_blocks(),
        // Many tools save only the first block or two.
        Err(shortfall @ Warning::MissingBlocks { present: sound, .. }) => {
            warn!("{path}: {shortfall}");
            sound
        }
        Err(repeat @ Warning::RepeatedBase { block }) => {
            warn!("{path}: {repeat}");
            block.into()
        }
        Err(damage) => bail!(
            "{path} is a damaged EDID: {damage}; read it from the monitor again, or see what is \
             left with `mtvctl edid show`"
        ),
    };
    Ok(bytes[..blocks * BLOCK_LEN].to_vec())
}

pub(super) fn firmware(path: Option<&Path>, options: ImageOptions) -> Result<Image> {
    if let Some(path) = path {
        return Ok(options.read(path)?.0);
    }
    ensure!(
        options.format.is_none() && options.offset.is_none(),
        "--format and --offset describe a file; name one with --firmware"
    );
    let bytes = [&isp::simulated::FIRMWARE[..], b"mtvctl demo firmware"].concat();
    Ok(Image::of(&bytes))
}

//! What the commands need to know of each flash.
//!
//! A font is held in 64 KiB like the code, with erased bytes after its end.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use isp_client::Memory;

use crate::files;
use crate::image::{self, Format, Image, ReadOptions};
use crate::session::Session;

/// Its name in the names of files.
pub(super) fn label(memory: Memory) -> &'static str {
    match memory {
        Memory::Mtv230mFont => "mtv230m-font",
        Memory::Mtv230mCode => "mtv230m",
        _ => "mtv312m",
    }
}

/// The flags that choose it, each after a space.
pub(super) fn flags(memory: Memory) -> &'static str {
    match memory {
        Memory::Mtv230mFont => " --chip mtv230m --font",
        Memory::Mtv230mCode => " --chip mtv230m",
        _ => "",
    }
}

/// Reads `file` as `memory` would hold it.
pub(super) fn read_image(
    memory: Memory,
    file: &Path,
    options: ReadOptions,
) -> Result<(Image, Format)> {
    let (image, format) = Image::read(file, options)?;
    let (last, _) = image.bytes().last().unwrap_or_default();
    ensure!(
        last < memory.size(),
        "{} reaches {last:#06x}, and the font flash has only {} bytes",
        file.display(),
        memory.size()
    );
    Ok((
        image.map(|address, byte| memory.stored(address, byte)),
        format,
    ))
}

pub(super) fn save_backup(session: &Session, memory: Memory, flash: &[u8]) -> Result<PathBuf> {
    let origin = session.simulation().map_or("", |_| "simulated-");
    files::save_backup(
        &format!("{origin}{}", label(memory)),
        &flash[..memory.size()],
    )
}

fn last_verified_path(session: &Session, memory: Memory) -> Result<PathBuf> {
    let folder = match session.simulation() {
        Some(simulation) => simulation.folder_or_scratch()?.to_owned(),
        None => files::state_folder("last-verified")?,
    };
    Ok(folder.join(label(memory)).with_extension("bin"))
}

/// The image that was last verified in such a flash. It only saves time, so one that is missing or
/// damaged is no error.
pub(super) fn last_verified(session: &Session, memory: Memory) -> Vec<u8> {
    let path = last_verified_path(session, memory);
    (path.and_then(|path| files::read_bytes(&path, image::SIZE_LIMIT))).unwrap_or_default()
}

pub(super) fn remember_verified(session: &Session, memory: Memory, flash: &[u8]) {
    let path = last_verified_path(session, memory);
    if let Err(error) = path.and_then(|path| files::write_whole(&path, &flash[..memory.size()])) {
        note!("The next flash will read the chip twice: {error}.");
    }
}

//! The images that have been seen in a flash, whole or half written.
//!
//! Without these files a read takes longer, a whole chip may look half written, and a dump of a
//! half-written one is not recognised. A job's record protects its chip either way, so a missing or
//! damaged one is no error.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use isp_client::Memory;
use mtv_files::file;
use mtv_files::image::SIZE_LIMIT;
use serde::{Deserialize, Serialize};

use crate::backups::Subject;
use crate::files::{self, json};

const VERSION: u64 = 1;

/// The CRC-32 of each image.
#[derive(Default, Serialize, Deserialize)]
struct Checksums {
    version: u64,
    whole: BTreeSet<u32>,
    half_written: BTreeSet<u32>,
}

pub(super) struct Seen {
    folder: PathBuf,
    memory: Memory,
}

impl Seen {
    pub(super) fn new(folder: PathBuf, memory: Memory) -> Self {
        Self { folder, memory }
    }

    /// The image that was last verified in such a flash, which the chip may well hold now.
    pub(super) fn last_verified(&self) -> Vec<u8> {
        file::read(&self.last_path(), SIZE_LIMIT).unwrap_or_default()
    }

    pub(super) fn is_whole(&self, flash: &[u8]) -> bool {
        self.checksums().whole.contains(&self.checksum(flash))
    }

    pub(super) fn is_half_written(&self, flash: &[u8]) -> bool {
        self.checksums()
            .half_written
            .contains(&self.checksum(flash))
    }

    /// Notes an image that a chip was found with.
    pub(super) fn note_whole(&self, flash: &[u8]) {
        self.change(|list| {
            list.half_written.remove(&self.checksum(flash));
            list.whole.insert(self.checksum(flash));
        });
    }

    /// Notes an image that a chip has been left with.
    pub(super) fn note_verified(&self, flash: &[u8]) {
        self.note_whole(flash);
        self.save(&self.last_path(), &flash[..self.memory.size()]);
    }

    /// Notes what was saved to a file from an unfinished chip.
    pub(super) fn note_half_written(&self, flash: &[u8]) {
        self.change(|list| _ = list.half_written.insert(self.checksum(flash)));
    }

    fn checksum(&self, flash: &[u8]) -> u32 {
        crc32fast::hash(&flash[..self.memory.size()])
    }

    fn checksums(&self) -> Checksums {
        json::read(&self.list_path(), VERSION, SIZE_LIMIT, "delete it").unwrap_or_default()
    }

    fn change(&self, change: impl FnOnce(&mut Checksums)) {
        let mut list = self.checksums();
        list.version = VERSION;
        change(&mut list);
        let text = serde_json::to_vec(&list).expect("numbers can be written as JSON");
        self.save(&self.list_path(), &text);
    }

    fn save(&self, path: &Path, bytes: &[u8]) {
        let saved = files::make_state_folder(&self.folder)
            .and_then(|()| Ok(file::write_whole(path, bytes)?));
        if let Err(error) = saved {
            note!("A later run will have less to go by: {error}.");
        }
    }

    /// A later format gets another name, so that this one never writes over it.
    fn list_path(&self) -> PathBuf {
        self.folder.join(format!("images-seen-{VERSION}.json"))
    }

    fn last_path(&self) -> PathBuf {
        self.folder
            .join(Subject::Flash(self.memory).label())
            .with_extension("bin")
    }
}

//! The images that have been verified in a flash, or found whole in one. Losing these files costs time, or makes a whole
//! chip look half written, and never the reverse. So a missing or damaged one is no error.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use isp_client::Memory;
use serde::{Deserialize, Serialize};

use crate::backups::Subject;
use crate::files::{self, json};
use crate::image::SIZE_LIMIT;

const VERSION: u64 = 1;

#[derive(Serialize, Deserialize)]
struct Checksums {
    version: u64,
    crc32: BTreeSet<u32>,
}

pub(super) struct Verified {
    folder: PathBuf,
    memory: Memory,
}

impl Verified {
    pub(super) fn new(folder: PathBuf, memory: Memory) -> Self {
        Self { folder, memory }
    }

    /// The image that was last verified in such a flash, which the chip may well hold now.
    pub(super) fn last(&self) -> Vec<u8> {
        files::read_bytes(&self.last_path(), SIZE_LIMIT).unwrap_or_default()
    }

    /// Whether `flash` is an image that was once written or seen whole.
    pub(super) fn includes(&self, flash: &[u8]) -> bool {
        self.checksums().contains(&self.checksum(flash))
    }

    /// Notes an image that the chip was found with.
    pub(super) fn note_whole(&self, flash: &[u8]) {
        let mut crc32 = self.checksums();
        crc32.insert(self.checksum(flash));
        let list = serde_json::to_vec(&Checksums {
            version: VERSION,
            crc32,
        });
        save(
            &self.list_path(),
            &list.expect("numbers can be written as JSON"),
        );
    }

    /// Notes an image that the chip has been left with.
    pub(super) fn remember(&self, flash: &[u8]) {
        self.note_whole(flash);
        save(&self.last_path(), &flash[..self.memory.size()]);
    }

    fn checksum(&self, flash: &[u8]) -> u32 {
        crc32fast::hash(&flash[..self.memory.size()])
    }

    fn checksums(&self) -> BTreeSet<u32> {
        let list = json::read::<Checksums>(&self.list_path(), VERSION, SIZE_LIMIT, "delete it");
        list.map(|list| list.crc32).unwrap_or_default()
    }

    fn list_path(&self) -> PathBuf {
        self.folder.join("whole-images.json")
    }

    fn last_path(&self) -> PathBuf {
        self.folder
            .join(Subject::Flash(self.memory).label())
            .with_extension("bin")
    }
}

fn save(path: &Path, bytes: &[u8]) {
    if let Err(error) = files::write_whole(path, bytes) {
        note!("A later run will have less to go by: {error}.");
    }
}

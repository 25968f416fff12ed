//! The EDID.

use std::collections::BTreeMap;

use bus_capture::Direction;
use ddc_edid::Edid;
use ddc_edid::edid::BLOCK_LEN;
use mtv_files::edid::is_intact;

use super::memory::Memory;
use crate::messages::ddc::{EdidAccess, SEGMENT_LEN};

pub(crate) struct EdidContents {
    pub(crate) memory: Memory,
    /// The latest of each block that had a right checksum, so that one bad read spoils nothing.
    sound: BTreeMap<usize, Vec<u8>>,
}

impl EdidContents {
    pub(super) fn new() -> Self {
        Self {
            memory: Memory::new((usize::from(u8::MAX) + 1) * SEGMENT_LEN),
            sound: BTreeMap::new(),
        }
    }

    pub(super) fn add(&mut self, access: &EdidAccess) {
        for &(place, byte) in &access.bytes {
            match access.direction {
                Direction::Read => self.memory.was_read(place, byte),
                Direction::Write => self.memory.was_changed(place, Some(byte)),
            }
        }
        let by_block = (access.bytes).chunk_by(|a, b| a.0 / BLOCK_LEN == b.0 / BLOCK_LEN);
        for number in by_block.map(|bytes| bytes[0].0 / BLOCK_LEN) {
            let block = self.block(number).filter(|bytes| is_intact(bytes));
            self.sound.extend(block.map(|bytes| (number, bytes)));
        }
    }

    fn block(&self, number: usize) -> Option<Vec<u8>> {
        let block = self.memory.latest.chunks(BLOCK_LEN).nth(number)?;
        block.iter().copied().collect()
    }

    /// The blocks that were seen whole, as far as the EDID declares them, and what is wrong with it.
    pub(super) fn edid(&self) -> (Option<Vec<u8>>, Option<String>) {
        let block = |number| {
            self.sound
                .get(&number)
                .cloned()
                .or_else(|| self.block(number))
        };
        let bytes = Vec::from_iter((0..).map_while(block).flatten());
        let Ok(edid) = Edid::new(&bytes) else {
            let seen = self.memory.latest[..BLOCK_LEN].iter().flatten().count();
            let warning = format!("the capture has only {seen} of the EDID's first 128 bytes");
            return (None, (seen > 0).then_some(warning));
        };
        let warning = (edid.check().err()).map(|why| format!("the EDID is not sound: {why}"));
        (Some(edid.declared_bytes().to_vec()), warning)
    }
}

//! The EDID, over DDC1, DDC2B and E-DDC.

use std::collections::BTreeMap;

use bus_capture::{Ddc1Run, Direction, Message};
use ddc_edid::edid::BLOCK_LEN;
use ddc_edid::{EDID_ADDRESS, Edid, SEGMENT_ADDRESS};
use mtv_files::edid::{HEADER, is_intact};

use super::listener::{Memory, Words, verb};
use super::timeline::in_brief;

const SEGMENT: usize = 256;

pub(super) struct Ddc {
    pub(super) memory: Memory,
    /// The latest of each block that had a right checksum, so that one bad read spoils nothing.
    sound: BTreeMap<usize, Vec<u8>>,
    segment: u8,
    offset: Option<u8>,
}

impl Ddc {
    pub(super) fn new() -> Self {
        Self {
            memory: Memory::new(SEGMENT * SEGMENT),
            sound: BTreeMap::new(),
            segment: 0,
            offset: None,
        }
    }

    pub(super) fn hear_ddc1(&mut self, run: &Ddc1Run) -> Words {
        (run.offset..)
            .zip(&run.bytes)
            .for_each(|(place, &byte)| self.memory.was_read(place, byte));
        self.check_block(0);
        (
            "DDC1",
            format!("EDID from {:#04x}: {}", run.offset, in_brief(&run.bytes)),
        )
    }

    pub(super) fn hear(&mut self, message: &Message) -> Option<Words> {
        let bytes = message.delivered();
        let data = match (message.address, message.direction, &bytes[..]) {
            (SEGMENT_ADDRESS, Direction::Write, &[segment]) => {
                self.segment = segment;
                return Some(("E-DDC", format!("segment {segment}")));
            }
            (EDID_ADDRESS, Direction::Write, &[offset, ref data @ ..]) => {
                self.offset = Some(offset);
                data
            }
            (EDID_ADDRESS, Direction::Read, data) => {
                self.offset = self.offset.or(data.starts_with(&HEADER).then_some(0));
                data
            }
            _ => return None,
        };
        let protocol = if self.segment == 0 { "DDC2B" } else { "E-DDC" };
        let Some(offset) = self.offset else {
            return Some((
                protocol,
                format!("read from an unknown offset: {}", in_brief(data)),
            ));
        };
        let base = usize::from(self.segment) * SEGMENT;
        for (nth, &byte) in data.iter().enumerate() {
            let place = base + (usize::from(offset) + nth) % SEGMENT;
            match message.direction {
                Direction::Read => self.memory.was_read(place, byte),
                Direction::Write => self.memory.was_changed(place, Some(byte)),
            }
        }
        self.offset = Some(offset.wrapping_add(data.len() as u8));
        (base / BLOCK_LEN..(base + SEGMENT) / BLOCK_LEN).for_each(|block| self.check_block(block));
        Some((
            protocol,
            match data {
                [] => format!("offset {offset:#04x}"),
                _ => format!(
                    "{} at {:#04x}: {}",
                    verb(message.direction),
                    base + usize::from(offset),
                    in_brief(data)
                ),
            },
        ))
    }

    pub(super) fn hear_stop(&mut self) {
        self.segment = 0;
    }

    fn block(&self, number: usize) -> Option<Vec<u8>> {
        self.memory
            .latest
            .chunks(BLOCK_LEN)
            .nth(number)?
            .iter()
            .copied()
            .collect()
    }

    fn check_block(&mut self, number: usize) {
        self.sound.extend(
            self.block(number)
                .filter(|bytes| is_intact(bytes))
                .map(|bytes| (number, bytes)),
        );
    }

    /// The blocks that were seen whole, as far as the EDID declares them, and what is wrong with it.
    pub(super) fn edid(&self) -> (Option<Vec<u8>>, Option<String>) {
        let blocks = (0..).map_while(|number| {
            self.sound
                .get(&number)
                .cloned()
                .or_else(|| self.block(number))
        });
        let bytes = Vec::from_iter(blocks.flatten());
        let seen = self.memory.latest[..BLOCK_LEN].iter().flatten().count();
        match Edid::new(&bytes) {
            Ok(edid) => (
                Some(edid.declared_bytes().to_vec()),
                edid.check()
                    .err()
                    .map(|why| format!("the EDID is not sound: {why}")),
            ),
            Err(_) => (
                None,
                (seen > 0)
                    .then(|| format!("the capture has only {seen} of the EDID's first 128 bytes")),
            ),
        }
    }
}

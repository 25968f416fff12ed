//! The EDID of each display that was on the cable.

use std::collections::BTreeMap;
use std::time::Duration;

use bus_capture::Direction;
use ddc_edid::Edid;
use ddc_edid::edid::BLOCK_LEN;
use mtv_files::edid::is_intact;

use crate::messages::ddc::{EdidAccess, has_most_of_a_header};

/// After this long, another display may have been plugged in.
const REPLUGGED_AFTER: Duration = Duration::from_secs(2);
const MOST_DISPLAYS: usize = 16;
/// The maker, product, serial number and date.
const IDENTITY: std::ops::Range<usize> = 8..18;

/// Whole blocks, by number.
type Blocks = BTreeMap<usize, Vec<u8>>;

/// Each by its offset.
#[derive(Default)]
struct PartialBlock {
    this_pass: BTreeMap<usize, u8>,
    /// From before the block's first byte was read again, as when a capture begins in mid-block.
    last_pass: BTreeMap<usize, u8>,
}

impl PartialBlock {
    /// The block, once it is whole. Only a right checksum shows that two passes saw the same display.
    fn add(&mut self, direction: Direction, offset: usize, byte: u8) -> Option<Vec<u8>> {
        if direction == Direction::Read && offset == 0 {
            self.last_pass = std::mem::take(&mut self.this_pass);
        }
        if self
            .last_pass
            .remove(&offset)
            .is_some_and(|old| old != byte)
        {
            self.last_pass.clear();
        }
        self.this_pass.insert(offset, byte);
        if self.this_pass.len() + self.last_pass.len() < BLOCK_LEN {
            return None;
        }
        let byte = |offset| {
            self.this_pass
                .get(&offset)
                .or(self.last_pass.get(&offset))
                .copied()
        };
        let block = Option::<Vec<u8>>::from_iter((0..BLOCK_LEN).map(byte))?;
        (self.last_pass.is_empty() || is_intact(&block)).then(|| {
            *self = Self::default();
            block
        })
    }
}

#[derive(Default)]
pub(crate) struct EdidContents {
    /// What was read from each place before anything wrote to it. `None` if it was written first.
    first_seen: BTreeMap<usize, Option<u8>>,
    /// The bytes of the blocks that are being read or written, by block.
    partial: BTreeMap<usize, PartialBlock>,
    /// The one seen last is last.
    displays: Vec<Blocks>,
    /// Whether the last of `displays` is known to be still on the cable.
    is_connected: bool,
    /// The extension blocks that have been read whole since the first block was.
    settled: Vec<usize>,
    last_access: Duration,
    has_bad_reads: bool,
    has_stray_blocks: bool,
}

impl EdidContents {
    pub(super) fn add(&mut self, time: Duration, access: &EdidAccess) {
        if time.saturating_sub(std::mem::replace(&mut self.last_access, time)) > REPLUGGED_AFTER {
            self.is_connected = false;
            self.partial.clear();
        }
        for &(place, byte) in &access.bytes {
            let is_read = access.direction == Direction::Read;
            self.first_seen
                .entry(place)
                .or_insert(is_read.then_some(byte));
            self.add_byte(access.direction, place, byte);
        }
    }

    fn add_byte(&mut self, direction: Direction, place: usize, byte: u8) {
        let (number, offset) = (place / BLOCK_LEN, place % BLOCK_LEN);
        // A user may take any time to confirm a write, so that is taken to be to the same display.
        let known = self.displays.last_mut().and_then(|it| it.get_mut(&number));
        match (direction, known) {
            (Direction::Write, Some(block)) => {
                block[offset] = byte;
                self.is_connected = true;
                self.partial.remove(&number);
                return;
            }
            (Direction::Read, Some(block)) if number == 0 && IDENTITY.contains(&offset) => {
                self.is_connected &= block[offset] == byte;
            }
            _ => {}
        }
        if let Some(block) = self
            .partial
            .entry(number)
            .or_default()
            .add(direction, offset, byte)
        {
            match number {
                0 => self.add_first_block(block),
                _ => self.add_extension(direction, number, block),
            }
        }
    }

    fn add_first_block(&mut self, block: Vec<u8>) {
        let is_same = |display: &Blocks| match display.get(&0) {
            Some(first) if is_intact(first) && is_intact(&block) => *first == block,
            Some(first) => first[IDENTITY] == block[IDENTITY],
            // Its extensions were written first.
            None => true,
        };
        let has_header = has_most_of_a_header(&block);
        let mut display = match self.displays.iter().rposition(is_same) {
            Some(nth) => self.displays.remove(nth),
            // Such as a later block, from a display that kept its segment.
            None if !has_header && !self.displays.is_empty() => return self.is_connected = false,
            None => Blocks::new(),
        };
        self.keep(&mut display, 0, block);
        if self.displays.len() == MOST_DISPLAYS {
            self.displays.remove(0);
        }
        self.displays.push(display);
        self.is_connected = true;
        self.settled.clear();
        self.partial.clear();
    }

    fn add_extension(&mut self, direction: Direction, number: usize, block: Vec<u8>) {
        let mut display = match self.displays.pop() {
            Some(display) => display,
            None if direction == Direction::Write => Blocks::new(),
            None => return self.has_stray_blocks = true,
        };
        let is_rival = self.settled.contains(&number)
            && is_intact(&block)
            && display.get(&number) != Some(&block);
        if direction == Direction::Write || self.is_connected && !is_rival {
            if is_intact(&block) && !self.settled.contains(&number) {
                self.settled.push(number);
            }
            self.keep(&mut display, number, block);
        } else {
            self.has_stray_blocks |= display.get(&number) != Some(&block);
        }
        self.displays.push(display);
    }

    /// A block with a bad checksum never replaces one with a right one.
    fn keep(&mut self, display: &mut Blocks, number: usize, block: Vec<u8>) {
        match display.get(&number) {
            Some(earlier) if is_intact(earlier) && !is_intact(&block) => self.has_bad_reads = true,
            _ => _ = display.insert(number, block),
        }
    }

    pub(crate) fn has_several_displays(&self) -> bool {
        self.displays.len() > 1
    }

    /// For a model to start with: up to the last byte that is known, with 0xFF for the gaps.
    pub(crate) fn starting_contents(&self) -> Vec<u8> {
        let length = self
            .first_seen
            .keys()
            .next_back()
            .map_or(0, |last| last + 1);
        let byte = |place| self.first_seen.get(&place).copied().flatten();
        Vec::from_iter((0..length).map(|place| byte(place).unwrap_or(0xFF)))
    }

    /// Each display's blocks as far as it declares them, and what is wrong with them. Those with a
    /// right checksum come first, and of those the latest.
    pub(super) fn edids(&self) -> Vec<(Vec<u8>, Option<String>)> {
        let mut edids = Vec::from_iter(self.displays.iter().rev().filter_map(|display| {
            let blocks = (0..).map_while(|number| display.get(&number));
            let bytes = Vec::from_iter(blocks.flatten().copied());
            let edid = Edid::new(&bytes).ok()?;
            Some((edid.declared_bytes().to_vec(), faults(edid)))
        }));
        edids.sort_by_key(|(bytes, _)| !is_intact(&bytes[..BLOCK_LEN]));
        edids
    }

    pub(super) fn warnings(&self) -> Vec<String> {
        let (whole, seen) = (
            self.edids().len(),
            self.first_seen.range(..BLOCK_LEN).count(),
        );
        let warnings = [
            (whole == 0).then(|| match seen {
                BLOCK_LEN => {
                    "the capture never has the EDID's first 128 bytes in one pass".to_owned()
                }
                _ => format!("the capture has only {seen} of the EDID's first 128 bytes"),
            }),
            (whole > 1).then(|| {
                format!("the capture has {whole} different EDIDs, and each has a file of its own")
            }),
            self.has_bad_reads.then(|| {
                "a read of the EDID had a bad checksum, so another read of that block is used"
                    .to_owned()
            }),
            self.has_stray_blocks.then(|| {
                "an EDID extension is left out, since nothing shows which display it came from"
                    .to_owned()
            }),
        ];
        warnings.into_iter().flatten().collect()
    }
}

/// The first fault, and every bad checksum, which that may hide.
fn faults(edid: Edid<'_>) -> Option<String> {
    let first = edid.check().err()?.to_string();
    let blocks = edid.declared_bytes().chunks(BLOCK_LEN).enumerate();
    let bad = Vec::from_iter(
        blocks
            .filter(|it| !is_intact(it.1))
            .map(|it| it.0.to_string()),
    );
    Some(match bad.len() > usize::from(first.contains("checksum")) {
        true => format!(
            "{first}; the blocks with a bad checksum are {}",
            bad.join(", ")
        ),
        false => first,
    })
}

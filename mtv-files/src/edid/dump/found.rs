//! An EDID among other things. Its header, block count and checksums show where it lies.

use std::ops::RangeInclusive;

use ddc_edid::Edid;
use ddc_edid::edid::{BLOCK_LEN, HEADER, with_checksum};

use crate::{Error, ErrorKind};

/// More than any computer has displays. It bounds the work that a strange file can cause.
pub(super) const MOST_EDIDS: usize = 32;

/// Bytes that start like an EDID.
#[derive(Clone)]
pub(super) struct Found {
    pub(super) lines: RangeInclusive<usize>,
    pub(super) bytes: Vec<u8>,
    pub(super) problem: Option<Problem>,
}

/// Why a dump could not be read to its end.
#[derive(Clone)]
pub(super) enum Problem {
    /// A word or a row is not what the reader expected. Another reader may understand it.
    Unreadable(Error),
    /// The dump's own offsets or checks show a fault.
    Broken(Error),
}

pub(super) fn damage_at(line: usize, why: impl std::fmt::Display) -> Error {
    Error::new(ErrorKind::Damaged, why).at_line(line)
}

impl Found {
    pub(super) fn intact_blocks(&self) -> usize {
        self.bytes
            .chunks(BLOCK_LEN)
            .filter(|block| is_intact(block))
            .count()
    }

    pub(super) fn is_confirmed(&self) -> bool {
        self.problem.is_none() && self.intact_blocks() * BLOCK_LEN == self.bytes.len()
    }

    /// Splits it wherever another display's EDID starts. A memory that wraps around repeats the same
    /// base block, which is not another display.
    pub(super) fn split(mut self) -> Vec<Self> {
        let mut displays = Vec::new();
        while displays.len() < MOST_EDIDS
            && let Some(at) = (HEADER.len()..self.bytes.len()).find(|&at| self.has_other_at(at))
        {
            let rest = self.bytes.split_off(at);
            let (lines, bytes) = (self.lines.clone(), std::mem::replace(&mut self.bytes, rest));
            displays.push(Self {
                lines,
                bytes,
                problem: None,
            });
        }
        displays.push(self);
        displays
    }

    fn has_other_at(&self, at: usize) -> bool {
        let block = &self.bytes[at..self.bytes.len().min(at + BLOCK_LEN)];
        let is_base = match at.is_multiple_of(BLOCK_LEN) {
            true => Edid::new(block).is_ok() || block.starts_with(&HEADER),
            false => block.starts_with(&HEADER) && is_intact(block),
        };
        is_base && !self.bytes.starts_with(block)
    }
}

/// Whether `bytes` are one whole block with the right checksum.
#[must_use]
pub fn is_intact(bytes: &[u8]) -> bool {
    bytes
        .try_into()
        .is_ok_and(|block| with_checksum(block) == block)
}

/// How many bytes the EDID that starts with `bytes` says that it has.
pub(super) fn declared_length(bytes: &[u8]) -> usize {
    Edid::new(bytes).map_or(1, |edid| edid.declared_blocks()) * BLOCK_LEN
}

/// How many of the header's bytes `bytes` starts with, if that is enough to be a damaged one.
pub(super) fn header_likeness(bytes: &[u8]) -> Option<usize> {
    let start: &[u8; 8] = bytes.first_chunk()?;
    let right = right_header_bytes(start);
    (right >= 6 && *start != [0xFF; 8]).then_some(right)
}

/// How many of `start` are the same as in an EDID's [`HEADER`].
#[must_use]
pub fn right_header_bytes(start: &[u8; 8]) -> usize {
    start.iter().zip(HEADER).filter(|(a, b)| **a == *b).count()
}

//! DDC1: nine VSYNC clocks a byte, repeating 128 bytes, with no marker at the start of a byte.

use std::collections::VecDeque;
use std::time::Duration;

use super::Transfer;
use crate::{Change, Channel, Edge, Level};

const LOOP_BYTES: usize = 128;
const HEADER: [u8; 8] = [0, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0];
const HEADER_BITS: usize = 9 * HEADER.len();

/// One pass through the 128 bytes, or part of one.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Ddc1Run {
    /// The time of its first bit.
    pub start: Duration,
    /// The place of its first byte in the EDID.
    pub offset: usize,
    /// The bytes.
    pub bytes: Vec<u8>,
}

pub(crate) struct Decoder {
    vsync: Channel,
    sda: Channel,
    scl: Option<Channel>,
    /// The latest bits, the newest lowest.
    shifted: u128,
    /// The bits before the header is found.
    unframed: VecDeque<(Duration, bool)>,
    /// The bits so far of the next byte, once the header has been found.
    clocks: usize,
    run: Option<Ddc1Run>,
}

impl Decoder {
    pub(crate) const fn new(vsync: Channel, sda: Channel, scl: Option<Channel>) -> Self {
        Self {
            vsync,
            sda,
            scl,
            shifted: u128::MAX,
            unframed: VecDeque::new(),
            clocks: 0,
            run: None,
        }
    }

    pub(crate) fn step(&mut self, change: Change) -> Option<Transfer> {
        if self.scl.is_some_and(|scl| change.edge(scl).is_some()) {
            return self.finish();
        }
        if change.edge(self.vsync) != Some(Edge::Rising) {
            return None;
        }
        // The display sends the next bit on the rising edge, so sample the previous one just before.
        let bit = change.level_before(self.sda) == Level::High;
        self.shifted = self.shifted << 1 | u128::from(bit);
        let Some(run) = &mut self.run else {
            return self.seek_header(change.time(), bit);
        };
        self.clocks = (self.clocks + 1) % 9;
        match self.clocks {
            8 => run.bytes.push(self.shifted as u8),
            0 if !bit => return self.finish(),
            0 if run.bytes.len() == LOOP_BYTES => {
                let next = Ddc1Run {
                    start: change.time(),
                    offset: 0,
                    bytes: Vec::new(),
                };
                return self.run.replace(next).map(Transfer::Ddc1);
            }
            _ => {}
        }
        None
    }

    /// Looks for the EDID header. Once it fixes the byte boundaries, returns the bytes before it.
    fn seek_header(&mut self, time: Duration, bit: bool) -> Option<Transfer> {
        self.unframed.push_back((time, bit));
        if self.unframed.len() > 9 * LOOP_BYTES + HEADER_BITS {
            self.unframed.pop_front();
        }
        let header = HEADER
            .iter()
            .fold(0, |bits, &byte| bits << 9 | u128::from(byte) << 1 | 1);
        if self.shifted & ((1 << HEADER_BITS) - 1) != header {
            return None;
        }
        let bits = Vec::from(std::mem::take(&mut self.unframed));
        let (before, header) = bits.split_at(bits.len().checked_sub(HEADER_BITS)?);
        (self.run, self.clocks) = (
            Some(Ddc1Run {
                start: header[0].0,
                offset: 0,
                bytes: HEADER.to_vec(),
            }),
            0,
        );
        let mut framed: Vec<_> = before
            .rchunks_exact(9)
            .take_while(|word| word[8].1)
            .collect();
        // Until the display starts to send, the wire is high.
        while framed.pop_if(|word| word.iter().all(|bit| bit.1)).is_some() {}
        let value = |word: &&[(Duration, bool)]| {
            word[..8]
                .iter()
                .fold(0, |byte, bit| byte << 1 | u8::from(bit.1))
        };
        Some(Transfer::Ddc1(Ddc1Run {
            start: framed.last()?[0].0,
            offset: LOOP_BYTES - framed.len(),
            bytes: framed.iter().rev().map(value).collect(),
        }))
    }

    pub(crate) fn finish(&mut self) -> Option<Transfer> {
        self.unframed.clear();
        self.shifted = u128::MAX;
        self.run
            .take()
            .filter(|run| !run.bytes.is_empty())
            .map(Transfer::Ddc1)
    }
}

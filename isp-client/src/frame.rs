//! Cutting a page into Data Writes.

use crate::image::copy_start;
use crate::{ERASED, PAGE_SIZE};

/// A run of erased bytes up to this long is sent rather than skipped: one more Data Write and the
/// Command Read that checks it cost as much. It must stay under the 28 bytes between two glyphs.
const BRIDGED_GAP: usize = 8;

/// One page with a spare byte before it, so that any Data Write is a slice of it.
pub(crate) struct Frame([u8; 1 + PAGE_SIZE]);

impl Frame {
    pub(crate) const fn erased() -> Self {
        Self([ERASED; 1 + PAGE_SIZE])
    }

    pub(crate) const fn page(&self) -> &[u8; PAGE_SIZE] {
        let [_, page @ ..] = &self.0;
        page
    }

    pub(crate) const fn page_mut(&mut self) -> &mut [u8; PAGE_SIZE] {
        let [_, page @ ..] = &mut self.0;
        page
    }

    /// Copies `bytes` to `offset`, and fills the rest of the page with erased bytes.
    pub(crate) fn load(&mut self, offset: u8, bytes: &[u8]) {
        self.page_mut().fill(ERASED);
        copy_start(
            self.page_mut().get_mut(offset.into()..).unwrap_or_default(),
            bytes,
        );
    }

    /// Up to `length` bytes from `offset`.
    pub(crate) fn bytes(&self, offset: u8, length: usize) -> &[u8] {
        self.message(offset, length).get(1..).unwrap_or_default()
    }

    /// The first byte that needs programming, at `offset` or after.
    pub(crate) fn next_data(&self, offset: usize) -> Option<u8> {
        (offset..PAGE_SIZE)
            .find(|&at| self.is_data(at))
            .map(|at| at as u8)
    }

    /// How many bytes the Data Write from `start` should carry, if it may carry `most`. It must reach
    /// the data at `first`, however many erased bytes come before that.
    pub(crate) fn burst(&self, start: u8, first: u8, most: usize) -> usize {
        let leading = usize::from(first - start);
        let mut length = leading;
        for offset in leading..most {
            if self.is_data(usize::from(start) + offset) {
                length = offset + 1;
            } else if offset >= length + BRIDGED_GAP {
                break;
            }
        }
        length
    }

    /// Up to `length` bytes from `start`, after the byte before them, which is where a low address
    /// goes.
    pub(crate) fn message(&self, start: u8, length: usize) -> &[u8] {
        let rest = self.0.get(usize::from(start)..).unwrap_or_default();
        rest.get(..=length).unwrap_or(rest)
    }

    /// Swaps `byte` with the first of a [`message`](Self::message) from `start`.
    pub(crate) fn swap_before(&mut self, start: u8, byte: u8) -> u8 {
        self.0
            .get_mut(usize::from(start))
            .map_or(byte, |slot| core::mem::replace(slot, byte))
    }

    fn is_data(&self, offset: usize) -> bool {
        self.page().get(offset).is_some_and(|&byte| byte != ERASED)
    }
}

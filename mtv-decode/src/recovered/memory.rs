//! The bytes of a memory, before and after the host changed them.

use isp_client::ERASED;

/// A memory, as far as the capture shows it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Memory {
    /// What was read from each place before anything changed it.
    pub(crate) original: Vec<Option<u8>>,
    pub(crate) latest: Vec<Option<u8>>,
    is_changed: Vec<bool>,
}

impl Memory {
    pub(crate) fn new(size: usize) -> Self {
        Self {
            original: vec![None; size],
            latest: vec![None; size],
            is_changed: vec![false; size],
        }
    }

    pub(crate) fn was_read(&mut self, place: usize, byte: u8) {
        if !self.is_changed[place] {
            self.original[place].get_or_insert(byte);
        }
        self.latest[place] = Some(byte);
    }

    pub(crate) fn was_changed(&mut self, place: usize, byte: Option<u8>) {
        (self.latest[place], self.is_changed[place]) = (byte, true);
    }

    /// Programming only clears bits, so 0xFF says nothing of a byte that was not erased or written.
    pub(crate) fn was_programmed(&mut self, place: usize, byte: u8) {
        if byte != ERASED || self.is_changed[place] {
            self.was_changed(place, Some(self.latest[place].unwrap_or(ERASED) & byte));
        }
    }

    /// For a model to start with: up to the last byte that is known, with 0xFF for the gaps.
    pub(crate) fn starting_contents(&self) -> Vec<u8> {
        let is_known = |&place: &usize| self.original[place].is_some() || self.is_changed[place];
        let length = (0..self.original.len())
            .rfind(is_known)
            .map_or(0, |last| last + 1);
        self.original[..length]
            .iter()
            .map(|byte| byte.unwrap_or(ERASED))
            .collect()
    }
}

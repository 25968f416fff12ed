//! Telling a locked flash from one with a worn cell, by reading a few bytes back.

use crate::frame::Frame;
use crate::{ERASED, Memory};

/// Whether the flash has been seen to change.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FlashState {
    /// Nothing shows whether it can be changed.
    Untested,
    /// Bytes read as erased, and then as programmed.
    Changes,
    /// Bytes did not change after an erase or a write.
    Stuck,
}

/// Some bytes of a run of the image, from the first that needs programming if any does.
#[derive(Clone, Copy)]
pub(crate) struct Sample {
    pub(crate) low: u8,
    bytes: [u8; Self::LEN],
}

impl Sample {
    pub(crate) const LEN: usize = 4;

    /// The run starts at `offset` in `frame`.
    pub(crate) fn of(frame: &Frame, memory: Memory, offset: u8) -> Self {
        let last = (memory.end_of_run(offset) - Self::LEN) as u8;
        let low = frame.next_data(0).unwrap_or(offset).min(last);
        let rest = frame.page().get(usize::from(low)..).unwrap_or_default();
        let bytes = *rest.first_chunk().unwrap_or(&[ERASED; Self::LEN]);
        Self { low, bytes }
    }

    /// Classifies the flash by what these bytes read as after the erase, and after programming.
    ///
    /// In a flash that does not change, no byte that needs programming can be right both times. One
    /// wrong byte among right ones is a worn cell, or noise.
    pub(crate) fn classify(
        &self,
        erased: [u8; Self::LEN],
        programmed: [u8; Self::LEN],
    ) -> FlashState {
        let (mut changed, mut wrong) = (0, 0);
        for ((wanted, erased), programmed) in self.bytes.into_iter().zip(erased).zip(programmed) {
            if (erased, programmed) != (ERASED, wanted) {
                wrong += 1;
            } else if wanted != ERASED {
                changed += 1;
            }
        }
        match (changed, wrong) {
            (1.., ..=1) => FlashState::Changes,
            (0, ..=1) if self.bytes == [ERASED; Self::LEN] => FlashState::Untested,
            _ => FlashState::Stuck,
        }
    }
}

//! Editing the established and standard timings.

use super::{EditError, Editor};
use crate::edid::builder::error::{invalid, require};
use crate::edid::builder::modes::{UNUSED_SLOT, established_flag, scan_rates, standard_code};
use crate::edid::{BuildError, Descriptor, Mode, Version};

const ESTABLISHED: usize = 35;
const STANDARD: usize = 38;

/// Where the flags and the codes start within a descriptor that has more of them.
const FLAGS_IN_SLOT: usize = 6;
const CODES_IN_SLOT: usize = 5;

/// Where a mode is listed.
enum Listing {
    Flag { at: usize, bit: u8 },
    Code { at: usize },
}

impl Listing {
    fn flag(start: usize, index: usize) -> Self {
        let (at, bit) = (start + index / 8, 0x80 >> (index % 8));
        Self::Flag { at, bit }
    }

    fn code(start: usize, index: usize) -> Self {
        let at = start + 2 * index;
        Self::Code { at }
    }
}

impl Editor<'_> {
    /// Lists `mode` as an established timing if it is one, and otherwise as a standard timing.
    ///
    /// # Errors
    /// [`EditError::Invalid`] if it can be neither, or [`EditError::NoFreeStandardTiming`]. Either
    /// way, [`add_timing`](Self::add_timing) may still take it.
    pub fn add_mode(&mut self, mode: Mode) -> Result<(), EditError> {
        if self.find_mode(mode).is_some() {
            return Ok(());
        }
        if let Some(flag) = established_flag(&mode) {
            let [first, second, third, _] =
                (u32::from_be_bytes(self.read(ESTABLISHED)) | flag).to_be_bytes();
            self.write(ESTABLISHED, &[first, second, third]);
            return Ok(());
        }
        let code = code_in(self.view().version(), mode)?;
        let at = self.free_code().ok_or(EditError::NoFreeStandardTiming)?;
        self.write(at, &code);
        Ok(())
    }

    /// Takes `mode` out of the established and standard timings, wherever [`Edid::modes`] finds it.
    ///
    /// # Errors
    /// [`EditError::NotListed`].
    ///
    /// [`Edid::modes`]: crate::Edid::modes
    pub fn remove_mode(&mut self, mode: Mode) -> Result<(), EditError> {
        self.find_mode(mode).ok_or(EditError::NotListed)?;
        while let Some(listing) = self.find_mode(mode) {
            match listing {
                Listing::Flag { at, bit } => self.write_bits(at, bit, 0),
                Listing::Code { at } => self.write(at, &UNUSED_SLOT),
            }
        }
        Ok(())
    }

    fn find_mode(&self, mode: Mode) -> Option<Listing> {
        if let Some(index) = self.view().established_timings().place_of(mode) {
            return Some(Listing::flag(ESTABLISHED, index));
        }
        if let Some(index) = self.view().standard_timings().place_of(mode) {
            return Some(Listing::code(STANDARD, index));
        }
        self.descriptors().find_map(|(at, found)| match found {
            Descriptor::EstablishedTimings(modes) => {
                Some(Listing::flag(at + FLAGS_IN_SLOT, modes.place_of(mode)?))
            }
            Descriptor::StandardTimings(modes) => {
                Some(Listing::code(at + CODES_IN_SLOT, modes.place_of(mode)?))
            }
            _ => None,
        })
    }

    fn free_code(&self) -> Option<usize> {
        let first_free = |start: usize, count: usize| {
            let mut places = (0..count).map(|index| start + 2 * index);
            places.find(|&at| Mode::from_standard_code(self.read(at), Version::V1_3).is_none())
        };
        first_free(STANDARD, 8).or_else(|| {
            self.descriptors().find_map(|(at, found)| match found {
                Descriptor::StandardTimings(_) => first_free(at + CODES_IN_SLOT, 6),
                _ => None,
            })
        })
    }
}

fn code_in(version: Version, mode: Mode) -> Result<[u8; 2], BuildError> {
    let code = standard_code(&mode)?;
    scan_rates(&mode)?;
    require!(
        Mode::from_standard_code(code, version) == Some(mode),
        "modes",
        "16:10 has no code before version 1.3; use a detailed timing"
    );
    Ok(code)
}

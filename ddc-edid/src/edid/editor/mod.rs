//! Changing an EDID in place.

mod error;
mod fields;
mod limits;
mod modes;
mod slots;
mod texts;
mod timings;

pub use error::EditError;
pub use texts::TextField;

use super::block::{self, BLOCK_LEN, HEADER, with_checksum};
use super::builder::copy_prefix;
use super::{Builder, Edid};

/// Changes an EDID in place, and keeps every byte that it is not asked to change.
///
/// Each method changes only its own field and the checksum of that block. After an error, or when
/// given the value that the field has, it changes nothing. A new value must keep to the rules of
/// [`Builder`], but the rest of the EDID need not, and no mode is held against the range limits.
///
/// ```
/// use ddc_edid::edid::{EditError, Editor, TextField};
///
/// fn give_serial_number(edid: &mut [u8], number: u32, label: &str) -> Result<(), EditError> {
///     let mut editor = Editor::new(edid)?;
///     editor.set_text(TextField::Serial, label)?;
///     editor.set_serial_number(number);
///     Ok(())
/// }
/// ```
#[derive(Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Editor<'a> {
    bytes: &'a mut [u8],
}

impl<'a> Editor<'a> {
    /// Opens a whole and undamaged EDID.
    ///
    /// # Errors
    /// [`EditError::NotEdid`], or [`EditError::Damaged`], since a fresh checksum would hide damage.
    pub fn new(bytes: &'a mut [u8]) -> Result<Self, EditError> {
        Edid::new(bytes)?.check().map_err(EditError::Damaged)?;
        Ok(Self { bytes })
    }

    /// Opens an EDID however damaged it is, and puts its header and its checksums right. Whatever
    /// else is wrong stays wrong, and no checksum shows it any more. Missing blocks stay missing.
    ///
    /// # Errors
    /// [`EditError::NotEdid`].
    pub fn fixing_checksums(bytes: &'a mut [u8]) -> Result<Self, EditError> {
        let declared = Edid::new(bytes)?.declared_blocks();
        copy_prefix(bytes, &HEADER);
        for (number, block) in bytes
            .as_chunks_mut()
            .0
            .iter_mut()
            .take(declared)
            .enumerate()
        {
            // The base block in an extension's place is the wrong block, whatever its checksum.
            if number == 0 || !block::resembles_base(block) {
                *block = with_checksum(*block);
            }
        }
        Ok(Self { bytes })
    }

    /// The EDID as it is now.
    pub fn view(&self) -> Edid<'_> {
        Edid::again(self.bytes)
    }

    /// A builder whose encoders follow this EDID's version.
    fn encoder(&self) -> Builder<'static> {
        Builder::new("", 0).with_version(self.view().version())
    }

    fn read<const N: usize>(&self, at: usize) -> [u8; N] {
        let bytes = self.bytes.get(at..).and_then(<[u8]>::first_chunk);
        bytes.copied().unwrap_or([0; N])
    }

    /// Puts `new` at offset `at`, within one block, and renews that block's checksum.
    fn write(&mut self, at: usize, new: &[u8]) {
        if let Some(block) = self.bytes.as_chunks_mut().0.get_mut(at / BLOCK_LEN) {
            copy_prefix(block.get_mut(at % BLOCK_LEN..).unwrap_or_default(), new);
            *block = with_checksum(*block);
        }
    }

    /// Gives the bits of `mask` in the byte at `at` their values in `bits`.
    fn write_bits(&mut self, at: usize, mask: u8, bits: u8) {
        let [old] = self.read(at);
        self.write(at, &[old & !mask | bits & mask]);
    }
}

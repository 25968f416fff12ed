//! Where an update gets its bytes.

use core::convert::Infallible;
use core::ops::Range;

use embedded_storage::nor_flash::ReadNorFlash;

use crate::{ERASED, Memory, PAGE_SIZE, RangeError};

/// What the whole flash must hold, a page at a time.
///
/// An update asks for pages in any order and more than once, and may ask for any page: noise can
/// damage a block that the plan left out, and only the image knows what belongs there. To keep
/// some of the chip's bytes, store a [`Backup`](crate::Backup) first and serve them from that.
pub trait Image {
    /// Why a page could not be fetched.
    type Error;

    /// Fills `buffer` with the bytes from address `page * 256`.
    ///
    /// # Errors
    ///
    /// Any error ends the update, with no reset.
    fn read_page(&mut self, page: u8, buffer: &mut [u8; PAGE_SIZE]) -> Result<(), Self::Error>;
}

/// An [`Image`] that waits for its storage. Every `Image` is one.
#[cfg(feature = "async")]
#[allow(
    async_fn_in_trait,
    reason = "like embedded-hal-async, this serves executors whose futures are not Send"
)]
pub trait ImageAsync {
    /// Why a page could not be fetched.
    type Error;

    /// Fills `buffer` with the bytes from address `page * 256`.
    ///
    /// # Errors
    ///
    /// Any error ends the update, with no reset.
    async fn read_page(
        &mut self,
        page: u8,
        buffer: &mut [u8; PAGE_SIZE],
    ) -> Result<(), Self::Error>;
}

#[cfg(feature = "async")]
impl<I: Image> ImageAsync for I {
    type Error = I::Error;

    async fn read_page(&mut self, page: u8, buffer: &mut [u8; PAGE_SIZE]) -> Result<(), I::Error> {
        Image::read_page(self, page, buffer)
    }
}

/// An [`Image`] in memory: the given bytes from address 0, and erased flash after them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct SliceImage<'a>(&'a [u8]);

impl<'a> SliceImage<'a> {
    /// Borrows `bytes`.
    ///
    /// # Errors
    ///
    /// [`RangeError::PastEndOfFlash`] if there are more bytes than the flash holds.
    pub const fn new(bytes: &'a [u8]) -> Result<Self, RangeError> {
        match Memory::Mtv312m.check_fits(0, bytes.len()) {
            Ok(()) => Ok(Self(bytes)),
            Err(error) => Err(error),
        }
    }
}

impl<'a> TryFrom<&'a [u8]> for SliceImage<'a> {
    type Error = RangeError;

    fn try_from(bytes: &'a [u8]) -> Result<Self, RangeError> {
        Self::new(bytes)
    }
}

impl Image for SliceImage<'_> {
    type Error = Infallible;

    fn read_page(&mut self, page: u8, buffer: &mut [u8; PAGE_SIZE]) -> Result<(), Infallible> {
        buffer.fill(ERASED);
        copy_start(
            buffer,
            self.0
                .chunks(PAGE_SIZE)
                .nth(page.into())
                .unwrap_or_default(),
        );
        Ok(())
    }
}

/// An [`Image`] in part of a NOR flash, with erased flash after it, so that one microcontroller can
/// program another without 64 KiB of RAM.
#[derive(Debug)]
pub struct NorFlashImage<'a, F> {
    flash: &'a mut F,
    range: Range<u32>,
}

impl<'a, F: ReadNorFlash> NorFlashImage<'a, F> {
    /// Takes the bytes at `range` of `flash` to start at the chip's address 0. It does no I/O.
    ///
    /// # Errors
    ///
    /// [`RangeError::PastEndOfFlash`] if there are more bytes than the chip holds.
    /// [`RangeError::StorageRange`] if `flash` could not serve every page, which would otherwise
    /// show only when the update was under way.
    pub fn new(flash: &'a mut F, range: Range<u32>) -> Result<Self, RangeError> {
        Memory::Mtv312m.check_fits(0, range.len())?;
        let is_aligned = |bytes: usize| bytes.is_multiple_of(F::READ_SIZE);
        let is_inside = !range.is_empty() && range.end as usize <= flash.capacity();
        if !(is_inside && is_aligned(range.start as usize) && is_aligned(PAGE_SIZE)) {
            return Err(RangeError::StorageRange);
        }
        Ok(Self { flash, range })
    }
}

impl<F: ReadNorFlash> Image for NorFlashImage<'_, F> {
    type Error = F::Error;

    fn read_page(&mut self, page: u8, buffer: &mut [u8; PAGE_SIZE]) -> Result<(), F::Error> {
        let start = (self.range.start).saturating_add(u32::from(page) * PAGE_SIZE as u32);
        let length = (start..self.range.end).len().min(PAGE_SIZE);
        if let Some(words @ [_, ..]) = buffer.get_mut(..length.next_multiple_of(F::READ_SIZE)) {
            self.flash.read(start, words)?;
        }
        buffer.get_mut(length..).unwrap_or_default().fill(ERASED);
        Ok(())
    }
}

/// Copies as much of `from` as fits to the start of `to`.
pub(crate) fn copy_start(to: &mut [u8], from: &[u8]) {
    let length = to.len().min(from.len());
    if let (Some(to), Some(from)) = (to.get_mut(..length), from.get(..length)) {
        to.copy_from_slice(from);
    }
}

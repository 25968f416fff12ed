//! Where an update gets its bytes.

use core::convert::Infallible;

use crate::geometry::check_fits;
use crate::{ERASED, PAGE_SIZE, RangeError};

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
        match check_fits(0, bytes.len()) {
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
        let start = usize::from(page) * PAGE_SIZE;
        for (offset, slot) in buffer.iter_mut().enumerate() {
            *slot = self.0.get(start + offset).copied().unwrap_or(ERASED);
        }
        Ok(())
    }
}

//! The one transfer that E-DDC needs and `I2c` cannot make.

use embedded_hal::i2c::I2c;
#[cfg(feature = "async")]
use embedded_hal_async::i2c::I2c as I2cAsync;

/// An I²C bus that can reach two addresses with no STOP between them.
///
/// A STOP resets the display's segment pointer, so this cannot be made of `I2c` calls.
#[maybe_async_cfg::maybe(sync(keep_self), async(feature = "async", idents(I2c)))]
#[allow(
    async_fn_in_trait,
    reason = "as in embedded-hal-async, futures need not be Send"
)]
pub trait EnhancedDdc: I2c {
    /// Makes one transfer of three messages, with repeated STARTs between them:
    ///
    /// 1. write `segment` to [`SEGMENT_ADDRESS`](crate::SEGMENT_ADDRESS);
    /// 2. write `offset` to [`EDID_ADDRESS`](crate::EDID_ADDRESS);
    /// 3. read `buffer` from the same address.
    ///
    /// # Errors
    /// The bus failed, or any of the three was not acknowledged.
    async fn read_segment(
        &mut self,
        segment: u8,
        offset: u8,
        buffer: &mut [u8],
    ) -> Result<(), Self::Error>;
}

#[maybe_async_cfg::maybe(
    sync(keep_self),
    async(feature = "async", keep_self, idents(EnhancedDdc))
)]
impl<T: EnhancedDdc + ?Sized> EnhancedDdc for &mut T {
    async fn read_segment(
        &mut self,
        segment: u8,
        offset: u8,
        buffer: &mut [u8],
    ) -> Result<(), Self::Error> {
        T::read_segment(self, segment, offset, buffer).await
    }
}

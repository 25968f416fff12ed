//! The two ways to reach the chip's 3-wire interface.

mod pins;
mod spi;

use embedded_hal::delay::DelayNs;
#[cfg(feature = "async")]
use embedded_hal_async::delay::DelayNs as DelayNsAsync;
pub use pins::PinInterface;
pub use spi::SpiInterface;

use crate::frame::Frame;

/// A way to reach the chip: [`PinInterface`] or [`SpiInterface`].
///
/// Name it in code that works with either. Other crates cannot implement it.
#[maybe_async_cfg::maybe(sync(keep_self), async(feature = "async", idents(DelayNs)))]
#[allow(
    async_fn_in_trait,
    reason = "embedded-hal-async's futures are not `Send` either"
)]
pub trait Interface {
    /// The error of the pins or of the SPI device.
    type Error: core::fmt::Debug;

    /// Ends an access that failed or was cancelled, if there is one.
    ///
    /// # Errors
    ///
    /// The bus's.
    #[cfg_attr(doc, doc(hidden))] // A bare `doc(hidden)` breaks maybe-async-cfg's default features.
    fn deselect(&mut self) -> Result<(), Self::Error>;

    /// Makes one access. The result means something only if it is a read.
    ///
    /// # Errors
    ///
    /// The bus's.
    #[cfg_attr(doc, doc(hidden))] // A bare `doc(hidden)` breaks maybe-async-cfg's default features.
    async fn exchange(&mut self, frame: Frame, delay: &mut impl DelayNs)
    -> Result<u8, Self::Error>;
}

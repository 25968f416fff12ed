//! The two buses.

use embedded_hal::{i2c::I2c, spi::SpiDevice};
#[cfg(feature = "async")]
use embedded_hal_async::{i2c::I2c as I2cAsync, spi::SpiDevice as SpiDeviceAsync};

use crate::Address;

/// The chip on an I²C bus. `new_i2c` makes one.
#[derive(Debug)]
pub struct I2cInterface<B> {
    pub(crate) bus: B,
    pub(crate) address: Address,
}

/// The chip on an SPI bus. `new_spi` makes one.
#[derive(Debug)]
pub struct SpiInterface<B> {
    pub(crate) bus: B,
    /// The last transfer did not finish, so SSB may still be low.
    pub(crate) interrupted: bool,
}

pub(crate) mod sealed {
    /// Keeps the raw write out of users' reach: it could address the test registers.
    #[derive(Debug, Clone, Copy)]
    pub struct Transfer<'a>(pub(crate) &'a [u8]);

    pub trait Sealed {
        /// Bytes on the wire, besides the message, in each transfer. The planner needs 0 or 1.
        const OVERHEAD: usize;
    }
}

use sealed::{Sealed, Transfer};

impl<B> Sealed for I2cInterface<B> {
    const OVERHEAD: usize = 1;
}

impl<B> Sealed for SpiInterface<B> {
    const OVERHEAD: usize = 0;
}

/// [`I2cInterface`] or [`SpiInterface`], for code that works on either. It is sealed.
#[maybe_async_cfg::maybe(sync(keep_self), async(feature = "async"))]
#[allow(
    async_fn_in_trait,
    reason = "as in embedded-hal-async, futures need not be `Send`"
)]
pub trait Interface: Sealed {
    /// The bus's error.
    type Error: core::fmt::Debug;

    /// Makes one transfer.
    ///
    /// # Errors
    /// The bus's.
    #[cfg_attr(doc, doc(hidden))] // A bare `doc(hidden)` breaks maybe-async-cfg's default features.
    async fn send(&mut self, transfer: Transfer<'_>) -> Result<(), Self::Error>;
}

#[maybe_async_cfg::maybe(
    sync(keep_self),
    async(keep_self, feature = "async", idents(Interface, I2c))
)]
impl<B: I2c> Interface for I2cInterface<B> {
    type Error = B::Error;

    async fn send(&mut self, transfer: Transfer<'_>) -> Result<(), B::Error> {
        self.bus.write(self.address.get(), transfer.0).await
    }
}

#[maybe_async_cfg::maybe(
    sync(keep_self),
    async(keep_self, feature = "async", idents(Interface, SpiDevice))
)]
impl<B: SpiDevice> Interface for SpiInterface<B> {
    type Error = B::Error;

    async fn send(&mut self, transfer: Transfer<'_>) -> Result<(), B::Error> {
        // A dropped future can leave SSB low, and the chip would then take this transfer's
        // addresses as more data for the last one. An empty transaction raises it.
        if self.interrupted {
            self.bus.transaction(&mut []).await?;
        }
        self.interrupted = true;
        self.bus.write(transfer.0).await?;
        self.interrupted = false;
        Ok(())
    }
}

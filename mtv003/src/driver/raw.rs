//! The driver: single accesses, for examining a chip.

use embedded_hal::delay::DelayNs;
#[cfg(feature = "async")]
use embedded_hal_async::delay::DelayNs as DelayNsAsync;

use super::Mtv003;
#[cfg(feature = "async")]
use super::Mtv003Async;
#[cfg(feature = "async")]
use crate::InterfaceAsync;
use crate::register::{Readable, Writable};
use crate::{Error, Interface};

#[maybe_async_cfg::maybe(sync(keep_self), async(feature = "async", idents(DelayNs, Interface)))]
impl<B: Interface, D: DelayNs> Mtv003<B, D> {
    /// A register as the chip sends it, with the bits that have no meaning. It is for examining a
    /// chip: unlike [`measure`](Self::measure), it checks nothing. Cancelling it is harmless.
    ///
    /// # Errors
    ///
    /// [`Error::Bus`].
    pub async fn read_register(&mut self, register: Readable) -> Result<u8, Error<B::Error>> {
        self.read(register).await
    }

    /// Starts the H count alone, for [`read_register`](Self::read_register), and ends any
    /// measurement. It changes no setting. If cancelled, the count may or may not have started.
    ///
    /// # Errors
    ///
    /// [`Error::Bus`].
    pub async fn start_h_count(&mut self) -> Result<(), Error<B::Error>> {
        self.stage = None;
        self.write(Writable::StartHCount, 0).await
    }

    /// The same for the V count.
    ///
    /// # Errors
    ///
    /// [`Error::Bus`].
    pub async fn start_v_count(&mut self) -> Result<(), Error<B::Error>> {
        self.stage = None;
        self.write(Writable::StartVCount, 0).await
    }
}

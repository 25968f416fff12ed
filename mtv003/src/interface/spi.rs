//! The 3-wire interface on an SPI controller.

use embedded_hal::{delay::DelayNs, spi::SpiDevice};
#[cfg(feature = "async")]
use embedded_hal_async::{delay::DelayNs as DelayNsAsync, spi::SpiDevice as SpiDeviceAsync};

use super::Interface;
#[cfg(feature = "async")]
use super::InterfaceAsync;
use crate::frame::Frame;

/// The chip on an SPI device. [`new_spi`](crate::Mtv003::new_spi) makes one.
#[derive(Debug)]
pub struct SpiInterface<SPI>(pub(crate) SPI);

#[maybe_async_cfg::maybe(
    sync(keep_self),
    async(feature = "async", keep_self, idents(DelayNs, Interface, SpiDevice))
)]
impl<SPI: SpiDevice> Interface for SpiInterface<SPI> {
    type Error = SPI::Error;

    fn deselect(&mut self) -> Result<(), Self::Error> {
        // CS belongs to the device.
        Ok(())
    }

    async fn exchange(&mut self, frame: Frame, _: &mut impl DelayNs) -> Result<u8, Self::Error> {
        let mut bytes = frame.bits().to_be_bytes();
        if frame.is_read() {
            self.0.transfer_in_place(&mut bytes).await?;
        } else {
            self.0.write(&bytes).await?;
        }
        let [_, data] = bytes;
        Ok(data)
    }
}

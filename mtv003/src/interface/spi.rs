//! The 3-wire interface on an SPI controller.

use embedded_hal::{delay::DelayNs, spi::SpiDevice};
#[cfg(feature = "async")]
use embedded_hal_async::{delay::DelayNs as DelayNsAsync, spi::SpiDevice as SpiDeviceAsync};

use super::Interface;
#[cfg(feature = "async")]
use super::InterfaceAsync;
use crate::frame::Frame;

/// The chip on an SPI device: CS to CMDB, SCK to DCK, MISO to DIO, and MOSI to DIO through a
/// resistor of about 4.7 kΩ, which the chip overrides when it answers.
///
/// Set the device up for 8-bit words, most significant bit first, at 2.5 MHz or less (1 MHz leaves
/// time for the resistor). CS must fall 200 ns before the first clock edge and rise no sooner than
/// 100 ns after the last. If you cancel async calls, use a device that raises CS when its
/// transaction is dropped.
///
/// # The SPI mode
///
/// The datasheet's text does not say which DCK edges the chip uses, and **no SPI mode suits every
/// possibility**, because a controller changes MOSI on one edge or the other. [`Pins`](crate::Pins)
/// suits them all, so use it unless you know the edges.
///
/// | The chip samples DIO as DCK | and drives it as DCK | Use |
/// | --- | --- | --- |
/// | rises | falls | mode 0 |
/// | falls | rises or falls | mode 1 |
/// | rises | rises | mode 0 for writes; only `Pins` can read |
///
/// In the wrong mode an access may arrive shifted by a bit, so that even a read can become a write
/// to another register.
#[derive(Debug)]
pub struct Spi<SPI>(SPI);

impl<SPI> Spi<SPI> {
    /// Takes a blocking or async `SpiDevice`.
    pub const fn new(device: SPI) -> Self {
        Self(device)
    }

    /// Gives the device back.
    pub fn release(self) -> SPI {
        self.0
    }
}

#[maybe_async_cfg::maybe(
    sync(keep_self),
    async(feature = "async", keep_self, idents(DelayNs, Interface, SpiDevice))
)]
impl<SPI: SpiDevice> Interface for Spi<SPI> {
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

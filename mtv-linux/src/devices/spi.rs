//! An SPI device through spidev.

use std::fmt;
use std::path::Path;

use embedded_hal::spi::{ErrorType, MODE_0, MODE_1, MODE_2, MODE_3, Mode, Operation, SpiDevice};
use linux_embedded_hal::SpidevDevice;
use linux_embedded_hal::spidev::{SpiModeFlags, Spidev, SpidevOptions};

use super::error::{Device, Error, Kind};

/// An SPI device, such as `/dev/spidev0.0`.
pub struct Spi {
    device: Device,
    spidev: SpidevDevice,
}

impl Spi {
    /// Opens the device for bytes that go MSB first, in `mode`, at `hz` or less. Nothing is sent.
    ///
    /// # Errors
    /// The device cannot be opened, or refuses these settings.
    pub fn open(path: impl AsRef<Path>, mode: Mode, hz: u32) -> Result<Self, Error> {
        let (kind, path) = (Kind::Spi, path.as_ref().to_owned());
        let device = Device { kind, path };
        // spidev keeps whatever the last program set, so nothing is left to its default.
        let options = SpidevOptions::new()
            .mode(match mode {
                MODE_0 => SpiModeFlags::SPI_MODE_0,
                MODE_1 => SpiModeFlags::SPI_MODE_1,
                MODE_2 => SpiModeFlags::SPI_MODE_2,
                MODE_3 => SpiModeFlags::SPI_MODE_3,
            })
            .lsb_first(false)
            .bits_per_word(8)
            .max_speed_hz(hz)
            .build();
        let spidev = Spidev::open(&device.path)
            .and_then(|mut spidev| spidev.configure(&options).map(|()| SpidevDevice(spidev)))
            .map_err(|error| device.cannot_open(error))?;
        Ok(Self { device, spidev })
    }
}

impl ErrorType for Spi {
    type Error = Error;
}

impl SpiDevice for Spi {
    fn transaction(&mut self, operations: &mut [Operation<'_, u8>]) -> Result<(), Error> {
        (self.spidev.transaction(operations)).map_err(|error| self.device.failed(error))
    }
}

impl fmt::Debug for Spi {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Spi").field(&self.device.path).finish()
    }
}

//! An SPI device through spidev.

use std::path::Path;

use anyhow::Result;
use embedded_hal::spi::{MODE_0, MODE_1, MODE_2, MODE_3, Mode};
use linux_embedded_hal::SpidevDevice;
use linux_embedded_hal::spidev::{SpiModeFlags, Spidev, SpidevOptions};

use super::DeviceClass;
use crate::session::SpiPort;

const CLASS: DeviceClass = DeviceClass {
    name: "an SPI device",
    group: "spi",
    how_to_find: "look for /dev/spidev* (on a Raspberry Pi, enable SPI in raspi-config)",
};

pub(crate) fn open_spi(path: &Path, mode: Mode, hz: u32) -> Result<SpiPort> {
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
    let device = Spidev::open(path)
        .and_then(|mut device| device.configure(&options).map(|()| device))
        .map_err(|error| CLASS.explain(path, &error))?;
    Ok(SpiPort::new(SpidevDevice(device), &path.to_string_lossy()))
}

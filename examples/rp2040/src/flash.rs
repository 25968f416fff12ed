//! The end of the program flash, as a flash of its own for the settings.

use embassy_rp::Peri;
use embassy_rp::flash::{Blocking, ERASE_SIZE, Error, Flash, READ_SIZE, WRITE_SIZE};
use embassy_rp::peripherals::FLASH;
use embedded_storage::nor_flash::{ErrorType, NorFlash, ReadNorFlash};
use monitor_core::FlashStorage;

/// `memory.x` keeps the program out of these pages.
const PAGES: u32 = 4;

const CHIP_SIZE: usize = 2048 * 1024;
const SIZE: usize = PAGES as usize * ERASE_SIZE;
const START: u32 = (CHIP_SIZE - SIZE) as u32;

pub struct SettingsFlash(Flash<'static, FLASH, Blocking, CHIP_SIZE>);

pub type Settings = FlashStorage<SettingsFlash, PAGES>;

pub fn settings(flash: Peri<'static, FLASH>) -> Settings {
    FlashStorage::new(SettingsFlash(Flash::new_blocking(flash)))
}

impl ErrorType for SettingsFlash {
    type Error = Error;
}

impl ReadNorFlash for SettingsFlash {
    const READ_SIZE: usize = READ_SIZE;

    fn read(&mut self, offset: u32, bytes: &mut [u8]) -> Result<(), Error> {
        self.0.blocking_read(START + offset, bytes)
    }

    fn capacity(&self) -> usize {
        SIZE
    }
}

impl NorFlash for SettingsFlash {
    const WRITE_SIZE: usize = WRITE_SIZE;
    const ERASE_SIZE: usize = ERASE_SIZE;

    fn erase(&mut self, from: u32, to: u32) -> Result<(), Error> {
        self.0.blocking_erase(START + from, START + to)
    }

    fn write(&mut self, offset: u32, bytes: &[u8]) -> Result<(), Error> {
        self.0.blocking_write(START + offset, bytes)
    }
}

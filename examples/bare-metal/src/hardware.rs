//! A stand-in for a board's HAL that costs a few bytes and may do anything.

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{self, InputPin, OutputPin};
use embedded_hal::i2c::{self, I2c};
use embedded_hal::spi::{self, SpiDevice};
use embedded_storage::nor_flash;
use monitor_firmware::{Record, StorageError};

use crate::{any, keep};

/// Any part of a board: a pin, a bus, a timer, a flash, a display. As in most HALs, it takes no RAM.
#[derive(Clone, Copy, Debug)]
pub struct Hardware;

/// An error of any kind.
#[derive(Clone, Copy, Debug)]
pub struct Fault(i2c::ErrorKind);

impl Hardware {
    /// Reads and writes whatever `data` leads to, and may fail.
    #[inline(never)]
    pub fn operate<T>(data: T) -> Result<(), Fault> {
        keep(data);
        any(Ok(()))
    }
}

impl DelayNs for Hardware {
    #[inline(never)]
    fn delay_ns(&mut self, ns: u32) {
        keep(ns);
    }
}

impl digital::ErrorType for Hardware {
    type Error = Fault;
}

impl OutputPin for Hardware {
    fn set_low(&mut self) -> Result<(), Fault> {
        Self::operate(0_u8)
    }

    fn set_high(&mut self) -> Result<(), Fault> {
        Self::operate(1_u8)
    }
}

impl InputPin for Hardware {
    fn is_high(&mut self) -> Result<bool, Fault> {
        Self::operate(2_u8).map(|()| any(true))
    }

    fn is_low(&mut self) -> Result<bool, Fault> {
        self.is_high().map(|high| !high)
    }
}

impl i2c::ErrorType for Hardware {
    type Error = Fault;
}

impl I2c for Hardware {
    fn transaction(
        &mut self,
        address: u8,
        operations: &mut [i2c::Operation<'_>],
    ) -> Result<(), Fault> {
        Self::operate((address, operations))
    }
}

impl spi::ErrorType for Hardware {
    type Error = Fault;
}

impl SpiDevice for Hardware {
    fn transaction(&mut self, operations: &mut [spi::Operation<'_, u8>]) -> Result<(), Fault> {
        Self::operate(operations)
    }
}

impl i2c::Error for Fault {
    fn kind(&self) -> i2c::ErrorKind {
        self.0
    }
}

impl spi::Error for Fault {
    fn kind(&self) -> spi::ErrorKind {
        spi::ErrorKind::Other
    }
}

impl digital::Error for Fault {
    fn kind(&self) -> digital::ErrorKind {
        digital::ErrorKind::Other
    }
}

impl isp_client::Image for Hardware {
    type Error = Fault;

    fn read_page(
        &mut self,
        page: u8,
        buffer: &mut [u8; isp_client::PAGE_SIZE],
    ) -> Result<(), Fault> {
        Self::operate((page, buffer))
    }
}

impl isp_client::Progress for Hardware {
    fn step(&mut self, step: isp_client::Step) {
        keep(step);
    }
}

impl mtv003::Clock for Hardware {
    fn now_micros(&mut self) -> u64 {
        any(0)
    }
}

impl monitor_firmware::Storage for Hardware {
    fn load(&mut self, record: &mut Record) -> Result<(), StorageError> {
        Self::operate(record).map_err(|_| StorageError)
    }

    fn save(&mut self, record: &Record) -> Result<(), StorageError> {
        Self::operate(record).map_err(|_| StorageError)
    }
}

impl nor_flash::ErrorType for Hardware {
    type Error = Fault;
}

impl nor_flash::ReadNorFlash for Hardware {
    const READ_SIZE: usize = 1;

    fn read(&mut self, offset: u32, bytes: &mut [u8]) -> Result<(), Fault> {
        Self::operate((offset, bytes))
    }

    fn capacity(&self) -> usize {
        any(0)
    }
}

impl nor_flash::NorFlash for Hardware {
    const WRITE_SIZE: usize = 4;
    const ERASE_SIZE: usize = 4096;

    fn erase(&mut self, from: u32, to: u32) -> Result<(), Fault> {
        Self::operate((from, to))
    }

    fn write(&mut self, offset: u32, bytes: &[u8]) -> Result<(), Fault> {
        Self::operate((offset, bytes))
    }
}

impl nor_flash::NorFlashError for Fault {
    fn kind(&self) -> nor_flash::NorFlashErrorKind {
        nor_flash::NorFlashErrorKind::Other
    }
}

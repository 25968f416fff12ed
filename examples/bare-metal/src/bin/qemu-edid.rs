//! Reads the EDID of QEMU's `i2c-ddc` device over the bit-bang port of the mps2-an385, and prints it.

#![no_std]
#![no_main]

use core::convert::Infallible;

use bare_metal::Hardware;
use cortex_m_semihosting::{debug, hprint, hprintln};
use ddc_edid::bitbang::BitBang;
use ddc_edid::{Ddc, Edid};
use embedded_hal::digital::{ErrorType, InputPin, OutputPin};

/// Writing a bit releases that line, and reading gives the levels.
const RELEASE: *mut u32 = 0x4002_A000 as *mut u32;
const PULL_LOW: *mut u32 = 0x4002_A004 as *mut u32;

#[derive(Clone, Copy)]
enum Line {
    Scl = 1,
    Sda = 2,
}

impl Line {
    fn write_to(self, register: *mut u32) -> Result<(), Infallible> {
        // SAFETY: both registers exist on this board, and a write touches only the bits that are set.
        unsafe { register.write_volatile(self as u32) };
        Ok(())
    }
}

impl ErrorType for Line {
    type Error = Infallible;
}

impl OutputPin for Line {
    fn set_low(&mut self) -> Result<(), Infallible> {
        self.write_to(PULL_LOW)
    }

    fn set_high(&mut self) -> Result<(), Infallible> {
        self.write_to(RELEASE)
    }
}

impl InputPin for Line {
    fn is_high(&mut self) -> Result<bool, Infallible> {
        // SAFETY: the register exists on this board, and reading it has no effect.
        Ok(unsafe { RELEASE.read_volatile() } & *self as u32 != 0)
    }

    fn is_low(&mut self) -> Result<bool, Infallible> {
        self.is_high().map(|high| !high)
    }
}

fn print(edid: Edid<'_>) {
    if let (Some(name), Some(timing)) = (edid.name(), edid.preferred_timing()) {
        let (width, height) = (timing.horizontal.active, timing.vertical.active);
        hprintln!(
            "summary {} {} {}x{}",
            edid.manufacturer(),
            name,
            width,
            height
        );
    }
    hprint!("bytes ");
    for byte in edid.as_bytes() {
        hprint!("{:02x}", byte);
    }
    hprintln!();
}

#[cortex_m_rt::entry]
fn main() -> ! {
    // QEMU's bus has no timing, so a delay that does not wait will do.
    let mut ddc = Ddc::new(BitBang::new(Line::Scl, Line::Sda, Hardware), Hardware);
    let mut buffer = [0; 256];
    let status = match ddc.read_edid(&mut buffer) {
        Ok(edid) => {
            print(edid);
            debug::EXIT_SUCCESS
        }
        Err(error) => {
            hprintln!("error {}", error);
            debug::EXIT_FAILURE
        }
    };
    loop {
        debug::exit(status);
    }
}

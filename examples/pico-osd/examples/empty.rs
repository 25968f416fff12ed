//! A program that only boots. Its size is taken from the other's.

#![no_std]
#![no_main]

use panic_halt as _;

#[unsafe(link_section = ".boot2")]
#[used]
static BOOT_LOADER: [u8; 256] = rp2040_boot2::BOOT_LOADER_W25Q080;

#[rp2040_hal::entry]
fn main() -> ! {
    loop {
        cortex_m::asm::wfi();
    }
}

//! The whole reference firmware, with its settings in flash.

#![no_std]
#![no_main]

use bare_metal::run_firmware;
use monitor_firmware::FlashStorage;

#[cortex_m_rt::entry]
fn main() -> ! {
    run_firmware!(FlashStorage<Hardware, 2> = FlashStorage::new(Hardware))
}

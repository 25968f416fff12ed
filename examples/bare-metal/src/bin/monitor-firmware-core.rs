//! The reference firmware on a board's own `Storage`, which shows what `FlashStorage` costs.

#![no_std]
#![no_main]

#[cortex_m_rt::entry]
fn main() -> ! {
    bare_metal::run_firmware!(Hardware = Hardware)
}

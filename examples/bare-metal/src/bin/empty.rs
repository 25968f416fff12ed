//! The program whose size is taken from all the others.

#![no_std]
#![no_main]

use bare_metal::keep;

#[cortex_m_rt::entry]
fn main() -> ! {
    loop {
        keep(0_u8);
    }
}

//! Measures the sync and sets DACs, on pins.

#![no_std]
#![no_main]

use core::time::Duration;

use bare_metal::{Hardware, any, keep, state};
use mtv003::{Dac, Mtv003, PinInterface};

#[cortex_m_rt::entry]
fn main() -> ! {
    let chip = state!(
        Mtv003<PinInterface<Hardware, Hardware, Hardware>, Hardware> =
            Mtv003::new_pins(Hardware, Hardware, Hardware, Hardware)
    );
    keep(chip.init());
    loop {
        keep(chip.measure(&mut || any(0), any(Duration::ZERO)));
        keep(chip.set_dac(any(Dac::Da0), any(0)));
    }
}

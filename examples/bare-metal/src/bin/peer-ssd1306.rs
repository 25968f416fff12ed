//! For comparison: the ssd1306 crate draws in its buffer and sends what changed.

#![no_std]
#![no_main]

use bare_metal::{Hardware, any, keep, state};
use ssd1306::mode::BufferedGraphicsMode;
use ssd1306::prelude::*;
use ssd1306::{I2CDisplayInterface, Ssd1306};

type Size = DisplaySize128x64;

#[cortex_m_rt::entry]
fn main() -> ! {
    let interface = I2CDisplayInterface::new(Hardware);
    let display = state!(
        Ssd1306<I2CInterface<Hardware>, Size, BufferedGraphicsMode<Size>> =
            Ssd1306::new(interface, DisplaySize128x64, DisplayRotation::Rotate0)
                .into_buffered_graphics_mode()
    );
    keep(display.init());
    loop {
        display.set_pixel(any(0), any(0), any(true));
        keep(display.flush());
    }
}

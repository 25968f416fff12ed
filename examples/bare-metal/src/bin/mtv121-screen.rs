//! Draws text in a screen, and sends what changed on SPI.

#![no_std]
#![no_main]

use bare_metal::{Hardware, any, keep, state};
use mtv121::{Budget, Buffered, Mtv121, Position, Screen, SpiInterface, Style};

#[cortex_m_rt::entry]
fn main() -> ! {
    let osd =
        state!(Mtv121<SpiInterface<Hardware>, Buffered> = Mtv121::new_spi(Hardware).buffered());
    let screen = state!(Screen<'static> = Screen::new());
    loop {
        keep(screen.text(any(Position::at::<0, 0>()), any(""), any(Style::default())));
        keep(osd.show(screen));
        keep(osd.show_within(screen, any(Budget::of::<60>())));
    }
}

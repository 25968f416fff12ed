//! Initialises the OSD on SPI, and writes cells, a window and a PWM duty with no buffer.

#![no_std]
#![no_main]

use bare_metal::{Hardware, any, keep, state};
use mtv121::{Mtv121, Position, PwmChannel, SpiInterface, Style, WindowId};

#[cortex_m_rt::entry]
fn main() -> ! {
    let osd = state!(Mtv121<SpiInterface<Hardware>> = Mtv121::new_spi(Hardware));
    keep(osd.init());
    loop {
        let at = any(Position::at::<0, 0>());
        keep(osd.write_glyphs(at, any(&[])));
        keep(osd.write_style(at, any(0), any(Style::default())));
        keep(osd.set_window(any(WindowId::ALL[0]), any(None)));
        keep(osd.set_pwm(any(PwmChannel::ALL[0]), any(0)));
    }
}

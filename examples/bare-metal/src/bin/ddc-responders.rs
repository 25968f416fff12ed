//! Answers DDC1, DDC2B, E-DDC and DDC/CI, with eight controls.

#![no_std]
#![no_main]

use bare_metal::{any, keep, state};
use ddc_edid::ci::VcpCode;
use ddc_edid::monitor::{CiResponder, Control, EdidResponder, Responder, Writable};
use embedded_hal::digital::PinState;

type Responders = (
    EdidResponder<&'static mut [u8]>,
    CiResponder<'static, [Control; 8]>,
);

#[cortex_m_rt::entry]
fn main() -> ! {
    let controls = any([Control::continuous(VcpCode::BRIGHTNESS, 0, 100); 8]);
    let both = state!(
        Responders = (
            EdidResponder::new(any(&mut [][..])).with_writable(any(Writable::Nothing)),
            CiResponder::new(controls, any("")),
        )
    );
    loop {
        keep(both.start(any(0)));
        keep(both.write(any(0)));
        keep(both.read());
        both.stop();
        both.0.scl_fell();
        keep(both.0.vsync(any(PinState::High)));
        keep(both.1.take_change());
        keep(both.1.take_save_request());
    }
}

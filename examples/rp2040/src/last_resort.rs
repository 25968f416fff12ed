//! The panic and fault handlers, which turn the tube off. The watchdog then restarts the chip.

use cortex_m_rt::{ExceptionFrame, exception};
use embassy_rp::pac;

/// Video, deflection, supply and heater, as `main` wires them. Each is on when high.
const SWITCH_PINS: [u32; 4] = [26, 22, 21, 20];

fn tube_off() -> ! {
    cortex_m::interrupt::disable();
    for pin in SWITCH_PINS {
        pac::SIO.gpio_out(0).value_clr().write_value(1 << pin);
    }
    loop {
        cortex_m::asm::wfi();
    }
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    tube_off()
}

#[allow(unsafe_code, reason = "cortex-m-rt requires it of this handler")]
#[exception]
unsafe fn HardFault(_: &ExceptionFrame) -> ! {
    tube_off()
}

#[allow(unsafe_code, reason = "cortex-m-rt requires it of this handler")]
#[exception]
unsafe fn DefaultHandler(_: i16) {
    tube_off()
}

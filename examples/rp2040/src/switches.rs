//! The four switches, and the panic and fault handlers that turn them off. The watchdog then
//! restarts the chip.

use core::sync::atomic::{AtomicU32, Ordering};

use cortex_m_rt::{ExceptionFrame, exception};
use embassy_rp::gpio::Output;
use embassy_rp::peripherals::{PIN_20, PIN_21, PIN_22, PIN_26};
use embassy_rp::{Peri, pac};
use embedded_hal::digital::PinState;
use monitor_core::{Description, Switch, Switches};

/// A bit for each GPIO whose switch is off when it is high.
static OFF_WHEN_HIGH: AtomicU32 = AtomicU32::new(0);

const fn mask(switch: Switch) -> u32 {
    1 << match switch {
        Switch::Heater => 20,
        Switch::Supply => 21,
        Switch::Deflection => 22,
        Switch::Video => 26,
    }
}

/// Takes the pins, with each switch off. The pads reset pulled down, so a switch that is on when low
/// also needs a strong pull-up.
pub fn take(
    monitor: &Description,
    heater: Peri<'static, PIN_20>,
    supply: Peri<'static, PIN_21>,
    deflection: Peri<'static, PIN_22>,
    video: Peri<'static, PIN_26>,
) -> Switches<Output<'static>> {
    let off = |switch| {
        let is_high = monitor.off_state(switch) == PinState::High;
        let others = OFF_WHEN_HIGH.load(Ordering::Relaxed);
        OFF_WHEN_HIGH.store(
            others | (mask(switch) * u32::from(is_high)),
            Ordering::Relaxed,
        );
        is_high.into()
    };
    Switches {
        video: Output::new(video, off(Switch::Video)),
        deflection: Output::new(deflection, off(Switch::Deflection)),
        supply: Output::new(supply, off(Switch::Supply)),
        heater: Output::new(heater, off(Switch::Heater)),
    }
}

/// Turns switches off from an interrupt, in this order.
pub(crate) fn turn_off(switches: &[Switch]) {
    let (pins, off_when_high) = (pac::SIO.gpio_out(0), OFF_WHEN_HIGH.load(Ordering::Relaxed));
    for &switch in switches {
        pins.value_set().write_value(mask(switch) & off_when_high);
        pins.value_clr().write_value(mask(switch) & !off_when_high);
    }
}

fn tube_off() -> ! {
    cortex_m::interrupt::disable();
    turn_off(&[
        Switch::Video,
        Switch::Deflection,
        Switch::Supply,
        Switch::Heater,
    ]);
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

//! Waits shorter than the timer's tick of 1 µs.

use embedded_hal::delay::DelayNs;

/// At the RP2040's fastest rated clock, so that no wait is ever too short.
const NS_PER_CYCLE: u32 = 5;

/// Counts cycles. On the timer, each of the 49 waits in an MTV003 access would take up to 2 µs.
pub struct CycleDelay;

impl DelayNs for CycleDelay {
    fn delay_ns(&mut self, ns: u32) {
        cortex_m::asm::delay(ns.div_ceil(NS_PER_CYCLE));
    }
}

//! Waits shorter than the timer's tick of 1 µs.

use embedded_hal::delay::DelayNs;

/// Counts cycles. On the timer, each of the 49 waits in an MTV003 access would take up to 2 µs.
pub struct CycleDelay;

impl DelayNs for CycleDelay {
    #[inline]
    fn delay_ns(&mut self, ns: u32) {
        // A turn of this loop takes three cycles, which is 24 ns at 125 MHz. The core has no divide
        // instruction, and 11/256 is just over 1/24.
        cortex_m::asm::delay((((ns >> 4) + 1) * 11) >> 4);
    }
}

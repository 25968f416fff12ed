//! The five interrupts, their two priorities, and the pins that raise two of them.

use super::Core;
use super::sfr::{
    ALL_ENABLED, COUNT_PIN, EXTERNAL_FLAG, IDLE, IE, INTERRUPT_PIN, IP, ON_EDGE, PCON, RECEIVED,
    SCON, SENT, TCON, TIMER_FLAG,
};

/// The register and the flags of each source, in the order of their vectors and of the bits of IE.
const SOURCES: [(u8, u8); 5] = [
    (TCON, EXTERNAL_FLAG),
    (TCON, TIMER_FLAG),
    (TCON, EXTERNAL_FLAG << 2),
    (TCON, TIMER_FLAG << 2),
    (SCON, SENT | RECEIVED),
];

#[derive(Clone, Debug, Default)]
pub(super) struct Interrupts {
    /// One more instruction runs after `RETI` or a write to IE or IP.
    pub(super) held_off: bool,
    serving_low: bool,
    serving_high: bool,
    /// The pins of port 3 that were low when last sampled.
    pub(super) low_pins: u8,
}

impl Core {
    pub(crate) fn is_in_interrupt(&self) -> bool {
        self.interrupts.serving_low || self.interrupts.serving_high
    }

    /// Acts on the levels of port 3, which holds the interrupt and counter inputs.
    pub(super) fn sample_pins(&mut self, levels: u8) {
        let fallen = !levels & !std::mem::replace(&mut self.interrupts.low_pins, !levels);
        for n in 0..2 {
            let (pin, flag) = (INTERRUPT_PIN << n, EXTERNAL_FLAG << (2 * n));
            if self.sfr(TCON) & ON_EDGE << (2 * n) == 0 {
                self.set_flag(TCON, flag, levels & pin == 0);
            } else if fallen & pin != 0 {
                self.set_flag(TCON, flag, true);
            }
            if fallen & COUNT_PIN << n != 0 {
                self.count_pulse(n);
            }
        }
    }

    /// Calls the most urgent interrupt that is due, and says whether there was one.
    pub(super) fn take_interrupt(&mut self) -> bool {
        let enabled = self.sfr(IE);
        if enabled & ALL_ENABLED == 0 || self.interrupts.serving_high {
            return false;
        }
        let raised = |n: usize| u8::from(self.sfr(SOURCES[n].0) & SOURCES[n].1 != 0) << n;
        let due = (0..SOURCES.len()).map(raised).sum::<u8>() & enabled;
        let source = match due & self.sfr(IP) {
            0 if due == 0 || self.interrupts.serving_low => return false,
            0 => {
                self.interrupts.serving_low = true;
                due.trailing_zeros()
            }
            urgent => {
                self.interrupts.serving_high = true;
                urgent.trailing_zeros()
            }
        };
        // The serial port's flags are left for the program to clear.
        if let (TCON, flag) = SOURCES[source as usize] {
            self.set_flag(TCON, flag, false);
        }
        self.set_flag(PCON, IDLE, false);
        self.call(3 + 8 * source as u16);
        self.now += 2 * self.cycle;
        true
    }

    pub(super) fn end_interrupt(&mut self) {
        let interrupts = &mut self.interrupts;
        if !std::mem::take(&mut interrupts.serving_high) {
            interrupts.serving_low = false;
        }
        interrupts.held_off = true;
        self.end_batch();
    }
}

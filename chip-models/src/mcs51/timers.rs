//! The two timers, and the serial port's transmitter, which timer 1 clocks.
//!
//! Nothing is counted as instructions run. The counts are updated when they are
//! read, and when one is about to raise a flag.

use super::sfr::{
    COUNTS_PIN, DOUBLE_BAUD, GATED, INTERRUPT_PIN, PCON, SCON, SENT, TCON, TH0, TH1, TIMER_FLAG,
    TIMER_RUNS, TL0, TL1, TMOD,
};
use super::{Core, Nanos};

#[derive(Clone, Debug)]
pub(super) struct Timers {
    updated_at: Nanos,
    sending: Option<Sending>,
}

impl Timers {
    pub(super) fn new(now: Nanos) -> Self {
        Self {
            updated_at: now,
            sending: None,
        }
    }
}

/// How long the serial port still needs for its byte.
#[derive(Clone, Copy, Debug)]
enum Sending {
    Cycles(u64),
    Overflows(u64),
}

/// One counter, as the mode arranges it.
#[derive(Clone, Copy)]
struct Counter {
    low: u8,
    low_bits: u8,
    /// The register that holds the upper bits, if any does.
    high: Option<u8>,
    reload: u8,
    /// What it sets in TCON when it overflows.
    flag: u8,
    counts_pin: bool,
}

impl Counter {
    fn period(self) -> u64 {
        1 << (self.low_bits + self.high.map_or(0, |_| 8))
    }
}

impl Core {
    /// Timer 0, timer 1 or, for 2, the upper half of a split timer 0, if it is running.
    fn counter(&self, n: u8) -> Option<Counter> {
        let is_split = self.sfr(TMOD) & 3 == 3;
        let runs = |n: u8| self.sfr(TCON) & TIMER_RUNS << (2 * n) != 0;
        let eight_bits = |low, flag| Counter {
            low,
            low_bits: 8,
            high: None,
            reload: 0,
            flag,
            counts_pin: false,
        };
        if n == 2 {
            return (is_split && runs(1)).then(|| eight_bits(TH0, TIMER_FLAG << 2));
        }
        // The split timer takes over timer 1's run bit and flag.
        let is_taken_over = n == 1 && is_split;
        let control = self.sfr(TMOD) >> (4 * n);
        let is_gated = control & GATED != 0 && self.interrupts.low_pins & INTERRUPT_PIN << n != 0;
        if is_gated || !(runs(n) || is_taken_over) {
            return None;
        }
        let (low, high) = [(TL0, TH0), (TL1, TH1)][usize::from(n)];
        let mut counter = eight_bits(low, u8::from(!is_taken_over) * (TIMER_FLAG << (2 * n)));
        counter.counts_pin = control & COUNTS_PIN != 0;
        match control & 3 {
            0 => (counter.low_bits, counter.high) = (5, Some(high)),
            1 => counter.high = Some(high),
            2 => counter.reload = self.sfr(high),
            _ if n == 1 => return None,
            _ => {}
        }
        Some(counter)
    }

    fn timer(&self, n: u8) -> Option<Counter> {
        self.counter(n).filter(|counter| !counter.counts_pin)
    }

    fn count_of(&self, counter: Counter) -> u64 {
        let low = u64::from(self.sfr(counter.low)) % (1 << counter.low_bits);
        u64::from(counter.high.map_or(0, |high| self.sfr(high))) << counter.low_bits | low
    }

    fn count(&mut self, counter: Counter, pulses: u64) {
        let mut count = self.count_of(counter) + pulses;
        if let Some(excess) = count.checked_sub(counter.period()) {
            let period = counter.period() - u64::from(counter.reload);
            count = u64::from(counter.reload) + excess % period;
            self.set_flag(TCON, counter.flag, true);
            if let (TL1, Some(Sending::Overflows(left))) = (counter.low, &mut self.timers.sending) {
                *left = left.saturating_sub(1 + excess / period);
            }
        }
        let mask = u8::MAX >> (8 - counter.low_bits);
        self.set_sfr(
            counter.low,
            self.sfr(counter.low) & !mask | count as u8 & mask,
        );
        if let Some(high) = counter.high {
            self.set_sfr(high, (count >> counter.low_bits) as u8);
        }
    }

    /// The counter input of timer `n` has fallen.
    pub(super) fn count_pulse(&mut self, n: u8) {
        if let Some(counter) = self.counter(n).filter(|counter| counter.counts_pin) {
            self.count(counter, 1);
        }
    }

    pub(super) fn update_timers(&mut self) {
        let cycles = (self.now - self.timers.updated_at) / self.cycle;
        if cycles == 0 {
            return;
        }
        self.timers.updated_at += cycles * self.cycle;
        for n in 0..3 {
            if let Some(timer) = self.timer(n) {
                self.count(timer, cycles);
            }
        }
        if let Some(Sending::Cycles(left)) = &mut self.timers.sending {
            *left = left.saturating_sub(cycles);
        }
        if let Some(Sending::Cycles(0) | Sending::Overflows(0)) = self.timers.sending {
            self.timers.sending = None;
            self.set_flag(SCON, SENT, true);
        }
    }

    /// When a flag will next be raised.
    pub(super) fn next_timer_event(&self) -> Nanos {
        let to_overflow = |timer: Counter| timer.period() - self.count_of(timer);
        let mut cycles = match self.timers.sending {
            Some(Sending::Cycles(left)) => Some(left),
            Some(Sending::Overflows(left)) => (self.timer(1)).map(|timer| {
                to_overflow(timer)
                    + left.saturating_sub(1) * (timer.period() - u64::from(timer.reload))
            }),
            None => None,
        };
        for n in 0..3 {
            if let Some(timer) = self
                .timer(n)
                .filter(|timer| timer.flag & !self.sfr(TCON) != 0)
            {
                cycles = Some(cycles.unwrap_or(u64::MAX).min(to_overflow(timer)));
            }
        }
        cycles.map_or(Nanos::MAX, |cycles| self.now + cycles * self.cycle)
    }

    /// The program has written SBUF. The flag is raised as the stop bit begins.
    pub(super) fn start_sending(&mut self) {
        let ticks_a_bit = if self.sfr(PCON) & DOUBLE_BAUD == 0 {
            32
        } else {
            16
        };
        self.timers.sending = Some(match self.sfr(SCON) >> 6 {
            0 => Sending::Cycles(9),
            1 => Sending::Overflows(9 * ticks_a_bit),
            // A tick is two clocks, and so a sixth of a cycle.
            2 => Sending::Cycles(10 * ticks_a_bit / 6),
            _ => Sending::Overflows(10 * ticks_a_bit),
        });
    }
}

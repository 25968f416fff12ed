//! The 8051 core of the MTV312M and the MTV230M: 256 bytes of RAM, two timers, five interrupts and
//! a serial port.
//!
//! [`Mtv312m::with_core`](crate::mtv312m::Mtv312m::with_core) runs it inside the chip.
//! [`Standalone`] runs it with nothing around it but RAM.

mod execute;
mod interrupts;
mod memory;
mod sfr;
mod standalone;
mod timers;

pub(crate) use sfr::{EXTERNAL_0_ENABLED, IE, PORTS, SCON};
pub use standalone::Standalone;

use sfr::{IDLE, PCON, POWER_DOWN, SP};

/// The whole address space of the program.
pub(crate) type Code = [u8; 0x1_0000];

/// Virtual time in nanoseconds, which is much faster to add up than a `Duration`.
pub(crate) type Nanos = u64;

/// A machine cycle is 12 clocks of the 12 MHz crystal.
pub(crate) const CYCLE: Nanos = 1_000;

/// The external memory, ports and peripherals that the core is connected to.
pub(crate) trait System {
    /// `MOVX` to the accumulator.
    fn read(&mut self, address: u16, now: Nanos) -> u8;

    /// `MOVX` from the accumulator.
    fn write(&mut self, address: u16, byte: u8, now: Nanos);

    /// The pins of `port` that nothing outside the core pulls low.
    fn released(&self, _port: u8) -> u8 {
        0xFF
    }

    /// The program has written `latch` to `port`.
    fn drive(&mut self, _port: u8, _latch: u8) {}

    /// The program has read these bits of a port or of the timers' or the serial port's flags.
    fn note_poll(&mut self, _sfr: u8, _bits: u8) {}

    /// The program has used a register or an opcode that an 8051 does not have.
    fn note_unknown(&mut self, _what: Unknown) {}

    /// Whether the last access changed something that the core's owner must act on at once.
    fn wants_attention(&self) -> bool {
        false
    }
}

#[derive(Clone, Copy)]
pub(crate) enum Unknown {
    SfrRead(u8),
    SfrWrite(u8),
    Opcode,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Activity {
    Running,
    /// The timers run, and an interrupt wakes the core.
    Idle,
    /// The oscillator has stopped.
    PoweredDown,
}

#[derive(Clone, Debug)]
pub(crate) struct Core {
    pub(crate) pc: u16,
    pub(crate) now: Nanos,
    cycle: Nanos,
    ram: [u8; 256],
    /// By address, so only the upper half is used.
    sfr: [u8; 256],
    /// No interrupt can come before this time, so instructions run in a batch with no checks.
    batch_until: Nanos,
    timers: timers::Timers,
    interrupts: interrupts::Interrupts,
}

impl Core {
    /// The core after power comes on at `now`. Real RAM is undefined then, and this is zeroed.
    pub(crate) fn new(now: Nanos) -> Self {
        let mut sfr = [0; 256];
        sfr[usize::from(SP)] = 7;
        for port in PORTS {
            sfr[usize::from(port)] = 0xFF;
        }
        Self {
            pc: 0,
            now,
            cycle: CYCLE,
            ram: [0; 256],
            sfr,
            batch_until: 0,
            timers: timers::Timers::new(now),
            interrupts: interrupts::Interrupts::default(),
        }
    }

    /// A reset leaves the RAM as it is.
    pub(crate) fn reset(&mut self) {
        *self = Self {
            ram: self.ram,
            ..Self::new(self.now)
        };
    }

    pub(crate) fn set_cycle(&mut self, cycle: Nanos) {
        if cycle != self.cycle {
            self.update_timers();
            self.cycle = cycle;
        }
    }

    pub(crate) fn activity(&self) -> Activity {
        match self.sfr(PCON) {
            pcon if pcon & POWER_DOWN != 0 => Activity::PoweredDown,
            pcon if pcon & IDLE != 0 => Activity::Idle,
            _ => Activity::Running,
        }
    }

    /// Takes an interrupt, or idles, or runs one or more instructions until `until`. It
    /// returns early whenever an interrupt may be due or `system` wants attention.
    pub(crate) fn advance(&mut self, code: &Code, system: &mut impl System, until: Nanos) {
        if self.activity() == Activity::PoweredDown {
            self.now = self.now.max(until);
            return;
        }
        self.update_timers();
        self.sample_pins(self.sfr(sfr::P3) & system.released(3));
        let held_off = std::mem::take(&mut self.interrupts.held_off);
        if !held_off && self.take_interrupt() {
            return;
        }
        let limit = if held_off { self.now } else { until };
        self.batch_until = limit.min(self.next_timer_event());
        if self.activity() == Activity::Idle {
            let rest = self.batch_until.saturating_sub(self.now);
            self.now += rest.div_ceil(self.cycle).max(1) * self.cycle;
            return;
        }
        loop {
            self.execute(code, system);
            if self.now >= self.batch_until {
                break;
            }
        }
    }

    /// Ends the batch after this instruction, so that interrupts and events are checked.
    fn end_batch(&mut self) {
        self.batch_until = 0;
    }
}

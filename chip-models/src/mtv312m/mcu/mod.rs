//! The chip running its flash: the core, the peripherals, and what happens to them as time passes.

mod master;
mod other_chips;
mod peripherals;
mod record;
mod slaves;
mod sync;

use std::time::Duration;

pub use record::{Crash, Register, Unmodelled};
pub(super) use record::{Record, XfrBits};

use super::part::ISP_ADDRESS;
use super::{Inputs, Mode, Part, State};
use crate::mcs51::{Activity, CYCLE, Code, Core, Nanos};
use peripherals::{CoreBus, MASTER_BYTE_DONE, Peripherals};

/// The soonest that ISP takes the flash from the 8051.
const HANDOVER: Nanos = 15_000;

/// A slave would hold the clock for ever if its firmware hung. Hosts give up sooner than this.
const LONGEST_HOLD: Nanos = 100_000_000;

pub(super) fn nanos(time: Duration) -> Nanos {
    Nanos::try_from(time.as_nanos()).unwrap_or(Nanos::MAX / 2)
}

/// It works on a [`State`], which holds the flash, the DDC RAM and the mode.
#[derive(Clone, Debug)]
pub(super) struct Mcu {
    pub(super) core: Core,
    pub(super) peripherals: Peripherals,
}

impl Mcu {
    pub(super) fn new(part: Part, inputs: Inputs, now: Duration) -> Self {
        Self {
            core: Core::new(nanos(now)),
            peripherals: Peripherals::new(part, inputs),
        }
    }

    pub(super) fn now(&self) -> Duration {
        Duration::from_nanos(self.core.now)
    }

    /// Starts the program again. The RAMs and the board stay as they are.
    pub(super) fn reset(&mut self) {
        self.core.reset();
        let fresh = Peripherals::new(self.peripherals.part, self.peripherals.inputs);
        let old = std::mem::replace(&mut self.peripherals, fresh);
        let new = &mut self.peripherals;
        (new.record, new.blocked_write) = (old.record, old.blocked_write);
        (new.auxiliary_ram, new.other_chips) = (old.auxiliary_ram, old.other_chips);
    }

    /// The 7-bit address of ISP's data half.
    pub(super) fn isp_address(&self) -> u8 {
        self.peripherals.setting(ISP_ADDRESS) >> 2 << 1
    }

    pub(super) fn run_until(&mut self, state: &mut State, time: Duration) {
        let until = nanos(time);
        while self.core.now < until {
            self.advance(state, until);
        }
    }

    /// Runs for as long as a slave holds the host's clock low.
    pub(super) fn run_while_holding_clock(&mut self, state: &mut State) {
        let until = self.core.now + LONGEST_HOLD;
        while self.peripherals.holds_clock() && self.core.now < until {
            self.advance(state, until);
        }
    }

    /// Runs for one instruction at least, and at most to `until` or the next event.
    pub(super) fn advance(&mut self, state: &mut State, until: Nanos) {
        let chip = &mut self.peripherals;
        // ISP that the firmware did not enter, as in a restored state, leaves the core stopped.
        let is_stopped = state.mode == Mode::Isp && chip.isp_enabled_at.is_none();
        if state.mode == Mode::Bricked || is_stopped {
            self.core.now = until;
            return;
        }
        let deadline = match (chip.isp_enabled_at, state.mode) {
            (None, _) => chip.watchdog_expires_at,
            (Some(enabled_at), Mode::Running) => Some(enabled_at + HANDOVER),
            _ => None,
        };
        let events = [deadline, chip.master_done_at, Some(chip.sync.next_frame)];
        let until = events.into_iter().flatten().fold(until, Nanos::min);
        let code: &Code = (state.flash.as_slice().try_into()).expect("the flash is always 64 KiB");
        let ddc_ram = &mut state.ddc_ram;
        self.core
            .advance(code, &mut CoreBus { chip, ddc_ram }, until);
        self.act_on_events(state);
    }

    fn act_on_events(&mut self, state: &mut State) {
        let (chip, now) = (&mut self.peripherals, self.core.now);
        if std::mem::take(&mut chip.wants_attention) {
            self.core
                .set_cycle(CYCLE >> chip.field(chip.part.layout().double_rate));
        }
        if chip.master_done_at.take_if(|at| *at <= now).is_some() {
            chip.bus_flags |= MASTER_BYTE_DONE;
        }
        if chip.sync.next_frame <= now {
            chip.sync.begin_frame(chip.inputs.sync, now);
        }
        match chip.isp_enabled_at {
            Some(at) if now < at + HANDOVER => {}
            Some(_) if self.core.activity() == Activity::Idle => state.mode = Mode::Isp,
            Some(_) => {
                let was_idle = state.mode == Mode::Isp;
                chip.record.crash = Some(if was_idle {
                    Crash::Woken
                } else {
                    Crash::NotIdle
                });
                state.mode = Mode::Bricked;
            }
            None if chip.watchdog_expires_at.is_some_and(|at| at <= now) => {
                chip.record.watchdog_resets += 1;
                self.reset();
            }
            None => {}
        }
    }
}

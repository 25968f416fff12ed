//! One boot of the image, with a 100 kHz I²C host.

use std::collections::{BTreeMap, BTreeSet};
use std::time::Duration;

use super::{Caution, Context, Entry, Sighting, Surroundings, Wait, Way, part_hint};
use crate::i2c::{Ack, Direction};
use crate::mcs51::{Activity, EXTERNAL_0_ENABLED, IE, SCON};
use crate::mtv312m::mcu::{Mcu, Record};
use crate::mtv312m::part::Slave;
use crate::mtv312m::{Inputs, Mode, PortPin, Register, State, Unmodelled};

const BYTE_TIME: Duration = Duration::from_micros(90);
const CLOCK_TIME: Duration = Duration::from_micros(10);

/// ISP must last as long as a flash takes.
const ISP_DURATION: Duration = Duration::from_secs(10);

/// How long the firmware is followed, an instruction at a time, to find its loop.
const WATCH_TIME: Duration = Duration::from_millis(300);

#[derive(Clone)]
pub(super) struct Trial<'a> {
    context: &'a Context<'a>,
    surroundings: Surroundings,
    mcu: Mcu,
    state: State,
    /// A watchdog reset turns the slaves off, so their addresses are collected as it goes.
    listens_at: BTreeSet<u8>,
}

impl<'a> Trial<'a> {
    pub(super) fn new(
        context: &'a Context<'a>,
        surroundings: Surroundings,
        inputs: Inputs,
    ) -> Self {
        let rehearsal = context.rehearsal;
        Self {
            context,
            surroundings,
            mcu: Mcu::new(rehearsal.part, surroundings.around(inputs), Duration::ZERO),
            state: State {
                flash: rehearsal.flash.clone(),
                ..State::default()
            },
            listens_at: BTreeSet::new(),
        }
    }

    pub(super) fn age(&self) -> Duration {
        self.mcu.now()
    }

    pub(super) fn record(&self) -> &Record {
        &self.mcu.peripherals.record
    }

    /// Whether the firmware is still running and the rehearsal has time left.
    pub(super) fn is_running(&self) -> bool {
        self.state.mode == Mode::Running && !self.context.is_out_of_time()
    }

    /// Lets `time` pass, or less if the firmware stops running.
    pub(super) fn wait(&mut self, time: Duration) {
        let end = self.age() + time;
        while self.is_running() && self.age() < end {
            let slice = (end - self.age()).min(Duration::from_millis(20));
            self.run(slice);
            let time_left = &self.context.time_left;
            time_left.update(|left| left.saturating_sub(slice));
            let slaves =
                [Slave::A, Slave::B].map(|slave| self.mcu.peripherals.slave_address(slave));
            self.listens_at.extend(slaves.into_iter().flatten());
        }
        self.context
            .reads_board
            .update(|was| was || self.record().sensed_board);
        if self.age() > self.context.likelier_part.get().0 {
            let (part, written) = (self.context.rehearsal.part, &self.record().xfr_bits_set);
            let likelier = part_hint::likelier_than(part, written);
            self.context.likelier_part.set((self.age(), likelier));
        }
    }

    fn run(&mut self, time: Duration) {
        self.mcu.run_until(&mut self.state, self.mcu.now() + time);
    }

    /// The addresses at which the firmware itself would get a message now.
    pub(super) fn firmware_addresses(&self) -> Vec<u8> {
        let chip = &self.mcu.peripherals;
        let slaves = [Slave::A, Slave::B]
            .into_iter()
            .filter(|&slave| chip.is_buffered(slave));
        Vec::from_iter(slaves.filter_map(|slave| chip.slave_address(slave)))
    }

    /// The pins that the firmware has read, or would be interrupted by.
    pub(super) fn sensed_pins(&self) -> Vec<PortPin> {
        let has_int0 = self.mcu.core.sfr(IE) & EXTERNAL_0_ENABLED == EXTERNAL_0_ENABLED;
        let unheld = !self.mcu.peripherals.inputs.low_pins;
        let is_sensed = |pin: &PortPin| {
            self.record().pins_read & unheld & pin.mask() != 0
                || has_int0 && (pin.port(), pin.bit()) == (3, 2)
        };
        Vec::from_iter(self.context.rehearsal.part.input_pins().filter(is_sensed))
    }

    /// Says whether the address was acknowledged. It stops at the first NACK.
    pub(super) fn send(&mut self, address: u8, bytes: &[u8]) -> bool {
        self.mcu.peripherals.host_starts();
        self.run(BYTE_TIME);
        let chip = &mut self.mcu.peripherals;
        let address_ack = chip.host_addresses(address, Direction::Write);
        let (mut ack, mut bytes) = (address_ack, bytes.iter());
        while let (Ack::Acknowledge, Some(&byte)) = (ack, bytes.next()) {
            self.run(BYTE_TIME);
            ack = self.mcu.peripherals.host_writes(&mut self.state, byte);
            self.mcu.run_while_holding_clock(&mut self.state);
        }
        self.run(2 * CLOCK_TIME);
        self.mcu.peripherals.host_stops();
        address_ack == Ack::Acknowledge
    }

    fn unusable_isp_address(&self) -> Option<u8> {
        let address = self.mcu.isp_address();
        (self.state.mode == Mode::Isp && !(0x08..=0x76).contains(&address)).then_some(address)
    }

    /// The entry, if the chip is in ISP and stays there while a host uses it.
    pub(super) fn entry(&mut self, way: Way) -> Option<Entry> {
        let isp_address = self.mcu.isp_address();
        if self.state.mode == Mode::Isp {
            // The other slaves see the STARTs and STOPs of ISP, and may interrupt for them.
            self.mcu.peripherals.host_starts();
            self.send(isp_address, &[]);
            self.run(ISP_DURATION);
        }
        if self.state.mode != Mode::Isp || self.unusable_isp_address().is_some() {
            return None;
        }
        let mut unmodelled = self.record().unmodelled.iter().copied();
        let guess = unmodelled.find(|act| !matches!(act, Unmodelled::Write(_)));
        let pins_off = (!self.mcu.peripherals.has_host_pins()).then_some(Caution::HostPinsOff);
        Some(Entry {
            way,
            isp_address,
            surroundings: self.surroundings,
            cautions: Vec::from_iter(pins_off.into_iter().chain(guess.map(Caution::Unmodelled))),
        })
    }

    fn watch(&mut self) -> Wait {
        let (end, assumed_reads) = (self.age() + WATCH_TIME, self.record().assumed_reads);
        let (mut span, mut polls) = (None, BTreeMap::<Register, u32>::new());
        while self.state.mode == Mode::Running && self.age() < end {
            let (pc, is_interrupted) = (self.mcu.core.pc, self.mcu.core.is_in_interrupt());
            self.mcu.peripherals.record.last_poll = None;
            self.mcu.advance(&mut self.state, 0);
            if !is_interrupted {
                let (low, high) = span.unwrap_or((pc, pc));
                span = Some((pc.min(low), pc.max(high)));
            }
            let last_poll = self.record().last_poll;
            if let Some(register) = last_poll.filter(|_| !is_interrupted || span.is_none()) {
                *polls.entry(register).or_default() += 1;
            }
        }
        let (low, high) = span.unwrap_or((self.mcu.core.pc, self.mcu.core.pc));
        let mut polls = Vec::from_iter(polls);
        polls.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
        Wait {
            addresses: low..=high,
            polls: Vec::from_iter(polls.into_iter().map(|(register, _)| register)),
            is_asleep: self.mcu.core.activity() != Activity::Running,
            asks_others: self.record().assumed_reads > assumed_reads,
        }
    }

    /// Describes firmware that has not entered. `message` is what it was being sent.
    pub(super) fn sighting(mut self, message: Option<(u8, &[u8])>) -> Sighting {
        let wait = self.watch();
        let taken = self.record().bytes_taken;
        for address in self.firmware_addresses() {
            self.send(address, message.map_or(&[0], |(_, bytes)| bytes));
            self.run(WATCH_TIME);
        }
        let record = self.record();
        let takes_messages = record.bytes_taken > taken;
        // Every register but the core's timers and the slaves' flags depends on the board.
        let is_outside = |register: &Register| match *register {
            Register::Sfr(address) => address == SCON || address & 0x0F == 0,
            Register::External(address, _) => !matches!(address, 0xF00..=0xF09),
            Register::Pin(_) => true,
        };
        let may_be_blocked = record.assumed_reads > 0 || wait.polls.iter().any(is_outside);
        let has_stopped = self.state.mode != Mode::Running;
        let has_had_time = self.age() >= super::TIME_LIMIT;
        Sighting {
            surroundings: self.surroundings,
            listens_at: Vec::from_iter(self.listens_at.iter().copied()),
            host_pins_off: !self.mcu.peripherals.has_host_pins(),
            takes_messages,
            watchdog_resets: record.watchdog_resets,
            crash: record.crash,
            unusable_isp_address: self.unusable_isp_address(),
            unmodelled: Vec::from_iter(record.unmodelled.iter().copied()),
            is_conclusive: has_stopped
                || has_had_time && !wait.asks_others && (takes_messages || !may_be_blocked),
            wait,
        }
    }
}

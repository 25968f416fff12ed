//! The registers, and what reading and writing them does.

use std::time::Duration;

use super::counter::{self, Counter};
use super::{
    CompositeCount, CountOverlap, Dac, ForcedPolarity, Initialisation, NAME, OpenPoints, Polarity,
    PresenceAfterReset, SyncInput, SyncSource, UnspecifiedBits,
};
use crate::{Board, Level, ViolationKind};

/// The internal clock that the datasheet's figures assume.
pub(super) const NOMINAL_CLOCK_HZ: u32 = 4_000_000;

const CLK4M: u8 = 0x01;
const TEST: u8 = 0x02;
pub(super) const HVCVS: u8 = 0x40;

/// The crystal between X1 and X2.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Crystal {
    /// 4 MHz, which needs CLK4M set.
    Mhz4,
    /// 8 MHz.
    #[default]
    Mhz8,
}

/// What an MTV003 remembers, as plain data. A count that is still running is left out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct State {
    /// The value last written to each register that holds one, by number. Bit 0 is DA0.
    pub written: [u8; 32],
    /// The finished H count.
    pub h_count: Option<u16>,
    /// The finished V count.
    pub v_count: Option<u16>,
}

impl Default for State {
    /// The state after power-on or a Reg17 write.
    fn default() -> Self {
        let mut written = [0; 32];
        for dac in Dac::ALL {
            written[dac.register()] = 0x80;
        }
        Self {
            written,
            h_count: None,
            v_count: None,
        }
    }
}

#[derive(Clone, Copy)]
struct Initialising {
    since: Duration,
    nominal_time: Duration,
    cause: &'static str,
}

pub(super) struct Chip {
    pub(super) open: OpenPoints,
    pub(super) crystal: Crystal,
    pub(super) source: SyncSource,
    /// A source that takes over at a later time.
    pub(super) next_source: Option<(Duration, SyncSource)>,
    pub(super) written: [u8; 32],
    h_counter: Counter,
    v_counter: Counter,
    initialising: Option<Initialising>,
    /// How far the counters have been run.
    now: Duration,
}

impl Chip {
    pub(super) fn new(now: Duration) -> Self {
        let mut chip = Self {
            open: OpenPoints::default(),
            crystal: Crystal::default(),
            source: SyncSource::NONE,
            next_source: None,
            written: [0; 32],
            h_counter: Counter::new(&counter::HORIZONTAL, None),
            v_counter: Counter::new(&counter::VERTICAL, None),
            initialising: None,
            now,
        };
        chip.power_on();
        chip
    }

    pub(super) fn power_on(&mut self) {
        self.initialise(Duration::from_millis(200), "initialising after power-on");
    }

    fn initialise(&mut self, nominal_time: Duration, cause: &'static str) {
        self.restore(&State::default());
        self.initialising = Some(Initialising {
            since: self.now,
            nominal_time,
            cause,
        });
    }

    pub(super) fn finish_initialising(&mut self) {
        self.initialising = None;
    }

    pub(super) fn busy_with(&self) -> Option<&'static str> {
        let wait = self.initialising?;
        (self.now < self.end_of(wait)).then_some(wait.cause)
    }

    fn end_of(&self, wait: Initialising) -> Duration {
        let slowdown = match (self.open.initialisation, self.crystal) {
            (Initialisation::CountsClocks, Crystal::Mhz4) => 2,
            _ => 1,
        };
        wait.since + wait.nominal_time * slowdown
    }

    /// The presence flag for a sync at this rate.
    fn detects(&self, millihertz: Option<u32>) -> bool {
        millihertz.is_some_and(
            |rate| match (self.open.presence_after_reset, self.initialising) {
                (PresenceAfterReset::AfterTwoPeriods, Some(wait)) => {
                    self.now >= self.end_of(wait) + Duration::from_secs(2_000) / rate
                }
                _ => true,
            },
        )
    }

    pub(super) fn state(&self) -> State {
        State {
            written: self.written,
            h_count: self.h_counter.result(),
            v_count: self.v_counter.result(),
        }
    }

    pub(super) fn restore(&mut self, state: &State) {
        self.written = state.written;
        self.h_counter = Counter::new(&counter::HORIZONTAL, state.h_count);
        self.v_counter = Counter::new(&counter::VERTICAL, state.v_count);
        self.initialising = None;
    }

    pub(super) fn clock_hz(&self) -> u32 {
        let x1 = match self.crystal {
            Crystal::Mhz4 => 4_000_000,
            Crystal::Mhz8 => 8_000_000,
        };
        if self.written[3] & CLK4M == 0 {
            x1 / 2
        } else {
            x1
        }
    }

    /// Runs the counters up to `now`. It must precede any change to what they see.
    pub(super) fn catch_up(&mut self, now: Duration) {
        if let Some((time, source)) = self.next_source.take_if(|(time, _)| *time <= now) {
            self.catch_up(time);
            self.source = source;
        }
        let time = now - std::mem::replace(&mut self.now, now);
        let on_vs = self.source.vs.millihertz();
        let on_hs = self.source.composite_millihertz;
        let vertical = match self.open.composite_count {
            CompositeCount::Automatic => on_vs.or(on_hs),
            CompositeCount::FollowsVblankSource if self.written[1] & HVCVS != 0 => on_hs,
            CompositeCount::FollowsVblankSource => on_vs,
        };
        let (clock, no_sync) = (self.clock_hz(), self.open.count_without_sync);
        self.h_counter
            .run(time, self.source.hs.millihertz(), clock, no_sync);
        self.v_counter.run(time, vertical, clock, no_sync);
    }

    pub(super) fn read(&mut self, board: &mut Board, register: usize) -> u8 {
        self.catch_up(board.now());
        let filler = match self.open.unspecified_bits {
            UnspecifiedBits::Zeros => 0x00,
            UnspecifiedBits::Ones => 0xFF,
        };
        let flag = self.open.finished_flag;
        let [h_high, h_low] = self.h_counter.flag_and_count(flag).to_be_bytes();
        let [v_high, v_low] = self.v_counter.flag_and_count(flag).to_be_bytes();
        match register {
            0 => self.status(filler),
            1 => filler & 0xF0 | h_high,
            2 => h_low,
            3 => filler & 0xFC | v_high,
            4 => v_low,
            _ => {
                let detail = format!("Reg{register} cannot be read");
                board.report(NAME, ViolationKind::Reserved, detail);
                filler
            }
        }
    }

    fn status(&self, filler: u8) -> u8 {
        let SyncSource { hs, vs, .. } = self.source;
        let needs_sync = self.open.forced_polarity == ForcedPolarity::NeedsSync;
        let positive = |input, forcing: u8| match (forcing & 0b11, input) {
            (_, SyncInput::Static(_)) if needs_sync => None,
            (0b01, _) => Some(true),
            (0b10, _) => Some(false),
            (_, SyncInput::Pulses { polarity, .. }) => Some(polarity == Polarity::Positive),
            (_, SyncInput::Static(_)) => None,
        };
        let high = |input| match input {
            SyncInput::Static(level) => Some(level == Level::High),
            SyncInput::Pulses { .. } => None,
        };
        let b8_to_b15 = [
            positive(hs, self.written[1] >> 2),
            positive(vs, self.written[1]),
            Some(self.detects(hs.millihertz())),
            Some(self.detects(vs.millihertz())),
            Some(self.detects(self.source.composite_millihertz)),
            high(hs),
            high(vs),
            None,
        ];
        (b8_to_b15.iter()).fold(0, |sum, bit| sum << 1 | bit.map_or(filler & 1, u8::from))
    }

    pub(super) fn write(&mut self, board: &mut Board, register: usize, value: u8) {
        self.catch_up(board.now());
        if let Some((kind, detail)) = self.objection(register, value) {
            board.report(NAME, kind, format!("Reg{register} {detail}"));
        }
        match register {
            0 => start(&mut self.h_counter, &mut self.v_counter, self.open),
            2 => start(&mut self.v_counter, &mut self.h_counter, self.open),
            17 => self.initialise(Duration::from_micros(2_500), "initialising after Reg17"),
            _ if is_reserved(register) => {}
            _ => self.written[register] = value,
        }
    }

    fn objection(&self, register: usize, value: u8) -> Option<(ViolationKind, &'static str)> {
        use ViolationKind::{Misuse, Reserved, TestMode};
        Some(match register {
            _ if is_reserved(register) => (Reserved, "was written"),
            0 | 2 if self.clock_hz() != NOMINAL_CLOCK_HZ => (
                Misuse,
                "started a count while CLK4M did not match the crystal",
            ),
            3 if value & TEST != 0 => (TestMode, "had TEST set"),
            3 if value & CLK4M != 0 && self.crystal == Crystal::Mhz8 => {
                (Misuse, "had CLK4M set with an 8 MHz crystal")
            }
            6 | 7 if value > 0x40 && value != 0x80 => (Reserved, "got an undocumented code"),
            9 if value & !0x40 > 0x80 => (Reserved, "got an undocumented code"),
            _ => return None,
        })
    }
}

fn start(counter: &mut Counter, other: &mut Counter, open: OpenPoints) {
    counter.start(open.count_pace);
    if open.count_overlap == CountOverlap::OneAtATime {
        other.abandon();
    }
}

fn is_reserved(register: usize) -> bool {
    matches!(register, 4 | 5 | 8 | 13..=15 | 18..=25 | 31)
}

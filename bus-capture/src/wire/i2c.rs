//! I²C.

use std::time::Duration;

use super::{Direction, Fragment, MOST_BYTES, Transfer};
use crate::signal::Nanos;
use crate::{Change, Channel, Edge, Level};

/// Everything from a START to the next START or STOP.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Message {
    /// The time of its START.
    pub start: Duration,
    /// The 7-bit address.
    pub address: u8,
    /// Which way the bytes went.
    pub direction: Direction,
    /// The address byte itself, with its acknowledge.
    pub header: Byte,
    /// The bytes after that.
    pub bytes: Vec<Byte>,
    /// Clocks after the last byte. A well-formed message has none.
    pub stray_clocks: u8,
    /// Whether its last byte had only eight clocks, as some hosts give the last that they read.
    pub lacks_ninth_clock: bool,
    /// How it ended.
    pub ending: Ending,
    /// When it ended.
    pub end: Duration,
}

impl Message {
    /// The values of its bytes.
    #[must_use]
    pub fn values(&self) -> Vec<u8> {
        self.bytes.iter().map(|byte| byte.value).collect()
    }

    /// Whether its clocks make whole bytes, with an acknowledge for each but the last. A clock that
    /// was lost or gained moves every later bit, and so spoils one or the other.
    #[must_use]
    pub fn is_well_formed(&self) -> bool {
        let is_whole = self.stray_clocks == 0 && !self.lacks_ninth_clock;
        let before_last = std::iter::once(&self.header).chain(&self.bytes);
        (is_whole || self.ending == Ending::Cut)
            && (before_last.take(self.bytes.len())).all(|byte| byte.is_acknowledged)
    }

    /// The bytes that were transferred: all of a read, or those of a write before the first NACK.
    #[must_use]
    pub fn delivered(&self) -> Vec<u8> {
        let got_through = |byte: &&Byte| {
            self.header.is_acknowledged
                && (byte.is_acknowledged || self.direction == Direction::Read)
        };
        self.bytes
            .iter()
            .take_while(got_through)
            .map(|byte| byte.value)
            .collect()
    }
}

/// A byte on I²C.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Byte {
    /// Its eight bits.
    pub value: u8,
    /// Whether SDA was low in a ninth clock.
    pub is_acknowledged: bool,
    /// When its eighth clock fell.
    pub time: Duration,
}

/// How a message ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Ending {
    /// With a STOP.
    Stop,
    /// With the next message's START.
    RepeatedStart,
    /// The capture ended first.
    Cut,
}

pub(crate) struct Decoder {
    scl: Channel,
    sda: Channel,
    /// The time of the START, if there has been one since the last STOP.
    start: Option<Nanos>,
    first_clock: Nanos,
    clocks: usize,
    /// SDA at the last rise of SCL. It is a bit only if SCL falls with no START or STOP between.
    sampled: Option<Level>,
    shifted: u8,
    bytes: Vec<Byte>,
}

impl Decoder {
    pub(crate) const fn new(scl: Channel, sda: Channel) -> Self {
        Self {
            scl,
            sda,
            start: None,
            first_clock: 0,
            clocks: 0,
            sampled: None,
            shifted: 0,
            bytes: Vec::new(),
        }
    }

    /// When both wires move within one sample, SDA is taken to have moved while SCL was low.
    #[inline]
    pub(crate) fn step(&mut self, change: Change, take: &mut impl FnMut(Transfer)) {
        match (change.edge(self.scl), change.edge(self.sda)) {
            (Some(Edge::Rising), _) => self.sampled = Some(change.level(self.sda)),
            (Some(Edge::Falling), _) => self
                .sampled
                .take()
                .into_iter()
                .for_each(|bit| self.clock(change, bit)),
            (None, Some(edge)) if change.level(self.scl) == Level::High => {
                let ending = if edge == Edge::Rising {
                    Ending::Stop
                } else {
                    Ending::RepeatedStart
                };
                self.close(change.nanos, ending).into_iter().for_each(take);
                self.start = (edge == Edge::Falling).then_some(change.nanos);
            }
            _ => {}
        }
    }

    #[inline]
    fn clock(&mut self, change: Change, bit: Level) {
        if self.clocks == 0 {
            self.first_clock = change.nanos;
        }
        self.clocks += 1;
        self.shifted = self.shifted << 1 | u8::from(bit == Level::High);
        match (self.clocks % 9, self.bytes.get_mut((self.clocks - 1) / 9)) {
            (8, _) if self.start.is_some() && self.clocks < 9 * MOST_BYTES => {
                self.bytes.push(Byte {
                    value: self.shifted,
                    is_acknowledged: false,
                    time: change.time(),
                });
            }
            (0, Some(byte)) => byte.is_acknowledged = bit == Level::Low,
            _ => {}
        }
    }

    pub(crate) fn close(&mut self, end: Nanos, ending: Ending) -> Option<Transfer> {
        // The last bit of a capture counts, although its clock never fell.
        if let (Ending::Cut, Some(bit)) = (ending, self.sampled) {
            self.clock(
                Change {
                    nanos: end,
                    moved: 0,
                    levels: 0,
                },
                bit,
            );
        }
        self.sampled = None;
        let (start, clocks) = (self.start.take(), std::mem::take(&mut self.clocks));
        let mut bytes = std::mem::take(&mut self.bytes).into_iter();
        let Some((start, header)) = start.zip(bytes.next()) else {
            return (clocks > 0).then_some(Transfer::Fragment(Fragment {
                start: Duration::from_nanos(self.first_clock),
                clocks,
                is_cut: start.is_none() || ending == Ending::Cut,
            }));
        };
        Some(Transfer::I2c(Message {
            start: Duration::from_nanos(start),
            address: header.value >> 1,
            direction: [Direction::Write, Direction::Read][usize::from(header.value & 1)],
            header,
            bytes: bytes.collect(),
            stray_clocks: (clocks % 9 % 8) as u8,
            lacks_ninth_clock: clocks % 9 == 8,
            ending,
            end: Duration::from_nanos(end),
        }))
    }
}

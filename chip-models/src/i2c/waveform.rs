//! The host's two pins: conditions, bits and bytes.

use std::num::NonZeroU32;
use std::time::Duration;

use super::{Ack, I2cBus, I2cError};
use crate::sim::{Drive, Output, Runner, Side};
use crate::{Level, Wire};

/// How long a target may stretch the clock.
const STRETCH_PATIENCE: Duration = Duration::from_millis(100);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Stretching {
    Honoured,
    Ignored,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct HostPins {
    scl: Wire,
    sda: Wire,
    scl_out: Output,
    sda_out: Output,
    low: Duration,
    high: Duration,
    /// From SCL falling to SDA changing.
    hold: Duration,
    pub(super) stretching: Stretching,
}

impl HostPins {
    pub(super) fn new(bus: &I2cBus, hz: NonZeroU32) -> Self {
        let period = 1_000_000_000_u64.div_ceil(hz.get().into());
        // Fast mode wants 1.3 µs low, which is more than half of its shortest period.
        let shortest_low = if hz.get() <= 400_000 { 1_300 } else { 0 };
        let low = period.div_ceil(2).max(shortest_low);
        bus.sim.with_board(|board| Self {
            scl: bus.scl,
            sda: bus.sda,
            scl_out: board.add_output(bus.scl, Side::Host),
            sda_out: board.add_output(bus.sda, Side::Host),
            low: Duration::from_nanos(low),
            high: Duration::from_nanos(period - low),
            hold: Duration::from_nanos((low / 2).min(300)),
            stretching: Stretching::Honoured,
        })
    }

    pub(super) fn sda_is_held(&self, run: &Runner<'_>) -> bool {
        run.level(self.sda) == Level::Low
    }

    /// From a high SCL, leaving it low.
    pub(super) fn start(&self, run: &mut Runner<'_>) -> Result<(), I2cError> {
        self.release_clock(run)?;
        run.drive(self.sda_out, Drive::LOW);
        run.advance(self.high);
        run.drive(self.scl_out, Drive::LOW);
        Ok(())
    }

    /// Lets go of both wires without making a STOP, which is also how a repeated START begins.
    pub(super) fn float(&self, run: &mut Runner<'_>) -> Result<(), I2cError> {
        self.rise_with(run, Level::High)?;
        run.advance(self.low);
        Ok(())
    }

    pub(super) fn stop(&self, run: &mut Runner<'_>) -> Result<(), I2cError> {
        let risen = self.rise_with(run, Level::Low);
        run.advance(self.high);
        run.drive(self.sda_out, Drive::Released);
        run.advance(self.low);
        risen
    }

    pub(super) fn write_byte(&self, run: &mut Runner<'_>, byte: u8) -> Result<Ack, I2cError> {
        for bit in (0..8).rev() {
            let level = Level::from(byte >> bit & 1 == 1);
            if self.clock_bit(run, level)? != level {
                return Err(I2cError::ArbitrationLost);
            }
        }
        Ok(Ack::when(self.clock_bit(run, Level::High)? == Level::Low))
    }

    pub(super) fn read_byte(&self, run: &mut Runner<'_>, ack: Ack) -> Result<u8, I2cError> {
        let mut byte = 0;
        for _ in 0..8 {
            byte = byte << 1 | u8::from(bool::from(self.clock_bit(run, Level::High)?));
        }
        self.clock_bit(run, Level::from(ack == Ack::Refuse))?;
        Ok(byte)
    }

    /// One clock, from a fall of SCL to the next. Returns what SDA was just before that fall.
    fn clock_bit(&self, run: &mut Runner<'_>, level: Level) -> Result<Level, I2cError> {
        self.rise_with(run, level)?;
        run.advance(self.high);
        let seen = run.level(self.sda);
        run.drive(self.scl_out, Drive::LOW);
        Ok(seen)
    }

    fn rise_with(&self, run: &mut Runner<'_>, sda: Level) -> Result<(), I2cError> {
        run.advance(self.hold);
        run.drive(self.sda_out, Drive::open_drain(sda));
        run.advance(self.low - self.hold);
        self.release_clock(run)
    }

    fn release_clock(&self, run: &mut Runner<'_>) -> Result<(), I2cError> {
        run.drive(self.scl_out, Drive::Released);
        let risen = self.stretching == Stretching::Ignored
            || run.wait_for(self.scl, Level::High, STRETCH_PATIENCE);
        risen.then_some(()).ok_or(I2cError::BusHeld)
    }
}

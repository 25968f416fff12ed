//! A host's SPI peripheral with its chip select.

use std::cell::RefCell;
use std::rc::Rc;
use std::time::Duration;

use embedded_hal::spi::{self, ErrorType, Mode, Operation, Phase, Polarity};

use crate::memory::is_constant;
use crate::sim::{Drive, Output, Runner, Side, cancellable};
use crate::{BusStats, Level, Sim, Wire};

/// Where an [`SpiController`]'s pins go.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SpiWires {
    /// Chip select, active low.
    pub select: Wire,
    /// The clock.
    pub clock: Wire,
    /// MOSI and MISO.
    pub data: SpiData,
}

impl SpiWires {
    /// Chip select, clock and data, as [`Sim::trace`] takes them.
    #[must_use]
    pub fn all(&self) -> [Wire; 3] {
        let (SpiData::WriteOnly(data) | SpiData::Shared(data)) = self.data;
        [self.select, self.clock, data]
    }
}

/// How MOSI and MISO reach a chip that has one data pin.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SpiData {
    /// MOSI drives the wire directly. MISO is unconnected and reads as ones.
    WriteOnly(Wire),
    /// MOSI reaches the wire through a resistor, and MISO directly.
    Shared(Wire),
}

/// The error of a transfer that [`SpiController::abort`] cut short, or whose buffer was refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq, derive_more::Display)]
#[non_exhaustive]
#[display("the SPI transfer was cut short or refused")]
pub struct SpiError;

/// A blocking and async `SpiDevice` that moves the simulated wires, most significant bit first.
///
/// Like real hardware, it changes MOSI on a clock edge itself, with no hold time after that edge.
/// Chip select leads the first edge and trails the last by half a clock, and then rests for another.
/// Clones are the same controller, so a test can keep one after giving it to a driver.
#[derive(Clone, Debug)]
pub struct SpiController {
    sim: Sim,
    state: Rc<RefCell<State>>,
}

#[derive(Debug)]
struct State {
    select: Output,
    clock: Output,
    mosi: Output,
    data: SpiData,
    mode: Mode,
    half_period: Duration,
    stats: BusStats,
    /// The number of a transfer to fail, and how many of its bytes get through.
    aborts: Vec<(usize, usize)>,
    buffers: Buffers,
}

/// Where the bytes to send may be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Buffers {
    Anywhere,
    InRam,
}

impl SpiController {
    /// A controller whose clock runs at `hz`, or as little under it as whole nanoseconds allow.
    ///
    /// # Panics
    ///
    /// Panics if `hz` is zero.
    #[must_use]
    pub fn new(sim: &Sim, wires: SpiWires, mode: Mode, hz: u32) -> Self {
        assert!(hz > 0, "an SPI clock of 0 Hz");
        let [.., data] = wires.all();
        let state = sim.with_board(|board| State {
            select: board.add_output(wires.select, Side::Host),
            clock: board.add_output(wires.clock, Side::Host),
            mosi: board.add_output(data, Side::Host),
            data: wires.data,
            mode,
            half_period: Duration::from_nanos(500_000_000_u64.div_ceil(hz.into())),
            stats: BusStats::default(),
            aborts: Vec::new(),
            buffers: Buffers::Anywhere,
        });
        sim.run(|run| {
            run.drive(state.select, Drive::Strong(Level::High));
            run.drive(state.clock, Drive::Strong(state.idle_clock()));
            run.advance(state.half_period);
        });
        Self {
            sim: sim.clone(),
            state: Rc::new(RefCell::new(state)),
        }
    }

    /// Refuses to send bytes that are among the program's constants, like DMA that cannot read
    /// flash.
    #[must_use]
    pub fn with_buffers_from_ram(self) -> Self {
        self.state.borrow_mut().buffers = Buffers::InRam;
        self
    }

    /// Lets `after_transfers` more transfers pass, and fails the next once `after_bytes` of it have
    /// been sent. If it has no more than that, the chip takes them all and the host still gets the
    /// error.
    pub fn abort(&self, after_transfers: usize, after_bytes: usize) {
        let mut state = self.state.borrow_mut();
        let due = state.stats.transfers + after_transfers;
        state.aborts.push((due, after_bytes));
    }

    /// Changes the mode for the transfers that follow, and moves the clock to its idle level.
    pub fn set_mode(&self, mode: Mode) {
        let state = &mut *self.state.borrow_mut();
        state.mode = mode;
        self.sim.run(|run| {
            run.drive(state.clock, Drive::Strong(state.idle_clock()));
            run.advance(state.half_period);
        });
    }

    /// Forgets the aborts that have not happened yet.
    pub fn clear_faults(&self) {
        self.state.borrow_mut().aborts.clear();
    }

    /// The traffic so far.
    #[must_use]
    pub fn stats(&self) -> BusStats {
        self.state.borrow().stats
    }

    fn run_operations(&self, operations: &mut [Operation<'_, u8>]) -> Result<(), SpiError> {
        let state = &mut *self.state.borrow_mut();
        let sends_constant = |operation: &Operation<'_, u8>| match operation {
            Operation::Write(bytes) | Operation::Transfer(_, bytes) => is_constant(bytes),
            _ => false,
        };
        if state.buffers == Buffers::InRam && operations.iter().any(sends_constant) {
            return Err(SpiError);
        }
        let abort = (state.aborts.iter()).find(|(due, _)| *due == state.stats.transfers);
        let last_byte = abort.map(|(_, bytes)| state.stats.bytes.saturating_add(*bytes));
        state.stats.transfers += 1;
        self.sim.run(|run| {
            let began = run.now();
            run.drive(state.select, Drive::LOW);
            let sent = (operations.iter_mut())
                .try_for_each(|operation| state.perform(run, operation, last_byte));
            run.advance(state.half_period);
            run.drive(state.select, Drive::Strong(Level::High));
            run.advance(state.half_period);
            state.stats.time += run.now() - began;
            sent.and(last_byte.map_or(Ok(()), |_| Err(SpiError)))
        })
    }
}

impl State {
    fn idle_clock(&self) -> Level {
        Level::from(self.mode.polarity == Polarity::IdleHigh)
    }

    fn perform(
        &mut self,
        run: &mut Runner<'_>,
        operation: &mut Operation<'_, u8>,
        last_byte: Option<usize>,
    ) -> Result<(), SpiError> {
        let (incoming, outgoing): (&mut [u8], Vec<u8>) = match operation {
            Operation::Read(buffer) => (buffer, Vec::new()),
            Operation::Write(bytes) => (&mut [], bytes.to_vec()),
            Operation::Transfer(buffer, bytes) => (buffer, bytes.to_vec()),
            Operation::TransferInPlace(buffer) => {
                let bytes = buffer.to_vec();
                (buffer, bytes)
            }
            Operation::DelayNs(nanos) => {
                run.advance(Duration::from_nanos((*nanos).into()));
                return Ok(());
            }
        };
        for index in 0..incoming.len().max(outgoing.len()) {
            if last_byte == Some(self.stats.bytes) {
                return Err(SpiError);
            }
            self.stats.bytes += 1;
            let byte = outgoing.get(index).copied().unwrap_or(0);
            let answer = (0..8).rev().fold(0, |answer, bit| {
                let seen = self.exchange_bit(run, Level::from(byte >> bit & 1 == 1));
                answer << 1 | u8::from(bool::from(seen))
            });
            if let Some(slot) = incoming.get_mut(index) {
                *slot = answer;
            }
        }
        Ok(())
    }

    fn exchange_bit(&self, run: &mut Runner<'_>, level: Level) -> Level {
        let mosi = match self.data {
            SpiData::WriteOnly(_) => Drive::Strong(level),
            SpiData::Shared(_) => Drive::Weak(level),
        };
        let edge_to = |run: &mut Runner<'_>, clock: Level| {
            run.advance(self.half_period);
            let miso = match self.data {
                SpiData::WriteOnly(_) => Level::High,
                SpiData::Shared(wire) => run.level(wire),
            };
            run.drive(self.clock, Drive::Strong(clock));
            miso
        };
        let idle = self.idle_clock();
        match self.mode.phase {
            Phase::CaptureOnFirstTransition => {
                run.drive(self.mosi, mosi);
                let miso = edge_to(run, !idle);
                edge_to(run, idle);
                miso
            }
            Phase::CaptureOnSecondTransition => {
                edge_to(run, !idle);
                run.drive(self.mosi, mosi);
                edge_to(run, idle)
            }
        }
    }
}

impl ErrorType for SpiController {
    type Error = SpiError;
}

impl spi::SpiDevice for SpiController {
    fn transaction(&mut self, operations: &mut [Operation<'_, u8>]) -> Result<(), SpiError> {
        self.run_operations(operations)
    }
}

impl embedded_hal_async::spi::SpiDevice for SpiController {
    async fn transaction(&mut self, operations: &mut [Operation<'_, u8>]) -> Result<(), SpiError> {
        cancellable(|| self.run_operations(operations)).await
    }
}

impl spi::Error for SpiError {
    fn kind(&self) -> spi::ErrorKind {
        spi::ErrorKind::Other
    }
}

impl std::error::Error for SpiError {}

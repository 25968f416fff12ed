//! The host's I²C peripheral.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::num::NonZeroU32;
use std::rc::Rc;

use embedded_hal::i2c::{ErrorType, Operation};

use super::quirk::reshape;
use super::transfer::{Nacks, Transfer};
use super::waveform::{HostPins, Stretching};
use super::{Adapter, I2cBus, I2cError, I2cFault, LoggedMessage, Message, Quirk, with_messages};
use crate::memory::is_constant;
use crate::sim::cancellable;
use crate::{BusStats, Sim};

/// A blocking and async `I2c` that moves the simulated wires, made by [`I2cBus::controller`].
///
/// Clones are the same controller, so a test can keep one to inject faults and read counters after
/// giving it to a driver.
#[derive(Clone, Debug)]
pub struct I2cController {
    sim: Sim,
    state: Rc<RefCell<State>>,
}

#[derive(Debug)]
struct State {
    pins: HostPins,
    quirks: Vec<Quirk>,
    /// By the number of the transfer that each is due in.
    faults: BTreeMap<usize, I2cFault>,
    connected: bool,
    stats: BusStats,
    log: Option<Vec<Vec<LoggedMessage>>>,
}

impl I2cController {
    pub(super) fn new(bus: &I2cBus, hz: NonZeroU32) -> Self {
        let state = State {
            pins: HostPins::new(bus, hz),
            quirks: Vec::new(),
            faults: BTreeMap::new(),
            connected: true,
            stats: BusStats::default(),
            log: None,
        };
        Self {
            sim: bus.sim.clone(),
            state: Rc::new(RefCell::new(state)),
        }
    }

    /// Adds an oddity of a real adapter.
    #[must_use]
    pub fn with_quirk(self, quirk: Quirk) -> Self {
        let mut state = self.state.borrow_mut();
        state.quirks.push(quirk);
        if quirk == Quirk::IgnoresClockStretching {
            state.pins.stretching = Stretching::Ignored;
        }
        drop(state);
        self
    }

    /// Adds every quirk of `adapter`.
    #[must_use]
    pub fn with_adapter(self, adapter: Adapter) -> Self {
        (adapter.quirks.iter().copied()).fold(self, Self::with_quirk)
    }

    /// Lets `after_transfers` more transfers pass, and applies `fault` to the next.
    pub fn inject(&self, after_transfers: usize, fault: I2cFault) {
        let mut state = self.state.borrow_mut();
        let due = state.stats.transfers + after_transfers;
        state.faults.insert(due, fault);
    }

    /// Undoes an [`I2cFault::Disconnect`], and forgets the faults that have not happened yet.
    pub fn reconnect(&self) {
        let mut state = self.state.borrow_mut();
        state.connected = true;
        state.faults.clear();
    }

    /// The traffic so far.
    #[must_use]
    pub fn stats(&self) -> BusStats {
        self.state.borrow().stats
    }

    /// Starts a new log of transfers.
    pub fn start_log(&self) {
        self.state.borrow_mut().log = Some(Vec::new());
    }

    /// Ends the log and returns it: for each transfer, its messages.
    #[must_use]
    pub fn take_log(&self) -> Vec<Vec<LoggedMessage>> {
        self.state.borrow_mut().log.take().unwrap_or_default()
    }

    /// Sends `messages` with repeated STARTs between them and one STOP at the end. Unlike an `I2c`
    /// transaction, this can reach several addresses, as E-DDC must.
    ///
    /// # Errors
    ///
    /// See [`I2cError`].
    pub fn transfer(&self, messages: &mut [Message<'_>]) -> Result<(), I2cError> {
        let state = &mut *self.state.borrow_mut();
        let fault = state.faults.remove(&state.stats.transfers);
        state.stats.transfers += 1;
        let result = state
            .admit(messages)
            .and_then(|mut transfers| state.send(&self.sim, &mut transfers, fault));
        if let Some(log) = &mut state.log {
            log.push(messages.iter().map(LoggedMessage::from).collect());
        }
        result.map_err(|error| state.as_reported(error))
    }

    fn run_operations(
        &self,
        address: u8,
        operations: &mut [Operation<'_>],
    ) -> Result<(), I2cError> {
        let has = |quirk| self.state.borrow().quirks.contains(&quirk);
        // Joining operations copies them, which would hide a constant from the quirk that refuses it.
        let refused = has(Quirk::BuffersFromRam)
            && (operations.iter()).any(|op| matches!(op, Operation::Write(b) if is_constant(b)));
        if !refused && !has(Quirk::RestartsEveryOperation) {
            return with_messages(address, operations, |messages| self.transfer(messages));
        }
        let one_each = operations.iter_mut().map(|operation| match operation {
            Operation::Write(bytes) => Message::Write(address, bytes),
            Operation::Read(buffer) => Message::Read(address, buffer),
        });
        self.transfer(&mut one_each.collect::<Vec<_>>())
    }
}

impl State {
    fn admit<'a>(
        &self,
        messages: &'a mut [Message<'_>],
    ) -> Result<Vec<Vec<Message<'a>>>, I2cError> {
        if !self.connected {
            return Err(I2cError::Disconnected);
        }
        if messages.iter().any(|message| message.parts().0 > 0x7F) {
            return Err(I2cError::Unsupported);
        }
        reshape(&self.quirks, messages)
    }

    fn send(
        &mut self,
        sim: &Sim,
        transfers: &mut [Vec<Message<'_>>],
        fault: Option<I2cFault>,
    ) -> Result<(), I2cError> {
        if transfers.iter().all(Vec::is_empty) {
            return Ok(());
        }
        self.connected = !matches!(fault, Some(I2cFault::Disconnect { .. }));
        sim.run(|run| {
            if self.quirks.contains(&Quirk::NeedsIdleBus) && self.pins.sda_is_held(run) {
                return Err(I2cError::BusHeld);
            }
            let began = run.now();
            let mut transfer = Transfer {
                run,
                pins: self.pins,
                nacks: if self.quirks.contains(&Quirk::HidesNacks) {
                    Nacks::Hidden
                } else {
                    Nacks::Reported
                },
                fault,
                bytes: 0,
            };
            let result = (transfers.iter_mut()).try_for_each(|messages| transfer.send(messages));
            self.stats.bytes += transfer.bytes;
            self.stats.time += run.now() - began;
            result
        })
    }

    fn as_reported(&self, error: I2cError) -> I2cError {
        let reported = self.quirks.iter().find_map(|quirk| match (quirk, error) {
            (Quirk::NackReportedAs(kind), I2cError::NotAcknowledged(_)) => {
                Some(I2cError::NotAcknowledged(*kind))
            }
            _ => None,
        });
        reported.unwrap_or(error)
    }
}

impl ErrorType for I2cController {
    type Error = I2cError;
}

impl embedded_hal::i2c::I2c for I2cController {
    fn transaction(
        &mut self,
        address: u8,
        operations: &mut [Operation<'_>],
    ) -> Result<(), I2cError> {
        self.run_operations(address, operations)
    }
}

impl embedded_hal_async::i2c::I2c for I2cController {
    async fn transaction(
        &mut self,
        address: u8,
        operations: &mut [Operation<'_>],
    ) -> Result<(), I2cError> {
        cancellable(|| self.run_operations(address, operations)).await
    }
}

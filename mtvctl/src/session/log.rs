//! What the host sent and got on an I²C bus.

use std::cell::{Ref, RefCell};
use std::mem;
use std::rc::Rc;
use std::time::Duration;

use bus_capture::Direction;
use embedded_hal::i2c::Operation;

use super::error::PortError;
use super::time::Clock;

/// An address and its bytes. A read's bytes are what its buffer held afterwards.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Message {
    pub(crate) address: u8,
    pub(crate) direction: Direction,
    pub(crate) bytes: Vec<u8>,
}

impl Message {
    pub(super) fn new(address: u8, direction: Direction, bytes: &[u8]) -> Self {
        Self {
            address,
            direction,
            bytes: bytes.to_vec(),
        }
    }

    /// Adjacent operations of one direction make one message, as they do on the wire.
    pub(super) fn all_in(address: u8, operations: &[Operation<'_>]) -> Vec<Self> {
        let runs = operations.chunk_by(|a, b| mem::discriminant(a) == mem::discriminant(b));
        let message = |run: &[Operation<'_>]| {
            let mut message = Self::new(address, Direction::Write, &[]);
            for operation in run {
                match operation {
                    Operation::Write(bytes) => message.bytes.extend_from_slice(bytes),
                    Operation::Read(bytes) => {
                        message.direction = Direction::Read;
                        message.bytes.extend_from_slice(bytes);
                    }
                }
            }
            message
        };
        runs.map(message).collect()
    }
}

/// One call to the adapter: messages with repeated STARTs between them.
#[derive(Clone, Debug)]
pub(crate) struct Transfer {
    pub(super) began: Duration,
    pub(super) ended: Duration,
    pub(crate) messages: Vec<Message>,
    /// An adapter does not say how far a failed transfer got.
    pub(crate) error: Option<PortError>,
}

impl Transfer {
    /// The bytes that it read from `address`, if it succeeded.
    pub(crate) fn read_from(&self, address: u8) -> Option<&[u8]> {
        self.bytes_of(address, Direction::Read)
    }

    /// The bytes that it wrote to `address`, if it succeeded.
    pub(crate) fn written_to(&self, address: u8) -> Option<&[u8]> {
        self.bytes_of(address, Direction::Write)
    }

    fn bytes_of(&self, address: u8, direction: Direction) -> Option<&[u8]> {
        let mut messages = self.messages.iter().filter(|_| self.error.is_none());
        let found = messages.find(|it| (it.address, it.direction) == (address, direction));
        found.map(|message| &message.bytes[..])
    }
}

/// Clones are the same log.
#[derive(Clone)]
pub(crate) struct Log {
    clock: Clock,
    transfers: Rc<RefCell<Vec<Transfer>>>,
}

impl Log {
    pub(super) fn new(clock: Clock) -> Self {
        Self {
            clock,
            transfers: Rc::default(),
        }
    }

    pub(super) fn now(&self) -> Duration {
        self.clock.now()
    }

    pub(super) fn push(&self, transfer: Transfer) {
        self.transfers.borrow_mut().push(transfer);
    }

    pub(super) fn transfers(&self) -> Ref<'_, Vec<Transfer>> {
        self.transfers.borrow()
    }

    /// What `work` returns, and the transfers that it made.
    pub(crate) fn during<T>(&self, work: impl FnOnce() -> T) -> (T, Vec<Transfer>) {
        let first = self.transfers().len();
        let outcome = work();
        (outcome, self.transfers()[first..].to_vec())
    }
}

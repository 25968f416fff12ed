//! A host's general-purpose pins.

use std::cell::Cell;
use std::rc::Rc;
use std::time::Duration;

use embedded_hal::digital::{self, ErrorType, InputPin, OutputPin};
use embedded_hal_async::digital::Wait;

use super::{Drive, Level, Output, Runner, Side, Sim, Wire, yield_now};

/// How long [`Wait`] waits, so that a test fails where hardware would hang.
const PATIENCE: Duration = Duration::from_secs(10);

/// A host pin on a [`Wire`]: an `OutputPin`, an `InputPin` and an async `Wait`.
///
/// Clones are the same pin, so a test can keep one to inject a fault after giving it to a driver.
#[derive(Clone, Debug)]
pub struct Pin {
    sim: Sim,
    wire: Wire,
    output: Output,
    stage: fn(Level) -> Drive,
    access_time: Duration,
    accesses_before_fault: Rc<Cell<Option<usize>>>,
}

/// Why a [`Pin`] call failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, derive_more::Display)]
#[non_exhaustive]
pub enum PinError {
    /// The fault set with [`Pin::fail_after`].
    #[display("injected pin fault")]
    Injected,
    /// The awaited level did not come within ten seconds of virtual time.
    #[display("the wire never reached the awaited level")]
    NeverChanged,
}

impl Sim {
    /// A pin that drives `wire` both ways, starting at `initial`.
    #[must_use]
    pub fn push_pull_pin(&self, wire: Wire, initial: Level) -> Pin {
        self.pin(wire, Drive::Strong, initial)
    }

    /// A pin that only pulls `wire` low, starting released. It also serves as a plain input.
    #[must_use]
    pub fn open_drain_pin(&self, wire: Wire) -> Pin {
        self.pin(wire, Drive::open_drain, Level::High)
    }

    /// A push-pull pin behind a resistor, which a chip can overrule without contention.
    #[must_use]
    pub fn resistor_pin(&self, wire: Wire, initial: Level) -> Pin {
        self.pin(wire, Drive::Weak, initial)
    }

    fn pin(&self, wire: Wire, stage: fn(Level) -> Drive, initial: Level) -> Pin {
        let output = self.with_board(|board| {
            let output = board.add_output(wire, Side::Host);
            board.drive(output, stage(initial));
            output
        });
        Pin {
            sim: self.clone(),
            wire,
            output,
            stage,
            access_time: Duration::ZERO,
            accesses_before_fault: Rc::default(),
        }
    }
}

impl Pin {
    /// Makes each read and write take `time`. By default they take none, which is the hardest case
    /// for set-up and hold limits.
    #[must_use]
    pub fn with_access_time(mut self, time: Duration) -> Self {
        self.access_time = time;
        self
    }

    /// Lets `accesses` more reads or writes succeed, and fails the next one without effect.
    pub fn fail_after(&self, accesses: usize) {
        self.accesses_before_fault.set(Some(accesses));
    }

    /// Lets time pass until `time`, and then sets the level, as in a recording. It never fails.
    pub fn set_at(&self, time: Duration, level: Level) {
        self.sim.run(|runner| {
            runner.advance(time.saturating_sub(runner.now()));
            runner.drive(self.output, (self.stage)(level));
        });
    }

    /// Sets the level after `delay`, which may end in the middle of a transfer. It returns at once.
    pub fn set_after(&self, delay: Duration, level: Level) {
        let drive = (self.stage)(level);
        (self.sim).with_board(|board| board.drive_after(delay, self.output, drive));
    }

    fn access<T>(&self, action: impl FnOnce(&mut Runner<'_>) -> T) -> Result<T, PinError> {
        let countdown = self.accesses_before_fault.get();
        self.accesses_before_fault
            .set(countdown.and_then(|left| left.checked_sub(1)));
        if countdown == Some(0) {
            return Err(PinError::Injected);
        }
        Ok(self.sim.run(|runner| {
            runner.advance(self.access_time);
            action(runner)
        }))
    }

    fn set(&self, level: Level) -> Result<(), PinError> {
        self.access(|runner| runner.drive(self.output, (self.stage)(level)))
    }

    fn is(&self, level: Level) -> Result<bool, PinError> {
        self.access(|runner| runner.level(self.wire) == level)
    }

    async fn wait_for_each(&self, levels: &[Level]) -> Result<(), PinError> {
        yield_now().await;
        let arrived = self.access(|runner| {
            (levels.iter()).all(|&level| runner.wait_for(self.wire, level, PATIENCE))
        })?;
        arrived.then_some(()).ok_or(PinError::NeverChanged)
    }
}

impl ErrorType for Pin {
    type Error = PinError;
}

impl OutputPin for Pin {
    fn set_low(&mut self) -> Result<(), PinError> {
        self.set(Level::Low)
    }

    fn set_high(&mut self) -> Result<(), PinError> {
        self.set(Level::High)
    }
}

impl InputPin for Pin {
    fn is_high(&mut self) -> Result<bool, PinError> {
        self.is(Level::High)
    }

    fn is_low(&mut self) -> Result<bool, PinError> {
        self.is(Level::Low)
    }
}

impl Wait for Pin {
    async fn wait_for_high(&mut self) -> Result<(), PinError> {
        self.wait_for_each(&[Level::High]).await
    }

    async fn wait_for_low(&mut self) -> Result<(), PinError> {
        self.wait_for_each(&[Level::Low]).await
    }

    async fn wait_for_rising_edge(&mut self) -> Result<(), PinError> {
        self.wait_for_each(&[Level::Low, Level::High]).await
    }

    async fn wait_for_falling_edge(&mut self) -> Result<(), PinError> {
        self.wait_for_each(&[Level::High, Level::Low]).await
    }

    async fn wait_for_any_edge(&mut self) -> Result<(), PinError> {
        self.wait_for_each(&[!self.sim.level(self.wire)]).await
    }
}

impl digital::Error for PinError {
    fn kind(&self) -> digital::ErrorKind {
        digital::ErrorKind::Other
    }
}

impl std::error::Error for PinError {}

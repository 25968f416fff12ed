//! Where the sync's rates come from, and what they mean.

mod chip;
mod meter;
mod signal;
mod timer;
mod tracker;

use core::time::Duration;

use mtv003::{Clock, Dac, SelfTest, SyncConfig, WatchReport};

pub use chip::ChipSync;
pub(crate) use signal::{COUNT_TOLERANCE, Generator, Scan};
pub use signal::{Input, Signal};
pub use timer::{Orders, Sample, SyncTimer, TimerSync};
pub(crate) use tracker::Tracker;

/// Something that counts sync, and keeps the time by which it counts. [`ChipSync`] and
/// [`TimerSync`] are ready made.
///
/// After any error the controller stops the deflection, and then calls [`start`](Self::start) again.
#[allow(unused_variables, clippy::missing_errors_doc)]
pub trait SyncSource: Clock {
    /// How long it must be left alone after power-on, and after [`SyncError::NoAnswer`].
    fn start_up_time(&self) -> Duration {
        Duration::ZERO
    }

    /// Gets it ready, while the deflection is stopped. `config` has the deflection's polarities.
    fn start(&mut self, config: SyncConfig) -> Result<(), SyncError> {
        Ok(())
    }

    /// Reports what is on the inputs, in each poll. It must not wait.
    fn watch(&mut self) -> Result<WatchReport, SyncError>;

    /// Takes the controller's verdict on the input, just before any switch goes on. It gives the
    /// same back, unless the input has changed since the last [`watch`](Self::watch).
    fn confirm(&mut self, verdict: Verdict) -> Verdict {
        verdict
    }

    /// Whether it has the MTV003's DACs and self-test generator. If not, the next two are never called.
    fn has_outputs(&self) -> bool {
        false
    }

    /// Sets a DAC's level.
    fn set_dac(&mut self, dac: Dac, level: u8) -> Result<(), SyncError> {
        Err(SyncError::NoAnswer)
    }

    /// Starts or stops the generator.
    fn set_self_test(&mut self, test: SelfTest) -> Result<(), SyncError> {
        Err(SyncError::NoAnswer)
    }
}

/// Whether the input may be on the deflection.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Verdict {
    /// It has been measured, the board is set up for it, and it has not changed since.
    Safe,
    /// Anything else.
    Unsafe,
}

/// Why a [`SyncSource`] cannot be believed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, derive_more::Display)]
#[non_exhaustive]
pub enum SyncError {
    /// A pin or a bus reported an error.
    #[display("the bus to the sync processor failed")]
    Bus,
    /// There is no evidence of a working chip.
    #[display("the sync processor does not answer properly")]
    NoAnswer,
    /// A [`SyncTimer`] has had no recent sample.
    #[display("the sync timer's interrupt is not running")]
    NoSamples,
}

impl core::error::Error for SyncError {}

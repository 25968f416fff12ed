//! When to load, when to save, and when to erase.

use super::{Activity, Storage, StorageError};
use crate::Fault;
use crate::settings::Settings;
use crate::timer::{Elapsed, Timer};

/// A held key makes twenty changes a second, and each save wears the flash.
const QUIET_TIME: Timer = Timer::millis(2000);
/// Endless attempts would wear out what is left of a failing flash.
const ATTEMPTS: u8 = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Stored {
    NotLoaded,
    /// It could not be loaded, so saving would destroy settings that may still be good.
    Protected,
    /// There is a change to save.
    Unsaved,
    /// It has the settings, or is writing them.
    Current,
    /// It has the settings, and has erased ahead for later saves.
    Prepared,
}

/// How long a poll can afford to spend on storage.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TimeBudget {
    /// No time: this poll has already done other work.
    None,
    /// A short operation only, because the deflection is on and its sync must be checked.
    Short,
    /// Enough for an erase.
    Long,
}

#[derive(Debug)]
pub(crate) struct Keeper<S> {
    storage: S,
    stored: Stored,
    attempts_left: u8,
    quiet: Timer,
}

impl<S: Storage> Keeper<S> {
    pub(crate) const fn new(storage: S) -> Self {
        Self {
            storage,
            stored: Stored::NotLoaded,
            attempts_left: ATTEMPTS,
            quiet: Timer::STOPPED,
        }
    }

    pub(crate) fn is_loading(&self) -> bool {
        self.stored == Stored::NotLoaded
    }

    pub(crate) fn refuses_to_save(&self) -> bool {
        self.stored == Stored::Protected
    }

    pub(crate) fn note_change(&mut self) {
        if !self.refuses_to_save() {
            self.note_reset();
        }
    }

    /// The user has given up whatever was stored.
    pub(crate) const fn note_reset(&mut self) {
        (self.stored, self.attempts_left, self.quiet) = (Stored::Unsaved, ATTEMPTS, QUIET_TIME);
    }

    /// Has the next poll save any change.
    pub(crate) const fn hurry(&mut self) {
        self.quiet = Timer::STOPPED;
    }

    pub(crate) fn poll(
        &mut self,
        settings: &mut Settings,
        budget: TimeBudget,
        elapsed: Elapsed,
    ) -> Result<(), Fault> {
        self.quiet.tick(elapsed);
        if self.attempts_left == 0 || budget == TimeBudget::None {
            return Ok(());
        }
        let idle = match self.storage.work() {
            Ok(Activity::Busy) => return Ok(()),
            other => other.map(drop),
        };
        let result = match self.stored {
            Stored::NotLoaded => return self.load(idle, settings),
            Stored::Unsaved if idle.is_ok() && !self.quiet.is_running() => {
                self.stored = Stored::Current;
                self.storage.save(&settings.record)
            }
            Stored::Current if idle.is_ok() && budget == TimeBudget::Long => return self.prepare(),
            _ => idle,
        };
        result.map_err(|StorageError| {
            (self.stored, self.quiet) = (Stored::Unsaved, QUIET_TIME);
            self.attempts_left -= 1;
            Fault::Storage
        })
    }

    fn load(
        &mut self,
        idle: Result<(), StorageError>,
        settings: &mut Settings,
    ) -> Result<(), Fault> {
        let loaded = idle.and_then(|()| self.storage.load(&mut settings.record));
        let result = settings.adopt_record(loaded.map_err(|_| Fault::Storage));
        self.attempts_left -= u8::from(result.is_err());
        if result.is_ok() {
            self.stored = Stored::Current;
        } else if self.attempts_left == 0 {
            self.stored = Stored::Protected;
        }
        result
    }

    fn prepare(&mut self) -> Result<(), Fault> {
        let result = self.storage.prepare();
        if result != Ok(Activity::Busy) {
            self.stored = Stored::Prepared;
        }
        result.map(drop).map_err(|_| Fault::Storage)
    }
}

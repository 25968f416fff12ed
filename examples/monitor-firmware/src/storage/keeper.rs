//! When to load and when to save.

use super::Storage;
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
    Loaded,
    /// It could not be loaded, so saving would destroy settings that may still be good.
    Protected,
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
        if self.stored == Stored::Loaded {
            (self.attempts_left, self.quiet) = (ATTEMPTS, QUIET_TIME);
        }
    }

    /// The user has given up whatever was stored.
    pub(crate) const fn allow_overwrite(&mut self) {
        self.stored = Stored::Loaded;
    }

    /// Has the next poll save any change.
    pub(crate) const fn hurry(&mut self) {
        self.quiet = Timer::STOPPED;
    }

    pub(crate) fn poll(&mut self, settings: &mut Settings, elapsed: Elapsed) -> Result<(), Fault> {
        self.quiet.tick(elapsed);
        if self.attempts_left == 0 || self.quiet.is_running() {
            return Ok(());
        }
        self.attempts_left -= 1;
        if self.is_loading() {
            self.load(settings)?;
        } else {
            self.quiet = QUIET_TIME;
            self.storage
                .save(&settings.record)
                .map_err(|_| Fault::Storage)?;
        }
        self.attempts_left = 0;
        Ok(())
    }

    fn load(&mut self, settings: &mut Settings) -> Result<(), Fault> {
        let result = match self.storage.load(&mut settings.record) {
            Ok(()) => settings.adopt_record(),
            Err(_) => Err(Fault::Storage),
        };
        if result.is_ok() {
            self.stored = Stored::Loaded;
            return result;
        }
        settings.reset();
        if self.attempts_left == 0 {
            self.stored = Stored::Protected;
        }
        result
    }
}

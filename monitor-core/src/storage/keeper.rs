//! When to load, when to save, and when to erase.

use super::{Activity, QuickSave, Storage, StorageError};
use crate::Fault;
use crate::settings::Settings;
use crate::timer::{Elapsed, Timer};

/// A held key makes twenty changes a second, and each save wears the flash.
const QUIET_TIME: Timer = Timer::millis(2000);
/// Endless attempts would wear out what is left of a failing flash.
const ATTEMPTS: u8 = 3;
/// The longest save that fits between two of an MTV003's H counts, with the wait for the next poll.
const LONGEST_QUICK_SAVE_MICROS: u32 = 8000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Pace {
    Quick,
    /// Too long to be done while the deflection runs.
    Slow,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Stored {
    NotLoaded,
    /// Its bus timed out before it was loaded. The monitor runs on its presets until it can be.
    Unreachable,
    /// It could not be loaded, so saving would destroy settings that may still be good.
    Protected,
    /// There is a change to save.
    Unsaved,
    /// It has been given the settings, and may still be writing them.
    Writing,
    /// It has the settings.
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
pub(crate) struct Keeper {
    stored: Stored,
    attempts_left: u8,
    quiet: Timer,
    /// A save is expected to take as long as the last did.
    saving: Pace,
    expected_micros: u32,
}

impl Keeper {
    pub(crate) const NEW: Self = Self {
        stored: Stored::NotLoaded,
        attempts_left: ATTEMPTS,
        quiet: Timer::STOPPED,
        saving: Pace::Quick,
        expected_micros: 0,
    };

    /// Whether the picture should wait for the settings.
    pub(crate) fn is_loading(&self) -> bool {
        self.stored == Stored::NotLoaded
    }

    pub(crate) const fn is_loaded(&self) -> bool {
        !matches!(self.stored, Stored::NotLoaded | Stored::Unreachable)
    }

    pub(crate) const fn refuses_to_save(&self) -> bool {
        matches!(self.stored, Stored::Protected | Stored::Unreachable)
    }

    pub(crate) const fn has_given_up(&self) -> bool {
        self.attempts_left == 0
    }

    pub(crate) fn is_due_to_save(&self) -> bool {
        self.stored == Stored::Unsaved && !self.quiet.is_running() && !self.has_given_up()
    }

    /// Whether a load or a save is due or under way.
    pub(crate) fn has_work(&self) -> bool {
        !self.is_loaded() || self.stored == Stored::Writing || self.is_due_to_save()
    }

    /// Whether a slow save is due, or the erasing ahead that makes the next ones quick.
    pub(crate) fn has_slow_work(&self) -> bool {
        let is_unprepared = matches!(self.stored, Stored::Writing | Stored::Current);
        self.saving == Pace::Slow && (self.is_due_to_save() || is_unprepared)
    }

    pub(crate) fn note_change(&mut self) {
        if !self.refuses_to_save() {
            self.note_reset();
        }
    }

    /// The user has given up whatever was stored, unless it may yet be read: it has the service
    /// menu's settings too.
    pub(crate) const fn note_reset(&mut self) {
        if self.is_loaded() {
            (self.stored, self.attempts_left, self.quiet) = (Stored::Unsaved, ATTEMPTS, QUIET_TIME);
        }
    }

    /// How long the next save will take, if it is a quick one.
    pub(crate) fn expected_save(&self) -> Elapsed {
        let micros = self.expected_micros.min(LONGEST_QUICK_SAVE_MICROS);
        Elapsed { micros }
    }

    /// A save to flash searches the log twice, where a load searches it once.
    pub(crate) const fn note_load_time(&mut self, took: Elapsed) {
        self.expected_micros = took.micros.saturating_mul(2);
    }

    /// Call it after a step that was due to save.
    pub(crate) fn note_save_time(&mut self, took: Elapsed) {
        if self.stored == Stored::Writing {
            self.expected_micros = took.micros;
            self.saving = match took.micros {
                ..=LONGEST_QUICK_SAVE_MICROS => Pace::Quick,
                _ => Pace::Slow,
            };
        }
    }

    pub(crate) fn stop_waiting_to_load(&mut self) {
        if self.is_loading() {
            self.stored = Stored::Unreachable;
        }
    }

    /// Has the next poll save any change.
    pub(crate) const fn hurry(&mut self) {
        self.quiet = Timer::STOPPED;
    }

    pub(crate) const fn tick(&mut self, elapsed: Elapsed) {
        self.quiet.tick(elapsed);
    }

    /// Does whatever is next, once the storage has ended its own work with the result `worked`.
    pub(crate) fn step(
        &mut self,
        storage: &mut dyn Storage,
        settings: &mut Settings,
        budget: TimeBudget,
        worked: Result<(), StorageError>,
    ) -> Result<(), Fault> {
        let result = match self.stored {
            Stored::NotLoaded | Stored::Unreachable => {
                return self.adopt(
                    worked.and_then(|()| storage.load(&mut settings.record)),
                    settings,
                );
            }
            _ if worked.is_err() => worked,
            Stored::Unsaved if self.is_due_to_save() => self.save(storage, settings, budget),
            Stored::Writing => {
                self.stored = Stored::Current;
                Ok(())
            }
            Stored::Current if budget == TimeBudget::Long => return self.prepare(storage),
            _ => Ok(()),
        };
        result.map_err(|StorageError| {
            (self.stored, self.quiet) = (Stored::Unsaved, QUIET_TIME);
            self.attempts_left -= 1;
            Fault::Storage
        })
    }

    fn adopt(
        &mut self,
        loaded: Result<(), StorageError>,
        settings: &mut Settings,
    ) -> Result<(), Fault> {
        let result = settings.adopt_record(loaded.map_err(|_| Fault::Storage));
        self.attempts_left -= u8::from(result.is_err());
        if result.is_ok() {
            self.stored = Stored::Current;
        } else if self.has_given_up() {
            self.stored = Stored::Protected;
        }
        result
    }

    fn save(
        &mut self,
        storage: &mut dyn Storage,
        settings: &Settings,
        budget: TimeBudget,
    ) -> Result<(), StorageError> {
        let outcome = match (budget, self.saving) {
            (TimeBudget::Long, _) => storage.save(&settings.record).map(|()| QuickSave::Saved)?,
            (_, Pace::Quick) => storage.save_quickly(&settings.record)?,
            (_, Pace::Slow) => QuickSave::NeedsTime,
        };
        match outcome {
            QuickSave::Saved => self.stored = Stored::Writing,
            QuickSave::NeedsTime => self.saving = Pace::Slow,
        }
        Ok(())
    }

    fn prepare(&mut self, storage: &mut dyn Storage) -> Result<(), Fault> {
        let result = storage.prepare();
        if result != Ok(Activity::Busy) {
            self.stored = Stored::Prepared;
        }
        result.map(drop).map_err(|_| Fault::Storage)
    }
}

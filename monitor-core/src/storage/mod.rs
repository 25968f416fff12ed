//! Where the settings are kept.

mod eeprom;
mod flash;
mod keeper;
mod pages;

pub use eeprom::{EepromPart, EepromStorage};
pub use flash::FlashStorage;
pub(crate) use keeper::{Keeper, TimeBudget};

/// All the settings, as bytes.
#[derive(Clone, Debug)]
#[repr(C, align(4))] // Some flash controllers need an aligned buffer.
pub struct Record {
    pub(crate) len: usize,
    pub(crate) bytes: [u8; Self::CAPACITY],
}

impl Record {
    /// The most that a record holds, in this and in every later release.
    pub const CAPACITY: usize = 384;

    /// A record of no bytes, which stands for the factory settings.
    pub const EMPTY: Self = Self {
        len: 0,
        bytes: [0; Self::CAPACITY],
    };

    /// The contents.
    pub fn as_bytes(&self) -> &[u8] {
        self.bytes.get(..self.len).unwrap_or_default()
    }

    /// Replaces the contents, with at most [`CAPACITY`](Self::CAPACITY) of `bytes`.
    pub fn set(&mut self, bytes: &[u8]) {
        self.len = 0;
        self.extend(bytes.iter().copied());
    }

    /// Adds as many as fit.
    pub(crate) fn extend(&mut self, bytes: impl IntoIterator<Item = u8>) {
        for (slot, byte) in self.bytes.iter_mut().skip(self.len).zip(bytes) {
            *slot = byte;
            self.len += 1;
        }
    }
}

/// Keeps one [`Record`] while the power is off. [`FlashStorage`] and [`EepromStorage`] are ready made.
pub trait Storage {
    /// Sets `record` to the last one saved, or leaves it alone if there is none.
    ///
    /// # Errors
    /// If it cannot be read. The firmware then ignores `record`.
    fn load(&mut self, record: &mut Record) -> Result<(), StorageError>;

    /// Saves `record`. After a power cut or an error, the old record or the new one must load.
    ///
    /// # Errors
    /// If it cannot be written. The firmware tries again later.
    fn save(&mut self, record: &Record) -> Result<(), StorageError>;

    /// The same, in a few milliseconds, while the deflection runs. If that cannot be done, the
    /// controller stops the deflection and calls [`save`](Self::save).
    ///
    /// # Errors
    /// As for `save`.
    fn save_quickly(&mut self, record: &Record) -> Result<QuickSave, StorageError> {
        self.save(record).map(|()| QuickSave::Saved)
    }

    /// Whether it may be on an I²C bus, and so is left alone when any such bus has timed out.
    fn is_on_i2c(&self) -> bool {
        true
    }

    /// The longest record that it takes. With less than the default, fewer modes are kept.
    fn capacity(&self) -> usize {
        Record::CAPACITY
    }

    /// Does a millisecond or less of its pending work. The firmware calls it in each poll, and
    /// loads or saves only once it is idle. A call that takes 5 ms counts as a bus that timed out.
    ///
    /// # Errors
    /// If that failed. The firmware loads or saves again later.
    fn work(&mut self) -> Result<Activity, StorageError> {
        Ok(Activity::Idle)
    }

    /// Does something slow, such as one erase, that a later save would otherwise have to. The
    /// firmware calls it while the deflection is off, until it is idle.
    ///
    /// # Errors
    /// If that failed. The last record must still load.
    fn prepare(&mut self) -> Result<Activity, StorageError> {
        Ok(Activity::Idle)
    }
}

/// Whether a [`Storage`] has more to do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Activity {
    /// It has finished.
    Idle,
    /// Call it again.
    Busy,
}

/// What came of [`Storage::save_quickly`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum QuickSave {
    /// It was saved.
    Saved,
    /// It needs something slow, such as an erase. The last record still loads.
    NeedsTime,
}

/// A [`Storage`] failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, derive_more::Display)]
#[display("the settings' storage could not be read or written")]
pub struct StorageError;

impl core::error::Error for StorageError {}

//! Where the settings are kept.

mod flash;
mod keeper;
mod pages;

use core::fmt;

pub use flash::FlashStorage;
pub(crate) use keeper::Keeper;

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
        self.len = bytes.len().min(Self::CAPACITY);
        for (slot, byte) in self.bytes.iter_mut().zip(bytes) {
            *slot = *byte;
        }
    }
}

/// Keeps one [`Record`] while the power is off. [`FlashStorage`] is the usual choice.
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
}

/// A [`Storage`] failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct StorageError;

impl fmt::Display for StorageError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the settings' storage could not be read or written")
    }
}

impl core::error::Error for StorageError {}

//! What can go wrong in a poll.

use core::fmt;

/// A part of the monitor that failed during a [poll](crate::Firmware::poll).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Fault {
    /// The bus to the MTV003 failed, or the chip's answers make no sense. Deflection stops until
    /// the input has been measured again.
    SyncProcessor,
    /// The bus to the MTV121 failed.
    Osd,
    /// A key could not be read.
    Keys,
    /// One of the [`Switches`](crate::Switches) could not be set.
    Switches,
    /// The settings could not be loaded or saved.
    Storage,
    /// The stored settings are in a format that this firmware does not know. They are left alone
    /// until a factory reset.
    UnknownSettings,
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::SyncProcessor => {
                "the MTV003 does not answer properly; check its power and wiring"
            }
            Self::Osd => "the bus to the MTV121 failed; check its power and wiring",
            Self::Keys => "a key's pin could not be read",
            Self::Switches => "a power or video switch's pin could not be set",
            Self::Storage => "the settings could not be loaded or saved; check the storage",
            Self::UnknownSettings => {
                "the stored settings are from newer firmware; go back to it, or do a factory reset"
            }
        })
    }
}

impl core::error::Error for Fault {}

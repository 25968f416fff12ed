//! What can go wrong in a poll.

/// A part of the monitor that failed during a [poll](crate::Firmware::poll).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, derive_more::Display)]
#[non_exhaustive]
pub enum Fault {
    /// The bus to the MTV003 failed, or the chip's answers make no sense. Deflection stops until
    /// the input has been measured again.
    #[display("the MTV003 does not answer properly; check its power and wiring")]
    SyncProcessor,
    /// The bus to the MTV121 failed.
    #[display("the bus to the MTV121 failed; check its power and wiring")]
    Osd,
    /// A key could not be read.
    #[display("a key's pin could not be read")]
    Keys,
    /// One of the [`Switches`](crate::Switches) could not be set.
    #[display("a power or video switch's pin could not be set")]
    Switches,
    /// The settings could not be loaded or saved.
    #[display("the settings could not be loaded or saved; check the storage")]
    Storage,
    /// The stored settings are in a format that this firmware does not know. They are left alone
    /// until a factory reset.
    #[display("the stored settings are from newer firmware; go back to it, or do a factory reset")]
    UnknownSettings,
    /// A method of the [`Board`](crate::Board) failed, or is missing.
    #[display("{}", crate::BoardError)]
    Board,
    /// An EDID's range limits differ from the monitor's. Only what both allow is shown.
    #[display("the EDID's range limits are not the range that the monitor scans")]
    EdidRange,
}

impl core::error::Error for Fault {}

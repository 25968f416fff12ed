//! What can go wrong.

/// A part of the monitor that failed during a [poll](crate::Controller::poll).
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
    #[display("a key's pin or ADC could not be read")]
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
    /// A method of the [`Extras`](crate::Extras) failed, or the board lacks a part that the
    /// description names.
    #[display("{}", crate::BoardError)]
    Board,
    /// An EDID's range limits differ from the monitor's. Only what both allow is shown.
    #[display("the EDID's range limits are not the range that the monitor scans")]
    EdidRange,
    /// The fault input has been active, or the board has called [`trip`](crate::Controller::trip).
    #[display(
        "the protection has tripped, and the tube stays off; find the cause before restarting"
    )]
    Tripped,
    /// A write to an [`Output::Register`](crate::Output::Register) failed. The deflection is off
    /// until every level has been written again.
    #[display("a knob's I²C chip did not take its level; check its power and wiring")]
    Register,
    /// Nothing feeds the [`SyncTimer`](crate::SyncTimer), so the deflection stays off.
    #[display("{}", crate::SyncError::NoSamples)]
    SyncTimer,
}

impl core::error::Error for Fault {}

/// Why [`set_value`](crate::Controller::set_value) changed nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, derive_more::Display)]
#[non_exhaustive]
pub enum ValueError {
    /// The description has no knob with that code.
    #[display("no knob has that VCP code")]
    NoSuchKnob,
    /// The value is over [`Knob::MAX`](crate::Knob::MAX).
    #[display("a knob's value is 0 to 100")]
    TooHigh,
    /// The knob has a value for each mode, and there is no picture.
    #[display("that knob has a value for each mode; wait for a picture")]
    NoMode,
    /// The stored settings have not been read yet, and would replace it.
    #[display("the settings are still being loaded; poll, and try again")]
    Loading,
}

impl core::error::Error for ValueError {}

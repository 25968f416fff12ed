//! The choices that a [`Config`](crate::Config) offers.

use crate::Color;

/// What is drawn around each glyph to set it off from the picture.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Edge {
    /// Nothing.
    None,
    /// An outline on all four sides.
    Border(Color),
    /// An outline to the right and below.
    Shadow(Color),
}

/// Which level of a signal is the active one.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Polarity {
    /// Active low.
    Negative,
    /// Active high.
    Positive,
}

/// Where FBKG cuts the picture off.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum FastBlanking {
    /// Under characters and windows, so windows are solid.
    CharactersAndWindows,
    /// Under characters only. With the half-tone output, windows are see-through.
    CharactersOnly,
}

/// What ROUT, GOUT, BOUT and FBKG do while the display is off.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum IdleOutputs {
    /// They float.
    HighImpedance,
    /// They are driven low. If FBKG is active low, that blanks the whole picture.
    Low,
}

/// What the HTONE/PWMCK pin carries.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum SharedPin {
    /// The half-tone signal, which dims the picture behind windows.
    HalfTone,
    /// The PWM clock.
    PwmClock,
}

//! What a board may have beyond the two chips, the four keys and the four switches.

use embedded_hal::digital::PinState;

use crate::BandSwitches;

/// The parts of a board that its [`Description`](crate::Description) names.
///
/// Implement the methods that yours needs. One that is needed and left out is reported as
/// [`Fault::Board`](crate::Fault::Board). Each must return promptly.
#[allow(unused_variables, clippy::missing_errors_doc)]
pub trait Board {
    /// Sets the level of an [`Output::Board`](crate::Output::Board). The deflection is off while
    /// this fails.
    fn set_output(&mut self, number: u8, level: u8) -> Result<(), BoardError> {
        Err(BoardError)
    }

    /// Sets the S-correction and B+ switches. The deflection is off while this fails.
    fn set_band(&mut self, switches: BandSwitches) -> Result<(), BoardError> {
        Err(BoardError)
    }

    /// Runs the degaussing coil with `High`, and stops it with `Low`.
    fn set_degauss(&mut self, state: PinState) -> Result<(), BoardError> {
        Err(BoardError)
    }

    /// Lights the status LED with `High`.
    fn set_status_led(&mut self, state: PinState) -> Result<(), BoardError> {
        Err(BoardError)
    }

    /// Whether the power key is down. The firmware debounces it.
    fn is_power_key_down(&mut self) -> Result<bool, BoardError> {
        Err(BoardError)
    }
}

/// A board with none of these parts.
impl Board for () {}

/// A [`Board`] failed, or lacks the part.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, derive_more::Display)]
#[display("a part of the board failed, or the description names one that it lacks")]
pub struct BoardError;

impl core::error::Error for BoardError {}

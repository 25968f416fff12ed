//! What the controller needs of a board, and what a board may have besides.

use embedded_hal::digital::PinState;
use mtv121::CharMap;

use crate::{BandSwitches, DutyOutput, KeySource, Osd, RegisterBus, Storage, Switch, SyncSource};

/// All of a monitor's hardware. Most methods only lend a ready-made part that the board keeps in a
/// field, and they must lend the same one every time.
pub trait Board {
    /// What counts the sync and keeps the time: [`ChipSync`](crate::ChipSync) for an MTV003, or
    /// [`TimerSync`](crate::TimerSync) for the microcontroller's own timer.
    fn sync(&mut self) -> &mut dyn SyncSource;

    /// The front panel: a [`Keypad`](crate::Keypad), a [`Ladder`](crate::Ladder), an
    /// [`Encoder`](crate::Encoder), or `()` for none.
    fn keys(&mut self) -> &mut dyn KeySource;

    /// Where the settings are kept.
    fn storage(&mut self) -> &mut dyn Storage;

    /// Sets a switch's pin. The description's polarity has already been applied to `state`.
    ///
    /// # Errors
    /// If the pin cannot be set. The controller tries again in its next poll.
    fn set_switch(&mut self, switch: Switch, state: PinState) -> Result<(), BoardError>;

    /// The MTV121's buffered driver, with XIN at 800 times the line rate. With none, the keys
    /// [select a knob](crate::Controller::selected_knob) and adjust it.
    fn osd(&mut self) -> Option<&mut dyn Osd> {
        None
    }

    /// The layout of the MTV121's font ROM.
    fn font(&self) -> CharMap<'static> {
        CharMap::ASCII
    }

    /// The other parts that the description names. Usually that is `Some(self)`.
    fn extras(&mut self) -> Option<&mut dyn Extras> {
        None
    }
}

/// The parts of a board that only some [`Description`](crate::Description)s name.
///
/// Implement the methods that yours needs. One that is needed and left out is reported as
/// [`Fault::Board`](crate::Fault::Board). Each must return promptly.
#[allow(unused_variables, clippy::missing_errors_doc)]
pub trait Extras {
    /// The `SetDutyCycle` behind an [`Output::Duty`](crate::Output::Duty).
    fn duty_output(&mut self, number: u8) -> Option<&mut dyn DutyOutput> {
        None
    }

    /// The `I2c` behind every [`Output::Register`](crate::Output::Register), at 100 kHz or more.
    fn register_bus(&mut self) -> Option<&mut dyn RegisterBus> {
        None
    }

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

    /// Whether the power key is down. The controller debounces it.
    fn is_power_key_down(&mut self) -> Result<bool, BoardError> {
        Err(BoardError)
    }

    /// Whether the [fault input](crate::DescriptionBuilder::with_fault_input) is active. An error
    /// trips the protection too.
    fn is_fault_active(&mut self) -> Result<bool, BoardError> {
        Err(BoardError)
    }
}

/// A board with none of these parts.
impl Extras for () {}

/// A part of a board failed, or the board lacks it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, derive_more::Display)]
#[display("a part of the board failed, or the description names one that it lacks")]
pub struct BoardError;

impl core::error::Error for BoardError {}

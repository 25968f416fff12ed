//! A board with an MTV003, an MTV121 and four keys.

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{InputPin, OutputPin, PinState};
use monitor_core::{ChipSync, Extras, KeySource, Osd, SyncSource};
use mtv003::{Clock, Mtv003};
use mtv121::{Buffered, CharMap, Mtv121};

use crate::{BoardError, Keypad, Keys, Storage, Switch, Switches};

/// Everything that the firmware drives. Set the drivers' options to suit the board, and leave
/// initialising the chips to the firmware.
#[derive(Debug)]
pub struct Hardware<B, D, I, K, P, S, C> {
    /// The MTV003.
    pub sync: Mtv003<B, D>,
    /// The MTV121, with XIN at 800 times the line rate.
    pub osd: Mtv121<I, Buffered>,
    /// The layout of the MTV121's font ROM.
    pub font: CharMap<'static>,
    /// The front panel.
    pub keys: Keys<K>,
    /// The power and video switches.
    pub switches: Switches<P>,
    /// Where the settings are kept.
    pub storage: S,
    /// Real time, in microseconds, from a crystal.
    pub clock: C,
}

/// A [`Hardware`] and its optional parts, as a [`monitor_core::Board`].
#[derive(Debug)]
pub struct TwoChipBoard<B, D, I, K, P, S, C, X> {
    sync: ChipSync<B, D, C>,
    osd: Mtv121<I, Buffered>,
    font: CharMap<'static>,
    keys: Keypad<K>,
    switches: Switches<P>,
    storage: S,
    pub(crate) extras: X,
}

impl<B: mtv003::Interface, D: DelayNs, I, K: InputPin, P, S, C: Clock, X>
    TwoChipBoard<B, D, I, K, P, S, C, X>
{
    pub(crate) fn new(hardware: Hardware<B, D, I, K, P, S, C>, extras: X) -> Self {
        Self {
            sync: ChipSync::new(hardware.sync, hardware.clock),
            osd: hardware.osd,
            font: hardware.font,
            keys: Keypad::new(hardware.keys),
            switches: hardware.switches,
            storage: hardware.storage,
            extras,
        }
    }
}

impl<B, D, I, K, P, S, C, X> monitor_core::Board for TwoChipBoard<B, D, I, K, P, S, C, X>
where
    B: mtv003::Interface,
    D: DelayNs,
    I: mtv121::Interface,
    K: InputPin,
    P: OutputPin,
    S: Storage,
    C: Clock,
    X: Extras,
{
    fn sync(&mut self) -> &mut dyn SyncSource {
        &mut self.sync
    }

    fn keys(&mut self) -> &mut dyn KeySource {
        &mut self.keys
    }

    fn storage(&mut self) -> &mut dyn Storage {
        &mut self.storage
    }

    fn set_switch(&mut self, switch: Switch, state: PinState) -> Result<(), BoardError> {
        let set = self.switches.get(switch).set_state(state);
        set.map_err(|_| BoardError)
    }

    fn osd(&mut self) -> Option<&mut dyn Osd> {
        Some(&mut self.osd)
    }

    fn font(&self) -> CharMap<'static> {
        self.font
    }

    fn extras(&mut self) -> Option<&mut dyn Extras> {
        Some(&mut self.extras)
    }
}

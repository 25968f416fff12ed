//! How firmware is put together from the simulated parts.

use chip_models::spi::SpiController;
use chip_models::{Delay, Pin};
use embedded_hal::digital::{OutputPin, PinState};
use mtv003::{Mtv003, PinInterface};
use mtv121::{Buffered, CharMap, Mtv121, SpiInterface};

use super::builder::OsdWiring;
use super::{MeteredPin, SimBoard, SimClock, SimStorage};
use crate::{
    Board, BoardError, ChipSync, Controller, Description, Extras, KeySource, Keypad, Keys,
};
use crate::{Osd, Storage, Switch, Switches, SyncSource, TimerSync};

/// What a [`Bench`](super::Bench) gives its firmware at each start.
#[derive(Debug)]
#[non_exhaustive]
pub struct Parts {
    /// The MTV003.
    pub sync: Mtv003<PinInterface<MeteredPin, Pin, Pin>, Delay>,
    /// The MTV121, on SPI. Its font is [`CharMap::STAND_IN`].
    pub osd: Mtv121<SpiInterface<SpiController>, Buffered>,
    /// The keys' pins.
    pub keys: Keys<Pin>,
    /// The switches' pins.
    pub switches: Switches<MeteredPin>,
    /// The flash or the EEPROM.
    pub storage: SimStorage,
    /// Virtual time.
    pub clock: SimClock,
    /// Everything else.
    pub extras: SimBoard,
    pub(super) osd_wiring: OsdWiring,
}

/// Firmware that a [`Bench`](super::Bench) can run: a controller, and whatever is round it.
pub trait Simulated {
    /// The controller's board.
    type Board: Board;

    /// Makes it, as a board's `main` would.
    fn assemble(description: &'static Description, parts: Parts) -> Self;

    /// The controller.
    fn controller_mut(&mut self) -> &mut Controller<Self::Board>;
}

/// Firmware that has a monitor of its own, for when no description is given.
pub trait Reference: Simulated {
    /// That monitor.
    fn description() -> &'static Description;
}

/// The [`Board`] of a [`Monitor`](super::Monitor).
#[derive(derive_more::Debug)]
#[debug("WholeBoard {{ .. }}")]
pub struct WholeBoard {
    sync: Box<dyn SyncSource>,
    osd: Option<Box<dyn Osd>>,
    keys: Keypad<Pin>,
    switches: Switches<MeteredPin>,
    storage: SimStorage,
    extras: SimBoard,
}

impl Simulated for Controller<WholeBoard> {
    type Board = WholeBoard;

    fn assemble(description: &'static Description, parts: Parts) -> Self {
        let board = WholeBoard {
            sync: match parts.clock.timer() {
                Some(timer) => Box::new(TimerSync::new(timer, parts.clock)),
                None => Box::new(ChipSync::new(parts.sync, parts.clock)),
            },
            osd: match parts.osd_wiring {
                OsdWiring::Spi => Some(Box::new(parts.osd)),
                OsdWiring::I2c => Some(Box::new(Mtv121::new_i2c(parts.extras.i2c()).buffered())),
                OsdWiring::Absent => None,
            },
            keys: Keypad::new(parts.keys),
            switches: parts.switches,
            storage: parts.storage,
            extras: parts.extras,
        };
        Self::new(description, board)
    }

    fn controller_mut(&mut self) -> &mut Self {
        self
    }
}

impl Board for WholeBoard {
    fn sync(&mut self) -> &mut dyn SyncSource {
        &mut *self.sync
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
        self.osd.as_deref_mut().map(|osd| osd as &mut dyn Osd)
    }

    fn font(&self) -> CharMap<'static> {
        CharMap::STAND_IN
    }

    fn extras(&mut self) -> Option<&mut dyn Extras> {
        Some(&mut self.extras)
    }
}

//! The firmware's state, and how a board makes and questions it.

mod poll;
mod user;

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{InputPin, OutputPin};
use mtv003::{Clock, Mtv003};
use mtv121::{Buffered, CharMap, Mtv121, Screen};

use crate::display::Display;
use crate::draw::{Name, padded};
use crate::keys::Debouncer;
use crate::menu::Menu;
use crate::settings::Settings;
use crate::storage::Keeper;
use crate::timer::Timer;
use crate::tracker::Tracker;
use crate::{Adjustment, Input, Keys, Power, Storage, Switches, ddc};

/// The MTV003 may not be touched for 200 ms after power-on, or twice that with a 4 MHz crystal.
const POWER_ON_WAIT: Timer = Timer::millis(400);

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
    /// Real time, in microseconds.
    pub clock: C,
}

/// A monitor's whole controller.
#[derive(Debug)]
#[repr(C)] // The large fields last, so that the rest is within reach of Thumb's short offsets.
pub struct Firmware<B, D, I, K, P, S, C> {
    power: Power,
    sync_chip_is_reset: bool,
    outputs_are_stale: bool,
    screen_is_stale: bool,
    last_poll_micros: Option<u32>,
    power_on_wait: Timer,
    /// Runs while "No signal" or "Out of range" shows.
    notice: Timer,
    menu: Menu,
    debouncer: Debouncer,
    tracker: Tracker,
    name: Name,
    keeper: Keeper<S>,
    keys: Keys<K>,
    switches: Switches<P>,
    clock: C,
    sync: Mtv003<B, D>,
    settings: Settings,
    display: Display<I>,
}

impl<B, D, I, K, P, S, C> Firmware<B, D, I, K, P, S, C>
where
    B: mtv003::Interface,
    D: DelayNs,
    I: mtv121::Interface,
    K: InputPin,
    P: OutputPin,
    S: Storage,
    C: Clock,
{
    /// Takes the hardware, and does no I/O.
    pub fn new(hardware: Hardware<B, D, I, K, P, S, C>) -> Self {
        let font = hardware.font.with_replacement(hardware.font.blank());
        Self {
            power: Power::Off,
            sync_chip_is_reset: false,
            outputs_are_stale: true,
            screen_is_stale: true,
            last_poll_micros: None,
            power_on_wait: POWER_ON_WAIT,
            notice: Timer::STOPPED,
            menu: Menu::CLOSED,
            debouncer: Debouncer::new(),
            tracker: Tracker::new(),
            name: const { padded(ddc::NAME.as_bytes()) },
            keeper: Keeper::new(hardware.storage),
            keys: hardware.keys,
            switches: hardware.switches,
            clock: hardware.clock,
            sync: hardware.sync,
            settings: Settings::new(),
            display: Display::new(hardware.osd, Screen::with_map(font)),
        }
    }

    /// Changes the menu's title, for a monitor with another EDID. The first 13 bytes show, with `?`
    /// for any that is not printable ASCII.
    pub fn set_name(&mut self, name: &[u8]) {
        self.name = padded(name);
        self.screen_is_stale = true;
    }

    /// The last input that settled.
    pub const fn input(&self) -> &Input {
        self.tracker.input()
    }

    /// How much of the monitor is on.
    pub const fn power(&self) -> Power {
        self.power
    }

    /// An adjustment's value, in the present mode.
    pub fn value(&self, adjustment: Adjustment) -> u8 {
        self.settings.get(adjustment)
    }
}

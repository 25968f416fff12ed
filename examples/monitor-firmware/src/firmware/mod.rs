//! The firmware's state, and how a board makes and questions it.

mod poll;
mod tube;
mod user;

use ddc_edid::Edid;
use ddc_edid::ci::VcpCode;
use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{InputPin, OutputPin};
use mtv003::{Clock, Mtv003, SelfTest};
use mtv121::{Buffered, CharMap, Mtv121, Screen};

use crate::degauss::Degauss;
use crate::description::{Parts, Range};
use crate::display::Display;
use crate::heading::{Name, padded};
use crate::keys::{Debounced, Debouncer};
use crate::osd::Osd;
use crate::sequencer::Sequencer;
use crate::settings::Settings;
use crate::signal::Scan;
use crate::storage::Keeper;
use crate::timer::Timer;
use crate::tracker::Tracker;
use crate::{
    Adjustment, BandSwitches, Board, CLASSIC, Description, Fault, Input, Keys, Power, Storage,
    Switches,
};

/// A key that is down within this time was held at power-on.
const STARTUP_TIME: Timer = Timer::millis(200);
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
    /// Real time, in microseconds, from a crystal.
    pub clock: C,
}

#[derive(Debug)]
enum SyncChip {
    /// The chip is not accessed for this long, and is then reset.
    Starting(Timer),
    Running,
}

/// A monitor's whole controller.
#[derive(Debug)]
pub struct Firmware<B, D, I, K, P, S, C, X = ()> {
    parts: &'static Parts,
    name: Name,
    clock: C,
    last_poll_micros: Option<u32>,

    sync: Mtv003<B, D>,
    sync_chip: SyncChip,
    tracker: Tracker,
    scan: Scan,
    generator: SelfTest,
    outputs_are_stale: bool,

    switches: Sequencer<P>,
    /// The highest power state that the power key and the host allow.
    max_power: Power,
    board: X,
    /// What the board's switches are set to, if that is known.
    band: Option<BandSwitches>,
    band_settling: Timer,
    degauss: Degauss,
    had_supply: bool,

    keys: Keys<K>,
    debouncer: Debouncer,
    power_key: Debounced<bool>,
    startup: Timer,
    osd: Osd,
    /// Runs while "No signal" or "Out of range" shows.
    notice: Timer,
    screen_is_stale: bool,
    display: Display<I>,

    settings: Settings,
    keeper: Keeper<S>,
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
    /// Takes the hardware of the [default monitor](CLASSIC), and does no I/O.
    pub fn new(hardware: Hardware<B, D, I, K, P, S, C>) -> Self {
        Self::described(&CLASSIC, hardware, ())
    }
}

impl<B, D, I, K, P, S, C, X> Firmware<B, D, I, K, P, S, C, X>
where
    B: mtv003::Interface,
    D: DelayNs,
    I: mtv121::Interface,
    K: InputPin,
    P: OutputPin,
    S: Storage,
    C: Clock,
    X: Board,
{
    /// Takes the hardware of any monitor, and does no I/O. `board` is `()` if the description names
    /// nothing that needs a [`Board`].
    pub fn described(
        description: &'static Description,
        hardware: Hardware<B, D, I, K, P, S, C>,
        board: X,
    ) -> Self {
        let parts = &description.parts;
        let font = hardware.font.with_replacement(hardware.font.blank());
        let settings = Settings::new(parts, hardware.storage.capacity());
        Self {
            parts,
            name: padded(description.name.as_bytes()),
            clock: hardware.clock,
            last_poll_micros: None,
            sync: hardware.sync,
            sync_chip: SyncChip::Starting(POWER_ON_WAIT),
            tracker: Tracker::new(),
            scan: Scan {
                range: Range::of(&parts.range),
                bands: parts.bands,
            },
            generator: SelfTest::OFF,
            outputs_are_stale: true,
            switches: Sequencer::new(parts, hardware.switches),
            max_power: Power::On,
            board,
            band: None,
            band_settling: Timer::STOPPED,
            degauss: Degauss::READY,
            had_supply: false,
            keys: hardware.keys,
            debouncer: Debouncer::new(),
            power_key: Debounced::new(false),
            startup: STARTUP_TIME,
            osd: Osd::new(),
            notice: Timer::STOPPED,
            screen_is_stale: true,
            display: Display::new(hardware.osd, Screen::with_map(font), &settings),
            settings,
            keeper: Keeper::new(hardware.storage),
        }
    }

    /// Call it before the first poll if the board serves another EDID than the description's, such
    /// as the tube's original one. From then on only rates that both allow are shown.
    ///
    /// # Errors
    /// [`Fault::EdidRange`] if its range limits are not the description's.
    pub fn use_edid(&mut self, edid: &Edid<'_>) -> Result<(), Fault> {
        let ours = Range::of(&self.parts.range);
        let promised = edid
            .range_limits()
            .map_or(ours, |limits| Range::of(&limits));
        self.scan.range = ours.narrowed(promised);
        (promised == ours).then_some(()).ok_or(Fault::EdidRange)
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
        self.switches.power()
    }

    /// An adjustment's value, in the present mode. It is 0 on a monitor that lacks it.
    #[deprecated(note = "use `value_of(adjustment.vcp_code())`, which also reports a missing knob")]
    pub fn value(&self, adjustment: Adjustment) -> u8 {
        self.value_of(adjustment.vcp_code()).unwrap_or(0)
    }

    /// The value of the knob with this code, in the present mode.
    pub fn value_of(&self, code: VcpCode) -> Option<u8> {
        self.settings.get(code)
    }

    /// The board.
    pub const fn board(&self) -> &X {
        &self.board
    }
}

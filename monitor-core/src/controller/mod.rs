//! The controller's state, and how a board makes and questions it.

mod host;
mod input;
mod levels;
mod panel;
mod poll;
mod protection;
mod saving;
mod screen;
mod tube;

use ddc_edid::Edid;
use ddc_edid::ci::VcpCode;
use mtv003::SelfTest;
use mtv121::Screen;

use crate::buses::Buses;
use crate::degauss::Degauss;
use crate::description::{Parts, Range};
use crate::keys::Debounced;
use crate::osd::{Display, Menu, Name, padded};
use crate::selector::Selector;
use crate::sequencer::Sequencer;
use crate::settings::Settings;
use crate::storage::Keeper;
use crate::sync::{Scan, Tracker};
use crate::timer::{Timer, Wait};
use crate::{BandSwitches, Board, Description, Fault, Input, Knob, Power, ValueError};
use input::{NOTICE_TIME, SyncState};
use levels::Levels;
use panel::ServiceKey;

/// A monitor's whole controller, on a [`Board`].
#[derive(Debug)]
pub struct Controller<B> {
    board: B,
    parts: &'static Parts,
    name: Name,
    last_poll_micros: Option<u32>,
    buses: Buses,

    sync_state: SyncState,
    tracker: Tracker,
    scan: Scan,
    generator: SelfTest,
    /// Runs out if the input stays unknown, as when the sync source has failed.
    search: Timer,
    /// Runs for a while after the input has gone or has left the range.
    notice: Timer,

    switches: Sequencer,
    /// The highest power state that the power key, the host and the board's code allow.
    max_power: Power,
    is_tripped: bool,
    /// What the board's switches are set to, if that is known.
    band: Option<BandSwitches>,
    band_settling: Wait,
    levels: Levels,
    degauss: Degauss,
    had_supply: bool,

    power_key: Debounced<bool>,
    service_key: ServiceKey,
    selector: Selector,
    menu: Menu,
    screen_is_stale: bool,
    display: Display,

    settings: Settings,
    keeper: Keeper,
}

impl<B: Board> Controller<B> {
    /// Takes a tube's description and its board, and does no I/O.
    pub fn new(description: &'static Description, mut board: B) -> Self {
        let (parts, font) = (&description.parts, board.font());
        Self {
            parts,
            name: padded(description.name.as_bytes()),
            last_poll_micros: None,
            buses: Buses::TRUSTED,
            sync_state: SyncState::Starting(Timer::of(board.sync().start_up_time())),
            tracker: Tracker::new(),
            scan: Scan {
                range: Range::of(&parts.range),
                bands: parts.bands,
                has_generator: board.sync().has_outputs(),
            },
            generator: SelfTest::OFF,
            search: NOTICE_TIME,
            notice: Timer::STOPPED,
            switches: Sequencer::new(parts),
            max_power: Power::On,
            is_tripped: false,
            band: None,
            band_settling: Wait::OVER,
            levels: Levels::UNWRITTEN,
            degauss: Degauss::READY,
            had_supply: false,
            power_key: Debounced::new(false),
            service_key: ServiceKey::AT_POWER_ON,
            selector: Selector::NONE,
            menu: Menu::new(),
            screen_is_stale: true,
            display: Display::new(Screen::with_map(font.with_replacement(font.blank()))),
            settings: Settings::new(parts, board.storage().capacity()),
            keeper: Keeper::NEW,
            board,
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

    /// Sets the highest power state, as the power key and DDC/CI do. The next polls go there in
    /// the description's order. It cannot put a bad input on the tube, or undo a [trip](Self::trip).
    pub fn set_power(&mut self, power: Power) {
        if core::mem::replace(&mut self.max_power, power) != power {
            self.renew_notice();
            // Save now, in case the user turns the mains off next.
            self.keeper.hurry();
        }
    }

    /// Sets a knob, as the keys and DDC/CI do. Its output follows within its safe levels, and the
    /// value is saved 2 s after the last change.
    ///
    /// # Errors
    /// A [`ValueError`], and then nothing has changed.
    pub fn set_value(&mut self, code: VcpCode, value: u8) -> Result<(), ValueError> {
        if self.keeper.is_loading() {
            return Err(ValueError::Loading);
        }
        if self.settings.set(code, value)? {
            self.levels.note_change(self.parts, code);
            self.keeper.note_change();
            self.follow_settings();
        }
        Ok(())
    }

    /// A user is waiting for the new settings to show, and to be kept.
    fn follow_settings(&mut self) {
        self.screen_is_stale = true;
        self.buses.registers.want();
        if !self.keeper.refuses_to_save() {
            self.buses.storage.want();
        }
    }
}

impl<B> Controller<B> {
    /// The last input that settled.
    pub const fn input(&self) -> &Input {
        self.tracker.input()
    }

    /// How much of the monitor is on.
    pub const fn power(&self) -> Power {
        self.switches.power()
    }

    /// The value of the knob with this code, in the present mode.
    pub fn value_of(&self, code: VcpCode) -> Option<u8> {
        self.settings.get(code)
    }

    /// On a board with no OSD, the knob that UP and DOWN adjust, for the board to show on its LEDs.
    /// MENU selects the next, and EXIT or 15 s with no key selects none.
    pub const fn selected_knob(&self) -> Option<&'static Knob> {
        self.selector.selected()
    }

    /// The board.
    pub const fn board(&self) -> &B {
        &self.board
    }

    /// The board, for its own code. Leave alone the parts that it lends to the controller.
    pub const fn board_mut(&mut self) -> &mut B {
        &mut self.board
    }
}

//! The constant that describes a monitor. The menu, EDID, DDC/CI and limits are derived from it.

mod builder;
mod capabilities;
mod check;
mod knob;
mod scan;

use ddc_edid::edid::RangeLimits;
use ddc_edid::monitor::CiResponder;
use embedded_hal::digital::PinState;
use mtv003::{Polarity, SyncConfig};

pub use builder::DescriptionBuilder;
use capabilities::Capabilities;
pub use capabilities::ControlTable;
pub use check::DescriptionError;
pub(crate) use knob::{Access, Scope};
pub use knob::{Knob, Output};
pub use scan::{Band, BandSwitches, Preset};
pub(crate) use scan::{Range, Rates};

use crate::degauss::DegaussTimes;
use crate::timer::Timer;
use crate::{Key, Step, Switch, Switches};

/// The chips' 16 outputs, and eight of the board's own.
pub(crate) const MAX_KNOBS: usize = 24;

/// A tube and the board around it: what it can scan, what can be adjusted, and how it is powered.
///
/// Make one with [`describe!`](crate::describe), and give it to
/// [`Controller::new`](crate::Controller::new).
#[derive(Clone, Debug)]
pub struct Description {
    pub(crate) parts: Parts,
    pub(crate) name: &'static str,
    edid: [u8; 128],
    capabilities: Capabilities,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Parts {
    pub(crate) range: RangeLimits,
    pub(crate) knobs: &'static [Knob],
    pub(crate) presets: &'static [Preset],
    pub(crate) bands: &'static [Band],
    pub(crate) band_settling: Timer,
    pub(crate) sync: SyncConfig,
    pub(crate) switch_polarity: Switches<Polarity>,
    pub(crate) power_up: [Step; 4],
    pub(crate) power_down: [Step; 4],
    pub(crate) service_key: Option<Key>,
    pub(crate) degauss: Option<DegaussTimes>,
    pub(crate) has_power_key: bool,
    pub(crate) has_status_led: bool,
    pub(crate) has_fault_input: bool,
    pub(crate) generator_replaces_input: bool,
}

impl Parts {
    pub(crate) const fn off_state(&self, switch: Switch) -> PinState {
        let mut polarity = self.switch_polarity;
        match polarity.get(switch) {
            Polarity::Positive => PinState::Low,
            Polarity::Negative => PinState::High,
        }
    }
}

impl Description {
    /// The EDID, with the range as its limits, for an
    /// [`EdidResponder`](ddc_edid::monitor::EdidResponder).
    pub const fn edid(&self) -> &[u8; 128] {
        &self.edid
    }

    /// What the deflection can scan.
    pub const fn range(&self) -> RangeLimits {
        self.parts.range
    }

    /// Every adjustment, in the order of the menu.
    pub const fn knobs(&self) -> &'static [Knob] {
        self.parts.knobs
    }

    /// The DDC/CI capabilities string.
    pub const fn capabilities(&self) -> &str {
        match core::str::from_utf8(self.capabilities.as_bytes()) {
            Ok(text) => text,
            Err(_) => "",
        }
    }

    /// A new DDC/CI responder, for [`Controller::exchange`](crate::Controller::exchange).
    pub const fn controls(&self) -> CiResponder<'_, ControlTable> {
        CiResponder::new(self.control_table(), self.capabilities())
    }

    /// The state of a switch's pin that turns it off, for start-up code and fault handlers.
    pub const fn off_state(&self, switch: Switch) -> PinState {
        self.parts.off_state(switch)
    }

    /// The controls that it offers over DDC/CI.
    pub const fn control_table(&self) -> ControlTable {
        ControlTable::of(&self.parts)
    }
}

//! A later display, with E-DDC and DDC/CI.

mod ci;
mod fault;
mod features;
mod port;

use std::collections::BTreeMap;

pub use fault::MonitorFault;
pub use features::Control;

use super::{DdcMode, Fitted, MemoryState};
use crate::i2c::I2cBus;
use features::Features;
use port::Display;

const NAME: &str = "monitor";

/// What a timing report says. The default is VGA: 31.47 kHz and 59.94 Hz, both syncs negative.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Timing {
    /// Bit 7: out of range. Bit 6: unstable. Bit 1: HSYNC positive. Bit 0: VSYNC positive.
    pub status: u8,
    /// The line rate in units of 10 Hz.
    pub horizontal_decahertz: u16,
    /// The frame rate in units of 0.01 Hz.
    pub vertical_centihertz: u16,
}

impl Default for Timing {
    fn default() -> Self {
        Self {
            status: 0,
            horizontal_decahertz: 3147,
            vertical_centihertz: 5994,
        }
    }
}

/// The lasting state of a [`Monitor`] as plain data. Waits and unread replies are left out.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct MonitorState {
    /// The EDID memory.
    pub memory: MemoryState,
    /// The features, by VCP code.
    pub controls: BTreeMap<u8, Control>,
    /// How often the host has asked it to save its settings.
    pub saves: u64,
}

/// A display with its EDID at 0x50, a segment pointer at 0x30 and DDC/CI at 0x37. Clones are the
/// same display.
///
/// The EDID memory is written like a 24C02. A segment past its end is not acknowledged. A DDC/CI
/// reply can be read once, whole or in parts; a read with no reply ready gets a null message.
/// Setting 0x04, or 0xB0 to 2, puts every feature back as it was added.
///
/// | Violation | Cause |
/// | --- | --- |
/// | `TooShort` | SCL over 100 kHz. 0x37 accessed within 40 ms of a get or a timing request, 50 ms of a set or a capabilities request, or 200 ms of a save; a request that early is dropped |
/// | `MalformedTransfer` | A request with a wrong source, length or checksum. Two bytes to the segment pointer. A write to the EDID with no STOP |
/// | `Misuse` | A STOP between a segment and its use. Capabilities asked for past their end |
#[derive(Clone, Debug)]
pub struct Monitor(Fitted<Display>);

impl Monitor {
    /// A display that holds `edid`, then 0xFF up to a whole number of 256-byte segments.
    ///
    /// It has brightness (0x10) at 50 of 100 and contrast (0x12) at 75 of 100.
    #[must_use]
    pub fn new(bus: &I2cBus, edid: &[u8]) -> Self {
        let percent = |value| Control {
            value,
            maximum: 100,
        };
        Self(Fitted::new(bus, Display::new(edid)))
            .with_control(0x10, percent(50))
            .with_control(0x12, percent(75))
    }

    fn with(self, change: impl FnOnce(&mut Display)) -> Self {
        self.0.access(change);
        self
    }

    /// Adds or replaces a feature.
    #[must_use]
    pub fn with_control(self, code: u8, control: Control) -> Self {
        self.with(|display| {
            display.ci.features.controls.insert(code, control);
            display.ci.features.factory.insert(code, control);
        })
    }

    /// Sets the capabilities string. By default it is made from the features.
    #[must_use]
    pub fn with_capabilities(self, text: impl Into<Vec<u8>>) -> Self {
        self.with(|display| display.ci.capabilities = Some(text.into()))
    }

    /// Sets what a timing report says.
    #[must_use]
    pub fn with_timing(self, timing: Timing) -> Self {
        self.with(|display| display.ci.timing = timing)
    }

    /// Switches a fault on.
    pub fn inject(&self, fault: MonitorFault) {
        (self.0).access(|display| display.faults.0.push((fault, None)));
    }

    /// Switches a fault on for the next `times` messages that it can affect.
    pub fn inject_times(&self, fault: MonitorFault, times: usize) {
        (self.0).access(|display| display.faults.0.push((fault, Some(times))));
    }

    /// Switches every fault off.
    pub fn clear_faults(&self) {
        self.0.access(|display| display.faults.0.clear());
    }

    /// The feature with this VCP code.
    #[must_use]
    pub fn control(&self, code: u8) -> Option<Control> {
        self.features(|features| features.controls.get(&code).copied())
    }

    /// Every set that it has received, as its code and value, whether or not it took effect.
    #[must_use]
    pub fn sets(&self) -> Vec<(u8, u16)> {
        self.features(|features| features.sets.clone())
    }

    /// The segment that the next access to the EDID reaches.
    #[must_use]
    pub fn segment(&self) -> u8 {
        self.0.access(|display| display.segment)
    }

    fn features<T>(&self, look: impl FnOnce(&Features) -> T) -> T {
        self.0.on_board(|display, board| {
            display.ci.features.catch_up(board.now());
            look(&display.ci.features)
        })
    }

    /// How often the host has asked it to save its settings.
    #[must_use]
    pub fn saves(&self) -> u64 {
        self.features(|features| features.saves)
    }

    /// The whole EDID memory.
    #[must_use]
    pub fn contents(&self) -> Vec<u8> {
        self.state().memory.contents
    }

    /// How many pages of the EDID have been written.
    #[must_use]
    pub fn write_cycles(&self) -> u64 {
        self.0.access(|display| display.edid.write_cycles)
    }

    /// The display's lasting state.
    #[must_use]
    pub fn state(&self) -> MonitorState {
        MonitorState {
            memory: self
                .0
                .access(|display| display.edid.state(DdcMode::Ddc2bLocked)),
            controls: self.features(|features| features.controls.clone()),
            saves: self.saves(),
        }
    }

    /// Puts back what [`state`](Self::state) took out. The EDID memory takes the size it had then.
    pub fn restore(&self, state: &MonitorState) {
        self.0.access(|display| {
            display.edid = Display::new(&state.memory.contents).edid;
            display.edid.restore(&state.memory);
            display.ci.features.controls.clone_from(&state.controls);
            display.ci.features.saves = state.saves;
        });
    }
}

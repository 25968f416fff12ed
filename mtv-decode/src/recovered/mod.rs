//! The fourth stage: what the messages show that each chip held, and the files made from that.

mod edid;
mod entry;
mod files;
pub(crate) mod flash;
mod learned;
mod levels;
mod memory;
mod modes;
mod monitor;
mod presets;
mod registers;
pub(crate) mod screen;
mod screen_file;
mod sync_interface;
mod update;

use std::time::Duration;

use bus_capture::Transfer;

pub use files::RecoveredFile;
pub(crate) use files::RecoveredFiles;
pub use learned::Learned;
pub(crate) use modes::FoundMode;
pub use modes::MeasuredMode;
pub use registers::{RegisterSummary, UnknownChip};

use crate::error::Error;
use crate::messages::{ChipMessage, Devices};
use edid::EdidContents;
use entry::Entry;
use flash::FlashContents;
use modes::Modes;
use monitor::MonitorReplies;
use registers::UnknownChips;
use screen::ScreenContents;
use sync_interface::SyncInterface;

/// What the chips of every bus held.
pub(crate) struct Contents<'a> {
    pub(crate) buses: Vec<BusContents<'a>>,
    pub(crate) unknown_chips: UnknownChips,
}

impl<'a> Contents<'a> {
    pub(crate) fn new(devices: &'a [Devices]) -> Result<Self, Error> {
        Ok(Self {
            buses: Result::from_iter(devices.iter().map(BusContents::new))?,
            unknown_chips: UnknownChips::default(),
        })
    }

    pub(crate) fn add(&mut self, bus: usize, transfer: &Transfer, message: Option<&ChipMessage>) {
        let time = transfer.start();
        self.buses[bus].add(time, transfer, message);
        if let Transfer::I2c(message) = transfer
            && message.header.is_acknowledged
            && !self.buses[bus].devices.is_ours(message)
        {
            self.unknown_chips.add(bus, message, |output, level| {
                (self.buses.iter_mut()).for_each(|it| it.modes.set(time, output, level));
            });
        }
    }
}

/// What the chips on one bus held. A chip that is not there has nothing.
pub(crate) struct BusContents<'a> {
    pub(crate) devices: &'a Devices,
    pub(crate) edid: Option<EdidContents>,
    /// Present once there has been a DDC/CI frame.
    pub(crate) monitor: Option<MonitorReplies>,
    pub(crate) flash: Option<FlashContents>,
    entry: Option<Entry>,
    screen: Option<ScreenContents>,
    pub(crate) sync: SyncInterface,
    pub(crate) modes: Modes,
}

impl<'a> BusContents<'a> {
    fn new(devices: &'a Devices) -> Result<Self, Error> {
        let screen = devices.osd.map(|osd| ScreenContents::new(osd.usage));
        Ok(Self {
            devices,
            edid: devices.has_edid.then(EdidContents::default),
            monitor: None,
            flash: devices.isp.is_some().then(FlashContents::new),
            entry: devices.isp.map(Entry::new),
            screen: screen.transpose().map_err(Error::Screen)?,
            sync: SyncInterface::default(),
            modes: Modes::default(),
        })
    }

    fn add(&mut self, time: Duration, transfer: &Transfer, message: Option<&ChipMessage>) {
        if let (Some(entry), Transfer::I2c(message)) = (&mut self.entry, transfer) {
            entry.add(message, self.devices);
        }
        match (message, transfer) {
            (Some(ChipMessage::Edid(access)), _) => {
                self.edid.iter_mut().for_each(|it| it.add(time, access))
            }
            (Some(ChipMessage::Ci(frame)), _) => self.monitor.get_or_insert_default().add(frame),
            (Some(ChipMessage::Isp(message)), Transfer::I2c(transfer)) => {
                self.flash
                    .iter_mut()
                    .for_each(|it| it.add(transfer, message));
                if message.is_reset {
                    self.entry.iter_mut().for_each(Entry::chip_was_reset);
                }
            }
            (Some(ChipMessage::Osd(bytes)), _) => {
                self.screen
                    .iter_mut()
                    .for_each(|it| it.add(time, transfer, bytes));
            }
            (Some(ChipMessage::Sync(access)), _) => {
                self.sync.add(access);
                self.modes.add(access);
            }
            (None, _) => {
                if let Some((flash, start)) = self.flash.as_mut().zip(self.devices.isp) {
                    flash.add_other(transfer, start);
                }
            }
            _ => {}
        }
    }
}

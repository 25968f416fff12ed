//! The third stage: what the messages show that each chip held, and the files made from that.

mod edid;
mod files;
pub(crate) mod flash;
mod learned;
mod memory;
mod modes;
mod monitor;
mod presets;
pub(crate) mod screen;
mod screen_file;
mod sync_interface;

pub use files::RecoveredFile;
pub(crate) use files::RecoveredFiles;
pub use learned::Learned;
pub use modes::MeasuredMode;

use crate::error::Error;
use crate::messages::{ChipMessage, Devices};
use edid::EdidContents;
use flash::FlashContents;
use modes::Modes;
use monitor::MonitorReplies;
use screen::ScreenContents;
use sync_interface::SyncInterface;

/// What the chips on one bus held. A chip that is not there has nothing.
pub(crate) struct BusContents<'a> {
    pub(crate) devices: &'a Devices,
    pub(crate) edid: Option<EdidContents>,
    /// Present once there has been a DDC/CI frame.
    pub(crate) monitor: Option<MonitorReplies>,
    pub(crate) flash: Option<FlashContents>,
    screen: Option<ScreenContents>,
    pub(crate) sync: SyncInterface,
    pub(crate) modes: Modes,
}

impl<'a> BusContents<'a> {
    pub(crate) fn new(devices: &'a Devices) -> Result<Self, Error> {
        let screen = devices.osd.map(|osd| ScreenContents::new(osd.usage));
        Ok(Self {
            devices,
            edid: devices.has_edid.then(EdidContents::new),
            monitor: None,
            flash: devices.isp.is_some().then(FlashContents::new),
            screen: screen.transpose().map_err(Error::Screen)?,
            sync: SyncInterface::default(),
            modes: Modes::default(),
        })
    }

    pub(crate) fn add(&mut self, message: &ChipMessage) {
        match message {
            ChipMessage::Edid(access) => self.edid.iter_mut().for_each(|it| it.add(access)),
            ChipMessage::Ci(frame) => self.monitor.get_or_insert_default().add(frame),
            ChipMessage::Isp(message) => self.flash.iter_mut().for_each(|it| it.add(message)),
            ChipMessage::Osd { time, bytes } => {
                self.screen.iter_mut().for_each(|it| it.add(*time, bytes));
            }
            ChipMessage::Sync(access) => {
                self.sync.add(access);
                self.modes.add(access);
            }
        }
    }
}

//! Choosing what goes into a simulated monitor.

use chip_models::{mtv003, mtv121};

use super::{Flash, Monitor};
use crate::{CLASSIC, Description, EepromPart};

pub(super) const PAGES: u32 = 2;

/// The parts of a [`Monitor`].
#[derive(Clone, Debug)]
#[must_use]
pub struct Builder {
    pub(super) description: &'static Description,
    pub(super) edid: Option<Vec<u8>>,
    pub(super) eeprom: Option<(EepromPart, Vec<u8>)>,
    pub(super) crystal: mtv003::Crystal,
    pub(super) flash: Flash,
    pub(super) sync_points: mtv003::OpenPoints,
    pub(super) osd_points: mtv121::OpenPoints,
}

impl Default for Builder {
    fn default() -> Self {
        Self {
            description: &CLASSIC,
            edid: None,
            eeprom: None,
            crystal: mtv003::Crystal::Mhz8,
            flash: Flash::blank(PAGES as usize),
            sync_points: mtv003::OpenPoints::default(),
            osd_points: mtv121::OpenPoints::default(),
        }
    }
}

impl Builder {
    /// Builds this monitor in place of the default.
    pub fn with_description(mut self, description: &'static Description) -> Self {
        self.description = description;
        self
    }

    /// Keeps the settings in an EEPROM that holds `contents` and then 0xFF, in place of the flash.
    pub fn with_eeprom(mut self, part: EepromPart, contents: &[u8]) -> Self {
        self.eeprom = Some((part, contents.to_vec()));
        self
    }

    /// Fits another crystal to the MTV003, and tells its driver.
    pub fn with_crystal(mut self, crystal: mtv003::Crystal) -> Self {
        self.crystal = crystal;
        self
    }

    /// Serves these bytes in place of the description's EDID, and puts their name on the menu. If
    /// their range limits differ, that is [a fault](crate::Fault::EdidRange), and only what both
    /// allow is shown.
    pub fn with_edid(mut self, edid: &[u8]) -> Self {
        self.edid = Some(edid.to_vec());
        self
    }

    /// Keeps the settings in this flash of two pages, such as an earlier monitor's.
    pub fn with_flash(mut self, flash: Flash) -> Self {
        self.flash = flash;
        self
    }

    /// Picks a reading of each point on which the chips' datasheets are silent.
    pub fn with_open_points(mut self, sync: mtv003::OpenPoints, osd: mtv121::OpenPoints) -> Self {
        (self.sync_points, self.osd_points) = (sync, osd);
        self
    }

    /// Switches the monitor on, with no video source.
    #[must_use]
    pub fn build(self) -> Monitor {
        Monitor::new(self)
    }
}

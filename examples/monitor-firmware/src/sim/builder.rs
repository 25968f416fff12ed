//! Choosing what goes into a simulated monitor.

use chip_models::{mtv003, mtv121};

use super::{Flash, Monitor};
use crate::ddc;

pub(super) const PAGES: u32 = 2;

/// The parts of a [`Monitor`].
#[derive(Clone, Debug)]
#[must_use]
pub struct Builder {
    pub(super) edid: Vec<u8>,
    pub(super) flash: Flash,
    pub(super) sync_points: mtv003::OpenPoints,
    pub(super) osd_points: mtv121::OpenPoints,
}

impl Default for Builder {
    fn default() -> Self {
        Self {
            edid: ddc::EDID.to_vec(),
            flash: Flash::blank(PAGES as usize),
            sync_points: mtv003::OpenPoints::default(),
            osd_points: mtv121::OpenPoints::default(),
        }
    }
}

impl Builder {
    /// Serves these bytes in place of the firmware's EDID, and puts their name on the menu. The
    /// range that the monitor can show stays.
    pub fn with_edid(mut self, edid: &[u8]) -> Self {
        self.edid = edid.to_vec();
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

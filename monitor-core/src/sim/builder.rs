//! Choosing what goes into a simulated monitor.

use std::marker::PhantomData;

use chip_models::{mtv003, mtv121};

use super::{Bench, Builder, Flash, Reference, Simulated};
use crate::{Description, EepromPart};

pub(super) const PAGES: u32 = 2;

/// How the MTV121 is connected.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum OsdWiring {
    /// On an SPI bus of its own, at 1 MHz.
    Spi,
    /// On [the board's I²C bus](Bench::i2c_bus), at 100 kHz.
    I2c,
    /// The board has none.
    Absent,
}

#[derive(Clone, Debug)]
pub(super) struct Choices {
    pub(super) description: &'static Description,
    pub(super) edid: Option<Vec<u8>>,
    pub(super) eeprom: Option<(EepromPart, Vec<u8>)>,
    pub(super) crystal: mtv003::Crystal,
    pub(super) flash: Flash,
    pub(super) sync_points: mtv003::OpenPoints,
    pub(super) osd_points: mtv121::OpenPoints,
    pub(super) osd_wiring: OsdWiring,
    pub(super) has_timer_sync: bool,
}

/// The parts of a [`Bench`] for the firmware `F`.
#[derive(derive_more::Debug)]
#[must_use]
pub struct BenchBuilder<F>(Choices, #[debug(skip)] PhantomData<fn() -> F>);

impl<F> Clone for BenchBuilder<F> {
    fn clone(&self) -> Self {
        Self(self.0.clone(), PhantomData)
    }
}

impl<F: Reference> Default for BenchBuilder<F> {
    fn default() -> Self {
        Self::new(F::description())
    }
}

impl Builder {
    /// Leaves out the MTV003, and counts the sync in a timer interrupt.
    pub fn with_timer_sync(mut self) -> Self {
        self.0.has_timer_sync = true;
        self
    }

    /// Moves the MTV121 off SPI, or leaves it out.
    pub fn with_osd(mut self, wiring: OsdWiring) -> Self {
        self.0.osd_wiring = wiring;
        self
    }
}

impl<F: Simulated> BenchBuilder<F> {
    /// Starts with this monitor, both chips and a blank flash.
    pub fn new(description: &'static Description) -> Self {
        let choices = Choices {
            description,
            edid: None,
            eeprom: None,
            crystal: mtv003::Crystal::Mhz8,
            flash: Flash::blank(PAGES as usize),
            sync_points: mtv003::OpenPoints::default(),
            osd_points: mtv121::OpenPoints::default(),
            osd_wiring: OsdWiring::Spi,
            has_timer_sync: false,
        };
        Self(choices, PhantomData)
    }

    /// Builds this monitor instead.
    pub fn with_description(mut self, description: &'static Description) -> Self {
        self.0.description = description;
        self
    }

    /// Keeps the settings in an EEPROM that holds `contents` and then 0xFF, in place of the flash.
    pub fn with_eeprom(mut self, part: EepromPart, contents: &[u8]) -> Self {
        self.0.eeprom = Some((part, contents.to_vec()));
        self
    }

    /// Fits another crystal to the MTV003, and tells its driver.
    pub fn with_crystal(mut self, crystal: mtv003::Crystal) -> Self {
        self.0.crystal = crystal;
        self
    }

    /// Serves these bytes in place of the description's EDID, and puts their name on the menu. If
    /// their range limits differ, that is [a fault](crate::Fault::EdidRange), and only what both
    /// allow is shown.
    pub fn with_edid(mut self, edid: &[u8]) -> Self {
        self.0.edid = Some(edid.to_vec());
        self
    }

    /// Keeps the settings in this flash of two pages, such as an earlier monitor's.
    pub fn with_flash(mut self, flash: Flash) -> Self {
        self.0.flash = flash;
        self
    }

    /// Picks a reading of each point on which the chips' datasheets are silent.
    pub fn with_open_points(mut self, sync: mtv003::OpenPoints, osd: mtv121::OpenPoints) -> Self {
        (self.0.sync_points, self.0.osd_points) = (sync, osd);
        self
    }

    /// Switches the monitor on, with no video source.
    #[must_use]
    pub fn build(self) -> Bench<F> {
        Bench::new(self.0)
    }
}

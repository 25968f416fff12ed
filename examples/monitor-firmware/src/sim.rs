//! The firmware in [`monitor_core::sim`]'s simulated monitor, with the MTV003 on three pins and the
//! MTV121 on SPI.

use chip_models::spi::SpiController;
use chip_models::{Delay, Pin};
use monitor_core::Controller;
use monitor_core::sim::{Bench, BenchBuilder, Parts, Reference, Simulated};
pub use monitor_core::sim::{
    Flash, Hazard, MeteredPin, Safety, SimBoard, SimClock, SimStorage, Target, Tear, TextCell,
    source_for,
};
use mtv003::PinInterface;
use mtv121::{CharMap, SpiInterface};

use crate::{CLASSIC, Description, Firmware, Hardware, TwoChipBoard};

/// The firmware and everything around it.
pub type Monitor = Bench<SimFirmware>;

/// The parts of a [`Monitor`].
pub type Builder = BenchBuilder<SimFirmware>;

type SyncPins = PinInterface<MeteredPin, Pin, Pin>;
type OsdBus = SpiInterface<SpiController>;

/// The firmware, on the simulator's parts.
pub type SimFirmware =
    Firmware<SyncPins, Delay, OsdBus, Pin, MeteredPin, SimStorage, SimClock, SimBoard>;

impl Simulated for SimFirmware {
    type Board =
        TwoChipBoard<SyncPins, Delay, OsdBus, Pin, MeteredPin, SimStorage, SimClock, SimBoard>;

    fn assemble(description: &'static Description, parts: Parts) -> Self {
        let hardware = Hardware {
            sync: parts.sync,
            osd: parts.osd,
            font: CharMap::STAND_IN,
            keys: parts.keys,
            switches: parts.switches,
            storage: parts.storage,
            clock: parts.clock,
        };
        Self::described(description, hardware, parts.extras)
    }

    fn controller_mut(&mut self) -> &mut Controller<Self::Board> {
        Self::controller_mut(self)
    }
}

impl Reference for SimFirmware {
    fn description() -> &'static Description {
        &CLASSIC
    }
}

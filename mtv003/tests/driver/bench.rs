//! The driver wired to the chip's model.

use std::time::Duration;

use chip_models::{
    Delay, Pin, Sim,
    mtv003::{ClockEdge, HostPins, Mtv003Model, OpenPoints, Polarity, SyncSource},
    spi::SpiController,
};
use embedded_hal::spi::{MODE_0, MODE_1, Mode};
use mtv003::{Mtv003Async, PinInterface, SpiInterface};

use crate::flavour::{Driver, Flavour};

pub(crate) type ModelPins = PinInterface<Pin, Pin, Pin>;

/// What the driver promises is enough for any signal.
pub(crate) const TIMEOUT: Duration = Duration::from_millis(250);

pub(crate) struct Bench {
    pub(crate) sim: Sim,
    pub(crate) model: Mtv003Model,
}

impl Bench {
    /// A chip that has just been powered.
    pub(crate) fn cold(open: OpenPoints) -> Self {
        let sim = Sim::new();
        let model = Mtv003Model::new(&sim).with_open_points(open);
        Self { sim, model }
    }

    pub(crate) fn warm(open: OpenPoints) -> Self {
        let Self { sim, model } = Self::cold(open);
        Self {
            sim,
            model: model.already_initialised(),
        }
    }

    pub(crate) fn clock(&self) -> impl FnMut() -> u64 {
        || self.sim.now().as_micros() as u64
    }

    pub(crate) fn pins(&self) -> [Pin; 3] {
        pins(&self.model.host_pins())
    }

    pub(crate) fn on_pins(&self, flavour: Flavour) -> Driver<ModelPins, Delay> {
        Driver::on_pins(flavour, self.pins(), self.sim.delay())
    }

    pub(crate) fn on_async_pins(&self) -> Mtv003Async<ModelPins, Delay> {
        let [cmdb, dck, dio] = self.pins();
        Mtv003Async::new_pins(cmdb, dck, dio, self.sim.delay())
    }

    /// At the fastest clock that the documentation allows, on DMA that cannot read constants.
    pub(crate) fn on_spi(
        &self,
        flavour: Flavour,
        mode: Mode,
    ) -> Driver<SpiInterface<SpiController>, Delay> {
        let spi = self.model.spi(mode, 2_500_000).with_buffers_from_ram();
        Driver::on_spi(flavour, spi, self.sim.delay())
    }
}

pub(crate) fn pins(host: &HostPins) -> [Pin; 3] {
    [host.cmdb.clone(), host.dck.clone(), host.dio.clone()]
}

/// The table in the documentation of `new_spi`: the mode, and whether it can read.
pub(crate) fn documented_spi_mode(open: OpenPoints) -> (Mode, bool) {
    match (open.sample_edge, open.drive_edge) {
        (ClockEdge::Rising, ClockEdge::Falling) => (MODE_0, true),
        (ClockEdge::Falling, _) => (MODE_1, true),
        (ClockEdge::Rising, ClockEdge::Rising) => (MODE_0, false),
    }
}

pub(crate) fn signal(h_hz: u32, v_millihertz: u32) -> SyncSource {
    SyncSource::separate(h_hz, Polarity::Negative, v_millihertz, Polarity::Negative)
}

//! Any of the four buffered drivers on a chip model, behind one interface.

use chip_models::i2c::{I2cController, I2cFault, Quirk};
use chip_models::mtv121::Mtv121Model;
use chip_models::spi::SpiController;
use chip_models::{BusStats, Sim, ViolationKind};
use embedded_hal::i2c::ErrorKind;
use mtv121::{MessageLimit, Mtv121, Mtv121Async, Screen};

use super::call::{Call, Driver, Outcome};
use super::setup::{Bus, Setup};

enum Host {
    Spi(SpiController),
    I2c(I2cController),
}

/// Dropping it fails the test if the model has recorded a violation.
pub(crate) struct Rig {
    pub(crate) chip: Mtv121Model,
    sim: Sim,
    host: Host,
    driver: Box<dyn Driver>,
}

impl Rig {
    /// A chip that has just been powered, and a driver that has sent nothing.
    pub(crate) fn new(setup: Setup) -> Self {
        let sim = Sim::new();
        let limit = setup.limit.map_or(MessageLimit::NONE, |bytes| {
            MessageLimit::new(bytes).unwrap()
        });
        macro_rules! driver {
            ($new:ident, $bus:ident) => {
                if setup.asynchronous {
                    Box::new(
                        Mtv121Async::$new($bus.clone())
                            .with_message_limit(limit)
                            .with_control_plane(setup.plane())
                            .buffered(),
                    )
                } else {
                    Box::new(
                        Mtv121::$new($bus.clone())
                            .with_message_limit(limit)
                            .with_control_plane(setup.plane())
                            .buffered(),
                    )
                }
            };
        }
        let (chip, driver, host): (_, Box<dyn Driver>, _) = match setup.bus {
            Bus::Spi => {
                let (chip, spi) = Mtv121Model::spi_pair(&sim);
                let spi = spi.with_buffers_from_ram();
                (chip, driver!(new_spi, spi), Host::Spi(spi))
            }
            Bus::I2c => {
                let (chip, i2c) = Mtv121Model::i2c_pair(&sim);
                let i2c = i2c
                    .with_quirk(Quirk::NoEmptyMessages)
                    .with_quirk(Quirk::BuffersFromRam)
                    .with_quirk(Quirk::MessageLimit(limit.bytes()));
                (chip, driver!(new_i2c, i2c), Host::I2c(i2c))
            }
        };
        Self {
            chip: chip.with_open_points(setup.open),
            sim,
            host,
            driver,
        }
    }

    /// A rig whose chip holds `screen`.
    pub(crate) fn showing(setup: Setup, screen: &Screen<'_>) -> Self {
        let mut rig = Self::new(setup);
        rig.must(Call::Show, screen);
        rig
    }

    /// Makes a call, and returns its traffic too.
    pub(crate) fn call(&mut self, call: Call, screen: &Screen<'_>) -> (Outcome, BusStats) {
        let before = self.stats();
        let outcome = self.driver.call(call, screen, usize::MAX);
        (outcome, self.stats() - before)
    }

    /// Makes a call that must finish.
    #[track_caller]
    pub(crate) fn must(&mut self, call: Call, screen: &Screen<'_>) -> BusStats {
        let (outcome, traffic) = self.call(call, screen);
        assert_eq!(outcome, Outcome::Done, "{call:?}");
        traffic
    }

    /// Makes a call and, if it is async, drops it after so many polls.
    pub(crate) fn call_cancelled(
        &mut self,
        call: Call,
        screen: &Screen<'_>,
        polls: usize,
    ) -> Outcome {
        self.driver.call(call, screen, polls)
    }

    /// Makes a call in which, if it gets that far, a transfer fails after some bytes.
    pub(crate) fn call_with_fault(
        &mut self,
        call: Call,
        screen: &Screen<'_>,
        transfer: usize,
        after_bytes: usize,
    ) -> Outcome {
        self.sim.assert_no_violations();
        match &self.host {
            Host::Spi(spi) => spi.abort(transfer, after_bytes),
            Host::I2c(i2c) => i2c.inject(
                transfer,
                I2cFault::Abort {
                    after_bytes,
                    kind: ErrorKind::Other,
                },
            ),
        }
        let (outcome, _) = self.call(call, screen);
        match &self.host {
            Host::Spi(spi) => spi.clear_faults(),
            Host::I2c(i2c) => i2c.reconnect(),
        }
        // The fault itself may end a transfer in mid-packet.
        for violation in self.sim.take_violations() {
            assert_eq!(
                (outcome, violation.kind),
                (Outcome::Failed, ViolationKind::MalformedTransfer),
                "{violation:?}"
            );
        }
        outcome
    }

    fn stats(&self) -> BusStats {
        match &self.host {
            Host::Spi(spi) => spi.stats(),
            Host::I2c(i2c) => i2c.stats(),
        }
    }
}

//! What one run talks to: Linux devices or the models, behind the same ports.

mod error;
mod i2c;
mod options;
mod pin;
mod simulation;
mod spi;
mod time;

use anyhow::{Result, anyhow, bail};
use chip_models::i2c::{I2cBus, Quirk};
use chip_models::spi::{SpiController, SpiWires};
use embedded_hal::spi::Mode;

pub(crate) use error::PortError;
pub(crate) use i2c::{I2cBackend, I2cPort};
pub(crate) use options::{GpioLines, Link, SessionOptions};
pub(crate) use pin::{PinMode, PinPort};
pub(crate) use simulation::Simulation;
pub(crate) use spi::SpiPort;
pub(crate) use time::Clock;

use crate::{linux, ui};
use simulation::check_holds_only_a_trace;

/// Nothing is opened until a command asks for a port, so it can check its files first.
pub(crate) struct Session {
    options: SessionOptions,
    link: Option<Link>,
    simulation: Option<Simulation>,
    clock: Clock,
}

impl Session {
    pub(crate) fn new(options: SessionOptions) -> Result<Self> {
        let link = options.link()?;
        let simulation = match (&link, options.trace.clone()) {
            (Some(Link::Sim(folder)), trace) => {
                trace.as_deref().map(check_holds_only_a_trace).transpose()?;
                Some(Simulation::new(folder.clone(), trace))
            }
            (_, Some(_)) => bail!("--trace records a simulated run; use it with --sim"),
            (_, None) => None,
        };
        let clock = match &simulation {
            Some(simulation) => Clock::Virtual(simulation.sim().clone()),
            None => Clock::real(),
        };
        Ok(Self {
            options,
            link,
            simulation,
            clock,
        })
    }

    pub(crate) fn link(&self) -> Option<&Link> {
        self.link.as_ref()
    }

    /// The error for a command that got no link, or one that it cannot use. `choices` is like
    /// "--bus or --spi".
    pub(crate) fn wrong_link(&self, choices: &str) -> anyhow::Error {
        let problem = match &self.link {
            Some(link) => format!("this command cannot use {}", link.flag()),
            None => "no device was named, and none is ever guessed".to_owned(),
        };
        anyhow!("{problem}; give {choices}, or --sim to try it on the models")
    }

    /// Refuses a link, which `command` would otherwise silently ignore.
    pub(crate) fn require_no_link(&self, command: &str) -> Result<()> {
        match &self.link {
            Some(link) => bail!("`{command}` does not use {}; leave it out", link.flag()),
            None => Ok(()),
        }
    }

    pub(crate) fn simulation(&self) -> Option<&Simulation> {
        self.simulation.as_ref()
    }

    /// The time and the `DelayNs` that go with this session's ports.
    pub(crate) fn clock(&self) -> Clock {
        self.clock.clone()
    }

    /// `--message-limit`, which a command passes on to its driver.
    pub(crate) fn message_limit(&self) -> Option<u16> {
        self.options.message_limit
    }

    /// Gets the user's consent to `action`, such as "overwrite the EDID on /dev/i2c-3".
    pub(crate) fn confirm(&self, action: &str) -> Result<()> {
        if self.options.yes {
            return Ok(());
        }
        ui::ask(action)
    }

    /// Opens `--bus`. Under `--sim`, makes a 100 kHz bus and lets `fit` put the models on it.
    pub(crate) fn i2c(
        &self,
        fit: impl FnOnce(&Simulation, &I2cBus) -> Result<()>,
    ) -> Result<I2cPort> {
        match (&self.link, &self.simulation) {
            (Some(Link::I2c(path)), _) => linux::open_i2c(path),
            (_, Some(simulation)) => {
                let bus = I2cBus::new(simulation.sim());
                fit(simulation, &bus)?;
                simulation.record(&[bus.scl(), bus.sda()]);
                let limit = self.message_limit().map_or(usize::MAX, usize::from);
                let controller = bus.controller(100_000);
                Ok(I2cPort::new(
                    controller.with_quirk(Quirk::MessageLimit(limit)),
                ))
            }
            _ => Err(self.wrong_link("--bus (`mtvctl list` names the buses)")),
        }
    }

    /// Opens `--spi`. Under `--sim`, lets `fit` make the model and say where its wires are.
    pub(crate) fn spi(
        &self,
        mode: Mode,
        hz: u32,
        fit: impl FnOnce(&Simulation) -> Result<SpiWires>,
    ) -> Result<SpiPort> {
        match (&self.link, &self.simulation) {
            (Some(Link::Spi(path)), _) => linux::open_spi(path, mode, hz),
            (_, Some(simulation)) => {
                let wires = fit(simulation)?;
                let controller = SpiController::new(simulation.sim(), wires, mode, hz);
                simulation.record(&wires.all());
                Ok(SpiPort::new(controller, "the simulator"))
            }
            _ => Err(self.wrong_link("--spi")),
        }
    }

    /// Saves the models' state and trace, and fails if they recorded a violation.
    pub(crate) fn finish(self) -> Result<()> {
        self.simulation.map_or(Ok(()), Simulation::finish)
    }
}

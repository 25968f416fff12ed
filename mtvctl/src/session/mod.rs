//! What one run talks to: Linux devices or the models, behind the same ports.

mod adapter;
mod error;
mod i2c;
#[cfg_attr(not(target_os = "linux"), path = "not_linux.rs")]
mod linux;
mod location;
mod log;
mod options;
mod pin;
mod simulation;
mod spi;
mod time;
mod trace_file;
mod waveform;

use std::cell::OnceCell;
use std::fs;
use std::path::PathBuf;

use anyhow::{Result, anyhow, bail};
use mtv_files::printable;
use mtv_linux::{BusInfo, Destination, Sysfs};

pub(crate) use error::PortError;
pub(crate) use i2c::I2cPort;
pub(crate) use linux::{open_pin, open_spi};
pub(crate) use location::Location;
pub(crate) use log::{Log, Transfer};
pub(crate) use options::{GpioLines, Link, SessionOptions, gpio_lines};
pub(crate) use pin::{PinMode, PinPort};
pub(crate) use simulation::Simulation;
pub(crate) use spi::SpiPort;
pub(crate) use time::Clock;

use crate::ui;
use trace_file::TraceFile;

/// The choice of link for a command that needs I²C, for [`Session::wrong_link`].
pub(crate) const A_BUS: &str = "--bus (`mtvctl list` names the buses)";

pub(crate) const SLOW_THE_BUS: &str = "a slower bus is safer; on a Raspberry Pi, set \
    i2c_arm_baudrate=100000, or i2c_gpio_delay_us=5 for an i2c-gpio bus";

/// The kernel's description of its devices, or the one that a test has made up.
pub(crate) fn sysfs() -> Sysfs {
    std::env::var_os("MTVCTL_SYSFS").map_or_else(Sysfs::default, Sysfs::at)
}

/// Nothing is opened until a command asks for a port, so it can check its files first.
pub(crate) struct Session {
    options: SessionOptions,
    link: Option<Link>,
    simulation: Option<Simulation>,
    clock: Clock,
    trace_file: Option<TraceFile>,
    log: OnceCell<Log>,
}

impl Session {
    pub(crate) fn new(options: SessionOptions) -> Result<Self> {
        let link = options.link()?;
        if options.trace.is_some() && !matches!(link, Some(Link::I2c(_) | Link::Sim(_))) {
            bail!(
                "--trace records I2C or a simulated run; use it with --sim or --bus. Real SPI and \
                 GPIO lines need a logic analyser"
            );
        }
        let trace_file = options.trace.clone().map(TraceFile::new).transpose()?;
        let simulation = match &link {
            Some(Link::Sim(folder)) => {
                let mut simulation = Simulation::new(folder.clone());
                simulation.is_traced = trace_file.is_some();
                simulation.adapter = options.adapter;
                simulation.message_limit = options.message_limit;
                Some(simulation)
            }
            _ => None,
        };
        if options.adapter.is_some() && simulation.is_none() {
            bail!(
                "--adapter names a simulated adapter; use it with --sim. A real one needs no flag"
            );
        }
        let clock = match &simulation {
            Some(simulation) => Clock::Virtual(simulation.sim().clone()),
            None => Clock::real(),
        };
        Ok(Self {
            options,
            link,
            simulation,
            clock,
            trace_file,
            log: OnceCell::new(),
        })
    }

    pub(crate) fn link(&self) -> Option<&Link> {
        self.link.as_ref()
    }

    /// The link, in words.
    pub(crate) fn place(&self) -> String {
        self.link().map(Link::to_string).unwrap_or_default()
    }

    /// Where an I²C chip is, if `--bus` or `--sim` was given.
    pub(crate) fn location(&self) -> Option<Location> {
        let whole = |path: &PathBuf| {
            let whole = fs::canonicalize(path).or_else(|_| std::path::absolute(path));
            whole.unwrap_or_else(|_| path.clone())
        };
        match self.link.as_ref()? {
            Link::I2c(path) => Some(Location::Bus(whole(path))),
            Link::Sim(folder) => Some(Location::Simulator(folder.as_ref().map(whole))),
            Link::Spi(_) | Link::Gpio(_) => None,
        }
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

    /// What the kernel says about `--bus`.
    pub(crate) fn bus_info(&self) -> Option<BusInfo> {
        match &self.link {
            Some(Link::I2c(path)) => sysfs().bus(path),
            _ => None,
        }
    }

    pub(crate) fn is_on_smbus(&self) -> bool {
        (self.bus_info()).is_some_and(|bus| bus.leads_to == Destination::Smbus)
    }

    /// The I²C adapter, in words.
    pub(crate) fn adapter(&self) -> String {
        let simulated = (self.options.adapter).map(|adapter| adapter.description.to_owned());
        let place = self.place();
        match simulated.or_else(|| Some(self.bus_info()?.name)) {
            Some(name) => format!(
                "the adapter of {place} ({})",
                printable::bytes(name.as_bytes())
            ),
            None => format!("the adapter of {place}"),
        }
    }

    /// The adapter's clock, if it is known. For `--adapter`, it is that of the real one.
    pub(crate) fn bus_clock_hz(&self) -> Option<u32> {
        match self.options.adapter {
            Some(adapter) => mtv_linux::fixed_clock_hz(adapter.description),
            None => self.bus_info()?.clock_hz,
        }
    }

    /// Warns if the adapter is known to be faster than `protocol` is rated for.
    pub(crate) fn warn_of_clock_over(&self, rated_hz: u32, protocol: &str) {
        if let Some(hz) = self.bus_clock_hz().filter(|&hz| hz > rated_hz) {
            warn!(
                "{} runs at {} kHz, and {protocol} is rated for {} kHz. Every write is checked, \
                 but {SLOW_THE_BUS}",
                self.adapter(),
                hz / 1000,
                rated_hz / 1000
            );
        }
    }

    /// Gets the user's consent to `action`, such as "overwrite the EDID on /dev/i2c-3".
    pub(crate) fn confirm(&self, action: &str) -> Result<()> {
        if self.options.yes {
            return Ok(());
        }
        ui::ask(action)
    }

    /// Keeps a log of every I²C port that is opened from now on.
    pub(crate) fn i2c_log(&self) -> &Log {
        self.log.get_or_init(|| Log::new(self.clock()))
    }

    /// Opens `--bus`, or under `--sim` the port that `simulate` makes.
    pub(crate) fn i2c(
        &self,
        simulate: impl FnOnce(&Simulation) -> Result<I2cPort>,
    ) -> Result<I2cPort> {
        let port = match (&self.link, &self.simulation) {
            (Some(Link::I2c(path)), _) => linux::open_i2c(path)?,
            (_, Some(simulation)) => simulate(simulation)?,
            _ => return Err(self.wrong_link(A_BUS)),
        };
        let is_traced = self.trace_file.is_some() && self.simulation.is_none();
        Ok(match is_traced || self.log.get().is_some() {
            true => port.with_log(self.i2c_log().clone()),
            false => port,
        })
    }

    /// Writes the models' state and the trace so far. A command that runs until it is killed calls
    /// this after each step.
    pub(crate) fn save(&self) -> Result<()> {
        self.simulation().map_or(Ok(()), Simulation::save_state)?;
        let Some(file) = &self.trace_file else {
            return Ok(());
        };
        let vcd = match (&self.simulation, self.log.get()) {
            (Some(simulation), _) => simulation.vcd()?,
            (_, Some(log)) if !log.transfers().is_empty() => Some(waveform::vcd(&log.transfers())?),
            _ => None,
        };
        match vcd {
            Some(vcd) => file.write(&vcd)?,
            None => warn!("no bus was used, so --trace wrote nothing"),
        }
        Ok(())
    }

    /// Saves, and fails if the models recorded a violation.
    pub(crate) fn finish(self) -> Result<()> {
        let saved = self.save();
        saved.and((self.simulation()).map_or(Ok(()), Simulation::check_rules_were_kept))
    }
}

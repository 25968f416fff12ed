//! The bus that the user named, and the options that describe the chip on it.

use anyhow::{Result, bail};
use embedded_hal::spi::{MODE_0, MODE_1, MODE_2, MODE_3};
use mtv_files::words;
use mtv121::{Address, Config, ControlPlane, MessageLimit, Mtv121};

use super::device::{Device, driver};
use super::simulated;
use crate::args;
use crate::session::{I2cPort, Link, Session, SpiPort, open_spi};

/// Half of the chip's limit, which leaves room for a level shifter's slow edges.
const DEFAULT_SPI_HZ: u32 = 500_000;

#[derive(Clone, Debug, clap::Args)]
#[command(next_help_heading = "Chip")]
pub(super) struct ChipOptions {
    /// The chip's 7-bit I2C address [default: 0x3d]
    #[arg(long, global = true, value_parser = args::address)]
    pub(super) address: Option<u8>,

    /// The SPI mode, 0 to 3, which the datasheet does not give [default: 0]
    #[arg(long, global = true, value_name = "MODE", value_parser = clap::value_parser!(u8).range(0..=3))]
    pub(super) spi_mode: Option<u8>,

    /// The SPI clock, up to 1000000 [default: 500000]
    #[arg(long, global = true, value_name = "HZ", value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
    spi_hz: Option<u32>,

    /// The plane that holds the control registers, if you know: both, address or attribute
    #[arg(long, global = true, value_name = "PLANE", default_value = "both", value_parser = words::parse::<ControlPlane>)]
    pub(super) control_plane: ControlPlane,
}

impl ChipOptions {
    /// It refuses options that do not go with the link.
    pub(super) fn is_on_spi(&self, session: &Session) -> Result<bool> {
        let spi_options = self.spi_mode.is_some() || self.spi_hz.is_some();
        let on_spi = match session.link() {
            Some(Link::I2c(_)) if spi_options => bail!("--spi-mode and --spi-hz are not for --bus"),
            Some(Link::I2c(_)) => false,
            Some(Link::Spi(_)) => true,
            Some(Link::Sim(_)) => spi_options,
            _ => return Err(session.wrong_link("--bus or --spi")),
        };
        if on_spi && self.address.is_some() {
            bail!("the chip has no address on SPI; leave out --address");
        }
        Ok(on_spi)
    }
}

enum Bus {
    Spi(SpiPort),
    I2c(I2cPort, Address),
}

pub(super) struct Port {
    bus: Bus,
    pub(super) limit: MessageLimit,
    /// The chip of a `--sim` run.
    pub(super) model: simulated::Chip,
}

impl Port {
    /// It sends nothing.
    pub(super) fn open(session: &Session, options: &ChipOptions) -> Result<Self> {
        let (on_spi, plane, mut model) = (options.is_on_spi(session)?, options.control_plane, None);
        let limit = session.message_limit().map(usize::from);
        let limit = limit.map(MessageLimit::new).transpose()?;
        let (bus, usual_limit) = if on_spi {
            let mode = [MODE_0, MODE_1, MODE_2, MODE_3][usize::from(options.spi_mode.unwrap_or(0))];
            let hz = options.spi_hz.unwrap_or(DEFAULT_SPI_HZ);
            let port = match (session.link(), session.simulation()) {
                (Some(Link::Spi(path)), _) => open_spi(path, mode, hz)?,
                (_, Some(simulation)) => {
                    simulated::on_spi(simulation, plane, mode, hz, &mut model)?
                }
                _ => return Err(session.wrong_link("--spi")),
            };
            (Bus::Spi(port), MessageLimit::default())
        } else {
            let address = options.address.map_or(Ok(Address::DEFAULT), Address::new)?;
            let port = session.i2c(|it| simulated::on_i2c(it, plane, address, &mut model))?;
            (Bus::I2c(port, address), MessageLimit::CAUTIOUS)
        };
        let limit = limit.unwrap_or(usual_limit);
        Ok(Self { bus, limit, model })
    }

    pub(super) fn is_i2c(&self) -> bool {
        matches!(self.bus, Bus::I2c(..))
    }

    /// A new driver, which starts out with `config` as the frame settings.
    pub(super) fn device(&self, plane: ControlPlane, config: Config) -> Box<dyn Device> {
        match &self.bus {
            Bus::Spi(port) => {
                let osd = Mtv121::new_spi(port.clone()).with_message_limit(self.limit);
                driver(osd.with_config(config).with_control_plane(plane), None)
            }
            Bus::I2c(port, address) => {
                let osd = Mtv121::new_i2c(port.clone()).with_address(*address);
                let osd = osd.with_message_limit(self.limit).with_config(config);
                driver(osd.with_control_plane(plane), Some(port.clone()))
            }
        }
    }
}

/// The driver that the options describe. Under `--sim`, its chip comes with it.
pub(super) fn open(
    session: &Session,
    options: &ChipOptions,
    config: Config,
) -> Result<(Box<dyn Device>, simulated::Chip)> {
    let port = Port::open(session, options)?;
    Ok((port.device(options.control_plane, config), port.model))
}

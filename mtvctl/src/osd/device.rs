//! The driver on whichever bus the user named.

use anyhow::{Result, bail};
use chip_models::mtv121::{ClockEdge, Mtv121Model};
use embedded_hal::spi::{MODE_0, MODE_1, MODE_2, MODE_3};
use mtv121::{
    Address, Buffered, Config, ControlPlane, Interface, MessageLimit, Mtv121, PwmChannel,
};

use super::design::Design;
use super::{simulated, values};
use crate::args;
use crate::session::{Link, Session};

/// Half of the chip's limit, which leaves room for a level shifter's slow edges.
const DEFAULT_SPI_HZ: u32 = 500_000;

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Chip")]
pub(super) struct ChipOptions {
    /// The chip's 7-bit I2C address [default: 0x3d]
    #[arg(long, global = true, value_parser = args::address)]
    address: Option<u8>,

    /// The SPI mode, 0 to 3, which the datasheet does not give [default: 0]
    #[arg(long, global = true, value_name = "MODE", value_parser = clap::value_parser!(u8).range(0..=3))]
    spi_mode: Option<u8>,

    /// The SPI clock, up to 1000000 [default: 500000]
    #[arg(long, global = true, value_name = "HZ", value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
    spi_hz: Option<u32>,

    /// The plane that holds the control registers, if you know: both, address or attribute
    #[arg(long, global = true, value_name = "PLANE", default_value = "both", value_parser = values::parse::<ControlPlane>)]
    control_plane: ControlPlane,
}

/// The driver, with its bus's type left out. It writes single registers and assumes nothing of the
/// rest.
pub(super) trait Device {
    fn set_pwm(&mut self, channel: PwmChannel, duty: u8) -> Result<()>;
    fn turn_off(&mut self) -> Result<()>;
    fn take_over(self: Box<Self>) -> Box<dyn Display>;
}

/// The driver in charge of everything but the PWM outputs.
pub(super) trait Display {
    /// Sends what differs from the last call, or everything if there was none.
    fn show(&mut self, design: &Design) -> Result<()>;
    /// Makes the next `show` send everything.
    fn forget(&mut self);
}

impl<I: Interface<Error: Send + Sync> + 'static> Device for Mtv121<I> {
    fn set_pwm(&mut self, channel: PwmChannel, duty: u8) -> Result<()> {
        Ok(Mtv121::set_pwm(self, channel, duty)?)
    }

    fn turn_off(&mut self) -> Result<()> {
        Ok(self.set_visible(false)?)
    }

    fn take_over(self: Box<Self>) -> Box<dyn Display> {
        Box::new(InCharge {
            osd: self.with_pwm_left_alone().buffered(),
            blank_video: false,
        })
    }
}

struct InCharge<I> {
    osd: Mtv121<I, Buffered>,
    blank_video: bool,
}

impl<I: Interface<Error: Send + Sync + 'static>> Display for InCharge<I> {
    fn show(&mut self, design: &Design) -> Result<()> {
        let frame = &design.frame;
        if self.osd.config() != frame.config {
            self.osd.set_config(frame.config)?;
        }
        if std::mem::replace(&mut self.blank_video, frame.blank_video) != frame.blank_video {
            self.osd.set_blanking(frame.blank_video)?;
        }
        Ok(self.osd.show(design.screen())?)
    }

    fn forget(&mut self) {
        self.osd.invalidate();
    }
}

/// Sends nothing. The driver starts out with `config` as the frame settings.
pub(super) fn open(
    session: &Session,
    options: &ChipOptions,
    config: Config,
) -> Result<Box<dyn Device>> {
    let spi_options = options.spi_mode.is_some() || options.spi_hz.is_some();
    let on_spi = match session.link() {
        Some(Link::I2c(_)) if spi_options => bail!("--spi-mode and --spi-hz are not for --bus"),
        Some(Link::I2c(_)) => false,
        Some(Link::Spi(_)) => true,
        Some(Link::Sim(_)) => spi_options,
        _ => return Err(session.wrong_link("--bus or --spi")),
    };
    let limit = MessageLimit::new(session.message_limit().map_or(usize::MAX, usize::from))?;
    let plane = options.control_plane;
    if on_spi {
        if options.address.is_some() {
            bail!("the chip has no address on SPI; leave out --address");
        }
        let (mode, edge) = match options.spi_mode.unwrap_or(0) {
            0 => (MODE_0, ClockEdge::Rising),
            1 => (MODE_1, ClockEdge::Falling),
            2 => (MODE_2, ClockEdge::Falling),
            _ => (MODE_3, ClockEdge::Rising),
        };
        let port = session.spi(
            mode,
            options.spi_hz.unwrap_or(DEFAULT_SPI_HZ),
            |simulation| {
                let wires = Mtv121Model::spi_wires(simulation.sim());
                let chip = Mtv121Model::on_spi(simulation.sim(), wires).with_sample_edge(edge);
                simulated::fit(simulation, chip, plane).map(|()| wires)
            },
        )?;
        let osd = Mtv121::new_spi(port).with_config(config);
        Ok(Box::new(
            osd.with_message_limit(limit).with_control_plane(plane),
        ))
    } else {
        let address = options.address.map_or(Ok(Address::DEFAULT), Address::new)?;
        let port = session.i2c(|simulation, bus| {
            let chip = Mtv121Model::on_i2c(bus).with_address(address.get());
            simulated::fit(simulation, chip, plane)
        })?;
        let osd = Mtv121::new_i2c(port)
            .with_address(address)
            .with_config(config);
        Ok(Box::new(
            osd.with_message_limit(limit).with_control_plane(plane),
        ))
    }
}

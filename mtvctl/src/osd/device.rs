//! The driver on whichever bus the user named.

use anyhow::{Result, bail};
use embedded_hal::spi::{MODE_0, MODE_1, MODE_2, MODE_3};
use mtv_files::osd::{Design, characters};
use mtv_files::words;
use mtv121::{
    Address, Buffered, COLUMNS, CharMap, Config, ControlPlane, Direct, Error, Frame, Interface,
    MessageLimit, Mtv121, Position, PwmChannel, Style,
};

use super::simulated;
use crate::args;
use crate::session::{I2cPort, Link, Session, open_spi};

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
    #[arg(long, global = true, value_name = "PLANE", default_value = "both", value_parser = words::parse::<ControlPlane>)]
    control_plane: ControlPlane,
}

/// The driver, with its bus's type left out. It writes single registers and assumes nothing of the
/// rest.
pub(super) trait Device {
    fn set_pwm(&mut self, channel: PwmChannel, duty: u8) -> Result<()>;
    /// The switch shares its register with the fade, the edge and the blanking, and cannot be read.
    fn turn_on(&mut self, frame: Frame) -> Result<()>;
    fn turn_off(&mut self) -> Result<()>;
    fn add_text(&mut self, at: Position, text: &str, style: Style, map: &CharMap<'_>)
    -> Result<()>;
    fn take_over(self: Box<Self>) -> Box<dyn Display>;
}

/// The driver in charge of everything but the PWM outputs.
pub(super) trait Display {
    /// Sends what differs from the last call, or everything if there was none.
    fn show(&mut self, design: &Design) -> Result<()>;
    /// Makes the next `show` send everything, with the display off meanwhile.
    fn forget(&mut self);
    /// The same, with the display left on.
    fn refresh(&mut self);
}

struct Driver<I, M> {
    osd: Mtv121<I, M>,
    /// The I²C bus that it shares with other programs, if it is on one.
    shared: Option<I2cPort>,
}

pub(super) fn driver(osd: Mtv121<impl Bus>, shared: Option<I2cPort>) -> Box<dyn Device> {
    Box::new(Driver { osd, shared })
}

pub(super) trait Bus: Interface<Error: Send + Sync> + 'static {}

impl<I: Interface<Error: Send + Sync> + 'static> Bus for I {}

impl<I: Bus, M> Driver<I, M> {
    /// Makes `call`. An I²C adapter may refuse a long message with any error, even a missing
    /// acknowledge, so the call is repeated with ever shorter ones.
    fn send(
        &mut self,
        mut call: impl FnMut(&mut Mtv121<I, M>) -> Result<(), Error<I::Error>>,
    ) -> Result<()> {
        let Self { osd, shared } = self;
        let Some(port) = shared else {
            return Ok(call(osd)?);
        };
        let first_limit = osd.message_limit();
        let outcome = port.take_turn(|| {
            loop {
                match (call(osd), osd.message_limit()) {
                    (Err(Error::Bus(_)), limit) if limit > MessageLimit::MIN => {
                        let half = MessageLimit::new(limit.bytes() / 2);
                        osd.set_message_limit(half.unwrap_or(MessageLimit::MIN));
                    }
                    (outcome, _) => break outcome,
                }
            }
        })?;
        // If even the shortest message failed, the limit was not the cause, so it is restored.
        Ok(outcome.inspect_err(|_| osd.set_message_limit(first_limit))?)
    }
}

impl<I: Bus> Device for Driver<I, Direct> {
    fn set_pwm(&mut self, channel: PwmChannel, duty: u8) -> Result<()> {
        self.send(|osd| osd.set_pwm(channel, duty))
    }

    fn turn_on(&mut self, frame: Frame) -> Result<()> {
        if frame.blank_video {
            self.send(|osd| osd.set_blanking(true))?;
        }
        self.send(|osd| osd.set_visible(true))
    }

    fn turn_off(&mut self) -> Result<()> {
        self.send(|osd| osd.set_visible(false))
    }

    fn add_text(
        &mut self,
        at: Position,
        text: &str,
        style: Style,
        map: &CharMap<'_>,
    ) -> Result<()> {
        for (row, line) in (at.row().get()..).zip(text.lines()) {
            let start = Position::new(row, at.column())?;
            let room = usize::from(COLUMNS - at.column());
            let line: String = characters(line).chars().take(room).collect();
            self.send(|osd| osd.write_text(start, &line, style, map))?;
        }
        Ok(())
    }

    fn take_over(self: Box<Self>) -> Box<dyn Display> {
        Box::new(Driver {
            osd: self.osd.with_pwm_left_alone().buffered(),
            shared: self.shared,
        })
    }
}

impl<I: Bus> Display for Driver<I, Buffered> {
    fn show(&mut self, design: &Design) -> Result<()> {
        self.send(|osd| design.show_on(osd))
    }

    fn forget(&mut self) {
        self.osd.invalidate();
    }

    fn refresh(&mut self) {
        self.osd.refresh();
    }
}

/// Sends nothing. The driver starts out with `config` as the frame settings. Under `--sim`, its
/// chip comes with it.
pub(super) fn open(
    session: &Session,
    options: &ChipOptions,
    config: Config,
) -> Result<(Box<dyn Device>, simulated::Chip)> {
    let mut model = None;
    let spi_options = options.spi_mode.is_some() || options.spi_hz.is_some();
    let on_spi = match session.link() {
        Some(Link::I2c(_)) if spi_options => bail!("--spi-mode and --spi-hz are not for --bus"),
        Some(Link::I2c(_)) => false,
        Some(Link::Spi(_)) => true,
        Some(Link::Sim(_)) => spi_options,
        _ => return Err(session.wrong_link("--bus or --spi")),
    };
    let limit = session.message_limit().map(usize::from);
    let limit = limit.map(MessageLimit::new).transpose()?;
    let plane = options.control_plane;
    if on_spi {
        if options.address.is_some() {
            bail!("the chip has no address on SPI; leave out --address");
        }
        let mode = [MODE_0, MODE_1, MODE_2, MODE_3][usize::from(options.spi_mode.unwrap_or(0))];
        let hz = options.spi_hz.unwrap_or(DEFAULT_SPI_HZ);
        let port = match (session.link(), session.simulation()) {
            (Some(Link::Spi(path)), _) => open_spi(path, mode, hz)?,
            (_, Some(simulation)) => simulated::on_spi(simulation, plane, mode, hz, &mut model)?,
            _ => return Err(session.wrong_link("--spi")),
        };
        let osd = Mtv121::new_spi(port)
            .with_config(config)
            .with_control_plane(plane);
        Ok((
            driver(osd.with_message_limit(limit.unwrap_or_default()), None),
            model,
        ))
    } else {
        let address = options.address.map_or(Ok(Address::DEFAULT), Address::new)?;
        let port = session.i2c(|it| simulated::on_i2c(it, plane, address, &mut model))?;
        let osd = Mtv121::new_i2c(port.clone())
            .with_address(address)
            .with_config(config)
            .with_control_plane(plane)
            .with_message_limit(limit.unwrap_or(MessageLimit::CAUTIOUS));
        Ok((driver(osd, Some(port)), model))
    }
}

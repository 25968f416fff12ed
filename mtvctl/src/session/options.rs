//! The options that say what a command talks to.

use std::path::PathBuf;

use anyhow::{Result, bail};
use chip_models::i2c::Adapter;
use mtv_files::printable;

use super::adapter;
use crate::args;

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Connection")]
pub(crate) struct SessionOptions {
    /// The I2C bus, as a path or a number (see `mtvctl list`)
    #[arg(long, global = true, value_name = "BUS", value_parser = bus_path)]
    bus: Option<PathBuf>,

    /// The SPI device, as a path or as BUS.SELECT (0.0 is /dev/spidev0.0)
    #[arg(long, global = true, value_name = "DEVICE", value_parser = spi_path)]
    spi: Option<PathBuf>,

    /// The GPIO chip, as a path, name or number, and its lines (gpiochip0:17,27,22). A Pi 5's header
    /// is the chip that `gpiodetect` labels pinctrl-rp1, which may be gpiochip4
    #[arg(long, global = true, value_name = "CHIP:CMDB,DCK,DIO", value_parser = gpio_lines)]
    gpio: Option<GpioLines>,

    /// Use the chip models, keeping their state in DIR between runs
    #[arg(long, global = true, value_name = "DIR", require_equals = true, value_parser = args::folder)]
    sim: Option<Option<PathBuf>>,

    /// Simulate this I2C adapter's limits too
    #[arg(long, global = true, value_name = "NAME", ignore_case = true, value_parser = adapter::parser())]
    pub(super) adapter: Option<Adapter>,

    /// Record the run: the simulated wires, or real I2C as this computer saw it
    #[arg(long, global = true, value_name = "FILE.vcd", value_parser = args::output_file)]
    pub(crate) trace: Option<PathBuf>,

    /// The longest I2C message to send. `osd` sends 32 bytes at most unless this says more, and the
    /// other commands find the adapter's limit themselves
    #[arg(long, global = true, value_name = "BYTES", value_parser = args::number::<u16>)]
    pub(super) message_limit: Option<u16>,

    /// Overwrite or disturb a chip without asking first
    #[arg(long, short, global = true)]
    pub(super) yes: bool,
}

/// What the user chose to talk to.
#[derive(Clone, Debug, PartialEq, Eq, derive_more::Display)]
pub(crate) enum Link {
    #[display("{}", printable::path(_0))]
    I2c(PathBuf),
    #[display("{}", printable::path(_0))]
    Spi(PathBuf),
    #[display("{}", printable::path(&_0.chip))]
    Gpio(GpioLines),
    /// The models, and the folder that keeps their state.
    #[display("the simulator")]
    Sim(Option<PathBuf>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct GpioLines {
    pub(crate) chip: PathBuf,
    /// Line numbers on the chip, all different, in the order given.
    pub(crate) offsets: Vec<u32>,
}

impl SessionOptions {
    /// Checked here because clap does not see a conflict across the levels of a subcommand.
    pub(super) fn link(&self) -> Result<Option<Link>> {
        let given = [
            self.bus.clone().map(Link::I2c),
            self.spi.clone().map(Link::Spi),
            self.gpio.clone().map(Link::Gpio),
            self.sim.clone().map(Link::Sim),
        ];
        let mut given = given.into_iter().flatten();
        let link = given.next();
        if let (Some(first), Some(second)) = (&link, given.next()) {
            let (first, second) = (first.flag(), second.flag());
            bail!("{first} and {second} cannot be used together; give one of them");
        }
        Ok(link)
    }
}

impl Link {
    pub(crate) fn flag(&self) -> &'static str {
        match self {
            Self::I2c(_) => "--bus",
            Self::Spi(_) => "--spi",
            Self::Gpio(_) => "--gpio",
            Self::Sim(_) => "--sim",
        }
    }
}

/// `text` as a path, where `3` and `i2c-3` are both short for `/dev/i2c-3`.
fn device_path(prefix: &str, text: &str) -> Result<PathBuf, String> {
    let number = text.strip_prefix(prefix).unwrap_or(text);
    let is_number = |part: &str| !part.is_empty() && part.bytes().all(|b| b.is_ascii_digit());
    match text {
        "" => Err("give a path or a number".to_owned()),
        _ if number.split('.').all(is_number) => Ok(format!("/dev/{prefix}{number}").into()),
        _ => Ok(text.into()),
    }
}

fn bus_path(text: &str) -> Result<PathBuf, String> {
    device_path("i2c-", text)
}

fn spi_path(text: &str) -> Result<PathBuf, String> {
    device_path("spidev", text)
}

pub(crate) fn gpio_lines(text: &str) -> Result<GpioLines, String> {
    let (chip, lines) = text
        .rsplit_once(':')
        .ok_or("give a chip and its lines, like gpiochip0:17,27,22")?;
    let mut offsets = Vec::new();
    for line in lines.split(',') {
        let offset = args::number(line.trim())?;
        if offsets.contains(&offset) {
            return Err(format!("line {offset} is given twice"));
        }
        offsets.push(offset);
    }
    let chip = device_path("gpiochip", chip)?;
    Ok(GpioLines { chip, offsets })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_device_is_a_number_a_name_or_a_path() {
        for text in ["3", "i2c-3", "/dev/i2c-3"] {
            assert_eq!(bus_path(text), Ok("/dev/i2c-3".into()));
        }
        assert_eq!(bus_path("./3"), Ok("./3".into()));
        assert_eq!(spi_path("0.1"), Ok("/dev/spidev0.1".into()));
    }

    #[test]
    fn gpio_lines_keep_their_order_and_must_differ() {
        let lines = gpio_lines("0:27,17, 22").unwrap();
        assert_eq!(lines.chip, PathBuf::from("/dev/gpiochip0"));
        assert_eq!(lines.offsets, [27, 17, 22]);
        assert_eq!(gpio_lines("0:1,2,1").unwrap_err(), "line 1 is given twice");
        assert!(gpio_lines("17,27,22").unwrap_err().contains("give a chip"));
    }
}

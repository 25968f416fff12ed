//! Stands in for Linux's devices elsewhere, so that the simulator and file commands still run.

use std::path::Path;

use anyhow::{Result, bail};
use embedded_hal::spi::Mode;
use mtv_files::printable;

use super::i2c::I2cPort;
use super::pin::{PinMode, PinPort};
use super::spi::SpiPort;

fn refuse<T>(path: &Path) -> Result<T> {
    let path = printable::path(&path);
    bail!("cannot open {path}: real devices need Linux; use --sim here")
}

pub(super) fn open_i2c(path: &Path) -> Result<I2cPort> {
    refuse(path)
}

pub(crate) fn open_spi(path: &Path, _: Mode, _: u32) -> Result<SpiPort> {
    refuse(path)
}

pub(crate) fn open_pin(chip: &Path, _: u32, _: PinMode) -> Result<PinPort> {
    refuse(chip)
}

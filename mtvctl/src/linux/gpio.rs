//! A line of a GPIO character device.

use std::io;
use std::path::Path;

use anyhow::{Context, Result, bail};
use linux_embedded_hal::CdevPin;
use linux_embedded_hal::gpio_cdev::{Chip, LineRequestFlags};

use super::DeviceClass;
use crate::session::{PinMode, PinPort};

const CLASS: DeviceClass = DeviceClass {
    name: "a GPIO chip",
    group: "gpio",
    how_to_find: "look for /dev/gpiochip*, or run `gpioinfo`",
};

pub(crate) fn open_pin(path: &Path, offset: u32, mode: PinMode) -> Result<PinPort> {
    CLASS.check_access(path)?;
    let mut chip = Chip::new(path)
        .map_err(|_| CLASS.explain(path, &io::Error::from_raw_os_error(libc::ENOTTY)))?;
    let (path, lines) = (path.display(), chip.num_lines());
    if offset >= lines {
        bail!("{path} has no line {offset}: it has {lines}, from 0; `gpioinfo` lists them");
    }
    let (flags, initially_high) = match mode {
        PinMode::PushPull(level) => (LineRequestFlags::OUTPUT, level.into()),
        PinMode::OpenDrain => (
            LineRequestFlags::OUTPUT | LineRequestFlags::OPEN_DRAIN,
            true,
        ),
    };
    let pin = chip
        .get_line(offset)
        .and_then(|line| line.request(flags, u8::from(initially_high), "mtvctl"))
        .and_then(CdevPin::new)
        .with_context(|| {
            format!("cannot claim line {offset} of {path} (`gpioinfo` shows what is using it)")
        })?;
    Ok(PinPort::new(pin))
}

//! The i2c-dev, spidev and GPIO character devices.

mod gpio;
mod i2c;
mod spi;

use std::fs::File;
use std::io;
use std::path::Path;

use anyhow::{Result, anyhow};

pub(crate) use gpio::open_pin;
pub(crate) use i2c::open_i2c;
pub(crate) use spi::open_spi;

/// What to tell a user whose device does not open.
struct DeviceClass {
    /// Such as "an I2C bus".
    name: &'static str,
    /// The group that usually owns such devices.
    group: &'static str,
    how_to_find: &'static str,
}

impl DeviceClass {
    /// The back-end crates each wrap the error differently, so this finds it out first.
    fn check_access(&self, path: &Path) -> Result<()> {
        let opened = File::options().read(true).write(true).open(path);
        opened.map(drop).map_err(|error| self.explain(path, &error))
    }

    fn explain(&self, path: &Path, error: &io::Error) -> anyhow::Error {
        let Self {
            name,
            group,
            how_to_find,
        } = self;
        let path = path.display();
        match error.raw_os_error() {
            Some(libc::ENOENT | libc::ENODEV | libc::ENXIO) => {
                anyhow!("{path} does not exist; {how_to_find}")
            }
            Some(libc::EACCES | libc::EPERM) => anyhow!(
                "no permission to use {path}; join the group that owns it (usually `sudo usermod \
                 -aG {group} $USER`, then log in again), or run with sudo"
            ),
            Some(libc::ENOTTY | libc::EISDIR) => anyhow!("{path} is not {name}; {how_to_find}"),
            _ => anyhow!("cannot use {path} as {name}: {error}"),
        }
    }
}

//! The i2c-dev, spidev and GPIO character devices.

mod error;
mod gpio;
mod i2c;
mod lock;
mod spi;

pub use error::{Cause, Error};
pub use gpio::Line;
pub use i2c::I2cBus;
pub use spi::Spi;

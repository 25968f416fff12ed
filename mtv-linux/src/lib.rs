#![cfg_attr(target_os = "linux", doc = include_str!("../README.md"))]
#![cfg_attr(
    not(target_os = "linux"),
    doc = "The devices of this crate need Linux."
)]
#![cfg_attr(docsrs, feature(doc_cfg))]
#![forbid(unsafe_code)]

mod delay;
#[cfg(target_os = "linux")]
mod devices;
mod sysfs;

pub use delay::Delay;
#[cfg(target_os = "linux")]
pub use devices::{Cause, Error, I2cBus, Line, Spi};
pub use sysfs::{BusInfo, Connector, Destination, Sysfs, fixed_clock_hz};

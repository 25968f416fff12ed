#![doc = include_str!("../README.md")]
#![no_std]
#![cfg_attr(docsrs, feature(doc_cfg))]
#![forbid(unsafe_code)]
#![cfg_attr(
    not(test),
    deny(
        clippy::expect_used,
        clippy::float_arithmetic,
        clippy::indexing_slicing,
        clippy::panic,
        clippy::unreachable,
        clippy::unwrap_used
    )
)]

mod blanking;
mod clock;
mod dac;
mod driver;
mod error;
mod frame;
mod interface;
mod measurement;
mod mode;
mod mode_table;
mod rate;
pub mod register;
mod self_test;
mod status;
mod stopwatch;
mod sync_config;

pub use blanking::{HBlankTime, VBlankWidth};
pub use clock::{Clock, Crystal};
pub use dac::Dac;
#[cfg(feature = "async")]
pub use driver::Mtv003Async;
// The name in earlier releases.
#[doc(no_inline)]
pub use WatchReport as Sighting;
pub use driver::{DacOutput, Link, Mtv003, SharedDacOutput, Watch, WatchReport};
pub use error::{Error, RangeError};
#[cfg(feature = "async")]
pub use interface::InterfaceAsync;
pub use interface::{Interface, PinInterface, SpiInterface};
pub use measurement::{Measurement, Reading};
pub use mode::VideoMode;
pub use nb;
pub use rate::{HRate, VRate};
pub use self_test::{LineRate, Pattern, SelfTest};
pub use status::{Dpms, Polarity, Status, SyncInput};
pub use sync_config::{SyncConfig, VBlankSource};

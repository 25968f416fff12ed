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

pub mod bitbang;
pub mod ci;
pub mod ddc1;
pub mod edid;
mod error;
mod host;
mod limits;
pub mod monitor;

pub use edid::Edid;
pub use error::{Error, Shortfall};
pub use host::{Capacity, Contents, Ddc, EnhancedDdc, Memory, WriteReport};
#[cfg(feature = "async")]
pub use host::{DdcAsync, EnhancedDdcAsync};
pub use limits::{MessageLimit, RangeError};

/// The 7-bit address of the EDID memory.
pub const EDID_ADDRESS: u8 = 0x50;

/// The 7-bit address of the E-DDC segment pointer.
pub const SEGMENT_ADDRESS: u8 = 0x30;

/// The 7-bit address of DDC/CI.
pub const CI_ADDRESS: u8 = 0x37;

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

mod config;
mod driver;
mod error;
mod frame;
mod geometry;
mod image;
mod layout;
mod link;
mod memory;
mod plan;
mod progress;
mod protocol;
mod sample;
mod update;
mod work;

pub use config::{Address, MessageLimit};
#[cfg(feature = "async")]
pub use driver::IspAsync;
pub use driver::{Backup, Isp, Restart};
pub use error::{Error, RangeError, UpdateError};
pub use geometry::{
    BLOCK_SIZE, Block, ERASED, FLASH_SIZE, FONT_SIZE, GLYPH_PITCH, GLYPH_SIZE, PAGE_SIZE,
};
#[cfg(feature = "async")]
pub use image::ImageAsync;
pub use image::{Image, NorFlashImage, SliceImage};
pub use memory::Memory;
pub use plan::Plan;
pub use progress::{Phase, Progress, Step};
pub use protocol::{COMMAND_BITS, Command, Crc, Status};
pub use update::{Finish, Report, Update, Verify};

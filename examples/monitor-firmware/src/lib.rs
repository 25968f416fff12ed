#![doc = include_str!("../README.md")]
#![cfg_attr(not(feature = "sim"), no_std)]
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

mod adjustment;
mod analog;
mod board;
mod classic;
pub mod ddc;
mod degauss;
mod description;
mod display;
mod fault;
mod firmware;
mod heading;
mod keys;
mod osd;
mod pages;
mod power;
mod sequencer;
mod settings;
mod signal;
#[cfg(feature = "sim")]
pub mod sim;
mod storage;
mod timer;
mod tracker;

pub use adjustment::Adjustment;
pub use board::{Board, BoardError};
pub use classic::CLASSIC;
pub use description::{
    Band, BandSwitches, ControlTable, Description, DescriptionBuilder, DescriptionError, Knob,
    Output, Preset,
};
pub use fault::Fault;
pub use firmware::{Firmware, Hardware};
pub use keys::{Key, Keypad, Keys};
pub use power::{Power, Step, Switch, Switches};
pub use signal::{Input, Signal};
pub use storage::{
    Activity, EepromPart, EepromStorage, FlashStorage, Record, Storage, StorageError,
};

/// The map of the stand-in font in `chip-models`, with every symbol that the firmware draws.
#[deprecated(note = "use `mtv121::CharMap::STAND_IN`, which is the same map")]
pub const STAND_IN_FONT: mtv121::CharMap<'static> = mtv121::CharMap::STAND_IN;

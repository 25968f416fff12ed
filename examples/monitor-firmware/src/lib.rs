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
mod classic;
pub mod ddc;
mod firmware;
mod hardware;
#[cfg(feature = "sim")]
pub mod sim;

pub use adjustment::Adjustment;
pub use classic::CLASSIC;
pub use firmware::Firmware;
pub use hardware::{Hardware, TwoChipBoard};
pub use monitor_core::Extras as Board;
pub use monitor_core::{
    Activity, Band, BandSwitches, BoardError, ControlTable, Description, DescriptionBuilder,
    DescriptionError, EepromPart, EepromStorage, Fault, FlashStorage, Input, Key, Keypad, Keys,
    Knob, Output, Power, Preset, Record, Signal, Step, Storage, StorageError, Switch, Switches,
    describe,
};

/// The map of the stand-in font in `chip-models`, with every symbol that the firmware draws.
#[deprecated(note = "use `mtv121::CharMap::STAND_IN`, which is the same map")]
pub const STAND_IN_FONT: mtv121::CharMap<'static> = mtv121::CharMap::STAND_IN;

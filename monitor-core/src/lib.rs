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

mod board;
mod buses;
mod controller;
mod degauss;
mod description;
mod fault;
mod keys;
mod osd;
mod outputs;
mod power;
mod selector;
mod sequencer;
mod settings;
#[cfg(feature = "sim")]
pub mod sim;
mod storage;
mod sync;
mod timer;

pub use board::{Board, BoardError, Extras};
pub use controller::Controller;
pub use description::{
    Band, BandSwitches, ControlTable, Description, DescriptionBuilder, DescriptionError, Knob,
    Output, Preset,
};
pub use fault::{Fault, ValueError};
pub use keys::{AnalogInput, Encoder, Key, KeySource, Keypad, Keys, Ladder};
pub use osd::Osd;
pub use outputs::{DutyOutput, RegisterBus};
pub use power::{Power, Step, Switch, Switches};
pub use storage::{
    Activity, EepromPart, EepromStorage, FlashStorage, QuickSave, Record, Storage, StorageError,
};
pub use sync::{
    ChipSync, Input, Orders, Sample, Signal, SyncError, SyncSource, SyncTimer, TimerSync, Verdict,
};

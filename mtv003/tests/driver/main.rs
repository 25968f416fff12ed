//! The driver against mocks, against the chip's model, and against outside tools.
#![allow(clippy::unusual_byte_groupings, reason = "bits are grouped by field")]

mod flavour;
mod modes;
mod polling;
mod script;
mod tables;
mod values;
mod wire;

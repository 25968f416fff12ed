//! The driver against mocks, against the chip's model, and against outside tools.
#![allow(clippy::unusual_byte_groupings, reason = "bits are grouped by field")]

#[macro_use]
#[path = "../../../chip-models/tests/support/sampling.rs"]
mod sampling;

mod bench;
mod constructors;
mod faults;
mod flavour;
mod link;
mod modes;
mod old_names;
mod on_model;
mod polling;
mod script;
mod shared_dacs;
mod sigrok;
mod tables;
mod values;
mod watching;
mod wire;
mod wrapping;

//! The driver on a strict mock and on the MTV312M model, blocking and async alike.

#[macro_use]
mod bench;
#[macro_use]
#[path = "../../../chip-models/tests/support/sampling.rs"]
mod sampling;

mod adapters;
mod backup;
mod commands;
mod constructors;
mod echo;
mod faults;
mod font;
mod nor_flash;
mod sigrok;
mod sweep;
mod sweep_adapters;
mod sweep_chip;
mod update;
mod values;
mod wire;

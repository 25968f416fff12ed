//! The driver on a strict mock and on the MTV312M model, blocking and async alike.

#[macro_use]
mod bench;

mod backup;
mod commands;
mod faults;
mod sigrok;
mod sweep;
mod sweep_chip;
mod update;
mod values;
mod wire;

//! The firmware in a simulated monitor. Any violation that a model records fails the test.

mod support;

mod ddc;
mod faults;
mod menu;
mod modes;
mod power;
mod power_cuts;
mod settings;

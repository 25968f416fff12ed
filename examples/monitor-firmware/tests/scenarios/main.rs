//! The firmware in a simulated monitor. Any violation that a model records fails the test.

#[macro_use]
#[path = "../../../../chip-models/tests/support/sampling.rs"]
mod sampling;

#[allow(dead_code, reason = "only its description is used")]
#[path = "../../examples/arcade.rs"]
mod arcade_example;
mod support;

mod arcade;
mod ddc;
mod descriptions;
mod eeprom;
mod erasing;
mod faults;
mod menu;
mod modes;
mod power;
mod power_cuts;
mod safety;
mod settings;

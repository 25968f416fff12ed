//! The controller on each kind of board, judged at the tube's pins. Any violation that a model
//! records fails the test.

#[macro_use]
#[path = "../../../chip-models/tests/support/sampling.rs"]
mod sampling;

mod scenarios;
mod support;

mod every_board;
mod held_bus;
mod keys;
mod outputs;
mod own_code;
mod sync_chip;
mod sync_timer;

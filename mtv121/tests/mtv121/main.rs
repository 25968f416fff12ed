//! Tests of the MTV121 driver: its bytes on mocks, and its behaviour on the chip model.

#[macro_use]
#[path = "../../../chip-models/tests/support/sampling.rs"]
mod sampling;

mod adapters;
mod bars;
mod budgets;
mod char_maps;
mod console;
mod direct_mode;
mod engine;
mod faults;
mod geometry;
mod getters;
mod menus;
mod newlines;
mod on_model;
mod optimality;
mod sequences;
mod sigrok;
mod support;
mod text;
mod values;
mod wire_direct;
mod wire_show;

//! The wires, buses and traces that every chip model stands on.

mod adapters;
mod i2c;
mod i2c_timing;
mod recorder;
mod spi;
mod wires;

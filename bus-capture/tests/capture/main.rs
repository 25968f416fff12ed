//! Captures made from waveforms that are written out here, edge by edge.

mod buses;
mod files;
mod tables;
mod wave;

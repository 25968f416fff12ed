//! What the MTV003's accesses show of its clock edges and its crystal.

use bus_capture::{Access, Edge};
use mtv003::register::{Readable, Writable};

use crate::messages::sync_reading::{register_read, register_written};

/// The bit of the clock register that says that the crystal is 4 MHz.
const CLK4M: u8 = 0x01;

/// How many accesses point to neither edge, to the rising one and to the falling one.
#[derive(Clone, Copy, Default)]
struct EdgeCounts([u64; 3]);

impl EdgeCounts {
    fn add(&mut self, edge: Option<Edge>) {
        self.0[edge.map_or(0, |edge| 1 + usize::from(edge == Edge::Falling))] += 1;
    }

    /// The edge that nine in ten agree on.
    fn usual_edge(self) -> Option<Edge> {
        let total: u64 = self.0.iter().sum();
        let mut edges = [Edge::Rising, Edge::Falling].into_iter().zip(&self.0[1..]);
        edges
            .find(|&(_, &count)| 10 * count > 9 * total)
            .map(|(edge, _)| edge)
    }
}

#[derive(Default)]
pub(crate) struct SyncInterface {
    sampled: EdgeCounts,
    driven: EdgeCounts,
    /// Whether CLK4M was ever set.
    pub(crate) has_slow_crystal: bool,
}

impl SyncInterface {
    pub(crate) fn add(&mut self, access: &Access) {
        // In a read of Reg0 the host's bits never change.
        if register_read(access) != Some(Readable::Status) {
            self.sampled.add(access.only_valid_at);
        }
        access
            .driven_after
            .into_iter()
            .for_each(|edge| self.driven.add(Some(edge)));
        self.has_slow_crystal |=
            register_written(access) == Some(Writable::Clock) && access.value & CLK4M != 0;
    }

    pub(crate) fn sample_edge(&self) -> Option<Edge> {
        self.sampled.usual_edge()
    }

    pub(crate) fn drive_edge(&self) -> Option<Edge> {
        self.driven.usual_edge()
    }
}

//! Choosing which signals to keep, from a VCD that has more than a capture may.

use std::cmp::Reverse;

use crate::Wires;
use crate::signal::MOST_CHANNELS;

/// Parts of the names that people give to a bus's wires.
const WIRE_NAMES: [&str; 14] = [
    "scl", "sda", "vsync", "cmdb", "dck", "dio", "ss", "cs", "sck", "clk", "mosi", "sdi", "i2c",
    "ddc",
];

/// A signal of one bit.
pub(super) struct Signal {
    pub(super) name: String,
    /// Several signals may share one.
    pub(super) identifier: Vec<u8>,
    /// 0 for one that only repeats an earlier signal.
    pub(super) edges: u64,
}

/// Keeps those that `wires` names, then those that move and are named like a bus's wire, and then the
/// busiest. Returns how many that move are left out.
pub(super) fn keep_likeliest(signals: &mut Vec<Signal>, wires: &Wires) -> usize {
    let mut ranked = Vec::from_iter(std::mem::take(signals).into_iter().enumerate());
    ranked.sort_by_cached_key(|(_, signal)| {
        let name = signal.name.to_lowercase();
        let is_named = wires.0.iter().any(|wire| wire.1.to_lowercase() == name);
        let is_like_a_wire = signal.edges > 0 && WIRE_NAMES.iter().any(|it| name.contains(it));
        Reverse((is_named, is_like_a_wire, signal.edges))
    });
    let left_out = ranked.split_off(MOST_CHANNELS.min(ranked.len()));
    ranked.sort_by_key(|signal| signal.0);
    signals.extend(ranked.into_iter().map(|signal| signal.1));
    left_out.iter().filter(|signal| signal.1.edges > 0).count()
}

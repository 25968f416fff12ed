//! Traffic counters.

use std::ops::Sub;
use std::time::Duration;

/// What a bus controller has done so far. Subtract two readings to measure what lies between.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct BusStats {
    /// Transfers attempted, failed ones included.
    pub transfers: usize,
    /// Bytes clocked on the wire, I²C address bytes included.
    pub bytes: usize,
    /// Time spent in transfers, with the idle time that must follow each.
    pub time: Duration,
}

impl Sub for BusStats {
    type Output = Self;

    fn sub(self, earlier: Self) -> Self {
        Self {
            transfers: self.transfers - earlier.transfers,
            bytes: self.bytes - earlier.bytes,
            time: self.time - earlier.time,
        }
    }
}

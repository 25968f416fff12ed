//! What the host learns of the video input by reading the MTV003.

use bus_capture::{Access, Direction};
use mtv003::register::{Readable, Writable};
use mtv003::{HRate, Polarity, VRate};

/// HCFF and VCFF, in each count's high register. The count's own bits are below them.
pub(crate) const H_FINISHED: u8 = 0x08;
pub(crate) const V_FINISHED: u8 = 0x02;

/// In the status register: `Hpol`, `Vpol`, `HSpre`, `VSpre` and `HVpre`.
const H_POSITIVE: u8 = 0x80;
const V_POSITIVE: u8 = 0x40;
const H_PRESENT: u8 = 0x20;
const V_PRESENT: u8 = 0x10;
const COMPOSITE: u8 = 0x08;

pub(crate) fn register_read(access: &Access) -> Option<Readable> {
    Readable::from_number(access.register).filter(|_| access.direction == Direction::Read)
}

pub(crate) fn register_written(access: &Access) -> Option<Writable> {
    Writable::from_number(access.register).filter(|_| access.direction == Direction::Write)
}

/// The H count and then the V count, and the status bits for presence and polarity.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Reading {
    pub(crate) counts: [Option<u16>; 2],
    pub(crate) status: Option<u8>,
}

impl Reading {
    /// A steady signal may give either of two neighbouring counts.
    pub(crate) fn agrees_with(self, other: Self) -> bool {
        let is_near = |nth: usize| {
            self.counts[nth]
                .zip(other.counts[nth])
                .is_none_or(|(a, b)| a.abs_diff(b) <= 1 + a / 200)
        };
        is_near(0) && is_near(1) && self.status.zip(other.status).is_none_or(|(a, b)| a == b)
    }

    pub(crate) fn rates(self) -> Option<(HRate, VRate)> {
        HRate::from_count(self.counts[0]?)
            .ok()
            .zip(VRate::from_count(self.counts[1]?).ok())
    }

    /// Whether the status says that H or V is missing.
    pub(crate) fn lacks_sync(self) -> bool {
        const SEPARATE: u8 = H_PRESENT | V_PRESENT;
        (self.status).is_some_and(|it| it & SEPARATE != SEPARATE && it & COMPOSITE == 0)
    }

    pub(crate) fn merge(&mut self, news: Self) {
        self.counts = [0, 1].map(|nth| news.counts[nth].or(self.counts[nth]));
        self.status = news.status.or(self.status);
    }

    /// Of H and V, unless the status was not read or the sync is composite.
    pub(crate) fn polarities(self) -> Option<[Polarity; 2]> {
        let status = self.status.filter(|status| status & V_PRESENT != 0)?;
        Some([H_POSITIVE, V_POSITIVE].map(|bit| {
            if status & bit == 0 {
                Polarity::Negative
            } else {
                Polarity::Positive
            }
        }))
    }
}

/// The two registers of one count, as far as they have been read.
#[derive(Default)]
struct PartialCount {
    high: Option<u8>,
    low: Option<u8>,
}

impl PartialCount {
    /// The count, once both are known. If the high one lacks the `finished` flag, both are dropped.
    fn take(&mut self, finished: u8) -> Option<u16> {
        match (self.high?, self.low) {
            (high, _) if high & finished == 0 => *self = Self::default(),
            (high, Some(low)) => {
                *self = Self::default();
                return Some(u16::from_be_bytes([high & (finished - 1), low]));
            }
            (_, None) => {}
        }
        None
    }
}

/// Puts the counts together from their registers.
#[derive(Default)]
pub(crate) struct CountReader {
    h: PartialCount,
    v: PartialCount,
}

impl CountReader {
    /// What this access adds to what is known of the input, if anything.
    pub(crate) fn read(&mut self, access: &Access) -> Option<Reading> {
        match register_written(access) {
            Some(Writable::StartHCount) => self.h = PartialCount::default(),
            Some(Writable::StartVCount) => self.v = PartialCount::default(),
            _ => {}
        }
        let (mut news, value) = (Reading::default(), access.value);
        match register_read(access)? {
            Readable::Status => {
                // Each polarity is two bits above its presence, and means nothing without it.
                let present = value & (H_PRESENT | V_PRESENT | COMPOSITE);
                news.status = Some(present | value & (present << 2) & (H_POSITIVE | V_POSITIVE));
            }
            Readable::HCountHigh => self.h.high = Some(value),
            Readable::HCountLow => self.h.low = Some(value),
            Readable::VCountHigh => self.v.high = Some(value),
            Readable::VCountLow => self.v.low = Some(value),
        }
        news.counts = [self.h.take(H_FINISHED), self.v.take(V_FINISHED)];
        (news != Reading::default()).then_some(news)
    }
}

//! The ways in which real displays go wrong.

use std::time::Duration;

/// A fault of a [`Monitor`](super::Monitor).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum MonitorFault {
    /// 0x30 is not acknowledged, as on a display older than E-DDC.
    NoSegmentPointer,
    /// In a read of the EDID or of a reply, only the first `good_bytes` are right.
    RubbishBlockReads {
        /// The longest read that works.
        good_bytes: usize,
    },
    /// One bit of one byte of the EDID is wrong when it is read.
    CorruptEdidByte {
        /// Its place in the whole EDID.
        offset: usize,
    },
    /// Writes to the EDID are acknowledged and dropped.
    IgnoresEdidWrites,
    /// The EDID is wiped by a probe: a write of no bytes, or any address that reading the EDID
    /// does not need.
    LosesEdidWhenProbed,
    /// 0x37 is not acknowledged.
    NoDdcCi,
    /// A feature that it lacks gets a null message, not an "unsupported" reply.
    NullForUnsupported,
    /// A feature that it lacks gets a reply that is all zeros.
    ZerosForUnsupported,
    /// A reply is a null message, as from a display that is busy.
    NullReply,
    /// Every byte of a reply is zero.
    ZeroReply,
    /// A reply's first byte comes twice.
    DoubledFirstByte,
    /// A reply cannot be read in parts: the second read gets a null message.
    DropsHalfReadReply,
    /// A reply's checksum is wrong.
    BadReplyChecksum,
    /// A VCP reply is well formed, but for another feature.
    WrongFeature,
    /// A capabilities fragment is well formed, but from another offset.
    WrongFragment,
    /// A set is acknowledged and dropped.
    IgnoresSet,
    /// A timing report's length byte has its top bit set like any other reply's: 0x86, not 0x06.
    FlaggedTimingLength,
    /// The segment pointer keeps its value after a STOP.
    LatchesSegment,
    /// A reply's length byte lacks its top bit.
    NoLengthFlag,
    /// Each read starts the reply again, so one that is cut short never gets to the end.
    RestartsReply,
    /// A reply takes this long from the last request. Until then, a read gets a null message.
    SlowReply(Duration),
    /// A reply takes this long. Until then, 0x37 is not acknowledged.
    SlowAndSilent(Duration),
    /// A request within 50 ms of a reply is dropped, and is a violation. DDC/CI 1.1 asks for that
    /// gap, but most displays do without it.
    NeedsGapAfterReply,
    /// A set takes effect only at the next save.
    SetNeedsSave,
    /// A set takes effect this much later.
    LateSet(Duration),
    /// A feature that it lacks reads as 0 of 0.
    ZeroOfZeroForUnsupported,
    /// A feature can be set, but reads as if the display lacked it.
    WriteOnly {
        /// Its VCP code.
        code: u8,
    },
    /// A feature reports one of its values as another.
    ReadsBackAs {
        /// Its VCP code.
        code: u8,
        /// The true value.
        value: u16,
        /// What it reports.
        reads: u16,
    },
    /// A feature reports something else in the high byte of its value.
    JunkHighByte {
        /// Its VCP code.
        code: u8,
        /// The high byte.
        junk: u8,
    },
    /// A feature is set only by a request with another source byte than 0x51, as on some LG displays.
    NeedsSource {
        /// Its VCP code.
        code: u8,
        /// That byte. Any request may have it.
        source: u8,
    },
}

/// Each fault, with how many more times it triggers if that is limited.
#[derive(Default)]
pub(super) struct Faults(pub(super) Vec<(MonitorFault, Option<usize>)>);

impl Faults {
    /// Like [`triggers`](Self::triggers), for the first fault for which `pick` returns a value.
    pub(super) fn find<T>(&mut self, pick: impl Fn(MonitorFault) -> Option<T>) -> Option<T> {
        let mut live = self.0.iter().filter(|(_, left)| *left != Some(0));
        let (fault, found) = live.find_map(|&(fault, _)| Some((fault, pick(fault)?)))?;
        self.triggers(fault);
        Some(found)
    }

    /// Whether a `NeedsSource` fault makes the display accept this source byte.
    pub(super) fn has_source(&self, source: u8) -> bool {
        let names_it =
            |fault| matches!(fault, MonitorFault::NeedsSource { source: s, .. } if s == source);
        self.0.iter().any(|&(fault, _)| names_it(fault))
    }

    /// Whether `fault` happens now. Ask only where it would have an effect, as that uses it up.
    pub(super) fn triggers(&mut self, fault: MonitorFault) -> bool {
        let mut live = self.0.iter_mut().filter(|(_, left)| *left != Some(0));
        let Some((_, left)) = live.find(|(candidate, _)| *candidate == fault) else {
            return false;
        };
        *left = left.map(|times| times - 1);
        true
    }
}

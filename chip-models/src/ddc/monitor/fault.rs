//! The ways in which real displays go wrong.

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
}

/// Each fault, with how many more times it strikes if that is limited.
#[derive(Default)]
pub(super) struct Faults(pub(super) Vec<(MonitorFault, Option<usize>)>);

impl Faults {
    /// Whether `fault` happens now. Ask only where it would have an effect, as that uses it up.
    pub(super) fn strikes(&mut self, fault: MonitorFault) -> bool {
        let mut live = self.0.iter_mut().filter(|(_, left)| *left != Some(0));
        let Some((_, left)) = live.find(|(candidate, _)| *candidate == fault) else {
            return false;
        };
        *left = left.map(|times| times - 1);
        true
    }
}

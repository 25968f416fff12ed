//! Sending DDC1, and moving between it and DDC2B.

use embedded_hal::digital::PinState;

const QUIET_VSYNCS: u8 = 128;

/// Which protocol a monitor is speaking.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Protocol {
    /// DDC1: VSYNC clocks the base block out.
    Ddc1,
    /// DDC2B, because SCL fell, but nobody has addressed the monitor yet.
    Ddc2b,
    /// DDC2B until the firmware says otherwise, because a host addressed the EDID or DDC/CI.
    Ddc2bLocked,
}

/// When a monitor that is not locked in DDC2B goes back to DDC1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Fallback {
    /// After 128 VSYNCs with SCL high, as the MTV112A and MTV312M do.
    #[default]
    WhenQuiet,
    /// Only when the firmware says so, as the NT68P61A does.
    Manual,
}

#[derive(Clone, Debug)]
pub(super) struct Ddc1Sender {
    pub(super) protocol: Protocol,
    pub(super) fallback: Fallback,
    quiet_vsyncs: u8,
    index: u8,
    bit: u8,
}

impl Ddc1Sender {
    pub(super) const fn new(fallback: Fallback) -> Self {
        Self {
            protocol: Protocol::Ddc1,
            fallback,
            quiet_vsyncs: 0,
            index: 0,
            bit: 0,
        }
    }

    pub(super) fn scl_fell(&mut self) {
        self.quiet_vsyncs = 0;
        if self.protocol == Protocol::Ddc1 {
            self.protocol = Protocol::Ddc2b;
        }
    }

    pub(super) fn vsync(&mut self, edid: &[u8]) -> PinState {
        match (self.protocol, self.fallback) {
            (Protocol::Ddc1, _) => return self.next_bit(edid),
            (Protocol::Ddc2b, Fallback::WhenQuiet) => {
                self.quiet_vsyncs += 1;
                if self.quiet_vsyncs == QUIET_VSYNCS {
                    *self = Self::new(self.fallback);
                }
            }
            _ => {}
        }
        PinState::High
    }

    fn next_bit(&mut self, edid: &[u8]) -> PinState {
        if self.bit >= 8 {
            (self.index, self.bit) = ((self.index + 1) % 128, 0);
            return PinState::High;
        }
        let byte = edid
            .get(usize::from(self.index))
            .unwrap_or(&super::RELEASED);
        let level = PinState::from(byte << self.bit >= 0x80);
        self.bit += 1;
        level
    }
}

//! The EDID responder.

use embedded_hal::digital::PinState;

use super::ddc1::Ddc1Sender;
use super::{Acknowledge, EdidStorage, Fallback, Protocol, RELEASED, Responder, Writable};
use crate::edid::BLOCK_LEN;
use crate::{CI_ADDRESS, EDID_ADDRESS, SEGMENT_ADDRESS};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Expecting {
    Nothing,
    Segment,
    Offset,
    Data,
}

/// Serves an EDID over DDC1, DDC2B and E-DDC, at addresses 0x50 and 0x30.
///
/// The offset wraps within a segment, and a STOP resets the segment. A 128-byte EDID repeats at
/// offset 128, as in a 128-byte chip, but cannot be written there. Any other byte past the end
/// reads as 0xFF. A write takes effect at once, with no pages and no busy time.
#[derive(Clone, Debug)]
pub struct EdidResponder<S> {
    storage: S,
    ddc1: Ddc1Sender,
    writable: Writable,
    expecting: Expecting,
    segment: u8,
    offset: u8,
    was_read: bool,
    was_written: bool,
}

impl<S: EdidStorage> EdidResponder<S> {
    /// A write-protected responder, in DDC1.
    pub const fn new(storage: S) -> Self {
        Self {
            storage,
            ddc1: Ddc1Sender::new(Fallback::WhenQuiet),
            writable: Writable::Nothing,
            expecting: Expecting::Nothing,
            segment: 0,
            offset: 0,
            was_read: false,
            was_written: false,
        }
    }

    /// Sets when it goes back to DDC1.
    #[must_use]
    pub const fn with_fallback(mut self, fallback: Fallback) -> Self {
        self.ddc1.fallback = fallback;
        self
    }

    /// Sets what a host may write, if the storage can be written at all.
    #[must_use]
    pub const fn with_writable(mut self, writable: Writable) -> Self {
        self.writable = writable;
        self
    }

    /// Changes what a host may write, as for a factory mode.
    pub const fn set_writable(&mut self, writable: Writable) {
        self.writable = writable;
    }

    /// What a host may write.
    pub const fn writable(&self) -> Writable {
        self.writable
    }

    /// When it goes back to DDC1.
    pub const fn fallback(&self) -> Fallback {
        self.ddc1.fallback
    }

    /// The EDID as it now stands.
    pub fn bytes(&self) -> &[u8] {
        self.storage.bytes()
    }

    /// The storage, for the firmware to change the EDID.
    pub const fn storage_mut(&mut self) -> &mut S {
        &mut self.storage
    }

    /// Whether a host has written since the last call. It writes a page at a time, so
    /// [check](crate::Edid::check) the EDID before you store it.
    pub fn take_written(&mut self) -> bool {
        core::mem::take(&mut self.was_written)
    }

    /// Call at each rise of VSYNC with the level of SCL. Gives the level for SDA, where high means
    /// released; outside DDC1 it is always high. Firmware without DDC1 never calls it.
    #[must_use]
    pub fn vsync(&mut self, scl: PinState) -> PinState {
        if scl == PinState::Low {
            self.ddc1.scl_fell();
            return PinState::High;
        }
        self.ddc1.vsync(self.storage.bytes())
    }

    /// Call when SCL falls, and release SDA at once: DDC1 is over. The interrupt can stay off while
    /// [`protocol`](Self::protocol) is [`Protocol::Ddc2bLocked`].
    pub fn scl_fell(&mut self) {
        self.ddc1.scl_fell();
    }

    /// Which protocol it is speaking.
    pub const fn protocol(&self) -> Protocol {
        self.ddc1.protocol
    }

    /// Goes back to DDC1 even if locked, as when the cable was pulled.
    pub fn return_to_ddc1(&mut self) {
        self.stop();
        self.ddc1 = Ddc1Sender::new(self.ddc1.fallback);
    }

    /// Gives back the storage.
    pub fn release(self) -> S {
        self.storage
    }

    fn index(&self) -> usize {
        usize::from(u16::from_be_bytes([self.segment, self.offset]))
    }

    /// A refused byte leaves the offset alone. Some HALs lose the STOP and START between two
    /// writes, and then a repeated offset arrives here as data.
    fn store(&mut self, byte: u8) -> bool {
        let index = self.index();
        let slot = self
            .storage
            .bytes_mut()
            .and_then(|bytes| bytes.get_mut(index));
        let Some(slot) = slot.filter(|_| self.writable.allows(index)) else {
            return false;
        };
        *slot = byte;
        self.offset = self.offset.wrapping_add(1);
        self.was_written = true;
        true
    }
}

impl<S: EdidStorage> Responder for EdidResponder<S> {
    fn start(&mut self, address: u8) -> Acknowledge {
        self.was_read = false;
        self.expecting = match address {
            EDID_ADDRESS => Expecting::Offset,
            SEGMENT_ADDRESS => Expecting::Segment,
            _ => Expecting::Nothing,
        };
        let ours = self.expecting != Expecting::Nothing;
        self.ddc1.scl_fell();
        // A host that speaks DDC/CI has no use for DDC1, whose bits would spoil its next START.
        if ours || address == CI_ADDRESS {
            self.ddc1.protocol = Protocol::Ddc2bLocked;
        }
        Acknowledge::when(ours)
    }

    fn write(&mut self, byte: u8) -> Acknowledge {
        Acknowledge::when(match self.expecting {
            Expecting::Nothing => false,
            // A segment past the end is refused yet kept, so that a host which misses the refusal
            // reads 0xFF and not the first segment.
            Expecting::Segment => {
                (self.segment, self.expecting) = (byte, Expecting::Nothing);
                usize::from(byte) * 2 * BLOCK_LEN < self.bytes().len()
            }
            Expecting::Offset => {
                (self.offset, self.expecting) = (byte, Expecting::Data);
                true
            }
            Expecting::Data => self.store(byte),
        })
    }

    fn read(&mut self) -> u8 {
        if matches!(self.expecting, Expecting::Nothing | Expecting::Segment) {
            return RELEASED;
        }
        let index = match (self.bytes().len(), self.index()) {
            (BLOCK_LEN, index @ ..256) => index % BLOCK_LEN,
            (_, index) => index,
        };
        self.offset = self.offset.wrapping_add(1);
        self.was_read = true;
        self.bytes().get(index).copied().unwrap_or(RELEASED)
    }

    fn unread(&mut self, count: usize) {
        if self.was_read {
            self.offset = self.offset.wrapping_sub(count as u8);
        }
    }

    fn stop(&mut self) {
        (self.segment, self.expecting) = (0, Expecting::Nothing);
    }
}

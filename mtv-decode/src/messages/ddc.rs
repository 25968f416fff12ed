//! Reads and writes of the EDID, over DDC1, DDC2B and E-DDC.

use bus_capture::{Ddc1Run, Direction, Message};
use ddc_edid::edid::HEADER;
use ddc_edid::{EDID_ADDRESS, SEGMENT_ADDRESS};

use super::words::{in_brief, verb};
use super::{ChipMessage, Meaning};

/// The bytes that one value of the E-DDC segment pointer reaches.
pub(crate) const SEGMENT_LEN: usize = 256;

/// Bytes that were read from the EDID's memory, or written to it.
pub(crate) struct EdidAccess {
    pub(crate) direction: Direction,
    /// Each after its place in the memory.
    pub(crate) bytes: Vec<(usize, u8)>,
}

pub(super) fn decode_ddc1(run: &Ddc1Run) -> Meaning {
    let text = format!("EDID from {:#04x}: {}", run.offset, in_brief(&run.bytes));
    Meaning::new("DDC1", text).with(ChipMessage::Edid(EdidAccess {
        direction: Direction::Read,
        bytes: (run.offset..).zip(run.bytes.iter().copied()).collect(),
    }))
}

/// Follows the memory's segment and offset.
#[derive(Default)]
pub(super) struct EdidDecoder {
    segment: u8,
    offset: Option<u8>,
}

impl EdidDecoder {
    pub(super) fn decode(&mut self, message: &Message) -> Option<Meaning> {
        let (bytes, direction) = (message.delivered(), message.direction);
        let data = match (message.address, direction, &bytes[..]) {
            (SEGMENT_ADDRESS, Direction::Write, &[segment]) => {
                self.segment = segment;
                return Some(Meaning::new("E-DDC", format!("segment {segment}")));
            }
            (EDID_ADDRESS, Direction::Write, &[offset, ref data @ ..]) => {
                self.offset = Some(offset);
                data
            }
            (EDID_ADDRESS, Direction::Read, data) => {
                self.offset = self.offset.or(data.starts_with(&HEADER).then_some(0));
                data
            }
            _ => return None,
        };
        let protocol = if self.segment == 0 { "DDC2B" } else { "E-DDC" };
        let Some(offset) = self.offset else {
            let text = format!("read from an unknown offset: {}", in_brief(data));
            return Some(Meaning::new(protocol, text));
        };
        self.offset = Some(offset.wrapping_add(data.len() as u8));
        let base = usize::from(self.segment) * SEGMENT_LEN;
        let place = |nth: usize| base + (usize::from(offset) + nth) % SEGMENT_LEN;
        let text = match data {
            [] => format!("offset {offset:#04x}"),
            _ => format!(
                "{} at {:#04x}: {}",
                verb(direction),
                place(0),
                in_brief(data)
            ),
        };
        let bytes = (0..).map(place).zip(data.iter().copied()).collect();
        Some(Meaning::new(protocol, text).with(ChipMessage::Edid(EdidAccess { direction, bytes })))
    }

    /// A stop condition resets the segment pointer.
    pub(super) fn stop(&mut self) {
        self.segment = 0;
    }
}

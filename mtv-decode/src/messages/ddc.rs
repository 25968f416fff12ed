//! Reads and writes of the EDID, over DDC1, DDC2B and E-DDC.

use bus_capture::{Ddc1Run, Direction, Message};
use ddc_edid::edid::HEADER;
use ddc_edid::{EDID_ADDRESS, SEGMENT_ADDRESS};
use mtv_files::edid::right_header_bytes;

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

/// Whether `bytes` begin with an EDID's header, or with one that has up to three bytes wrong.
pub(crate) fn has_most_of_a_header(bytes: &[u8]) -> bool {
    bytes
        .first_chunk()
        .is_some_and(|it| right_header_bytes(it) >= 5)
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
pub(crate) struct EdidPointer {
    segment: u8,
    offset: Option<u8>,
}

impl EdidPointer {
    /// The bytes that `message` moves, if it is for the memory and their places are known.
    pub(crate) fn follow(&mut self, message: &Message) -> Option<EdidAccess> {
        if ![EDID_ADDRESS, SEGMENT_ADDRESS].contains(&message.address) {
            return None;
        }
        let (bytes, direction) = (message.delivered(), message.direction);
        let (offset, data) = match (message.address, direction, &bytes[..]) {
            (SEGMENT_ADDRESS, Direction::Write, &[segment]) => {
                self.segment = segment;
                return None;
            }
            (EDID_ADDRESS, Direction::Write, &[offset, ref data @ ..]) => (offset, data),
            (EDID_ADDRESS, Direction::Read, data) => (
                self.offset.or(data.starts_with(&HEADER).then_some(0))?,
                data,
            ),
            _ => return None,
        };
        self.offset = Some(offset.wrapping_add(data.len() as u8));
        let base = usize::from(self.segment) * SEGMENT_LEN;
        let place = |nth: usize| base + (usize::from(offset) + nth) % SEGMENT_LEN;
        let bytes = (0..).map(place).zip(data.iter().copied()).collect();
        Some(EdidAccess { direction, bytes })
    }

    pub(super) fn decode(&mut self, message: &Message) -> Option<Meaning> {
        let (access, bytes) = (self.follow(message), message.delivered());
        let protocol = if self.segment == 0 { "DDC2B" } else { "E-DDC" };
        let Some(access) = access else {
            return match (message.address, message.direction, &bytes[..]) {
                (SEGMENT_ADDRESS, Direction::Write, [segment]) => {
                    Some(Meaning::new("E-DDC", format!("segment {segment}")))
                }
                (EDID_ADDRESS, Direction::Read, data) => {
                    let text = format!("read from an unknown offset: {}", in_brief(data));
                    Some(Meaning::new(protocol, text))
                }
                _ => None,
            };
        };
        let data = &bytes[bytes.len() - access.bytes.len()..];
        let text = match access.bytes.first() {
            None => format!("offset {:#04x}", self.offset?),
            Some((place, _)) => {
                format!(
                    "{} at {place:#04x}: {}",
                    verb(access.direction),
                    in_brief(data)
                )
            }
        };
        Some(Meaning::new(protocol, text).with(ChipMessage::Edid(access)))
    }

    /// A stop condition resets the segment pointer.
    pub(crate) fn stop(&mut self) {
        self.segment = 0;
    }
}

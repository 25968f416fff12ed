//! What shows an EDID or DDC/CI. Their addresses do not: nearly every EEPROM answers at 0x50.

use bus_capture::{Ending, Message};
use ddc_edid::edid::{BLOCK_LEN, HEADER};
use mtv_files::edid::is_intact;

use super::Verdict;
use crate::messages::ddc::{EdidPointer, SEGMENT_LEN, has_most_of_a_header};
use crate::messages::ddc_ci::Frame;

const VERSION: usize = 18;
/// CTA-861, `DisplayID` and a block map.
const EXTENSION_TAGS: [u8; 3] = [0x02, 0x70, 0xF0];

pub(super) struct DdcEvidence {
    pointer: EdidPointer,
    /// The latest of each byte of the first segment.
    bytes: [Option<u8>; SEGMENT_LEN],
    edid: Verdict,
    pub(super) ci: Verdict,
}

impl Default for DdcEvidence {
    fn default() -> Self {
        Self {
            pointer: EdidPointer::default(),
            bytes: [None; SEGMENT_LEN],
            edid: Verdict::Absent,
            ci: Verdict::Absent,
        }
    }
}

impl DdcEvidence {
    pub(super) fn count_ddc1(&mut self) {
        self.edid = Verdict::Shown("its header");
    }

    pub(super) fn count(&mut self, message: &Message) {
        if !self.ci.is_shown()
            && let Some(frame) = Frame::of(message)
        {
            self.ci = match frame.is_sound {
                true => Verdict::Shown("a frame with the right length and checksum"),
                false => Verdict::Possible,
            };
        }
        if !self.edid.is_shown()
            && let Some(access) = self.pointer.follow(message)
        {
            let first_segment = access.bytes.iter().filter(|it| it.0 < SEGMENT_LEN);
            first_segment.for_each(|&(place, byte)| self.bytes[place] = Some(byte));
            self.edid = self.judge_bytes();
        }
        if message.ending == Ending::Stop {
            self.pointer.stop();
        }
    }

    fn judge_bytes(&self) -> Verdict {
        let known = |bytes: &[Option<u8>]| Option::<Vec<u8>>::from_iter(bytes.iter().copied());
        let start = Vec::from_iter(self.bytes.iter().map_while(|&it| it).take(VERSION + 2));
        // A blank EEPROM has six of the header's eight bytes right, so a damaged one needs more.
        let is_damaged_header =
            has_most_of_a_header(&start) && matches!(start.get(VERSION..), Some([1, 0..=4]));
        let is_extension = |block: Vec<u8>| EXTENSION_TAGS.contains(&block[0]) && is_intact(&block);
        if start.starts_with(&HEADER) {
            Verdict::Shown("its header")
        } else if is_damaged_header {
            Verdict::Shown("most of its header, and its version")
        } else if known(&self.bytes[BLOCK_LEN..]).is_some_and(is_extension) {
            Verdict::Shown("an extension block with the right checksum")
        } else if start.len() >= 3 && HEADER.starts_with(&start) {
            Verdict::Possible
        } else {
            Verdict::Absent
        }
    }

    pub(super) fn edid(&self) -> Verdict {
        match self.edid {
            Verdict::Absent if self.ci.is_shown() && self.bytes.iter().any(Option::is_some) => {
                Verdict::Possible
            }
            verdict => verdict,
        }
    }
}

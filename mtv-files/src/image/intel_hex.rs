//! Intel HEX.

use ihex::{ReaderError, Record};

use super::{Image, RecordReader, bad_checksum, damaged};
use crate::Result;

const BYTES_A_LINE: usize = 16;

/// What a data record's offset counts from.
#[derive(Clone, Copy)]
enum Base {
    Linear(u64),
    /// Offsets wrap round within the segment's 64 KiB.
    Segment(u64),
}

pub(super) struct Reader {
    base: Base,
    ended: bool,
}

impl Default for Reader {
    fn default() -> Self {
        Self {
            base: Base::Linear(0),
            ended: false,
        }
    }
}

impl RecordReader for Reader {
    fn read_line(&mut self, line: &str, image: &mut Image) -> Result<()> {
        let record = Record::from_record_string(line).map_err(|error| match error {
            ReaderError::ChecksumMismatch(computed, given) => bad_checksum(given, computed),
            other => damaged(format_args!("not an Intel HEX record ({other})")),
        })?;
        match record {
            Record::Data { offset, value } => match self.base {
                Base::Linear(base) => image.insert(base + u64::from(offset), &value)?,
                Base::Segment(base) => {
                    let room = 0x1_0000 - usize::from(offset);
                    let (straight, wrapped) = value.split_at(room.min(value.len()));
                    image.insert(base + u64::from(offset), straight)?;
                    image.insert(base, wrapped)?;
                }
            },
            Record::ExtendedSegmentAddress(base) => self.base = Base::Segment(u64::from(base) << 4),
            Record::ExtendedLinearAddress(base) => self.base = Base::Linear(u64::from(base) << 16),
            // An 8051 always starts at address 0.
            Record::StartSegmentAddress { .. } | Record::StartLinearAddress(_) => {}
            Record::EndOfFile => self.ended = true,
        }
        Ok(())
    }

    fn is_complete(&self) -> bool {
        self.ended
    }

    fn has_ended(&self) -> bool {
        self.ended
    }
}

/// Intel HEX of these bytes, each with its address. Erased ones are written too, so that flashing the file
/// restores them exactly.
#[expect(clippy::missing_panics_doc, reason = "no input can reach the panic")]
pub fn to_intel_hex(bytes: impl IntoIterator<Item = (u16, u8)>) -> String {
    let bytes = Vec::from_iter(bytes);
    let lines =
        bytes.chunk_by(|a, b| a.0.wrapping_add(1) == b.0 && usize::from(b.0) % BYTES_A_LINE != 0);
    let data = lines.map(|line| Record::Data {
        offset: line[0].0,
        value: line.iter().map(|byte| byte.1).collect(),
    });
    let records: Vec<_> = data.chain([Record::EndOfFile]).collect();
    ihex::create_object_file_representation(&records)
        .expect("no record is over 16 bytes, and there is one end record")
}

//! Motorola S-records.

use super::{Image, RecordReader, bad_checksum, damaged};
use crate::Result;

#[derive(Default)]
pub(super) struct Reader {
    data_records: u64,
    /// A true count also shows that nothing is missing. `srec_cat` ends a file with one when it
    /// has no start address to put in an end record.
    counted: bool,
    ended: bool,
}

impl RecordReader for Reader {
    fn read_line(&mut self, line: &str, image: &mut Image) -> Result<()> {
        let (kind, fields) = checked_fields(line)?;
        let address_size = match kind {
            b'0' | b'1' | b'5' | b'9' => 2,
            b'2' | b'6' | b'8' => 3,
            b'3' | b'7' => 4,
            _ => return Err(damaged("not an S-record (unknown type)")),
        };
        let (address, data) = (fields.split_at_checked(address_size))
            .ok_or_else(|| damaged("not an S-record (too short)"))?;
        let address = (address.iter()).fold(0, |sum, &byte| sum << 8 | u64::from(byte));
        self.counted = false;
        match kind {
            b'1'..=b'3' => {
                self.data_records += 1;
                image.insert(address, data)?;
            }
            b'5' | b'6' if address == self.data_records => self.counted = true,
            b'5' | b'6' => {
                let found = self.data_records;
                return Err(damaged(format_args!(
                    "the count is {address} data records, but there are {found}"
                )));
            }
            b'7'..=b'9' => self.ended = true,
            _ => {}
        }
        Ok(())
    }

    fn is_complete(&self) -> bool {
        self.ended || self.counted
    }

    fn has_ended(&self) -> bool {
        self.ended
    }
}

/// The type digit, and the bytes between the length and the checksum once both are checked.
fn checked_fields(line: &str) -> Result<(u8, Vec<u8>)> {
    let [b'S' | b's', kind, digits @ ..] = line.as_bytes() else {
        return Err(damaged("not an S-record (it does not start with S)"));
    };
    let bytes = hex::decode(digits)
        .map_err(|_| damaged("not an S-record (it is not pairs of hex digits)"))?;
    let (fields, given) = match bytes.as_slice() {
        [length, fields @ .., given] if usize::from(*length) == fields.len() + 1 => {
            (fields, *given)
        }
        _ => return Err(damaged("not an S-record (its length is wrong)")),
    };
    let computed = !(fields.iter()).fold(bytes[0], |sum, &byte| sum.wrapping_add(byte));
    if given != computed {
        return Err(bad_checksum(given, computed));
    }
    Ok((*kind, fields.to_vec()))
}

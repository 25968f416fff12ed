//! The bytes of a transfer.
//!
//! A transfer is any number of *scattered* writes and then at most one *burst*:
//!
//! | Format | Bytes | Used for |
//! | --- | --- | --- |
//! | (a) | row, column, data | a scattered write to another line than the last |
//! | (b) | column, data | a scattered write to the same line |
//! | (c) | row, burst column, data, data, … | a burst, which lasts until the transfer ends |

use crate::location::{Location, Plane};

const ROW_FLAG: u8 = 0x80;
const ATTRIBUTE_FLAG: u8 = 0x20;
const BURST_FLAG: u8 = 0x40;
const ROW_BITS: u8 = 0x0F;
const COLUMN_BITS: u8 = 0x1F;

/// The row and column bytes that open a burst.
pub(crate) const BURST_HEADER: usize = 2;

fn row_byte(at: Location) -> u8 {
    let plane = match at.plane() {
        Plane::Address => 0,
        Plane::Attribute => ATTRIBUTE_FLAG,
    };
    ROW_FLAG + plane + at.row() as u8
}

/// One transfer's bytes, being put together.
pub(crate) struct Message<'a> {
    buffer: &'a mut [u8],
    len: usize,
    limit: usize,
    last_row_byte: u8,
}

impl<'a> Message<'a> {
    pub(crate) fn new(buffer: &'a mut [u8], limit: usize) -> Self {
        let limit = limit.min(buffer.len());
        Self {
            buffer,
            len: 0,
            limit,
            last_row_byte: 0,
        }
    }

    pub(crate) fn bytes(&self) -> &[u8] {
        self.buffer.get(..self.len).unwrap_or(&[])
    }

    pub(crate) fn len(&self) -> usize {
        self.len
    }

    pub(crate) fn truncate(&mut self, len: usize) {
        self.len = len;
        self.last_row_byte = 0;
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.len == 0
    }

    pub(crate) fn room(&self) -> usize {
        self.limit.saturating_sub(self.len)
    }

    /// Adds a scattered write if it fits, and says whether it did.
    pub(crate) fn try_scattered(&mut self, at: Location, value: u8) -> bool {
        let row = row_byte(at);
        let needs_row = row != self.last_row_byte;
        if self.room() < 2 + usize::from(needs_row) {
            return false;
        }
        if needs_row {
            self.push(row);
            self.last_row_byte = row;
        }
        self.push(at.column() as u8);
        self.push(value);
        true
    }

    /// Opens a burst, after which only data may be pushed. The row byte is never left out: the
    /// chip does not go from format (b) straight to (c), and the datasheet's figure for going from
    /// (a) is lost.
    pub(crate) fn start_burst(&mut self, at: Location) {
        self.push(row_byte(at));
        self.push(BURST_FLAG + at.column() as u8);
    }

    /// Adds a byte, for which the caller has checked that there is room.
    pub(crate) fn push(&mut self, byte: u8) {
        if let Some(slot) = self.buffer.get_mut(self.len) {
            *slot = byte;
            self.len += 1;
        }
    }
}

/// The writes that a transfer makes, read back from its bytes.
pub(crate) struct Writes<'a> {
    bytes: core::slice::Iter<'a, u8>,
    at: Location,
    in_burst: bool,
}

impl<'a> Writes<'a> {
    pub(crate) fn new(bytes: &'a [u8]) -> Self {
        Self {
            bytes: bytes.iter(),
            at: Location::FIRST,
            in_burst: false,
        }
    }
}

impl Iterator for Writes<'_> {
    type Item = (Location, u8);

    fn next(&mut self) -> Option<Self::Item> {
        if self.in_burst {
            self.at = self.at.next();
        } else {
            let mut line = self.at.line();
            let mut byte = *self.bytes.next()?;
            if byte & ROW_FLAG != 0 {
                let plane = if byte & ATTRIBUTE_FLAG == 0 {
                    Plane::Address
                } else {
                    Plane::Attribute
                };
                line = plane.line(usize::from(byte & ROW_BITS));
                byte = *self.bytes.next()?;
            }
            self.at = Location::new(line, usize::from(byte & COLUMN_BITS));
            self.in_burst = byte & BURST_FLAG != 0;
        }
        Some((self.at, *self.bytes.next()?))
    }
}

//! Formats (a), (b) and (c): from the bytes of a transfer to writes.

const ROW_BYTE: u8 = 0x80;
const BURST: u8 = 0x40;
const ATTRIBUTE_PLANE: u8 = 0x20;
const LAST_ROW: usize = 15;
const LAST_COLUMN: usize = 31;

/// A half of the chip's memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Plane {
    /// The one with the character codes.
    Address,
    /// The one with their colours.
    Attribute,
}

/// A data byte of a transfer, and where it goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Write {
    /// The plane that the row byte named.
    pub plane: Plane,
    /// 0 to 15.
    pub row: usize,
    /// 0 to 31.
    pub column: usize,
    /// The byte.
    pub value: u8,
}

/// The writes in a transfer as the chip takes them, and why it is malformed, if it is.
#[must_use]
pub fn writes(transfer: &[u8]) -> (Vec<Write>, Option<&'static str>) {
    let (mut expecting, mut writes) = (Expecting::default(), Vec::new());
    let outcome = transfer.iter().try_for_each(|&value| {
        let write = |Location {
                         plane, row, column, ..
                     }| Write {
            plane,
            row,
            column,
            value,
        };
        expecting
            .take(value)
            .map(|place| writes.extend(place.map(write)))
    });
    (writes, outcome.and(expecting.finish()).err())
}

/// Where a data byte goes.
#[derive(Clone, Copy, Debug)]
pub(super) struct Location {
    pub(super) plane: Plane,
    pub(super) row: usize,
    pub(super) column: usize,
    /// A burst stepped here; the host did not name it.
    pub(super) in_passing: bool,
}

impl Location {
    fn of_row_byte(byte: u8) -> Result<Self, &'static str> {
        if byte & BURST != 0 {
            return Err("a row byte has bit 6 set");
        }
        Ok(Self {
            plane: match byte & ATTRIBUTE_PLANE {
                0 => Plane::Address,
                _ => Plane::Attribute,
            },
            row: usize::from(byte) & LAST_ROW,
            column: 0,
            in_passing: false,
        })
    }

    fn at_column_byte(self, byte: u8) -> Self {
        Self {
            column: usize::from(byte) & LAST_COLUMN,
            ..self
        }
    }

    fn next(self) -> Self {
        Self {
            row: self.row + usize::from(self.column == LAST_COLUMN),
            column: (self.column + 1) & LAST_COLUMN,
            in_passing: true,
            ..self
        }
    }
}

/// The format of a single write.
#[derive(Clone, Copy, Debug)]
pub(super) enum Format {
    A,
    B,
}

/// What the next byte of a transfer must be.
#[derive(Clone, Copy, Debug, Default)]
pub(super) enum Expecting {
    #[default]
    Row,
    Column(Location),
    Data(Location, Format),
    RowOrColumn(Location, Format),
    BurstData(Location),
    /// The transfer was malformed, and the rest of it is ignored.
    Nothing,
}

impl Expecting {
    /// Takes a byte, and says where it goes if it is data.
    pub(super) fn take(&mut self, byte: u8) -> Result<Option<Location>, &'static str> {
        let (is_row, is_burst) = (byte & ROW_BYTE != 0, byte & BURST != 0);
        let (next, written) = match std::mem::replace(self, Self::Nothing) {
            Self::Nothing => (Self::Nothing, None),
            Self::Data(at, format) => (Self::RowOrColumn(at, format), Some(at)),
            Self::BurstData(at) if at.row > LAST_ROW => {
                return Err("a burst ran past row 15 column 31");
            }
            Self::BurstData(at) => (Self::BurstData(at.next()), Some(at)),
            Self::Row | Self::RowOrColumn(..) if is_row => {
                (Self::Column(Location::of_row_byte(byte)?), None)
            }
            Self::Row => return Err("the first byte is not a row byte"),
            Self::Column(_) if is_row => return Err("a row byte follows a row byte"),
            Self::Column(at) | Self::RowOrColumn(at, Format::A) if is_burst => {
                (Self::BurstData(at.at_column_byte(byte)), None)
            }
            Self::RowOrColumn(..) if is_burst => return Err("format (b) changes to format (c)"),
            Self::Column(at) => (Self::Data(at.at_column_byte(byte), Format::A), None),
            Self::RowOrColumn(at, _) => (Self::Data(at.at_column_byte(byte), Format::B), None),
        };
        *self = next;
        Ok(written)
    }

    /// Ends the transfer.
    pub(super) fn finish(&mut self) -> Result<(), &'static str> {
        match std::mem::take(self) {
            Self::Row | Self::RowOrColumn(..) | Self::Nothing => Ok(()),
            Self::BurstData(at) if at.in_passing => Ok(()),
            _ => Err("the transfer ended before its data byte"),
        }
    }
}

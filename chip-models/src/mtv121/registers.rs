//! The memory map.

use std::ops::{Index, IndexMut};

/// Rows of characters.
pub const ROWS: usize = 15;
/// Characters in a row.
pub const COLUMNS: usize = 30;

// Columns of row 15.
pub(super) const WINDOWS: [usize; 4] = [0, 3, 6, 9];
pub(super) const VERTD: usize = 12;
pub(super) const HORD: usize = 13;
pub(super) const HEIGHT: usize = 14;
pub(super) const FACTORY_TEST: usize = 15;
pub(super) const RSPACE: usize = 16;
pub(super) const DISPLAY: usize = 17;
pub(super) const PINS: usize = 18;
pub(super) const SHADOW_COLORS: usize = 19;
pub(super) const FONT: usize = 20;
pub(super) const SHADOW_WIDTHS: usize = 21;
pub(super) const SHADOW_HEIGHTS: usize = 22;
pub(super) const FIRST_PWM: usize = 23;
pub(super) const TEST_MODE: usize = 31;

// Bits of `DISPLAY`.
pub(super) const OSDEN: u8 = 0x80;
pub(super) const BSEN: u8 = 0x40;
pub(super) const SHADOW: u8 = 0x20;
pub(super) const FAN: u8 = 0x10;
pub(super) const BLANK: u8 = 0x08;
pub(super) const WENCLR: u8 = 0x04;
pub(super) const RAMCLR: u8 = 0x02;
pub(super) const FBKGC: u8 = 0x01;

// Bits of `PINS`.
pub(super) const TRIC: u8 = 0x80;
pub(super) const FBKGP: u8 = 0x40;
pub(super) const PWMCK: u8 = 0x20;
pub(super) const DWE: u8 = 0x10;
pub(super) const HSP: u8 = 0x08;
pub(super) const VSP: u8 = 0x04;
pub(super) const PWM_RATE: u8 = 0x03;

// Bits of `FONT`.
pub(super) const CFONT: u8 = 0x01;

// Bits of a window's second register.
pub(super) const WEN: u8 = 0x04;
pub(super) const WSHD: u8 = 0x01;

// Bits of an attribute.
pub(super) const BACKGROUND: u8 = 0x70;
pub(super) const BGG: u8 = 0x20;
pub(super) const BLINK: u8 = 0x08;

// Bits of a row control register.
pub(super) const CHS: u8 = 0x02;
pub(super) const CWS: u8 = 0x01;

/// One byte of the chip's memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Register {
    /// A cell's character code.
    Code {
        /// 0 to 14.
        row: usize,
        /// 0 to 29.
        column: usize,
    },
    /// A cell's colours and blinking.
    Attribute {
        /// 0 to 14.
        row: usize,
        /// 0 to 29.
        column: usize,
    },
    /// A row's character size.
    RowControl {
        /// 0 to 14.
        row: usize,
    },
    /// A window, frame or PWM register in row 15.
    Control {
        /// 0 to 31.
        column: usize,
    },
}

impl Register {
    /// Every register, in the order of [`Registers::to_bytes`].
    pub fn all() -> impl Iterator<Item = Self> {
        (cells().map(|(row, column)| Self::Code { row, column }))
            .chain(cells().map(|(row, column)| Self::Attribute { row, column }))
            .chain((0..ROWS).map(|row| Self::RowControl { row }))
            .chain((0..=TEST_MODE).map(|column| Self::Control { column }))
    }

    /// The bits that have a meaning.
    pub(super) fn used_bits(self) -> u8 {
        match self {
            Self::Code { .. } => 0xFF,
            Self::Attribute { .. } => 0x7F,
            Self::RowControl { .. } => 0x03,
            Self::Control { column } => match column {
                1 | 4 | 7 | 10 => 0xFD,
                HEIGHT => 0x7F,
                FACTORY_TEST | TEST_MODE => 0x00,
                RSPACE => 0x1F,
                SHADOW_COLORS => 0x77,
                FONT => 0x01,
                _ => 0xFF,
            },
        }
    }
}

/// The row and column of every cell.
pub(super) fn cells() -> impl Iterator<Item = (usize, usize)> {
    (0..ROWS).flat_map(|row| (0..COLUMNS).map(move |column| (row, column)))
}

/// A byte for each register, laid out as in the datasheet. A [`Register`] also indexes it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Registers {
    /// The address plane, by row and column.
    pub codes: [[u8; COLUMNS]; ROWS],
    /// The attribute plane, by row and column.
    pub attributes: [[u8; COLUMNS]; ROWS],
    /// Column 30, by row.
    pub row_control: [u8; ROWS],
    /// Row 15, by column. The test registers in columns 15 and 31 stay 0.
    pub control: [u8; 32],
}

impl Registers {
    /// The four fields, one after the other: 947 bytes.
    #[must_use]
    pub fn to_bytes(&self) -> Vec<u8> {
        Register::all().map(|register| self[register]).collect()
    }

    /// The reverse of [`to_bytes`](Self::to_bytes), or `None` for a wrong length.
    #[must_use]
    pub fn from_bytes(bytes: &[u8]) -> Option<Self> {
        let mut registers = Self::default();
        for (register, &byte) in Register::all().zip(bytes) {
            registers[register] = byte;
        }
        (bytes.len() == Register::all().count()).then_some(registers)
    }
}

impl Index<Register> for Registers {
    type Output = u8;

    fn index(&self, register: Register) -> &u8 {
        match register {
            Register::Code { row, column } => &self.codes[row][column],
            Register::Attribute { row, column } => &self.attributes[row][column],
            Register::RowControl { row } => &self.row_control[row],
            Register::Control { column } => &self.control[column],
        }
    }
}

impl IndexMut<Register> for Registers {
    fn index_mut(&mut self, register: Register) -> &mut u8 {
        match register {
            Register::Code { row, column } => &mut self.codes[row][column],
            Register::Attribute { row, column } => &mut self.attributes[row][column],
            Register::RowControl { row } => &mut self.row_control[row],
            Register::Control { column } => &mut self.control[column],
        }
    }
}

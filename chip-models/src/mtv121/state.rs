//! The chip's memory, and how much of it is defined.

use super::registers::{
    BACKGROUND, CWS, DISPLAY, FONT, HORD, OSDEN, PINS, RAMCLR, RSPACE, SHADOW_COLORS,
    SHADOW_HEIGHTS, SHADOW_WIDTHS, VERTD, WEN, WENCLR, WINDOWS, WSHD, cells,
};
use super::{Register, Registers};

/// The column, bits and value of each initial value in the datasheet. HSP and VSP have none.
const INITIAL_VALUES: [(usize, u8, u8); 7] = [
    (VERTD, 0xFF, 4),
    (HORD, 0xFF, 15),
    (RSPACE, 0xFF, 0),
    (DISPLAY, OSDEN | WENCLR | RAMCLR, 0),
    (PINS, 0xF3, 0x40),
    (SHADOW_COLORS, 0xFF, 0),
    (FONT, 0xFF, 0),
];

/// What an MTV121 remembers, as plain data.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct State {
    /// What the registers hold.
    pub values: Registers,
    /// A 1 for each bit that is rubbish.
    pub undefined: Registers,
    /// Whether FAN was set when OSDEN last changed, so that the change is a fade.
    pub fades: bool,
}

impl State {
    pub(super) fn rubbish(random: &mut fastrand::Rng) -> Self {
        let mut state = Self::default();
        for register in Register::all() {
            state.values[register] = random.u8(..) & register.used_bits();
            state.undefined[register] = register.used_bits();
        }
        state
    }

    pub(super) fn at_power_on(random: &mut fastrand::Rng) -> Self {
        let mut state = Self::rubbish(random);
        for (column, bits, value) in INITIAL_VALUES {
            state.set(Register::Control { column }, bits, value);
        }
        state
    }

    pub(super) fn set(&mut self, register: Register, bits: u8, value: u8) {
        let bits = bits & register.used_bits();
        self.values[register] = self.values[register] & !bits | value & bits;
        self.undefined[register] &= !bits;
    }

    /// The bits of a row 15 register that are 1 by design, not by chance.
    pub(super) fn defined_ones(&self, column: usize) -> u8 {
        self.values.control[column] & !self.undefined.control[column]
    }

    /// Whether an undefined bit could change the picture, were the display on.
    pub(super) fn picture_is_undefined(&self) -> bool {
        let Self {
            values, undefined, ..
        } = self;
        let any = |bytes: &[u8]| bytes.iter().any(|&bits| bits != 0);
        let cell = |(row, column): (usize, usize)| {
            let hidden = values.row_control[row] & CWS != 0 && column % 2 == 1;
            // Code 0 is blank, so its colour and blinking do not show.
            let visible_bits = match values.codes[row][column] {
                0 => BACKGROUND,
                _ => 0xFF,
            };
            let attribute = undefined.attributes[row][column] & visible_bits;
            !hidden && undefined.codes[row][column] | attribute != 0
        };
        let window = |(nth, first): (usize, usize)| {
            let flags = values.control[first + 1];
            let sizes = undefined.control[SHADOW_WIDTHS] | undefined.control[SHADOW_HEIGHTS];
            let shadow = flags & WSHD != 0 && sizes >> (2 * nth) & 0b11 != 0;
            let may_be_on = (flags | undefined.control[first + 1]) & WEN != 0;
            may_be_on && (shadow || any(&undefined.control[first..first + 3]))
        };
        any(&undefined.control[VERTD..=FONT])
            || any(&undefined.row_control)
            || WINDOWS.into_iter().enumerate().any(window)
            || cells().any(cell)
    }
}

//! Numbers with a fraction, without floating point.

use crate::Level;

/// A number in thousandths, which stops at about two million either way.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) struct Number(i32);

impl Number {
    pub(super) const ZERO: Self = Self(0);

    pub(super) const fn whole(number: i32) -> Self {
        Self(number.saturating_mul(1000))
    }

    /// The number that `text` starts with, such as `-1.5`, `2e-3` or `40 %`, or 0 if there is none.
    pub(super) const fn parse(text: &str) -> Self {
        let (mut digits, mut power, rest) = decimal(text.as_bytes().trim_ascii_start());
        if let [b'e' | b'E', exponent @ ..] = rest {
            power = power.saturating_add(decimal(exponent).0);
        }
        power = power.saturating_add(3);
        // Each loop ends within ten steps, when the digits reach 0 or the limit.
        while power < 0 && digits != 0 {
            (digits, power) = (digits / 10, power + 1);
        }
        while power > 0 && digits != 0 && digits.unsigned_abs() < i32::MAX as u32 {
            (digits, power) = (digits.saturating_mul(10), power - 1);
        }
        Self(digits)
    }

    /// To the nearest whole number, with halves away from 0.
    pub(super) const fn rounded(self) -> i32 {
        self.0.saturating_add(500 * self.0.signum()) / 1000
    }

    /// Out of `max`, as finely as a level can be, so that a fraction of a small `max` shows.
    pub(super) fn level(self, max: u16) -> Level {
        let scale = u16::MAX.checked_div(max).unwrap_or(0);
        let thousandths = self.0.clamp(0, i32::from(max) * 1000) as u32;
        let scaled = (thousandths * u32::from(scale) + 500) / 1000;
        Level::new(scaled as u16, max * scale)
    }
}

/// The first nine digits of a number like `-12.5`, the power of ten that scales them, and what follows.
const fn decimal(text: &[u8]) -> (i32, i32, &[u8]) {
    let (sign, mut rest) = match text {
        [b'-', rest @ ..] => (-1, rest),
        [b'+', rest @ ..] | rest => (1, rest),
    };
    let (mut digits, mut power, mut is_fraction) = (0, 0_i32, false);
    while let [byte @ (b'0'..=b'9' | b'.'), after @ ..] = rest {
        rest = after;
        if *byte == b'.' {
            is_fraction = true;
        } else if digits < 100_000_000 {
            digits = digits * 10 + (*byte - b'0') as i32;
            power = power.saturating_sub(is_fraction as i32);
        } else {
            power = power.saturating_add(!is_fraction as i32);
        }
    }
    (sign * digits, power, rest)
}

//! What the registers make the output pins do.

use std::time::Duration;

use super::Polarity;
use super::chip::{HVCVS, NOMINAL_CLOCK_HZ};

/// A PWM output.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Dac {
    /// Open-drain, pin 2.
    Da0,
    /// Open-drain, pin 3.
    Da1,
    /// Open-drain, pin 4.
    Da2,
    /// CMOS, pin 19.
    Xda0,
    /// CMOS, pin 18.
    Xda1,
    /// CMOS, pin 17.
    Xda2,
    /// CMOS, pin 16.
    Xda3,
    /// CMOS, pin 15.
    Xda4,
}

impl Dac {
    /// Every output, in register order.
    pub const ALL: [Self; 8] = [
        Self::Da0,
        Self::Da1,
        Self::Da2,
        Self::Xda0,
        Self::Xda1,
        Self::Xda2,
        Self::Xda3,
        Self::Xda4,
    ];

    pub(super) fn register(self) -> usize {
        [10, 11, 12, 26, 27, 28, 29, 30][self as usize]
    }
}

/// A blanking pulse's delay or width.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Timing {
    /// The sync input goes straight to the output.
    Bypass,
    /// The datasheet's typical time. The minimum settings are 300 ns (HBLANK) and 8 µs (VBLANK).
    Time(Duration),
}

/// The input that VBLANK comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum VerticalBlankSource {
    /// The VS pin.
    Vs,
    /// Composite sync on the HS pin.
    Hs,
}

/// The settings of the HBLANK and VBLANK outputs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Blanking {
    /// From the leading edge of HS to that of HBLANK.
    pub h_delay: Timing,
    /// HBLANK's width.
    pub h_width: Timing,
    /// HBLANK's polarity.
    pub h_polarity: Polarity,
    /// VBLANK's width.
    pub v_width: Timing,
    /// VBLANK's polarity.
    pub v_polarity: Polarity,
    /// VBLANK's source.
    pub v_source: VerticalBlankSource,
}

impl Blanking {
    pub(super) fn decode(written: &[u8; 32], clock_hz: u32) -> Self {
        // Steps are counted on the internal clock, so a wrong CLK4M stretches or shrinks them.
        let clocked = |nanos: u64| Duration::from_nanos(nanos) * NOMINAL_CLOCK_HZ / clock_hz;
        let horizontal = |code: u8| match code {
            0x80.. => Timing::Bypass,
            0x40.. => Timing::Time(Duration::from_nanos(300)),
            steps => Timing::Time(clocked((u64::from(steps) + 1) * 250 + 500)),
        };
        let polarity = |mask: u8| match written[1] & mask {
            0 => Polarity::Positive,
            _ => Polarity::Negative,
        };
        Self {
            h_delay: horizontal(written[6]),
            h_width: horizontal(written[7]),
            h_polarity: polarity(0x20),
            v_width: match written[9] {
                0x80.. => Timing::Bypass,
                code => Timing::Time(clocked(u64::from(code & 0x3F) * 16_000 + 8_000)),
            },
            v_polarity: polarity(0x10),
            v_source: match written[1] & HVCVS {
                0 => VerticalBlankSource::Vs,
                _ => VerticalBlankSource::Hs,
            },
        }
    }
}

/// A self-test picture.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Pattern {
    /// The positive cross-hatch.
    PositiveCrossHatch,
    /// The negative cross-hatch.
    NegativeCrossHatch,
    /// Full white.
    White,
    /// Full black.
    Black,
}

/// The self-test generator's line rate. Its frame rate is 60 Hz with either.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum LineRate {
    /// 31.75 kHz.
    Low,
    /// 63.5 kHz.
    High,
}

/// The settings of the self-test generator.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct SelfTest {
    /// Whether the generator runs.
    pub running: bool,
    /// Whether STOUT is enabled.
    pub output_enabled: bool,
    /// The picture.
    pub pattern: Pattern,
    /// The line rate.
    pub line_rate: LineRate,
}

impl SelfTest {
    pub(super) fn decode(written: &[u8; 32]) -> Self {
        let value = written[16];
        Self {
            running: value & 0x10 != 0,
            output_enabled: value & 0x01 != 0,
            pattern: match value >> 1 & 0b11 {
                0b00 => Pattern::PositiveCrossHatch,
                0b01 => Pattern::NegativeCrossHatch,
                0b10 => Pattern::White,
                _ => Pattern::Black,
            },
            line_rate: match value & 0x08 {
                0 => LineRate::Low,
                _ => LineRate::High,
            },
        }
    }

    /// The picture on STOUT, if there is one.
    #[must_use]
    pub fn showing(self) -> Option<Pattern> {
        (self.running && self.output_enabled).then_some(self.pattern)
    }
}

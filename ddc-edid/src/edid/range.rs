//! The display range limits descriptor.

use super::Version;
use super::block::bit;

/// The scan rates and pixel clock that a display can follow.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct RangeLimits {
    /// The lowest vertical rate.
    pub min_vertical_hz: u16,
    /// The highest vertical rate.
    pub max_vertical_hz: u16,
    /// The lowest line rate.
    pub min_horizontal_khz: u16,
    /// The highest line rate.
    pub max_horizontal_khz: u16,
    /// The highest pixel clock, which is stored in steps of 10 MHz. Zero if not given.
    pub max_pixel_clock_mhz: u16,
    /// How a host may make up modes within these limits.
    pub formula: TimingFormula,
}

/// How a host may make up modes within the [`RangeLimits`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum TimingFormula {
    /// The default GTF curve, if [`continuous_frequency`](super::Features::continuous_frequency)
    /// is set.
    DefaultGtf,
    /// It may not: only the listed modes work.
    LimitsOnly,
    /// GTF with a second curve for high line rates.
    SecondaryGtf(SecondaryGtf),
    /// CVT.
    Cvt(CvtSupport),
    /// A reserved code.
    Unknown(u8),
}

/// The second GTF curve.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct SecondaryGtf {
    /// The line rate from which it applies.
    pub start_khz: u16,
    /// The blanking offset C, in half percent.
    pub c_half_percent: u8,
    /// The gradient M, in percent per kHz.
    pub m: u16,
    /// The scaling factor K.
    pub k: u8,
    /// The weighting J, in half percent.
    pub j_half_percent: u8,
}

/// What a display accepts of CVT.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct CvtSupport {
    /// The version of the CVT standard.
    pub version: Version,
    /// The highest pixel clock, to 250 kHz.
    pub max_pixel_clock_khz: u32,
    /// The longest active line, if there is a limit.
    pub max_width: Option<u16>,
    /// The preferred aspect ratio, as width and height, unless its code is reserved.
    pub preferred_aspect_ratio: Option<(u8, u8)>,
    /// The preferred refresh rate.
    pub preferred_refresh_hz: u8,
    /// Standard blanking works.
    pub standard_blanking: bool,
    /// Reduced blanking works.
    pub reduced_blanking: bool,
    /// The display can shrink a picture horizontally.
    pub horizontal_shrink: bool,
    /// The display can stretch a picture horizontally.
    pub horizontal_stretch: bool,
    /// The display can shrink a picture vertically.
    pub vertical_shrink: bool,
    /// The display can stretch a picture vertically.
    pub vertical_stretch: bool,
    aspect_flags: u8,
}

const ASPECT_RATIOS: [(u8, u8); 5] = [(4, 3), (16, 9), (16, 10), (5, 4), (15, 9)];

impl CvtSupport {
    /// The supported aspect ratios, as width and height.
    pub fn aspect_ratios(self) -> impl Iterator<Item = (u8, u8)> {
        let flagged = ASPECT_RATIOS.into_iter().zip([7, 6, 5, 4, 3]);
        flagged.filter_map(move |(ratio, index)| bit(self.aspect_flags, index).then_some(ratio))
    }

    fn decode(d: &[u8; 18]) -> Self {
        let max_width = u16::from_be_bytes([d[12] & 3, d[13]]) * 8;
        let clock_trim_khz = u32::from(d[12] >> 2) * 250;
        Self {
            version: Version {
                major: d[11] >> 4,
                minor: d[11] & 0x0F,
            },
            max_pixel_clock_khz: (u32::from(d[9]) * 10_000).saturating_sub(clock_trim_khz),
            max_width: (max_width != 0).then_some(max_width),
            preferred_aspect_ratio: ASPECT_RATIOS.get(usize::from(d[15] >> 5)).copied(),
            preferred_refresh_hz: d[17],
            standard_blanking: bit(d[15], 3),
            reduced_blanking: bit(d[15], 4),
            horizontal_shrink: bit(d[16], 7),
            horizontal_stretch: bit(d[16], 6),
            vertical_shrink: bit(d[16], 5),
            vertical_stretch: bit(d[16], 4),
            aspect_flags: d[14],
        }
    }
}

impl RangeLimits {
    pub(crate) fn decode(d: &[u8; 18], version: Version) -> Self {
        // From 1.4 on, byte 4 adds 255 to a maximum, or to a maximum and its minimum.
        let offsets = if version >= Version::V1_4 { d[4] } else { 0 };
        let rate = |byte, mask| u16::from(byte) + if offsets & mask == mask { 255 } else { 0 };
        Self {
            min_vertical_hz: rate(d[5], 0b0011),
            max_vertical_hz: rate(d[6], 0b0010),
            min_horizontal_khz: rate(d[7], 0b1100),
            max_horizontal_khz: rate(d[8], 0b1000),
            max_pixel_clock_mhz: u16::from(d[9]) * 10,
            formula: match d[10] {
                0 => TimingFormula::DefaultGtf,
                1 => TimingFormula::LimitsOnly,
                2 => TimingFormula::SecondaryGtf(SecondaryGtf {
                    start_khz: u16::from(d[12]) * 2,
                    c_half_percent: d[13],
                    m: u16::from_le_bytes([d[14], d[15]]),
                    k: d[16],
                    j_half_percent: d[17],
                }),
                4 => TimingFormula::Cvt(CvtSupport::decode(d)),
                code => TimingFormula::Unknown(code),
            },
        }
    }

    pub(crate) const fn is_ordered(&self) -> bool {
        0 < self.min_vertical_hz
            && self.min_vertical_hz <= self.max_vertical_hz
            && 0 < self.min_horizontal_khz
            && self.min_horizontal_khz <= self.max_horizontal_khz
    }
}

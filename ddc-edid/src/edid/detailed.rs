//! The 18-byte detailed timing.

use super::block::bit;

/// The full timing of one video mode.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct DetailedTiming {
    /// The pixel clock, which is stored in steps of 10 kHz.
    pub pixel_clock_khz: u32,
    /// A line, in pixels.
    pub horizontal: Axis,
    /// A frame, or one field if interlaced, in lines.
    pub vertical: Axis,
    /// Two fields make a frame.
    pub interlaced: bool,
    /// How sync is carried.
    pub sync: SyncSignal,
    /// How stereo is carried, if at all.
    pub stereo: Option<Stereo>,
}

/// One direction of a [`DetailedTiming`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Axis {
    /// Addressable pixels or lines.
    pub active: u16,
    /// Everything else: the porches, the sync pulse and both borders.
    pub blanking: u16,
    /// The gap before the sync pulse.
    pub front_porch: u16,
    /// The sync pulse.
    pub sync_width: u16,
    /// The border on each side.
    pub border: u8,
    /// The size of the image, or 0 if unknown.
    pub image_mm: u16,
}

impl Axis {
    /// An axis with no border and no image size, from its four parts in the order they are sent.
    pub const fn new(active: u16, front_porch: u16, sync_width: u16, back_porch: u16) -> Self {
        Self {
            active,
            blanking: front_porch
                .saturating_add(sync_width)
                .saturating_add(back_porch),
            front_porch,
            sync_width,
            border: 0,
            image_mm: 0,
        }
    }

    /// The whole period.
    pub const fn total(&self) -> u32 {
        self.active as u32 + self.blanking as u32
    }

    /// The gap after the sync pulse. It is negative if the other parts overrun the blanking.
    pub const fn back_porch(&self) -> i32 {
        let used = self.front_porch as i32 + self.sync_width as i32 + 2 * self.border as i32;
        self.blanking as i32 - used
    }
}

/// The level of a sync pulse.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Polarity {
    /// The pulse is low.
    Negative = 0,
    /// The pulse is high.
    Positive = 1,
}

/// How a timing carries sync.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum SyncSignal {
    /// Composite sync in the video.
    AnalogComposite {
        /// The sync is bipolar.
        bipolar: bool,
        /// H pulses go on during the V pulse.
        serrated: bool,
        /// Sync is on red, green and blue, not on green alone.
        on_all_colors: bool,
    },
    /// Composite sync on a line of its own.
    DigitalComposite {
        /// H pulses go on during the V pulse.
        serrated: bool,
        /// The polarity of the H pulses outside the V pulse.
        polarity: Polarity,
    },
    /// H and V on their own lines.
    Separate {
        /// H polarity.
        horizontal: Polarity,
        /// V polarity.
        vertical: Polarity,
    },
}

/// How a timing carries a stereo picture. Each value is its bits in the flags byte.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Stereo {
    /// Field sequential, with the right image while stereo sync is high.
    SequentialRight = 0x20,
    /// Field sequential, with the left image while stereo sync is high.
    SequentialLeft = 0x40,
    /// Two-way interleaved, with the right image on even lines.
    InterleavedRight = 0x21,
    /// Two-way interleaved, with the left image on even lines.
    InterleavedLeft = 0x41,
    /// Four-way interleaved.
    InterleavedFourWay = 0x60,
    /// Side by side.
    SideBySide = 0x61,
}

impl DetailedTiming {
    /// A progressive timing with separate, negative syncs.
    pub const fn new(pixel_clock_khz: u32, horizontal: Axis, vertical: Axis) -> Self {
        Self {
            pixel_clock_khz,
            horizontal,
            vertical,
            interlaced: false,
            sync: SyncSignal::Separate {
                horizontal: Polarity::Negative,
                vertical: Polarity::Negative,
            },
            stereo: None,
        }
    }

    /// The same timing with separate syncs of these polarities.
    #[must_use]
    pub const fn with_polarities(mut self, horizontal: Polarity, vertical: Polarity) -> Self {
        self.sync = SyncSignal::Separate {
            horizontal,
            vertical,
        };
        self
    }

    /// The line rate, rounded down, or 0 if a line has no pixels.
    pub const fn line_rate_hz(&self) -> u32 {
        quotient(
            self.pixel_clock_khz as u64 * 1000,
            self.horizontal.total() as u64,
        )
    }

    /// The frame rate, or the field rate if interlaced, rounded down, or 0 if a frame is empty.
    pub const fn refresh_millihertz(&self) -> u32 {
        // An interlaced field has half a line more than is stored.
        let half_lines = 2 * self.vertical.total() as u64 + self.interlaced as u64;
        quotient(
            self.pixel_clock_khz as u64 * 2_000_000,
            self.horizontal.total() as u64 * half_lines,
        )
    }

    /// Whether the two are the same but for their image sizes, once their clocks are rounded to
    /// the 10 kHz steps in which they are stored.
    pub fn is_same_signal(&self, other: &Self) -> bool {
        let signal = |mut timing: Self| {
            timing.pixel_clock_khz = timing.pixel_clock_khz.saturating_add(5) / 10;
            (timing.horizontal.image_mm, timing.vertical.image_mm) = (0, 0);
            timing
        };
        signal(*self) == signal(*other)
    }

    /// Gives `None` for a pixel clock of zero, which marks another kind of descriptor.
    pub(crate) fn decode(d: &[u8; 18]) -> Option<Self> {
        let join = |high: u8, low: u8| u16::from_be_bytes([high, low]);
        let clock = join(d[1], d[0]);
        (clock != 0).then(|| Self {
            pixel_clock_khz: u32::from(clock) * 10,
            horizontal: Axis {
                active: join(d[4] >> 4, d[2]),
                blanking: join(d[4] & 0x0F, d[3]),
                front_porch: join(d[11] >> 6, d[8]),
                sync_width: join(d[11] >> 4 & 3, d[9]),
                border: d[15],
                image_mm: join(d[14] >> 4, d[12]),
            },
            vertical: Axis {
                active: join(d[7] >> 4, d[5]),
                blanking: join(d[7] & 0x0F, d[6]),
                front_porch: u16::from((d[11] >> 2 & 3) * 16 + (d[10] >> 4)),
                sync_width: u16::from((d[11] & 3) * 16 + (d[10] & 0x0F)),
                border: d[16],
                image_mm: join(d[14] & 0x0F, d[13]),
            },
            interlaced: bit(d[17], 7),
            sync: SyncSignal::decode(d[17]),
            stereo: Stereo::decode(d[17]),
        })
    }
}

const fn quotient(dividend: u64, divisor: u64) -> u32 {
    match dividend.checked_div(divisor) {
        Some(exact @ ..=0xFFFF_FFFF) => exact as u32,
        Some(_) => u32::MAX,
        None => 0,
    }
}

impl SyncSignal {
    fn decode(flags: u8) -> Self {
        let polarity = |index| match bit(flags, index) {
            true => Polarity::Positive,
            false => Polarity::Negative,
        };
        match flags >> 3 & 3 {
            3 => Self::Separate {
                horizontal: polarity(1),
                vertical: polarity(2),
            },
            2 => Self::DigitalComposite {
                serrated: bit(flags, 2),
                polarity: polarity(1),
            },
            _ => Self::AnalogComposite {
                bipolar: bit(flags, 3),
                serrated: bit(flags, 2),
                on_all_colors: bit(flags, 1),
            },
        }
    }
}

impl Stereo {
    fn decode(flags: u8) -> Option<Self> {
        let all = [
            Self::SequentialRight,
            Self::SequentialLeft,
            Self::InterleavedRight,
            Self::InterleavedLeft,
            Self::InterleavedFourWay,
            Self::SideBySide,
        ];
        all.into_iter().find(|kind| *kind as u8 == flags & 0x61)
    }
}

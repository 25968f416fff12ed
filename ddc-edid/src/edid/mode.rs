//! Modes that an EDID names without their full timing.

use core::fmt;

use super::Version;
use super::block::bit;

/// A video mode by its size and nominal refresh rate. `Display` prints `1024x768@60`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Mode {
    /// Pixels across.
    pub width: u16,
    /// Lines in a frame.
    pub height: u16,
    /// Frames a second, or fields if interlaced.
    pub refresh_hz: u8,
    /// Two fields make a frame.
    pub interlaced: bool,
    /// The mode is named as the CVT reduced-blanking one.
    pub reduced_blanking: bool,
}

impl Mode {
    /// A progressive mode.
    pub const fn new(width: u16, height: u16, refresh_hz: u8) -> Self {
        Self {
            width,
            height,
            refresh_hz,
            interlaced: false,
            reduced_blanking: false,
        }
    }

    /// The same mode, interlaced.
    #[must_use]
    pub const fn interlaced(mut self) -> Self {
        self.interlaced = true;
        self
    }

    const fn reduced(mut self) -> Self {
        self.reduced_blanking = true;
        self
    }

    pub(super) fn from_standard_code([size, shape]: [u8; 2], version: Version) -> Option<Self> {
        // 01 01 marks an unused slot. Old displays also pad with zeros or with spaces.
        if size <= 1 || [size, shape] == *b"  " {
            return None;
        }
        let width = (u16::from(size) + 31) * 8;
        let height = match shape >> 6 {
            0 if version < Version::V1_3 => width,
            0 => width * 10 / 16,
            1 => width * 3 / 4,
            2 => width * 4 / 5,
            _ => width * 9 / 16,
        };
        Some(Self::new(width, height, (shape & 0x3F) + 60))
    }
}

impl fmt::Display for Mode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let scan = if self.interlaced { "i" } else { "" };
        let blanking = if self.reduced_blanking { " RB" } else { "" };
        let (width, height, hz) = (self.width, self.height, self.refresh_hz);
        write!(f, "{width}x{height}{scan}@{hz}{blanking}")
    }
}

/// Established timings I and II, from the top bit of byte 35 on.
pub(crate) const ESTABLISHED: [Mode; 17] = [
    Mode::new(720, 400, 70),
    Mode::new(720, 400, 88),
    Mode::new(640, 480, 60),
    Mode::new(640, 480, 67),
    Mode::new(640, 480, 72),
    Mode::new(640, 480, 75),
    Mode::new(800, 600, 56),
    Mode::new(800, 600, 60),
    Mode::new(800, 600, 72),
    Mode::new(800, 600, 75),
    Mode::new(832, 624, 75),
    Mode::new(1024, 768, 87).interlaced(),
    Mode::new(1024, 768, 60),
    Mode::new(1024, 768, 70),
    Mode::new(1024, 768, 75),
    Mode::new(1280, 1024, 75),
    Mode::new(1152, 870, 75),
];

const ESTABLISHED_III: [Mode; 44] = [
    Mode::new(640, 350, 85),
    Mode::new(640, 400, 85),
    Mode::new(720, 400, 85),
    Mode::new(640, 480, 85),
    Mode::new(848, 480, 60),
    Mode::new(800, 600, 85),
    Mode::new(1024, 768, 85),
    Mode::new(1152, 864, 75),
    Mode::new(1280, 768, 60).reduced(),
    Mode::new(1280, 768, 60),
    Mode::new(1280, 768, 75),
    Mode::new(1280, 768, 85),
    Mode::new(1280, 960, 60),
    Mode::new(1280, 960, 85),
    Mode::new(1280, 1024, 60),
    Mode::new(1280, 1024, 85),
    Mode::new(1360, 768, 60),
    Mode::new(1440, 900, 60).reduced(),
    Mode::new(1440, 900, 60),
    Mode::new(1440, 900, 75),
    Mode::new(1440, 900, 85),
    Mode::new(1400, 1050, 60).reduced(),
    Mode::new(1400, 1050, 60),
    Mode::new(1400, 1050, 75),
    Mode::new(1400, 1050, 85),
    Mode::new(1680, 1050, 60).reduced(),
    Mode::new(1680, 1050, 60),
    Mode::new(1680, 1050, 75),
    Mode::new(1680, 1050, 85),
    Mode::new(1600, 1200, 60),
    Mode::new(1600, 1200, 65),
    Mode::new(1600, 1200, 70),
    Mode::new(1600, 1200, 75),
    Mode::new(1600, 1200, 85),
    Mode::new(1792, 1344, 60),
    Mode::new(1792, 1344, 75),
    Mode::new(1856, 1392, 60),
    Mode::new(1856, 1392, 75),
    Mode::new(1920, 1200, 60).reduced(),
    Mode::new(1920, 1200, 60),
    Mode::new(1920, 1200, 75),
    Mode::new(1920, 1200, 85),
    Mode::new(1920, 1440, 60),
    Mode::new(1920, 1440, 75),
];

/// An iterator over the modes in a list of established or standard timings.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct ModeList<'a> {
    bytes: &'a [u8],
    coding: Coding,
    next: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
enum Coding {
    Flags(&'static [Mode]),
    Standard(Version),
}

impl<'a> ModeList<'a> {
    const fn new(bytes: &'a [u8], coding: Coding) -> Self {
        Self {
            bytes,
            coding,
            next: 0,
        }
    }

    pub(crate) const fn established(bytes: &'a [u8]) -> Self {
        Self::new(bytes, Coding::Flags(&ESTABLISHED))
    }

    pub(crate) const fn established_iii(bytes: &'a [u8]) -> Self {
        Self::new(bytes, Coding::Flags(&ESTABLISHED_III))
    }

    pub(crate) const fn standard(bytes: &'a [u8], version: Version) -> Self {
        Self::new(bytes, Coding::Standard(version))
    }

    /// The number of the flag or the code that lists `mode`.
    pub(super) fn place_of(mut self, mode: Mode) -> Option<usize> {
        self.find(|listed| *listed == mode)?;
        self.next.checked_sub(1)
    }
}

impl Iterator for ModeList<'_> {
    type Item = Mode;

    fn next(&mut self) -> Option<Mode> {
        loop {
            let index = self.next;
            let entry = match self.coding {
                Coding::Flags(table) => {
                    let flagged = self.bytes.get(index / 8)? << (index % 8) >= 0x80;
                    flagged.then_some(*table.get(index)?)
                }
                Coding::Standard(version) => {
                    Mode::from_standard_code(*self.bytes.as_chunks().0.get(index)?, version)
                }
            };
            self.next += 1;
            if entry.is_some() {
                return entry;
            }
        }
    }
}

/// A three-byte CVT code: one size at several rates.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct CvtCode {
    /// Pixels across.
    pub width: u16,
    /// Lines.
    pub height: u16,
    /// The rate that the display prefers.
    pub preferred_refresh_hz: u8,
    rates: u8,
}

impl CvtCode {
    pub(crate) fn decode(code @ [low, shape, rates]: [u8; 3]) -> Option<Self> {
        let height = (u16::from_be_bytes([shape >> 4, low]) + 1) * 2;
        let (across, down) = match shape >> 2 & 3 {
            0 => (4, 3),
            1 => (16, 9),
            2 => (16, 10),
            _ => (15, 9),
        };
        (code != [0; 3]).then_some(Self {
            width: (u32::from(height) * across / down) as u16 & !7,
            height,
            preferred_refresh_hz: match rates >> 5 & 3 {
                0 => 50,
                1 => 60,
                2 => 75,
                _ => 85,
            },
            rates,
        })
    }

    /// Each mode that the code stands for.
    pub fn modes(self) -> impl Iterator<Item = Mode> {
        let at = |hz| Mode::new(self.width, self.height, hz);
        let modes = [at(50), at(60), at(75), at(85), at(60).reduced()];
        let flagged = modes.into_iter().zip([4, 3, 2, 1, 0]);
        flagged.filter_map(move |(mode, index)| bit(self.rates, index).then_some(mode))
    }
}

//! Standard video modes, as far as their sync shows them.

use core::fmt;

use crate::{HRate, Polarity, VRate, mode_table::MODES};

/// A VGA or VESA DMT mode within the chip's range of 15 to 100 kHz and up to 100 Hz.
///
/// It displays as `640x480@60`, with an `i` after the size if it is interlaced and ` RB` at the
/// end if it has reduced blanking.
///
/// ```
/// let mode = mtv003::VideoMode::from_id(0x10).unwrap();
/// assert_eq!(mode.to_string(), "1024x768@60");
/// assert_eq!(mode.h_hz(), 48_363);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct VideoMode {
    pub(crate) h_hz: u32,
    pub(crate) width: u16,
    pub(crate) height: u16,
    pub(crate) total_lines: u16,
    pub(crate) id: u8,
    pub(crate) flags: ModeFlags,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(crate) struct ModeFlags(u8);

bitflags::bitflags! {
    impl ModeFlags: u8 {
        const H_POSITIVE = 0x01;
        const V_POSITIVE = 0x02;
        const INTERLACED = 0x04;
        const REDUCED_BLANKING = 0x08;
    }
}

impl VideoMode {
    /// Every mode: VGA first, then DMT in the order of its IDs. Later releases may add to the end.
    pub const fn all() -> &'static [Self] {
        &MODES
    }

    /// The mode that has this [`id`](Self::id).
    pub fn from_id(id: u8) -> Option<Self> {
        Self::all().iter().copied().find(|mode| mode.id == id)
    }

    /// A number that stays the same in every release, to store a mode's settings under.
    ///
    /// It is the DMT ID, or 0xF0 to 0xF2 for the 70 Hz VGA modes, which have none.
    pub const fn id(self) -> u8 {
        self.id
    }

    /// Visible pixels in a line.
    pub const fn width(self) -> u16 {
        self.width
    }

    /// Visible lines in a frame.
    pub const fn height(self) -> u16 {
        self.height
    }

    /// Lines in a frame, with blanking.
    pub const fn total_lines(self) -> u16 {
        self.total_lines
    }

    /// The line rate.
    pub const fn h_hz(self) -> u32 {
        self.h_hz
    }

    /// The rate of vertical sync: frames, or fields if the mode is interlaced. It is worked out
    /// from the line rate, so it may be 2 mHz off the standard's figure.
    pub const fn v_millihertz(self) -> u32 {
        let fields = if self.is_interlaced() { 2 } else { 1 };
        match (self.h_hz * 1000 * fields).checked_div(self.total_lines as u32) {
            Some(millihertz) => millihertz,
            None => 0,
        }
    }

    /// The rate of vertical sync as it appears in the mode's name.
    pub const fn refresh_hz(self) -> u32 {
        match (self.v_millihertz() + 500) / 1000 {
            // VESA names its 72.8 Hz mode "72 Hz".
            73 => 72,
            hz => hz,
        }
    }

    /// The polarity of horizontal sync.
    pub const fn h_polarity(self) -> Polarity {
        Polarity::positive_if(self.flags.contains(ModeFlags::H_POSITIVE))
    }

    /// The polarity of vertical sync.
    pub const fn v_polarity(self) -> Polarity {
        Polarity::positive_if(self.flags.contains(ModeFlags::V_POSITIVE))
    }

    /// Whether a frame is two fields.
    pub const fn is_interlaced(self) -> bool {
        self.flags.contains(ModeFlags::INTERLACED)
    }

    /// Whether the blanking is cut down for flat panels, and so too short for most CRTs.
    pub const fn has_reduced_blanking(self) -> bool {
        self.flags.contains(ModeFlags::REDUCED_BLANKING)
    }

    /// Whether both rates are within 1% and one count of this mode's.
    ///
    /// That is twice what DMT allows, so that a source which makes 25 MHz do for 25.175 MHz is
    /// still recognised. [`Measurement::modes`](crate::Measurement::modes) checks polarities too.
    pub const fn has_rates(self, h: HRate, v: VRate) -> bool {
        is_near(h.count(), self.h_hz, HRate::PRODUCT)
            && is_near(v.count(), self.v_millihertz(), VRate::PRODUCT)
    }
}

/// Whether `count` is within 1% and one count of `product / rate`.
const fn is_near(count: u16, rate: u32, product: u32) -> bool {
    (count as u32 * rate).abs_diff(product) <= product / 100 + rate
}

impl fmt::Display for VideoMode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let scan = if self.is_interlaced() { "i" } else { "" };
        let blanking = if self.has_reduced_blanking() {
            " RB"
        } else {
            ""
        };
        write!(
            f,
            "{}x{}{scan}@{}{blanking}",
            self.width,
            self.height,
            self.refresh_hz()
        )
    }
}
